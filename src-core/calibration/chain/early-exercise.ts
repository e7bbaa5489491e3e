/** What the right to exercise early adds to an American quote, so that it can be fitted as a European one. */
import { blackPrice, impliedDeviation, intrinsicValue } from '../../contracts/black.ts';
import { signOf, type OptionType } from '../../contracts/contract.ts';
import type { OptionQuote } from '../../market/data-set.ts';
import { findRoot } from '../../numerics/roots.ts';
import { mid, pairsOf, parityForward, type StrikeQuotes } from './parity.ts';
import type { Carry } from './smiles.ts';

const TREE_STEPS = 96;
const american = new Float64Array(TREE_STEPS);
const european = new Float64Array(TREE_STEPS);
const FORWARD_ROUNDS = 4;
const FORWARD_STRIKES = 7;

/**
 * American less European on one binomial tree, whose last step is Black's formula. Most of the tree's error cancels in
 * the difference. Dividends are a steady yield: that which carries the spot to the forward.
 */
export function earlyExercisePremium(
  type: OptionType,
  strike: number,
  deviation: number,
  spot: number,
  { forward, discount }: Carry,
): number {
  const sign = signOf(type);
  const [move, growth] = [deviation / Math.sqrt(TREE_STEPS), (forward / spot) ** (1 / TREE_STEPS)];
  const [down, ratio] = [(growth * Math.exp(-move)) / Math.cosh(move), Math.exp(2 * move)];
  const half = 0.5 * discount ** (1 / TREE_STEPS);
  let lowest = spot * down ** (TREE_STEPS - 1);
  for (let node = 0, price = lowest; node < TREE_STEPS; node++, price *= ratio) {
    const ahead = price * growth;
    const isNear = Math.abs(ahead - strike) < 6 * move * Math.max(ahead, strike);
    european[node] =
      2 * half * (isNear ? blackPrice(type, ahead, strike, move) : intrinsicValue(type, ahead, strike));
    american[node] = Math.max(european[node], sign * (price - strike));
  }
  for (let nodes = TREE_STEPS - 1; nodes > 0; nodes--) {
    lowest /= down;
    for (let node = 0, price = lowest; node < nodes; node++, price *= ratio) {
      european[node] = half * (european[node] + european[node + 1]);
      const held = half * (american[node] + american[node + 1]);
      const exercised = sign * (price - strike);
      american[node] = held > exercised ? held : exercised;
    }
  }
  return american[0] - european[0];
}

/** The premium at the volatility at which the American option is worth its mid. Null when none makes it so. */
export function premiumIn(quote: OptionQuote, spot: number, carry: Carry): number | null {
  const { type, strike } = quote;
  const price = mid(quote);
  const highest = impliedDeviation(type, carry.forward, strike, price / carry.discount);
  if (!highest || price <= intrinsicValue(type, spot, strike)) return null;
  const europeanAt = (deviation: number) =>
    carry.discount * blackPrice(type, carry.forward, strike, deviation);
  const premiumAt = (deviation: number) => earlyExercisePremium(type, strike, deviation, spot, carry);
  const most = premiumAt(highest);
  if (most < 1e-4 * (price - intrinsicValue(type, spot, strike))) return most;
  const excess = (deviation: number) => europeanAt(deviation) + premiumAt(deviation) - price;
  const search = (from: number) => findRoot(excess, from * highest, highest, 1e-5 * highest);
  const deviation = search(0.9) ?? search(0.05);
  return deviation && price - europeanAt(deviation);
}

/** Parity holds only once the premiums are out, and they depend on the forward. A few rounds settle both. */
export function americanForward(strikes: StrikeQuotes[], spot: number, rough: Carry): number {
  const nearest = new Set(
    pairsOf(strikes)
      .slice(0, FORWARD_STRIKES)
      .map(({ strike }) => strike),
  );
  const carry = { ...rough };
  const stripped = (quote?: OptionQuote) => {
    const premium = quote && premiumIn(quote, spot, carry);
    return quote && typeof premium === 'number'
      ? { ...quote, bid: quote.bid - premium, ask: quote.ask - premium }
      : undefined;
  };
  for (let round = 0; round < FORWARD_ROUNDS; round++) {
    const rows = strikes
      .filter(({ strike }) => nearest.has(strike))
      .map(({ strike, call, put }) => ({ strike, call: stripped(call), put: stripped(put) }));
    carry.forward = parityForward(rows, carry.discount) ?? carry.forward;
  }
  return carry.forward;
}
