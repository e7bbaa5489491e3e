/** What the desk measures on histories directly, with no fit. */
import { TRADING_DAYS } from '../calibration/garch/frequency.ts';
import type { Series } from '../market/data-set.ts';
import { dayNumber, isWeekend, type IsoDate } from '../market/dates.ts';
import { between, logReturns } from '../market/series.ts';
import { mean, sum } from '../numerics/statistics.ts';

/** Keeps the matrix positive definite even when two series move as one. */
const SHRINKAGE = 0.999;
const RECENT_MOVES = 60;
const FEWEST_MOVES = 20;

/**
 * The correlations of log returns since the latest first date. A day on which one series has no price counts as no move
 * for it, so that the matrix is one of inner products and cannot be indefinite.
 */
export function returnCorrelations(histories: Series[]): number[][] {
  const start = histories.map(({ dates }) => dates[0]).sort()[histories.length - 1];
  const cut = histories.map((series) => between(series, start));
  const calendar = new Map([...new Set(cut.flatMap(({ dates }) => dates))].map((date, day) => [date, day]));
  const unitVectors = cut.map(({ dates, values }) => {
    const returns = logReturns(values);
    const [average, moves] = [mean(returns), new Float64Array(calendar.size)];
    returns.forEach((move, i) => (moves[Number(calendar.get(dates[i + 1]))] = move - average));
    const length = Math.sqrt(sum(moves.map((move) => move * move)));
    return moves.map((move) => (length > 0 ? move / length : 0));
  });
  const product = (a: Float64Array, b: Float64Array) =>
    a.reduce((total, value, i) => total + value * b[i], 0);
  return unitVectors.map((a) => unitVectors.map((b) => (a === b ? 1 : SHRINKAGE * product(a, b))));
}

/** The last log change, and how many times the root mean square of those before it that is. Null for a short history. */
export function lastMove({ values }: Series): { change: number; multiple: number } | null {
  const moves = logReturns(values.slice(-RECENT_MOVES - 2));
  if (moves.length <= FEWEST_MOVES) return null;
  const usual = Math.sqrt(mean(moves.slice(0, -1).map((move) => move * move)));
  const change = moves[moves.length - 1];
  return { change, multiple: change === 0 ? 0 : Math.abs(change) / usual };
}

/** For how many observations the last value has been repeated. */
export function repeatsAtEnd({ values }: Series): number {
  return values.length - 2 - values.findLastIndex((value) => value !== values[values.length - 1]);
}

/** The last date that all have or, if they share none, the earliest of their ends. */
export function lastCommonDate(histories: Series[]): string {
  const counts = new Map<string, number>();
  for (const { dates } of histories) for (const date of dates) counts.set(date, (counts.get(date) ?? 0) + 1);
  const common = histories[0].dates.findLast((date) => counts.get(date) === histories.length);
  return common ?? histories.map(({ dates }) => dates[dates.length - 1]).sort()[0];
}

/** The weekdays after `from` up to `to`, and at least one, in years of trading. */
export function yearsOfTrading(from: IsoDate, to: IsoDate): number {
  let days = 0;
  for (let day = dayNumber(from) + 1; day <= dayNumber(to); day++) days += Number(!isWeekend(day));
  return Math.max(days, 1) / TRADING_DAYS;
}
