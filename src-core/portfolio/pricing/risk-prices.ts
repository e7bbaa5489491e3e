import { partition } from '../../market/steps.ts';
import { residualBound } from '../../models/good-deal/market.ts';
import { choleskySolve, dot } from '../../numerics/linear-algebra.ts';
import { sum } from '../../numerics/statistics.ts';
import type { Market } from '../book.ts';

/** The prices of risk that the assets set, over a stretch of time with one forward rate and one volatility each. */
export interface RiskPrices {
  start: number;
  length: number;
  /** Each asset's Sharpe ratio θ = (drift − r) / volatility, and that of the market. */
  ratios: number[];
  marketRatio: number;
  /** The best that they offer together, √(θᵀR⁻¹θ). */
  sharpe: number;
  /** y: what is left for credit risk (Murgoci 2009, chapter 3, section 4). */
  residualBound: number;
}

/** An asset with no drift earns its currency's interest rate. `creditSharpe` is y itself. */
export function riskPricesOf(
  { assets, correlation }: Market,
  drifts: (number | undefined)[],
  { sharpeBound, creditSharpe }: { sharpeBound: number; creditSharpe?: number },
  horizon: number,
): RiskPrices[] {
  const knots = assets.flatMap(({ curve, variance }, i) =>
    drifts[i] === undefined ? [] : [...curve.knots, ...variance.knots],
  );
  const times = partition(0, horizon, knots);
  return times.slice(0, -1).map((start, index) => {
    const ratios = assets.map(({ curve, variance }, i) => {
      const drift = drifts[i];
      return drift === undefined
        ? 0
        : (drift - curve.forwardRate(start)) / Math.sqrt(variance.forwardRate(start));
    });
    const sharpe = Math.sqrt(Math.max(dot(ratios, choleskySolve(correlation.lower, ratios)), 0));
    return {
      start,
      length: times[index + 1] - start,
      ratios,
      marketRatio: sum(ratios.slice(0, correlation.members)) / correlation.marketScale,
      sharpe,
      residualBound: creditSharpe ?? residualBound(sharpeBound, sharpe),
    };
  });
}

export const bestSharpe = (prices: RiskPrices[]) => Math.max(0, ...prices.map((stretch) => stretch.sharpe));

export const budgetAt = (prices: RiskPrices[], time: number) =>
  prices.findLast(({ start }) => start <= time)?.residualBound ?? 0;

/** The stretches up to a maturity, the last one cut short. */
export function pricesUntil(prices: RiskPrices[], maturity: number): RiskPrices[] {
  return prices
    .filter(({ start }) => start < maturity)
    .map((stretch) => ({ ...stretch, length: Math.min(stretch.length, maturity - stretch.start) }));
}
