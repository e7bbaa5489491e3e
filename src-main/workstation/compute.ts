import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { caveatText, Refusal } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { sharesOfParts, type JobData, type PartOutcome } from '../../src-core/jobs/framework/execute.ts';
import { describe } from '../../src-core/jobs/framework/fields.ts';
import type { JobKind } from '../../src-core/jobs/framework/job-kind.ts';
import { implausibleValues } from '../../src-core/jobs/framework/plausible.ts';
import { validate } from '../../src-core/jobs/framework/validate.ts';
import { seedOf } from '../../src-core/jobs/framework/seed.ts';
import { sum } from '../../src-core/numerics/statistics.ts';
import type { Presentation } from '../../src-core/report/presentation.ts';
import type { NewRun } from '../store/runs.ts';
import { WorkerLost, type TaskOptions } from '../workers/pool.ts';
import type { Timing } from '../workers/tasks.ts';
import { resolveJob, type Sources } from './resolve.ts';
import type { Call, Services } from './services.ts';
import { savedSource } from './source-runs.ts';

export interface ComputedRun extends NewRun {
  presentation: Presentation;
}

/** A job that takes longer than this is noted in the workspace, so that a crash leaves a trace of it. */
const LONG_JOB_MS = 1000;

/** A sketch waits this long after the last, and this share of the time so far: drawing takes cores from the work. */
const SKETCH_PAUSE = { ms: 150, share: 0.25 };

/** Runs and data sets from the workspace. Files are refused: the window imports them first. */
export function workspaceSources(services: Services): Sources {
  return {
    run: (key, field) => savedSource(services.store, services.store.runs.idOf(key, field)),
    dataSet: (key, field) => services.store.dataSets.load(key, field),
    file: (_path, _options, field) =>
      Promise.reject(new Refusal(`Import the file for ${field} first, then choose its data set.`, field)),
  };
}

async function computeParts(
  services: Services,
  kind: JobKind,
  input: unknown,
  data: JobData,
  call: Call,
): Promise<(PartOutcome & Timing)[]> {
  if (!kind.split) return [];
  const { split } = kind;
  const shares = sharesOfParts(kind, input);
  const done = shares.map(() => 0);
  const finished: unknown[] = [];
  const start = performance.now();
  let sketchDue = start;
  const sketchIfDue = () => {
    const now = performance.now();
    if (now < sketchDue || finished.length === done.length) return undefined;
    sketchDue = now + SKETCH_PAUSE.ms + SKETCH_PAUSE.share * (now - start);
    return split.sketch?.(input, finished);
  };
  const failed = new AbortController();
  const signal = AbortSignal.any([failed.signal, ...(call.signal ? [call.signal] : [])]);
  setMaxListeners(0, signal);
  const report = (index: number, own: number, isFinished = false) => {
    if (!call.onProgress || signal.aborted) return;
    done[index] = own * shares[index];
    const sketch = isFinished ? sketchIfDue() : undefined;
    call.onProgress({ fraction: sum(done) / sum(shares), stage: split.stage, ...(sketch && { sketch }) });
  };
  const computePart = async (index: number) => {
    const onProgress = ({ fraction }: { fraction: number }) => report(index, fraction);
    const part = await services.pool.run(
      'part',
      { kind: kind.kind, input, data, index },
      { signal, onProgress, background: true },
    );
    finished.push(part.value);
    report(index, 1, true);
    return part;
  };
  try {
    return await Promise.all(done.map((_, index) => computePart(index)));
  } finally {
    failed.abort();
  }
}

/** For how long any of these was being computed, which leaves out time in the queue and the start of workers. */
function busyMs(timings: Timing[]): number {
  let [total, covered] = [0, 0];
  for (const { startMs, elapsedMs } of timings.toSorted((a, b) => a.startMs - b.startMs)) {
    total += Math.max(startMs + elapsedMs - Math.max(startMs, covered), 0);
    covered = Math.max(covered, startMs + elapsedMs);
  }
  return total;
}

/** Computes a resolved input on the pool. With `isValid`, it is what `validate` returned. */
export async function computeResult(
  services: Services,
  kind: JobKind,
  input: unknown,
  data: JobData,
  options: TaskOptions,
  isValid = false,
) {
  const parts = await computeParts(services, kind, input, data, options);
  const outcome = await services.pool.run('job', { kind: kind.kind, input, data, parts, isValid }, options);
  return { ...outcome, elapsedMs: outcome.elapsedMs + busyMs(parts) };
}

/** Notes a long job at its first progress report after a while, and clears the note unless its worker was lost. */
async function noted<Result>(
  services: Services,
  kind: string,
  request: unknown,
  call: TaskOptions,
  work: (call: TaskOptions) => Promise<Result>,
) {
  // Opened now, so that a workspace that cannot be used is found out before the work and not after it.
  const { unfinished } = services.store;
  const startedAt = new Date();
  let firstReport: number | undefined;
  let note: number | undefined;
  // The note is a courtesy: a workspace that cannot take it must not fail the job.
  const quietly = (action: () => void) => {
    try {
      action();
    } catch {
      note ??= 0;
    }
  };
  const add = () => (note ??= unfinished.add(kind, request, startedAt.toISOString()));
  const onProgress: Call['onProgress'] = (progress) => {
    if (Date.now() - (firstReport ??= Date.now()) > LONG_JOB_MS) quietly(add);
    call.onProgress?.(progress);
  };
  try {
    return await work({ ...call, onProgress });
  } catch (error) {
    if (error instanceof WorkerLost) {
      quietly(() => unfinished.markInterrupted(add()));
      note = undefined;
    }
    throw error;
  } finally {
    if (note) quietly(() => unfinished.remove(add()));
  }
}

export interface ComputeOptions extends TaskOptions {
  sources?: Sources;
  /** False leaves the workspace untouched even by the note of a long job. */
  noteIfLong?: boolean;
}

/** Resolves, validates and computes a job. Nothing is saved. */
export async function computeRun(
  services: Services,
  kindName: string,
  request: unknown,
  options: ComputeOptions,
): Promise<ComputedRun> {
  const { sources = workspaceSources(services), noteIfLong = true, ...call } = options;
  const kind = findKind(kindName);
  const job = await resolveJob(kind, request, sources);
  const input = validate(kind.schema, job.input);
  const data = Object.fromEntries(job.dataSets.map(({ set }) => [set.hash, set]));
  const work = (taskOptions: TaskOptions) => computeResult(services, kind, input, data, taskOptions, true);
  const { result, caveats, elapsedMs } = await (noteIfLong
    ? noted(services, kind.kind, job.request, call, work)
    : work(call));
  const form = describe(kind.schema);
  const presentation = kind.present(result, input);
  const { own = [], inherited = [] } = Object.groupBy(job.caveats, ({ via }) =>
    via === undefined ? 'own' : 'inherited',
  );
  const byText = new Map(
    [...implausibleValues(form, job.request), ...own, ...caveats, ...inherited].map((caveat) => [
      caveatText(caveat),
      caveat,
    ]),
  );
  return {
    ...job,
    uid: randomUUID(),
    kind: kind.kind,
    name: kind.name(result, input).slice(0, 200),
    note: '',
    tags: [],
    starred: false,
    createdAt: new Date().toISOString(),
    input,
    result,
    presentation,
    headline: presentation.headline,
    warnings: [...byText.keys()],
    caveats: [...byText.values()],
    seed: seedOf(form, input),
    version: services.version,
    elapsedMs,
  };
}
