import type { Database } from 'better-sqlite3';
import { Refusal, type Caveat } from '../../src-core/errors.ts';
import type { Figure } from '../../src-core/report/presentation.ts';
import type { Origin, Run, RunLabels, RunLink, RunSummary } from '../../src-core/report/run.ts';
import type { RunFacets, RunQuery } from '../workstation/api.ts';
import type { DataSets, SourcedData } from './data-sets.ts';
import { parseStored } from './stored-json.ts';

export type NewRun = Omit<Run, 'id' | 'links' | 'dataSets' | 'warningCount'> & {
  links: { field: string; run: number }[];
  dataSets: { field: string; set: SourcedData }[];
};

interface SummaryRow {
  id: number;
  kind: string;
  name: string;
  note: string;
  tags: string;
  starred: number;
  created_at: string;
  warning_count: number;
  headline: string;
}

interface FullRow extends SummaryRow {
  uid: string;
  version: string;
  seed: number | null;
  elapsed_ms: number;
  warnings: string;
  caveats: string | null;
  origins: string | null;
  request: string;
  input: string;
  result: string;
}

const SUMMARY = 'id, kind, name, note, tags, starred, created_at, warning_count, headline';
const SORT_COLUMNS = {
  id: 'id',
  createdAt: 'created_at',
  name: 'name COLLATE NOCASE',
  kind: 'kind',
  answer: 'answer',
};

/** The warnings of a run that was saved without their codes. */
export const uncoded = (warnings: string[]): Caveat[] =>
  warnings.map((message) => ({ code: 'note', message }));

function summaryOf(row: SummaryRow): RunSummary {
  const { id, kind, name, note } = row;
  return {
    id,
    kind,
    name,
    note,
    tags: parseStored<string[]>(row.tags),
    starred: row.starred === 1,
    createdAt: row.created_at,
    headline: parseStored<Figure[]>(row.headline),
    warningCount: row.warning_count,
  };
}

function labelColumns(kind: string, { name, note, tags, starred }: RunLabels) {
  const searchText = [kind, name, ...tags, note].join('\n').toLowerCase();
  return { name, note, tags: JSON.stringify([...new Set(tags)]), searchText, starred: Number(starred) };
}

