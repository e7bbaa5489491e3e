import { normalCdf, normalDensity } from '../numerics/normal.ts';
import { findRoot } from '../numerics/roots.ts';
import type { OptionType } from './contract.ts';

export function intrinsicValue(type: OptionType, price: number, strike: number): number {
  return Math.max(type === 'call' ? price - strike : strike - price, 0);
}

/** Black's formula, undiscounted. `deviation` is volatility × √time. */
export function blackPrice(type: OptionType, forward: number, strike: number, deviation: number): number {
  if (deviation <= 0) return intrinsicValue(type, forward, strike);
  const sign = type === 'call' ? 1 : -1;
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
  const outOfTheMoney = strike >= forward ? 'call' : 'put';
  return findRoot((deviation) => blackPrice(outOfTheMoney, forward, strike, deviation) - timeValue, 0, 20);
}
