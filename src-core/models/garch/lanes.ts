import type { Garch } from './garch.ts';

/** The largest phase that the running product of denominators may reach before its logarithm is taken. */
const SAFE_PHASE = 2;

/**
 * Many Heston-Nandi generating functions, carried backwards in time together. Each lane holds the complex A and B of
 *
 *     E[exp(Σ (u √h z − ½ v h + c z²))] = exp(A + B h(1)),
 *
 * where the sum runs over the steps taken so far. u and v are complex and belong to the lane. c is real and belongs to
 * the step. With u = v = φ and c = 0 this is E[(S/F)^φ] for a price S with forward F.
 */
export class Lanes {
  readonly count: number;
  readonly uRe: Float64Array;
  readonly uIm: Float64Array;
  readonly vRe: Float64Array;
  readonly vIm: Float64Array;
  readonly aRe: Float64Array;
  readonly aIm: Float64Array;
  readonly bRe: Float64Array;
  readonly bIm: Float64Array;

  constructor(count: number) {
    const memory = new Float64Array(8 * count);
    const part = (index: number) => memory.subarray(index * count, (index + 1) * count);
    this.count = count;
    [this.uRe, this.uIm, this.vRe, this.vIm] = [part(0), part(1), part(2), part(3)];
    [this.aRe, this.aIm, this.bRe, this.bIm] = [part(4), part(5), part(6), part(7)];
  }

  /** Adds the exponent φ of a log price that loads `loading` on this factor's return. */
  addExponent(lane: number, phiRe: number, phiIm: number, loading = 1): void {
    this.uRe[lane] += loading * phiRe;
    this.uIm[lane] += loading * phiIm;
    this.vRe[lane] += loading * loading * phiRe;
    this.vIm[lane] += loading * loading * phiIm;
  }

  copyLane(lane: number, source: Lanes, from: number): void {
    this.uRe[lane] = source.uRe[from];
    this.uIm[lane] = source.uIm[from];
    this.vRe[lane] = source.vRe[from];
    this.vIm[lane] = source.vIm[from];
    this.aRe[lane] = source.aRe[from];
    this.aIm[lane] = source.aIm[from];
    this.bRe[lane] = source.bRe[from];
    this.bIm[lane] = source.bIm[from];
  }

  /** The real part of the log generating function, given the first step's variance. */
  logModulus(lane: number, variance: number): number {
    return this.aRe[lane] + this.bRe[lane] * variance;
  }

  phase(lane: number, variance: number): number {
    return this.aIm[lane] + this.bIm[lane] * variance;
  }

  /**
   * Takes `steps` steps back (Liang and Wang, equation A.1), with d = 1 − 2(αB + c):
   *
   *     A ← A + ωB − ½ ln d,    B ← (β + αγ²)B − ½v + (u − 2αγB)² / 2d.
   *
   * `squares[k]` is c at the k-th step back. A lane whose expectation is infinite becomes NaN.
   */
  stepBack(garch: Omit<Garch, 'variance'>, steps: number, squares?: Float64Array): void {
    const { omega, alpha, beta, gamma } = garch;
    const [twoAlpha, tilt, decay] = [2 * alpha, 2 * alpha * gamma, beta + alpha * gamma * gamma];
    const { uRe, uIm, vRe, vIm, aRe, aIm, bRe, bIm } = this;
    for (let lane = 0; lane < this.count; lane++) {
      const ur = uRe[lane];
      const ui = uIm[lane];
      const halfVr = 0.5 * vRe[lane];
      const halfVi = 0.5 * vIm[lane];
      let br = bRe[lane];
      let bi = bIm[lane];
      let sumRe = 0;
      let sumIm = 0;
      let productRe = 1;
      let productIm = 0;
      let turn = 0;
      for (let step = 0; step < steps; step++) {
        const dr = (squares ? 1 - 2 * squares[step] : 1) - twoAlpha * br;
        const di = -twoAlpha * bi;
        if (!(dr > 0)) br = NaN;
        const half = 0.5 / (dr * dr + di * di);
        const nr = ur - tilt * br;
        const ni = ui - tilt * bi;
        const sr = nr * nr - ni * ni;
        const si = 2 * nr * ni;
        sumRe += br;
        sumIm += bi;
        br = decay * br - halfVr + (sr * dr + si * di) * half;
        bi = decay * bi - halfVi + (si * dr - sr * di) * half;
        // |d − 1| bounds both the phase of d and the growth of the product.
        turn += Math.abs(di) + Math.abs(dr - 1);
        if (turn > SAFE_PHASE) {
          aRe[lane] -= 0.25 * Math.log(productRe * productRe + productIm * productIm);
          aIm[lane] -= 0.5 * Math.atan2(productIm, productRe);
          productRe = 1;
          productIm = 0;
          turn = Math.abs(di) + Math.abs(dr - 1);
        }
        const nextRe = productRe * dr - productIm * di;
        productIm = productRe * di + productIm * dr;
        productRe = nextRe;
      }
      aRe[lane] += omega * sumRe - 0.25 * Math.log(productRe * productRe + productIm * productIm);
      aIm[lane] += omega * sumIm - 0.5 * Math.atan2(productIm, productRe);
      bRe[lane] = br;
      bIm[lane] = bi;
    }
  }
}
