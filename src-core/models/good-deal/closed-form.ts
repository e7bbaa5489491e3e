/**
 * The price of a claim on a lognormal underlying, from a writer who is safe or whose assets are lognormal too.
 * Murgoci (2009), chapter 2, propositions 2.3 and 3.2, with their signs corrected.
 */
import { BivariateNormal } from '../../numerics/bivariate-normal.ts';
import { clamp } from '../../numerics/grids.ts';
import { normalCdf, normalDensity } from '../../numerics/normal.ts';
import { integrate } from '../../numerics/quadrature.ts';
import type { LogBarrier, Claim } from './claim.ts';
import { payoffAt, piecesBeyond, type Piece } from '../../contracts/contract.ts';
import { accumulate, type Period } from './market.ts';
import { partition } from '../../market/steps.ts';

/** The normal law of the change in z up to maturity. */
export interface Move {
  mean: number;
  deviation: number;
}

/** The normal law of w = ln(assets / debt) at maturity, with one mean for each pricing measure. */
export interface Writer {
  means: number[];
  deviation: number;
  correlation: number;
  /** When w < 0 the holder gets this × eʷ of the payoff. */
  recovery: number;
}

const SAFE: Writer = { means: [], deviation: 1, correlation: 0, recovery: 1 };

/** A larger weight on the reflected term would magnify the rounding of its probabilities beyond 1e-12. */
const LARGEST_REFLECTION = 1e3;

/** Deviations beyond which a normal density adds nothing to an integral. */
const REACH = 10;

export function moveOf(periods: Period[]): Move {
  const variance = accumulate(periods, (period) => period.volatility ** 2);
  return {
    mean: accumulate(periods, (period) => period.growth) - variance / 2,
    deviation: Math.sqrt(variance),
  };
}

/** probability × exp(exponent), where the exponential alone might overflow. */
function weigh(probability: number, exponent: number): number {
  if (probability <= 0) return 0;
  return exponent < 700 ? probability * Math.exp(exponent) : Math.exp(exponent + Math.log(probability));
}

/** Sums expectations of payoffs, times the share that is paid: first in full, then under each measure. */
class Expectations {
  readonly totals: number[];
  private readonly writer: Writer;
  private readonly deviation: number;
  private pair: BivariateNormal | undefined;

  constructor(deviation: number, writer: Writer) {
    this.totals = [0, ...writer.means.map(() => 0)];
    this.writer = writer;
    this.deviation = deviation;
  }

  /** Adds `weight` times a payoff, for z with this mean and every mean of w moved by `shift`. */
  add(pieces: Piece[], mean: number, weight = 1, shift = 0): void {
    const { deviation, writer } = this;
    const variance = deviation * deviation;
    const covariance = writer.correlation * deviation * writer.deviation;
    for (const piece of pieces) {
      if (piece.constant !== 0) this.addDigital(piece, mean, weight * piece.constant, shift);
      if (piece.slope === 0) continue;
      const forward = Math.exp(mean + variance / 2);
      this.addDigital(piece, mean + variance, weight * piece.slope * forward, shift + covariance);
    }
  }

  /** A stretch of z is the difference of two tails, taken on the side where they are small. */
  private addDigital({ from, to }: Piece, mean: number, weight: number, shift: number): void {
    const low = (from - mean) / this.deviation;
    const high = (to - mean) / this.deviation;
    const side = low + high > 0 ? -1 : 1;
    this.addTail(side > 0 ? high : -low, side, weight, shift);
    this.addTail(side > 0 ? low : -high, side, -weight, shift);
  }

  /** The event that `side` × the standardised z is below `x`. */
  private addTail(x: number, side: number, weight: number, shift: number): void {
    if (x === -Infinity) return;
    const { means, deviation, recovery } = this.writer;
    const correlation = side * this.writer.correlation;
    const tail = normalCdf(x);
    this.totals[0] += weight * tail;
    if (means.length === 0) return;
    if (this.pair?.correlation !== correlation) this.pair = new BivariateNormal(correlation);
    const tilted = x - correlation * deviation;
    const tiltedTail = normalCdf(tilted);
    for (let i = 0; i < means.length; i++) {
      const mean = means[i] + shift;
      const y = -mean / deviation;
      const recovered = weigh(this.pair.cdf(tilted, y - deviation, tiltedTail), mean + deviation ** 2 / 2);
      this.totals[i + 1] += weight * (tail - this.pair.cdf(x, y, tail) + recovery * recovered);
    }
  }
}

