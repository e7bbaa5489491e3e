/** Where a log price lies, all but a given probability, by Chernoff's bound: P(X > x) ≤ E[e^(θX)] e^(−θx). */
import { sum } from '../../numerics/statistics.ts';
import { expectedVariances, type Garch } from '../../volatility/heston-nandi/garch.ts';
import { Lanes } from '../../volatility/heston-nandi/lanes.ts';
import type { Kink } from './expansion.ts';
import type { Exposure } from './model.ts';

export interface Range {
  low: number;
  high: number;
  /** Whether `high` also holds for the tail weighted by the price itself. */
  boundsThePrice: boolean;
}

const EXPONENT_RATIO = 1.35;
const CHECKPOINT_RATIO = 1.2;

/** The expected variance of the log price over the first `steps` steps. */
export function totalVariance(market: Garch, exposure: Exposure, steps: number): number {
  return (
    exposure.marketBeta ** 2 * sum(expectedVariances(market, steps)) +
    sum(expectedVariances(exposure.garch, steps))
  );
}

/** Exponents of both signs, from far below the best for a normal law at the last date to above it at the first. */
function trialExponents(smallestDeviation: number, largestDeviation: number): number[] {
  const exponents = [1];
  for (let size = 10 / smallestDeviation; size > 0.25 / largestDeviation; size /= EXPONENT_RATIO) {
    exponents.push(size, -size);
  }
  // Wild variance processes have only small moments.
  const smallest = Math.min(0.25 / largestDeviation, 0.5);
  return [...exponents, smallest, -smallest, ...[4, 16, 256].flatMap((k) => [smallest / k, -smallest / k])];
}

/** The tails of ln(price / forward) at a rising list of steps. */
export class Tails {
  private readonly exponents: number[];
  private readonly checkpoints: number[];
  private readonly logMoments: Float64Array[] = [];

  /** With `weightBeta`, the bounds also hold when outcomes are weighted by another price with that market beta. */
  constructor(market: Garch, exposure: Exposure, checkpoints: number[], weightBeta = 0) {
    const deviation = (steps: number) => Math.sqrt(totalVariance(market, exposure, steps));
    const exponents = trialExponents(
      deviation(checkpoints[0]),
      deviation(checkpoints[checkpoints.length - 1]),
    );
    const count = exponents.length;
    const own = new Lanes(count);
    const shared = new Lanes(weightBeta === 0 ? count : 2 * count);
    for (let lane = 0; lane < shared.count; lane++) {
      shared.addExponent(lane, exponents[lane % count], 0, exposure.marketBeta);
      if (lane < count) own.addExponent(lane, exponents[lane], 0);
      else shared.addExponent(lane, 1, 0, weightBeta);
    }
    checkpoints.forEach((step, index) => {
      const steps = step - (checkpoints[index - 1] ?? 0);
      own.stepBack(exposure.garch, steps);
      if (exposure.marketBeta !== 0) shared.stepBack(market, steps);
      const logs = new Float64Array(count);
      for (let lane = 0; lane < count; lane++) {
        const weighted = shared.logModulus(shared.count - count + lane, market.variance);
        logs[lane] =
          own.logModulus(lane, exposure.garch.variance) +
          Math.max(shared.logModulus(lane, market.variance), weighted);
      }
      this.logMoments.push(logs);
    });
    this.exponents = exponents;
    this.checkpoints = checkpoints;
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
    this.exponents.forEach((exponent, lane) => {
      const edge = (logs[lane] - Math.log(probability)) / exponent;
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
