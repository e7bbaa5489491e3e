import type { Database } from 'better-sqlite3';
import { DataSets } from './data-sets.ts';
import { openDatabase } from './database.ts';
import { Runs } from './runs.ts';
import { RunSeries } from './series.ts';
import { UnfinishedJobs } from './unfinished-jobs.ts';
import { parseStored } from './stored-json.ts';

/** One open workspace. */
export class Store {
  readonly dataSets: DataSets;
  readonly runs: Runs;
  readonly series: RunSeries;
  readonly unfinished: UnfinishedJobs;
  private readonly database: Database;

  constructor(file: string) {
    this.database = openDatabase(file);
    this.dataSets = new DataSets(this.database);
    this.runs = new Runs(this.database, this.dataSets);
    this.series = new RunSeries(this.database);
    this.unfinished = new UnfinishedJobs(this.database);
  }

  /** All of the changes or none. */
  atomically<Result>(changes: () => Result): Result {
    return this.database.transaction(changes).immediate();
  }

  settings(): Record<string, unknown> {
    const rows = this.database.prepare<[], { key: string; value: string }>('SELECT * FROM settings').all();
    return Object.fromEntries(rows.map(({ key, value }) => [key, parseStored(value)]));
  }

  setSetting(key: string, value: unknown): void {
    this.database.prepare('REPLACE INTO settings VALUES (?, ?)').run(key, JSON.stringify(value));
  }

  close(): void {
    this.database.close();
  }
}
