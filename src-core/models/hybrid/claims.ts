import { frequency, nodeWeight, REAL_NODES, realPart, type Kink } from './expansion.ts';
import type { Ladder } from './model.ts';
import { kinksWithin, type Range } from './tails.ts';

/**
 * A ladder of options as weights on the nodes of x = ln(S / forward), in units of the forward. After the strikes
 * come two more claims: S ∂/∂S and S² ∂²/∂S² of the first. A call is the put plus S − K, which the real nodes carry.
 */
export class Claims {
  readonly count: number;
  readonly reach: number;
  /** Whether any strike lies where the stock may end on either side of it. */
  readonly needsFrequencies: boolean;
  /** The largest that a payoff's weights can be, for judging which terms matter. */
  readonly scale: number;
  private readonly kinks: Kink[];
  private readonly isCall: boolean;
  private readonly rows: Float64Array[] = [];

  constructor({ type, strikes }: Ladder, forward: number, range: Range) {
    this.kinks = kinksWithin(
      range,
      strikes.map((strike) => Math.log(strike / forward)),
    );
    this.count = strikes.length + 2;
    this.reach = this.kinks[0].reach;
    this.isCall = type === 'call';
    this.needsFrequencies = this.kinks.some((kink) => kink.side === 'both');
    const paying = this.kinks.filter((kink) => !(this.isCall && kink.side === 'below'));
    this.scale = Math.max(1, ...paying.map(({ kink }) => Math.exp(kink)));
  }

  /** A bound on any strike's weight at a node, the conjugate node included. */
  envelope(node: number): number {
    const omega = frequency(node, this.reach);
    return node < REAL_NODES ? this.scale : (2 * this.scale) / (this.reach * omega * Math.hypot(1, omega));
  }

  /** Adds each claim's share of the value re + i im at a node to `totals`, from position `offset`. */
  addTo(totals: Float64Array, offset: number, node: number, re: number, im: number): void {
    const weights = (this.rows[node] ??= this.weightsAt(node));
    for (let claim = 0; claim < this.count; claim++) {
      totals[offset + claim] += weights[2 * claim] * re - weights[2 * claim + 1] * im;
    }
  }

  private weightsAt(node: number): Float64Array {
    const weights = new Float64Array(2 * this.count);
    this.kinks.forEach((kink, claim) => {
      if (this.isCall && kink.side === 'below') return;
      const strike = Math.exp(kink.kink);
      const [re, im] = nodeWeight(kink, 1, node);
      const size = node < REAL_NODES ? strike : 2 * strike;
      const parity = !this.isCall || node >= REAL_NODES ? 0 : node === 0 ? -strike : 1;
      weights[2 * claim] = size * re + parity;
      weights[2 * claim + 1] = size * im;
    });
    // S ∂/∂S multiplies a node by φ, and S² ∂²/∂S² by φ(φ − 1).
    const [phiRe, phiIm] = [realPart(node), frequency(node, this.reach)];
    const deltaRe = weights[0] * phiRe - weights[1] * phiIm;
    const deltaIm = weights[0] * phiIm + weights[1] * phiRe;
    const gamma = [deltaRe * (phiRe - 1) - deltaIm * phiIm, deltaRe * phiIm + deltaIm * (phiRe - 1)];
    weights.set([deltaRe, deltaIm, ...gamma], 2 * this.kinks.length);
    return weights;
  }
}
