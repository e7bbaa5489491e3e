/** How many steps of a history make a year. */
import { dayNumber, type IsoDate } from '../../market/dates.ts';
import { mean, median } from '../../numerics/statistics.ts';

export const TRADING_DAYS = 252;
const DAYS_A_YEAR = 365.25;
/** Dates are timed in runs of this many steps. One that takes this much longer than most holds a gap in the data. */
const RUN = 10;
const LONGEST_RUN = 1.75;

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
  if (dates.length <= RUN) return CALENDARS[2];
  const spans: number[] = [];
  for (let end = RUN, start = dayNumber(dates[0]); end < dates.length; end += RUN) {
    spans.push(dayNumber(dates[end]) - start);
    start += spans[spans.length - 1];
  }
  const longest = LONGEST_RUN * median(spans);
  const perYear = (DAYS_A_YEAR * RUN) / mean(spans.filter((span) => span <= longest));
  return (
    CALENDARS.find(({ from, to }) => perYear >= from && perYear <= to) ?? {
      stepsPerYear: Math.max(Math.round(perYear), 1),
      name: 'on no usual calendar',
    }
  );
}
