import { normalCdf, normalDensity } from '../numerics/normal.ts';
import { findRoot } from '../numerics/roots.ts';
import { outOfTheMoney, signOf, type OptionType, type Piece } from './contract.ts';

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

/**
 * Black and Scholes's portfolio for any payoff: the money in the stock and in a zero-coupon bond. `stock` and `zero`
 * are today's prices of a share and of 1, both delivered at maturity.
 */
export function blackHoldings(pieces: Piece[], stock: number, zero: number, deviation: number) {
  const mean = Math.log(stock / zero) - (deviation * deviation) / 2;
  const held = { stock: 0, bond: 0 };
  for (const { from, to, constant, slope } of pieces) {
    const [low, high] = [(from - mean) / deviation, (to - mean) / deviation];
    // A payoff that jumps at an edge is hedged there by more stock, bought on credit.
    const jumpAt = (z: number, x: number) => {
      const jump = Number.isFinite(z) ? constant + slope * Math.exp(z) : 0;
      return Math.abs(jump) > 1e-12 * Math.abs(constant) ? (zero * jump * normalDensity(x)) / deviation : 0;
    };
    const forJumps = jumpAt(from, low) - jumpAt(to, high);
    held.stock += slope * stock * between(low - deviation, high - deviation) + forJumps;
    held.bond += constant * zero * between(low, high) - forJumps;
  }
  return held;
}
