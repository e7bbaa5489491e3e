/** A calendar date as YYYY-MM-DD. Such dates sort and compare as text. */
export type IsoDate = string;

const DAY_MS = 86_400_000;

/** Thousands of series share the same dates, and `Date.parse` is slow. */
const dayNumbers = new Map<IsoDate, number>();
const REMEMBERED_DAYS = 100_000;

/** Days since 1970-01-01. */
export function dayNumber(date: IsoDate): number {
  let day = dayNumbers.get(date);
  if (day !== undefined) return day;
  day = Date.parse(date) / DAY_MS;
  if (dayNumbers.size < REMEMBERED_DAYS && date.length === 10) dayNumbers.set(date, day);
  return day;
}

export function fromDayNumber(day: number): IsoDate {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

export function isIsoDate(text: string): boolean {
  if (!/^\d{4}-\d{2}-\d{2}$/.test(text)) return false;
  const day = dayNumber(text);
  return Number.isFinite(day) && fromDayNumber(day) === text;
}

export function isWeekend(day: number): boolean {
  // Day 2 was a Saturday.
  return (((Math.floor(day) - 2) % 7) + 7) % 7 < 2;
}

/** ACT/365F. */
export function yearsBetween(from: IsoDate, to: IsoDate): number {
  return (dayNumber(to) - dayNumber(from)) / 365;
}
