/**
 * Where a log price lies, all but a given probability, by Chernoff's bound: P(X > x) ≤ E[e^(θX)] e^(−θx). The moments
 * are those of Liang and Wang's proposition 2.1.
 */
import { isStill, summedVariance, type Garch } from '../../volatility/heston-nandi/garch.ts';
import {
  indexVariance,
  jumpCompensator,
  processesOf,
  type IndexProcess,
} from '../../volatility/heston-nandi/index-process.ts';
import { Lanes } from '../../volatility/heston-nandi/lanes.ts';
import type { Kink } from './expansion.ts';
import type { MarketLoading } from './model.ts';

export interface Range {
  low: number;
  high: number;
  /** Whether `high` also holds for the tail weighted by the price itself. */
  boundsThePrice: boolean;
}

const EXPONENT_RATIO = 1.35;
const CHECKPOINT_RATIO = 1.2;

/** No exponent above this over the deviation is the best for any probability that is asked for. */
const LARGEST_EXPONENT = 10;
/** Nor is one below this over the deviation, unless the variance process is wild. */
const USUAL_EXPONENT = 1.2;
const MODEST_LOG = 12;

/** The expected variance of the log price over the first `steps` steps, jumps included. */
export function loadedVariance(market: IndexProcess, loading: MarketLoading, steps: number): number {
  return loading.marketBeta ** 2 * indexVariance(market, steps) + summedVariance(loading.garch, steps);
}

/** Exponents of both signs in order of size, from `smallest` to above the best for a normal law at the first date. */
function trialExponents(smallest: number, firstDeviation: number, isWild: boolean): number[] {
  const sizes = [];
  for (let size = LARGEST_EXPONENT / firstDeviation; size > smallest; size /= EXPONENT_RATIO)
    sizes.unshift(size);
  if (isWild) sizes.unshift(...[256, 16, 4, 1].map((part) => Math.min(smallest, 0.5) / part));
  const exponents = [1];
  for (const size of sizes) exponents.push(size, -size);
  return exponents;
}

/** ln E[(price / forward)^θ × weight] for the index's part in both, with `weightBeta` the beta of the weight. */
class IndexMoments {
  private readonly factors: { garch: Garch; lanes: Lanes }[];
  /** What the jumps add at each step. */
  private readonly jumps: number[];
  private steps = 0;

  constructor(market: IndexProcess, exponents: number[], beta: number, weightBeta: number) {
    const moving = beta === 0 && weightBeta === 0 ? [] : processesOf(market);
    this.factors = moving.map((garch) => {
      const lanes = new Lanes(exponents.length);
      exponents.forEach((exponent, lane) => {
        lanes.addExponent(lane, exponent, 0, beta);
        lanes.addExponent(lane, 1, 0, weightBeta);
      });
      return { garch, lanes };
    });
    const compensator = (loading: number) => jumpCompensator(market.jumps, loading);
    const [own, weight] = [compensator(beta), compensator(weightBeta)];
    this.jumps = exponents.map(
      (exponent) => compensator(beta * exponent + weightBeta) - exponent * own - weight,
    );
  }

  /** Only the first `count` exponents go on. */
  advance(steps: number, count: number): void {
    this.steps += steps;
    for (const { garch, lanes } of this.factors) {
      lanes.count = count;
      lanes.stepBack(garch, steps);
    }
  }

  at(lane: number): number {
    let log = this.steps * this.jumps[lane];
    for (let i = 0; i < this.factors.length; i++)
      log += this.factors[i].lanes.logModulus(lane, this.factors[i].garch.variance);
    return log;
  }
}

