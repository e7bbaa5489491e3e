/** Jobs that spread over the workers, timed from request to answer. */
import { BASE } from '../test/hybrid/support.ts';
import { median, medianOf, timeOnce, type Row } from './measure.ts';
import { largeBook } from './support/large-book.ts';
import { temporaryWorkstation, workersMemory } from './support/workstation.ts';

/** Over two inputs that let no point reuse another's work. */
const grid = (points: number) => ({
  x: { field: 'counterparty.debt', from: 70, to: 110, points },
  y: { field: 'counterparty.marketBeta', from: 0, to: 2, points },
  job: { kind: 'hybrid', input: BASE },
});

async function sweep(): Promise<Row> {
  using one = temporaryWorkstation(1);
  using two = temporaryWorkstation(2);
  const timeOn = (station, points) =>
    timeOnce(() => station.call('jobs.run', { kind: 'sweep', input: grid(points) }));
  for (const station of [one, two]) await timeOn(station, 15);
  const [alone, shared] = [[], []];
  for (let round = 0; round < 3; round++) {
    alone.push(await timeOn(one, 50));
    shared.push(await timeOn(two, 50));
  }
  return {
    work: 'A 50 × 50 sweep of `hybrid`, two workers',
    time: median(shared),
    baseline: { name: 'One worker', time: median(alone) },
  };
}

async function book(work: string, trades: number, exposure: boolean, tenth?: Row): Promise<Row> {
  using station = temporaryWorkstation(2);
  const run = (input) => station.call('jobs.run', { kind: 'book', input: { ...input, exposure } });
  await run(largeBook(200, { mixed: exposure }));
  const input = largeBook(trades, { mixed: exposure });
  const time = await medianOf(exposure || tenth ? 1 : 5, () => run(input));
  return {
    work: `\`book\`, ${trades.toLocaleString('en-US')} trades, ${work}`,
    time,
    baseline: tenth && { name: 'A tenth of the trades', time: tenth.time },
    note: workersMemory(),
  };
}

export async function* rows(): AsyncIterable<Row> {
  yield await sweep();
  for (const [work, exposure] of [
    ['values and bounds', false],
    ['with exposure', true],
  ] as const) {
    const usual = await book(work, 10_000, exposure);
    yield usual;
    yield await book(work, 100_000, exposure, usual);
  }
}
