/** The price of credit that a name's own quotes imply, and where it lies in a good-deal band. */
import { SPREAD_TENOR } from '../market/shock.ts';
import { SurvivalCurve, type CurveData } from './survival-curve.ts';

export interface MarketCredit {
  recovery: number;
  intensity: CurveData;
}

export interface MarketPrice {
  /** To five years. */
  spread: number;
  /** By the last maturity. */
  defaultProbability: number;
  /** Loss given default × default probability × exposure, with default and exposure independent. */
  standardCva: number;
  /** The default-free value less that. */
  price: number;
  /** 0 at the lower bound and 1 at the upper. Null where there is no band, or it has no width. */
  position: number | null;
}

/** The discounted expected exposure that a default up to `until`, and after the stretch before, would meet. */
export interface ExposureStretch {
  until: number;
  exposure: number;
}

export function marketPrice(
  { recovery, intensity }: MarketCredit,
  exposures: ExposureStretch[],
  { defaultFree, lower, upper }: { defaultFree: number; lower: number | null; upper: number | null },
): MarketPrice {
  const curve = new SurvivalCurve(intensity);
  let [defaultProbability, standardCva] = [0, 0];
  for (const { until, exposure } of exposures) {
    const chance = curve.defaultProbability(until);
    standardCva += (1 - recovery) * (chance - defaultProbability) * exposure;
    defaultProbability = chance;
  }
  const price = defaultFree - standardCva;
  const isBand = lower !== null && upper !== null && upper - lower > 1e-12 * Math.abs(upper);
  return {
    spread: curve.spread(SPREAD_TENOR, 1 - recovery),
    defaultProbability,
    standardCva,
    price,
    position: isBand ? (price - lower) / (upper - lower) : null,
  };
}
