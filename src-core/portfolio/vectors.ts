/** Arithmetic on arrays that hold one number for each path. */
import type { Random } from '../numerics/random.ts';
import { mean, variance } from '../numerics/statistics.ts';

/** target += scale × source. */
export function addScaled(target: Float64Array, source: Float64Array, scale = 1): void {
  for (let path = 0; path < target.length; path++) target[path] += scale * source[path];
}

export function sumByPath(rows: Float64Array[], paths: number): Float64Array {
  const total = new Float64Array(paths);
  for (const row of rows) addScaled(total, row);
  return total;
}

export function normals(random: Random, paths: number): Float64Array {
  const draws = new Float64Array(paths);
  for (let path = 0; path < paths; path++) draws[path] = random.normal();
  return draws;
}

/** The smallest value that at least this share of the paths do not exceed (Hoare's selection). */
export function quantile(values: Float64Array, level: number): number {
  const work = values.slice();
  const rank = Math.min(Math.max(Math.ceil(level * work.length - 1e-9) - 1, 0), work.length - 1);
  let [low, high] = [0, work.length - 1];
  while (low < high) {
    const pivot = work[rank];
    let [left, right] = [low, high];
    while (left <= right) {
      while (work[left] < pivot) left++;
      while (work[right] > pivot) right--;
      if (left > right) break;
      const held = work[left];
      work[left++] = work[right];
      work[right--] = held;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return work[rank];
}

/** A simulated mean. */
export interface Estimate {
  value: number;
  standardError: number;
}

export function estimate(values: Float64Array): Estimate {
  return { value: mean(values), standardError: Math.sqrt(variance(values) / values.length) };
}
