/**
 * A contract as the good-deal pricers see it: a payoff in the log of one lognormal underlying.
 * Two stocks become one as in Murgoci (2009), chapter 2, section 3.5.
 */
import { BARRIER_TYPES, isCrossed, piecesOf, type Contract, type Piece } from '../../contracts/contract.ts';
import type { GoodDealMarket } from './market.ts';

export interface LogBarrier {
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
  barrier?: LogBarrier;
}

/** A barrier that is already crossed leaves the plain payoff, or none. */
export function claimOf(contract: Contract, { stock, secondStock, curve }: GoodDealMarket): Claim {
  const { maturity, barrier } = contract;
  const claim: Claim = {
    start: Math.log(stock.spot / (secondStock?.spot ?? 1)),
    unitPrice: secondStock
      ? secondStock.spot * Math.exp(-(secondStock.dividendYield ?? 0) * maturity)
      : curve.discount(maturity),
    pieces: piecesOf(contract),
  };
  if (!barrier) return claim;
  const { side, knocksIn } = BARRIER_TYPES[barrier.type];
  if (isCrossed(barrier, stock.spot)) return knocksIn ? claim : { ...claim, pieces: [] };
  return { ...claim, barrier: { level: Math.log(barrier.level), side, knocksIn } };
}
