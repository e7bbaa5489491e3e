import { DiscountCurve } from '../../market/discount-curve.ts';

/** A rate per year that holds until its time. The last one carries on. */
export interface RateStep {
  until: number;
  value: number;
}

/** The curve whose forward rates are these steps. */
export function curveOfSteps(steps: RateStep[]): DiscountCurve {
  let [from, integral] = [0, 0];
  return new DiscountCurve(
    steps
      .toSorted((a, b) => a.until - b.until)
      .map(({ until, value }) => {
        integral += value * (until - from);
        from = until;
        return { maturity: until, rate: integral / until };
      }),
  );
}

/** 0, every time before `years` at which one of the curves may jump, and `years`. */
export function breaksTo(years: number, ...curves: DiscountCurve[]): number[] {
  const knots = new Set(curves.flatMap((curve) => curve.knots).filter((knot) => knot < years));
  return [0, ...[...knots].sort((a, b) => a - b), years];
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
