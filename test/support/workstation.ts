import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { Refusal } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { forkWorkers, workInline } from '../../src-main/workers/spawn.ts';
import { Workstation } from '../../src-main/workstation/workstation.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const EXAMPLES = join(ROOT, 'examples');
export const PRICES = join(EXAMPLES, 'data', 'simulated-prices.csv');

const scratch = mkdtempSync(join(tmpdir(), 'counterweight-'));
const opened: Workstation[] = [];

afterAll(() => {
  for (const workstation of opened) workstation.close();
  rmSync(scratch, { recursive: true, force: true });
});

/** Removed when the file's tests end. */
export const newFolder = () => mkdtempSync(join(scratch, 'case-'));
export const newWorkspace = () => join(newFolder(), 'test.counterweight');

/** By default it computes in this process, on a new workspace. */
export function openWorkstation(file = newWorkspace(), options = {}) {
  const workstation = new Workstation({
    file,
    spawn: workInline,
    version: '0.0.0-test',
    examplesFolder: EXAMPLES,
    workers: 1,
    ...options,
  });
  opened.push(workstation);
  return workstation;
}

/** A job that takes no time, for tests of what happens to runs. */
export const quickJob = (input = {}, labels = {}) => ({
  kind: 'cds',
  input: { valuationDate: '2024-06-28', maturity: '5Y', quotedSpread: 0.016, rate: 0.04, ...input },
  ...labels,
});

/** A simulation of many minutes, to be cancelled or killed. */
export const endlessJob = () => ({
  kind: 'hybrid',
  input: { ...findKind('hybrid').example, engine: 'simulation', paths: 5_000_000 },
});

/** Runs and saves jobs as a job file in the examples folder would, and gives their ids. */
export async function saveJobs(workstation: Workstation, ...jobs: object[]): Promise<number[]> {
  const outcomes = await Promise.all(workstation.runJobFile({ jobs, isList: true, folder: EXAMPLES }, true));
  return outcomes.map((outcome) => {
    if ('error' in outcome) throw Refusal.of(outcome.error);
    return Number(outcome.id);
  });
}

export async function importPrices(
  workstation: Workstation,
  column: string,
  name: string,
  bytes = readFileSync(PRICES),
) {
  const { file } = await workstation.call('files.open', { name: 'prices.csv', bytes });
  const [set] = await workstation.call('data.import', { file, options: { column }, name });
  return set;
}

export async function importBundle(workstation: Workstation, bytes: Uint8Array) {
  const { file } = await workstation.call('files.open', { name: 'runs.cwbundle', bytes });
  return workstation.call('runs.import', { file });
}

/** The refusal that a call must end in. */
export async function refused(call: Promise<unknown>): Promise<Refusal> {
  const error = await call.then(
    () => new Error('It was not refused'),
    (reason) => reason,
  );
  if (error instanceof Refusal) return error;
  throw error;
}

/** Computes in real worker processes, from the built program. */
export function openWithWorkers(file = newWorkspace(), workers = 1) {
  return openWorkstation(file, { spawn: forkWorkers(join(ROOT, 'out', 'main', 'worker.js')), workers });
}
