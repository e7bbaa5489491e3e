/**
 * The market index of the hybrid model: Liang and Wang's equation 2.1, to which a second independent Heston-Nandi
 * factor and Poisson jumps may be added. A price with market beta b gains, at each step,
 *
 *     b (√h z + √h₂ z₂ + J) − ½b²(h + h₂) − perStep × (exp(b mean + ½b² deviation²) − 1).
 *
 * Jumps feed no variance, and the default trigger loads on z alone.
 */
import type { Random } from '../../numerics/random.ts';
import { nextVariance, summedVariance, type Garch } from './garch.ts';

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

/** Its one or two variance processes. */
export const processesOf = (index: IndexProcess): Garch[] => (index.second ? [index, index.second] : [index]);

/** A variance process, and how much of its shock a price takes. */
export interface LoadedFactor {
  garch: Garch;
  loading: number;
}

/** Of a price with a process of its own and a beta on the index: its own, and then the index's one or two. */
export const loadedFactors = (
  index: IndexProcess,
  price: { marketBeta: number; garch: Garch },
): LoadedFactor[] => [
  { garch: price.garch, loading: 1 },
  ...processesOf(index).map((garch) => ({ garch, loading: price.marketBeta })),
];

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
  const second = index.second ? summedVariance(index.second, steps) : 0;
  return summedVariance(index, steps) + second + steps * jumpVariance(index.jumps);
}

/** ln E[exp(u × the jumps of some steps)] for a complex u. `at` sets the fields, so that loops allocate nothing. */
export class JumpExponent {
  re = 0;
  im = 0;
  /** Added to `re`, it gives a bound that falls steadily as Im u grows. `re` itself dips and revives. */
  slack = 0;
  private readonly jumps: StepJumps;

  constructor(jumps: StepJumps) {
    this.jumps = jumps;
  }

  at(steps: number, uRe: number, uIm: number): this {
    const { perStep, mean, deviation } = this.jumps;
    const [count, variance] = [steps * perStep, deviation * deviation];
    const logSize = mean * uRe + 0.5 * variance * (uRe * uRe - uIm * uIm);
    if (logSize < -40) {
      this.re = -count;
      this.im = this.slack = 0;
      return this;
    }
    const size = count * Math.exp(logSize);
    const angle = uIm * (mean + variance * uRe);
    const along = size * Math.cos(angle);
    this.re = along - count;
    this.im = size * Math.sin(angle);
    this.slack = size - along;
    return this;
  }
}

/** The jumps' factor for a price with one beta. Its fields are those of `JumpExponent`, with the compensator taken off. */
export function jumpFactor({ jumps }: IndexProcess, beta: number) {
  if (!jumps || beta === 0) return null;
  const [exponent, compensator] = [new JumpExponent(jumps), jumpCompensator(jumps, beta)];
  /** The compensator runs for `steps`, and the jumps are those of the last `counted` of them. */
  return (phiRe: number, phiIm: number, steps: number, counted = steps) => {
    exponent.at(counted, beta * phiRe, beta * phiIm);
    exponent.re -= steps * compensator * phiRe;
    exponent.im -= steps * compensator * phiIm;
    return exponent;
  };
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
  /** The latest step's J. */
  jump = 0;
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
    if (!jumps) return;
    this.jump = jumpSum(jumps, random.uniform(), random.normal());
    this.move += this.jump;
  }

  /** The index's part in the latest step's log return of a price. `compensator` is `jumpCompensator` at its beta. */
  logReturn(beta: number, compensator: number): number {
    return beta * this.move - 0.5 * beta * beta * this.spent - compensator;
  }
}
