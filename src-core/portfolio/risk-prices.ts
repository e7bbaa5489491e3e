import { choleskySolve, dot } from '../numerics/linear-algebra.ts';
import { sum } from '../numerics/statistics.ts';
import { residualBound } from '../models/good-deal/market.ts';
import { partition } from '../market/steps.ts';
import type { Market } from './book.ts';

/** The prices of risk that the underlyings set, over a stretch of time with one forward rate. */
export interface RiskPrices {
  start: number;
  length: number;
  /** Each underlying's Sharpe ratio θ = (drift − r) / volatility, and that of the market. */
  ratios: number[];
  marketRatio: number;
  /** The best that they offer together, √(θᵀR⁻¹θ). */
  sharpe: number;
  /** y: what that leaves of the Sharpe bound, for credit risk. */
  residualBound: number;
}

/** An underlying with no drift earns the interest rate. */
export function riskPricesOf(
  { curve, underlyings, correlation }: Market,
  drifts: (number | undefined)[],
  sharpeBound: number,
  horizon: number,
): RiskPrices[] {
  const times = partition(0, horizon, curve.knots);
  return times.slice(0, -1).map((start, index) => {
    const rate = curve.forwardRate(start);
    const ratios = underlyings.map(({ volatility }, i) => ((drifts[i] ?? rate) - rate) / volatility);
    const sharpe = Math.sqrt(Math.max(dot(ratios, choleskySolve(correlation.lower, ratios)), 0));
    return {
      start,
      length: times[index + 1] - start,
      ratios,
      marketRatio: sum(ratios) / correlation.marketScale,
      sharpe,
      residualBound: residualBound(sharpeBound, sharpe),
    };
  });
}

/** The stretches up to a maturity, the last one cut short. */
export function pricesUntil(prices: RiskPrices[], maturity: number): RiskPrices[] {
  return prices
    .filter(({ start }) => start < maturity)
    .map((stretch) => ({ ...stretch, length: Math.min(stretch.length, maturity - stretch.start) }));
}
