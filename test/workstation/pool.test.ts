import { fork } from 'node:child_process';
import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { Cancelled, WorkerLost } from '../../src-main/workers/pool.ts';
import { endlessJob, openWithWorkers, openWorkstation, quickJob, refused } from '../support/workstation.ts';

vi.mock('node:child_process', { spy: true });

const lastWorker = () => vi.mocked(fork).mock.results.at(-1)?.value;

/** Resolves once the job has reported progress. */
async function started(workstation, job = endlessJob()) {
  const controller = new AbortController();
  const { promise, resolve, reject } = Promise.withResolvers();
  const outcome = workstation.call('jobs.run', job, { signal: controller.signal, onProgress: resolve });
  outcome.catch(reject);
  return { progress: await promise, outcome, cancel: () => controller.abort(), worker: lastWorker() };
}

test('a long job reports progress, lets a quick one pass, and stops when cancelled', async () => {
  const workstation = openWithWorkers();
  const { progress, outcome, cancel, worker } = await started(workstation);
  expect(progress.fraction).toBeLessThan(1);
  expect(progress.stage).toMatch(/\w/);
  expect((await workstation.call('jobs.run', quickJob())).presentation.headline[0].label).toBe('Upfront');
  cancel();
  expect(await refused(outcome)).toBeInstanceOf(Cancelled);
  expect(await once(worker, 'exit')).toEqual([null, 'SIGKILL']);
  expect(await workstation.call('jobs.interrupted', {})).toEqual([]);
});

test('a killed worker fails its one job, which shows as interrupted, and is replaced', async () => {
  const workstation = openWithWorkers(undefined, 2);
  const [lost, other] = [await started(workstation), await started(workstation)];
  lost.worker.kill('SIGKILL');
  expect(await refused(lost.outcome)).toBeInstanceOf(WorkerLost);
  const { ticket } = await workstation.call('jobs.run', quickJob());
  expect((await workstation.call('runs.save', { ticket })).id).toBe(1);

  const interrupted = await workstation.call('jobs.interrupted', {});
  expect(interrupted).toMatchObject([endlessJob()]);
  await workstation.call('jobs.dismiss', { id: interrupted[0].id });
  expect(await workstation.call('jobs.interrupted', {})).toEqual([]);
  other.cancel();
  expect(await refused(other.outcome)).toBeInstanceOf(Cancelled);
});

test('a worker that dies while idle costs no job', async () => {
  const workstation = openWithWorkers();
  await workstation.call('jobs.run', quickJob());
  lastWorker().kill('SIGKILL');
  await once(lastWorker(), 'exit');
  expect((await workstation.call('jobs.run', quickJob())).ticket).toBe(2);
});

test('closing ends the workers and their jobs', async () => {
  const workstation = openWithWorkers();
  const { outcome, worker } = await started(workstation);
  workstation.close();
  expect(await refused(outcome)).toBeInstanceOf(Cancelled);
  await once(worker, 'exit');
});

test('a sweep is the same on one core as across several, its progress only rises, and a sketch comes first', async () => {
  const job = { kind: 'firm-bond', input: findKind('firm-bond').example };
  const sweep = { kind: 'sweep', input: { job, x: { field: 'firm.assets', from: 80, to: 160, points: 40 } } };
  const [fractions, sketches] = [[], []];
  const onProgress = ({ fraction, sketch = [] }) => (fractions.push(fraction), sketches.push(...sketch));
  const across = await openWithWorkers(undefined, 3).call('jobs.run', sweep, { onProgress });
  expect(across.presentation).toEqual((await openWorkstation().call('jobs.run', sweep)).presentation);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
  expect(sketches[0].note).toBe('From 4 of 40 points so far.');
  expect(across.presentation.charts[0].note).toBeUndefined();
});