/** Every word must occur; "#12" also finds run 12. */
function filterOf({ search = '', kinds, tag, withoutTag, starred, deleted = false }: RunQuery) {
  const clauses: [string, ...unknown[]][] = [['deleted = ?', Number(deleted)]];
  if (kinds) clauses.push([`kind IN (${kinds.map(() => '?').join()})`, ...kinds]);
  if (starred) clauses.push(['starred']);
  if (withoutTag) clauses.push([`(tags = '[]' OR NOT instr(tags, ?))`, JSON.stringify(withoutTag)]);
  if (tag) clauses.push([`tags <> '[]' AND EXISTS (SELECT 1 FROM json_each(tags) WHERE value = ?)`, tag]);
  for (const word of search.toLowerCase().split(/\s+/).filter(Boolean)) {
    clauses.push(['(instr(search_text, ?) OR id = ?)', word, Number(/^#(\d+)$/.exec(word)?.[1] ?? -1)]);
  }
  // Left to itself, SQLite walks the index of the sort and reads each row out of order, which is five times slower.
  const access = search.trim() ? 'NOT INDEXED' : kinds?.length ? 'INDEXED BY runs_by_kind' : '';
  return {
    from: `runs ${access}`,
    where: clauses.map(([sql]) => sql).join(' AND '),
    values: clauses.flatMap(([, ...values]) => values),
  };
}

export class Runs {
  private readonly database: Database;
  private readonly dataSets: DataSets;

  constructor(database: Database, dataSets: DataSets) {
    this.database = database;
    this.dataSets = dataSets;
  }

  /** Stores a run with its data sets, all or nothing. */
  add(run: NewRun): number {
    const { database } = this;
    const insert = () => {
      const answer = run.headline[0]?.value;
      const { lastInsertRowid: id } = database
        .prepare(
          `INSERT INTO runs (uid, kind, name, note, tags, search_text, starred, created_at, answer, warning_count)
           VALUES (:uid, :kind, :name, :note, :tags, :searchText, :starred, :createdAt, :answer, :warningCount)`,
        )
        .run({
          ...labelColumns(run.kind, run),
          uid: run.uid,
          kind: run.kind,
          createdAt: run.createdAt,
          answer: typeof answer === 'number' ? answer : null,
          warningCount: run.warnings.length,
        });
      const { headline, warnings, request, input, result, caveats, origins } = run;
      const documents = [headline, warnings, request, input, result, caveats, origins].map((value) =>
        JSON.stringify(value),
      );
      database
        .prepare(
          `INSERT INTO run_contents
             (run_id, version, seed, elapsed_ms, headline, warnings, request, input, result, caveats, origins)
           VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
        )
        .run(id, run.version, run.seed, run.elapsedMs, ...documents);
      for (const link of run.links)
        database.prepare('INSERT INTO run_links VALUES (?, ?, ?)').run(id, link.field, link.run);
      for (const { field, set } of run.dataSets) {
        database.prepare('INSERT INTO run_data VALUES (?, ?, ?)').run(id, field, this.dataSets.add(set).id);
      }
      return Number(id);
    };
    return database.transaction(insert).immediate();
  }

  /** The id of a run given by its id or by its name, where the newest wins. */
  idOf(key: number | string, field: string | null = null): number {
    const number = /^#?(\d{1,15})$/.exec(String(key))?.[1];
    const byId = () =>
      this.database.prepare<[number], number>('SELECT id FROM runs WHERE id = ?').pluck().get(Number(number));
    const byName = () =>
      this.database
        .prepare<[string], number>(
          'SELECT id FROM runs WHERE deleted = 0 AND name = ? COLLATE NOCASE ORDER BY id DESC',
        )
        .pluck()
        .get(String(key));
    const id = (number === undefined ? undefined : byId()) ?? byName();
    if (id !== undefined) return id;
    throw new Refusal(
      `There is no run ${JSON.stringify(key)} in this workspace${field ? ` (${field})` : ''}.`,
      field,
    );
  }

  idOfUid(uid: string): number | undefined {
    return this.database.prepare<[string], number>('SELECT id FROM runs WHERE uid = ?').pluck().get(uid);
  }

  private row<Row>(columns: string, id: number): Row {
    const row = this.database
      .prepare<[number], Row>(`SELECT ${columns} FROM runs JOIN run_contents ON run_id = id WHERE id = ?`)
      .get(id);
    if (row) return row;
    throw new Refusal(`There is no run ${id} in this workspace.`);
  }

  summary(id: number): RunSummary {
    return summaryOf(this.row<SummaryRow>(SUMMARY, id));
  }

  get(id: number): Run {
    const row = this.row<FullRow>('*', id);
    const warnings = parseStored<string[]>(row.warnings);
    return {
      ...summaryOf(row),
      uid: row.uid,
      version: row.version,
      seed: row.seed,
      elapsedMs: row.elapsed_ms,
      warnings,
      caveats: row.caveats === null ? uncoded(warnings) : parseStored<Caveat[]>(row.caveats),
      origins: parseStored<Origin[]>(row.origins ?? '[]'),
      links: this.linksOf(id),
      dataSets: this.dataSets.usedBy(id),
      request: parseStored(row.request),
      input: parseStored(row.input),
      result: parseStored(row.result),
    };
  }

  linksOf(id: number): RunLink[] {
    return this.database
      .prepare<[number], RunLink>(
        'SELECT field, id AS run, name, kind FROM run_links JOIN runs ON id = source_id WHERE run_id = ? ORDER BY run_links.rowid',
      )
      .all(id);
  }

  /** These runs and all that they drew on, each after its sources. */
  withAncestors(ids: number[]): number[] {
    return this.database
      .prepare<[string], number>(
        `WITH RECURSIVE family (id) AS (
           SELECT value FROM json_each(?) UNION SELECT source_id FROM run_links JOIN family ON run_id = id
         ) SELECT id FROM family ORDER BY id`,
      )
      .pluck()
      .all(JSON.stringify(ids));
  }

  /** The newest runs that drew on this one. */
  dependants(id: number, limit: number): RunSummary[] {
    return this.database
      .prepare<[number, number], number>(
        'SELECT DISTINCT id FROM run_links JOIN runs ON id = run_id WHERE source_id = ? AND NOT deleted ORDER BY id DESC LIMIT ?',
      )
      .pluck()
      .all(id, limit)
      .map((dependant) => this.summary(dependant));
  }

  /** Without a limit, all that match. */
  list(query: RunQuery): RunSummary[] {
    const { from, where, values } = filterOf(query);
    const direction = query.ascending ? 'ASC' : 'DESC';
    const order = `ORDER BY ${SORT_COLUMNS[query.sort ?? 'id']} ${direction}, id ${direction}`;
    return this.database
      .prepare<unknown[], SummaryRow>(
        `SELECT ${SUMMARY} FROM runs JOIN run_contents ON run_id = id
         WHERE id IN (SELECT id FROM ${from} WHERE ${where} ${order} LIMIT ? OFFSET ?) ${order}`,
      )
      .all(...values, query.limit ?? -1, query.offset ?? 0)
      .map(summaryOf);
  }

  /** With the number that match in all, which a first page that is not full already tells. */
  page(query: RunQuery): { runs: RunSummary[]; total: number } {
    const runs = this.list(query);
    const isAll = !query.offset && runs.length < (query.limit ?? Infinity);
    return { runs, total: isAll ? runs.length : this.count(query) };
  }

  count(query: RunQuery): number {
    const { from, where, values } = filterOf(query);
    return Number(
      this.database
        .prepare(`SELECT count(*) FROM ${from} WHERE ${where}`)
        .pluck()
        .get(...values),
    );
  }

  facets(): RunFacets {
    const column = (sql: string) => this.database.prepare<[], string>(sql).pluck().all();
    return {
      kinds: column('SELECT DISTINCT kind FROM runs WHERE deleted = 0'),
      tags: column(
        `SELECT DISTINCT value FROM (SELECT DISTINCT tags FROM runs WHERE deleted = 0 AND tags <> '[]'), json_each(tags) ORDER BY 1`,
      ),
    };
  }

  relabel(id: number, changes: Partial<RunLabels>): RunSummary {
    const update = () => {
      const current = this.summary(id);
      const {
        name = current.name,
        note = current.note,
        tags = current.tags,
        starred = current.starred,
      } = changes;
      this.database
        .prepare(
          'UPDATE runs SET name = :name, note = :note, tags = :tags, search_text = :searchText, starred = :starred WHERE id = :id',
        )
        .run({ id, ...labelColumns(current.kind, { name, note, tags, starred }) });
      return this.summary(id);
    };
    return this.database.transaction(update).immediate();
  }

  isDeleted(id: number): boolean {
    return this.database.prepare('SELECT deleted FROM runs WHERE id = ?').pluck().get(id) === 1;
  }

  setDeleted(ids: number[], deleted: boolean): void {
    this.database
      .prepare('UPDATE runs SET deleted = ? WHERE id IN (SELECT value FROM json_each(?))')
      .run(Number(deleted), JSON.stringify(ids));
  }
}
