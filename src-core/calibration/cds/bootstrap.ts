/** One flat hazard rate between maturities, each chosen to reprice its quote in the ISDA standard model. */
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { integralOfSteps, type Step } from '../../market/steps.ts';
import { type CdsContract, type Legs } from '../../models/cds/contract.ts';
import { findRoot } from '../../numerics/roots.ts';

/** A contract and its price. A par spread is a coupon with no upfront. */
export interface Pillar {
  contract: CdsContract;
  coupon: number;
  upfront: number;
  /** Where it is not that of the other pillars. */
  recovery?: number;
}

/** A quote that no hazard rate gives, after those before it have been matched. */
export interface Unreachable {
  index: number;
  quoteIs: 'low' | 'high';
  /** The contract's legs at the hazard rate that comes nearest: zero, or default at once. */
  nearest: Legs;
}

export type Bootstrap =
  | { steps: Step[]; curve: SurvivalCurve; unreachable?: never }
  | { steps?: never; curve?: never; unreachable: Unreachable };

/** Per year: default within a minute, which no price can tell from default at once. */
const IMMEDIATE_DEFAULT = 1e6;
/** An error in an upfront this small is rounding. */
const ROUNDING = 1e-14;
export const BASIS_POINT = 1e-4;

/** One flat hazard rate for each pillar in turn. Their maturities must rise. */
export function bootstrap(pillars: Pillar[], usualRecovery: number): Bootstrap {
  const steps: Step[] = [];
  for (const [index, { contract, coupon, upfront, recovery = usualRecovery }] of pillars.entries()) {
    const start = steps.at(-1)?.until ?? 0;
    const known = contract.legs(steps, start);
    const survival = Math.exp(-integralOfSteps(steps, start));
    const legsAt = (hazard: number): Legs => {
      const added = contract.legsBetween(start, contract.years, hazard);
      return {
        protection: known.protection + survival * added.protection,
        premium: known.premium + survival * added.premium,
      };
    };
    const excess = (hazard: number) => contract.upfront(legsAt(hazard), coupon, recovery) - upfront;
    const fail = (quoteIs: 'low' | 'high', hazard: number) => ({
      unreachable: { index, quoteIs, nearest: legsAt(hazard) },
    });

    const atZero = excess(0);
    if (atZero > ROUNDING) return fail('low', 0);
    let hazard: number | null = 0;
    if (atZero < -ROUNDING) {
      let [low, high] = [0, (2 * Math.max(coupon, BASIS_POINT)) / (1 - recovery)];
      while (excess(high) < 0 && high < IMMEDIATE_DEFAULT) [low, high] = [high, 4 * high];
      hazard = findRoot(excess, low, high, 1e-15 * high);
    } else if (Math.abs(excess(IMMEDIATE_DEFAULT)) <= ROUNDING) {
      // So few survive to this stretch that every hazard rate gives the quote.
      hazard = steps.at(-1)?.value ?? 0;
    }
    if (hazard === null) return fail('high', IMMEDIATE_DEFAULT);
    steps.push({ until: contract.years, value: hazard });
  }
  return { steps, curve: new SurvivalCurve({ steps }, 'risk-neutral') };
}

/** The curve that gives each contract its par spread, or null when there is none. */
export function curveOfSpreads(contracts: CdsContract[], spreads: number[], recovery: number) {
  const pillars = contracts.map((contract, i) => ({ contract, coupon: spreads[i], upfront: 0 }));
  return bootstrap(pillars, recovery).steps ?? null;
}
