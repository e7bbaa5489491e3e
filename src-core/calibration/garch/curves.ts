/** What a fit says of the past and the future, as series to draw. Volatilities are annual. */
import { evenlySpaced } from '../../numerics/grids.ts';
import { normalCdf, normalQuantile } from '../../numerics/normal.ts';
import { student } from '../../numerics/student.ts';
import { varianceAfter, type VarianceProcess } from '../../volatility/process.ts';
import { stepVariances, type StochasticVolatility } from '../../volatility/volatility.ts';
import { isPriceable, type VarianceFit } from './fit.ts';
import type { Fits } from './fit-history.ts';
import { dynamicsOf } from './model.ts';
import { extremes, forChart } from './thinning.ts';

/** A long history is thinned to the highs and lows of short stretches. */
export interface VolatilityPath<Stamp> {
  dates: Stamp[];
  /** Known at each date's close, for the step after it. With a market, this is the total. */
  volatility: number[];
  /** With a market: the stock's own part. */
  own?: number[];
}

/** Each is the root of an expected variance. With a market, they are totals. */
export interface Forecast {
  steps: number[];
  /** In that step. */
  volatility: number[];
  /** Over all steps up to it. */
  average: number[];
  /** The same under the pricing measure. Null when the model has none, or is explosive under it. */
  pricingAverage: number[] | null;
}

/** The next step's volatility after each shock z, from two levels of variance. */
export interface NewsImpact {
  shocks: number[];
  fromLongRun: number[];
  fromCurrent: number[];
}

export interface QuantilePlot {
  normal: number[];
  residuals: number[];
  /** With Student's shocks: their quantiles at the same probabilities. */
  student?: number[];
}

const FORECAST_POINTS = 260;
/** A step, a week, a month, a quarter, half a year, and whole years of daily prices. */
export const USUAL_HORIZONS = [1, 5, 21, 63, 126, 252, 504, 1260, 2520];
/** The least gap between plotted normal quantiles. It keeps every point of the tails. */
const QUANTILE_GAP = 0.02;

/** `stamps` end with that of the last return. Where there is none for the close before the first, that close is left out. */
export function volatilityPath<Stamp>(
  { own, market }: Fits,
  stamps: Stamp[],
  stepsPerYear: number,
): VolatilityPath<Stamp> {
  const loading = (own.parameters.marketBeta ?? 0) ** 2;
  const total = market ? own.variances.map((h, t) => h + loading * market.variances[t]) : own.variances;
  const unstamped = total.length - stamps.length;
  const kept = extremes(total.subarray(unstamped));
  const annual = (variances: Float64Array) =>
    kept.map((t) => forChart(Math.sqrt(stepsPerYear * variances[t + unstamped])));
  return {
    dates: kept.map((t) => stamps[t]),
    volatility: annual(total),
    ...(market && { own: annual(own.variances) }),
  };
}

const realWorld = (fit: VarianceFit): VarianceProcess => ({
  ...dynamicsOf(fit),
  variance: fit.variances[fit.residuals.length],
});

/** The series' whole volatility from its last close on. A model with no pricing measure gives its real-world one. */
export function volatilityOf(
  { own, market }: Fits,
  stepsPerYear: number,
  forPricing = false,
): StochasticVolatility {
  const factor = (fit: VarianceFit, loading: number) => ({
    process: { ...realWorld(fit), ...(forPricing && isPriceable(fit) && fit.pricing) },
    loading,
  });
  const factors = [factor(own, 1), ...(market ? [factor(market, own.parameters.marketBeta ?? 0)] : [])];
  return { stepsPerYear, factors };
}

export const isExplosive = ({ own, market }: Fits) =>
  [own, market].some((fit) => fit && isPriceable(fit) && fit.pricingPersistence >= 1);

function runningMeans(values: Float64Array): Float64Array {
  let total = 0;
  return values.map((value, i) => (total += value) / (i + 1));
}

export function forecast(fits: Fits, horizon: number, stepsPerYear: number): Forecast {
  const expected = (forPricing: boolean) =>
    stepVariances(volatilityOf(fits, stepsPerYear, forPricing), horizon);
  const variances = expected(false);
  const gap = Math.ceil(horizon / FORECAST_POINTS);
  const steps = Array.from({ length: horizon }, (_, i) => i + 1).filter(
    (step) => step % gap === 0 || step === horizon || USUAL_HORIZONS.includes(step),
  );
  const annual = (values: Float64Array) => steps.map((step) => Math.sqrt(stepsPerYear * values[step - 1]));
  return {
    steps,
    volatility: annual(variances),
    average: annual(runningMeans(variances)),
    pricingAverage: isPriceable(fits.own) && !isExplosive(fits) ? annual(runningMeans(expected(true))) : null,
  };
}

export function newsImpact(fit: VarianceFit, stepsPerYear: number): NewsImpact {
  const process = realWorld(fit);
  const shocks = evenlySpaced(-5, 5, 81);
  const from = (h: number) =>
    shocks.map((z) => forChart(Math.sqrt(stepsPerYear * varianceAfter(process, h, z))));
  return { shocks, fromLongRun: from(fit.longRunVariance), fromCurrent: from(process.variance) };
}

export function quantilePlot({ residuals, parameters: { degreesOfFreedom } }: VarianceFit): QuantilePlot {
  const sorted = residuals.toSorted();
  const probabilityAt = (i: number) => (i + 0.5) / sorted.length;
  const kept: number[] = [];
  for (let i = 0; i < sorted.length;) {
    kept.push(i);
    const next = normalCdf(normalQuantile(probabilityAt(i)) + QUANTILE_GAP);
    i = Math.max(Math.ceil(next * sorted.length - 0.5), i + 1);
  }
  const quantiles = (quantile: (probability: number) => number) =>
    kept.map((i) => forChart(quantile(probabilityAt(i))));
  return {
    normal: quantiles(normalQuantile),
    residuals: kept.map((i) => forChart(sorted[i])),
    ...(degreesOfFreedom && { student: quantiles(student(degreesOfFreedom).quantile) }),
  };
}
