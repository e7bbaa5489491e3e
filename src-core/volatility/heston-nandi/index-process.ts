/**
 * The market index of the hybrid model: Liang and Wang's equation 2.1, to which a second independent Heston-Nandi
 * factor and Poisson jumps may be added. A price with market beta b gains, at each step,
 *
 *     b (√h z + √h₂ z₂ + J) − ½b²(h + h₂) − perStep × (exp(b mean + ½b² deviation²) − 1).
 *
 * Jumps feed no variance, and the default trigger loads on z alone.
 */
import type { Random } from '../../numerics/random.ts';
import { sum } from '../../numerics/statistics.ts';
import { expectedVariances, nextVariance, type Garch } from './garch.ts';

/** `rate` jumps a year, whose log sizes are normal. */
export interface Jumps {
  rate: number;
  mean: number;
  deviation: number;
}

/** An index as jobs take it and as calibrations hand it on. */
export interface IndexBlock {
  garch: Garch;
  secondGarch?: Garch;
  jumps?: Jumps;
}

export interface StepJumps extends Omit<Jumps, 'rate'> {
  /** The expected number in one step. */
  perStep: number;
}

/** The first factor with its additions, all per step. */
export interface IndexProcess extends Garch {
  second?: Garch;
  jumps?: StepJumps;
}

export function indexProcess({ garch, secondGarch, jumps }: IndexBlock, stepsPerYear: number): IndexProcess {
  const process: IndexProcess = { ...garch };
  if (secondGarch) process.second = secondGarch;
  if (jumps && jumps.rate > 0) {
    process.jumps = { perStep: jumps.rate / stepsPerYear, mean: jumps.mean, deviation: jumps.deviation };
  }
  return process;
}

export function indexBlock({ second, jumps, ...garch }: IndexProcess, stepsPerYear: number): IndexBlock {
  const block: IndexBlock = { garch };
  if (second) block.secondGarch = second;
  if (jumps)
    block.jumps = { rate: jumps.perStep * stepsPerYear, mean: jumps.mean, deviation: jumps.deviation };
  return block;
}

/** What a price with this beta gives up at each step, so that jumps leave its expectation alone. */
export function jumpCompensator(jumps: StepJumps | undefined, beta: number): number {
  return jumps ? jumps.perStep * Math.expm1(beta * jumps.mean + 0.5 * (beta * jumps.deviation) ** 2) : 0;
}

/** Of one step's jumps. */
export function jumpVariance(jumps: StepJumps | undefined): number {
  return jumps ? jumps.perStep * (jumps.mean ** 2 + jumps.deviation ** 2) : 0;
}

/** The expected variance of the index's shocks over the first `steps` steps, jumps included. */
export function indexVariance(index: IndexProcess, steps: number): number {
  const second = index.second ? sum(expectedVariances(index.second, steps)) : 0;
  return sum(expectedVariances(index, steps)) + second + steps * jumpVariance(index.jumps);
}

/** The sum of one step's jumps, from a uniform number for their count and a normal one for their size. */
export function jumpSum({ perStep, mean, deviation }: StepJumps, uniform: number, normal: number): number {
  let count = 0;
  for (let chance = Math.exp(-perStep), left = uniform - chance; left > 0 && chance > 0; left -= chance) {
    chance *= perStep / ++count;
  }
  return count * mean + Math.sqrt(count) * deviation * normal;
}

/** One simulated path of the index, a step at a time. */
export class IndexPath {
  /** The two factors' variances for the next step. */
  variance = 0;
  secondVariance = 0;
  /** Of the latest step: √h z + √h₂ z₂ + J, and h + h₂. */
  private move = 0;
  private spent = 0;
  private readonly index: IndexProcess;

  constructor(index: IndexProcess) {
    this.index = index;
    this.restart();
  }

  restart(): void {
    this.variance = this.index.variance;
    this.secondVariance = this.index.second?.variance ?? 0;
  }

  /** `shock` is the first factor's z. The additions draw from `random`, equally often whatever their parameters. */
  step(shock: number, random: Random): void {
    const { second, jumps } = this.index;
    this.move = Math.sqrt(this.variance) * shock;
    this.spent = this.variance + this.secondVariance;
    this.variance = nextVariance(this.index, this.variance, shock);
    if (second) {
      const secondShock = random.normal();
      this.move += Math.sqrt(this.secondVariance) * secondShock;
      this.secondVariance = nextVariance(second, this.secondVariance, secondShock);
    }
    if (jumps) this.move += jumpSum(jumps, random.uniform(), random.normal());
  }

  /** The index's part in the latest step's log return of a price. `compensator` is `jumpCompensator` at its beta. */
  logReturn(beta: number, compensator: number): number {
    return beta * this.move - 0.5 * beta * beta * this.spent - compensator;
  }
}
