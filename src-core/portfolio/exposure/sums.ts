/** What blocks of paths leave behind. It all adds up, and its size does not depend on the number of paths. */
import { dot } from '../../numerics/linear-algebra.ts';
import { mean as meanOf, type Estimate } from '../../numerics/statistics.ts';
import { PathBlock } from '../kernels/block.ts';
import { kernel, type Row } from '../kernels/kernel.ts';

/**
 * Totals over a path. `adjustment` is the CVA of the sets that no model values, `firstCva` and `dva` count only the
 * first default, `largest` and `smallest` are the CVAs that give the band, and `added` is what one more trade adds.
 */
export const MEASURES = ['cva', 'adjustment', 'firstCva', 'dva', 'largest', 'smallest', 'added'] as const;
export type PathMeasure = (typeof MEASURES)[number];
export type ByPath = Partial<Record<PathMeasure, Row>>;

/** Sums over blocks, for a netting set, a counterparty or the book. Money is today's. */
export interface Sums {
  /** The mean of each measure, and the mean square of its replicates. */
  measures: Float64Array;
  /** The same two of the exposure, in each period. */
  exposure: Float64Array;
  /** The quantile of the exposure, in each period. */
  potential: Float64Array;
}

export interface SetSums extends Sums {
  /** Each trade's part of the CVA. */
  contributions: Float64Array;
  /** By trade, then period: its part of the exposure that is expected at a default. Empty in a large book. */
  parts: Float64Array;
}

export interface AccountSums extends Sums {
  sets: SetSums[];
  /** In each period: the CVA, the mean of survival × exposure, and the survival. */
  losses: Float64Array;
  atRisk: Float64Array;
  survival: Float64Array;
}

export interface BookSums extends Sums {
  accounts: AccountSums[];
  /** For each effect, by asset: the two moments of its change in the CVA, then in the adjustment. */
  effects: Float64Array[];
}

export const emptySums = (periods: number): Sums => ({
  measures: new Float64Array(2 * MEASURES.length),
  exposure: new Float64Array(2 * periods),
  potential: new Float64Array(periods),
});

/** Adds every number of `other` to the same one of `total`. */
export function addSums<Total extends object>(total: Total, other: Total): Total {
  if (total instanceof Float64Array) (other as Float64Array).forEach((value, at) => (total[at] += value));
  else for (const [key, part] of Object.entries(total)) addSums(part, other[key as keyof Total] as object);
  return total;
}

/** Returns the row's mean. */
export function addMoments(moments: Float64Array, index: number, block: PathBlock, row: Row): number {
  const means = block.replicateMeans(row);
  const mean = meanOf(means);
  moments[2 * index] += mean;
  moments[2 * index + 1] += dot(means, means) / means.length;
  return mean;
}

export function addMeasures({ measures }: Sums, block: PathBlock, byPath: ByPath): void {
  MEASURES.forEach(
    (measure, index) => byPath[measure] && addMoments(measures, index, block, byPath[measure]),
  );
}

/**
 * The rank from the top whose value estimates a quantile without bias in an exponential tail. It is no whole number, so
 * successive blocks round it up and down in proportion.
 */
export function rankOf(level: number, paths: number, block: number): number {
  const dither = (0.5 + block * 0.6180339887498949) % 1;
  return Math.max(Math.floor((1 - level) * (paths + 0.5) + 0.5 + dither), 1);
}

/** Adds one period's exposure. The quantile of all the paths is the mean of those of the blocks. */
export function addExposure(
  sums: Sums,
  index: number,
  block: PathBlock,
  row: Row,
  rank: number | null,
): void {
  const mean = addMoments(sums.exposure, index, block, row);
  if (rank === null) return;
  const work = block.take();
  // The period before gives a guess, which changes only how fast the quantile is found.
  const ratio = sums.potential[index - 1] / sums.exposure[2 * index - 2];
  sums.potential[index] += kernel.ranked(
    row,
    work,
    block.paths,
    rank,
    mean * (ratio < Infinity ? 0.1 + 0.88 * ratio : 1),
  );
  block.give(work);
}

/** How the paths are cut up. */
export interface Sampling {
  blocks: number;
  /** In each block, and in each replicate. */
  paths: number;
  replicate: number;
  nodes: number;
  seed: number;
}

export const blockAt = ({ paths, seed, nodes, replicate }: Sampling, place: number) =>
  new PathBlock(paths, place * paths, seed, nodes, replicate);

export const replicatesOf = ({ blocks, paths, replicate }: Sampling) => (blocks * paths) / replicate;

export function estimateOf(moments: Float64Array, index: number, sampling: Sampling): Estimate {
  const { blocks } = sampling;
  const value = moments[2 * index] / blocks;
  const variance = moments[2 * index + 1] / blocks - value * value;
  // Below this share of the square, a variance is rounding.
  return {
    value,
    standardError: variance > 1e-14 * value * value ? Math.sqrt(variance / (replicatesOf(sampling) - 1)) : 0,
  };
}

export const measureOf = (sums: Sums, measure: PathMeasure, sampling: Sampling) =>
  estimateOf(sums.measures, MEASURES.indexOf(measure), sampling);
