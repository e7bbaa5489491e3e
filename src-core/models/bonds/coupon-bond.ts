/**
 * Exact replication of a bond that pays a share of its face at default: Bielecki, Jeanblanc and Rutkowski, section 3.5.
 * Each promised payment is a defaultable zero. The recovery is held in cash, less a position in the longest zero.
 */
import type { DiscountCurve } from '../../market/discount-curve.ts';
import { findRoot } from '../../numerics/roots.ts';
import { sum } from '../../numerics/statistics.ts';
import { annuity, breaksTo } from '../../credit/hazard.ts';
import type { SurvivalCurve } from '../../credit/survival-curve.ts';
import type { HedgeProblem } from './hedge-simulation.ts';

export interface CouponBond {
  face: number;
  years: number;
  /** A year's coupons as a share of face. */
  coupon: number;
  couponsPerYear: number;
  /** From the last coupon already paid up to maturity. */
  couponTimes: number[];
  recovery: number;
  hazard: SurvivalCurve;
  curve: DiscountCurve;
}

export interface Payment {
  time: number;
  amount: number;
  discount: number;
  survival: number;
}

/** The next coupon is paid in full, and accrues evenly over its period. */
export function paymentsOf(bond: CouponBond): { payments: Payment[]; accrued: number } {
  const { face, years, curve, hazard } = bond;
  const coupon = (face * bond.coupon) / bond.couponsPerYear;
  const [paid, ...due] = bond.couponTimes;
  const payments = (coupon > 0 ? due : [years]).map((time) => ({
    time,
    amount: coupon + (time === years ? face : 0),
    discount: curve.discount(time),
    survival: hazard.survival(time),
  }));
  return { payments, accrued: (coupon * Math.abs(paid)) / (due[0] - paid) };
}

/**
 * At each of the ascending `times`, given no default by then, and in today's money: the recovery's `value`, the `cash`
 * that would pay it at once, and the money in the longest zero that makes up the difference.
 */
export function recoveryLeg(bond: CouponBond, times: number[]) {
  const { curve, hazard } = bond;
  const amount = bond.recovery * bond.face;
  const grid = [...new Set([...breaksTo(bond.years, curve, hazard), ...times])].sort((a, b) => b - a);
  const shares = new Map([[grid[0], 0]]);
  let share = 0;
  for (let i = 1; i < grid.length; i++) {
    const intensity = hazard.hazard(grid[i]);
    const [decay, length] = [intensity + curve.forwardRate(grid[i]), grid[i - 1] - grid[i]];
    share = share * Math.exp(-decay * length) + intensity * annuity(decay, length);
    shares.set(grid[i], share);
  }
  return times.map((time) => {
    const cash = amount * curve.discount(time);
    const value = cash * (shares.get(time) ?? 0);
    return { value, cash, defaultableZero: value - cash };
  });
}

/** The payments due after `time`, given no default by then, in today's money. */
export function promisedValue(payments: Payment[], hazard: SurvivalCurve, time: number): number {
  const due = payments.filter((payment) => payment.time > time);
  return (
    sum(due.map(({ amount, discount, survival }) => amount * discount * survival)) / hazard.survival(time)
  );
}

export function defaultFreeValue(payments: Payment[], spread = 0): number {
  return sum(payments.map(({ time, amount, discount }) => amount * discount * Math.exp(-spread * time)));
}

/** The constant spread over the curve at which the promised payments are worth `price`. */
export function spreadOver(payments: Payment[], price: number): number {
  // The spread would be one of these if everything were paid at the last date or at the first.
  const gap = Math.log(defaultFreeValue(payments) / price);
  const [nearest, farthest] = [gap / payments[payments.length - 1].time, gap / payments[0].time];
  const bound = Math.max(farthest, -600 / payments[payments.length - 1].time);
  return (
    findRoot((spread) => Math.log(defaultFreeValue(payments, spread) / price), nearest, bound) ?? nearest
  );
}

/** The zeros that match the promised payments are never traded, so only the recovery's hedge can go astray. */
export function couponBondHedge(bond: CouponBond): HedgeProblem {
  const { years, hazard, curve } = bond;
  const { payments } = paymentsOf(bond);
  const promised = promisedValue(payments, hazard, 0);
  const drawDefault = hazard.defaultTimes(years);
  return {
    years,
    theory: { hedged: { mean: 0, deviation: 0 }, unhedged: null },
    strategy(times) {
      const leg = recoveryLeg(bond, times);
      const accruals = times
        .slice(1)
        .map((to, i) => Math.expm1(hazard.cumulativeHazard(to) - hazard.cumulativeHazard(times[i])));
      return (random) => {
        const defaultTime = drawDefault(random.uniform());
        const defaulted = defaultTime <= years;
        let gains = 0;
        for (let i = 0; i < accruals.length && times[i] < defaultTime; i++)
          gains += leg[i].defaultableZero * (defaultTime > times[i + 1] ? accruals[i] : -1);
        const recovered = defaulted ? bond.recovery * bond.face * curve.discount(defaultTime) : 0;
        let paid = 0;
        for (const { time, amount, discount } of payments) if (time < defaultTime) paid += amount * discount;
        const onRecovery = recovered - leg[0].value;
        return { unhedged: paid - promised + onRecovery, hedged: onRecovery - gains, defaulted };
      };
    },
  };
}
