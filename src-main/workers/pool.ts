import { Refusal } from '../../src-core/errors.ts';
import type { Progress } from '../workstation/api.ts';
import type { SpawnWorker, TaskRequest, WorkerMessage, WorkerProcess } from './protocol.ts';
import type { Tasks } from './tasks.ts';

export class Cancelled extends Refusal {
  constructor() {
    super('Cancelled.');
  }
}

export class WorkerLost extends Refusal {
  constructor() {
    super(
      'The job was interrupted: its worker process stopped, perhaps for lack of memory. Nothing was lost; run it again.',
    );
  }
}

export interface TaskOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Waits behind other tasks and leaves one worker free for them. */
  background?: boolean;
}

interface Task extends TaskOptions {
  request: TaskRequest;
  resolve(value: unknown): void;
  reject(error: Error): void;
}

interface Worker {
  process: WorkerProcess;
  task: Task | null;
}

/** A cancelled task gets this long to end by itself, which keeps its worker warm. */
const GRACE_MS = 250;

/** Workers are started as needed, kept warm, and replaced when they die. */
export class Pool {
  /** The most recently used come last. */
  private workers: Worker[] = [];
  private queue: Task[] = [];
  private readonly spawn: SpawnWorker;
  private readonly cores: number;
  private closed = false;

  constructor(spawn: SpawnWorker, cores: number) {
    this.spawn = spawn;
    this.cores = cores;
  }

  run<Name extends keyof Tasks>(
    name: Name,
    parameters: Parameters<Tasks[Name]>[0],
    options: TaskOptions = {},
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const { signal } = options;
    if (signal?.aborted || this.closed) return Promise.reject(new Cancelled());
    const { promise, resolve, reject } = Promise.withResolvers<Awaited<ReturnType<Tasks[Name]>>>();
    const task: Task = { ...options, request: { task: name, parameters }, resolve, reject };
    const cancel = () => this.cancel(task);
    signal?.addEventListener('abort', cancel);
    this.queue.push(task);
    this.dispatch();
    return promise.finally(() => signal?.removeEventListener('abort', cancel));
  }

  /** Starts a worker ahead of the first task. */
  warmUp(): void {
    if (this.workers.length === 0) this.start();
  }

  close(): void {
    this.closed = true;
    for (const task of this.queue.splice(0)) task.reject(new Cancelled());
    for (const worker of this.workers.splice(0)) {
      worker.task?.reject(new Cancelled());
      worker.process.kill();
    }
  }

  private start(): Worker {
    const worker: Worker = {
      task: null,
      process: this.spawn({
        message: (message) => this.receive(worker, message),
        exit: () => this.remove(worker),
      }),
    };
    this.workers.push(worker);
    return worker;
  }

  private dispatch(): void {
    while (this.queue.length > 0) {
      const busy = this.workers.filter((worker) => worker.task);
      const inBackground = busy.filter((worker) => worker.task?.background).length;
      const next = Math.max(
        this.queue.findIndex((task) => !task.background),
        0,
      );
      if (busy.length > this.cores || (this.queue[next].background && inBackground >= this.cores)) return;
      const worker = this.workers.findLast((candidate) => !candidate.task) ?? this.start();
      [worker.task] = this.queue.splice(next, 1);
      worker.process.post(worker.task.request);
    }
  }

  private receive(worker: Worker, message: WorkerMessage): void {
    const { task } = worker;
    if (!task || !this.workers.includes(worker)) return;
    if ('progress' in message) {
      if (!task.signal?.aborted) task.onProgress?.(message.progress);
      return;
    }
    worker.task = null;
    this.workers = [...this.workers.filter((other) => other !== worker), worker];
    const { reply } = message;
    if ('error' in reply) task.reject(Refusal.of(reply.error));
    else task.resolve(reply.value);
    this.dispatch();
  }

  private remove(worker: Worker): void {
    this.workers = this.workers.filter((other) => other !== worker);
    worker.task?.reject(new WorkerLost());
    worker.task = null;
    this.dispatch();
  }

  private cancel(task: Task): void {
    task.reject(new Cancelled());
    this.queue = this.queue.filter((other) => other !== task);
    const worker = this.workers.find((candidate) => candidate.task === task);
    if (!worker) return;
    setTimeout(() => {
      if (worker.task !== task || this.closed) return;
      worker.process.kill();
      this.remove(worker);
      this.warmUp();
    }, GRACE_MS).unref();
  }
}
