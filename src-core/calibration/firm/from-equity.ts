/**
 * Merton's model fitted to equity. Money is in units of discounted debt, as in the model. Equity is the call E = V
 * N(d₁) − N(d₂); a history is fitted by Duan's maximum likelihood.
 */
import { assetsOfEquity, equityDelta } from '../../credit/merton.ts';
import { logReturns } from '../../market/series.ts';
import { scanForMinimum } from '../../numerics/golden-section.ts';
import { findRoot } from '../../numerics/roots.ts';
import { mean, variance } from '../../numerics/statistics.ts';

/**
 * The assets and volatility that give equity its value and its volatility. Equity moves between 1 and 1 + debt / equity
 * times as much as assets do, which brackets the answer.
 */
export function fitSnapshot(equity: number, equityVolatility: number, horizon: number) {
  const root = Math.sqrt(horizon);
  const excess = (volatility: number) => {
    const assets = assetsOfEquity(equity, volatility * root);
    return (volatility * assets * equityDelta(assets, volatility * root)) / equity - equityVolatility;
  };
  const volatility = findRoot(
    excess,
    (0.99 * equityVolatility * equity) / (equity + 1),
    1.01 * equityVolatility,
  );
  return volatility === null ? null : { assets: assetsOfEquity(equity, volatility * root), volatility };
}

export interface DuanFit {
  /** On each date. */
  assets: number[];
  volatility: number;
  /** The expected growth of the assets, a year. */
  drift: number;
  /** That of the last date's assets is in the same units as they are. */
  standardErrors: { assets: number; volatility: number; drift: number };
  /** Of the log returns of equity. */
  logLikelihood: number;
}

const SCAN_POINTS = 13;
const LOG_TOLERANCE = 1e-6;
const LOG_STEP = 1e-3;

/**
 * Duan's (1994) maximum likelihood: equity is a known function of lognormal assets, so its density is theirs over the
 * Jacobian. The drift has a closed form at each volatility. Null when the likelihood has no peak.
 */
export function fitEquityHistory(equity: number[], horizon: number, stepsPerYear: number): DuanFit | null {
  const count = equity.length - 1;
  const at = (logVolatility: number) => {
    const volatility = Math.exp(logVolatility);
    const deviation = volatility * Math.sqrt(horizon);
    const assets = equity.map((value) => assetsOfEquity(value, deviation));
    const returns = logReturns(assets);
    const stepVariance = volatility ** 2 / stepsPerYear;
    let logLikelihood =
      -0.5 *
      (count * Math.log(2 * Math.PI * stepVariance) + ((count - 1) * variance(returns)) / stepVariance);
    for (let t = 1; t <= count; t++)
      logLikelihood -= Math.log((assets[t] * equityDelta(assets[t], deviation)) / equity[t]);
    return { assets, volatility, drift: stepsPerYear * mean(returns) + volatility ** 2 / 2, logLikelihood };
  };

  const equityVolatility = Math.sqrt(stepsPerYear * variance(logReturns(equity)));
  const thinnest = equity.reduce((least, value) => Math.min(least, value));
  const [lowest, highest] = [thinnest / (thinnest + 1) / 4, 4].map((share) =>
    Math.log(share * equityVolatility),
  );
  const peak = scanForMinimum((log) => -at(log).logLikelihood, lowest, highest, SCAN_POINTS, LOG_TOLERANCE);
  const [below, fit, above] = [peak - LOG_STEP, peak, peak + LOG_STEP].map(at);
  const curvature = (2 * fit.logLikelihood - below.logLikelihood - above.logLikelihood) / LOG_STEP ** 2;
  if (peak === lowest || peak === highest || !(curvature > 0)) return null;

  /** What a standard error in the volatility does to another estimate. */
  const carried = (low: number, high: number) => Math.abs(high - low) / (2 * LOG_STEP * Math.sqrt(curvature));
  const driftNoise = fit.volatility * Math.sqrt(stepsPerYear / count);
  return {
    ...fit,
    standardErrors: {
      assets: carried(below.assets[count], above.assets[count]),
      volatility: carried(below.volatility, above.volatility),
      drift: Math.hypot(driftNoise, carried(below.drift, above.drift)),
    },
  };
}
