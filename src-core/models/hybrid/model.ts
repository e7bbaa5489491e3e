/** The parameters of Liang and Wang's equations 2.1 to 2.4, and what the engines make of them. */
import type { DiscountCurve } from '../../market/discount-curve.ts';
import type { TypeIn } from '../../contracts/contract.ts';
import type { Garch } from '../../volatility/heston-nandi/garch.ts';
import type { IndexProcess } from '../../volatility/heston-nandi/index-process.ts';
import type { Trigger } from '../../credit/trigger.ts';

/** A price that loads on the market's shocks and has a variance process of its own (equations 2.2 and 2.3). */
export interface MarketLoading {
  marketBeta: number;
  garch: Garch;
}

export interface GarchStock extends MarketLoading {
  spot: number;
  dividendYield: number;
}

/** It defaults if its assets are below its debt at the first trigger, and then pays recovery × assets / debt. */
export interface HybridCounterparty extends MarketLoading {
  assets: number;
  debt: number;
  recovery: number;
  intensity: Trigger;
}

export interface CreditModel {
  market: IndexProcess;
  counterparty: HybridCounterparty;
  curve: DiscountCurve;
  stepsPerYear: number;
}

/** Liang and Wang's model, under the pricing measure. */
export interface HybridModel extends CreditModel {
  stock: GarchStock;
}

/** All that a default-free price needs. */
export type StockModel = Omit<HybridModel, 'counterparty'>;

/** The model prices what pays on the stock at maturity, and never less than nothing. */
export const HYBRID_FAMILIES = ['vanilla', 'digital'] as const;

export type HybridType = TypeIn<(typeof HYBRID_FAMILIES)[number]>;

/** Options of one type and maturity. Sensitivities and profiles are those of the first strike. */
export interface Ladder {
  type: HybridType;
  strikes: number[];
  steps: number;
}

/** A default-free value and what each model of default takes off it. */
export interface Adjusted {
  defaultFree: number;
  hybridAdjustment: number;
  reducedFormAdjustment: number;
}

/** What either engine returns. Money is discounted to today. */
export interface HybridValues {
  prices: Adjusted[];
  delta: Adjusted;
  gamma: Adjusted | null;
  /** The expected share of a sure payment that default takes. */
  expectedLossRate: number;
  triggerProbability: number;
  defaultProbability: number;
  /** The two probabilities and the hybrid adjustment that arise at each step. */
  byStep(): { trigger: Float64Array; default: Float64Array; adjustment: Float64Array };
}

export function forwardOf({ stock, curve, stepsPerYear }: StockModel, steps: number): number {
  const years = steps / stepsPerYear;
  return stock.spot * Math.exp(curve.integral(years) - stock.dividendYield * years);
}

/** ln(debt / forward value of the assets) at a step. */
export function logLeverage({ counterparty, curve, stepsPerYear }: CreditModel, step: number): number {
  return Math.log(counterparty.debt / counterparty.assets) - curve.integral(step / stepsPerYear);
}
