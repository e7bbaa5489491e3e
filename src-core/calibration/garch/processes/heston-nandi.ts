/** Heston-Nandi for returns: Liang and Wang's equations 2.1 and 2.2, under the real-world measure. */
import { covariance, mean, variance } from '../../../numerics/statistics.ts';
import { TRACE_WIDTH, type RecursionTerms } from '../likelihood.ts';
import type { FitParameters, GarchParameters, Sample } from '../model.ts';
import { varianceChart, type Shape } from './heston-nandi-charts.ts';
import { normalCostOf } from './heston-nandi-kernel.ts';
import { MAX_SHARPE, type Process, type Starts } from './process.ts';

const MAX_MARKET_BETA = 100;

const eitherSign = (shape: Shape): Shape[] => [shape, { ...shape, leverage: -shape.leverage }];

const ALL_STARTS: Record<keyof Starts, Shape[]> = {
  inner: [
    { level: 1, persistence: 0.97, news: 0.9, leverage: 0.3 },
    { level: 1, persistence: 0.7, news: 0.6, leverage: 0.1 },
  ],
  outer: [
    { level: 1, persistence: 0.995, news: 1, leverage: 0.1 },
    // Hardly any memory.
    { level: 1, persistence: 0.05, news: 0.5, leverage: 1 },
    ...eitherSign({ level: 1, persistence: 0.4, news: 0.5, leverage: 1 }),
    // β = 0 with a large γ: the variance follows the price, up or down.
    ...eitherSign({ level: 0.4, persistence: 0.9995, news: 1, leverage: 1, drift: 0.1 }),
    ...eitherSign({ level: 1.5, persistence: 0.9995, news: 1, leverage: 1 }),
    { level: 0.25, persistence: 0.9997, news: 1, leverage: 1 },
    ...eitherSign({ level: 1, persistence: 0.98, news: 0.5, leverage: 1 }),
    // A variance that starts high and sinks through the whole history.
    { level: 3, persistence: 0.9995, news: 1, leverage: 0.3, drift: -0.06 },
    { level: 3, persistence: 0.9995, news: 1, leverage: -0.2, drift: 0.12 },
  ],
};

/** With γ = 0 the peaks differ only in their memory. */
export const SYMMETRIC_STARTS: typeof ALL_STARTS = {
  inner: [],
  outer: [
    { level: 1, persistence: 0.97, news: 0.9, leverage: 0 },
    { level: 1, persistence: 0.8, news: 0.6, leverage: 0 },
    { level: 1, persistence: 0.2, news: 0.5, leverage: 0 },
    { level: 2, persistence: 0.998, news: 1, leverage: 0 },
  ],
};

/** The least-squares market beta, and the mean and variance of the return that is left after it. */
export function regressOnMarket({ excess, shock }: Sample, fixedBeta?: number) {
  const marketBeta = fixedBeta ?? covariance(excess, shock) / variance(shock);
  const own = marketBeta === 0 ? excess : excess.map((value, t) => value - marketBeta * shock[t]);
  return { marketBeta, ownMean: mean(own), ownVariance: variance(own) };
}

/**
 * The coefficients are ω, β, root, tilt, the first variance, the market beta and λ, in h′ = ω + βh + (root x − tilt h)² / h
 * with root = √α and tilt = √α (γ + λ). This needs no square root, and stays smooth as α → 0 with αγ² held.
 */
function traceHestonNandi(sample: Sample, coefficients: RecursionTerms, trace: Float64Array): void {
  const { excess, shock, shockVariance } = sample;
  const typed = new Float64Array(coefficients);
  const omega = typed[0],
    beta = typed[1],
    root = typed[2],
    tilt = typed[3],
    b = typed[5],
    lambda = typed[6];
  let h = typed[4],
    dOmega = 0,
    dBeta = 0,
    dRoot = 0,
    dTilt = 0,
    dFirst = 1,
    dMarket = 0;
  for (let t = 0, at = 0; t < excess.length; t++, at += TRACE_WIDTH) {
    const slope = b * shockVariance[t] - shock[t];
    const x = excess[t] + 0.5 * b * (slope - shock[t]);
    trace[at] = dOmega;
    trace[at + 1] = dBeta;
    trace[at + 2] = dRoot;
    trace[at + 3] = dTilt;
    trace[at + 4] = dFirst;
    trace[at + 5] = dMarket;
    trace[at + 6] = h;
    trace[at + 7] = x - lambda * h;
    trace[at + 8] = slope;
    const news = root * x - tilt * h;
    const relative = news / h;
    const carry = beta - relative * (relative + 2 * tilt);
    dOmega = carry * dOmega + 1;
    dBeta = carry * dBeta + h;
    dRoot = carry * dRoot + 2 * relative * x;
    dTilt = carry * dTilt - 2 * news;
    // Left to decay, this would become subnormal, which is very slow.
    dFirst = Math.abs(dFirst) < 1e-30 ? 0 : carry * dFirst;
    dMarket = carry * dMarket + 2 * relative * root * slope;
    h = omega + beta * h + news * relative;
  }
}

/** The coordinates are the variance chart's four, λ × the typical deviation, and the market beta. */
export function hestonNandiProcess(
  sample: Sample,
  fixed: Partial<FitParameters>,
  { inner, outer } = ALL_STARTS,
) {
  const { marketBeta, ownMean, ownVariance } = regressOnMarket(sample, fixed.marketBeta);
  const chart = varianceChart(ownVariance, fixed);
  const deviation = Math.sqrt(ownVariance);
  const sharpe = fixed.lambda === undefined ? MAX_SHARPE : 0;
  const lambdaAt = (x: number[]) => fixed.lambda ?? x[4] / deviation;
  const locate = (shape: Shape) => [
    ...chart.locate(shape),
    ownMean / deviation + (shape.drift ?? 0),
    marketBeta,
  ];
  const process: Process = {
    lower: [...chart.lower, -sharpe, fixed.marketBeta ?? -MAX_MARKET_BETA],
    upper: [...chart.upper, sharpe, fixed.marketBeta ?? MAX_MARKET_BETA],
    boundNames: [...chart.boundNames, ['lambda', 'lambda'], ['marketBeta', 'marketBeta']],
    starts: { inner: inner.map(locate), outer: outer.map(locate) },
    near: 0.25,
    parametersAt(x): GarchParameters {
      const { omega, alpha, beta, gamma } = chart.dynamicsAt(x);
      return { omega, alpha, beta, gamma, lambda: lambdaAt(x), marketBeta: x[5] };
    },
    // 1 − β − αγ² loses digits near a persistence of 1.
    longRunAt: (x) => chart.dynamicsAt(x).longRunVariance,
    coefficientsAt(x) {
      const { omega, alpha, beta, gamma, longRunVariance } = chart.dynamicsAt(x);
      const root = Math.sqrt(alpha);
      const lambda = lambdaAt(x);
      return [omega, beta, root, root * (gamma + lambda), longRunVariance, x[5], lambda];
    },
    trace: (coefficients, trace) => traceHestonNandi(sample, coefficients, trace),
    normalCost: normalCostOf(sample, fixed.marketBeta === 0),
  };
  return { ...process, locate };
}
