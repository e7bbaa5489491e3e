import type { Database } from 'better-sqlite3';
import { Refusal } from '../../src-core/errors.ts';
import type { DataSet, DataType } from '../../src-core/market/data-set.ts';
import { summariseData, type DataSummary } from '../../src-core/report/data-set.ts';
import type { DataSetInfo } from '../../src-core/report/run.ts';
import { parseStored } from './stored-json.ts';

/** A data set with its origin, whether or not it is stored yet. */
export type SourcedData = DataSet &
  Pick<DataSetInfo, 'hash' | 'name' | 'sourceFile' | 'sourceHash' | 'warnings'>;

interface Row {
  id: number;
  hash: string;
  type: DataType;
  name: string;
  source_file: string;
  source_hash: string;
  imported_at: string;
  summary: string;
  warnings: string;
}

function infoOf(row: Row): DataSetInfo {
  const { id, type, name, hash } = row;
  return {
    id,
    type,
    name,
    hash,
    sourceFile: row.source_file,
    sourceHash: row.source_hash,
    importedAt: row.imported_at,
    ...parseStored<DataSummary>(row.summary),
    warnings: parseStored<string[]>(row.warnings),
  };
}

export class DataSets {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  /** Equal content is stored once, under its first name. */
  add(set: SourcedData): DataSetInfo {
    const insert = () => {
      const known = this.database
        .prepare<[string], number>('SELECT id FROM data_sets WHERE hash = ?')
        .pluck()
        .get(set.hash);
      if (known !== undefined) {
        this.database
          .prepare('UPDATE data_sets SET deleted = 0, name = ? WHERE id = ? AND deleted')
          .run(set.name, known);
        return known;
      }
      const { lastInsertRowid: id } = this.database
        .prepare(
          `INSERT INTO data_sets (hash, type, name, source_file, source_hash, imported_at, summary, warnings)
           VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
        )
        .run(
          set.hash,
          set.type,
          set.name,
          set.sourceFile,
          set.sourceHash,
          new Date().toISOString(),
          JSON.stringify(summariseData(set)),
          JSON.stringify(set.warnings),
        );
      this.database.prepare('INSERT INTO data_contents VALUES (?, ?)').run(id, JSON.stringify(set.content));
      return Number(id);
    };
    return this.find(this.database.transaction(insert).immediate());
  }

  list(): DataSetInfo[] {
    return this.database
      .prepare<[], Row>('SELECT * FROM data_sets WHERE NOT deleted ORDER BY id DESC')
      .all()
      .map(infoOf);
  }

  /** By id, by hash, or the newest with this name. */
  find(key: number | string, field: string | null = null): DataSetInfo {
    const id = /^\d{1,15}$/.test(String(key)) ? Number(key) : null;
    const row = this.database
      .prepare<[object], Row>(
        `SELECT * FROM data_sets WHERE id = :id OR hash = :key OR (name = :key AND NOT deleted)
         ORDER BY id IS :id DESC, id DESC`,
      )
      .get({ id, key: String(key) });
    if (row) return infoOf(row);
    throw new Refusal(
      `There is no data set ${JSON.stringify(key)} in this workspace${field ? ` (${field})` : ''}.`,
      field,
    );
  }

  load(key: number | string, field: string | null = null): SourcedData {
    const { id, type, hash, name, sourceFile, sourceHash, warnings } = this.find(key, field);
    const json = this.database
      .prepare<[number], string>('SELECT content FROM data_contents WHERE data_set_id = ?')
      .pluck()
      .get(id);
    return {
      type,
      content: parseStored(String(json)),
      hash,
      name,
      sourceFile,
      sourceHash,
      warnings,
    } as SourcedData;
  }

  usedBy(run: number): (DataSetInfo & { field: string })[] {
    return this.database
      .prepare<[number], Row & { field: string }>(
        'SELECT field, data_sets.* FROM run_data JOIN data_sets ON id = data_set_id WHERE run_id = ? ORDER BY run_data.rowid',
      )
      .all(run)
      .map((row) => ({ field: row.field, ...infoOf(row) }));
  }

  /** A deleted data set is only hidden, so the runs that used it still repeat. */
  update(id: number, { name, deleted }: { name?: string; deleted?: boolean }): DataSetInfo {
    this.database
      .prepare('UPDATE data_sets SET name = coalesce(?, name), deleted = coalesce(?, deleted) WHERE id = ?')
      .run(name ?? null, deleted === undefined ? null : Number(deleted), id);
    return this.find(id);
  }
}
