/** The series behind the charts. */
import type { GarchFit } from '../../../calibration/garch/fit.ts';
import type { HistoryFit } from '../../../calibration/garch/fit-history.ts';
import { expectedVariances, nextVariance, type Garch } from '../../../volatility/heston-nandi/garch.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { normalQuantile } from '../../../numerics/normal.ts';
import type { Forecast, NewsImpact, QuantilePlot, VolatilityPath } from './result.ts';
import { extremes, forChart } from './thinning.ts';

const FORECAST_POINTS = 260;
/** A step, a week, a month, a quarter, half a year, and whole years of daily prices. */
export const USUAL_HORIZONS = [1, 5, 21, 63, 126, 252, 504, 1260, 2520];
/** The least gap between plotted normal quantiles. It keeps every point of the tails. */
const QUANTILE_GAP = 0.02;

export function volatilityPath({ dates, own, market }: HistoryFit, stepsPerYear: number): VolatilityPath {
  const loading = own.parameters.marketBeta ** 2;
  const total = market ? own.variances.map((h, t) => h + loading * market.variances[t]) : own.variances;
  const kept = extremes(total);
  const annual = (variances: Float64Array) =>
    kept.map((t) => forChart(Math.sqrt(stepsPerYear * variances[t])));
  return {
    dates: kept.map((t) => dates[t]),
    volatility: annual(total),
    ...(market && { own: annual(own.variances) }),
  };
}

function runningMeans(values: Float64Array): Float64Array {
  let total = 0;
  return values.map((value, i) => (total += value) / (i + 1));
}

export function forecast({ own, market }: HistoryFit, horizon: number, stepsPerYear: number): Forecast {
  const expected = (process: (fit: GarchFit) => Garch) => {
    const index = market && expectedVariances(process(market), horizon);
    return expectedVariances(process(own), horizon).map(
      (h, i) => h + own.parameters.marketBeta ** 2 * (index?.[i] ?? 0),
    );
  };
  const realWorld = expected(({ pricing, parameters }) => ({ ...pricing, gamma: parameters.gamma }));
  const gap = Math.ceil(horizon / FORECAST_POINTS);
  const steps = Array.from({ length: horizon }, (_, i) => i + 1).filter(
    (step) => step % gap === 0 || step === horizon || USUAL_HORIZONS.includes(step),
  );
  const annual = (variances: Float64Array) =>
    steps.map((step) => Math.sqrt(stepsPerYear * variances[step - 1]));
  const explosive = [own, market].some((fit) => fit && fit.pricingPersistence >= 1);
  return {
    steps,
    volatility: annual(realWorld),
    average: annual(runningMeans(realWorld)),
    pricingAverage: explosive ? null : annual(runningMeans(expected((fit) => fit.pricing))),
  };
}

export function newsImpact(
  { parameters, pricing, longRunVariance }: GarchFit,
  stepsPerYear: number,
): NewsImpact {
  const shocks = evenlySpaced(-5, 5, 81);
  const from = (h: number) =>
    shocks.map((z) => forChart(Math.sqrt(stepsPerYear * nextVariance(parameters, h, z))));
  return { shocks, fromLongRun: from(longRunVariance), fromCurrent: from(pricing.variance) };
}

export function quantilePlot(residuals: Float64Array): QuantilePlot {
  const plot: QuantilePlot = { normal: [], residuals: [] };
  let last = -Infinity;
  residuals.toSorted().forEach((residual, i) => {
    const normal = normalQuantile((i + 0.5) / residuals.length);
    if (normal - last < QUANTILE_GAP) return;
    last = normal;
    plot.normal.push(forChart(normal));
    plot.residuals.push(forChart(residual));
  });
  return plot;
}
