/** Default-free Heston-Nandi prices at many expiries and strikes, from one recursion. */
import type { Garch } from '../../volatility/heston-nandi/garch.ts';
import { Lanes } from '../../volatility/heston-nandi/lanes.ts';
import { centredWeight, REAL_NODES } from './expansion.ts';
import { Tails } from './tails.ts';

export interface Slice {
  steps: number;
  /** ln(strike / forward) of each option. */
  kinks: number[];
}

const BATCH = 32;
const MAX_TERMS = 30_000;

/** The real part of Σ cₘ e^(i(2m + 1) angle) at each angle. `terms` holds each cₘ's two parts in turn. */
function oddHarmonicSums(terms: number[], angles: number[]): number[] {
  const count = angles.length;
  const turnRe = angles.map((angle) => Math.cos(2 * angle));
  const turnIm = angles.map((angle) => Math.sin(2 * angle));
  const re = new Float64Array(count);
  const im = new Float64Array(count);
  // Horner's rule, with the angles innermost so that their multiplications overlap.
  for (let at = terms.length - 2; at >= 0; at -= 2) {
    const termRe = terms[at];
    const termIm = terms[at + 1];
    for (let i = 0; i < count; i++) {
      const oldRe = re[i];
      const oldIm = im[i];
      re[i] = oldRe * turnRe[i] - oldIm * turnIm[i] + termRe;
      im[i] = oldRe * turnIm[i] + oldIm * turnRe[i] + termIm;
    }
  }
  return angles.map((angle, i) => re[i] * Math.cos(angle) - im[i] * Math.sin(angle));
}

/**
 * One expiry's series. An odd multiple of an odd harmonic is odd, so an expiry whose range is `stride` times narrower
 * than the widest finds its nodes among the widest's.
 */
class SliceSeries {
  readonly steps: number;
  readonly stride: number;
  converged = false;
  private readonly kinks: number[];
  private readonly reach: number;
  /** Weight × generating function at each harmonic, for a strike at the forward: real and imaginary parts in turn. */
  private readonly terms: number[] = [];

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

  add(logModulus: number, phase: number, tolerance: number): void {
    const { count } = this;
    const [re, im] = centredWeight(this.reach, 1, REAL_NODES + count);
    const modulus = 2 * Math.exp(logModulus);
    // Terms fade to nothing at the cut, or prices would jump as it moves and spoil their differences.
    const margin = tolerance / (modulus * Math.sqrt(re * re + im * im) * (count + 1));
    const faded = modulus * Math.max(1 - margin * margin, 0);
    const cos = faded * Math.cos(phase);
    const sin = faded * Math.sin(phase);
    this.terms.push(re * cos - im * sin, re * sin + im * cos);
    this.converged = !(margin < 1);
  }

  prices(): number[] {
    const { terms, reach, kinks } = this;
    const sums = oddHarmonicSums(
      terms,
      kinks.map((kink) => (-Math.PI * kink) / reach),
    );
    return kinks.map((kink, quote) => {
      const strike = Math.exp(kink);
      const put = strike * (0.5 + sums[quote]) - 1 / (1 + Math.exp(reach));
      return kink < 0 ? put : put + 1 - strike;
    });
  }
}

/** The lowest harmonics that any of these series still lacks. */
function nextHarmonics(open: SliceSeries[]): number[] {
  const wanted = open.map((one) => one.nextHarmonic);
  const harmonics: number[] = [];
  while (harmonics.length < BATCH) {
    const lowest = Math.min(...wanted);
    harmonics.push(lowest);
    for (let i = 0; i < open.length; i++) if (wanted[i] === lowest) wanted[i] += 2 * open[i].stride;
  }
  return harmonics;
}

/**
 * The out-of-the-money option at each strike, undiscounted and in units of the forward, to about `tolerance`. The
 * slices are in order of expiry. Null when the tails are too heavy, or the variance too small, for the series.
 */
export function outOfTheMoneyPrices(garch: Garch, slices: Slice[], tolerance: number): number[][] | null {
  const tails = new Tails(
    garch,
    { marketBeta: 0, garch },
    slices.map((slice) => slice.steps),
  );
  const reaches = slices.map(({ steps, kinks }) => {
    const { low, high } = tails.range(steps, tolerance, true);
    return Math.max(Math.max(...kinks) - low, high - Math.min(...kinks));
  });
  const widest = Math.max(...reaches);
  if (!Number.isFinite(widest)) return null;
  const series = slices.map((slice, index) => new SliceSeries(slice, reaches[index], widest));

  for (let open = series; open.length > 0; open = open.filter((one) => !one.converged)) {
    if (open.some((one) => one.count > MAX_TERMS)) return null;
    const harmonics = nextHarmonics(open);
    const lanes = new Lanes(BATCH);
    harmonics.forEach((harmonic, lane) => lanes.addExponent(lane, 0, (harmonic * Math.PI) / widest));
    let taken = 0;
    for (const one of open) {
      lanes.stepBack(garch, one.steps - taken);
      taken = one.steps;
      for (let lane = 0; lane < BATCH && !one.converged; lane++) {
        if (harmonics[lane] !== one.nextHarmonic) continue;
        one.add(lanes.logModulus(lane, garch.variance), lanes.phase(lane, garch.variance), tolerance);
      }
    }
  }
  const prices = series.map((one) => one.prices());
  return prices.every((slice) => slice.every(Number.isFinite)) ? prices : null;
}
