/** What a good-deal band is asked of. */
import type { Contract } from '../../contracts/contract.ts';
import type { Rate } from '../../market/discount-curve.ts';
import { residualBound, stockSharpe, type GoodDealMarket } from '../../models/good-deal/market.ts';

export interface Setting<Party> {
  contract: Contract;
  market: GoodDealMarket;
  /** What the market's curve was made from. */
  rate: Rate;
  counterparty: Party;
}

export interface BandOptions {
  /** A dealer's price, whose Sharpe ratio is wanted. */
  quote?: number;
  /** Also those that take further solves of a two-dimensional grid. */
  sensitivities: boolean;
  accuracy: number;
}

/** Under another Sharpe bound, given in the form that the setting has it. */
export function withBound<Party>(setting: Setting<Party>, sharpeBound: number): Setting<Party> {
  const { market, contract } = setting;
  const creditSharpe =
    market.creditSharpe === undefined
      ? undefined
      : residualBound(sharpeBound, stockSharpe(market, contract.maturity));
  return { ...setting, market: { ...market, sharpeBound, creditSharpe } };
}
