import type { Series } from './data-set.ts';
import { dayNumber, fromDayNumber, type IsoDate } from './dates.ts';

function pick({ dates, values }: Series, keep: (date: IsoDate) => boolean): Series {
  const kept: Series = { dates: [], values: [] };
  dates.forEach((date, i) => {
    if (!keep(date)) return;
    kept.dates.push(date);
    kept.values.push(values[i]);
  });
  return kept;
}

/** Both ends are included. */
export function between(series: Series, from?: IsoDate, to?: IsoDate): Series {
  return pick(series, (date) => (from === undefined || date >= from) && (to === undefined || date <= to));
}

export function lastYears(series: Series, years: number): Series {
  const last = dayNumber(series.dates[series.dates.length - 1]);
  return between(series, fromDayNumber(last - Math.round(365.25 * years)));
}

/** Evenly spaced dates, few enough to chart, ending with the last. */
export function thinned({ dates, values }: Series, most = 750): Series {
  const stride = Math.ceil(dates.length / most);
  const kept = (_: unknown, i: number) => (dates.length - 1 - i) % stride === 0;
  return { dates: dates.filter(kept), values: values.filter(kept) };
}

export function without(series: Series, dates: IsoDate[] = []): Series {
  const omitted = new Set(dates);
  return omitted.size > 0 ? pick(series, (date) => !omitted.has(date)) : series;
}

export function onCommonDates(first: Series, second: Series): [Series, Series] {
  const common: [Series, Series] = [
    { dates: [], values: [] },
    { dates: [], values: [] },
  ];
  for (let i = 0, j = 0; i < first.dates.length && j < second.dates.length;) {
    if (first.dates[i] === second.dates[j]) {
      common[0].dates.push(first.dates[i]);
      common[0].values.push(first.values[i++]);
      common[1].values.push(second.values[j++]);
    } else if (first.dates[i] < second.dates[j]) i++;
    else j++;
  }
  common[1].dates = [...common[0].dates];
  return common;
}

export function logReturns(prices: number[]): Float64Array {
  const returns = new Float64Array(Math.max(prices.length - 1, 0));
  for (let i = 0; i < returns.length; i++) returns[i] = Math.log(prices[i + 1] / prices[i]);
  return returns;
}
