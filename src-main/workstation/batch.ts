import { basename, dirname, resolve } from 'node:path';
import { z } from 'zod';
import { Refusal, toProblem, type Problem } from '../../src-core/errors.ts';
import { isLink, joinPath, valueAt } from '../../src-core/jobs/framework/paths.ts';
import { unicodeText } from '../files/unicode.ts';
import { readBytes } from '../files/disk.ts';
import type { SourcedData } from '../store/data-sets.ts';
import { Cancelled } from '../workers/pool.ts';
import { labelsSchema } from './api.ts';
import { computeJob } from './compute-job.ts';
import { workspaceSources, type ComputedRun } from './compute.ts';
import { refuseIfTooDeep } from './nesting.ts';
import { offersOf, type SourceRun, type Sources } from './resolve.ts';
import { saveRun } from './save.ts';
import type { Call, Services } from './services.ts';

const jobSchema = labelsSchema.extend({ kind: z.string(), input: z.unknown().optional() });

export interface JobFile {
  jobs: unknown[];
  /** Whether the file held an array and not a single job. */
  isList: boolean;
  /** Where its `file` paths start. */
  folder: string;
}

export type BatchOutcome = { id: number | null; run: ComputedRun } | { kind: string | null; error: Problem };

export async function readJobFile(path: string): Promise<JobFile> {
  const text = unicodeText(await readBytes(path), path);
  try {
    const content: unknown = JSON.parse(text);
    return {
      jobs: Array.isArray(content) ? content : [content],
      isList: Array.isArray(content),
      folder: dirname(resolve(path)),
    };
  } catch (error) {
    throw new Refusal(`${path} is not valid JSON: ${(error as Error).message}.`);
  }
}

function parseJob(job: unknown): z.infer<typeof jobSchema> {
  refuseIfTooDeep(job, 'The job');
  const parsed = jobSchema.safeParse(job);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const field = issue.code === 'unrecognized_keys' ? issue.keys[0] : issue.path.join('.');
  const fault =
    issue.code === 'unrecognized_keys' ? `Unknown field ${field}` : `${field || 'The job'}: ${issue.message}`;
  throw new Refusal(
    `${fault}. A job has kind and input, and may have name, note, tags and starred.`,
    field || null,
  );
}

function hasLinks(value: unknown): boolean {
  return (
    isLink(value) || (typeof value === 'object' && value !== null && Object.values(value).some(hasLinks))
  );
}

/** Adds files, each read once, and the batch's own named runs to what the workspace offers. */
export function batchSources(
  services: Services,
  folder: string,
  named: Map<string, SourceRun | null>,
  call: Call,
): Sources {
  const workspace = workspaceSources(services);
  const files = new Map<string, Promise<SourcedData[]>>();
  // By hash, as the batch's runs name them. Those of an unsaved batch are nowhere else.
  const sets = new Map<number | string, SourcedData>();
  return {
    dataSet: (key, field) => sets.get(key) ?? workspace.dataSet(key, field),
    run(key, field) {
      const run = typeof key === 'string' ? named.get(key) : undefined;
      if (run === null) throw new Refusal(`${field} draws on the job "${key}", which was refused.`, field);
      return run ?? workspace.run(key, field);
    },
    async file(path, options, field) {
      const key = JSON.stringify([path, options]);
      const read = async () =>
        services.pool.run(
          'read',
          { name: basename(path), bytes: await readBytes(resolve(folder, path)), options },
          { signal: call.signal },
        );
      const reading = files.get(key) ?? read();
      files.set(key, reading);
      try {
        const [set] = await reading;
        sets.set(set.hash, set);
        return { ...set, recipe: { path: resolve(folder, path), options } };
      } catch (error) {
        if (!(error instanceof Refusal) || error instanceof Cancelled) throw error;
        const at = joinPath(field, error.field ?? 'file');
        throw new Refusal(`${error.message.replace(/\.$/, '')} (${at}).`, at);
      }
    },
  };
}

/**
 * Runs a file's jobs side by side and saves them in order. A job with links waits for those before it, so that it can
 * draw on them by name. A refused job does not stop the others.
 */
export function runBatch(
  services: Services,
  { jobs, folder }: JobFile,
  save: boolean,
  call: Call,
  explain: (error: unknown) => unknown = (error) => error,
): Promise<BatchOutcome>[] {
  const named = new Map<string, SourceRun | null>();
  const sources = batchSources(services, folder, named, call);
  const done = jobs.map(() => 0);
  let total = 0;
  const advance = (index: number, fraction: number) => {
    total += Math.max(fraction - done[index], 0);
    done[index] = Math.max(fraction, done[index]);
    return Math.min(total / jobs.length, 1);
  };

  async function runJob(job: unknown, index: number, earlier: Promise<unknown>): Promise<BatchOutcome> {
    const [kind, name] = ['kind', 'name'].map((key) => valueAt(job, key));
    try {
      const { kind: kindName, input, ...labels } = parseJob(job);
      if (hasLinks(input)) await earlier;
      const computed = await computeJob(services, kindName, input, {
        sources,
        folder,
        noteIfLong: save,
        background: true,
        signal: call.signal,
        onProgress: ({ fraction, stage }) => call.onProgress?.({ fraction: advance(index, fraction), stage }),
      });
      await earlier;
      // Stamped now, so that runs sort alike by time and by id.
      const run = { ...computed, ...labels, createdAt: new Date().toISOString() };
      const id = save ? saveRun(services.store, run) : null;
      if (labels.name) named.set(labels.name, { ...run, id, offers: offersOf(run) });
      return { id, run };
    } catch (error) {
      await earlier;
      if (typeof name === 'string') named.set(name, null);
      return { kind: typeof kind === 'string' ? kind : null, error: toProblem(explain(error)) };
    } finally {
      advance(index, 1);
    }
  }

  let earlier: Promise<unknown> = Promise.resolve();
  return jobs.map((job, index) => (earlier = runJob(job, index, earlier)) as Promise<BatchOutcome>);
}
