import { groupBy } from '../../numerics/grouping.ts';
import type { Trade } from '../book.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, NO_ROW, type Row } from '../kernels/kernel.ts';
import type { Frames } from '../paths/market-paths.ts';
import type { Grid, Layer, Snapshot } from '../paths/snapshot.ts';
import { TradeLegs, legsOf, type Knock, type Leg } from './legs.ts';

/** Σ share × trade value is added to `row`, with one share for each position in the list of trades. */
export interface HoldingWeighting {
  row: Row;
  shares: ArrayLike<number>;
}

/** The prices of legs are kept for a second use up to this many numbers. Beyond it they are worked out again. */
const MOST_KEPT = 2e6;

/** The prices of the legs that one valuation visited, in order. */
export class Kept {
  private readonly block: PathBlock;
  private readonly rows: Row[] = [];
  private readonly perRow: number;

  constructor(block: PathBlock) {
    this.block = block;
    this.perRow = Math.max(Math.floor(block.paths / block.nodes), 1);
  }

  /** `NO_ROW` past the limit. */
  place(visit: number): Row {
    const { block, perRow } = this;
    if (visit * block.nodes > MOST_KEPT) return NO_ROW;
    const row = (this.rows[Math.floor(visit / perRow)] ??= block.take());
    return (row + (visit % perRow) * block.nodes * Float64Array.BYTES_PER_ELEMENT) as Row;
  }

  release(): void {
    for (const row of this.rows.splice(0)) this.block.give(row);
  }
}

/** Some neighbouring legs, which one table can hold, at one layer. `factor` multiplies the table on each path. */
type Visit = (from: number, to: number, snapshot: Snapshot, grid: Grid, layer: Layer, factor: Row) => void;

/**
 * Some trades, valued on the paths in today's money. Each is priced at the nodes of its underlying's grid, the prices
 * are summed by underlying and barrier, and the paths read the sums. The cost is trades × nodes + sums × paths.
 */
export class Holdings {
  private readonly legs: TradeLegs;
  /** Legs of one underlying and barrier stand together, the longest first, and end at `end`. */
  private readonly groups: { underlying: number; knock: Knock | null; end: number }[];

  /** Of the trades at these positions. */
  constructor(trades: Trade[], positions: Iterable<number> = trades.keys()) {
    const legs = [...positions].flatMap((position) => legsOf(trades[position], position));
    const keyOf = ({ trade, knock }: Leg) =>
      knock ? `${trade.underlying} ${knock.level} ${knock.side}` : trade.underlying;
    const groups = [...groupBy(legs, keyOf).values()];
    let end = 0;
    this.groups = groups.map(([{ trade, knock }], at) => ({
      underlying: trade.underlying,
      knock,
      end: (end += groups[at].length),
    }));
    this.legs = new TradeLegs(
      groups.flatMap((group) => group.sort((a, b) => b.trade.maturity - a.trade.maturity)),
    );
  }

  /**
   * A trade that expired earlier in the period takes the value that it had in the period before. That has the same
   * mean, whatever the contract and the dynamics.
   */
  private each({ time, now, before }: Frames, shares: ArrayLike<number>, visit: Visit): void {
    const { block } = now;
    const { maturities, positions } = this.legs;
    const [scaled, layered] = [block.take(), block.take()];
    const times = (out: Row, a: Row, b: Row) =>
      a && b ? (kernel.multiply(out, a, b, block.paths), out) : a || b;
    const visitAll = (
      underlying: number,
      knock: Knock | null,
      from: number,
      to: number,
      snapshot: Snapshot,
    ) => {
      while (to > from && shares[positions[to - 1]] === 0) to--;
      if (to === from) return;
      const grid = snapshot.grid(underlying);
      let factor = snapshot.conversion(underlying);
      if (knock) {
        const extremes = knock.side > 0 ? snapshot.state.highs : snapshot.state.lows;
        kernel.within(scaled, extremes[underlying], block.paths, knock.level, knock.side);
        factor = times(scaled, scaled, factor);
      }
      for (const layer of grid.layers)
        visit(from, to, snapshot, grid, layer, times(layered, factor, layer.weight));
    };
    let start = 0;
    for (const { underlying, knock, end } of this.groups) {
      let expired = start;
      while (expired < end && maturities[expired] >= time) expired++;
      visitAll(underlying, knock, start, expired, now);
      visitAll(underlying, knock, expired, end, before);
      start = end;
    }
    block.give(scaled, layered);
  }

  /** A trade that the first weighting leaves out is left out of all. */
  addValues(frames: Frames, weightings: HoldingWeighting[], kept?: Kept): void {
    const { block } = frames.now;
    const { nodes, paths } = block;
    const [spare, ...tables] = [block.take(), ...weightings.map(() => block.take())];
    let visits = 0;
    this.each(frames, weightings[0].shares, (from, to, snapshot, grid, layer, factor) => {
      for (const table of tables) kernel.fill(table, nodes, 0);
      for (let leg = from; leg < to; leg++) {
        const position = this.legs.positions[leg];
        if (weightings[0].shares[position] === 0) continue;
        const prices = kept?.place(visits++) || spare;
        this.legs.price(prices, leg, snapshot, grid, layer);
        for (let i = 0; i < tables.length; i++)
          kernel.addScaled(tables[i], prices, nodes, weightings[i].shares[position]);
      }
      for (let i = 0; i < tables.length; i++)
        kernel.interpolate(weightings[i].row, tables[i], nodes, grid.cells, grid.fractions, factor, paths);
    });
    block.give(spare, ...tables);
  }

  /** Adds the mean of weight × share × value to each trade's total. `kept` is from a valuation with the same shares. */
  attribute(
    frames: Frames,
    { row: weights, shares }: HoldingWeighting,
    kept: Kept,
    totals: Float64Array,
  ): void {
    const { block } = frames.now;
    const [spare, table] = [block.take(), block.take()];
    let visits = 0;
    this.each(frames, shares, (from, to, snapshot, grid, layer, factor) => {
      kernel.scatter(table, weights, block.nodes, grid.cells, grid.fractions, factor, block.paths);
      for (let leg = from; leg < to; leg++) {
        const position = this.legs.positions[leg];
        if (shares[position] === 0) continue;
        const prices = kept.place(visits++);
        if (!prices) this.legs.price(spare, leg, snapshot, grid, layer);
        totals[position] +=
          (shares[position] * kernel.dot(table, prices || spare, block.nodes)) / block.paths;
      }
    });
    block.give(spare, table);
  }
}
