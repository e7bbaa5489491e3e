import type { Series } from './data-set.ts';
import { dayNumber } from './dates.ts';

/** Longer than any exchange's holidays, such as the lunar new year or Golden Week. */
const LONGEST_HOLIDAY_DAYS = 12;
const STALE_SHARE = 0.1;
const STALE_RUN = 10;
/** Pairs of new and old share counts. */
const SPLITS = [
  [3, 2],
  [5, 2],
  ...[2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100].map((n) => [n, 1]),
];
/** How far a day's own move may take a jump from the exact ratio, as a log return. */
const SPLIT_TOLERANCE = 0.05;
/** A split stands out from its neighbours: a crash of the same size comes among other large moves. */
const SPLIT_CONTRAST = 8;
const NEIGHBOURS = 10;
const LISTED = 3;

function median(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

function listSome(items: string[]): string {
  const more = items.length > LISTED ? ` and ${items.length - LISTED} more` : '';
  return items.slice(0, LISTED).join(', ') + more;
}

function frequencyName(step: number): string {
  if (step >= 5 && step <= 9) return 'weekly';
  if (step >= 27 && step <= 33) return 'monthly';
  if (step >= 85 && step <= 95) return 'quarterly';
  if (step >= 355 && step <= 375) return 'yearly';
  return `about ${step} days apart`;
}

/** Warns of data that are not daily, and of gaps in the dates. */
export function calendarWarnings({ dates }: Series): string[] {
  if (dates.length < 3) return [];
  const days = dates.map(dayNumber);
  const steps = days.slice(1).map((day, i) => day - days[i]);
  const usual = median(steps);
  const warnings: string[] = [];
  if (usual > 4) {
    warnings.push(
      `The observations are ${frequencyName(usual)}, not daily. A fit takes each step as one trading day, unless its steps per year (stepsPerYear) say otherwise.`,
    );
  }
  const longest = Math.max(LONGEST_HOLIDAY_DAYS, 2.5 * usual);
  const gaps = steps.flatMap((step, i) => (step > longest ? [`${dates[i]} to ${dates[i + 1]}`] : []));
  if (gaps.length > 0) {
    const count = gaps.length === 1 ? 'is a gap' : `are ${gaps.length} gaps`;
    warnings.push(
      `There ${count} in the dates: ${listSome(gaps)}. The change across a gap counts as one step; fill it, or use the dates on one side.`,
    );
  }
  return warnings;
}

function splitWarnings({ dates, values }: Series): string[] {
  const move = (i: number) => Math.abs(Math.log(values[i] / values[i - 1]));
  const splits: string[] = [];
  const jumps: string[] = [];
  for (let i = 1; i < values.length; i++) {
    const size = move(i);
    if (size < Math.log(1.5) - SPLIT_TOLERANCE) continue;
    const around: number[] = [];
    for (let j = Math.max(1, i - NEIGHBOURS); j <= Math.min(values.length - 1, i + NEIGHBOURS); j++) {
      if (j !== i) around.push(move(j));
    }
    if (around.length > 0 && size < SPLIT_CONTRAST * median(around)) continue;
    const miss = ([more, fewer]: number[]) => Math.abs(size - Math.log(more / fewer));
    const nearest = SPLITS.reduce((best, split) => (miss(split) < miss(best) ? split : best));
    if (miss(nearest) < SPLIT_TOLERANCE) {
      const ratio = values[i] < values[i - 1] ? nearest : nearest.toReversed();
      splits.push(`${dates[i]} (${ratio.join('-for-')})`);
    } else if (size > Math.LN2) {
      jumps.push(`${dates[i]} (${values[i - 1]} to ${values[i]})`);
    }
  }
  const warnings: string[] = [];
  if (splits.length > 0) {
    warnings.push(
      `The price jumps as in an unadjusted split on ${listSome(splits)}. Unless the move is real, use adjusted prices.`,
    );
  }
  if (jumps.length > 0) {
    warnings.push(
      `The price more than doubles or halves on ${listSome(jumps)}. Check for a split, a typing error or a change of unit.`,
    );
  }
  return warnings;
}

function staleWarnings({ dates, values }: Series): string[] {
  let [repeats, run, longest, end] = [0, 0, 0, 0];
  for (let i = 1; i < values.length; i++) {
    run = values[i] === values[i - 1] ? run + 1 : 0;
    if (run > 0) repeats++;
    if (run > longest) [longest, end] = [run, i];
  }
  const share = repeats / (values.length - 1);
  const remedy = 'Stale prices understate volatility; use a more liquid period, or remove filled-in days.';
  if (repeats >= 5 && share > STALE_SHARE) {
    return [`The prices look stale: ${Math.round(100 * share)}% repeat the one before. ${remedy}`];
  }
  if (longest >= STALE_RUN) {
    return [
      `The price is stale from ${dates[end - longest]} to ${dates[end]}, where it never changes. ${remedy}`,
    ];
  }
  return [];
}

/** What would mislead a fit to a history of positive prices: its frequency, gaps, likely splits and stale prices. */
export function priceWarnings(series: Series): string[] {
  return [...calendarWarnings(series), ...splitWarnings(series), ...staleWarnings(series)];
}
