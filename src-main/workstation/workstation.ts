import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Refusal, toProblem } from '../../src-core/errors.ts';
import {
  backupFolder,
  copyWorkspace,
  keepDailyBackup,
  listBackups,
  makeBackup,
  restoreBackup,
} from '../store/backups.ts';
import { explainStorageError } from '../store/database.ts';
import { locationWarning } from '../store/location.ts';
import { Store } from '../store/store.ts';
import { Cancelled, Pool } from '../workers/pool.ts';
import type { SpawnWorker } from '../workers/protocol.ts';
import { parameters, type Method, type Parameters, type Reply, type Results } from './api.ts';
import type { BackupHandlers } from './backup-api.ts';
import { runBatch, type BatchOutcome, type JobFile } from './batch.ts';
import { createHandlers, type Handlers } from './handlers.ts';
import { refuseIfTooDeep } from './nesting.ts';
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
const BACKUP_CHECK_MS = 10 * 60_000;

/** These wait for another program's write lock before they start, so that other calls are answered meanwhile. */
const WRITERS: Method[] = [
  'data.import',
  'data.update',
  'desk.add',
  'desk.fill',
  'desk.run',
  'examples.run',
  'jobs.dismiss',
  'runs.delete',
  'runs.import',
  'runs.refresh',
  'runs.relabel',
  'runs.save',
];

/** One workspace with its workers. Hosts know nothing else of the program. */
export class Workstation implements Services {
  readonly file: string;
  readonly version: string;
  readonly examplesFolder: string;
  pool: Pool;
  private readonly newPool: () => Pool;
  private handlers: Handlers;
  private opened: Store | null = null;
  private closed = false;
  private restoring = false;
  /** Copies are made one after another. */
  private copying: Promise<unknown> = Promise.resolve();
  private backupFailure: string | null = null;
  private backupTimer: NodeJS.Timeout | undefined;

  constructor({ file, spawn, version, examplesFolder, workers }: WorkstationOptions) {
    this.file = file;
    this.version = version;
    this.examplesFolder = examplesFolder;
    this.newPool = () => new Pool(spawn, workers ?? Math.min(availableParallelism(), MAX_USUAL_WORKERS));
    this.pool = this.newPool();
    this.handlers = createHandlers(this, file);
  }

  get backups(): BackupHandlers {
    const { file } = this;
    const folder = backupFolder(file);
    return {
      'backups.list': () => ({ folder, backups: listBackups(file), warning: this.warning }),
      'backups.make': async () => ({
        file: await this.inTurn(() => makeBackup(this.store.database, 'manual')),
      }),
      'backups.restore': async ({ name }) => {
        if (!listBackups(file).some((backup) => backup.name === name))
          throw new Refusal(`There is no backup ${name}.`, 'name');
        return { kept: await this.restore(join(folder, name)) };
      },
    };
  }

  get store(): Store {
    if (this.closed || this.restoring) throw new Cancelled();
    return (this.opened ??= new Store(this.file));
  }

  /** What puts the workspace at risk, once it has been opened. */
  get warning(): string | null {
    return this.opened && (locationWarning(this.file) ?? this.backupFailure);
  }

  /** Every request passes through here, where its parameters are checked. Rejects with a `Refusal`. */
  async call<Name extends Method>(
    method: Name,
    given: Parameters<Name>,
    call: Call = {},
  ): Promise<Results[Name]> {
    if (!Object.hasOwn(parameters, method)) throw new Refusal(`Unknown method ${JSON.stringify(method)}.`);
    refuseIfTooDeep(given, 'The request');
    const parsed = parameters[method].safeParse(given);
    if (!parsed.success) {
      const [{ path, message }] = parsed.error.issues;
      throw new Refusal(`${path.join('.') || method}: ${message}.`, path.join('.') || null);
    }
    try {
      if (WRITERS.includes(method)) {
        await this.store.whenWritable(call.signal);
        if (call.signal?.aborted) throw new Cancelled();
      }
      return await this.handlers[method](parsed.data as Parameters<Name>, call);
    } catch (error) {
      throw explainStorageError(error, this.file);
    } finally {
      this.opened?.catchUp();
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

  private inTurn<Result>(copy: () => Promise<Result>): Promise<Result> {
    const done = this.copying.then(copy);
    this.copying = done.catch(() => {});
    return done;
  }

  copyTo(path: string): Promise<void> {
    return this.inTurn(() => copyWorkspace(this.store.database, path));
  }

  /** Today's backup, if the workspace was opened and has none. A failure becomes the `warning`. */
  backUpDaily(): Promise<void> {
    return this.inTurn(async () => {
      try {
        if (this.opened) await keepDailyBackup(this.opened.database);
        this.backupFailure = null;
      } catch (error) {
        this.backupFailure = `Today’s backup was not made. ${(error as Error).message}`;
      }
    });
  }

  /** For a host that stays open: starts a worker, and keeps the daily backups. */
  stayOpen(): void {
    this.pool.warmUp();
    void this.backUpDaily();
    this.backupTimer = setInterval(() => void this.backUpDaily(), BACKUP_CHECK_MS).unref();
  }

  /** Returns where the workspace as it was is kept. Jobs and unsaved results go, because they refer to its runs. */
  restore(backup: string): Promise<string> {
    return this.inTurn(async () => {
      this.restoring = true;
      this.release();
      try {
        return await restoreBackup(this.file, backup);
      } catch (error) {
        throw explainStorageError(error, this.file);
      } finally {
        this.restoring = false;
        if (!this.closed) this.pool = this.newPool();
        this.handlers = createHandlers(this, this.file);
      }
    });
  }

  private release(): void {
    this.pool.close();
    this.opened?.close();
    this.opened = null;
  }

  close(): void {
    this.closed = true;
    clearInterval(this.backupTimer);
    this.release();
  }
}
