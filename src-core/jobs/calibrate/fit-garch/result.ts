import type { Backtest, Sketch } from '../../../calibration/garch/backtest.ts';
import type { ModelComparison } from '../../../calibration/garch/compare.ts';
import type {
  Forecast,
  NewsImpact,
  QuantilePlot,
  VolatilityPath,
} from '../../../calibration/garch/curves.ts';
import type { Diagnostics } from '../../../calibration/garch/diagnose.ts';
import type { Priceable } from '../../../calibration/garch/fit.ts';
import type { FitParameters, GarchParameters } from '../../../calibration/garch/model.ts';
import { totalVolatility, type FitSummary } from '../../../calibration/garch/summary.ts';
import type { IsoDate } from '../../../market/dates.ts';
import type { Stepped } from '../../../market/steps.ts';

/** A date or, for returns that have none, the return's place from 1. */
export type ReturnStamp = IsoDate | number;

/** With a market, the summary and the diagnostics are those of the stock's own variance. */
export interface FitResult<When = ReturnStamp, Parameters = FitParameters> extends FitSummary<Parameters> {
  name: string;
  firstDate: When;
  lastDate: When;
  /** As given, or from the dates. Older results leave it to their input. */
  stepsPerYear?: number;
  /** The last price. Returns have one only if it is given. */
  spot?: number;
  marketBeta?: number;
  market?: FitSummary<Parameters> & { name: string };
  total?: ReturnType<typeof totalVolatility>;
  /** The constant volatility and total expected return that fit the same returns. */
  lognormal: { volatility: number; drift: number };
  /** The forecast as forward volatilities, under the pricing measure if the model has one. Absent if it is explosive. */
  termStructure?: Stepped;
  /** Other peaks of the likelihood that the search met. */
  otherPeaks?: (Sketch<Parameters> & { logLikelihood: number })[];
  path?: VolatilityPath<When>;
  forecast?: Forecast;
  newsImpact?: NewsImpact;
  quantilePlot?: QuantilePlot;
  diagnostics?: Diagnostics<When>;
  backtest?: Backtest<When, Parameters>;
  comparison?: ModelComparison;
}

/** That of the default model, fitted to prices. */
export type FitGarchResult = FitResult<IsoDate, GarchParameters> &
  Priceable & { spot: number; market?: Priceable };
