/** The ISDA standard model. Times are years (ACT/365F) from the end of the trade date, and values are per unit notional. */
import { ACCRUAL_PER_YEAR } from '../../credit/recovery.ts';
import type { DiscountCurve } from '../../market/discount-curve.ts';
import type { Step } from '../../market/steps.ts';
import type { Schedule } from './schedule.ts';

/** Present values on the trade date. */
export interface Legs {
  /** Of 1 paid at default. */
  protection: number;
  /** Of a coupon of 1 a year, with the whole first coupon and the accrual paid on default. */
  premium: number;
}

/** Part of a coupon period, over which the forward rate is flat. */
interface Piece {
  from: number;
  to: number;
  discount: number;
  forwardRate: number;
  /** The time from which a default in this piece is charged accrued coupon. */
  accrualStart: number;
  /** The discounted coupon earned by surviving to `to`. Zero unless the period ends there. */
  coupon: number;
}

/** A schedule on a discount curve, ready to be valued under any hazard curve. */
export class CdsContract {
  readonly schedule: Schedule;
  /** To maturity. */
  readonly years: number;
  readonly settlementDiscount: number;
  /** The accrued part of a coupon of 1, which the seller hands back at settlement. */
  readonly accrued: number;
  private readonly pieces: Piece[] = [];

  constructor(schedule: Schedule, curve: DiscountCurve) {
    const timeOf = (day: number) => (day - schedule.tradeDay) / 365;
    this.schedule = schedule;
    this.years = timeOf(schedule.maturityDay);
    this.settlementDiscount = curve.discount(timeOf(schedule.settlementDay));
    this.accrued = schedule.accruedDays / 360;

    let [from, knot] = [0, 0];
    for (const { start, end, payment } of schedule.periods) {
      // Protection runs from the start of a day, which is the end of the day before. The standard model also charges
      // half a day more of accrual on default.
      const [accrualStart, last] = [timeOf(start - 1.5), timeOf(end - 1)];
      const coupon = ((end - start) / 360) * curve.discount(timeOf(payment));
      while (from < last) {
        while (curve.knots[knot] <= from) knot++;
        const to = Math.min(curve.knots[knot] ?? last, last);
        this.pieces.push({
          from,
          to,
          discount: curve.discount(from),
          forwardRate: curve.forwardRate(from),
          accrualStart,
          coupon: to === last ? coupon : 0,
        });
        from = to;
      }
    }
  }

  /** What the stretch from `start` to `end` adds to the legs under a flat hazard, given survival to `start`. */
  legsBetween(start: number, end: number, hazard: number): Legs {
    let [protection, premium, survival] = [0, 0, 1];
    for (const piece of this.pieces) {
      if (piece.to <= start) continue;
      if (piece.from >= end) break;
      const from = Math.max(piece.from, start);
      const span = Math.min(piece.to, end) - from;
      const discount =
        piece.discount * (from > piece.from ? Math.exp(piece.forwardRate * (piece.from - from)) : 1);
      // The means of e^(−xu) and of u e^(−xu) over 0 ≤ u ≤ 1, by series where their closed forms cancel.
      const x = (hazard + piece.forwardRate) * span;
      const fall = -Math.expm1(-x);
      const level = x === 0 ? 1 : fall / x;
      const slope = Math.abs(x) < 1e-3 ? 1 / 2 - x * (1 / 3 - x * (1 / 8 - x / 30)) : (level - 1 + fall) / x;
      const defaults = survival * discount * hazard * span;
      protection += defaults * level;
      premium += ACCRUAL_PER_YEAR * defaults * ((from - piece.accrualStart) * level + span * slope);
      survival *= Math.exp(-hazard * span);
      if (piece.to <= end) premium += survival * piece.coupon;
    }
    return { protection, premium };
  }

  /** The legs up to `horizon`, which by default is the maturity. */
  legs(steps: Step[], horizon = this.years): Legs {
    let [protection, premium, survival, from] = [0, 0, 1, 0];
    for (let i = 0; i < steps.length && from < horizon; i++) {
      const to = i === steps.length - 1 ? horizon : Math.min(steps[i].until, horizon);
      const added = this.legsBetween(from, to, steps[i].value);
      protection += survival * added.protection;
      premium += survival * added.premium;
      survival *= Math.exp(-steps[i].value * (to - from));
      from = to;
    }
    return { protection, premium };
  }

  /** The clean value of a coupon of 1 a year, at settlement. */
  annuity({ premium }: Legs): number {
    return premium / this.settlementDiscount - this.accrued;
  }

  /** Clean, paid at settlement, and positive when the buyer of protection pays. */
  upfront(legs: Legs, coupon: number, recovery: number): number {
    return ((1 - recovery) * legs.protection) / this.settlementDiscount - coupon * this.annuity(legs);
  }

  /** The coupon that makes the upfront zero. */
  parSpread(legs: Legs, recovery: number): number {
    return this.upfront(legs, 0, recovery) / this.annuity(legs);
  }
}
