/** Integrals over stretches on which interest and hazard rates are flat. */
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