/** For each checkpoint, at those of the exponents that are still small enough to matter there. */
function logMomentsAt(
  exponents: number[],
  market: IndexProcess,
  { garch, marketBeta }: MarketLoading,
  weightBeta: number,
  checkpoints: number[],
  deviations: number[],
): number[][] {
  const own = new Lanes(exponents.length);
  exponents.forEach((exponent, lane) => own.addExponent(lane, exponent, 0));
  const plain = new IndexMoments(market, exponents, marketBeta, 0);
  const weighted = weightBeta === 0 ? null : new IndexMoments(market, exponents, marketBeta, weightBeta);
  return checkpoints.map((step, index) => {
    const steps = step - (index > 0 ? checkpoints[index - 1] : 0);
    const largest = Math.max((EXPONENT_RATIO * LARGEST_EXPONENT) / deviations[index], 1);
    while (Math.abs(exponents[own.count - 1]) > largest) own.count--;
    if (!isStill(garch)) own.stepBack(garch, steps);
    plain.advance(steps, own.count);
    weighted?.advance(steps, own.count);
    const logs = new Array<number>(own.count);
    for (let lane = 0; lane < own.count; lane++) {
      const shared = weighted ? Math.max(plain.at(lane), weighted.at(lane)) : plain.at(lane);
      logs[lane] = own.logModulus(lane, garch.variance) + shared;
    }
    return logs;
  });
}

/** The tails of ln(price / forward) at a rising list of steps. */
export class Tails {
  private readonly exponents: number[];
  private readonly checkpoints: number[];
  private readonly logMoments: number[][];

  /** With `weightBeta`, the bounds also hold when outcomes are weighted by another price with that market beta. */
  constructor(market: IndexProcess, loading: MarketLoading, checkpoints: number[], weightBeta = 0) {
    const { marketBeta } = loading;
    const deviations = checkpoints.map((steps) => Math.sqrt(loadedVariance(market, loading, steps)));
    // However rare jumps are, the best exponent against them is set by the size of one.
    const jumpSize = market.jumps
      ? Math.abs(marketBeta) * Math.hypot(market.jumps.mean, market.jumps.deviation)
      : 0;
    const widest = Math.max(deviations[deviations.length - 1], jumpSize);
    const momentsAt = (exponents: number[]) =>
      logMomentsAt(exponents, market, loading, weightBeta, checkpoints, deviations);
    this.checkpoints = checkpoints;
    this.exponents = trialExponents(USUAL_EXPONENT / widest, deviations[0], false);
    this.logMoments = momentsAt(this.exponents);
    // While the two smallest sizes have modest moments on both sides, no smaller one is the best.
    if (this.logMoments[checkpoints.length - 1].slice(0, 5).every((log) => log < MODEST_LOG)) return;
    this.exponents = trialExponents(0.25 / widest, deviations[0], true);
    this.logMoments = momentsAt(this.exponents);
  }

  /** Checkpoints close enough together to serve every step up to `steps`. */
  static throughout(steps: number): number[] {
    const checkpoints = [steps];
    while (checkpoints[0] > 1) checkpoints.unshift(Math.floor(checkpoints[0] / CHECKPOINT_RATIO));
    return checkpoints;
  }

  /** Each tail beyond the range has at most this probability. An infinite moment is NaN and wins no comparison. */
  range(step: number, probability: number, mustBoundThePrice = false): Range {
    const logs = this.logMoments[this.checkpoints.findIndex((checkpoint) => checkpoint >= step)];
    const range = { low: -Infinity, high: Infinity, boundsThePrice: false };
    const logProbability = Math.log(probability);
    logs.forEach((log, lane) => {
      const exponent = this.exponents[lane];
      const edge = (log - logProbability) / exponent;
      if (exponent < 0 && edge > range.low) range.low = edge;
      if (exponent > 0 && edge < range.high && (exponent >= 1 || !mustBoundThePrice)) {
        range.high = edge;
        range.boundsThePrice = exponent >= 1;
      }
    });
    return range;
  }
}

/** Kinks that share one set of nodes, reaching over the whole range from each of them. */
export function kinksWithin({ low, high, boundsThePrice }: Range, positions: number[]): Kink[] {
  const sideOf = (kink: number) =>
    kink <= low ? 'above' : kink >= high && boundsThePrice ? 'below' : 'both';
  const reaches = positions.map((kink) => (sideOf(kink) === 'both' ? Math.max(kink - low, high - kink) : 0));
  const reach = Math.max(...reaches, (high - low) / 2);
  return positions.map((kink) => ({ kink, reach, side: sideOf(kink), usesUnitNode: boundsThePrice }));
}
