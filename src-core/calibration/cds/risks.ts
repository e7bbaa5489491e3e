/** What a buyer of protection gains when the market moves and the curve is fitted again. */
import type { IsoDate } from '../../market/dates.ts';
import type { DiscountCurve } from '../../market/discount-curve.ts';
import type { Step } from '../../market/steps.ts';
import { CdsContract } from '../../models/cds/contract.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import { BASIS_POINT, curveOfSpreads } from './bootstrap.ts';
import { maturityOf, parSpreadOn } from './market.ts';

export interface Protection {
  contract: CdsContract;
  coupon: number;
  notional: number;
  recovery: number;
}

export interface CdsRisks {
  /** For par spreads +1 bp, rates +1 bp and recovery +1 point. Null when no curve fits. */
  cs01: number | null;
  ir01: number | null;
  recovery01: number | null;
  /** The loss paid on a default today, less the clean value given up. */
  jumpToDefault: number;
  /** For one par spread at a time. Empty unless the curve has several. */
  buckets: { maturity: IsoDate; spread: number; cs01: number | null }[];
}

const LADDER_POINTS = 41;
const RECOVERY_STEP = 0.01;

/** `steps` reprice the `pillars`, and `higherRates` is the discount curve 1 bp up. */
export function cdsRisks(
  { contract, coupon, notional, recovery }: Protection,
  { pillars, steps, higherRates }: { pillars: CdsContract[]; steps: Step[]; higherRates: DiscountCurve },
  withBuckets: boolean,
): CdsRisks {
  const spreads = pillars.map((pillar) => parSpreadOn(pillar, steps, recovery));
  const base = contract.upfront(contract.legs(steps), coupon, recovery);
  const contracts: CdsContract[] = [contract, ...pillars];
  const gain = (moved: number[], newRecovery = recovery, [priced, ...market]: CdsContract[] = contracts) => {
    const curve = newRecovery < 1 ? curveOfSpreads(market, moved, newRecovery) : null;
    return curve && notional * (priced.upfront(priced.legs(curve), coupon, newRecovery) - base);
  };
  return {
    cs01: gain(spreads.map((spread) => spread + BASIS_POINT)),
    ir01: gain(
      spreads,
      recovery,
      contracts.map(({ schedule }) => new CdsContract(schedule, higherRates)),
    ),
    recovery01: gain(spreads, recovery + RECOVERY_STEP),
    jumpToDefault: notional * (1 - recovery - base),
    buckets: (withBuckets && pillars.length > 1 ? spreads : []).map((spread, i) => ({
      maturity: maturityOf(pillars[i]),
      spread,
      cs01: gain(spreads.with(i, spread + BASIS_POINT)),
    })),
  };
}

/** The upfront, as a share of notional, at quoted spreads from zero to twice `spread` or the coupon. */
export function upfrontLadder({ contract, coupon, recovery }: Protection, spread: number) {
  return evenlySpaced(0, 2 * Math.max(spread, coupon, BASIS_POINT), LADDER_POINTS).flatMap((rung) => {
    const curve = curveOfSpreads([contract], [rung], recovery);
    return curve
      ? { spread: rung, pointsUpfront: contract.upfront(contract.legs(curve), coupon, recovery) }
      : [];
  });
}
