/** How many steps of a history make a year. */
import { dayNumber, type IsoDate } from '../../market/dates.ts';

export const TRADING_DAYS = 252;
const DAYS_A_YEAR = 365.25;
/** A gap longer than this many days, and than this many usual steps, is missing data and no part of the calendar. */
const LONGEST_HOLIDAY = 12;
const LONGEST_STEP = 2.5;

/** Each covers a range of observations a year, as holidays differ between exchanges. */
const CALENDARS = [
  { from: 350, to: Infinity, stepsPerYear: 365, name: 'on all seven days of the week' },
  { from: 290, to: 322, stepsPerYear: 313, name: 'on six days of the week' },
  { from: 200, to: 272, stepsPerYear: TRADING_DAYS, name: 'on weekdays' },
  { from: 48, to: 54, stepsPerYear: 52, name: 'weekly' },
  { from: 11.5, to: 12.5, stepsPerYear: 12, name: 'monthly' },
  { from: 3.8, to: 4.2, stepsPerYear: 4, name: 'quarterly' },
];

export interface Frequency {
  stepsPerYear: number;
  /** Continues "The prices are". */
  name: string;
}

export function frequencyOf(dates: IsoDate[]): Frequency {
  // Two weeks are the least that show a pattern of days.
  if (dates.length < 15) return CALENDARS[2];
  const days = dates.map(dayNumber);
  const gaps = Int32Array.from(days.slice(1), (day, i) => day - days[i]).sort();
  const longest = Math.max(LONGEST_HOLIDAY, LONGEST_STEP * gaps[gaps.length >> 1]);
  const regular = gaps.filter((gap) => gap <= longest);
  const perYear = (DAYS_A_YEAR * regular.length) / regular.reduce((total, gap) => total + gap, 0);
  return (
    CALENDARS.find(({ from, to }) => perYear >= from && perYear <= to) ?? {
      stepsPerYear: Math.max(Math.round(perYear), 1),
      name: 'on no usual calendar',
    }
  );
}
