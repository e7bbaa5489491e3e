/** Refits on a moving window, each of which forecasts the returns up to the next refit. */
import type { Series } from '../../market/data-set.ts';
import { logReturns } from '../../market/series.ts';
import { normalQuantile } from '../../numerics/normal.ts';
import type { GarchFit } from './fit.ts';
import { fitHistory, sampleAgainst, sampleAlone } from './fit-history.ts';
import type { History, HistoryFit, HistoryOptions } from './fit-history.ts';
import { coefficientsOf, filterVariances, type Sample } from './likelihood.ts';

export interface RollingOptions extends HistoryOptions {
  /** The returns in each fit. */
  window: number;
  /** The returns between refits. */
  every: number;
  /** The chance of a loss beyond the value at risk. */
  tail: number;
  /** Whether the quantile of the shocks is the normal one, or that of the window's residuals. */
  shocks: 'normal' | 'empirical';
  progress(fraction: number): void;
}

export interface Refit extends Pick<GarchFit, 'parameters' | 'persistence' | 'longRunVariance'> {
  /** The last date that the fit saw. */
  date: string;
}

const stretch = ({ dates, values }: Series, from: number, to: number): Series => ({
  dates: dates.slice(from, to + 1),
  values: values.slice(from, to + 1),
});

const variancesUnder = (fit: GarchFit, sample: Sample) =>
  filterVariances(sample, coefficientsOf(fit.parameters, fit.longRunVariance)).variances;

/** The mean and deviation of each return over the interest rate, given the returns before it. */
function predictions({ own, market }: HistoryFit, excess: Float64Array, marketExcess?: Float64Array) {
  const { lambda, marketBeta: b } = own.parameters;
  const sample =
    market && marketExcess
      ? sampleAgainst(excess, marketExcess, variancesUnder(market, sampleAlone(marketExcess)))
      : sampleAlone(excess);
  const variances = variancesUnder(own, sample);
  const marketPremium = b * ((market?.parameters.lambda ?? 0) + 0.5 - 0.5 * b);
  return {
    means: sample.shockVariance.map((hm, t) => lambda * variances[t] + marketPremium * hm),
    deviations: sample.shockVariance.map((hm, t) => Math.sqrt(variances[t] + b * b * hm)),
  };
}

/** The value that a new draw falls below with this probability: the k-th of n sorted values stands at k / (n + 1). */
function empiricalQuantile(values: Float64Array, probability: number): number {
  const sorted = values.toSorted();
  const position = Math.max(probability * (sorted.length + 1) - 1, 0);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
}

/**
 * The two histories must be on the same dates. A refit that does not converge is passed over, and the one before it
 * goes on forecasting. `thresholds` are the quantiles of the last log returns, each from earlier data alone.
 */
export function rollingRefit({ series, field }: History, options: RollingOptions) {
  const { market, stepRate, fixed, peak, window, every, tail, shocks, progress } = options;
  const [excess, marketExcess] = [series, market?.series].map(
    (prices) => prices && logReturns(prices.values).map((value) => value - stepRate),
  ) as [Float64Array, Float64Array | undefined];
  const refits: Refit[] = [];
  const thresholds: number[] = [];
  let latest: { fit: HistoryFit; start: number } | undefined;
  let failures = 0;

  for (let end = window; end < excess.length; end += every) {
    progress((end - window) / (excess.length - window));
    const fit = fitHistory(
      { series: stretch(series, end - window, end), field },
      {
        stepRate,
        fixed,
        peak,
        market: market && { ...market, series: stretch(market.series, end - window, end) },
      },
    );
    if (fit.own.converged && (fit.market?.converged ?? true)) {
      const { parameters, persistence, longRunVariance } = fit.own;
      refits.push({ date: series.dates[end], parameters, persistence, longRunVariance });
      latest = { fit, start: end - window };
    } else failures++;
    if (!latest) continue;

    const { start } = latest;
    const seen = excess.subarray(start, end + every);
    const { means, deviations } = predictions(latest.fit, seen, marketExcess?.subarray(start, end + every));
    const residuals = seen.subarray(0, window).map((value, t) => (value - means[t]) / deviations[t]);
    const quantile = shocks === 'normal' ? normalQuantile(tail) : empiricalQuantile(residuals, tail);
    for (let t = end - start; t < seen.length; t++)
      thresholds.push(stepRate + means[t] + quantile * deviations[t]);
  }
  return { refits, failures, thresholds };
}
