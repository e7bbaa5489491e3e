import type { Piece } from '../../contracts/contract.ts';

/** Pays constant + slope × price where side × (ln price − level) > 0. An infinite level is passed always. */
export interface Tail {
  level: number;
  side: number;
  constant: number;
  slope: number;
}

/** A payoff as a sum of tails: all on one side if that is given, and else each piece on the side where it is open. */
export function tailsOf(pieces: Piece[], onSide?: number): Tail[] {
  return pieces.flatMap(({ from, to, constant, slope }) => {
    const side = onSide ?? (to === Infinity ? 1 : -1);
    const [near, far] = side > 0 ? [from, to] : [to, from];
    const tail = { level: near, side, constant, slope };
    return Number.isFinite(far) ? [tail, { level: far, side, constant: -constant, slope: -slope }] : [tail];
  });
}
