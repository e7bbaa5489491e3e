/** The Fourier series of one expiry's options, as in expansion.ts. The method is ours. */
import { centredWeight, REAL_NODES } from './expansion.ts';

export interface Slice {
  steps: number;
  /** ln(strike / forward) of each option. */
  kinks: number[];
}

/** For each list of terms cₘ, held as their two parts in turn: the real part of Σ cₘ e^(i(2m + 1) angle) at each angle. */
function oddHarmonicSums(lists: Float64Array[], angles: number[]): number[][] {
  const size = lists[0].length;
  const sums = lists.map((): number[] => []);
  const wave = new Float64Array(size);
  for (const angle of angles) {
    let re = Math.cos(angle);
    let im = -Math.sin(angle);
    const turnRe = re * re - im * im;
    const turnIm = 2 * re * im;
    for (let at = 0; at < size; at += 2) {
      wave[at] = re;
      wave[at + 1] = im;
      re = re * turnRe - im * turnIm;
      im = wave[at] * turnIm + im * turnRe;
    }
    // Two lists at a time, each with two running sums, so that their multiplications overlap.
    for (let list = 0; list < lists.length; list += 2) {
      const one = lists[list];
      const other = lists[Math.min(list + 1, lists.length - 1)];
      let a = 0,
        b = 0,
        c = 0,
        d = 0;
      for (let at = 0; at < size; at += 2) {
        a += one[at] * wave[at];
        b += one[at + 1] * wave[at + 1];
        c += other[at] * wave[at];
        d += other[at + 1] * wave[at + 1];
      }
      sums[list].push(a + b);
      sums[list + 1]?.push(c + d);
    }
  }
  return sums;
}

/**
 * One expiry's series. An odd multiple of an odd harmonic is odd, so an expiry whose range is `stride` times narrower
 * than the widest finds its nodes among the widest's.
 */
export class SliceSeries {
  readonly steps: number;
  readonly stride: number;
  converged = false;
  /** Weight × generating function at each harmonic, for a strike at the forward: real and imaginary parts in turn. */
  readonly terms: number[] = [];
  /** The log of each variance process's factor, and then of the jumps', likewise. */
  readonly logs: number[][] = [];
  readonly reach: number;
  private readonly kinks: number[];

  constructor({ steps, kinks }: Slice, reach: number, widest: number) {
    this.steps = steps;
    this.kinks = kinks;
    this.stride = 2 * Math.floor((widest / reach - 1) / 2) + 1;
    this.reach = widest / this.stride;
  }

  get count(): number {
    return this.terms.length / 2;
  }

  /** In multiples of the widest range's first. */
  get nextHarmonic(): number {
    return (2 * this.count + 1) * this.stride;
  }

  add(logModulus: number, phase: number, slack: number, tolerance: number): void {
    const { count } = this;
    const [re, im] = centredWeight(this.reach, 1, REAL_NODES + count);
    const modulus = 2 * Math.exp(logModulus);
    // Terms fade to nothing at the cut, or prices would jump as it moves and spoil their differences.
    const margin =
      tolerance /
      ((slack > 0 ? 2 * Math.exp(logModulus + slack) : modulus) * Math.sqrt(re * re + im * im) * (count + 1));
    const faded = modulus * Math.max(1 - margin * margin, 0);
    const cos = faded * Math.cos(phase);
    const sin = faded * Math.sin(phase);
    this.terms.push(re * cos - im * sin, re * sin + im * cos);
    this.converged = !(margin < 1);
  }

  /** For each list of terms, what they add to the price at each strike. */
  sums(lists: Float64Array[]): number[][] {
    const { reach, kinks } = this;
    const strikes = kinks.map(Math.exp);
    const sums = oddHarmonicSums(
      lists,
      kinks.map((kink) => (-Math.PI * kink) / reach),
    );
    return sums.map((list) => list.map((sum, quote) => strikes[quote] * sum));
  }

  prices(): number[] {
    const [sums] = this.sums([Float64Array.from(this.terms)]);
    return this.kinks.map((kink, quote) => {
      const strike = Math.exp(kink);
      const put = 0.5 * strike + sums[quote] - 1 / (1 + Math.exp(this.reach));
      return kink < 0 ? put : put + 1 - strike;
    });
  }
}
