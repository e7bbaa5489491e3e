/** Every contract as a payoff that is piecewise linear in one lognormal underlying. */
import type { Market } from './market.ts';

export type OneStockType = 'call' | 'put' | 'digital-call' | 'digital-put';
export type TwoStockType = 'exchange' | 'best-of' | 'worst-of' | 'piecewise-linear';
export type BarrierType = 'down-and-out' | 'down-and-in' | 'up-and-out' | 'up-and-in';

/** From this ratio of the first stock to the second, up to the next row's, the payoff is these shares. */
export interface Holding {
  fromRatio: number;
  firstShares: number;
  secondShares: number;
}

export interface Contract {
  type: OneStockType | TwoStockType;
  maturity: number;
  strike?: number;
  barrier?: { type: BarrierType; level: number };
  pieces?: Holding[];
}

/** Pays constant + slope × eᶻ for z between `from` and `to`, where z is the log of the underlying. */
export interface Piece {
  from: number;
  to: number;
  constant: number;
  slope: number;
}

export interface Barrier {
  /** In z. */
  level: number;
  /** 1 when it lies above the start, −1 when below. */
  side: 1 | -1;
  knocksIn: boolean;
}

export interface Claim {
  /** Today's z. */
  start: number;
  /** Today's price of one unit of payoff. */
  unitPrice: number;
  pieces: Piece[];
  /** Watched continuously, and not yet reached. */
  barrier?: Barrier;
}

const above = (from: number, constant: number, slope: number) => ({ from, to: Infinity, constant, slope });
const below = (to: number, constant: number, slope: number) => ({ from: -Infinity, to, constant, slope });

function piecesOf({ type, strike = 1, pieces = [] }: Contract): Piece[] {
  const kink = Math.log(strike);
  switch (type) {
    case 'call':
    case 'exchange':
      return [above(kink, -strike, 1)];
    case 'put':
      return [below(kink, strike, -1)];
    case 'digital-call':
      return [above(kink, 1, 0)];
    case 'digital-put':
      return [below(kink, 1, 0)];
    case 'best-of':
      return [below(0, 1, 0), above(0, 0, 1)];
    case 'worst-of':
      return [below(0, 0, 1), above(0, 1, 0)];
    case 'piecewise-linear':
      return pieces
        .toSorted((a, b) => a.fromRatio - b.fromRatio)
        .map((row, i, rows) => ({
          from: Math.log(row.fromRatio),
          to: Math.log(rows[i + 1]?.fromRatio ?? Infinity),
          constant: row.secondShares,
          slope: row.firstShares,
        }));
  }
}

export function isCrossed(barrier: NonNullable<Contract['barrier']>, spot: number): boolean {
  return barrier.type.startsWith('up') ? spot >= barrier.level : spot <= barrier.level;
}

/** A barrier that is already crossed leaves the plain payoff, or none. */
export function claimOf(contract: Contract, { stock, secondStock, curve }: Market): Claim {
  const { maturity, barrier } = contract;
  const claim: Claim = {
    start: Math.log(stock.spot / (secondStock?.spot ?? 1)),
    unitPrice: secondStock
      ? secondStock.spot * Math.exp(-(secondStock.dividendYield ?? 0) * maturity)
      : curve.discount(maturity),
    pieces: piecesOf(contract),
  };
  if (!barrier) return claim;
  const knocksIn = barrier.type.endsWith('in');
  if (isCrossed(barrier, stock.spot)) return knocksIn ? claim : { ...claim, pieces: [] };
  const side = barrier.type.startsWith('up') ? 1 : -1;
  return { ...claim, barrier: { level: Math.log(barrier.level), side, knocksIn } };
}

/** The parts of a payoff on one side of a level: 1 for above it, −1 for below. */
export function piecesBeyond(pieces: Piece[], level: number, side: number): Piece[] {
  return pieces
    .map((piece) =>
      side > 0
        ? { ...piece, from: Math.max(piece.from, level) }
        : { ...piece, to: Math.min(piece.to, level) },
    )
    .filter((piece) => piece.from < piece.to);
}

export function payoffAt(pieces: Piece[], z: number): number {
  const piece = pieces.find(({ from, to }) => z >= from && z < to);
  return piece ? Math.max(piece.constant + piece.slope * Math.exp(z), 0) : 0;
}
