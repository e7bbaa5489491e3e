import { normalCdf, normalDensity } from '../numerics/normal.ts';
import { findRoot } from '../numerics/roots.ts';
import { outOfTheMoney, piecesBeyond, signOf, type OptionType, type Piece } from './contract.ts';

export function intrinsicValue(type: OptionType, price: number, strike: number): number {
  return Math.max(signOf(type) * (price - strike), 0);
}

/** Black's formula, undiscounted. `deviation` is volatility × √time. */
export function blackPrice(type: OptionType, forward: number, strike: number, deviation: number): number {
  if (deviation <= 0) return intrinsicValue(type, forward, strike);
  const sign = signOf(type);
  const d1 = Math.log(forward / strike) / deviation + deviation / 2;
  return Math.max(sign * (forward * normalCdf(sign * d1) - strike * normalCdf(sign * (d1 - deviation))), 0);
}

/** The derivative of `blackPrice` in the deviation. */
export function blackVega(forward: number, strike: number, deviation: number): number {
  return forward * normalDensity(Math.log(forward / strike) / deviation + deviation / 2);
}

/** The deviation at which `blackPrice` gives this undiscounted price, or null when none does. */
export function impliedDeviation(
  type: OptionType,
  forward: number,
  strike: number,
  price: number,
): number | null {
  const timeValue = price - intrinsicValue(type, forward, strike);
  if (!(timeValue > 0 && timeValue < Math.min(forward, strike))) return null;
  const quoted = outOfTheMoney(strike, forward);
  return findRoot((deviation) => blackPrice(quoted, forward, strike, deviation) - timeValue, 0, 20);
}

/** P(low < Z < high), from the tails that are small. */
const between = (low: number, high: number) =>
  low + high > 0 ? normalCdf(-low) - normalCdf(-high) : normalCdf(high) - normalCdf(low);

/** A piece's value at its edge `z`, times the density at `x`, which is that edge standardised. */
function jumpDensity({ constant, slope }: Piece, z: number, x: number): number {
  const jump = Number.isFinite(z) ? constant + slope * Math.exp(z) : 0;
  return Math.abs(jump) > 1e-12 * Math.abs(constant) ? jump * normalDensity(x) : 0;
}

/**
 * Black and Scholes's portfolio for any payoff: the money in the stock and in a zero-coupon bond. `stock` and `zero`
 * are today's prices of a share and of 1, both delivered at maturity.
 */
export function blackHoldings(pieces: Piece[], stock: number, zero: number, deviation: number) {
  const mean = Math.log(stock / zero) - (deviation * deviation) / 2;
  const held = { stock: 0, bond: 0 };
  for (const piece of pieces) {
    const { from, to, constant, slope } = piece;
    const low = (from - mean) / deviation;
    const high = (to - mean) / deviation;
    // A payoff that jumps at an edge is hedged there by more stock, bought on credit.
    const forJumps = (zero * (jumpDensity(piece, from, low) - jumpDensity(piece, to, high))) / deviation;
    held.stock += slope * stock * between(low - deviation, high - deviation) + forJumps;
    held.bond += constant * zero * between(low, high) - forJumps;
  }
  return held;
}

/**
 * The same for a payoff that is lost at a barrier not yet reached, by reflection in it. `gap` is ln(level / spot), and
 * `growth` is ln(forward / spot). It holds when the growth and the volatility are constant.
 */
export function knockOutHoldings(
  pieces: Piece[],
  stock: number,
  zero: number,
  deviation: number,
  gap: number,
  growth: number,
) {
  const near = piecesBeyond(pieces, Math.log(stock / zero) - growth + gap, -Math.sign(gap));
  const direct = blackHoldings(near, stock, zero, deviation);
  const image = blackHoldings(near, stock * Math.exp(2 * gap), zero, deviation);
  const power = reflectionPower(growth, deviation);
  const weight = Math.exp(Math.min(power * gap, 700));
  const lost = weight * (image.stock + image.bond);
  const inStock = direct.stock + weight * image.stock + power * lost;
  return { stock: inStock, bond: direct.stock + direct.bond - lost - inStock };
}

/** The image of a payoff in a barrier counts (level / spot) to this power. */
export const reflectionPower = (growth: number, deviation: number) => (2 * growth) / deviation ** 2 - 1;
