import type { Band } from '../../models/good-deal/pricer.ts';

export type BandSensitivity =
  | 'delta'
  | 'gamma'
  | 'secondDelta'
  | 'volatility'
  | 'secondVolatility'
  | 'stockCorrelation'
  | 'rate'
  | 'dividendYield'
  | 'drift'
  | 'oneDay'
  | 'sharpeBound'
  | 'correlation'
  | 'assets'
  | 'assetVolatility'
  | 'assetDrift'
  | 'deadweightCost'
  | 'intensity'
  | 'longRunIntensity'
  | 'intensityVolatility'
  | 'lossGivenDefault';

export type Sensitivities = Partial<Record<BandSensitivity, Band & { errors: Band }>>;

export interface ImpliedSharpe {
  /** The smallest Sharpe bound whose band holds the quote, or null when there is none. */
  sharpe: number | null;
  error: number;
  /**
   * `lower` or `upper`: the bound that meets the quote. `any`: every band holds it.
   * `arbitrage`: it is not below the default-free price. `beyond`: no bound that can be solved for reaches it.
   */
  verdict: 'lower' | 'upper' | 'any' | 'arbitrage' | 'beyond';
}

/** What both good-deal pricers report. In a `Band`, `central` is the complete or the minimal-martingale price. */
export interface BandResult {
  defaultFree: number;
  lower: number;
  upper: number;
  errors: Band;
  /** The largest of `errors`. */
  errorEstimate: number;
  years: number;
  /** The highest Sharpe ratio that the traded stocks offer before maturity. */
  stockSharpe: number;
  /** As given, or as a credit Sharpe ratio amounts to. Earlier releases did not record it. */
  sharpeBound?: number;
  /** −N⁻¹ of the real-world probability of default by maturity. Null when that is 0 or 1. */
  distanceToDefault: number | null;
  /** Real-world, by maturity. */
  defaultProbability: number;
  impliedSharpe: ImpliedSharpe | null;
  sensitivities: Sensitivities;
  bySpot: (Band & { spot: number })[];
  bySharpeBound: { sharpeBound: number; lower: number; upper: number }[];
  byDistance: (Band & { distance: number })[];
}
