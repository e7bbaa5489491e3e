/** The factors of the generating function (Liang and Wang, proposition 2.1) that depend on one price's nodes alone. */
import { isStill, type Garch } from '../../volatility/heston-nandi/garch.ts';
import { processesOf, type IndexProcess } from '../../volatility/heston-nandi/index-process.ts';
import { Lanes } from '../../volatility/heston-nandi/lanes.ts';
import type { StockNodes } from './claims.ts';
import { frequency, realPart } from './expansion.ts';
import type { MarketLoading } from './model.ts';

const CHUNK = 8;
/** A recursion that serves many dates is kept at every so many steps. */
const CHECKPOINT_STEPS = 32;

function lanesAt(chunk: number, loading: number, reach: number): Lanes {
  const lanes = new Lanes(CHUNK);
  for (let lane = 0, node = chunk * CHUNK; lane < CHUNK; lane++, node++) {
    lanes.addExponent(lane, realPart(node), frequency(node, reach), loading);
  }
  return lanes;
}

/** One variance process's generating function at the nodes, computed a few at a time as they are asked for. */
export class SeriesFactor {
  private readonly chunks: Lanes[] = [];
  private readonly variance: number;
  private readonly compute: (chunk: number) => Lanes;

  private constructor(variance: number, compute: (chunk: number) => Lanes) {
    this.variance = variance;
    this.compute = compute;
  }

  static of(
    garch: Garch,
    loading: number,
    reach: number,
    steps: number,
    squares?: Float64Array,
  ): SeriesFactor {
    return new SeriesFactor(garch.variance, (chunk) => {
      const lanes = lanesAt(chunk, loading, reach);
      if (squares || (loading !== 0 && !isStill(garch))) lanes.stepBack(garch, steps, squares);
      return lanes;
    });
  }

  /** The factor over any number of steps, for little more than the cost of the longest. */
  static overAnySteps(garch: Garch, loading: number, reach: number): (steps: number) => SeriesFactor {
    const trails: Lanes[][] = [];
    const advanced = (lanes: Lanes, steps: number) => {
      const copy = lanes.copy();
      copy.stepBack(garch, steps);
      return copy;
    };
    return (steps) =>
      new SeriesFactor(garch.variance, (chunk) => {
        const trail = (trails[chunk] ??= [lanesAt(chunk, loading, reach)]);
        const last = Math.floor(steps / CHECKPOINT_STEPS);
        while (trail.length <= last) trail.push(advanced(trail[trail.length - 1], CHECKPOINT_STEPS));
        return advanced(trail[last], steps % CHECKPOINT_STEPS);
      });
  }

  private chunkOf(node: number): Lanes {
    const index = Math.floor(node / CHUNK);
    return (this.chunks[index] ??= this.compute(index));
  }

  logModulus(node: number): number {
    return this.chunkOf(node).logModulus(node % CHUNK, this.variance);
  }

  phase(node: number): number {
    return this.chunkOf(node).phase(node % CHUNK, this.variance);
  }

  /** The lane in which this factor's recursion ends. */
  laneOf(node: number): { lanes: Lanes; lane: number } {
    return { lanes: this.chunkOf(node), lane: node % CHUNK };
  }
}

/** The stock's side of the double series: its nodes, and the factors that no date changes. */
export class StockSide {
  readonly marketBeta: number;
  readonly steps: number;
  readonly nodes: StockNodes;
  readonly own: SeriesFactor;
  /** Each of the index's variance processes, over the steps that follow a date. */
  readonly after: ((steps: number) => SeriesFactor)[];

  constructor(market: IndexProcess, { marketBeta, garch }: MarketLoading, steps: number, nodes: StockNodes) {
    this.marketBeta = marketBeta;
    this.steps = steps;
    this.nodes = nodes;
    this.own = SeriesFactor.of(garch, 1, nodes.reach, steps);
    this.after = processesOf(market).map((process) =>
      SeriesFactor.overAnySteps(process, marketBeta, nodes.reach),
    );
  }
}
