import { centredWeight, frequency, nodeWeight, REAL_NODES, realPart, type Kink } from './expansion.ts';
import type { Ladder } from './model.ts';
import { kinksWithin, type Range } from './tails.ts';

/** The ratio of one reach to the next that may be chosen. */
const REACH_RATIO = 2 ** (1 / 12);

/** The least whole power of `ratio` that is not below `value`. */
export function roundUpToPower(value: number, ratio: number): number {
  return ratio ** Math.ceil(Math.log(value) / Math.log(ratio));
}

/** The stock's nodes. They are rounded up, so that nearby strikes have exactly the same ones and can share work. */
export class StockNodes {
  readonly reach: number;
  /** The largest that a payoff's weights can be, for judging which terms matter. */
  readonly scale: number;
  /** Whether any strike lies where the stock may end on either side of it. */
  readonly needsFrequencies: boolean;

  constructor(kinks: Kink[], isCall: boolean) {
    const paying = kinks.filter((kink) => !(isCall && kink.side === 'below'));
    this.reach = roundUpToPower(kinks[0].reach, REACH_RATIO);
    this.scale = roundUpToPower(Math.max(1, ...paying.map(({ kink }) => Math.exp(kink))), Math.SQRT2);
    this.needsFrequencies = kinks.some((kink) => kink.side === 'both');
  }

  /** A bound on any strike's weight at a node, the conjugate node included. */
  envelope(node: number): number {
    const omega = frequency(node, this.reach);
    return node < REAL_NODES
      ? this.scale
      : (2 * this.scale) / (this.reach * omega * Math.sqrt(1 + omega * omega));
  }
}

/**
 * A ladder of options as weights on the nodes of x = ln(S / forward), in units of the forward. After the strikes
 * come two more claims: S ∂/∂S and S² ∂²/∂S² of the first. A call is the put plus S − K, which the real nodes carry.
 */
export class Claims {
  readonly count: number;
  readonly nodes: StockNodes;
  private readonly kinks: Kink[];
  private readonly isCall: boolean;
  /** For each node in turn, each claim's weight: real and imaginary parts. */
  private readonly weights: number[] = [];
  /** For each strike K, K e^(−iνk) at the next harmonic, and the turn from one harmonic to the next. */
  private readonly phasors: { re: number; im: number; turnRe: number; turnIm: number }[];

  constructor({ type, strikes }: Ladder, forward: number, range: Range) {
    const kinks = kinksWithin(
      range,
      strikes.map((strike) => Math.log(strike / forward)),
    );
    this.count = strikes.length + 2;
    this.isCall = type === 'call';
    this.nodes = new StockNodes(kinks, this.isCall);
    const { reach } = this.nodes;
    this.kinks = kinks.map((kink) => ({ ...kink, reach }));
    this.phasors = kinks.map(({ kink, side }) => {
      const [angle, size] = [(-Math.PI * kink) / reach, side === 'both' ? Math.exp(kink) : 0];
      return {
        re: size * Math.cos(angle),
        im: size * Math.sin(angle),
        turnRe: Math.cos(2 * angle),
        turnIm: Math.sin(2 * angle),
      };
    });
  }

  /** Adds each claim's share of the value re + i im at a node to `totals`, from position `offset`. */
  addTo(totals: Float64Array, offset: number, node: number, re: number, im: number): void {
    const { weights, count } = this;
    const first = 2 * count * node;
    while (weights.length <= first) this.addNode(weights.length / (2 * count));
    for (let claim = 0; claim < count; claim++) {
      totals[offset + claim] += weights[first + 2 * claim] * re - weights[first + 2 * claim + 1] * im;
    }
  }

  private addNode(node: number): void {
    const { weights } = this;
    const first = weights.length;
    if (node < REAL_NODES) for (const kink of this.kinks) weights.push(this.realWeight(kink, node), 0);
    else this.addHarmonic(node);
    // S ∂/∂S multiplies a node by φ, and S² ∂²/∂S² by φ(φ − 1).
    const phiRe = realPart(node);
    const phiIm = frequency(node, this.nodes.reach);
    const deltaRe = weights[first] * phiRe - weights[first + 1] * phiIm;
    const deltaIm = weights[first] * phiIm + weights[first + 1] * phiRe;
    weights.push(
      deltaRe,
      deltaIm,
      deltaRe * (phiRe - 1) - deltaIm * phiIm,
      deltaRe * phiIm + deltaIm * (phiRe - 1),
    );
  }

  private realWeight(kink: Kink, node: number): number {
    if (this.isCall && kink.side === 'below') return 0;
    const strike = Math.exp(kink.kink);
    const parity = !this.isCall ? 0 : node === 0 ? -strike : 1;
    return strike * nodeWeight(kink, 1, node)[0] + parity;
  }

  private addHarmonic(node: number): void {
    const [weightRe, weightIm] = centredWeight(this.nodes.reach, 1, node);
    for (const phasor of this.phasors) {
      const { re, im, turnRe, turnIm } = phasor;
      this.weights.push(2 * (weightRe * re - weightIm * im), 2 * (weightRe * im + weightIm * re));
      phasor.re = re * turnRe - im * turnIm;
      phasor.im = re * turnIm + im * turnRe;
    }
  }
}
