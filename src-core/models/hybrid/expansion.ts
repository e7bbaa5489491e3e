/**
 * Our series for the integrals of Liang and Wang's theorem 2.1.
 *
 * A put's payoff, a digital's and the loss at default all have the form (1 − a eᶻ) 1{z < 0}. For |z| < R it equals
 *
 *     ½ − a eᶻ / (1 + eᴿ) + (1/R) Σ [1/(−iν) − a/(1 − iν)] e^(iνz),    ν = ±π/R, ±3π/R, …
 *
 * so its expectation is a weighted sum of the generating function at these exponents, the nodes. Taking out the two
 * real terms leaves only odd harmonics, half as many as a plain Fourier series has.
 */
import { Refusal } from '../../errors.ts';

/** Node 0 is the exponent 0 and node 1 the exponent 1. The imaginary ones follow, in ascending order. */
export const REAL_NODES = 2;

export function realPart(node: number): number {
  return node === 1 ? 1 : 0;
}

export function frequency(node: number, reach: number): number {
  return node < REAL_NODES ? 0 : ((2 * (node - REAL_NODES) + 1) * Math.PI) / reach;
}

/** One kinked function of x, with z = x − kink. */
export interface Kink {
  kink: number;
  /** R. */
  reach: number;
  /** Where x lies, all but a negligible tail: when wholly on one side of the kink, the real nodes are enough. */
  side: 'below' | 'above' | 'both';
  /** False drops the node 1, for when its expectation is infinite; R must then be so large that it is negligible. */
  usesUnitNode: boolean;
}

/** A harmonic's weight when the kink is at 0. A kink at k multiplies it by e^(−iνk). */
export function centredWeight(reach: number, a: number, node: number): [number, number] {
  const nu = frequency(node, reach);
  const re = -a / (1 + nu * nu) / reach;
  return [re, 1 / (nu * reach) + nu * re];
}

/** The weight of E[e^(φx)] in E[(1 − a eᶻ) 1{z < 0}], as [real, imaginary]. */
export function nodeWeight(
  { kink, reach, side, usesUnitNode }: Kink,
  a: number,
  node: number,
): [number, number] {
  if (side === 'above' || (node === 1 && !usesUnitNode)) return [0, 0];
  if (side === 'below') return [node === 0 ? 1 : node === 1 ? -a * Math.exp(-kink) : 0, 0];
  if (node === 0) return [0.5, 0];
  if (node === 1) return [-a / (Math.exp(kink) + Math.exp(kink + reach)), 0];
  const [re, im] = centredWeight(reach, a, node);
  const cos = Math.cos(frequency(node, reach) * kink);
  const sin = Math.sin(frequency(node, reach) * kink);
  return [re * cos + im * sin, im * cos - re * sin];
}

export function tooSlow(): Refusal {
  return new Refusal(
    'The series does not converge for these variance processes, whose tails are too heavy at this maturity. ' +
      'Use the simulation engine, a looser accuracy or a shorter maturity.',
    'engine',
    [],
    'series-too-slow',
    { label: 'Use simulation', set: { engine: 'simulation' } },
  );
}
