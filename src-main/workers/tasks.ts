/** All the work that is too heavy for the main process. File and report code loads only when it is used. */
import { toProblem } from '../../src-core/errors.ts';
import type { ReadOptions } from '../../src-core/import/reading.ts';
import { underlyingEffects } from '../../src-core/jobs/book/effects.ts';
import type { BookInput } from '../../src-core/jobs/book/schema.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import {
  execute,
  executePart,
  type ExecuteOptions,
  type JobData,
} from '../../src-core/jobs/framework/execute.ts';
import type { JobContext } from '../../src-core/jobs/framework/job-kind.ts';
import type { ExportRequest } from '../export/render.ts';
import type { TaskRequest, WorkerMessage } from './protocol.ts';

type Report = JobContext['progress'];

interface Job {
  kind: string;
  input: unknown;
  data: JobData;
}

export interface FileToRead {
  name: string;
  bytes: Uint8Array;
  options: ReadOptions;
}

const PROGRESS_INTERVAL_MS = 80;

export interface Timing {
  /** Since 1970, so that the times of different workers compare. */
  startMs: number;
  elapsedMs: number;
}

function timed<Value extends object>(work: () => Value): Value & Timing {
  const start = performance.now();
  return { ...work(), startMs: performance.timeOrigin + start, elapsedMs: performance.now() - start };
}

const tasks = {
  job: ({ kind, input, ...options }: Job & Pick<ExecuteOptions, 'parts' | 'isValid'>, progress: Report) =>
    timed(() => {
      const outcome = execute(findKind(kind), input, { ...options, progress });
      // A valid input is unchanged, and a large one is slow to send back.
      return options.isValid ? { ...outcome, input: undefined } : outcome;
    }),
  part: ({ kind, input, data, index }: Job & { index: number }, progress: Report) =>
    timed(() => executePart(findKind(kind), input, index, { data, progress })),
  effects: ({ input, moved }: Record<'input' | 'moved', BookInput>) => underlyingEffects(input, moved),
  preview: async (file: FileToRead) => (await import('../files/data-sets.ts')).preview(file),
  read: async (file: FileToRead & { columns?: string[] }) =>
    (await import('../files/data-sets.ts')).readDataSets(file),
  export: async (request: ExportRequest) => (await import('../export/render.ts')).render(request),
};

export type Tasks = typeof tasks;

/** Never rejects: in a utility process an unhandled rejection would only warn, and the job would hang. */
export async function perform(
  { task, parameters }: TaskRequest,
  send: (message: WorkerMessage) => void,
): Promise<void> {
  let reported = performance.now();
  const progress: Report = (fraction, stage) => {
    if (performance.now() - reported < PROGRESS_INTERVAL_MS) return;
    reported = performance.now();
    send({ progress: { fraction, stage } });
  };
  try {
    send({ reply: { value: await tasks[task as keyof Tasks](parameters as never, progress) } });
  } catch (error) {
    send({ reply: { error: toProblem(error) } });
  }
}
