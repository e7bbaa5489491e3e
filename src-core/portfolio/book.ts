import type { DiscountCurve } from '../market/discount-curve.ts';
import { blackPrice } from '../contracts/black.ts';
import type { OptionType } from '../contracts/contract.ts';
import type { Intensity } from '../credit/intensity.ts';
import type { Correlation } from './correlation.ts';

export interface Underlying {
  spot: number;
  volatility: number;
  dividendYield: number;
}

export interface Market {
  curve: DiscountCurve;
  underlyings: Underlying[];
  correlation: Correlation;
}

/** A European option. `underlying` is a position in the market, and a negative quantity is a short position. */
export interface Trade {
  underlying: number;
  type: OptionType;
  strike: number;
  years: number;
  quantity: number;
}

/** A one-way agreement: the counterparty posts whatever its netting set is worth above the threshold. */
export interface Collateral {
  /** Absent when no margin is ever called. */
  threshold?: number;
  /** Held today, and until the first call is met. Negative when it was posted to the counterparty. */
  openingBalance: number;
  /** Years from the last call that was met to the close-out. */
  marginPeriod: number;
}

export interface Credit {
  lossGivenDefault: number;
  intensity: Intensity;
  /** Of the intensity with the driver. */
  correlation: number;
  /** An underlying, or null for the market. */
  driver: number | null;
  /** The counterparty's position in the book, which picks its random numbers. */
  stream: number;
}

export interface Sampling {
  paths: number;
  seed: number;
}

/** Where each family of random streams starts. Dates or counterparties count on from there. */
export const STREAMS = { market: 0, bridge: 1e6, wrongWay: 2e6, sharedCredit: 3e6, ownCredit: 4e6 };

export function forwardOf({ curve, underlyings }: Market, { underlying, years }: Trade): number {
  const { spot, dividendYield } = underlyings[underlying];
  return spot * Math.exp(curve.integral(years) - dividendYield * years);
}

/** The Black-Scholes value of the whole position. */
export function defaultFreeValue(market: Market, trade: Trade): number {
  const deviation = market.underlyings[trade.underlying].volatility * Math.sqrt(trade.years);
  const price = blackPrice(trade.type, forwardOf(market, trade), trade.strike, deviation);
  return trade.quantity * market.curve.discount(trade.years) * price;
}
