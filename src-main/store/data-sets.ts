import type { Database, Statement } from 'better-sqlite3';
import { Refusal, type Caveat } from '../../src-core/errors.ts';
import type { ReadOptions } from '../../src-core/import/reading.ts';
import type { DataSet, DataType } from '../../src-core/market/data-set.ts';
import { summariseData, type DataSummary } from '../../src-core/report/data-set.ts';
import type { DataSetInfo } from '../../src-core/report/run.ts';
import { parseStored } from './stored-json.ts';
import { isVersionOf, Namesakes, revisionOf, undated, type Namesake } from './versions.ts';

/** How to read a data set again. A browser does not tell where a file lies. */
export interface Recipe {
  path?: string;
  options: ReadOptions;
  /** In a desk, the field of the request that names the file. */
  source?: string;
}

/** A data set with its origin, whether or not it is stored yet. */
export type SourcedData = DataSet &
  Pick<DataSetInfo, 'hash' | 'name' | 'sourceFile' | 'sourceHash' | 'warnings'> & {
    /** The warnings with their codes, when it has just been read from its file. */
    caveats?: Caveat[];
    /** When it has just been read from its file. */
    recipe?: Recipe;
    /** The hash of the data set that it is known to be a new version of. */
    follows?: string;
  };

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
  family: number;
  read_as: string;
  recipe: string | null;
  revision: string | null;
  version: number;
  newest: number | null;
}

const NEWEST = `(SELECT id FROM data_sets AS other WHERE other.family = data_sets.family AND NOT deleted
  ORDER BY summary ->> '$.lastDate' DESC, turn DESC LIMIT 1)`;
const COLUMNS = `data_sets.*, ${NEWEST} AS newest,
  (SELECT count(*) FROM data_sets AS other WHERE other.family = data_sets.family AND other.id <= data_sets.id) AS version`;

const recipeOf = (row: Row) => (row.recipe === null ? undefined : parseStored<Recipe>(row.recipe));

const versionOf = (row: Row) => ({
  version: row.version,
  newer: row.newest === row.id ? null : row.newest,
  path: recipeOf(row)?.path ?? null,
  revision: row.revision,
});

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
    ...versionOf(row),
  };
}

export class DataSets {
  private readonly database: Database;
  private readonly statements = new Map<string, Statement>();

  constructor(database: Database) {
    this.database = database;
  }

  /** Each is compiled once, since a wide file adds thousands of data sets. */
  private prepare<Parameters extends unknown[] = unknown[], Result = unknown>(sql: string) {
    if (!this.statements.has(sql)) this.statements.set(sql, this.database.prepare(sql));
    return this.statements.get(sql) as Statement<Parameters, Result>;
  }

  /** Equal content is stored once, under its first name. A longer history, or a later table, is a new version. */
  add(set: SourcedData): DataSetInfo {
    return this.addAll([set])[0];
  }

  /** All of them or none. The workspace's names are searched once, however many are added. */
  addAll(sets: SourcedData[]): DataSetInfo[] {
    const addAll = () => {
      let turn = this.prepare<[], number>('SELECT coalesce(max(turn), 0) FROM data_sets').pluck().get() ?? 0;
      const namesakes = new Namesakes(() =>
        this.prepare<[], Namesake>(
          'SELECT max(id) AS id, family, type, read_as FROM data_sets WHERE NOT deleted GROUP BY family ORDER BY 1',
        ).all(),
      );
      return sets.map((set) => {
        const known = this.prepare<[string], number>('SELECT id FROM data_sets WHERE hash = ?')
          .pluck()
          .get(set.hash);
        if (known === undefined) return this.find(this.insert(set, ++turn, namesakes));
        const revived = this.prepare(
          'UPDATE data_sets SET deleted = 0, name = ? WHERE id = ? AND deleted',
        ).run(set.name, known);
        if (revived.changes > 0) namesakes.note(this.row(known));
        if (set.recipe)
          this.prepare('UPDATE data_sets SET recipe = ?, turn = ? WHERE id = ?').run(
            JSON.stringify(set.recipe),
            ++turn,
            known,
          );
        return this.find(known);
      });
    };
    return this.database.transaction(addAll).immediate();
  }

