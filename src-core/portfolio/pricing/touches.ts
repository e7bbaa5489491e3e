/** Where and when a GARCH underlying first touches each of some barriers, by simulation. */
import { BARRIER_TYPES } from '../../contracts/contract.ts';
import { dot } from '../../numerics/linear-algebra.ts';
import { jumpCompensator } from '../../volatility/heston-nandi/index-process.ts';
import { logForward, marketOfOne, type Asset, type BarrierTrade } from '../book.ts';
import { PathBlock } from '../kernels/block.ts';
import { kernel } from '../kernels/kernel.ts';
import { GarchSteps } from '../paths/garch-steps.ts';
import { followedFor, stateToday } from '../paths/market-paths.ts';
import { factorsOf, type GarchLaw } from './garch-law.ts';
import { wholeSteps } from '../../volatility/volatility.ts';

/** The step on which a path first touches a barrier. */
export interface Touch {
  path: number;
  /** At its end: the steps left to maturity, the log of the forward, and the variances. */
  steps: number;
  forward: number;
  variances: number[];
  /** The variances at its start. */
  before: number[];
  /** How far past the barrier the log price ends. It is 0 on a step with a jump, where that is not noise. */
  overshoot: number;
  /** Given the overshoot's size, the chance that it had the other sign. It is a half but for the drift. */
  mirrored: number;
}

/** It is not the book's, so that today's values do not change with that. */
const SEED = -1;
/** Trades share a simulation this many at a time, which bounds the touches that are held. */
const BATCH = 100;

function simulate(asset: Asset, law: GarchLaw, trades: BarrierTrade[], paths: number): Touch[][] {
  const [block, market] = [new PathBlock(paths, 0, SEED, 4), marketOfOne(asset, law)];
  const state = stateToday(block, market, followedFor(trades.map((trade) => ({ ...trade, underlying: 0 }))));
  const dynamics = new GarchSteps(block, market, law, state, [], []);
  const [{ stepsPerYear }, { jumps }, waits] = [law, law.index, block.filled(Infinity)];
  const loadings = factorsOf(law).map(({ loading }) => loading ** 2);
  const starts = loadings.map(() => new Float64Array(paths));
  const touches = trades.map((): Touch[] => []);
  const ends = trades.map(({ maturity }) => ({
    last: wholeSteps(maturity, stepsPerYear),
    level: logForward(asset, maturity),
  }));
  const sides = [1, -1]
    .map((side) => ({
      side,
      row: (side > 0 ? state.highs : state.lows)[0],
      // From the nearest on, as a path meets them.
      barriers: trades
        .flatMap(({ barrier }, at) =>
          BARRIER_TYPES[barrier.type].side === side ? [{ at, reach: side * Math.log(barrier.level) }] : [],
        )
        .sort((a, b) => a.reach - b.reach)
        .concat({ at: -1, reach: Infinity }),
      passed: new Int32Array(paths),
    }))
    .map((own) => ({ ...own, levels: block.filled(own.barriers[0].reach) }));
  for (let step = 1, last = Math.max(...ends.map((end) => end.last)); step <= last; step++) {
    starts.forEach((start, factor) => start.set(block.view(state.variances[factor])));
    const [from, to] = [(step - 1) / stepsPerYear, step / stepsPerYear];
    dynamics.advance(from, to);
    if (jumps) block.draw(waits, 'exponentials', 'jumpCount', 0, step - 1);
    const [logs, waited, ...variances] = [state.logs[0], waits, ...state.variances].map((row) =>
      block.view(row),
    );
    const level = logForward(asset, to);
    const growth = level - logForward(asset, from) - jumpCompensator(jumps, law.marketBeta);
    const touchOf = (path: number, at: number, barrier: number): Touch => {
      const before = starts.map((start) => start[path]);
      const variance = dot(before, loadings);
      const overshoot = waited[path] < (jumps?.perStep ?? 0) ? 0 : level + logs[path] - barrier;
      return {
        path,
        steps: ends[at].last - step,
        forward: ends[at].level + logs[path],
        variances: variances.map((own) => own[path]),
        before,
        overshoot,
        mirrored: 1 / (1 + Math.exp(overshoot * ((2 * growth) / variance - 1))),
      };
    };
    for (const { side, row, barriers, passed, levels } of sides) {
      if (!row) continue;
      const [extremes, next] = [block.view(row), block.view(levels)];
      for (let path = -1; (path = kernel.firstPast(row, levels, paths, path + 1, side)) < paths;) {
        for (; side * extremes[path] >= next[path]; next[path] = barriers[++passed[path]].reach) {
          const { at, reach } = barriers[passed[path]];
          if (step <= ends[at].last) touches[at].push(touchOf(path, at, side * reach));
        }
      }
    }
  }
  return touches.map((own) => own.sort((a, b) => a.path - b.path));
}

/** Maps each trade and its touches, in the order of the paths. They do not depend on the other trades. */
export function mapTouches<Result>(
  asset: Asset,
  law: GarchLaw,
  trades: BarrierTrade[],
  paths: number,
  map: (trade: BarrierTrade, touches: Touch[]) => Result,
): Result[] {
  const results: Result[] = [];
  for (let from = 0; from < trades.length; from += BATCH) {
    const batch = trades.slice(from, from + BATCH);
    simulate(asset, law, batch, paths).forEach((touches, at) => results.push(map(batch[at], touches)));
  }
  return results;
}
