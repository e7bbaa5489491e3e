/** A history, checked against its own calendar and each value against its neighbours. */
import type { Caveat } from '../errors.ts';
import { firstFew } from '../wording.ts';
import type { Series } from './data-set.ts';
import { dayNumber, isWeekend, type IsoDate } from './dates.ts';
import { logReturns, without } from './series.ts';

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
/** A bad tick is this many times the usual move around it. */
const TICK_CONTRAST = 6;
/** The least log move that counts as a bad tick, by the days that it lasts. Real moves do come back within days. */
const LEAST_TICK = [0.03, 0.25, 0.25];
/** Below this log move, a calm market's real fall and rebound is the likelier cause. */
const HARMFUL_TICK = 0.07;
/** The least log move to the first or last value that is queried, since no second neighbour can vouch for it. */
const LEAST_END_JUMP = 0.15;
/** Spreads are quoted coarsely, and move by far more than prices. */
const LEAST_SPREAD_TICK = [0.4, 0.7, 0.7];
/** A market that opens on Saturdays or Sundays has a larger share of its dates there. */
const STRAY_WEEKEND_SHARE = 0.02;
const LISTED = 3;

/** Where a job's input refers to the history, and the dates that it leaves out already. */
export interface HistorySource {
  field: string;
  omit?: IsoDate[];
}

function median(values: ArrayLike<number>): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

function frequencyName(step: number): string {
  if (step >= 5 && step <= 9) return 'weekly';
  if (step >= 27 && step <= 33) return 'monthly';
  if (step >= 85 && step <= 95) return 'quarterly';
  if (step >= 355 && step <= 375) return 'yearly';
  return `about ${step} days apart`;
}

/** The remedy for dates that should not be there. */
function leavingOut(dates: IsoDate[], source?: HistorySource) {
  const [them, label] = dates.length > 1 ? ['them', `these ${dates.length} dates`] : ['it', dates[0]];
  const set = source && { [`${source.field}.omit`]: [...(source.omit ?? []), ...dates].sort() };
  return {
    about: dates[0],
    remedy: `Unless that is real, leave ${them} out (omit).`,
    ...(set && { fix: { label: `Leave out ${label}`, set } }),
  };
}

/** Data that are not daily, gaps in the dates, and stray dates at weekends. */
export function calendarCaveats({ dates }: Series, source?: HistorySource): Caveat[] {
  if (dates.length < 3) return [];
  const steps = new Float64Array(dates.length - 1);
  const strays: IsoDate[] = [];
  let [before, single] = [NaN, 0];
  dates.forEach((date, i) => {
    const day = dayNumber(date);
    if (i > 0 && (steps[i - 1] = day - before) === 1) single++;
    if (isWeekend(day)) strays.push(date);
    before = day;
  });
  const usual = 2 * single > steps.length ? 1 : median(steps);
  const caveats: Caveat[] = [];
  if (usual > 4) {
    caveats.push({
      code: 'not-daily',
      message: `The observations are ${frequencyName(usual)}, not daily.`,
      remedy: 'A fit’s parameters are then per observation, and daily data would estimate them better.',
    });
  }
  const longest = Math.max(LONGEST_HOLIDAY_DAYS, 2.5 * usual);
  const starts: number[] = [];
  for (let i = 0; i < steps.length; i++) if (steps[i] > longest) starts.push(i);
  const gaps = starts.map((i) => `${dates[i]} to ${dates[i + 1]}`);
  if (gaps.length > 0) {
    const count = gaps.length === 1 ? 'is a gap' : `are ${gaps.length} gaps`;
    caveats.push({
      code: 'gap-in-dates',
      about: dates[starts[0]],
      message: `There ${count} in the dates: ${firstFew(gaps, LISTED)}.`,
      remedy: 'The change across a gap counts as one step; fill it, or use the dates on one side.',
    });
  }
  if (usual === 1 && strays.length > 0 && strays.length < STRAY_WEEKEND_SHARE * dates.length) {
    caveats.push({
      code: 'stray-weekend',
      message: `The history is of weekdays, but has a value at a weekend on ${firstFew(strays, LISTED)}.`,
      ...leavingOut(strays, source),
    });
  }
  return caveats;
}

/**
 * The upper quartile of their sizes, which other ticks leave alone. A `jump` that would distort a fit is also held to
 * their root mean square, which is steadier and often less.
 */
function usualMove(moves: Float64Array, jump: number): number {
  const quartile = moves.map(Math.abs).sort()[Math.floor(0.75 * moves.length)];
  return jump < HARMFUL_TICK ? quartile : Math.min(quartile, Math.hypot(...moves) / Math.sqrt(moves.length));
}