  private insert(set: SourcedData, turn: number, namesakes: Namesakes): number {
    const summary = summariseData(set);
    const before = this.versionBefore(set, summary.lastDate, namesakes);
    const { lastInsertRowid: id } = this.prepare(
      `INSERT INTO data_sets
           (hash, type, name, source_file, source_hash, imported_at, summary, warnings, read_as, recipe, revision, turn)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    ).run(
      set.hash,
      set.type,
      before && before.name !== before.read_as ? before.name : set.name,
      set.sourceFile,
      set.sourceHash,
      new Date().toISOString(),
      JSON.stringify(summary),
      JSON.stringify(set.warnings),
      set.name,
      set.recipe ? JSON.stringify(set.recipe) : null,
      before ? revisionOf(before.data, set) : null,
      turn,
    );
    const family = before?.family ?? Number(id);
    this.prepare('UPDATE data_sets SET family = ? WHERE id = ?').run(family, id);
    namesakes.note({ id: Number(id), family, type: set.type, read_as: set.name });
    this.prepare('INSERT INTO data_contents VALUES (?, ?)').run(id, JSON.stringify(set.content));
    return Number(id);
  }

  private versionBefore(set: SourcedData, lastDate: string | null, namesakes: Namesakes) {
    if (set.follows) return { ...this.row(set.follows), data: this.load(set.follows) };
    const { recipe } = set;
    if (!recipe) return undefined;
    const sheetOf = (read?: Recipe) => undated(read?.options.sheet ?? '');
    for (const id of namesakes.of(set.type, set.name)) {
      const row = this.row(this.row(id).newest ?? id);
      if (row.recipe && sheetOf(recipeOf(row)) !== sheetOf(recipe)) continue;
      const data = this.load(row.id);
      if (isVersionOf({ ...infoOf(row), ...data }, { ...set, path: recipe.path, lastDate }))
        return { ...row, data };
    }
    return undefined;
  }

  /** The newest version of each, unless `everyVersion`. */
  list(everyVersion = false): DataSetInfo[] {
    return this.prepare<[], Row>(
      `SELECT ${COLUMNS} FROM data_sets WHERE NOT deleted ${everyVersion ? '' : 'AND id = newest'} ORDER BY id DESC`,
    )
      .all()
      .map(infoOf);
  }

  private row(key: number | string, field: string | null = null): Row {
    const id = /^\d{1,15}$/.test(String(key)) ? Number(key) : null;
    const row =
      this.prepare<[number | null], Row>(`SELECT ${COLUMNS} FROM data_sets WHERE id = ?`).get(id) ??
      this.prepare<[object], Row>(
        `SELECT ${COLUMNS} FROM data_sets WHERE hash = :key OR (name = :key AND NOT deleted) ORDER BY id = newest DESC, id DESC`,
      ).get({ key: String(key) });
    if (row) return row;
    throw new Refusal(
      `There is no data set ${JSON.stringify(key)} in this workspace${field ? ` (${field})` : ''}.`,
      field,
    );
  }

  /** By id, by hash, or the newest with this name. */
  find(key: number | string, field: string | null = null): DataSetInfo {
    return infoOf(this.row(key, field));
  }

  /** Undefined for one that came in a bundle, or before recipes were kept. */
  recipe(key: number | string): Recipe | undefined {
    return recipeOf(this.row(key));
  }

  load(key: number | string, field: string | null = null): SourcedData {
    const { id, type, hash, name, sourceFile, sourceHash, warnings, lastDate } = this.find(key, field);
    const json = this.prepare<[number], string>('SELECT content FROM data_contents WHERE data_set_id = ?')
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
      asOf: lastDate,
    } as SourcedData;
  }

  usedBy(run: number): (DataSetInfo & { field: string })[] {
    return this.prepare<[number], Row & { field: string }>(
      `SELECT field, ${COLUMNS} FROM run_data JOIN data_sets ON id = data_set_id WHERE run_id = ? ORDER BY run_data.rowid`,
    )
      .all(run)
      .map((row) => ({ field: row.field, ...infoOf(row) }));
  }

  /** A deleted data set is only hidden, with all its versions, so the runs that used it still repeat. */
  update(id: number, { name, deleted }: { name?: string; deleted?: boolean }): DataSetInfo {
    this.prepare(
      'UPDATE data_sets SET name = coalesce(?, name), deleted = coalesce(?, deleted) WHERE family = (SELECT family FROM data_sets WHERE id = ?)',
    ).run(name ?? null, deleted === undefined ? null : Number(deleted), id);
    return this.find(id);
  }
}
