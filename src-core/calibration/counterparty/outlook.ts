/** The default probabilities that a fitted counterparty gives, beside its targets. */
import type { Cir } from '../../credit/cir.ts';
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import type { DefaultRate } from '../../market/data-set.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import { atYears } from '../intensity/fit-trigger.ts';
import { compareRates, type FittedRate } from '../intensity/fitted-rates.ts';
import { hybridCurves, matchHybrid } from './blocks.ts';

/** `fitted` is the hybrid model's probability of the event that was matched: default, or the trigger. */
export interface CounterpartyPoint extends FittedRate {
  /** False for a rate read between the quoted ones. */
  quoted: boolean;
  defaultProbability: number;
  triggerProbability: number;
  cir: number;
  /** The most default that any trigger gives at the debt as typed. Null when the trigger is the target. */
  mostAtDebt: number | null;
}

export interface CounterpartyCurves {
  times: number[];
  defaultProbability: number[];
  triggerProbability: number[];
  cir: number[];
  mostAtDebt: number[] | null;
}

const CURVE_POINTS = 101;

/** `matched` is the event that was fitted to the targets. */
export function defaultOutlook(
  { model, ceiling }: Pick<ReturnType<typeof matchHybrid>, 'model' | 'ceiling'>,
  intensity: Cir,
  targets: (DefaultRate & { quoted: boolean })[],
  { target: matched, stepsPerYear }: { target: 'default' | 'trigger'; stepsPerYear: number },
) {
  const { defaultAt, triggerAt } = hybridCurves(model, targets);
  const mostAt = ceiling && ((years: number) => atYears(ceiling, years, stepsPerYear));
  const cir = new SurvivalCurve(intensity);
  const points = compareRates(targets, matched === 'default' ? defaultAt : triggerAt).map(
    (point, i): CounterpartyPoint => ({
      ...point,
      quoted: targets[i].quoted,
      defaultProbability: defaultAt(point.maturity),
      triggerProbability: triggerAt(point.maturity),
      cir: cir.defaultProbability(point.maturity),
      mostAtDebt: mostAt && mostAt(point.maturity),
    }),
  );
  const times = evenlySpaced(0, targets[targets.length - 1].maturity, CURVE_POINTS);
  const curves = (): CounterpartyCurves => ({
    times,
    defaultProbability: times.map(defaultAt),
    triggerProbability: times.map(triggerAt),
    cir: times.map((time) => cir.defaultProbability(time)),
    mostAtDebt: mostAt && times.map(mostAt),
  });
  return { defaultAt, triggerAt, points, curves };
}
