/**
 * A GARCH law's smiles, as implied deviation over expected deviation against ln(K/F) in expected deviations. In those
 * terms a smile changes slowly, so a few maturities and three levels of variance serve every date and path.
 */
import { blackPrice, impliedDeviation } from '../../contracts/black.ts';
import { clamp } from '../../numerics/grids.ts';
import { reusing } from '../../numerics/reuse.ts';
import { longRunVariance } from '../../volatility/heston-nandi/garch.ts';
import { factorsOf, GarchTransform, type Corrections, type GarchLaw } from './garch-law.ts';

export const SMILE_POINTS = 41;
export const SMILE_REACH = 5;
/** The levels are the typical variances divided by this, as they are, and times this. */
const LEVEL_RATIO = 4;
/** Below this many deviations, a price is too small to tell a volatility. */
const LEAST_PRICE = 1e-6;

/** Null where the price is too small to tell. */
export function impliedAt({ variance, at }: Corrections, moneyness: number): number | null {
  const [deviation, strike] = [Math.sqrt(variance), Math.exp(moneyness)];
  const type = moneyness > 0 ? 'call' : 'put';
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

export class Smiles {
  /** Halfway between today's variances and the long run's. */
  readonly typical: number[];
  private readonly law: GarchLaw;
  /** For 1, 2, 4, … steps, at each level. */
  private readonly tables: Float64Array[][] = [];

  constructor(law: GarchLaw) {
    this.law = law;
    this.typical = factorsOf(law).map(({ garch }) => (garch.variance + longRunVariance(garch)) / 2);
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

  /** Writes the smile for these steps, at `ratio` times the typical variances. */
  blend(out: Float64Array, steps: number, ratio: number): void {
    const length = Math.log2(Math.max(steps, 1));
    const level = clamp(Math.log(ratio) / Math.log(LEVEL_RATIO), -1, 1);
    const [toLonger, toOuter, outer] = [length % 1, Math.abs(level), level < 0 ? 0 : 2];
    const [shorter, longer] = [this.table(Math.floor(length)), this.table(Math.ceil(length))];
    for (let point = 0; point < SMILE_POINTS; point++) {
      const a = shorter[1][point] + toOuter * (shorter[outer][point] - shorter[1][point]);
      const b = longer[1][point] + toOuter * (longer[outer][point] - longer[1][point]);
      out[point] = a + toLonger * (b - a);
    }
  }
}

const recent = reusing<Smiles>(1000);
const known = new WeakMap<GarchLaw, Smiles>();

export function smilesOf(law: GarchLaw): Smiles {
  const smiles = known.get(law) ?? recent(JSON.stringify(law), () => new Smiles(law));
  known.set(law, smiles);
  return smiles;
}
