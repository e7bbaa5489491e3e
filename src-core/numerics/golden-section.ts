import { evenlySpaced } from './grids.ts';

const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;

/**
 * The lowest point of `f` between `from` and `to`: the best of a scan of `points`, then golden-section search
 * between its neighbours, to `tolerance` in x. A minimum at either end is returned exactly.
 */
export function scanForMinimum(
  f: (x: number) => number,
  from: number,
  to: number,
  points: number,
  tolerance: number,
) {
  const grid = evenlySpaced(from, to, points);
  const values = grid.map((x) => f(x));
  const lowest = values.reduce((best, value, i) => (value < values[best] ? i : best), 0);
  let [left, right] = [grid[lowest - 1] ?? from, grid[lowest + 1] ?? to];
  let [x, value] = [grid[lowest], values[lowest]];
  while (right - left > tolerance) {
    const trial = x + GOLDEN_SHARE * ((right - x > x - left ? right : left) - x);
    const trialValue = f(trial);
    if (trialValue < value) {
      [left, right] = trial > x ? [x, right] : [left, x];
      [x, value] = [trial, trialValue];
    } else if (trial > x) right = trial;
    else left = trial;
  }
  return x;
}
