/** A fit in annual terms, without its series. */
import {
  forPricing,
  halfLifeOf,
  informationCriteria,
  isPriceable,
  type GarchFit,
  type Priceable,
  type VarianceFit,
} from './fit.ts';
import type { FitParameters, GarchParameters } from './model.ts';
import type { Bound } from './processes/process.ts';
import type { Parameter } from './standard-errors.ts';

/** A fit as a run stores it. Volatilities are annual, and the rest is per step. */
export interface FitSummary<Parameters = FitParameters> extends Partial<Priceable> {
  observations: number;
  logLikelihood: number;
  aic?: number;
  bic?: number;
  /** Under the real-world measure. */
  parameters: Parameters;
  standardErrors: VarianceFit<Parameters>['standardErrors'];
  persistence: number;
  /** The steps in which a shock to the variance fades by half. */
  halfLife: number;
  longRunVolatility: number;
  /** That of the step after the last price. */
  currentVolatility: number;
  converged: boolean;
  activeBounds: Bound[];
  /** The parameters that the returns cannot tell apart, if there are any. */
  loose?: Parameter[];
  /** When no peak is sound: the parameters that were fixed to get one. */
  heldForSoundness?: Partial<FitParameters>;
}

/** Of Heston-Nandi with normal shocks. */
export type GarchSummary = FitSummary<GarchParameters> & Priceable;

export function summariseFit(fit: VarianceFit, stepsPerYear: number): FitSummary {
  const { logLikelihood, parameters, standardErrors, converged, activeBounds, residuals, loose } = fit;
  const today = fit.variances[residuals.length];
  return {
    observations: residuals.length,
    logLikelihood,
    ...informationCriteria(fit),
    parameters,
    standardErrors,
    persistence: fit.persistence,
    halfLife: halfLifeOf(fit),
    longRunVolatility: Math.sqrt(stepsPerYear * fit.longRunVariance),
    currentVolatility: Math.sqrt(stepsPerYear * today),
    converged,
    activeBounds,
    ...(loose.length > 0 && { loose }),
    ...(fit.madeSymmetric && { heldForSoundness: { gamma: parameters.gamma, lambda: parameters.lambda } }),
    ...(isPriceable(fit) && forPricing(parameters, today)),
  };
}

export const summariseGarch = (fit: GarchFit, stepsPerYear: number) =>
  summariseFit(fit, stepsPerYear) as GarchSummary;

/** A stock's volatility from its own variance and its index's, and the index's share of its long-run variance. */
export function totalVolatility(own: FitSummary, index: FitSummary, marketBeta: number) {
  const longRunVolatility = Math.hypot(own.longRunVolatility, marketBeta * index.longRunVolatility);
  return {
    currentVolatility: Math.hypot(own.currentVolatility, marketBeta * index.currentVolatility),
    longRunVolatility,
    marketShare: 1 - (own.longRunVolatility / longRunVolatility) ** 2,
  };
}
