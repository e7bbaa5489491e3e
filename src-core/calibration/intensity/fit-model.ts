/** Either model of an intensity, fitted to default rates and described in the same terms. */
import { cirLogSurvival, type Cir } from '../../credit/cir.ts';
import { triggerLogSurvival, type Trigger } from '../../credit/trigger.ts';
import type { DefaultRate } from '../../market/data-set.ts';
import { fitCir, type CirSettings } from './fit-cir.ts';
import { atYears, fitTrigger, stepsToCover, triggerLongRun, type TriggerSettings } from './fit-trigger.ts';
import type { SpreadMoves } from './spread-history.ts';
import type { ReversionSource } from './term-structure.ts';

export interface IntensityFit {
  /** One of these two is null. */
  cir: Cir | null;
  trigger: Trigger | null;
  sources: Record<string, ReversionSource>;
  converged: boolean;
  activeBounds: string[];
  /** Per year, whichever the model. */
  initialIntensity: number;
  longRunIntensity: number;
  meanReversion: number;
  /** The model's spread volatility as a share of the history's, where one was used. */
  volatilityMatched: number | null;
}

export function fitIntensityModel(
  rates: DefaultRate[],
  input: CirSettings & TriggerSettings & { model: string; spreadHistory?: { marketShare: number } },
  moves?: SpreadMoves,
): IntensityFit & { logSurvival(years: number): number } {
  if (input.model === 'cir') {
    const fit = fitCir(rates, { ...input, moves });
    return {
      ...fit,
      trigger: null,
      initialIntensity: fit.cir.initial,
      longRunIntensity: fit.cir.longRun,
      meanReversion: fit.cir.meanReversion,
      logSurvival: (years) => cirLogSurvival(fit.cir, years),
    };
  }
  const { stepsPerYear } = input;
  const { reversion, ...fit } = fitTrigger(rates, {
    ...input,
    moves,
    marketShare: input.spreadHistory?.marketShare,
  });
  const logs = triggerLogSurvival(fit.trigger, stepsToCover(rates[rates.length - 1].maturity, stepsPerYear));
  return {
    ...fit,
    cir: null,
    initialIntensity: reversion.initial,
    longRunIntensity: triggerLongRun(fit.trigger, stepsPerYear),
    meanReversion: reversion.meanReversion,
    logSurvival: (years) => atYears(logs, years, stepsPerYear),
  };
}

/** Each hazard rate is the average over the stretch that ends at its time. The first time is zero. */
export const hazardsAt = (times: number[], initial: number, logSurvival: (years: number) => number) =>
  times.map((time, i) =>
    i === 0 ? initial : (logSurvival(times[i - 1]) - logSurvival(time)) / (time - times[i - 1]),
  );
