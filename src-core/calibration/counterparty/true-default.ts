/**
 * Fits a trigger to rates of true default, given the share of triggers at each step that end in default. Those are
 * the trigger of Liang and Wang's equation 2.4 and the default of their 2.5.
 */
import type { DefaultRate } from '../../market/data-set.ts';
import { triggerLogSurvival, type Trigger } from '../../credit/trigger.ts';
import { fitLeastSquares } from '../../numerics/least-squares.ts';
import { atYears, type TriggerFit } from '../intensity/fit-trigger.ts';
import { FASTEST_REVERSION, HIGHEST_INTENSITY, USUAL_REVERSION } from '../intensity/term-structure.ts';

export interface DefaultFit extends Pick<TriggerFit, 'trigger' | 'sources' | 'converged' | 'activeBounds'> {
  /** Fitted less target, for each rate. */
  errors: number[];
}

/** Per year. Assets grow away from a level debt, so the trigger may have to grow too for default to keep its pace. */
const FASTEST_GROWTH = 1;
/** The most that the hybrid pricer takes. */
const MAX_PERSISTENCE = 1.01;
/** Errors are relative, since short maturities price most options. This share of the last rate softens that near zero. */
const SOFTENING = 0.05;
/** Where the rates leave a choice, this faint pull picks a level trigger of the usual speed. */
const TIE_BREAK = 1e-4;
const NAMES = ['initial', 'omega', 'persistence'] as const;

function defaultsByStep(trigger: Trigger, shares: Float64Array): Float64Array {
  const logs = triggerLogSurvival(trigger, shares.length - 1);
  const defaults = new Float64Array(shares.length);
  for (let step = 1, before = 0; step < shares.length; step++) {
    const triggered = -Math.expm1(logs[step]);
    defaults[step] = defaults[step - 1] + shares[step] * (triggered - before);
    before = triggered;
  }
  return defaults;
}

/** The trigger has no loadings: it is the assets that tie default to the market. `shares` runs from step 0. */
export function fitToDefaults(rates: DefaultRate[], shares: Float64Array, stepsPerYear: number): DefaultFit {
  const last = rates[rates.length - 1];
  // The coordinates are the initial intensity and its drift a year, both over this level, and the mean reversion.
  const level = last.probability / last.maturity;
  const highest = HIGHEST_INTENSITY / level;
  const lower = [0, 0, -Math.min(FASTEST_GROWTH, stepsPerYear * Math.log(MAX_PERSISTENCE))];
  const upper = [highest, highest, FASTEST_REVERSION];
  const toTrigger = ([initial, drift, meanReversion]: number[]): Trigger => ({
    initial: (level * initial) / stepsPerYear,
    omega: (level * drift) / stepsPerYear ** 2,
    persistence: Math.min(Math.exp(-meanReversion / stepsPerYear), MAX_PERSISTENCE),
    marketLoading: 0,
    ownLoading: 0,
  });
  const errorsAt = (x: number[]) => {
    const defaults = defaultsByStep(toTrigger(x), shares);
    return rates.map((rate) => atYears(defaults, rate.maturity, stepsPerYear) - rate.probability);
  };
  const residuals = (x: number[]) => [
    ...errorsAt(x).map((error, i) => error / (rates[i].probability + SOFTENING * last.probability)),
    TIE_BREAK * (x[2] - USUAL_REVERSION),
    (TIE_BREAK * (x[1] - x[2] * x[0])) / (1 + x[0]),
  ];

  const [best] = [0, 4 * USUAL_REVERSION]
    .map((speed) => fitLeastSquares({ residuals, start: [1, speed, speed], lower, upper, tolerance: 1e-7 }))
    .sort((a, b) => Number(b.converged) - Number(a.converged) || a.cost - b.cost);
  return {
    trigger: toTrigger(best.x),
    sources: {
      initial: 'fitted',
      omega: 'fitted',
      persistence: 'fitted',
      marketLoading: 'assumed',
      ownLoading: 'assumed',
    },
    converged: best.converged,
    activeBounds: NAMES.filter((_, i) => best.x[i] === lower[i] || best.x[i] === upper[i]),
    errors: errorsAt(best.x),
  };
}
