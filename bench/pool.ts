/** Jobs that spread over the workers, timed from request to answer. */
import { BASE } from '../test/hybrid/support.ts';
import { median, timeOnce, type Row } from './measure.ts';
import { temporaryWorkstation } from './support/workstation.ts';

/** Each beta needs its own series, which the debts along its row then share. */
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

export async function* rows(): AsyncIterable<Row> {
  yield await sweep();
}
