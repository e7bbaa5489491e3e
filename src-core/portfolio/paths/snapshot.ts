import { dot } from '../../numerics/linear-algebra.ts';
import { logForward, type Market } from '../book.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, NO_ROW, type Row } from '../kernels/kernel.ts';
import { varianceFrom, type GarchLaw } from '../pricing/garch-law.ts';
import { smilesOf } from '../pricing/smiles.ts';

export type Barriers = Record<number, Map<number, [nearest: number, farthest: number]>>;

/** Everything that moves, by asset. What nothing reads is `NO_ROW`. */
export interface State {
  /** x = ln(price / today's forward to this time). */
  logs: Row[];
  /** The highest and lowest log price so far. Each is true only as far as it tells which barriers were touched. */
  highs: Row[];
  lows: Row[];
  /** For each side, 1 or −1, by asset: the nearest and the farthest of those, in the log price. */
  barriers: Barriers;
  /** The next step's own variances, then those of the index's factors. */
  variances: Row[];
  /** The Brownian motions that intensities follow, with the market's last. */
  motions: Row[];
}

/** One state of the variances at which options are priced, and the weight that each path gives it. */
export interface Layer {
  weight: Row;
  /** The expected variance of the log price over some steps. */
  varianceAhead(steps: number): number;
  /** The variances' size against the typical ones. */
  ratio: number;
}

/** Evenly spaced values of x that span all the paths, and where each path lies. */
export interface Grid {
  nodes: Row;
  /** eˣ at the nodes. */
  prices: Row;
  cells: Row;
  fractions: Row;
  layers: Layer[];
  /** ln of today's forward to this time, and the variance so far on lognormal paths. */
  level: number;
  variance: number;
  /** The variance that reading between the nodes adds to x. Options are priced with that much less. */
  blur: number;
}

const FLAT: Layer[] = [{ weight: NO_ROW, varianceAhead: () => 0, ratio: 1 }];
/** Where the layers lie, in deviations of √s from its mean. Its law leans to the right. */
const LAYER_PLACES = [-1.3, 0.3, 2.2];

/** Every asset on every path of a block, at one time. */
export class Snapshot {
  readonly block: PathBlock;
  readonly market: Market;
  readonly time: number;
  readonly state: State;
  private readonly owned: Row[] = [];
  private readonly grids: Grid[] = [];
  private readonly rates: Row[] = [];

  constructor(
    block: PathBlock,
    market: Market,
    time: number,
    { logs, highs, lows, barriers, variances, motions }: State,
  ) {
    this.block = block;
    this.market = market;
    this.time = time;
    const kept = (rows: Row[]) => rows.map((row) => row && this.own(block.copied(row)));
    this.state = {
      logs: kept(logs),
      highs: kept(highs),
      lows: kept(lows),
      barriers,
      variances: kept(variances),
      motions: kept(motions),
    };
  }

  private own(row = this.block.take()): Row {
    this.owned.push(row);
    return row;
  }

  release(): void {
    for (const row of this.owned) this.block.give(row);
  }

  /** What converts a value in the asset's currency, as a multiple of today's forward exchange rate. */
  conversion(asset: number): Row {
    const { currency } = this.market.assets[asset];
    if (currency === null) return NO_ROW;
    if (!this.rates[currency])
      kernel.exponential((this.rates[currency] = this.own()), this.state.logs[currency], this.block.paths, 1);
    return this.rates[currency];
  }

  grid(asset: number): Grid {
    if (this.grids[asset]) return this.grids[asset];
    const { block } = this;
    const x = this.state.logs[asset];
    const low = kernel.lowest(x, block.paths);
    const step = Math.max((kernel.highest(x, block.paths) - low) / (block.nodes - 1), 1e-12);
    const [nodes, cells, fractions] = [this.own(), this.own(), this.own()];
    const prices = (nodes + block.nodes * Float64Array.BYTES_PER_ELEMENT) as Row;
    const values = block.view(nodes, block.nodes);
    for (let node = 0; node < block.nodes; node++) values[node] = low + node * step;
    kernel.exponential(prices, nodes, block.nodes, 1);
    kernel.locate(cells, fractions, x, block.paths, low, step, block.nodes);
    const { law, variance } = this.market.assets[asset];
    const level = logForward(this.market.assets[asset], this.time);
    const layers = this.market.garch && law ? this.layers(asset, law) : FLAT;
    return (this.grids[asset] = {
      nodes,
      prices,
      cells,
      fractions,
      layers,
      level,
      variance: variance.integral(this.time),
      blur: step ** 2 / 6,
    });
  }

  /**
   * The variances are summed into one state s, and each is taken at its regression on s. A price is a parabola in √s
   * through three layers, which is exact both for a short option at the money (√s) and for a long one (s).
   */
  private layers(asset: number, law: GarchLaw): Layer[] {
    const { block } = this;
    const { paths } = block;
    const rows = [this.state.variances[asset], ...this.state.variances.slice(this.market.assets.length)];
    const { weights } = smilesOf(law);
    const means = rows.map((row) => block.mean(row));
    const [state, size] = [block.filled(0), block.filled(0)];
    rows.forEach((row, factor) => kernel.addScaled(state, row, paths, weights[factor]));
    kernel.addRoot(size, state, paths, 1);
    const [mean, centre] = [dot(weights, means), block.mean(size)];
    const deviation = Math.sqrt(Math.max(mean - centre ** 2, 0));
    let layers: Layer[] = [{ weight: NO_ROW, varianceAhead: varianceFrom(law, means), ratio: mean }];
    if (deviation > 0.01 * centre) {
      const spread = block.meanOf(state, state) - mean ** 2;
      const slopes = rows.map((row, factor) => (block.meanOf(row, state) - means[factor] * mean) / spread);
      const places = LAYER_PLACES.map((away) => Math.max(centre + away * deviation, 0.3 * centre));
      layers = places.map((place, layer) => {
        const [a, b] = places.filter((_, other) => other !== layer);
        const [weight, scale] = [this.own(), 1 / ((place - a) * (place - b))];
        kernel.combine(weight, state, size, paths, scale, -(a + b) * scale, a * b * scale);
        const variances = means.map((own, factor) => Math.max(own + slopes[factor] * (place ** 2 - mean), 0));
        return { weight, varianceAhead: varianceFrom(law, variances), ratio: place ** 2 };
      });
    }
    block.give(state, size);
    return layers;
  }
}
