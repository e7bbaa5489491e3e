/**
 * One stock and a bank account: dS/S = α dt + σ dW + Σ βⱼ dNⱼ, with jumps that are not compensated.
 * Murgoci (2009), chapter 4, sections 5.1 and 5.2.
 */
import { clamp } from '../../numerics/grids.ts';
import { sum } from '../../numerics/statistics.ts';

export interface Jump {
  /** Per year. */
  intensity: number;
  /** The relative change in the price, above −1. */
  size: number;
}

export interface Stock {
  /** Between jumps, and today. */
  drift: number;
  volatility: number;
  jumps: Jump[];
  /** Volatility is proportional to the price to this power. */
  elasticity: number;
  /** The drift falls by this much for each unit that the log price stands above its trend. */
  meanReversion: number;
}

export interface Limits {
  minimumAmount?: number;
  maximumAmount?: number;
  minimumShare?: number;
  maximumShare?: number;
}

export interface Investor {
  wealth: number;
  horizon: number;
  rate: number;
  stock: Stock;
  limits: Limits;
}

/** Elasticity moves volatility by at most this factor either way, which keeps the price away from zero. */
const VOLATILITY_RANGE = 4;

/** All that today's variance depends on. */
export type Diffusing = { volatility: number; jumps?: Jump[] };

export const overJumps = ({ jumps = [] }: Diffusing, f: (size: number) => number) =>
  sum(jumps.map(({ intensity, size }) => intensity * f(size)));

export const jumpRate = (stock: Stock) => overJumps(stock, () => 1);

/** Today's expected return above the rate, per year, jumps included: m. */
export const excessReturn = ({ stock, rate }: Investor) =>
  stock.drift - rate + overJumps(stock, (size) => size);

/** Today's variance of returns, per year, jumps included: v. */
export const returnVariance = (stock: Diffusing) =>
  stock.volatility ** 2 + overJumps(stock, (size) => size ** 2);

/** The standard deviation that one unit of money, kept in the stock throughout, adds to final wealth. */
export const horizonRisk = ({ stock, horizon }: Investor) => Math.sqrt(returnVariance(stock) * horizon);

/** The Sharpe ratio over the whole horizon, m √(T / v). */
export const horizonSharpe = (investor: Investor) =>
  (excessReturn(investor) * investor.horizon) / horizonRisk(investor);

/** What one unit in the bank at `time` becomes by the horizon. */
export const growthFrom = ({ rate, horizon }: Investor, time: number) => Math.exp(rate * (horizon - time));

export const cashWealth = (investor: Investor) => investor.wealth * growthFrom(investor, 0);

export const dependsOnPrice = (stock: Stock) => stock.elasticity !== 0 || stock.meanReversion !== 0;

const limitsAmount = (limits: Limits) => (limits.minimumAmount ?? limits.maximumAmount) !== undefined;
export const limitsShare = (limits: Limits) => (limits.minimumShare ?? limits.maximumShare) !== undefined;
export const hasLimits = (limits: Limits) => limitsAmount(limits) || limitsShare(limits);

/** The permitted amount nearest to `amount`. Shares are of positive wealth, and prevail over amounts. */
export function withinLimits(limits: Limits, amount: number, wealth: number): number {
  const { minimumAmount = -Infinity, maximumAmount = Infinity, minimumShare, maximumShare } = limits;
  const base = Math.max(wealth, 0);
  return clamp(
    clamp(amount, minimumAmount, maximumAmount),
    minimumShare === undefined ? -Infinity : minimumShare * base,
    maximumShare === undefined ? Infinity : maximumShare * base,
  );
}

/** The stock's coefficients as functions of its gap: the log price less its trend, both zero today. */
export function priceDynamics(stock: Stock) {
  const trend = stock.drift - stock.volatility ** 2 / 2 + overJumps(stock, Math.log1p);
  return {
    trend,
    drift: (gap: number) => stock.drift - stock.meanReversion * gap,
    volatility: (time: number, gap: number) =>
      stock.elasticity === 0
        ? stock.volatility
        : stock.volatility *
          clamp(Math.exp(stock.elasticity * (gap + trend * time)), 1 / VOLATILITY_RANGE, VOLATILITY_RANGE),
  };
}