/** The indices of values that stand far from both neighbours, which agree with each other. */
function badTicks(values: number[], least: number[]): number[] {
  const moves = logReturns(values);
  const ticks: number[] = [];
  for (let i = 0; i < moves.length - 1; i++) {
    if (Math.abs(moves[i]) < least[0]) continue;
    const days =
      least.findIndex((floor, extra) => {
        const back = i + extra + 1;
        const size = Math.min(Math.abs(moves[i]), Math.abs(moves[back]));
        const net = Math.abs(Math.log(values[back + 1] / values[i]));
        if (!(size >= floor && moves[i] * moves[back] < 0 && net < size / 3)) return false;
        const around = Float64Array.of(
          ...moves.subarray(Math.max(0, i - NEIGHBOURS), i),
          ...moves.subarray(back + 1, back + 1 + NEIGHBOURS),
        );
        const usual = usualMove(around, size);
        // Among prices that hardly ever change, one step of the quote is no error.
        return size > (usual > 0 ? TICK_CONTRAST * usual : least[1]);
      }) + 1;
    for (let day = 1; day <= days; day++) ticks.push(i + day);
    i += days;
  }
  return ticks;
}

function tickCaveats({ dates, values }: Series, ticks: number[], source?: HistorySource): Caveat[] {
  if (ticks.length === 0) return [];
  const shown = (i: number) => Number(values[i].toPrecision(6));
  const bad = new Set(ticks);
  const beside = (i: number, step: number): number => (bad.has(i) ? beside(i + step, step) : shown(i));
  const places = ticks.map((i) => `${dates[i]} (${shown(i)}, between ${beside(i, -1)} and ${beside(i, 1)})`);
  const verdict = ticks.length > 1 ? 'These look like bad ticks' : 'That looks like a bad tick';
  return [
    {
      code: 'bad-tick',
      message: `The value jumps and comes straight back on ${firstFew(places, 8)}. ${verdict}, and would inflate volatility.`,
      ...leavingOut(
        ticks.map((i) => dates[i]),
        source,
      ),
    },
  ];
}

function endCaveats({ dates, values }: Series, source?: HistorySource): Caveat[] {
  if (values.length <= 2 * NEIGHBOURS) return [];
  const ends = [
    { end: 'first', date: dates[0], inwards: values.slice(0, 2 * NEIGHBOURS) },
    { end: 'last', date: dates[dates.length - 1], inwards: values.slice(-2 * NEIGHBOURS).reverse() },
  ];
  return ends.flatMap(({ end, date, inwards }) => {
    const moves = logReturns(inwards);
    const size = Math.abs(moves[0]);
    if (size < Math.max(LEAST_END_JUMP, TICK_CONTRAST * usualMove(moves.subarray(1), size))) return [];
    const message = `The ${end} value, ${inwards[0]} on ${date}, is far from the ${inwards[1]} beside it. It may be a bad tick, and would inflate volatility.`;
    return { code: 'jump-at-end', message, ...leavingOut([date], source) };
  });
}

function splitCaveats({ dates, values }: Series): Caveat[] {
  const move = (i: number) => Math.abs(Math.log(values[i] / values[i - 1]));
  const splits: string[] = [];
  const jumps: string[] = [];
  for (let i = 1; i < values.length; i++) {
    // Nearly every move is far too small to be worth a logarithm.
    if (values[i] < 1.4 * values[i - 1] && values[i - 1] < 1.4 * values[i]) continue;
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
  const caveats: Caveat[] = [];
  if (splits.length > 0) {
    caveats.push({
      code: 'likely-split',
      about: splits[0].slice(0, 10),
      message: `The price jumps as in an unadjusted split on ${firstFew(splits, LISTED)}.`,
      remedy: 'Unless the move is real, use adjusted prices.',
    });
  }
  if (jumps.length > 0) {
    caveats.push({
      code: 'price-jump',
      about: jumps[0].slice(0, 10),
      message: `The price more than doubles or halves on ${firstFew(jumps, LISTED)}.`,
      remedy: 'Check for a split, a typing error or a change of unit.',
    });
  }
  return caveats;
}

function staleCaveats({ dates, values }: Series): Caveat[] {
  let [repeats, run, longest, end] = [0, 0, 0, 0];
  for (let i = 1; i < values.length; i++) {
    run = values[i] === values[i - 1] ? run + 1 : 0;
    if (run > 0) repeats++;
    if (run > longest) [longest, end] = [run, i];
  }
  const share = repeats / (values.length - 1);
  const remedy = 'Stale prices understate volatility; use a more liquid period, or remove filled-in days.';
  const message =
    repeats >= 5 && share > STALE_SHARE
      ? `The prices look stale: ${Math.round(100 * share)}% repeat the one before.`
      : longest >= STALE_RUN &&
        `The price is stale from ${dates[end - longest]} to ${dates[end]}, where it never changes.`;
  return message ? [{ code: 'stale-prices', message, remedy }] : [];
}

/** What would mislead a fit to positive prices. With its `source`, a date that should go has a fix that omits it. */
export function priceCaveats(series: Series, source?: HistorySource): Caveat[] {
  const ticks = badTicks(series.values, LEAST_TICK);
  const sound = without(
    series,
    ticks.map((i) => series.dates[i]),
  );
  return [
    ...calendarCaveats(series, source),
    ...tickCaveats(series, ticks, source),
    ...splitCaveats(sound),
    ...endCaveats(sound, source),
    ...staleCaveats(series),
  ];
}

export function spreadCaveats(series: Series, source?: HistorySource): Caveat[] {
  const ticks = badTicks(series.values, LEAST_SPREAD_TICK);
  return [...calendarCaveats(series, source), ...tickCaveats(series, ticks, source)];
}
