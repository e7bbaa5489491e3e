/** GJR: R = mean + ε and h′ = ω + (α + γ 1{ε < 0}) ε² + βh. GARCH is the same with γ fixed at 0. */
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

/** The usual ω, as a share of the returns' variance. */
const USUAL_OMEGA = 0.01;

/** α, γ and β: the usual process, a short memory, a very long one, and none. */
const STARTS = [
  [0.05, 0.06, 0.89],
  [0.15, 0.05, 0.5],
  [0.012, 0.006, 0.982],
  [0.25, 0, 0],
];

/** The coefficients are ω, α, γ, β, nothing and the mean. */
const traceGjr: Recursion = (returns, { centre, spread }, typed, trace) => {
  const omega = typed[0],
    alpha = typed[1],
    gamma = typed[2],
    beta = typed[3],
    mean = typed[5];
  const persistence = alpha + gamma / 2 + beta;
  const before = spread + (centre - mean) ** 2;
  let h = omega + persistence * before,
    dOmega = 1,
    dAlpha = before,
    dGamma = before / 2,
    dBeta = before,
    dMean = 2 * persistence * (mean - centre);
  for (let t = 0, at = 0; t < returns.length; t++, at += TRACE_WIDTH) {
    const error = returns[t] - mean;
    trace[at] = dOmega;
    trace[at + 1] = dAlpha;
    trace[at + 2] = dGamma;
    trace[at + 3] = dBeta;
    trace[at + 4] = 0;
    trace[at + 5] = dMean;
    trace[at + 6] = h;
    trace[at + 7] = error;
    trace[at + 8] = -1;
    // A branch on the sign would be mispredicted half the time.
    const fall = 0.5 * (error - Math.abs(error));
    const news = alpha * error + gamma * fall;
    dOmega = beta * dOmega + 1;
    dAlpha = beta * dAlpha + error * error;
    dGamma = beta * dGamma + fall * fall;
    dBeta = beta * dBeta + h;
    dMean = beta * dMean - 2 * news;
    h = omega + news * error + beta * h;
  }
};

/** After ω, each of α, α + γ and β in turn takes a share of the persistence that those before it leave. */
export function gjrProcess({ excess }: Sample, fixed: Partial<FitParameters>): Process {
  const moments = momentsOf(excess);
  const deviation = Math.sqrt(moments.spread);
  const room = MAX_PERSISTENCE - (fixed.beta ?? 0);
  const [least, most] =
    fixed.gamma === undefined ? [0, 2 * room] : [Math.max(-fixed.gamma, 0), room - fixed.gamma / 2];
  const newsAt = (rise: number, fall: number) => {
    const alpha = fixed.alpha ?? least + rise * (most - least);
    const gamma = fixed.gamma ?? fall * (2 * room - alpha) - alpha;
    return { alpha, gamma, left: MAX_PERSISTENCE - alpha - gamma / 2 };
  };
  const parametersAt = ([level, rise, fall, carry, drift]: number[]) => {
    const { alpha, gamma, left } = newsAt(rise, fall);
    return {
      omega: fixed.omega ?? level * USUAL_OMEGA * moments.spread,
      alpha,
      beta: fixed.beta ?? carry * left,
      gamma,
      mean: fixed.mean ?? drift * deviation,
    };
  };
  const locate = ([alpha, gamma, beta]: number[]) => {
    const rise = Math.min(alpha / (most - least), 0.4);
    const fall = Math.min((alpha + gamma) / (2 * room), 0.4);
    const { left } = newsAt(rise, fall);
    const carry = Math.min(beta / left, 0.998);
    const decay = 1 - MAX_PERSISTENCE + left - (fixed.beta ?? carry * left);
    return [decay / USUAL_OMEGA, rise, fall, carry, moments.centre / deviation];
  };
  return {
    ...boxOf([
      unlessFixed(fixed.omega, 1e-6, 1e4),
      unlessFixed(fixed.alpha, 0, 1),
      unlessFixed(fixed.gamma, 0, 1),
      unlessFixed(fixed.beta, 0, 1),
      unlessFixed(fixed.mean, -MAX_SHARPE, MAX_SHARPE),
    ]),
    boundNames: [
      ['omega', 'longRunVariance'],
      ['alpha', 'persistence'],
      ['fall', 'persistence'],
      ['beta', 'persistence'],
      ['mean', 'mean'],
    ],
    starts: { inner: [], outer: STARTS.map(locate) },
    near: 0.1,
    ...withConstantMean(traceGjr, [excess, moments], parametersAt),
  };
}
