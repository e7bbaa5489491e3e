import type { Garch } from './garch.ts';
import { leapKernel, PAIR_SIZE, simdKernel, type Kernel } from './kernel.ts';

// Lanes are stored in pairs, the two values of each part side by side.
const U_RE = 0;
const U_IM = 2;
const HALF_V_RE = 4;
const HALF_V_IM = 6;
const A_RE = 8;
const A_IM = 10;
const B_RE = 12;
const B_IM = 14;

const SMALL_SHIFT = 0.2;

const placeOf = (lane: number) => (lane >> 1) * PAIR_SIZE + (lane & 1);
const pairsFor = (count: number) => (count + 1) >> 1;

/**
 * Many Heston-Nandi generating functions, carried backwards in time together. Each lane holds the complex A and B of
 *
 *     E[exp(Σ (u √h z − ½ v h + c z²))] = exp(A + B h(1)),
 *
 * where the sum runs over the steps taken so far. u and v are complex and belong to the lane. c is real and belongs to
 * the step. With u = v = φ and c = 0 this is E[(S/F)^φ] for a price S with forward F.
 */
export class Lanes {
  count: number;
  private state: Float64Array;
  private readonly kernel: Kernel;

  constructor(count: number, kernel = simdKernel) {
    this.count = count;
    this.state = new Float64Array(pairsFor(count) * PAIR_SIZE);
    this.kernel = kernel;
  }

  /** Starts again with `count` lanes, and room for one more. Those from `firstZero` on are zeros. Cheaper than new lanes. */
  reset(count: number, firstZero = 0): void {
    const size = pairsFor(count + 1) * PAIR_SIZE;
    if (size > this.state.length) this.state = new Float64Array(size);
    else for (let at = (firstZero >> 1) * PAIR_SIZE, { state } = this; at < size; at++) state[at] = 0;
    this.count = count;
  }

  /** Adds the exponent φ of a log price that loads `loading` on this factor's return. */
  addExponent(lane: number, phiRe: number, phiIm: number, loading = 1): void {
    const at = placeOf(lane);
    this.state[at + U_RE] += loading * phiRe;
    this.state[at + U_IM] += loading * phiIm;
    this.state[at + HALF_V_RE] += 0.5 * loading * loading * phiRe;
    this.state[at + HALF_V_IM] += 0.5 * loading * loading * phiIm;
  }

  /** Sets a lane to one of `source`, with an exponent added as by `addExponent`. */
  continueLane(
    lane: number,
    source: Lanes,
    from: number,
    phiRe: number,
    phiIm: number,
    loading: number,
  ): void {
    const into = this.state;
    const out = source.state;
    const target = placeOf(lane);
    const origin = placeOf(from);
    into[target + U_RE] = out[origin + U_RE] + loading * phiRe;
    into[target + U_IM] = out[origin + U_IM] + loading * phiIm;
    into[target + HALF_V_RE] = out[origin + HALF_V_RE] + 0.5 * loading * loading * phiRe;
    into[target + HALF_V_IM] = out[origin + HALF_V_IM] + 0.5 * loading * loading * phiIm;
    for (let part = A_RE; part < PAIR_SIZE; part += 2) into[target + part] = out[origin + part];
  }

  copy(copy = new Lanes(0, this.kernel)): Lanes {
    copy.reset(this.count, this.count);
    for (let at = pairsFor(this.count) * PAIR_SIZE - 1; at >= 0; at--) copy.state[at] = this.state[at];
    return copy;
  }

  /**
   * Raises each of `strays` to how far its lane's exponents may move E[z²] at this step, as a share of it. That is
   * 1/d + h (u − 2αγB)² / d², with h at most `variance`, and the 2 is a margin.
   */
  raiseStrays({ alpha, gamma }: Garch, variance: number, strays: Float64Array): void {
    const { state, count } = this;
    const leverage = Math.abs(gamma);
    for (let lane = 0; lane < count; lane++) {
      const at = placeOf(lane);
      const real = 2 * alpha * state[at + B_RE];
      const shift = Math.abs(real) + 2 * alpha * Math.abs(state[at + B_IM]);
      const lean = Math.abs(state[at + U_RE]) + Math.abs(state[at + U_IM]) + leverage * shift;
      // A real exponent can bring d near zero, where that estimate fails.
      const stray = real < SMALL_SHIFT ? 2 * (shift + variance * lean * lean) : Infinity;
      if (stray > strays[lane]) strays[lane] = stray;
    }
  }

  /** The real part of the log generating function, given the first step's variance. */
  logModulus(lane: number, variance: number): number {
    const at = placeOf(lane);
    return this.state[at + A_RE] + this.state[at + B_RE] * variance;
  }

  phase(lane: number, variance: number): number {
    const at = placeOf(lane);
    return this.state[at + A_IM] + this.state[at + B_IM] * variance;
  }

  /**
   * Takes `steps` steps back (Liang and Wang, equation A.1), with d = 1 − 2(αB + c):
   *
   *     A ← A + ωB − ½ ln d,    B ← (β + αγ²)B − ½v + (u − 2αγB)² / 2d.
   *
   * At the k-th step back c is `squares[k]`. A lane whose expectation is infinite becomes NaN.
   */
  stepBack(garch: Omit<Garch, 'variance'>, steps: number, squares?: Float64Array): void {
    if (squares && squares.length < steps) throw new RangeError('Too few squares for these steps');
    if (steps > 0) this.kernel(this.state, pairsFor(this.count), garch, steps, squares);
  }

  /**
   * Takes at least one step back with c = 0, by the closed form of leap.as. `doubts` gets an estimate of the error in
   * each lane's log generating function, which is infinite where the form does not hold.
   */
  leapBack(garch: Garch, steps: number, doubts: Float64Array): void {
    leapKernel(this.state, pairsFor(this.count), garch, steps, doubts);
  }
}
