/** Timing, and the rows that every benchmark gives. */

export interface Row {
  work: string;
  /** Milliseconds. */
  time: number;
  baseline?: { name: string; time: number };
  note?: string;
}

const WARM_UP_MS = 400;
const MEASURE_MS = 1200;
const LEAST_SAMPLES = 5;
/** A sample repeats the work until it takes this long, so that the clock's grain does not matter. */
const LEAST_SAMPLE_MS = 2;

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function timeOnce(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** For work that is slow, or that runs in other processes. */
export async function medianOf(count: number, work: (round: number) => unknown): Promise<number> {
  const times = [];
  for (let round = 0; round < count; round++) times.push(await timeOnce(() => work(round)));
  return median(times);
}

/** The warm median time of each piece of work. They take turns, so that a busy machine slows them alike. */
export function timeTogether(...works: (() => unknown)[]): number[] {
  const repeats = works.map((work) => {
    let count = 0;
    const start = performance.now();
    for (; performance.now() - start < WARM_UP_MS; count++) work();
    return Math.ceil((LEAST_SAMPLE_MS * count) / (performance.now() - start));
  });
  const samples = works.map((): number[] => []);
  const end = performance.now() + MEASURE_MS;
  while (performance.now() < end || samples[0].length < LEAST_SAMPLES) {
    works.forEach((work, index) => {
      const start = performance.now();
      for (let done = 0; done < repeats[index]; done++) work();
      samples[index].push((performance.now() - start) / repeats[index]);
    });
  }
  return samples.map(median);
}

/** A comparison means nothing unless both sides give the same answer. */
export function requireAgreement(ours: number, theirs: number, tolerance: number): string {
  const gap = Math.abs(ours - theirs);
  if (!(gap <= tolerance)) throw new Error(`${ours} and ${theirs} differ by more than ${tolerance}`);
  return `agree to ${gap.toExponential(0)}`;
}

const rounded = (value: number) =>
  Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString('en-US', { maximumFractionDigits: 6 });

export function duration(ms: number): string {
  if (ms < 0.1) return `${rounded(1000 * ms)} µs`;
  return ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
}

export function ratio({ time, baseline }: Row): string {
  if (!baseline) return '';
  return time < baseline.time
    ? `${rounded(baseline.time / time)}× faster`
    : `${Number((time / baseline.time).toPrecision(3))}× as long`;
}
