import { evenlySpaced } from '../numerics/grids.ts';

/** A stretch of time, in years, that the simulation observes once, in its middle. */
export interface Period {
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
export function periodsFor(events: number[], count: number): Period[] {
  const distinct = [...new Set(events)].sort((a, b) => a - b);
  const horizon = distinct[distinct.length - 1];
  const periods: Period[] = [];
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

/** The share of a period that passes before `maturity`. */
export function shareBefore({ start, end }: Period, maturity: number): number {
  if (maturity <= start) return 0;
  return maturity >= end ? 1 : (maturity - start) / (end - start);
}
