/** Jobs that spread over the workers, timed from request to answer. */
import { setTimeout } from 'node:timers/promises';
import { BASE, changed } from '../test/hybrid/support.ts';
import { duration, median, type Row } from './measure.ts';
import { temporaryWorkstation, workersMemory } from './support/workstation.ts';

const BETA = { field: 'counterparty.marketBeta', from: 0, to: 2 };
/** Each pair of betas needs its own double series. The debts along a row share theirs. */
const AXES = {
  'the two betas': { field: 'stock.marketBeta', from: 0, to: 2 },
  'debt and beta': { field: 'counterparty.debt', from: 70, to: 110 },
};
const ROUNDS = 3;

let sweeps = 0;

/** Each has an intensity of its own, so that no worker has met its series before. */
async function sweep(station, x, points) {
  const { intensity } = BASE.counterparty;
  const initial = intensity.initial * (1 + 1e-6 * ++sweeps);
  const job = { kind: 'hybrid', input: changed({ counterparty: { intensity: { ...intensity, initial } } }) };
  const input = { x: { ...x, points }, y: { ...BETA, points }, job };
  const start = performance.now();
  let sketched;
  const onProgress = ({ sketch }) => void (sketch && (sketched ??= performance.now() - start));
  await station.call('jobs.run', { kind: 'sweep', input }, { onProgress });
  return { time: performance.now() - start, sketched };
}

async function* bySize(station, usual: number): AsyncIterable<Row> {
  const before = workersMemory();
  yield {
    work: 'A 158 × 158 sweep over the two betas, two workers',
    time: (await sweep(station, AXES['the two betas'], 158)).time,
    baseline: { name: 'A tenth of the points', time: usual },
    note: before && `${workersMemory()}, from ${before}`,
  };
}

export async function* rows(): AsyncIterable<Row> {
  using two = temporaryWorkstation(2);
  const times = [];
  {
    using one = temporaryWorkstation(1);
    for (const station of [one, two]) await sweep(station, AXES['the two betas'], 25);
    for (const [name, x] of Object.entries(AXES)) {
      const [alone, shared] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        alone.push(await sweep(one, x, 50));
        shared.push(await sweep(two, x, 50));
      }
      times.push(median(shared.map(({ time }) => time)));
      yield {
        work: `A 50 × 50 sweep of \`hybrid\` over ${name}, two workers`,
        time: times.at(-1),
        baseline: { name: 'One worker', time: median(alone.map(({ time }) => time)) },
        note: `first sketch after ${duration(median(shared.map(({ sketched }) => sketched)))}`,
      };
    }
  }
  // Until the lone worker has gone, its memory would count.
  await setTimeout(500);
  yield* bySize(two, times[0]);
}
