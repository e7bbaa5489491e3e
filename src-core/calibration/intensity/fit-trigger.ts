/** The trigger of Liang and Wang's equation 2.4, Λ′ = w + bΛ + aZm² + cZv², fitted to default rates. */
import type { DefaultRate } from '../../market/data-set.ts';
import { triggerLogSurvival, type Trigger } from '../../credit/trigger.ts';
import type { SpreadMoves } from './spread-history.ts';
import { fitTermStructure, type Reversion, type ReversionSource } from './term-structure.ts';

/** Each loading in Liang and Wang's table 1, per step at 365 steps a year. */
const PAPER_LOADING = 1.372e-10;

export interface TriggerSettings {
  stepsPerYear: number;
  /** Per year: the persistence is exp(−meanReversion / stepsPerYear). */
  meanReversion?: number;
  /** Either loading takes precedence over `moves`, and the other is then zero unless given. */
  marketLoading?: number;
  ownLoading?: number;
  moves?: SpreadMoves;
  /** The part of loadings estimated from `moves` that goes to the market. */
  marketShare?: number;
}

export interface TriggerFit {
  trigger: Trigger;
  reversion: Reversion;
  sources: Record<keyof Trigger, ReversionSource>;
  converged: boolean;
  activeBounds: (keyof Trigger)[];
  /** The model's spread volatility as a share of the history's, where one was used. */
  volatilityMatched: number | null;
}

/** The steps needed to reach a time in years. */
export const stepsToCover = (years: number, stepsPerYear: number) =>
  Math.max(Math.ceil(years * stepsPerYear - 1e-9), 1);

/** A value known at each step, read linearly between steps. */
export function atYears(byStep: ArrayLike<number>, years: number, stepsPerYear: number): number {
  const step = stepsToCover(years, stepsPerYear);
  return byStep[step] - (step - years * stepsPerYear) * (byStep[step] - byStep[step - 1]);
}

/** The level, per year, that the trigger's mean intensity tends to. */
export function triggerLongRun(trigger: Trigger, stepsPerYear: number): number {
  return (
    (stepsPerYear * (trigger.omega + trigger.marketLoading + trigger.ownLoading)) / (1 - trigger.persistence)
  );
}

/**
 * The sum of the loadings that moves the spread as much as it moved in the history. One step changes Λ with variance
 * 2(a² + c²), and the average hazard over a tenor T by (1 − b^steps) / (1 − b) / T for each unit of Λ.
 */
function loadingsForMoves(
  meanReversion: number,
  moves: SpreadMoves,
  stepsPerYear: number,
  marketShare: number,
) {
  const response =
    Math.expm1(-meanReversion * moves.tenor) / Math.expm1(-meanReversion / stepsPerYear) / moves.tenor;
  const spreadOfShares = 2 * (marketShare ** 2 + (1 - marketShare) ** 2);
  return Math.sqrt(moves.variancePerYear / stepsPerYear / spreadOfShares) / response;
}

export function fitTrigger(rates: DefaultRate[], settings: TriggerSettings): TriggerFit {
  const { stepsPerYear, marketShare = 0.5 } = settings;
  const typed = (settings.marketLoading ?? settings.ownLoading) !== undefined;
  const moves = typed ? undefined : settings.moves;
  // A loading adds to the intensity per step at every step, so it scales with the square of the step's length.
  const assumed = typed ? 0 : 2 * PAPER_LOADING * (365 / stepsPerYear) ** 2;

  const toTrigger = ({ initial, meanReversion, drift }: Reversion): Trigger => {
    const fading = -Math.expm1(-meanReversion / stepsPerYear);
    const push = (fading * drift) / meanReversion / stepsPerYear;
    const common = { persistence: 1 - fading, initial: initial / stepsPerYear };
    // Squared shocks only raise the intensity, so loadings that are not typed can take no more than that push.
    const wanted = moves ? loadingsForMoves(meanReversion, moves, stepsPerYear, marketShare) : assumed;
    const loadings = Math.min(wanted, push);
    const toMarket = moves ? marketShare : 0.5;
    return {
      omega: push - loadings,
      marketLoading: settings.marketLoading ?? toMarket * loadings,
      ownLoading: settings.ownLoading ?? (1 - toMarket) * loadings,
      ...common,
    };
  };
  const steps = stepsToCover(rates[rates.length - 1].maturity, stepsPerYear);
  const fit = fitTermStructure({
    rates,
    meanReversion: settings.meanReversion,
    probabilities(reversion) {
      const logs = triggerLogSurvival(toTrigger(reversion), steps);
      return rates.map((rate) => -Math.expm1(atYears(logs, rate.maturity, stepsPerYear)));
    },
  });

  const trigger = toTrigger(fit.reversion);
  const names = { initial: 'initial', drift: 'omega', meanReversion: 'persistence' } as const;
  const bounds = new Set<keyof Trigger>(fit.activeBounds.map((name) => names[name]));
  if (trigger.omega === 0) bounds.add('omega');
  const sourceOf = (loading?: number): ReversionSource =>
    moves ? 'estimated' : loading === undefined ? 'assumed' : 'input';
  return {
    trigger,
    reversion: fit.reversion,
    sources: {
      omega: 'fitted',
      persistence: fit.meanReversionSource,
      marketLoading: sourceOf(settings.marketLoading),
      ownLoading: sourceOf(settings.ownLoading),
      initial: 'fitted',
    },
    converged: fit.converged,
    activeBounds: [...bounds],
    volatilityMatched: moves
      ? (trigger.marketLoading + trigger.ownLoading) /
        loadingsForMoves(fit.reversion.meanReversion, moves, stepsPerYear, marketShare)
      : null,
  };
}
