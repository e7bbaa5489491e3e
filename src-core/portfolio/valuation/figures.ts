/** What a valuation gives for each trade, netting set, counterparty and underlying. */
import type { MarketPrice } from '../../credit/standard-cva.ts';
import type { Estimate } from '../../numerics/statistics.ts';
import type { LimitUse, Profile } from '../exposure/measures.ts';
import type { TenorRisk } from '../exposure/spread-risk.ts';

/**
 * A netting set is valued by the chosen model's formula, or else by simulation: for sold trades, for collateral, for a
 * contract that the formula does not cover, or for more hybrid series than are worth summing.
 */
export type Basis = 'model' | 'short' | 'collateral' | 'contract' | 'size';

export interface Values {
  defaultFree: number;
  /** By the model, or else the simulated CVA. For a trade in a simulated set, its contribution to that. */
  adjustment: number;
  /** Null where there is no band. Over several netting sets, these are sums of stand-alone bounds. */
  lower: number | null;
  upper: number | null;
  /** An estimate of the numerical error of the figures that were not simulated. */
  error: number;
}

export interface TradeResult extends Values {
  id: string | null;
  /** In the table of trades, from 1. */
  row: number;
  /** At `times`, its part of the exposure that is expected at a default. Null without exposure, and in a large book. */
  profile: number[] | null;
  /** Its contribution to its set's CVA, where that was simulated. */
  cva: number | null;
}

/** Of a netting set, a counterparty or the book. */
export interface Totals extends Values {
  /** The default-free value less the adjustment. */
  adjusted: number;
  /** Of the adjustment. Zero when none of it was simulated. */
  standardError: number;
  /** The standard error of each bound. Zero when none of it was simulated. */
  bandError: { lower: number; upper: number };
  /** After netting and today's collateral. */
  currentExposure: number;
  /** Null unless all of it was simulated. */
  cva: Estimate | null;
  /** At `times`. Null unless exposure was asked for. */
  profile: Profile | null;
  /** Read off the profile, and null without one. */
  epe: number | null;
  effectiveEpe: number | null;
  peakExposure: number | null;
  /** Counting only the first default. Null without `own`. */
  bilateral: { cva: Estimate; dva: Estimate } | null;
  /** Loss × default probability × expected exposure on the market's curve, or else the intensity's, with no wrong-way risk. */
  standardCva: number | null;
}

export interface SetResult extends Totals {
  counterparty: string;
  name: string;
  tradeCount: number;
  basis: Basis;
  /** Positions in the result's `trades`. */
  trades: number[];
}

/** What one more trade would add. */
export interface NextTrade {
  /** By the model, or the change in CVA when the trade joins a simulated set. */
  adjustment: number | null;
  lower: number | null;
  jointLower: number | null;
  cva: Estimate | null;
  error: number;
}

export interface CounterpartyResult extends Totals {
  name: string;
  tradeCount: number;
  /** Its part of the joint lower bound. */
  jointLower: number | null;
  nextTrade: NextTrade;
  /** To five years, on the chosen model's own curve. */
  spread: number | null;
  /** With `marketCredit`: the default-free value less standard CVA, and its place in the band, from 0 at the lower bound to 1. */
  marketPrice: Pick<MarketPrice, 'price' | 'position' | 'spread'> | null;
  limit: LimitUse | null;
  /** The change in CVA for an intensity higher by 1 bp / loss given default. Null without `sensitivities`. */
  cvaSpread01: number | null;
  spreadRisk: TenorRisk[] | null;
}

/** The changes in the book's CVA for one unit of spot and one point of volatility. Null without `sensitivities`. */
export interface AssetResult {
  name: string;
  spot: number;
  cvaDelta: number | null;
  cvaVega: number | null;
  standardErrors: { cvaDelta: number; cvaVega: number } | null;
}

export interface JointBound {
  lower: number;
  standardError: number;
  /** The joint bound less the sum of the stand-alone ones. */
  diversification: number;
  /** The plain expansion in the Sharpe budget, which is poor when the budget is large. */
  firstOrderLower: number;
}
