/** Reading a value off grids that each halve the spacing of the last. */
import { clamp } from './grids.ts';
import { gaussLegendre } from './quadrature.ts';

/** A value, and a less accurate one whose distance from it estimates its error. */
export interface Checked {
  value: number;
  check: number;
}

export const exactly = (value: number): Checked => ({ value, check: value });

export const errorOf = ({ value, check }: Checked) => Math.abs(value - check);

/** The least share of the last refinement's change that is counted as error, lest two errors agree by luck. */
const LEAST_ERROR_SHARE = 1 / 50;

/** Richardson's extrapolation of a second-order scheme, from two or more grids, coarsest first. */
export function extrapolate(values: number[], leastShare = LEAST_ERROR_SHARE): Checked {
  const [fine, middle, coarse] = values.toReversed();
  const value = fine + (fine - middle) / 3;
  if (values.length < 3) return { value, check: fine };
  const gap = middle + (middle - coarse) / 3 - value;
  // The changes should shrink fourfold. Where they are far from that, the gap understates the error.
  if (Math.abs(gap) > Math.abs(middle - fine) / 3) return { value, check: value + 2 * gap };
  const least = (middle - fine) * leastShare;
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

const HAT_RULE = gaussLegendre(4);

/**
 * The points and weights that average a function under a hat that spans one cell to each side of a node. As a terminal
 * value, that keeps a scheme's error a smooth function of the spacing, wherever among the nodes its `kinks` and jumps fall.
 */
export function hatPoints(node: number, spacing: number, kinks: number[]): { at: number; weight: number }[] {
  const inside = kinks.map((kink) => (kink - node) / spacing).filter((offset) => Math.abs(offset) < 1);
  const breaks = [-1, 0, 1, ...inside].sort((a, b) => a - b);
  const points = [];
  for (let i = 1; i < breaks.length; i++) {
    const half = (breaks[i] - breaks[i - 1]) / 2;
    for (let k = 0; k < HAT_RULE.nodes.length; k++) {
      const offset = breaks[i - 1] + half * (1 + HAT_RULE.nodes[k]);
      points.push({
        at: node + offset * spacing,
        weight: half * HAT_RULE.weights[k] * (1 - Math.abs(offset)),
      });
    }
  }
  return points;
}
