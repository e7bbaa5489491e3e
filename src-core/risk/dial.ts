/** Moves a quantity that the market quotes by turning whichever parameters a model has for it. */
import { findRoot } from '../numerics/roots.ts';

export interface Moved<State> {
  state: State;
  /** The quoted quantity before and after. They differ by less than was asked when the model can go no further. */
  from: number;
  to: number;
}

export type Shocker<State> = (state: State, size: number) => Moved<State>;

/** A move that misses its size by less than this has reached it: a hundredth of a basis point. */
export const SHOCK_TOLERANCE = 1e-6;

const MAX_DOUBLINGS = 24;

/**
 * Turns by the amount at which `read` changes by the size asked for, or for as long as that brings it closer.
 * `read` must rise with the amount, at very roughly the same pace.
 */
export function dial<State>(
  read: (state: State) => number,
  turn: (state: State, amount: number) => State,
): Shocker<State> {
  return (start, size) => {
    const from = read(start);
    const shortfall = (amount: number) => Math.sign(size) * (from + size - read(turn(start, amount)));
    let [best, left] = [0, Math.abs(size)];
    for (let doubling = 0; doubling < MAX_DOUBLINGS && left > 0; doubling++) {
      const amount = size * 2 ** doubling;
      const missing = shortfall(amount);
      if (missing < -1e-12) best = findRoot(shortfall, best, amount, 1e-9 * Math.abs(amount)) ?? best;
      else if (missing <= left) [best, left] = [amount, missing];
      if (!(missing > 1e-12 && missing <= left)) break;
    }
    const state = best === 0 ? start : turn(start, best);
    return { state, from, to: read(state) };
  };
}

/** The second takes whatever the first cannot. */
export function inTurn<State>(first: Shocker<State>, second: Shocker<State>): Shocker<State> {
  return (start, size) => {
    const moved = first(start, size);
    const rest = moved.from + size - moved.to;
    return Math.abs(rest) < SHOCK_TOLERANCE ? moved : { ...second(moved.state, rest), from: moved.from };
  };
}

/** A move of one part of a whole, as a move of the whole. */
export function within<Whole, Key extends keyof Whole>(
  whole: Whole,
  key: Key,
  moved: Moved<Whole[Key]>,
): Moved<Whole> {
  return { ...moved, state: { ...whole, [key]: moved.state } };
}
