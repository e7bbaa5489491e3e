/** The payoff in Liang and Wang's equation 2.5, as weights on the nodes of expansion.ts. The series is ours. */
import { piecesOf } from '../../contracts/contract.ts';
import { centredWeight, frequency, nodeWeight, REAL_NODES, realPart, type Kink } from './expansion.ts';
import type { HybridType, Ladder } from './model.ts';
import { kinksWithin, type Range } from './tails.ts';

/** The ratio of one reach to the next that may be chosen. */
const REACH_RATIO = 2 ** (1 / 12);

/** The least whole power of `ratio` that is not below `value`. */
export function roundUpToPower(value: number, ratio: number): number {
  return ratio ** Math.ceil(Math.log(value) / Math.log(ratio));
}

/** Pays constant + slope × eˣ on one side of a kink in x = ln(S / forward), in multiples of `unit`. */
export interface Payoff {
  kink: number;
  paysAbove: boolean;
  constant: number;
  slope: number;
  /** The forward, or 1 for a payoff of cash. */
  unit: number;
  /** The payoff just on its paying side of the kink. */
  jump: number;
  /** The larger of its two terms there. */
  size: number;
}

export function payoffOf(type: HybridType, strike: number, forward: number): Payoff {
  const [{ to, constant, slope }, ...others] = piecesOf({ type, strike });
  if (others.length > 0) throw new Error(`The series takes a payoff in one piece, and ${type} has more`);
  const unit = slope === 0 ? 1 : forward;
  return {
    kink: Math.log(strike / forward),
    paysAbove: to === Infinity,
    constant: constant / unit,
    slope,
    unit,
    jump: (constant + slope * strike) / unit,
    size: Math.max(Math.abs(constant), Math.abs(slope * strike)) / unit,
  };
}

/** The part below the kink is so many puts, (1 − eᶻ) 1{z < 0}, and so many digitals, 1{z < 0}. */
function partBelow({ paysAbove, constant, jump }: Payoff) {
  const sign = paysAbove ? -1 : 1;
  return { puts: sign * (constant - jump), digitals: sign * jump };
}

/** The stock's nodes. They are rounded up, so that nearby strikes have exactly the same ones and can share work. */
export class StockNodes {
  readonly reach: number;
  /** The largest that a payoff's weights can be, for judging which terms matter. */
  readonly scale: number;
  /** Whether any strike lies where the stock may end on either side of it. */
  readonly needsFrequencies: boolean;
  /** The weights of a payoff that jumps at its strike fade more slowly. */
  readonly isContinuous: boolean;

  constructor(kinks: Kink[], payoffs: Payoff[]) {
    const paying = payoffs.filter(({ paysAbove }, i) => !(paysAbove && kinks[i].side === 'below'));
    this.reach = roundUpToPower(kinks[0].reach, REACH_RATIO);
    this.scale = roundUpToPower(Math.max(1, ...paying.map(({ size }) => size)), Math.SQRT2);
    this.needsFrequencies = kinks.some((kink) => kink.side === 'both');
    this.isContinuous = payoffs.every(({ jump }) => jump === 0);
  }

  /** A bound on any strike's weight at a node, the conjugate node included. */
  envelope(node: number): number {
    if (node < REAL_NODES) return this.scale;
    const omega = frequency(node, this.reach);
    return (2 * this.scale) / (this.reach * omega * (this.isContinuous ? Math.sqrt(1 + omega * omega) : 1));
  }
}

/**
 * A ladder of options as weights on the nodes of x, each in its payoff's unit. After the strikes come two more claims:
 * S ∂/∂S and S² ∂²/∂S² of the first. What pays above its kink is the whole line, which the real nodes carry, less the
 * part below.
 */
export class Claims {
  readonly count: number;
  readonly nodes: StockNodes;
  private readonly kinks: Kink[];
  private readonly payoffs: Payoff[];
  /** For each node in turn, each claim's weight: real and imaginary parts. */
  private readonly weights: number[] = [];
  /** For each strike, e^(−iνk) at the next harmonic, and the turn from one harmonic to the next. */
  private readonly phasors: Record<'puts' | 'digitals' | 're' | 'im' | 'turnRe' | 'turnIm', number>[];

  constructor({ type, strikes }: Ladder, forward: number, range: Range) {
    this.payoffs = strikes.map((strike) => payoffOf(type, strike, forward));
    const kinks = kinksWithin(
      range,
      this.payoffs.map(({ kink }) => kink),
    );
    this.count = strikes.length + 2;
    this.nodes = new StockNodes(kinks, this.payoffs);
    const { reach } = this.nodes;
    this.kinks = kinks.map(({ kink, side, usesUnitNode }) => ({ kink, reach, side, usesUnitNode }));
    this.phasors = kinks.map(({ kink, side }, i) => {
      const { puts, digitals } = side === 'both' ? partBelow(this.payoffs[i]) : { puts: 0, digitals: 0 };
      const cos = Math.cos((Math.PI * kink) / reach);
      const sin = -Math.sin((Math.PI * kink) / reach);
      return { puts, digitals, re: cos, im: sin, turnRe: cos * cos - sin * sin, turnIm: 2 * cos * sin };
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
    if (node < REAL_NODES)
      this.kinks.forEach((kink, i) => weights.push(this.realWeight(kink, this.payoffs[i], node), 0));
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

  private realWeight(kink: Kink, payoff: Payoff, node: number): number {
    if (payoff.paysAbove && kink.side === 'below') return 0;
    const line = !payoff.paysAbove ? 0 : node === 0 ? payoff.constant : payoff.slope;
    const { puts, digitals } = partBelow(payoff);
    return puts * nodeWeight(kink, 1, node)[0] + digitals * nodeWeight(kink, 0, node)[0] + line;
  }

  private addHarmonic(node: number): void {
    const [putRe, putIm] = centredWeight(this.nodes.reach, 1, node);
    const digitalIm = centredWeight(this.nodes.reach, 0, node)[1];
    for (const phasor of this.phasors) {
      const { puts, digitals, re, im, turnRe, turnIm } = phasor;
      const weightRe = puts * putRe;
      const weightIm = puts * putIm + digitals * digitalIm;
      this.weights.push(2 * (weightRe * re - weightIm * im), 2 * (weightRe * im + weightIm * re));
      phasor.re = re * turnRe - im * turnIm;
      phasor.im = re * turnIm + im * turnRe;
    }
  }
}
