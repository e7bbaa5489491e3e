import { availableParallelism } from 'node:os';
import { Refusal, toProblem } from '../../src-core/errors.ts';
import { explainStorageError } from '../store/database.ts';
import { Store } from '../store/store.ts';
import { Cancelled, Pool } from '../workers/pool.ts';
import type { SpawnWorker } from '../workers/protocol.ts';
import { parameters, type Method, type Parameters, type Reply, type Results } from './api.ts';
import { runBatch, type BatchOutcome, type JobFile } from './batch.ts';
import { createHandlers, type Handlers } from './handlers.ts';
import type { Call, Services } from './services.ts';

export interface WorkstationOptions {
  /** The workspace. */
  file: string;
  spawn: SpawnWorker;
  version: string;
  examplesFolder: string;
  /** How many jobs are computed side by side. */
  workers?: number;
}

const MAX_USUAL_WORKERS = 16;

/** One workspace with its workers. Hosts know nothing else of the program. */
export class Workstation implements Services {
  readonly file: string;
  readonly pool: Pool;
  readonly version: string;
  readonly examplesFolder: string;
  private readonly handlers: Handlers;
  private opened: Store | null = null;
  private closed = false;

  constructor({ file, spawn, version, examplesFolder, workers }: WorkstationOptions) {
    this.file = file;
    this.version = version;
    this.examplesFolder = examplesFolder;
    this.pool = new Pool(spawn, workers ?? Math.min(availableParallelism(), MAX_USUAL_WORKERS));
    this.handlers = createHandlers(this, file);
  }

  get store(): Store {
    if (this.closed) throw new Cancelled();
    return (this.opened ??= new Store(this.file));
  }

  /** Every request passes through here, where its parameters are checked. Rejects with a `Refusal`. */
  async call<Name extends Method>(
    method: Name,
    given: Parameters<Name>,
    call: Call = {},
  ): Promise<Results[Name]> {
    if (!Object.hasOwn(parameters, method)) throw new Refusal(`Unknown method ${JSON.stringify(method)}.`);
    const parsed = parameters[method].safeParse(given);
    if (!parsed.success) {
      const [{ path, message }] = parsed.error.issues;
      throw new Refusal(`${path.join('.') || method}: ${message}.`, path.join('.') || null);
    }
    try {
      return await this.handlers[method](parsed.data as Parameters<Name>, call);
    } catch (error) {
      throw explainStorageError(error, this.file);
    }
  }

  /** `call` for a request from another process. It never rejects. */
  async answer(method: unknown, given: unknown, call: Call): Promise<Reply> {
    try {
      return { value: await this.call(String(method) as Method, given as Parameters<Method>, call) };
    } catch (error) {
      return { error: { ...toProblem(error), ...(error instanceof Cancelled && { cancelled: true }) } };
    }
  }

  /** A job file may name any file on disk, so no other process can ask for this. */
  runJobFile(file: JobFile, save: boolean, call: Call = {}): Promise<BatchOutcome>[] {
    return runBatch(this, file, save, call, (error) => explainStorageError(error, this.file));
  }

  close(): void {
    this.closed = true;
    this.pool.close();
    this.opened?.close();
    this.opened = null;
  }
}
