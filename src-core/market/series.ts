import type { Series } from './data-set.ts';
import type { IsoDate } from './dates.ts';

function pick(series: Series, keep: (date: IsoDate) => boolean): Series {
  const kept = series.dates.flatMap((date, i) => (keep(date) ? [i] : []));
  return { dates: kept.map((i) => series.dates[i]), values: kept.map((i) => series.values[i]) };
}

/** Both ends are included. */
export function between(series: Series, from?: IsoDate, to?: IsoDate): Series {
  return pick(series, (date) => (from === undefined || date >= from) && (to === undefined || date <= to));
}

export function without(series: Series, dates: IsoDate[] = []): Series {
  const omitted = new Set(dates);
  return omitted.size > 0 ? pick(series, (date) => !omitted.has(date)) : series;
}

export function onCommonDates(first: Series, second: Series): [Series, Series] {
  const [inFirst, inSecond] = [new Set(first.dates), new Set(second.dates)];
  return [pick(first, (date) => inSecond.has(date)), pick(second, (date) => inFirst.has(date))];
}

export function logReturns(prices: number[]): Float64Array {
  const returns = new Float64Array(Math.max(prices.length - 1, 0));
  for (let i = 0; i < returns.length; i++) returns[i] = Math.log(prices[i + 1] / prices[i]);
  return returns;
}
