/** Any model of volatility, as the term structure of variance that lognormal pricers and the book take. */
import { inOrder, integralOfSteps, type Stepped } from '../market/steps.ts';
import { varianceForecast, type VarianceProcess } from './process.ts';

/** Independent variance processes, which add up with the squares of their loadings. */
export interface StochasticVolatility {
  stepsPerYear: number;
  factors: { process: VarianceProcess; loading: number }[];
  /** A constant on top, a year: jumps add rate × (mean² + deviation²) × loading². */
  constantVariance?: number;
}

/** Annual: flat, steps in time, or processes. */
export type Volatility = Stepped | StochasticVolatility;

/** In years. A forecast has settled by the last, which carries on. */
const TENORS = [1 / 252, 1 / 52, 1 / 26, 1 / 12, 1 / 6, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 7, 10, 20];

const isStochastic = (volatility: Volatility): volatility is StochasticVolatility =>
  typeof volatility !== 'number' && !Array.isArray(volatility);

/** The expected variance of each of the next `steps` steps. */
export function stepVariances(volatility: StochasticVolatility, steps: number): Float64Array {
  const { stepsPerYear, factors, constantVariance = 0 } = volatility;
  const total = new Float64Array(steps).fill(constantVariance / stepsPerYear);
  for (const { process, loading } of factors)
    varianceForecast(process, steps).forEach((h, step) => (total[step] += loading * loading * h));
  return total;
}

/** The expected variance of the log price from now to a time in years. */
export function totalVariance(volatility: Volatility, time: number): number {
  if (typeof volatility === 'number') return volatility * volatility * time;
  if (!isStochastic(volatility))
    return integralOfSteps(
      inOrder(volatility).map(({ until, value }) => ({ until, value: value * value })),
      time,
    );
  const steps = time * volatility.stepsPerYear;
  return stepVariances(volatility, Math.ceil(steps)).reduce(
    (total, h, step) => total + h * Math.min(steps - step, 1),
    0,
  );
}

/** The flat volatility with the same variance up to a time. */
export const averageVolatility = (volatility: Volatility, time: number) =>
  Math.sqrt(totalVariance(volatility, time) / time);

/** Forward volatilities. A process's total variance is kept at each of the usual tenors, taken in whole steps. */
export function asStepped(volatility: Volatility): Stepped {
  if (!isStochastic(volatility)) return volatility;
  const { stepsPerYear } = volatility;
  const ends = [...new Set(TENORS.map((tenor) => Math.max(Math.round(tenor * stepsPerYear), 1)))];
  const variances = stepVariances(volatility, ends[ends.length - 1]);
  return ends.map((end, i) => {
    const within = variances.subarray(ends[i - 1] ?? 0, end);
    const mean = within.reduce((total, h) => total + h, 0) / within.length;
    return { until: end / stepsPerYear, value: Math.sqrt(stepsPerYear * mean) };
  });
}
