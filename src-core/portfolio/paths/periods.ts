import { partition } from '../../market/steps.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import { MOST_STRETCHES } from './motion.ts';

/** A stretch of time, in years, that the simulation observes once, in its middle. */
export interface PathPeriod {
  start: number;
  time: number;
  end: number;
}

/** Periods are even in time to this power, so they are shorter at first, where exposure changes fastest. */
const WARP = 2 / 3;

/**
 * At least `count` periods up to the last event. Events are times at which exposure jumps, such as maturities. While
 * there are no more of them than `count`, each ends a period, and so there may be up to twice as many periods.
 */
export function periodsFor(events: number[], count: number): PathPeriod[] {
  const distinct = [...new Set(events)].sort((a, b) => a - b);
  const horizon = distinct[distinct.length - 1];
  const periods: PathPeriod[] = [];
  let start = 0;
  for (const event of distinct.length <= count ? distinct : [horizon]) {
    const [from, to] = [start, event].map((time) => (time / horizon) ** WARP);
    const pieces = Math.max(Math.ceil(count * (to - from) - 1e-9), 1);
    const inner = evenlySpaced(from, to, pieces + 1).slice(1, -1);
    for (const end of [...inner.map((warped) => horizon * warped ** (1 / WARP)), event]) {
      periods.push({ start, time: (start + end) / 2, end });
      start = end;
    }
  }
  return periods;
}

/**
 * The same periods in whole steps. One of an odd number of steps has no middle: it is observed after it if `isLate`,
 * as suits a default at the end of a step, and else before and after it in turn.
 */
export function inWholeSteps(periods: PathPeriod[], stepsPerYear: number, isLate: boolean): PathPeriod[] {
  const ends = [...new Set([0, ...periods.map(({ end }) => Math.round(end * stepsPerYear))])];
  let odd = 0;
  return ends.slice(1).map((end, index) => {
    const middle = (ends[index] + end) / 2;
    const step = middle % 1 > 0 && !isLate && odd++ % 2 > 0 ? Math.floor(middle) : Math.ceil(middle);
    return { start: ends[index] / stepsPerYear, time: step / stepsPerYear, end: end / stepsPerYear };
  });
}

/** Cuts any period that holds one of these times in two. */
export function cutAt(periods: PathPeriod[], times: number[]): PathPeriod[] {
  return periods.flatMap((period) => {
    const cuts = partition(period.start, period.end, times);
    return cuts.slice(1).map((end, i) => ({ start: cuts[i], time: (cuts[i] + end) / 2, end }));
  });
}

/** Adds a period of no length at each of these times, which are ends of periods. */
export function observing(periods: PathPeriod[], times: number[]): PathPeriod[] {
  const added = [...new Set(times)].filter(
    (time) => time > 0 && !periods.some((period) => period.time === time),
  );
  return [...periods, ...added.map((time) => ({ start: time, time, end: time }))].sort(
    (a, b) => a.time - b.time,
  );
}

/** The share of a period that passes before `maturity`. */
export function shareBefore({ start, end }: PathPeriod, maturity: number): number {
  if (maturity >= end) return 1;
  return maturity <= start ? 0 : (maturity - start) / (end - start);
}

/** A time at which the paths are kept. */
export interface Stop {
  time: number;
  /** Picks the draws that lead to it, so that they stay when a date moves a little. */
  key: number;
  /** The last period that reads it. */
  lastUse: number;
}

/** When the paths are looked at: in each period, and one margin period before that. */
export class PathSchedule {
  readonly periods: PathPeriod[];
  readonly stops: Stop[];
  /** The few periods' times between which a `Motion` draws its moves first. */
  readonly knots: number[];
  private readonly stepsPerYear: number | undefined;

  /** With `stepsPerYear`, every time is a whole number of steps. */
  constructor(periods: PathPeriod[], lags: number[], stepsPerYear?: number) {
    this.periods = periods;
    this.stepsPerYear = stepsPerYear;
    const stops = new Map<number, Stop>();
    for (const lag of new Set([0, ...lags])) {
      periods.forEach((_, index) => {
        const time = this.timeOf(index, lag);
        const stop = stops.get(time) ?? { time, key: 512 * index + Math.ceil(365 * lag), lastUse: 0 };
        // A trade that expires early in a period takes its value from the period before.
        stop.lastUse = Math.max(stop.lastUse, index + 1);
        if (time > 0) stops.set(time, stop);
      });
    }
    this.stops = [...stops.values()].sort((a, b) => a.time - b.time);
    const knots = Array.from({ length: MOST_STRETCHES }, (_, stretch) =>
      this.timeOf(Math.ceil(((stretch + 1) * periods.length) / MOST_STRETCHES) - 1, 0),
    );
    this.knots = [...new Set(knots)].filter((time) => time > 0);
    const keys = new Set<number>();
    for (const stop of this.stops) {
      while (keys.has(stop.key)) stop.key += 1 << 20;
      keys.add(stop.key);
    }
  }

  /** Not above zero while today's market is all that is known. */
  timeOf(index: number, lag: number): number {
    const { stepsPerYear } = this;
    const time = this.periods[index]?.time ?? 0;
    return stepsPerYear
      ? (Math.round(time * stepsPerYear) - Math.round(lag * stepsPerYear)) / stepsPerYear
      : time - lag;
  }

  /** The most stops that are kept at once. */
  get mostKept(): number {
    const keptAt = ({ end }: PathPeriod, index: number) =>
      this.stops.filter(({ time, lastUse }) => time <= end && lastUse >= index).length;
    return Math.max(...this.periods.map(keptAt));
  }
}
