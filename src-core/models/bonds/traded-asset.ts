/**
 * The one risky asset that a mean-variance hedge trades: Bielecki, Jeanblanc and Rutkowski, section 4.1. Its prices are
 * discounted throughout.
 */
import { breaksTo } from '../../credit/hazard.ts';
import type { DiscountCurve } from '../../market/discount-curve.ts';
import { curveOfSteps } from '../../market/steps.ts';

export interface TradedAsset {
  /** The total expected return. */
  drift: number;
  volatility: number;
}

/** θ = (drift − forward rate) / volatility. */
export function sharpeRatio(asset: TradedAsset, curve: DiscountCurve, time: number): number {
  return (asset.drift - curve.forwardRate(time)) / asset.volatility;
}

/** The largest |θ| up to `years`. */
export function largestSharpe(asset: TradedAsset, curve: DiscountCurve, years: number): number {
  const starts = breaksTo(years, curve).slice(0, -1);
  return Math.max(...starts.map((time) => Math.abs(sharpeRatio(asset, curve, time))));
}

/** The curve whose `integral` is ∫θ², up to `years`. */
export function squaredSharpe(asset: TradedAsset, curve: DiscountCurve, years: number): DiscountCurve {
  const times = breaksTo(years, curve);
  return curveOfSteps(
    times.slice(1).map((until, i) => ({ until, value: sharpeRatio(asset, curve, times[i]) ** 2 })),
  );
}

/** Over one step, the discounted return is exp(logMean + deviation × Z) − 1. */
export interface ReturnStep {
  logMean: number;
  deviation: number;
  /**
   * The money to hold for each unit that wealth falls short of its aim: E[R] / E[R²]. It tends to θ / volatility
   * as steps shrink and, unlike that limit, never overshoots on a long step.
   */
  feedback: number;
}

export function returnSteps(asset: TradedAsset, curve: DiscountCurve, times: number[]): ReturnStep[] {
  return times.slice(1).map((to, i) => {
    const growth = asset.drift * (to - times[i]) - (curve.integral(to) - curve.integral(times[i]));
    const variance = asset.volatility ** 2 * (to - times[i]);
    const mean = Math.expm1(growth);
    return {
      logMean: growth - variance / 2,
      deviation: Math.sqrt(variance),
      feedback: mean / (mean ** 2 + Math.exp(2 * growth) * Math.expm1(variance)),
    };
  });
}
