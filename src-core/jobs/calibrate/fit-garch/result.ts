import type { ChiSquaredTest, coverageTests, jarqueBera } from '../../../calibration/garch/diagnostics.ts';
import type { GarchParameters } from '../../../calibration/garch/likelihood.ts';
import type { Series } from '../../../market/data-set.ts';
import type { IsoDate } from '../../../market/dates.ts';
import type { GarchSummary } from '../garch-summary.ts';

/** Annual volatilities. A long history is thinned to the highs and lows of short stretches. */
export interface VolatilityPath {
  dates: IsoDate[];
  /** Known at each date's close, for the step after it. With a market, this is the total. */
  volatility: number[];
  /** With a market: the stock's own part. */
  own?: number[];
}

/** Annual volatilities, each the root of an expected variance. With a market, they are totals. */
export interface Forecast {
  steps: number[];
  /** In that step. */
  volatility: number[];
  /** Over all steps up to it. */
  average: number[];
  /** The same under the pricing measure. Null when that process is explosive. */
  pricingAverage: number[] | null;
}

/** The next step's annual volatility after each shock z, from two levels of variance. */
export interface NewsImpact {
  shocks: number[];
  fromLongRun: number[];
  fromCurrent: number[];
}

export interface QuantilePlot {
  normal: number[];
  residuals: number[];
}

/** A test is null where it cannot be had. */
export interface Diagnostics {
  /** The likelihood ratio against γ = 0. */
  leverage: ChiSquaredTest | null;
  ljungBox: ChiSquaredTest;
  ljungBoxSquares: ChiSquaredTest;
  archLm: ChiSquaredTest | null;
  signBias: ChiSquaredTest | null;
  jarqueBera: ReturnType<typeof jarqueBera>;
  /** From lag 1. */
  autocorrelations: { residuals: number[]; squares: number[] };
  largestShock: { date: IsoDate; size: number };
}

export interface Process {
  parameters: GarchParameters;
  persistence: number;
  longRunVolatility: number;
}

/** The series are log returns, thinned for drawing. */
export interface Backtest extends ReturnType<typeof coverageTests> {
  /** Each is dated by the last price that it saw. */
  refits: (Process & { date: IsoDate })[];
  failedRefits: number;
  forecasts: number;
  breaches: number;
  expectedBreaches: number;
  thresholds: Series;
  returns: Series;
  breachReturns: Series;
}

/** With a market, the summary and the diagnostics are those of the stock's own variance. */
export interface Result extends GarchSummary {
  name: string;
  firstDate: IsoDate;
  lastDate: IsoDate;
  /** As given, or from the dates. Results of release 1 leave it to their input. */
  stepsPerYear?: number;
  /** The last price. */
  spot: number;
  marketBeta?: number;
  market?: GarchSummary & { name: string };
  /** With a market: the stock's volatility from both sources, and the market's share of its long-run variance. */
  total?: { currentVolatility: number; longRunVolatility: number; marketShare: number };
  /** The constant volatility and total expected return that fit the same returns. */
  lognormal: { volatility: number; drift: number };
  /** Lower peaks of the likelihood that the search met. */
  otherPeaks?: (Process & { logLikelihood: number })[];
  path?: VolatilityPath;
  forecast?: Forecast;
  newsImpact?: NewsImpact;
  quantilePlot?: QuantilePlot;
  diagnostics?: Diagnostics;
  backtest?: Backtest;
}
