/** The figures that a desk reads off an exposure profile. */
import type { DiscountCurve } from '../../market/discount-curve.ts';
import type { PathPeriod } from '../paths/periods.ts';
import { estimateOf, type Sampling, type Sums } from './sums.ts';

/** One entry for each period, in the money of its date. */
export interface Profile {
  expected: number[];
  /** Of the expected exposure. */
  standardError: number[];
  potential: number[];
}

export function profileOf(
  sums: Sums,
  periods: PathPeriod[],
  curve: DiscountCurve,
  sampling: Sampling,
): Profile {
  const growths = periods.map(({ time }) => 1 / curve.discount(time));
  const estimates = periods.map((_, index) => estimateOf(sums.exposure, index, sampling));
  return {
    expected: estimates.map(({ value }, index) => value * growths[index]),
    standardError: estimates.map(({ standardError }, index) => standardError * growths[index]),
    potential: growths.map((growth, index) => (sums.potential[index] * growth) / sampling.blocks),
  };
}

/** Undiscounted. */
export interface ExposureMeasures {
  /** The mean of expected exposure over the first year, or over the life of the trades if that is shorter. */
  epe: number;
  /** The same mean of its running maximum. */
  effectiveEpe: number;
  /** The highest potential future exposure. */
  peakExposure: number;
}

export function exposureMeasures(
  { expected, potential }: Profile,
  periods: PathPeriod[],
  today: number,
  life: number,
): ExposureMeasures {
  const horizon = Math.min(life, 1);
  let [epe, effectiveEpe, running] = [0, 0, today];
  periods.forEach(({ start, end }, index) => {
    if (start >= horizon) return;
    // In a period that outlasts the trades, the profile is already scaled by the share that they live through.
    const lived = end > life ? (life - start) / (end - start) : 1;
    const [level, weight] = [expected[index] / lived, (Math.min(end, horizon) - start) / horizon];
    running = Math.max(running, level);
    epe += weight * level;
    effectiveEpe += weight * running;
  });
  return { epe, effectiveEpe, peakExposure: Math.max(today, ...potential) };
}

export interface LimitUse {
  limit: number;
  /** Peak PFE over the limit. */
  use: number;
  /** In years: the first simulated date with PFE above the limit, and 0 if it is passed today. */
  firstBreach: number | null;
}

export function limitUse(
  limit: number,
  { potential }: Profile,
  periods: PathPeriod[],
  today: number,
): LimitUse {
  const breach = periods.find((_, index) => potential[index] > limit);
  return {
    limit,
    use: Math.max(today, ...potential) / limit,
    firstBreach: today > limit ? 0 : (breach?.time ?? null),
  };
}
