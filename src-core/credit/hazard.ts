import type { DiscountCurve } from '../market/discount-curve.ts';
import { partition } from '../market/steps.ts';

/** 0, every time before `years` at which one of the curves may jump, and `years`. */
export function breaksTo(years: number, ...curves: { knots: number[] }[]): number[] {
  const knots = curves.flatMap((curve) => curve.knots);
  return partition(0, years, knots);
}

/** ∫₀ᵗ exp(−rate × u) du. */
export function annuity(rate: number, time: number): number {
  return rate === 0 ? time : -Math.expm1(-rate * time) / rate;
}

/** A known default intensity. It discounts as a rate does, so its discount factor is the chance of survival. */
export type Hazard = DiscountCurve;

/** Draws default times from uniform numbers by inversion. A name that outlives `years` gets Infinity. */
export function defaultTimes(hazard: Hazard, years: number): (uniform: number) => number {
  const times = breaksTo(years, hazard);
  const integrals = times.map((time) => hazard.integral(time));
  return (uniform) => {
    const level = -Math.log(uniform);
    const end = integrals.findIndex((integral) => integral >= level);
    if (end < 0) return Infinity;
    const share = (level - integrals[end - 1]) / (integrals[end] - integrals[end - 1]);
    return times[end - 1] + share * (times[end] - times[end - 1]);
  };
}
