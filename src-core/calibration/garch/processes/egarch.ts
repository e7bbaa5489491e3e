/** EGARCH: R = mean + √h z and ln h′ = ω + α(|z| − √(2/π)) + γz + β ln h. */
import { MEAN_SIZE } from '../../../volatility/egarch.ts';
import { TRACE_WIDTH } from '../likelihood.ts';
import type { FitParameters, Sample } from '../model.ts';
import {
  boxOf,
  MAX_PERSISTENCE,
  MAX_SHARPE,
  momentsOf,
  unlessFixed,
  withConstantMean,
  type Process,
  type Recursion,
} from './process.ts';

export const MAX_NEWS = 3;

/** α, γ and β: the usual process, a short memory and a very long one. */
const STARTS = [
  [0.14, -0.06, 0.97],
  [0.3, -0.05, 0.5],
  [0.04, -0.02, 0.995],
];

/** exp(k / 32) for k from −REACH to REACH. Beyond them no variance is of any use. */
const REACH = 2048;
const POWERS = Float64Array.from({ length: 2 * REACH + 1 }, (_, k) => Math.exp((k - REACH) / 32));

/** To rounding, from the table and a short series. A call to `Math.exp` would take half of the recursion's time. */
function exp(x: number): number {
  const place = 32 * x + (REACH + 0.5);
  if (!(place >= 0 && place < 2 * REACH + 1)) return NaN;
  const k = place | 0;
  const r = x - (k - REACH) / 32;
  const r2 = r * r;
  const leading = 1 + r + r2 * (0.5 + r * (1 / 6));
  return POWERS[k] * (leading + r2 * r2 * (1 / 24 + r * (1 / 120) + r2 * (1 / 720)));
}

/** The coefficients are ω, α, γ, β, the return below which a shock counts as a fall, and the mean. */
const traceEgarch: Recursion = (returns, { centre, spread }, typed, trace) => {
  const omega = typed[0],
    alpha = typed[1],
    gamma = typed[2],
    beta = typed[3],
    pivot = typed[4],
    mean = typed[5];
  const before = spread + (centre - mean) ** 2;
  // These are ln h and its derivatives.
  let level = omega + beta * Math.log(before),
    dOmega = 1,
    dAlpha = 0,
    dGamma = 0,
    dBeta = Math.log(before),
    dMean = (2 * beta * (mean - centre)) / before;
  for (let t = 0, at = 0; t < returns.length; t++, at += TRACE_WIDTH) {
    const error = returns[t] - mean;
    const precision = exp(-0.5 * level);
    const h = 1 / (precision * precision);
    trace[at] = h * dOmega;
    trace[at + 1] = h * dAlpha;
    trace[at + 2] = h * dGamma;
    trace[at + 3] = h * dBeta;
    trace[at + 4] = 0;
    trace[at + 5] = h * dMean;
    trace[at + 6] = h;
    trace[at + 7] = error;
    trace[at + 8] = -1;
    // As a branch, this would be mispredicted half the time.
    const sign = 2 * +(returns[t] >= pivot) - 1;
    const weight = alpha * sign + gamma;
    const z = error * precision;
    const news = weight * error * precision;
    const carry = beta - 0.5 * news;
    dOmega = carry * dOmega + 1;
    dAlpha = carry * dAlpha + sign * z - MEAN_SIZE;
    dGamma = carry * dGamma + z;
    dBeta = carry * dBeta + level;
    dMean = carry * dMean - weight * precision;
    level = omega - alpha * MEAN_SIZE + beta * level + news;
  }
};

/** Whether the recursion forgets where it started. If not, the least change to a return changes every later variance. */
export function forgetsItsStart({ alpha, gamma, beta }: FitParameters, residuals: Float64Array): boolean {
  let growth = 0;
  for (const z of residuals) growth += Math.log(Math.abs(beta - 0.5 * (alpha * Math.abs(z) + gamma * z)));
  return growth < 0;
}

/** The coordinates are ω for returns of unit variance, α, γ, β and the mean in deviations. */
export function egarchProcess(
  { excess }: Sample,
  fixed: Partial<FitParameters>,
  leastAlpha = -MAX_NEWS,
): Process {
  const moments = momentsOf(excess);
  const [deviation, logSpread] = [Math.sqrt(moments.spread), Math.log(moments.spread)];
  const parametersAt = ([level, alpha, gamma, carry, drift]: number[]) => {
    const beta = fixed.beta ?? carry;
    return {
      omega: fixed.omega ?? level + (1 - beta) * logSpread,
      alpha: fixed.alpha ?? alpha,
      beta,
      gamma: fixed.gamma ?? gamma,
      mean: fixed.mean ?? drift * deviation,
    };
  };
  const withPivot = (pivot?: number): Process => ({
    ...boxOf([
      unlessFixed(fixed.omega, -10, 10),
      unlessFixed(fixed.alpha, leastAlpha, MAX_NEWS),
      unlessFixed(fixed.gamma, -MAX_NEWS, MAX_NEWS),
      unlessFixed(fixed.beta, 0, MAX_PERSISTENCE),
      unlessFixed(fixed.mean, -MAX_SHARPE, MAX_SHARPE),
    ]),
    boundNames: [
      ['longRunVariance', 'longRunVariance'],
      ['alpha', 'alpha'],
      ['gamma', 'gamma'],
      ['beta', 'persistence'],
      ['mean', 'mean'],
    ],
    starts: {
      inner: [],
      outer: STARTS.map(([alpha, gamma, beta]) => {
        const carry = fixed.omega === undefined ? beta : 1 - fixed.omega / logSpread;
        return [0, alpha, gamma, carry, moments.centre / deviation];
      }),
    },
    near: 0.02,
    ...withConstantMean(traceEgarch, [excess, moments], parametersAt, (mean) => pivot ?? mean),
    // |z| has a kink wherever the mean passes a return.
    smoothAround: (x) => withPivot(parametersAt(x).mean),
  });
  return withPivot();
}
