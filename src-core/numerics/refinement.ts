/** Reading a value off grids that each halve the spacing of the last. */
import { clamp } from './grids.ts';

/** A value, and a less accurate one whose distance from it estimates its error. */
export interface Checked {
  value: number;
  check: number;
}

/** The least share of the last refinement's change that is counted as error, lest two errors agree by luck. */
const LEAST_ERROR_SHARE = 1 / 50;

/** Richardson's extrapolation of a second-order scheme, from two or more grids, coarsest first. */
export function extrapolate(values: number[]): Checked {
  const [fine, middle, coarse] = values.toReversed();
  const value = fine + (fine - middle) / 3;
  if (values.length < 3) return { value, check: fine };
  const gap = middle + (middle - coarse) / 3 - value;
  const least = (middle - fine) * LEAST_ERROR_SHARE;
  return { value, check: value + (Math.abs(gap) > Math.abs(least) ? gap : least) };
}

/** The polynomial through the six of `count` evenly spaced nodes that lie nearest to `position`, in nodes. */
export function interpolateNodes(valueAt: (node: number) => number, count: number, position: number): number {
  const points = Math.min(count, 6);
  const first = clamp(Math.floor(position) - 2, 0, count - points);
  let total = 0;
  for (let i = 0; i < points; i++) {
    let weight = 1;
    for (let j = 0; j < points; j++) if (j !== i) weight *= (position - first - j) / (i - j);
    total += weight * valueAt(first + i);
  }
  return total;
}
