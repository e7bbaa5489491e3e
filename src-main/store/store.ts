import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import { DataSets } from './data-sets.ts';
import { BUSY_TIMEOUT_MS, isBusy, openDatabase, withoutWaiting } from './database.ts';
import { Runs } from './runs.ts';
import { RunSeries } from './series.ts';
import { UnfinishedJobs } from './unfinished-jobs.ts';
import { parseStored } from './stored-json.ts';

const RETRY_MS = 50;
const CATCH_UP_MS = 500;

/** One open workspace. */
export class Store {
  readonly dataSets: DataSets;
  readonly runs: Runs;
  readonly series: RunSeries;
  readonly unfinished: UnfinishedJobs;
  readonly database: Database;
  /** Settings, as JSON, that wait for another program's lock. */
  private readonly unwritten = new Map<string, string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(file: string) {
    this.database = openDatabase(file);
    this.dataSets = new DataSets(this.database);
    this.runs = new Runs(this.database, this.dataSets);
    this.series = new RunSeries(this.database);
    this.unfinished = new UnfinishedJobs(this.database);
    this.catchUp();
  }

  /** All of the changes or none. */
  atomically<Result>(changes: () => Result): Result {
    return this.database.transaction(changes).immediate();
  }

  /** Waits for another program's write lock as SQLite would, but without blocking this process. */
  async whenWritable(signal?: AbortSignal): Promise<void> {
    const deadline = Date.now() + BUSY_TIMEOUT_MS;
    while (this.database.open && !signal?.aborted) {
      try {
        return withoutWaiting(this.database, () => this.atomically(() => {}));
      } catch (error) {
        if (!isBusy(error) || Date.now() > deadline) throw error;
        await sleep(RETRY_MS);
      }
    }
  }

  settings(): Record<string, unknown> {
    const rows = this.database.prepare<[], [string, string]>('SELECT key, value FROM settings').raw().all();
    return Object.fromEntries([...rows, ...this.unwritten].map(([key, value]) => [key, parseStored(value)]));
  }

  /** Never waits: while another program holds the lock, the value is kept and written later. */
  setSetting(key: string, value: unknown): void {
    this.unwritten.set(key, JSON.stringify(value));
    try {
      withoutWaiting(this.database, () => this.writeSettings());
    } catch (error) {
      if (!isBusy(error)) throw error;
    }
  }

  private writeSettings(): void {
    if (this.unwritten.size === 0) return;
    const replace = this.database.prepare('REPLACE INTO settings VALUES (?, ?)');
    this.atomically(() => this.unwritten.forEach((value, key) => replace.run(key, value)));
    this.unwritten.clear();
  }

  /**
   * Finishes what another program held up, and keeps trying until it has: settings that met its lock, and the move
   * of saved work from the log into the file, which a reader of an older state delays.
   */
  catchUp(): void {
    clearTimeout(this.timer);
    if (!this.database.open) return;
    try {
      const [{ busy, log, checkpointed }] = withoutWaiting(this.database, () => {
        this.writeSettings();
        return this.database.pragma('wal_checkpoint(PASSIVE)') as Record<string, number>[];
      });
      if (!busy && log === checkpointed) return;
    } catch (error) {
      // Any other fault is reported by the next save.
      if (!isBusy(error)) return;
    }
    this.timer = setTimeout(() => this.catchUp(), CATCH_UP_MS).unref();
  }

  close(): void {
    this.catchUp();
    clearTimeout(this.timer);
    this.database.close();
  }
}
