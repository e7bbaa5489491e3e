/** The dates of a contract in the ISDA standard model. Days are day numbers, and the only holidays are weekends. */
import { isWeekend } from '../../market/dates.ts';

/** How a tenor becomes a maturity: twice a year since December 2015, and every quarter before that. */
export type Roll = 'semi-annual' | 'quarterly';

export interface CouponPeriod {
  /** The coupon accrues from `start` up to the day before `end`. */
  start: number;
  end: number;
  payment: number;
}

export interface Schedule {
  tradeDay: number;
  maturityDay: number;
  /** When the upfront is paid: three business days after the trade. */
  settlementDay: number;
  /** From the start of the first period to the step-in date, which is the day after the trade. */
  accruedDays: number;
  periods: CouponPeriod[];
}

const DAY_MS = 86_400_000;

/** 20 March, June, September or December. Quarter 0 is March 1970. */
function immDay(quarter: number): number {
  return Date.UTC(1970, 3 * quarter + 2, 20) / DAY_MS;
}

/** The quarter of the last IMM date on or before a day. */
function quarterOf(day: number): number {
  let quarter = Math.floor(day / 91.310625);
  while (immDay(quarter) > day) quarter--;
  return quarter;
}

function following(day: number): number {
  return isWeekend(day) ? following(day + 1) : day;
}

export function isImmDay(day: number): boolean {
  return immDay(quarterOf(day)) === day;
}

/** The maturity of a tenor counted in quarters. Semi-annual contracts roll on 20 March and 20 September. */
export function standardMaturity(tradeDay: number, quarters: number, roll: Roll): number {
  const quarter = quarterOf(tradeDay);
  const lastRoll = roll === 'quarterly' ? quarter : 2 * Math.floor(quarter / 2);
  return immDay(lastRoll + 1 + quarters);
}

/** The maturity must fall after the trade. It is never moved off a weekend, and it accrues a day of its own. */
export function scheduleOf(tradeDay: number, maturityDay: number): Schedule {
  const stepIn = tradeDay + 1;
  const couponDay = (quarter: number) => following(immDay(quarter));
  let quarter = quarterOf(stepIn);
  if (couponDay(quarter) > Math.min(stepIn, maturityDay - 1)) quarter--;

  const periods: CouponPeriod[] = [];
  let start = couponDay(quarter);
  for (let end = couponDay(++quarter); end < maturityDay; end = couponDay(++quarter)) {
    periods.push({ start, end, payment: end });
    start = end;
  }
  periods.push({ start, end: maturityDay + 1, payment: following(maturityDay) });
  return {
    tradeDay,
    maturityDay,
    settlementDay: following(following(following(stepIn) + 1) + 1),
    accruedDays: stepIn - periods[0].start,
    periods,
  };
}
