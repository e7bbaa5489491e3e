import type { Matrix } from '../../numerics/linear-algebra.ts';
import { logForward, type Asset, type Market } from '../book.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, NO_ROW, type Row } from '../kernels/kernel.ts';
import { Motion } from './motion.ts';
import type { State } from './snapshot.ts';

export interface PathDynamics {
  /** `key` picks the draws, unless they go by the step's number. */
  advance(from: number, to: number, key: number): void;
}

/** Multiplies independent normals by a Cholesky factor, in place. */
export function mix(rows: Row[], lower: Matrix, paths: number): void {
  for (let i = rows.length - 1; i >= 0; i--) {
    kernel.combine(rows[i], rows[i], rows[i], paths, lower[i][i], 0, 0);
    for (let other = 0; other < i; other++)
      if (lower[i][other] !== 0) kernel.addScaled(rows[i], rows[other], paths, lower[i][other]);
  }
}

/** Makes one asset's `move`, and follows its high and low by a Brownian bridge where a barrier needs them. */
export function watching(
  block: PathBlock,
  { logs, highs, lows, barriers }: State,
  [asset, position]: [Asset, number],
  [from, to, key]: number[],
  varianceInto: (row: Row) => void,
  move: () => void,
): void {
  if (highs[position] === NO_ROW && lows[position] === NO_ROW) return move();
  const [start, variance] = [block.copied(logs[position]), block.take()];
  varianceInto(variance);
  move();
  const [before, after] = [logForward(asset, from), logForward(asset, to)];
  for (const [extreme, family, side] of [
    [highs[position], 'high', 1],
    [lows[position], 'low', -1],
  ] as const) {
    const levels = barriers[side].get(position);
    if (!levels) continue;
    const draws = [block.paths, block.firstPath, ...block.keys(family, asset.stream, key)] as const;
    kernel.watch(extreme, start, logs[position], variance, ...draws, before, after, side, ...levels);
  }
  block.give(start, variance);
}

/** The market gets a motion of its own where it has this many times the variance that independent stocks would give it. */
const FACTOR_SHARE = 2;

/** Correlated lognormal assets under the book's pricing measure. A foreign one drifts at its own rate less ρσσ_fx. */
export function lognormalSteps(
  block: PathBlock,
  { assets, correlation }: Market,
  state: State,
  knots: number[],
): PathDynamics {
  const { paths } = block;
  const { uniform, members, marketScale } = correlation;
  const own = assets.map(({ stream }) => new Motion(block, 'asset', stream, knots));
  const hasFactor = uniform === null ? marketScale ** 2 > FACTOR_SHARE * members : uniform > 0;
  const factor = hasFactor ? new Motion(block, 'common', 0, knots) : null;
  const onMarket = assets.map((_, i) => correlation.between(i, null));
  return {
    advance(from, to, key) {
      const shocks = own.map((motion) => motion.step(block.take(), from, to, key));
      if (uniform === null) mix(shocks, correlation.lower, paths);
      if (factor) {
        const common = factor.step(block.take(), from, to, key);
        // Under a full matrix, the market's part of each shock is swapped for the common one, which has the same law.
        if (uniform === null)
          for (let i = 0; i < members; i++) kernel.addScaled(common, shocks[i], paths, -1 / marketScale);
        shocks.forEach((shock, i) => {
          const [kept, shared] = uniform === null ? [1, onMarket[i]] : [1 - uniform, uniform].map(Math.sqrt);
          kernel.combine(shock, shock, common, paths, kept, shared, 0);
        });
        block.give(common);
      }
      const deviations = assets.map(({ variance }) =>
        Math.sqrt(Math.max(variance.integral(to) - variance.integral(from), 0)),
      );
      const [root, ofMarket] = [Math.sqrt(to - from), state.motions[assets.length]];
      assets.forEach((asset, i) => {
        const [x, deviation, { currency }] = [state.logs[i], deviations[i], asset];
        const quanto = currency === null ? 0 : correlation.matrix[i][currency] * deviations[currency];
        watching(
          block,
          state,
          [asset, i],
          [from, to, key],
          (row) => kernel.fill(row, paths, deviation ** 2),
          () => kernel.combine(x, x, shocks[i], paths, 1, deviation, -deviation * (deviation / 2 + quanto)),
        );
        if (state.motions[i]) kernel.addScaled(state.motions[i], shocks[i], paths, root);
        if (ofMarket && i < members) kernel.addScaled(ofMarket, shocks[i], paths, root / marketScale);
      });
      block.give(...shocks);
    },
  };
}
