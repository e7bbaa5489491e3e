import type { Estimate } from '../../portfolio/vectors.ts';
import type { Profile } from '../../portfolio/exposure.ts';

/** A netting set is valued by the chosen model, unless short positions or collateral call for simulation. */
export type Basis = 'model' | 'short' | 'collateral';

export interface Values {
  defaultFree: number;
  /** By the model, or else the simulated CVA. For a trade in a simulated set, its contribution to that. */
  adjustment: number;
  /** Null unless every trade has bounds. Over several counterparties, these are sums of stand-alone bounds. */
  lower: number | null;
  upper: number | null;
  /** An estimate of the numerical error of the figures that were not simulated. */
  error: number;
}

export interface TradeResult extends Values {
  /** Its contribution to its set's CVA, where that was simulated. */
  cva: number | null;
}

/** Of a netting set, a counterparty or the book. */
export interface Totals extends Values {
  /** The default-free value less the adjustment. */
  adjusted: number;
  /** Of the adjustment. Zero when none of it was simulated. */
  standardError: number;
  /** After netting and the opening balance. */
  currentExposure: number;
  /** Null unless all of it was simulated. */
  cva: Estimate | null;
  /** At `times`. Null unless exposure was asked for. */
  profile: Profile | null;
}

export interface SetResult extends Totals {
  counterparty: string;
  name: string;
  tradeCount: number;
  basis: Basis;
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
}

export interface JointBound {
  lower: number;
  standardError: number;
  /** The joint bound less the sum of the stand-alone ones. */
  diversification: number;
  /** The plain expansion in the Sharpe budget, which is poor when the budget is large. */
  firstOrderLower: number;
}

export const SCENARIOS = ['spreads', 'markets', 'volatility', 'all'] as const;
export type Scenario = (typeof SCENARIOS)[number];

export interface ScenarioResult extends Pick<Totals, keyof Values | 'adjusted' | 'standardError' | 'cva'> {
  scenario: Scenario;
  /** In the adjusted value. */
  change: number;
}

export interface DefaultNow {
  counterparty: string;
  exposure: number;
  lossGivenDefault: number;
  loss: number;
  /** The loss less the adjustment that the book already holds against this counterparty. */
  beyondAdjustment: number;
}

export interface BookResult extends Totals {
  /** The adjusted value, under the two models that have bounds. */
  minimalMartingale: number | null;
  /** The best Sharpe ratio that the underlyings offer together. */
  sharpeRatio: number | null;
  /** The netting sets that have bounds, if any do. The joint bound covers these. */
  bounded: {
    nettingSets: number;
    defaultFree: number;
    adjusted: number;
    lower: number;
    upper: number;
  } | null;
  joint: JointBound | null;
  /** The dates of the profiles, in years. */
  times: number[];
  /** In the order of the input. */
  counterparties: CounterpartyResult[];
  nettingSets: SetResult[];
  trades: TradeResult[];
  nextTrade: { underlying: string; strike: number; years: number; defaultFree: number };
  stress: { scenarios: ScenarioResult[]; defaults: DefaultNow[] } | null;
}
