/** A book as the models take it: names have become positions, and dates years. */
import type { Barrier, Contract, TypeIn } from '../contracts/contract.ts';
import type { Intensity } from '../credit/intensity.ts';
import type { DiscountCurve } from '../market/discount-curve.ts';
import type { IndexProcess } from '../volatility/heston-nandi/index-process.ts';
import { Correlation } from './correlation.ts';
import type { GarchLaw } from './pricing/garch-law.ts';
import type { Tail } from './pricing/tails.ts';

/** A stock, or a currency priced in the book's. */
export interface Asset {
  /** Picks its random numbers. */
  stream: number;
  spot: number;
  /** The position of the currency that it is priced in, or null for the book's. */
  currency: number | null;
  /** The interest rate of that currency. */
  curve: DiscountCurve;
  /** A stock's dividend yield, or a currency's own interest rate. */
  payout: DiscountCurve;
  /** Its integral is the variance of the log price on lognormal paths. */
  variance: DiscountCurve;
  /** Where there is one, it prices the options. */
  law: GarchLaw | null;
  /** The law gives only the smile, and is no model of the paths. */
  isSmile: boolean;
}

export interface Market {
  curve: DiscountCurve;
  /** The stocks, then the currencies. */
  assets: Asset[];
  correlation: Correlation;
  /** Null on lognormal paths. */
  garch: { index: IndexProcess; stepsPerYear: number } | null;
}

export type TradeType = TypeIn<'vanilla' | 'digital' | 'forward'>;

/** `underlying` is a position among the assets, and a negative quantity is sold. */
export interface Trade extends Contract<TradeType> {
  underlying: number;
  strike: number;
  quantity: number;
  /** Under a smile: its implied volatility over that of the paths. */
  stretch?: number;
  /** For a forward that counts only while the forward price is above its strike (1), or below it (−1). */
  side?: number;
  /** Where the paths have no formula for its barrier: the options that stand in for one unit of the knock-out. */
  hedge?: Tail[];
}

export type BarrierTrade = Trade & { barrier: Barrier };

export const hasBarrier = (trade: Trade): trade is BarrierTrade => trade.barrier !== undefined;

/** A credit support annex. Amounts are in the book's currency, and positive when we hold them. */
export interface Collateral {
  /** The counterparty posts the set's value above this. Infinite when it posts nothing. */
  threshold: number;
  /** We post what we owe beyond this. */
  ownThreshold: number;
  independentAmount: number;
  minimumTransfer: number;
  /** Variation margin, held until the first call is met. */
  openingBalance: number;
  /** The margin period of risk, in years. */
  marginPeriod: number;
}

export interface Default {
  lossGivenDefault: number;
  intensity: Intensity;
}

export interface Credit extends Default {
  /** Of the intensity with the driver. */
  correlation: number;
  /** An asset, or null for the market. */
  driver: number | null;
  stream: number;
}

/** A value, and an estimate of its numerical error. */
export interface Price {
  value: number;
  error: number;
}

export const callsMargin = (terms: Collateral | null): terms is Collateral =>
  terms !== null && Math.min(terms.threshold, terms.ownThreshold) < Infinity;

export const longest = (trades: Trade[]) =>
  trades.reduce((years, trade) => Math.max(years, trade.maturity), 0);

/** One asset on GARCH paths, under the pricing measure of its own currency. */
export const marketOfOne = (asset: Asset, law: GarchLaw): Market => ({
  curve: asset.curve,
  assets: [{ ...asset, currency: null }],
  correlation: Correlation.of([[1]]) as Correlation,
  garch: law,
});

/** In the asset's own currency. */
export function logForward({ spot, curve, payout }: Asset, time: number): number {
  return Math.log(spot) + curve.integral(time) - payout.integral(time);
}

/** Today's value, in the book's currency, of one unit of the asset's currency at a later time. */
export function unitValue({ assets }: Market, { curve, currency }: Asset, time: number): number {
  return (currency === null ? 1 : assets[currency].spot) * curve.discount(time);
}