/** The expected share of the payoff that is paid, when w is normal. */
function sharePaid(mean: number, deviation: number, recovery: number): number {
  if (deviation === 0) return mean >= 0 ? 1 : recovery * Math.exp(mean);
  const distance = mean / deviation;
  return normalCdf(distance) + recovery * weigh(normalCdf(-distance - deviation), mean + deviation ** 2 / 2);
}

/** The part of `pieces` paid on paths that touch the barrier: given where z ends, w is independent of the path. */
function touchedByQuadrature(pieces: Piece[], start: number, level: number, move: Move, writer: Writer) {
  const { mean, deviation } = move;
  const loading = writer.correlation * writer.deviation;
  const unexplained = writer.deviation * Math.sqrt(1 - writer.correlation ** 2);
  const standardise = (z: number) => (z - start - mean) / deviation;
  const decay = (2 * (level - start)) / deviation;
  const edge = standardise(level);
  const size = Math.max(...pieces.map((p) => Math.abs(p.constant) + Math.abs(p.slope) * Math.exp(level)), 0);
  const breaks = [
    ...pieces.flatMap(({ from, to }) => [standardise(from), standardise(to)]),
    ...[1, 6, 36].map((lengths) => edge - lengths / decay),
    ...[-4, 0, 4],
  ];
  const integral = (paid: (x: number) => number, kinks: number[]) =>
    integrate(
      (x) => {
        const payoff = payoffAt(pieces, start + mean + deviation * x);
        return payoff && payoff * normalDensity(x) * Math.exp(-decay * (edge - x)) * paid(x);
      },
      partition(-REACH, REACH + deviation, [...breaks, ...kinks]),
      1e-14 * size,
    ).value;
  return [
    integral(() => 1, []),
    ...writer.means.map((centre) =>
      integral(
        (x) => sharePaid(centre + loading * x, unexplained, writer.recovery),
        [-6, 0, 6].map((away) => (away * unexplained - centre) / loading),
      ),
    ),
  ];
}

/** Reflection in the barrier. It moves the start of w too, by its regression on z. */
function barrierExpectations({ start, pieces }: Claim, barrier: LogBarrier, move: Move, writer: Writer) {
  const { level, side, knocksIn } = barrier;
  const near = piecesBeyond(pieces, level, -side);
  const sums = new Expectations(move.deviation, writer);
  sums.add(knocksIn ? piecesBeyond(pieces, level, side) : near, start + move.mean);
  const sign = knocksIn ? 1 : -1;
  const jump = 2 * (level - start);
  const weight = Math.exp((jump * move.mean) / move.deviation ** 2);
  if (weight * Math.max(Math.exp(jump), 1) > LARGEST_REFLECTION) {
    const touched = touchedByQuadrature(near, start, level, move, writer);
    return sums.totals.map((total, i) => total + sign * touched[i]);
  }
  const shift = (jump * writer.correlation * writer.deviation) / move.deviation;
  sums.add(near, start + jump + move.mean, sign * weight, shift);
  return sums.totals;
}

/** Whether the closed form holds. A barrier needs a constant growth and volatility. */
export function hasClosedForm(claim: Claim, periods: Period[]): boolean {
  const [{ growth, volatility }] = periods;
  const isLikeFirst = (period: Period) =>
    period.volatility === volatility && Math.abs(period.growth - growth) < 1e-12;
  return !claim.barrier || periods.every(isLikeFirst);
}

/** The default-free price, then the price under each of the writer's measures. */
export function closedFormPrices(claim: Claim, move: Move, writer = SAFE): number[] {
  let totals: number[];
  if (claim.barrier) totals = barrierExpectations(claim, claim.barrier, move, writer);
  else {
    const sums = new Expectations(move.deviation, writer);
    sums.add(claim.pieces, claim.start + move.mean);
    totals = sums.totals;
  }
  const inFull = Math.max(totals[0], 0);
  return totals.map((total) => claim.unitPrice * clamp(total, 0, inFull));
}
