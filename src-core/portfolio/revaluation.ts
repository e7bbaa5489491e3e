import { dot } from '../numerics/linear-algebra.ts';
import { blackPrice } from '../contracts/black.ts';
import { forwardOf, type Trade } from './book.ts';
import type { Grid, Snapshot } from './market-paths.ts';
import { addScaled } from './vectors.ts';

/** Prices at the nodes are kept for a second use up to this many numbers. Beyond it they are worked out again. */
const MOST_KEPT = 4e6;

function addInterpolated(values: Float64Array, table: Float64Array, { below, above }: Grid): void {
  for (let path = 0; path < values.length; path++) {
    const node = below[path];
    values[path] += table[node] + above[path] * (table[node + 1] - table[node]);
  }
}

/** The transpose of interpolation: hands each path's weight to its two nodes. */
function weightsAtNodes(weights: Float64Array, { nodes, below, above }: Grid): Float64Array {
  const atNodes = new Float64Array(nodes.length);
  for (let path = 0; path < weights.length; path++) {
    const upper = weights[path] * above[path];
    atNodes[below[path]] += weights[path] - upper;
    atNodes[below[path] + 1] += upper;
  }
  return atNodes;
}

/**
 * Some trades at one date, in today's money. Each is priced at the nodes of its underlying's grid, the prices are
 * summed by underlying, and the paths read the sums. The cost is trades × nodes + underlyings × paths.
 */
export class Revaluation {
  private readonly snapshot: Snapshot;
  private readonly trades: Trade[];
  /** Positions in `trades`, by underlying. */
  private readonly holdings = new Map<number, number[]>();
  private readonly kept: Float64Array[] = [];
  private keptNumbers = 0;

  constructor(snapshot: Snapshot, trades: Trade[]) {
    this.snapshot = snapshot;
    this.trades = trades;
    trades.forEach(({ underlying }, position) => {
      if (!this.holdings.get(underlying)?.push(position)) this.holdings.set(underlying, [position]);
    });
  }

  /**
   * The expected discounted payoff, given the Brownian motion W at the snapshot's time t. With b = min(T / t, 1), that
   * explains b·W of the motion to the maturity T. So it also holds for a trade that expired earlier in the period.
   */
  private atNodes(position: number): Float64Array {
    if (this.kept[position]) return this.kept[position];
    const { market, time } = this.snapshot;
    const trade = this.trades[position];
    const { nodes } = this.snapshot.grid(trade.underlying);
    const { volatility } = market.underlyings[trade.underlying];
    const loading = volatility * Math.min(trade.years / time, 1);
    const explained = loading * loading * time;
    const deviation = Math.sqrt(Math.max(volatility * volatility * trade.years - explained, 0));
    const forward = forwardOf(market, trade);
    const size = trade.quantity * market.curve.discount(trade.years);
    const prices = new Float64Array(nodes.length);
    for (let node = 0; node < nodes.length; node++) {
      const moved = forward * Math.exp(loading * nodes[node] - explained / 2);
      prices[node] = size * blackPrice(trade.type, moved, trade.strike, deviation);
    }
    if ((this.keptNumbers += nodes.length) <= MOST_KEPT) this.kept[position] = prices;
    return prices;
  }

  /** Σ share × trade value on each path, with one share for each trade. */
  onPaths(shares: ArrayLike<number>): Float64Array {
    const values = new Float64Array(this.snapshot.motions[0].length);
    for (const [underlying, positions] of this.holdings) {
      const live = positions.filter((position) => shares[position] !== 0);
      if (live.length === 0) continue;
      const grid = this.snapshot.grid(underlying);
      const table = new Float64Array(grid.nodes.length);
      for (const position of live) addScaled(table, this.atNodes(position), shares[position]);
      addInterpolated(values, table, grid);
    }
    return values;
  }

  /** Adds Σ weight × share × value over the paths to each trade's total. The additions sum to weights · `onPaths`. */
  attribute(weights: Float64Array, shares: ArrayLike<number>, totals: Float64Array): void {
    for (const [underlying, positions] of this.holdings) {
      const live = positions.filter((position) => shares[position] !== 0);
      if (live.length === 0) continue;
      const atNodes = weightsAtNodes(weights, this.snapshot.grid(underlying));
      for (const position of live)
        totals[position] += shares[position] * dot(atNodes, this.atNodes(position));
    }
  }
}
