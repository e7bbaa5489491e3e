/** A risk-neutral survival curve from an issuer's bond prices. */
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { partition, type Step } from '../../market/steps.ts';
import { scanForMinimum } from '../../numerics/golden-section.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import { fitLeastSquares } from '../../numerics/least-squares.ts';
import { dot } from '../../numerics/linear-algebra.ts';
import { findRoot } from '../../numerics/roots.ts';
import { mean } from '../../numerics/statistics.ts';
import type { FixedBond } from './fixed-bond.ts';

export interface PricedBond {
  bond: FixedBond;
  /** Clean, per 100. */
  price: number;
}

/** A price that no hazard rate gives, once the shorter bonds are matched, and the nearest that one does. */
export interface UnreachablePrice {
  index: number;
  nearest: number;
}

/** Per year, and the most that the pricers take. */
const HIGHEST_HAZARD = 100;
const TRIALS = [0, ...evenlySpaced(-4, Math.log10(HIGHEST_HAZARD), 19).map((power) => 10 ** power)];
const PRICE_ROUNDING = 1e-9;

const curveOf = (steps: Step[]) => new SurvivalCurve({ steps }, 'risk-neutral');

/**
 * One flat hazard rate for each bond in turn. Their maturities must rise. A long bond with a low coupon can gain from
 * early recovery, so a price need not fall all the way with the hazard rate: the lowest rate that gives it is taken.
 */
export function bootstrapBonds(bonds: PricedBond[], recovery: number): SurvivalCurve | UnreachablePrice {
  const steps: Step[] = [];
  for (const [index, { bond, price }] of bonds.entries()) {
    const excess = (value: number) =>
      bond.price(curveOf([...steps, { until: bond.years, value }]), recovery) - price;
    const atZero = excess(0);
    let value: number | null = 0;
    if (Math.abs(atZero) > PRICE_ROUNDING) {
      const gap = (hazard: number) => Math.sign(atZero) * excess(hazard);
      const past = TRIALS.findIndex((hazard) => gap(hazard) <= 0);
      const dip =
        past > 0
          ? null
          : Math.exp(scanForMinimum((log) => gap(Math.exp(log)), -12, Math.log(HIGHEST_HAZARD), 30, 1e-6));
      value = dip === null ? findRoot(excess, TRIALS[past - 1], TRIALS[past]) : findRoot(excess, 0, dip);
      if (value === null)
        return { index, nearest: price + Math.sign(atZero) * Math.min(gap(0), gap(dip ?? 0)) };
    }
    steps.push({ until: bond.years, value });
  }
  return curveOf(steps);
}

/** Where the smooth curve's hazard rate steps, in years. */
const KNOTS = [...evenlySpaced(0.5, 5, 10), ...evenlySpaced(6, 15, 10), ...evenlySpaced(20, 100, 17)];
/** In years: how fast the curve's shape settles. */
const SETTLING = 5;
/** A change of 100 bp from one coefficient to the next costs as much as a miss of 2 bp. */
const STIFFNESS = 0.02;
const BINOMIALS = [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1]];

/**
 * Least squares in spread: each miss in price is divided by the bond's spread duration, taken as a year at least. The
 * hazard rate is a Bernstein polynomial in 1 − exp(−t / 5) with coefficients of zero or more, and one degree for every
 * two maturities, up to a cubic. Null when the fit does not converge.
 */
export function smoothBonds(bonds: PricedBond[], recovery: number): SurvivalCurve | null {
  const maturities = new Set(bonds.map(({ bond }) => bond.years));
  const longest = Math.max(...maturities);
  const degree = Math.min(maturities.size >> 1, 3);
  const times = partition(0, longest, KNOTS);
  const basis = times.slice(1).map((until, i) => {
    const x = Math.expm1(-(times[i] + until) / 2 / SETTLING) / Math.expm1(-longest / SETTLING);
    return BINOMIALS[degree].map((ways, k) => ways * x ** k * (1 - x) ** (degree - k));
  });
  const spreads = bonds.map(({ bond, price }) => bond.zSpreadAt(price) ?? 0);
  const scales = bonds.map(({ bond, price }, i) =>
    Math.max((price - bond.priceAtSpread(spreads[i] + 1e-4)) / 1e-4, price),
  );
  const spread = Math.max(mean(spreads.map((own) => Math.min(own, 1))), 1e-3);
  const level = spread / (1 - recovery);
  const curveAt = (x: number[]) =>
    curveOf(basis.map((row, i) => ({ until: times[i + 1], value: level * dot(row, x) })));
  const each = (value: number) => BINOMIALS[degree].map(() => value);
  const fit = fitLeastSquares({
    residuals(x) {
      const curve = curveAt(x);
      return [
        ...bonds.map(({ bond, price }, i) => (bond.price(curve, recovery) - price) / scales[i] / spread),
        ...x.slice(1).map((value, k) => STIFFNESS * (value - x[k])),
      ];
    },
    start: each(1),
    lower: each(0),
    upper: each(HIGHEST_HAZARD / level),
    exactCost: 1e-20,
  });
  return fit.converged ? curveAt(fit.x) : null;
}
