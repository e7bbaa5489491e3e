/** How a counterparty's CVA moves with its credit spreads, and the CDS that hedges it. */
import type { SurvivalCurve } from '../../credit/survival-curve.ts';
import type { DiscountCurve } from '../../market/discount-curve.ts';
import { partition } from '../../market/steps.ts';
import { clamp } from '../../numerics/grids.ts';
import { applyRule, gaussLegendre } from '../../numerics/quadrature.ts';
import { sum } from '../../numerics/statistics.ts';

import type { PathPeriod } from '../paths/periods.ts';

const BASIS_POINT = 1e-4;
/** In years. The first that outlasts the trades is the last. */
const TENORS = [0.5, 1, 2, 3, 5, 7, 10, 20, 30, 100];
const RULE = gaussLegendre(8);

/** In each period and in today's money: the CVA, and the mean of survival × exposure. */
export interface LossProfile {
  periods: PathPeriod[];
  losses: number[];
  atRisk: number[];
}

export interface TenorRisk {
  /** In years. */
  tenor: number;
  /** The change in CVA when this par spread alone is 1 bp wider. */
  spread01: number;
  /** Of protection to buy at this tenor. Negative is to sell. */
  notional: number;
}

/** ∂CVA/∂λ for the intensity between two times: it brings defaults then, and leaves fewer for later. */
function hazardSlope(
  { periods, losses, atRisk }: LossProfile,
  loss: number,
  from: number,
  to: number,
): number {
  const within = (time: number) => clamp(time, from, to) - from;
  return sum(
    periods.map(
      ({ start, time, end }, k) =>
        loss * (within(end) - within(start)) * atRisk[k] - within(time) * losses[k],
    ),
  );
}

/** For an intensity higher by 1 bp / loss given default, to first order. */
export function spread01(profile: LossProfile, loss: number): number {
  return loss > 0 ? (hazardSlope(profile, loss, 0, Infinity) * BASIS_POINT) / loss : 0;
}

/**
 * The par CDS, with premium paid continuously, that together move as the CVA does with the intensity between each tenor
 * and the next. A CDS feels no intensity after it ends, so they are found from the longest down.
 */
export function hedgeOf(
  profile: LossProfile,
  survival: SurvivalCurve,
  loss: number,
  curve: DiscountCurve,
  life: number,
): TenorRisk[] {
  const tenors = TENORS.slice(0, TENORS.findIndex((tenor) => tenor >= life) + 1);
  const upTo = (tenor: number, f: (time: number) => number) => {
    const times = partition(0, tenor, [...TENORS, ...survival.knots]);
    const weighted = (time: number) => curve.discount(time) * survival.survival(time) * f(time);
    return sum(times.slice(1).map((end, i) => applyRule(RULE, weighted, times[i], end)));
  };
  const annuities = tenors.map((tenor) => upTo(tenor, () => 1));
  const spreads = tenors.map(
    (tenor, j) => upTo(tenor, (time) => loss * survival.hazard(time)) / annuities[j],
  );
  const notionals = tenors.map(() => 0);
  for (let bucket = tenors.length - 1; bucket >= 0 && loss > 0; bucket--) {
    const [from, to] = [tenors[bucket - 1] ?? 0, tenors[bucket]];
    const slopeOf = (j: number) =>
      upTo(
        tenors[j],
        (time) =>
          (time > from && time < to ? loss : 0) -
          (clamp(time, from, to) - from) * (loss * survival.hazard(time) - spreads[j]),
      );
    const hedged = sum(notionals.map((notional, j) => notional && notional * slopeOf(j)));
    const own = slopeOf(bucket);
    // A name that is all but sure to have failed by then leaves nothing to hedge.
    if (own > 1e-12) notionals[bucket] = (hazardSlope(profile, loss, from, to) - hedged) / own;
  }
  return tenors.map((tenor, j) => ({
    tenor,
    spread01: notionals[j] * annuities[j] * BASIS_POINT,
    notional: notionals[j],
  }));
}
