/** Rates, hazards and volatilities that are constant between given times. The last step always carries on. */
import { DiscountCurve } from './discount-curve.ts';

/** A value that holds until a time in years. */
export interface Step {
  until: number;
  value: number;
}

/** A constant, or steps in any order. */
export type Stepped = number | Step[];

/** The value just after `time`. */
export function steppedAt(stepped: Stepped, time: number): number {
  if (typeof stepped === 'number') return stepped;
  let [holding, last]: [Step | null, Step] = [null, stepped[0]];
  for (const step of stepped) {
    if (step.until > last.until) last = step;
    if (step.until > time && (!holding || step.until < holding.until)) holding = step;
  }
  return (holding ?? last).value;
}

/** The times at which the value may jump. */
export function jumpsOf(stepped: Stepped): number[] {
  return typeof stepped === 'number' ? [] : stepped.map((step) => step.until);
}

export function mapStepped(stepped: Stepped, change: (value: number) => number): Stepped {
  if (typeof stepped === 'number') return change(stepped);
  return stepped.map(({ until, value }) => ({ until, value: change(value) }));
}

/** `from`, the distinct `times` between the two ends in ascending order, and `to`. */
export function partition(from: number, to: number, times: number[]): number[] {
  const inside = times.filter((time) => time > from && time < to);
  return inside.length === 0 ? [from, to] : [from, ...[...new Set(inside)].sort((a, b) => a - b), to];
}

/** ∫₀ᵗ of steps that are in ascending order. */
export function integralOfSteps(steps: Step[], time: number): number {
  let [total, from] = [0, 0];
  for (let i = 0; i < steps.length && from < time; i++) {
    const to = i === steps.length - 1 ? time : Math.min(steps[i].until, time);
    total += steps[i].value * (to - from);
    from = to;
  }
  return total;
}

export const inOrder = (steps: Step[]) => steps.toSorted((a, b) => a.until - b.until);

/** The curve whose forward rates are these steps. */
export function curveOfSteps(steps: Step[]): DiscountCurve {
  const ordered = inOrder(steps);
  return new DiscountCurve(
    ordered.map(({ until }) => ({ maturity: until, rate: integralOfSteps(ordered, until) / until })),
  );
}
