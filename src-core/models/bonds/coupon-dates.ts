/**
 * Coupon times in years, counted back from maturity by market convention and from no paper. Each list ascends, and
 * starts with the last coupon already paid.
 */
import { yearsBetween, type IsoDate } from '../../market/dates.ts';

/** A coupon due within this many years has been paid. */
const JUST_PAID = 1e-9;

function countBack(timeOf: (periodsBack: number) => number): number[] {
  const times = [timeOf(0)];
  do times.push(timeOf(times.length));
  while (times[times.length - 1] > JUST_PAID);
  return times.map((time, back) => (back > 0 && Math.abs(time) <= JUST_PAID ? 0 : time)).reverse();
}

export function evenCouponTimes(years: number, couponsPerYear: number): number[] {
  return countBack((back) => years - back / couponsPerYear);
}

/** On the maturity's day of the month, or on the last day of a month that is too short for it. */
export function calendarCouponTimes(today: IsoDate, maturity: IsoDate, monthsApart: number): number[] {
  const [year, month, day] = maturity.split('-').map(Number);
  return countBack((back) => {
    const date = new Date(0);
    // Day 0 is the last of the month before.
    date.setUTCFullYear(year, month - back * monthsApart, 0);
    date.setUTCDate(Math.min(day, date.getUTCDate()));
    return yearsBetween(today, date.toISOString().split('T')[0]);
  });
}
