import type { Piece } from '../../contracts/contract.ts';
import { normalCdf } from '../../numerics/normal.ts';
import type { Corrections } from './garch-law.ts';

/** Pays constant + slope × price where side × (ln price − level) > 0. An infinite level is passed always. */
export interface Tail {
  level: number;
  side: number;
  constant: number;
  slope: number;
}

/** A payoff as a sum of tails: all on one side if that is given, and else each piece on the side where it is open. */
export function tailsOf(pieces: Piece[], onSide?: number): Tail[] {
  const tails: Tail[] = [];
  for (const { from, to, constant, slope } of pieces) {
    const side = onSide ?? (to === Infinity ? 1 : -1);
    const far = side > 0 ? to : from;
    tails.push({ level: side > 0 ? from : to, side, constant, slope });
    if (Number.isFinite(far)) tails.push({ level: far, side, constant: -constant, slope: -slope });
  }
  return tails;
}

/** Options that pay the distance by which the price ends beyond a strike, at this `level` in the log price. */
export const optionTail = (level: number, side: number, units: number): Tail => ({
  level,
  side,
  constant: -side * units * Math.exp(level),
  slope: side * units,
});

/** What a tail pays just past its level: its digital part. */
export function stepOf({ level, constant, slope }: Tail): number {
  const step = constant + slope * Math.exp(level);
  return Math.abs(step) > 1e-12 * Math.abs(constant) ? step : 0;
}

/** Undiscounted, given the log of the forward. */
export function blackValue(tails: Tail[], forward: number, deviation: number): number {
  let value = 0;
  for (const { level, side, constant, slope } of tails) {
    const d2 = (forward - level) / Math.max(deviation, 1e-100) - deviation / 2;
    value += constant * normalCdf(side * d2) + slope * Math.exp(forward) * normalCdf(side * (d2 + deviation));
  }
  return value;
}

/** The same under a GARCH law. */
export function garchValue(tails: Tail[], forward: number, corrections: Corrections) {
  const price = Math.exp(forward);
  let [value, size] = [blackValue(tails, forward, Math.sqrt(corrections.variance)), 0];
  for (const tail of tails) {
    const { vanilla, digital } = corrections.at(tail.level - forward);
    value += tail.side * (tail.slope * price * vanilla + stepOf(tail) * digital);
    size += Math.abs(tail.slope) * price + Math.abs(stepOf(tail));
  }
  return { value, error: size * corrections.error };
}
