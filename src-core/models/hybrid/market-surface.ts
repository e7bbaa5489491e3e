/** Default-free Heston-Nandi prices at many expiries and strikes, from one recursion. */
import type { Garch } from '../garch/garch.ts';
import { Lanes } from '../garch/lanes.ts';
import { centredWeight, REAL_NODES } from './expansion.ts';
import { Tails } from './tails.ts';

export interface Slice {
  steps: number;
  /** ln(strike / forward) of each option. */
  kinks: number[];
}

const BATCH = 16;
const MAX_HARMONIC = 100_000;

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

  add(logModulus: number, phase: number, tolerance: number): void {
    const count = this.terms.length / 2;
    const [re, im] = centredWeight(this.reach, 1, REAL_NODES + count);
    const modulus = 2 * Math.exp(logModulus);
    const [cos, sin] = [modulus * Math.cos(phase), modulus * Math.sin(phase)];
    this.terms.push(re * cos - im * sin, re * sin + im * cos);
    this.converged = !(modulus * (Math.abs(re) + Math.abs(im)) * (count + 1) > tolerance);
  }

  prices(): number[] {
    const { terms, reach } = this;
    return this.kinks.map((kink) => {
      // Horner's rule in e^(−2iπk/R), then the half turn that makes the harmonics odd.
      const cos = Math.cos((Math.PI * kink) / reach);
      const sin = -Math.sin((Math.PI * kink) / reach);
      const turnRe = cos * cos - sin * sin;
      const turnIm = 2 * cos * sin;
      let re = 0;
      let im = 0;
      for (let at = terms.length - 2; at >= 0; at -= 2) {
        const next = re * turnRe - im * turnIm + terms[at];
        im = re * turnIm + im * turnRe + terms[at + 1];
        re = next;
      }
      const strike = Math.exp(kink);
      const put = strike * (0.5 + re * cos - im * sin) - 1 / (1 + Math.exp(reach));
      return kink < 0 ? put : put + 1 - strike;
    });
  }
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

  let next = 1;
  for (let open = series; open.length > 0; open = open.filter((one) => !one.converged)) {
    if (next > MAX_HARMONIC) return null;
    const harmonics: number[] = [];
    for (; harmonics.length < BATCH; next += 2) {
      if (open.some((one) => next % one.stride === 0)) harmonics.push(next);
    }
    const lanes = new Lanes(BATCH);
    harmonics.forEach((harmonic, lane) => lanes.addExponent(lane, 0, (harmonic * Math.PI) / widest));
    let taken = 0;
    for (const one of open) {
      lanes.stepBack(garch, one.steps - taken);
      taken = one.steps;
      for (let lane = 0; lane < BATCH && !one.converged; lane++) {
        if (harmonics[lane] % one.stride !== 0) continue;
        one.add(lanes.logModulus(lane, garch.variance), lanes.phase(lane, garch.variance), tolerance);
      }
    }
  }
  const prices = series.map((one) => one.prices());
  return prices.every((slice) => slice.every(Number.isFinite)) ? prices : null;
}
