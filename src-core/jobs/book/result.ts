import type { Accuracy } from '../../portfolio/exposure/accuracy.ts';
import type {
  AssetResult,
  CounterpartyResult,
  JointBound,
  SetResult,
  Totals,
  TradeResult,
  Values,
} from '../../portfolio/valuation/figures.ts';
import type { SetAside } from './trades.ts';

export type * from '../../portfolio/valuation/figures.ts';

export const SCENARIOS = ['spreads', 'markets', 'volatility', 'all'] as const;
export type BookScenario = (typeof SCENARIOS)[number];

export interface ScenarioResult extends Pick<
  Totals,
  keyof Values | 'adjusted' | 'standardError' | 'bandError' | 'cva'
> {
  scenario: BookScenario;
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
  /** The adjusted value. Earlier releases have null here and in `sharpeRatio` under the hybrid model. */
  minimalMartingale: number | null;
  /** The best Sharpe ratio that the underlyings offer together. */
  sharpeRatio: number | null;
  /** The netting sets whose band is the model's own formula, if any. The joint bound covers these. */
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
  underlyings: AssetResult[];
  currencies: AssetResult[];
  /** Those that were valued. */
  trades: TradeResult[];
  setAside: SetAside[];
  /** Whether any trade was set aside, and so is in no total. */
  partial: boolean;
  currency: string | null;
  /** On GARCH paths: how well options are revalued. */
  revaluation: Accuracy | null;
  /** Null when the what-if trade cannot be valued. */
  nextTrade: { underlying: string; strike: number; years: number; defaultFree: number } | null;
  stress: { scenarios: ScenarioResult[]; defaults: DefaultNow[] } | null;
}
