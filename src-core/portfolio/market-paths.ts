import { Random } from '../numerics/random.ts';
import { STREAMS, type Market, type Sampling } from './book.ts';
import { addScaled, normals } from './vectors.ts';

/** Evenly spaced values of an underlying's Brownian motion that span all the paths, and where each path lies. */
export interface Grid {
  nodes: Float64Array;
  /** The node below each path. */
  below: Uint16Array;
  /** The weight of the node above. It is linear in the price, so forwards are exact and options stay positive. */
  above: Float64Array;
}

/** Interpolation errs by 1 / nodes² and sampling by 1 / √paths, so this holds the first at a fiftieth of the second. */
export const nodesFor = (paths: number) => Math.ceil(16 * paths ** 0.25);

function gridOver(motion: Float64Array, volatility: number, count: number): Grid {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const value of motion) {
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  const step = (highest - lowest) / (count - 1);
  const nodes = Float64Array.from({ length: count }, (_, node) => lowest + node * step);
  const below = new Uint16Array(motion.length);
  const above = new Float64Array(motion.length);
  const growth = Math.expm1(volatility * step);
  if (growth === 0) return { nodes, below, above };
  for (let path = 0; path < motion.length; path++) {
    const node = Math.min(Math.floor((motion[path] - lowest) / step), count - 2);
    below[path] = node;
    above[path] = Math.min(Math.max(Math.expm1(volatility * (motion[path] - nodes[node])) / growth, 0), 1);
  }
  return { nodes, below, above };
}

/** Every underlying on every path at one time. */
export class Snapshot {
  readonly market: Market;
  readonly time: number;
  readonly motions: Float64Array[];
  private readonly nodes: number;
  private readonly grids: Grid[] = [];

  constructor(market: Market, time: number, motions: Float64Array[], nodes: number) {
    this.market = market;
    this.time = time;
    this.motions = motions;
    this.nodes = nodes;
  }

  grid(underlying: number): Grid {
    const { volatility } = this.market.underlyings[underlying];
    return (this.grids[underlying] ??= gridOver(this.motions[underlying], volatility, this.nodes));
  }
}

/**
 * Correlated lognormal underlyings under the pricing measure, stepped forward on all paths at once. The draws depend
 * on the seed and the dates alone, so any process can rebuild the same paths.
 */
export class MarketPaths {
  now: Snapshot;
  private readonly market: Market;
  private readonly sampling: Sampling;
  private readonly nodes: number;
  private steps = 0;
  private shocks: Float64Array[] = [];
  private marketShock: Float64Array | null = null;
  private bridge: Float64Array[] | null = null;
  private readonly past = new Map<number, Snapshot>();

  constructor(market: Market, sampling: Sampling, nodes = nodesFor(sampling.paths)) {
    this.market = market;
    this.sampling = sampling;
    this.nodes = nodes;
    const origin = market.underlyings.map(() => new Float64Array(sampling.paths));
    this.now = new Snapshot(market, 0, origin, nodes);
  }

  private draw(stream: number): Float64Array[] {
    const random = new Random(this.sampling.seed, stream + this.steps);
    const rows = this.market.underlyings.map(() => normals(random, this.sampling.paths));
    this.market.correlation.mix(rows);
    return rows;
  }

  /** Earlier snapshots are no longer valid after this. */
  advanceTo(time: number): void {
    const { motions, time: before } = this.now;
    this.steps++;
    this.shocks = this.draw(STREAMS.market);
    motions.forEach((motion, index) => addScaled(motion, this.shocks[index], Math.sqrt(time - before)));
    this.now = new Snapshot(this.market, time, motions, this.nodes);
    this.marketShock = this.bridge = null;
    this.past.clear();
  }

  /** The standard normal shock of the latest step to one underlying or, for null, to the market. */
  shock(driver: number | null): Float64Array {
    if (driver !== null) return this.shocks[driver];
    if (!this.marketShock) {
      this.marketShock = new Float64Array(this.sampling.paths);
      for (const row of this.shocks)
        addScaled(this.marketShock, row, 1 / this.market.correlation.marketScale);
    }
    return this.marketShock;
  }

  /** The market `lag` years ago, by a Brownian bridge from today. It leaves the paths themselves as they are. */
  before(lag: number): Snapshot {
    const known = this.past.get(lag);
    if (known) return known;
    const { time, motions } = this.now;
    const kept = 1 - lag / time;
    const bridge = (this.bridge ??= this.draw(STREAMS.bridge));
    const earlier = motions.map((motion, index) => {
      const row = new Float64Array(motion.length);
      addScaled(row, motion, kept);
      addScaled(row, bridge[index], Math.sqrt(lag * kept));
      return row;
    });
    // Agreements use few distinct margin periods. Should there be many, memory stays bounded.
    if (this.past.size >= 4) this.past.clear();
    const snapshot = new Snapshot(this.market, time - lag, earlier, this.nodes);
    this.past.set(lag, snapshot);
    return snapshot;
  }
}
