/** Any model of volatility, as the term structure of variance that lognormal pricers and the book take. */
import { DiscountCurve } from '../market/discount-curve.ts';
import { curveOfSteps, jumpsOf, mapStepped, partition, steppedAt, type Stepped } from '../market/steps.ts';
import { mean, sum } from '../numerics/statistics.ts';
import type { Garch } from './heston-nandi/garch.ts';
import { jumpVariance, loadedFactors, type IndexProcess } from './heston-nandi/index-process.ts';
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
const DOUBLINGS = 13;

const isStochastic = (volatility: Volatility): volatility is StochasticVolatility =>
  typeof volatility !== 'number' && !Array.isArray(volatility);

/** A time in years, as a process counts it. */
export const wholeSteps = (years: number, stepsPerYear: number) =>
  Math.max(Math.round(years * stepsPerYear), 1);

/** Of a price with a Heston-Nandi process of its own, and a beta on an index with one or two of them and jumps. */
export function loadedVolatility(price: {
  index: IndexProcess;
  marketBeta: number;
  garch: Garch;
  stepsPerYear: number;
}): StochasticVolatility {
  const { index, marketBeta, stepsPerYear } = price;
  return {
    stepsPerYear,
    factors: loadedFactors(index, price).map(({ garch, loading }) => ({
      process: { ...garch, model: 'heston-nandi' },
      loading,
    })),
    constantVariance: marketBeta ** 2 * jumpVariance(index.jumps) * stepsPerYear,
  };
}

/** The expected variance of each of the next `steps` steps. */
export function stepVariances(volatility: StochasticVolatility, steps: number): Float64Array {
  const { stepsPerYear, factors, constantVariance = 0 } = volatility;
  const total = new Float64Array(steps).fill(constantVariance / stepsPerYear);
  for (const { process, loading } of factors)
    varianceForecast(process, steps).forEach((h, step) => (total[step] += loading * loading * h));
  return total;
}

/** The curve whose `integral` is the expected variance of the log price. A process is read after 1, 2, 4, … steps. */
export function varianceCurve(volatility: Volatility): DiscountCurve {
  if (!isStochastic(volatility)) {
    const squared = mapStepped(volatility, (value) => value * value);
    return typeof squared === 'number' ? new DiscountCurve(squared) : curveOfSteps(squared);
  }
  const variances = stepVariances(volatility, 2 ** DOUBLINGS);
  return new DiscountCurve(
    Array.from({ length: DOUBLINGS + 1 }, (_, doublings) => {
      const steps = 2 ** doublings;
      const rate = mean(variances.subarray(0, steps)) * volatility.stepsPerYear;
      return { maturity: steps / volatility.stepsPerYear, rate };
    }),
  );
}

/** Of the ratio of two prices whose returns have this correlation. */
export function ratioVolatility(first: Stepped, second: Stepped, correlation: number): Stepped {
  const at = (time: number) => {
    const [a, b] = [steppedAt(first, time), steppedAt(second, time)];
    return Math.sqrt((a - b) ** 2 + 2 * (1 - correlation) * a * b);
  };
  if (typeof first === 'number' && typeof second === 'number') return at(0);
  const jumps = [...jumpsOf(first), ...jumpsOf(second)];
  const times = partition(0, Math.max(...jumps), jumps);
  return times.slice(1).map((until, i) => ({ until, value: at(times[i]) }));
}

/** The expected variance of the log price from now to a time in years. */
export function totalVariance(volatility: Volatility, time: number): number {
  if (!isStochastic(volatility)) return varianceCurve(volatility).integral(time);
  const steps = time * volatility.stepsPerYear;
  return sum(stepVariances(volatility, Math.ceil(steps)).map((h, step) => h * Math.min(steps - step, 1)));
}

/** The flat volatility with the same variance up to a time. For steps, it is the implied volatility at every strike. */
export const averageVolatility = (volatility: Volatility, time: number) =>
  typeof volatility === 'number' ? volatility : Math.sqrt(totalVariance(volatility, time) / time);

/** Forward volatilities. A process's total variance is kept at each of the usual tenors, taken in whole steps. */
export function asStepped(volatility: Volatility): Stepped {
  if (!isStochastic(volatility)) return volatility;
  const { stepsPerYear } = volatility;
  const ends = [...new Set(TENORS.map((tenor) => wholeSteps(tenor, stepsPerYear)))];
  const variances = stepVariances(volatility, ends[ends.length - 1]);
  return ends.map((end, i) => {
    const within = variances.subarray(ends[i - 1] ?? 0, end);
    return { until: end / stepsPerYear, value: Math.sqrt(stepsPerYear * mean(within)) };
  });
}
