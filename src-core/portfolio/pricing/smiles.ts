/**
 * A GARCH law's smiles, as implied deviation over expected deviation against ln(K/F) in expected deviations. In those
 * terms a smile changes slowly, so a few maturities and three levels of variance serve every date and path.
 */
import { blackPrice, impliedDeviation } from '../../contracts/black.ts';
import { outOfTheMoney } from '../../contracts/contract.ts';
import { clamp } from '../../numerics/grids.ts';
import { dot } from '../../numerics/linear-algebra.ts';
import { reusing } from '../../numerics/reuse.ts';
import { longRunVariance } from '../../volatility/heston-nandi/garch.ts';
import {
  factorsOf,
  GarchTransform,
  reachOf,
  varianceAhead,
  type Corrections,
  type GarchLaw,
} from './garch-law.ts';
import { blackValue, optionTail, stepOf, type Tail } from './tails.ts';

export const SMILE_POINTS = 41;
export const SMILE_REACH = 5;
/** The levels are the typical variances divided by this, as they are, and times this. */
const LEVEL_RATIO = 4;
/** In years: the variances are weighed by what they add over this horizon. */
const HORIZON = 0.25;
/** Below this many deviations, a price is too small to tell a volatility. */
const LEAST_PRICE = 1e-6;

/** Null where the price is too small to tell. */
export function impliedAt({ variance, at }: Corrections, moneyness: number): number | null {
  const [deviation, strike] = [Math.sqrt(variance), Math.exp(moneyness)];
  const type = outOfTheMoney(strike, 1);
  const price = blackPrice(type, 1, strike, deviation) + at(moneyness).vanilla;
  return price > LEAST_PRICE * deviation ? impliedDeviation(type, 1, strike, price) : null;
}

function smileOf(corrections: Corrections): Float64Array {
  const deviation = Math.sqrt(corrections.variance);
  const middle = (SMILE_POINTS - 1) / 2;
  const smile = new Float64Array(SMILE_POINTS);
  for (const side of [-1, 1]) {
    for (let away = 0, ratio = 1; away <= middle; away++) {
      const implied = impliedAt(corrections, (side * away * SMILE_REACH * deviation) / middle);
      smile[middle + side * away] = ratio = implied ? implied / deviation : ratio;
    }
  }
  return smile;
}

/** Under a smile a digital is a spread of two options, this many deviations either side of its strike. */
const SPREAD_WIDTH = 0.05;

/** Tails as options, each of which takes the implied volatility at its own strike. */
export function asOptions(tails: Tail[], deviation: number): Tail[] {
  const options: Tail[] = [];
  for (const tail of tails) {
    const { level, side, slope } = tail;
    const step = stepOf(tail);
    if (step === 0) options.push(tail);
    else {
      const away = side * SPREAD_WIDTH * deviation;
      const units = step / (2 * Math.exp(level) * Math.sinh(SPREAD_WIDTH * deviation));
      options.push(optionTail(level - away, side, units), optionTail(level + away, side, -units));
      if (slope !== 0) options.push(optionTail(level, side, side * slope));
    }
  }
  return options;
}

export class Smiles {
  /** Halfway between today's variances and the long run's. */
  readonly typical: number[];
  /** They sum the variances into one state, which is 1 at the typical ones. */
  readonly weights: number[];
  private readonly law: GarchLaw;
  /** For 1, 2, 4, … steps, at each level. */
  private readonly tables: Float64Array[][] = [];

  constructor(law: GarchLaw) {
    this.law = law;
    this.typical = factorsOf(law).map(({ garch }) => (garch.variance + longRunVariance(garch)) / 2);
    const steps = Math.ceil(HORIZON * law.stepsPerYear);
    const reaches = factorsOf(law).map(({ garch, loading }) => loading ** 2 * reachOf(garch, steps));
    this.weights = reaches.map((reach) => reach / dot(reaches, this.typical));
  }

  /** Undiscounted values with these steps left and these variances, given the log of the forward. */
  pricer(steps: number, variances: number[]): (tails: Tail[], forward: number) => number {
    if (steps === 0) return (tails, forward) => blackValue(tails, forward, 0);
    const last = SMILE_POINTS - 1;
    const deviation = Math.sqrt(varianceAhead(this.law, steps, variances));
    const { tables, shares } = this.around(steps, dot(this.weights, variances));
    return (tails, forward) => {
      let value = 0;
      for (const option of asOptions(tails, deviation)) {
        const place = last * clamp(0.5 + (option.level - forward) / (2 * SMILE_REACH * deviation), 0, 1);
        const cell = Math.min(Math.floor(place), last - 1);
        let ratio = 0;
        for (let i = 0; i < tables.length; i++)
          ratio += shares[i] * (tables[i][cell] + (place - cell) * (tables[i][cell + 1] - tables[i][cell]));
        value += blackValue([option], forward, deviation * ratio);
      }
      return value;
    };
  }

  private table(doublings: number): Float64Array[] {
    if (this.tables[doublings]) return this.tables[doublings];
    const steps = 2 ** doublings;
    const levels = [-1, 0, 1].map((level) => this.typical.map((variance) => variance * LEVEL_RATIO ** level));
    const transform = new GarchTransform(this.law, [steps, steps], [levels[0], levels[2]], 1e-6);
    return (this.tables[doublings] = levels.map((variances) =>
      smileOf(transform.corrections(steps, variances)),
    ));
  }

  /** The four smiles that lie around these steps and `ratio` times the typical variances, with the share of each. */
  private around(steps: number, ratio: number) {
    const length = Math.log2(Math.max(steps, 1));
    const level = clamp(Math.log(ratio) / Math.log(LEVEL_RATIO), -1, 1);
    const shorter = this.table(Math.floor(length));
    const longer = this.table(Math.ceil(length));
    const late = length - Math.floor(length);
    const far = Math.abs(level);
    const outer = level < 0 ? 0 : 2;
    return {
      tables: [shorter[1], shorter[outer], longer[1], longer[outer]],
      shares: [(1 - late) * (1 - far), (1 - late) * far, late * (1 - far), late * far],
    };
  }

  /** Writes the smile that lies there. */
  blend(out: Float64Array, steps: number, ratio: number): void {
    const {
      tables: [a, b, c, d],
      shares: [p, q, r, s],
    } = this.around(steps, ratio);
    for (let point = 0; point < out.length; point++)
      out[point] = p * a[point] + q * b[point] + r * c[point] + s * d[point];
  }
}

const recent = reusing<Smiles>(1000);
const known = new WeakMap<GarchLaw, Smiles>();

export function smilesOf(law: GarchLaw): Smiles {
  let smiles = known.get(law);
  if (!smiles) known.set(law, (smiles = recent(JSON.stringify(law), () => new Smiles(law))));
  return smiles;
}
