/** Refits on a moving window, each of which forecasts the returns up to the next refit. */
import { normalQuantile } from '../../numerics/normal.ts';
import { student } from '../../numerics/student.ts';
import { fitReturns, varies, type FitOptions, type Fits, type Returns } from './fit-history.ts';
import { filterVariances, sampleAgainst, sampleAlone } from './model.ts';

export interface RollingOptions extends FitOptions {
  /** The returns in each fit. */
  window: number;
  /** The returns between refits. */
  every: number;
  progress(fraction: number): void;
}

/** A fit, and what it makes of each return from the start of its window, given the returns before that one. */
export interface Stretch {
  fits: Fits;
  /** False when this window's fit did not converge, so that the one before it goes on forecasting. */
  isNew: boolean;
  /** Positions among all the returns: the start of the fit's window, and the first return that is forecast. */
  start: number;
  from: number;
  returns: Float64Array;
  means: Float64Array;
  variances: Float64Array;
}

const part = ({ own, market }: Returns, from: number, to: number): Returns => ({
  own: own.subarray(from, to),
  market: market?.subarray(from, to),
});

function predictions({ own, market }: Fits, returns: Returns) {
  const { lambda = 0, marketBeta: b = 0, mean = 0 } = own.parameters;
  const sample =
    market && returns.market
      ? sampleAgainst(
          returns.own,
          returns.market,
          filterVariances(market, sampleAlone(returns.market), market.variances[0]).variances,
        )
      : sampleAlone(returns.own);
  const { variances } = filterVariances(own, sample, own.variances[0]);
  const marketPremium = b * ((market?.parameters.lambda ?? 0) + 0.5 - 0.5 * b);
  return {
    returns: returns.own,
    means: sample.shockVariance.map((hm, t) => mean + lambda * variances[t] + marketPremium * hm),
    variances: sample.shockVariance.map((hm, t) => variances[t] + b * b * hm),
  };
}

/** From the first fit that converges, the stretches forecast every later return once. Only what `read` takes is kept. */
export function rollingRefit<Reading>(
  all: Returns,
  { window, every, progress, ...options }: RollingOptions,
  read: (stretch: Stretch) => Reading,
) {
  const stretches: Reading[] = [];
  let latest: Pick<Stretch, 'fits' | 'start'> | undefined;
  let failures = 0;
  for (let from = window; from < all.own.length; from += every) {
    progress((from - window) / (all.own.length - window));
    const seen = part(all, from - window, from);
    const fits = varies(seen.own) && varies(seen.market ?? seen.own) ? fitReturns(seen, options) : null;
    const isNew = fits !== null && fits.own.converged && (fits.market?.converged ?? true);
    if (isNew) latest = { fits, start: from - window };
    else failures++;
    if (latest)
      stretches.push(
        read({ ...latest, isNew, from, ...predictions(latest.fits, part(all, latest.start, from + every)) }),
      );
  }
  return { stretches, failures };
}

/** The value that a new draw falls below with this probability: the k-th of n sorted values stands at k / (n + 1). */
function empiricalQuantile(values: Float64Array, probability: number): number {
  const sorted = values.toSorted();
  const position = Math.max(probability * (sorted.length + 1) - 1, 0);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
}

/** Where the quantile of the shocks comes from: the model's own distribution, the normal one, or the window's residuals. */
export type BacktestTail = 'model' | 'normal' | 'empirical';

/** For each return that is forecast, the value that it falls below with this probability. */
export function lossThresholds(stretch: Stretch, probability: number, tail: BacktestTail): number[] {
  const { fits, start, from, returns, means, variances } = stretch;
  const { degreesOfFreedom } = fits.own.parameters;
  const residuals = () => fits.own.residuals.map((_, t) => (returns[t] - means[t]) / Math.sqrt(variances[t]));
  const quantile =
    tail === 'empirical'
      ? empiricalQuantile(residuals(), probability)
      : tail === 'model' && degreesOfFreedom !== undefined
        ? student(degreesOfFreedom).quantile(probability)
        : normalQuantile(probability);
  return Array.from(
    means.subarray(from - start),
    (mean, k) => mean + quantile * Math.sqrt(variances[from - start + k]),
  );
}
