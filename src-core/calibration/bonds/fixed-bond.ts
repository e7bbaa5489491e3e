/**
 * A fixed-rate bond that settles on the valuation date. Money is per 100 of face, and times are ACT/365F. Its payments
 * and its recovery are valued by Bielecki, Jeanblanc and Rutkowski's propositions 3.1 and 3.2.
 */
import { annuity, breaksTo } from '../../credit/hazard.ts';
import type { SurvivalCurve } from '../../credit/survival-curve.ts';
import type { BondQuote } from '../../market/data-set.ts';
import { dayNumber, fromDayNumber, type IsoDate } from '../../market/dates.ts';
import type { DiscountCurve } from '../../market/discount-curve.ts';
import { calendarCouponTimes } from '../../models/bonds/coupon-dates.ts';
import { findRoot } from '../../numerics/roots.ts';
import { sum } from '../../numerics/statistics.ts';

export type BondTerms = Required<Pick<BondQuote, 'maturity' | 'coupon' | 'frequency' | 'dayCount'>>;

const FACE = 100;

function days360(from: IsoDate, to: IsoDate, european: boolean): number {
  const [[y1, m1, d1], [y2, m2, d2]] = [from, to].map((date) => date.split('-').map(Number));
  const start = Math.min(d1, 30);
  return 360 * (y2 - y1) + 30 * (m2 - m1) + (european || start === 30 ? Math.min(d2, 30) : d2) - start;
}

/** The years of coupon earned by `to`, in the period from `start` to `end`. */
function earned({ dayCount, frequency }: BondTerms, start: IsoDate, to: IsoDate, end: IsoDate): number {
  if (dayCount === '30/360' || dayCount === '30E/360')
    return days360(start, to, dayCount === '30E/360') / 360;
  const year = { 'ACT/360': 360, 'ACT/365': 365, 'ACT/ACT': frequency * (dayNumber(end) - dayNumber(start)) };
  return (dayNumber(to) - dayNumber(start)) / year[dayCount];
}

/** The root of a falling function, searched outwards from zero. */
function rateWhere(excess: (rate: number) => number, lowest: number): number | null {
  let high = 0.1;
  while (excess(high) > 0 && high < 1e3) high *= 4;
  return findRoot(excess, excess(0) >= 0 ? 0 : lowest, high);
}

export class FixedBond {
  readonly years: number;
  readonly accrued: number;
  private readonly frequency: number;
  private readonly discount: DiscountCurve;
  /** `periods` counts coupon periods from today by the day count, as the coupons accrue. `value` is free of default. */
  private readonly payments: { time: number; periods: number; amount: number; value: number }[];

  /** Coupons run back from maturity, and are not moved off holidays. */
  constructor(terms: BondTerms, today: IsoDate, discount: DiscountCurve) {
    const times = calendarCouponTimes(today, terms.maturity, 12 / terms.frequency);
    const dates = times.map((time) => fromDayNumber(dayNumber(today) + Math.round(365 * time)));
    const shares = dates.slice(1).map((end, i) => earned(terms, dates[i], end, end));
    const past = earned(terms, dates[0], today, dates[1]);
    this.years = times[times.length - 1];
    this.accrued = FACE * terms.coupon * past;
    this.frequency = terms.frequency;
    this.discount = discount;
    let periods = -past * terms.frequency;
    this.payments = times.slice(1).map((time, i) => {
      const amount = FACE * (terms.coupon * shares[i] + Number(time === this.years));
      periods += shares[i] * terms.frequency;
      return { time, periods, amount, value: amount * discount.discount(time) };
    });
  }

  /** Clean, where default pays `recovery` × face at once. The curve is flat between its knots. */
  price(credit: SurvivalCurve, recovery: number): number {
    const { discount } = this;
    const breaks = breaksTo(this.years, discount, credit);
    const defaults = breaks.slice(1).map((to, i) => {
      const [from, hazard] = [breaks[i], credit.hazard(breaks[i])];
      const alive = credit.survival(from) * discount.discount(from);
      return alive * hazard * annuity(hazard + discount.forwardRate(from), to - from);
    });
    const promised = this.payments.map(({ time, value }) => value * credit.survival(time));
    return sum(promised) + FACE * recovery * sum(defaults) - this.accrued;
  }

  /** The yield is compounded as often as the coupon is paid. */
  priceAtYield(rate: number): number {
    const growth = 1 + rate / this.frequency;
    return sum(this.payments.map(({ amount, periods }) => amount * growth ** -periods)) - this.accrued;
  }

  yieldAt(price: number): number | null {
    return rateWhere((rate) => this.priceAtYield(rate) - price, -0.9);
  }

  /** With a continuously compounded spread over the discount curve. Zero gives the default-free price. */
  priceAtSpread(spread: number): number {
    return sum(this.payments.map(({ time, value }) => value * Math.exp(-spread * time))) - this.accrued;
  }

  zSpreadAt(price: number): number | null {
    return rateWhere((spread) => this.priceAtSpread(spread) - price, -5);
  }
}
