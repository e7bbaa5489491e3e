/** What repricing under drawn parameters says of one figure. */
import { evenlySpaced } from '../numerics/grids.ts';
import { quantileOf, sum, variance } from '../numerics/statistics.ts';

export interface Spread {
  /** The central interval of the draws. */
  lower: number;
  upper: number;
  standardDeviation: number;
  /** Of the variance, for each calibration. They add up to 1, or are all 0 when nothing moves the figure. */
  shares: number[];
}

/** A deviation below this share of the figure is rounding. */
const ROUNDING = 1e-12;

function varianceOf(values: number[]): number {
  const spread = values.length > 1 ? variance(values) : 0;
  return spread > (ROUNDING * values[0]) ** 2 ? spread : 0;
}

/**
 * `together` has every calibration drawn, and each of `alone` has one drawn while the others stay as fitted.
 * Calibrations are drawn independently, so to first order the variances of `alone` add up to the whole.
 */
export function spreadOf(together: number[], alone: number[][], confidence: number): Spread {
  const variances = alone.map(varianceOf);
  const total = sum(variances);
  // The k-th of n sorted draws has, on average, k / (n + 1) of the distribution below it.
  const { length } = together;
  const tail = Math.max((((1 - confidence) / 2) * (length + 1) - 1) / (length - 1), 0);
  return {
    lower: quantileOf(together, tail),
    upper: quantileOf(together, 1 - tail),
    standardDeviation: Math.sqrt(varianceOf(together)),
    shares: variances.map((part) => (total > 0 ? part / total : 0)),
  };
}

/** The share of the draws in each of some equal bins, by their centres. A far outlier counts in the bin at its end. */
export function histogram(values: number[]): { centres: number[]; shares: number[] } {
  const [low, high] = [quantileOf(values, 0.005), quantileOf(values, 0.995)];
  if (!(high > low)) return { centres: [low], shares: [1] };
  const bins = Math.min(Math.ceil(Math.sqrt(values.length)), 40);
  const width = (high - low) / bins;
  const shares = new Array<number>(bins).fill(0);
  for (const value of values)
    shares[Math.min(Math.max(Math.floor((value - low) / width), 0), bins - 1)] += 1 / values.length;
  return { centres: evenlySpaced(low + width / 2, high - width / 2, bins), shares };
}
