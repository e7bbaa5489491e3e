import type { Trade } from '../book.ts';
import { kernel, type Row } from '../kernels/kernel.ts';
import type { Frames } from '../paths/market-paths.ts';
import type { Grid, Layer, Snapshot } from '../paths/snapshot.ts';
import { legsOf, priceLeg, type Leg } from './legs.ts';

/** Σ share × trade value is added to `row`, with one share for each position in the list of trades. */
export interface Weighting {
  row: Row;
  shares: ArrayLike<number>;
}

/** Legs that one table can hold, at one layer. `factor` multiplies the table on each path. */
type Visit = (legs: Leg[], snapshot: Snapshot, grid: Grid, layer: Layer, factor: Row) => void;

/**
 * Some trades, valued on the paths in today's money. Each is priced at the nodes of its underlying's grid, the prices
 * are summed by underlying and barrier, and the paths read the sums. The cost is trades × nodes + sums × paths.
 */
export class Holdings {
  private readonly groups: Leg[][];

  /** Of the trades at these positions. */
  constructor(trades: Trade[], positions: Iterable<number> = trades.keys()) {
    const groups = new Map<string, Leg[]>();
    for (const position of positions) {
      for (const leg of legsOf(trades[position], position)) {
        const key = `${leg.trade.underlying} ${leg.knock?.level} ${leg.knock?.side}`;
        if (!groups.get(key)?.push(leg)) groups.set(key, [leg]);
      }
    }
    this.groups = [...groups.values()];
  }

  /**
   * A trade that expired earlier in the period takes the value that it had in the period before. That has the same
   * mean, whatever the contract and the dynamics.
   */
  private each({ time, now, before }: Frames, shares: ArrayLike<number>, visit: Visit): void {
    const { block } = now;
    const [scaled, layered] = [block.take(), block.take()];
    const times = (out: Row, a: Row, b: Row) =>
      a && b ? (kernel.multiply(out, a, b, block.paths), out) : a || b;
    for (const group of this.groups) {
      const [lasting, expired]: Leg[][] = [[], []];
      for (const leg of group)
        if (shares[leg.position] !== 0) (leg.trade.maturity >= time ? lasting : expired).push(leg);
      for (const legs of [lasting, expired]) {
        if (legs.length === 0) continue;
        const snapshot = legs === lasting ? now : before;
        const [{ trade, knock }] = legs;
        const grid = snapshot.grid(trade.underlying);
        let factor = snapshot.conversion(trade.underlying);
        if (knock) {
          const extremes = knock.side > 0 ? snapshot.state.highs : snapshot.state.lows;
          kernel.within(scaled, extremes[trade.underlying], block.paths, knock.level, knock.side);
          factor = times(scaled, scaled, factor);
        }
        for (const layer of grid.layers)
          visit(legs, snapshot, grid, layer, times(layered, factor, layer.weight));
      }
    }
    block.give(scaled, layered);
  }

  /** A trade that the first weighting leaves out is left out of all. */
  addValues(frames: Frames, ...weightings: Weighting[]): void {
    const { block } = frames.now;
    const [prices, work, ...tables] = [block.take(), block.take(), ...weightings.map(() => block.take())];
    this.each(frames, weightings[0].shares, (legs, snapshot, { cells, fractions }, layer, factor) => {
      for (const table of tables) kernel.fill(table, block.nodes, 0);
      for (const leg of legs) {
        priceLeg(prices, snapshot, layer, leg);
        for (let i = 0; i < tables.length; i++)
          kernel.addScaled(tables[i], prices, block.nodes, weightings[i].shares[leg.position]);
      }
      for (let i = 0; i < tables.length; i++)
        kernel.interpolate(
          weightings[i].row,
          tables[i],
          work,
          block.nodes,
          cells,
          fractions,
          factor,
          block.paths,
        );
    });
    block.give(prices, work, ...tables);
  }

  /** Adds the mean of weight × share × value to each trade's total. */
  attribute(frames: Frames, { row: weights, shares }: Weighting, totals: Float64Array): void {
    const { block } = frames.now;
    const [prices, work, table] = [block.take(), block.take(), block.take()];
    this.each(frames, shares, (legs, snapshot, { cells, fractions }, layer, factor) => {
      kernel.scatter(table, weights, work, block.nodes, cells, fractions, factor, block.paths);
      for (const leg of legs) {
        priceLeg(prices, snapshot, layer, leg);
        totals[leg.position] += (shares[leg.position] * kernel.dot(table, prices, block.nodes)) / block.paths;
      }
    });
    block.give(prices, work, table);
  }
}
