import { gunzipSync, gzipSync } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import type { Recipe } from './data-sets.ts';
import { parseStored } from './stored-json.ts';

export interface SeriesMember {
  id: number;
  asOf: string | null;
}

interface KeptFile {
  bytes: Uint8Array;
  path?: string;
}

/** What refreshing needs to know: which runs repeat one another, and which files they read. */
export class RunSeries {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  /** Without `earlier`, the run starts a series. */
  add(run: number, asOf: string | null, earlier = run): void {
    const join = this.database.prepare(
      `INSERT OR IGNORE INTO run_series
       VALUES (:run, coalesce((SELECT series FROM run_series WHERE run_id = :earlier), :earlier), :asOf)`,
    );
    if (earlier !== run) join.run({ run: earlier, earlier, asOf: null });
    join.run({ run, earlier, asOf });
  }

  /** The series that holds a run, by date and then by id, without deleted runs. Empty for a run in none. */
  members(run: number): SeriesMember[] {
    return this.database
      .prepare<[number], SeriesMember>(
        `SELECT id, as_of AS asOf FROM run_series JOIN runs ON id = run_id
         WHERE NOT deleted AND series = (SELECT series FROM run_series WHERE run_id = ?) ORDER BY as_of, id`,
      )
      .all(run);
  }

  newest(run: number): number {
    return this.members(run).at(-1)?.id ?? run;
  }

  /** The newest run of each series of one kind, the most recently saved first. */
  newestOfKind(kind: string): number[] {
    return this.database
      .prepare<[string], number>(
        `SELECT id FROM (
           SELECT id, row_number() OVER (PARTITION BY coalesce(series, id) ORDER BY as_of DESC, id DESC) AS place
           FROM runs LEFT JOIN run_series ON id = run_id WHERE deleted = 0 AND kind = ?
         ) WHERE place = 1 ORDER BY id DESC`,
      )
      .pluck()
      .all(kind);
  }

  /** Some fields of a run's result, which spares parsing the rest. */
  resultFields(run: number, fields: readonly string[]): Record<string, unknown> {
    const json = this.database
      .prepare<unknown[], string>(
        `SELECT json_extract(result, ${fields.map(() => '?').join()}, '$.none') FROM run_contents WHERE run_id = ?`,
      )
      .pluck()
      .get(...fields.map((field) => `$.${field}`), run);
    // Only with two paths or more does SQLite answer with an array.
    const values = parseStored<unknown[]>(String(json));
    return Object.fromEntries(fields.map((field, position) => [field, values[position]]));
  }

  noteFile(run: number, field: string, recipe: Recipe): void {
    this.database.prepare('REPLACE INTO run_files VALUES (?, ?, ?)').run(run, field, JSON.stringify(recipe));
  }

  fileOf(run: number, field: string): Recipe | undefined {
    const json = this.database
      .prepare<[number, string], string>('SELECT recipe FROM run_files WHERE run_id = ? AND field = ?')
      .pluck()
      .get(run, field);
    return json === undefined ? undefined : parseStored<Recipe>(json);
  }

  keepFile(hash: string, { bytes, path }: KeptFile): void {
    const known = this.database
      .prepare('UPDATE kept_files SET path = coalesce(?, path) WHERE hash = ?')
      .run(path ?? null, hash);
    if (known.changes > 0) return;
    this.database
      .prepare('INSERT OR IGNORE INTO kept_files VALUES (?, ?, ?)')
      .run(hash, path ?? null, gzipSync(bytes, { level: 1 }));
  }

  keptFile(hash: string): KeptFile | undefined {
    const row = this.database
      .prepare<[string], { path: string | null; content: Buffer }>('SELECT * FROM kept_files WHERE hash = ?')
      .get(hash);
    return row && { bytes: gunzipSync(row.content), path: row.path ?? undefined };
  }
}
