import type { Progress, Reply } from '../workstation/api.ts';

export interface TaskRequest {
  task: string;
  parameters: unknown;
}

/** Any number of progress reports, then one reply. */
export type WorkerMessage = { progress: Progress } | { reply: Reply };

/** A running worker, as each host provides it. */
export interface WorkerProcess {
  post(request: TaskRequest): void;
  kill(): void;
}

export interface WorkerEvents {
  message(message: WorkerMessage): void;
  exit(): void;
}

export type SpawnWorker = (events: WorkerEvents) => WorkerProcess;
