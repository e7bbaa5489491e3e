/** From a desk's files to its input: the series that the trades name, and the quotes of its date. */
import { parse } from 'node:path';
import { Refusal, type Caveat } from '../../../src-core/errors.ts';
import { parseTenor } from '../../../src-core/import/cells/tenors.ts';
import { meaningsOf } from '../../../src-core/import/cells/vocabulary.ts';
import type { ReadOptions } from '../../../src-core/import/reading.ts';
import { desk as kind } from '../../../src-core/jobs/desk/index.ts';
import { matcher } from '../../../src-core/jobs/desk/matching.ts';
import { schema, type DeskInput } from '../../../src-core/jobs/desk/schema.ts';
import type { DeskContext } from '../../../src-core/jobs/desk/steps.ts';
import { namesIn, surveyOf } from '../../../src-core/jobs/desk/survey.ts';
import { isObject, withValueAt, type JsonObject } from '../../../src-core/jobs/framework/paths.ts';
import { validate } from '../../../src-core/jobs/framework/validate.ts';
import { DATA_TYPE_NAMES } from '../../../src-core/market/data-set.ts';
import type { SourcedData } from '../../store/data-sets.ts';
import { withoutDate } from '../../store/versions.ts';
import { Cancelled, WorkerLost } from '../../workers/pool.ts';
import { workspaceSources } from '../compute.ts';
import { readOptionsOf, resolveJob, type ResolvedJob, type Sources } from '../resolve.ts';
import type { Call, Services } from '../services.ts';
import { FILE_FIELDS, fileUses, type FileUse, type OpenDesk } from './files.ts';

/** A series that a file holds. */
export interface Offered {
  name: string;
  use: FileUse;
  column?: string;
  /** Once it has been read. */
  set?: SourcedData;
}

export interface ReadDesk {
  input: DeskInput;
  /** By their fields in the input, each with its file's field in the request. */
  dataSets: { field: string; source: string; set: SourcedData }[];
  offered: Offered[];
  caveats: Caveat[];
  /** The fields that take no file, some of which may come from runs. */
  terms: ResolvedJob;
  context: Omit<DeskContext, 'warn'>;
}

/** A fault of the data, as against a stop of the work. */
export const isFault = (error: unknown): error is Refusal =>
  error instanceof Refusal && !(error instanceof Cancelled || error instanceof WorkerLost);

const isHistory = ({ key }: FileUse) => key === 'prices' || key === 'spreads' || key === 'index';

/** Reads each file once for each choice of options, however many dates or changes of terms follow. */
export class DeskReader {
  private readonly services: Services;
  private readonly sources: Sources;
  private readonly done = new Map<string, unknown>();

  constructor(services: Services, sources = workspaceSources(services)) {
    this.services = services;
    this.sources = sources;
  }

  /** Runs a task on a use's file. A refusal names the file, and the read option that would settle it. */
  private async task<Name extends 'preview' | 'read'>(
    name: Name,
    desk: OpenDesk,
    use: FileUse,
    more: { options?: ReadOptions; columns?: string[] },
    { signal }: Call,
  ) {
    const file = desk.files.get(use.field);
    if (!file) throw new Refusal(`${use.field} names no file.`, use.field);
    const { kept, name: label, ...given } = use.reference;
    const options = { ...readOptionsOf(given, FILE_FIELDS[use.key], use.field), ...more.options };
    const key = JSON.stringify([name, file.hash, file.name, options, more.columns]);
    const request = { name: file.name, bytes: file.bytes, options, columns: more.columns };
    const run = () => this.services.pool.run(name, request as never, { signal });
    try {
      if (!this.done.has(key)) this.done.set(key, await run());
      return { value: this.done.get(key) as Awaited<ReturnType<typeof run>>, options, path: file.path };
    } catch (error) {
      if (!isFault(error)) throw error;
      throw new Refusal(error.message, `${use.field}.${error.field ?? 'file'}`, [], 'unreadable-file');
    }
  }

  async read(
    desk: OpenDesk,
    use: FileUse,
    call: Call,
    more: { options?: ReadOptions; columns?: string[] } = {},
  ) {
    const { dataset } = use.reference;
    if (dataset === undefined) {
      const { value, options, path } = await this.task('read', desk, use, more, call);
      return value.map((set, position): SourcedData => ({
        ...set,
        recipe: { path, options: { ...options, ...(more.columns && { column: more.columns[position] }) } },
      }));
    }
    const set = this.services.store.dataSets.load(String(dataset), use.field);
    if (set.type === FILE_FIELDS[use.key]) return [set];
    const [wanted, found] = [FILE_FIELDS[use.key], set.type].map((type) => DATA_TYPE_NAMES[type]);
    throw new Refusal(
      `${use.field} takes data of the type "${wanted}", but ${set.name} is "${found}".`,
      use.field,
    );
  }

  /** The series of one file. A lone one goes by its header or by its file, whichever `isWanted`. */
  async offered(
    desk: OpenDesk,
    use: FileUse,
    isWanted: (name: string) => boolean,
    call: Call,
  ): Promise<Offered[]> {
    const stem = withoutDate(parse(String(use.reference.name ?? '')).name);
    const preview = 'kept' in use.reference ? (await this.task('preview', desk, use, {}, call)).value : null;
    const { column: chosen } = use.reference;
    const named = (column: string) => (parseTenor(column) ? `${stem} ${column}` : column);
    const others = preview?.choices.filter((choice) => choice !== preview.options.column) ?? [];
    const isWide = preview?.problem
      ? preview.problem.option === 'column' && others.length > 0
      : others.map(named).some(isWanted);
    if (preview && isWide && chosen === undefined && use.key !== 'index')
      return preview.choices.map((column) => ({ name: named(column), use, column }));
    const [set] = await this.read(desk, use, call);
    const header = preview?.options.column;
    const names = [...(header ? [named(header)] : []), withoutDate(set.name)];
    // Under a header such as "Close", the name may be in a title or in the file's name, if only one is.
    const titles = preview?.head.slice(0, preview.options.headerRow).flat() ?? [];
    const clues = set.name === header ? [] : [stem, ...stem.split(/[_ ]+/), ...titles];
    const hints = clues.filter(
      (clue) => isWanted(clue) && (clue === stem || (clue.length > 1 && meaningsOf(clue).length === 0)),
    );
    const isClear = hints.every((hint) => matcher([{ name: hints[0] }], [], true)(hint).found.length > 0);
    const plain = others.length > 0 && chosen !== undefined && header ? header : withoutDate(set.name);
    const name = names.find(isWanted) ?? (isClear ? hints.at(0) : undefined) ?? plain;
    return [{ name, use, set }];
  }

  /** Every series of the desk's files, with those read that the trades name. */
  async series(desk: OpenDesk, input: Pick<DeskInput, 'trades' | 'aliases'>, call: Call) {
    const [parties, underlyings] = [
      namesIn(input.trades, 'counterparty'),
      namesIn(input.trades, 'underlying'),
    ];
    const aliases = (input.aliases ?? []).map(({ series }) => ({ name: series }));
    const caveats: Caveat[] = [];
    const ofFile = async (use: FileUse) => {
      const byTenor = use.key === 'spreads';
      const find = matcher([...parties, ...(byTenor ? [] : underlyings), ...aliases], [], byTenor);
      const isWanted = (name: string) => find(name).candidates.length > 0;
      const all = await this.offered(desk, use, isWanted, call);
      const wanted = all.filter(({ name, set }) => !set && isWanted(name));
      const read = async (some: Offered[]) => {
        const sets = await this.read(desk, use, call, { columns: some.map(({ column }) => String(column)) });
        some.forEach((entry, position) => (entry.set = sets[position]));
      };
      // One column that cannot be read stops only its own name.
      const readAlone = (entry: Offered) =>
        read([entry]).catch((error: unknown) => {
          if (!isFault(error)) throw error;
          caveats.push({ code: 'unreadable-series', about: entry.name, message: error.message });
        });
      if (wanted.length > 0) await read(wanted).catch(() => Promise.all(wanted.map(readAlone)));
      return all.map((entry) => ({ ...entry, isUsed: use.key === 'index' || isWanted(entry.name) }));
    };
    return {
      offered: (await Promise.all(fileUses(desk.request).filter(isHistory).map(ofFile))).flat(),
      caveats,
    };
  }

  /** With `notBefore`, a date that is left to the files is no earlier than that. */
  async input(desk: OpenDesk, call: Call, notBefore?: string): Promise<ReadDesk> {
    if (!isObject(desk.request)) validate(schema, desk.request);
    const uses = fileUses(desk.request);
    const given = Object.entries(desk.request as JsonObject).filter(
      ([key]) => !uses.some((use) => use.key === key),
    );
    const terms = await resolveJob(kind, Object.fromEntries(given), this.sources);
    let raw = terms.input;
    const tables = new Map<FileUse, SourcedData>();
    const readTable = async (use: FileUse, asOf?: string) => {
      const [set] = await this.read(desk, use, call, asOf ? { options: { asOf } } : {});
      tables.set(use, set);
      raw = withValueAt(raw, use.field, set.content);
      if (set.asOf && use.key !== 'trades' && use.key !== 'transitions')
        raw = withValueAt(raw, `dates.${use.key}`, set.asOf);
    };
    await Promise.all(uses.filter((use) => !isHistory(use)).map((use) => readTable(use)));
    const { offered, caveats } = await this.series(desk, validate(schema, raw), call);

    const dataSets: ReadDesk['dataSets'] = [];
    for (const key of ['index', 'prices', 'spreads'] as const) {
      const own = offered.flatMap(({ name, use, set, isUsed }) =>
        use.key === key && set && isUsed ? [{ source: use.field, set: { ...set, name } }] : [],
      );
      const references = own.map(({ set }) => ({ dataset: set.hash, name: set.name }));
      raw = withValueAt(
        raw,
        key,
        key === 'index' ? references[0] : references.length > 0 ? references : undefined,
      );
      dataSets.push(
        ...own.map((entry, position) => ({ ...entry, field: key === 'index' ? key : `${key}.${position}` })),
      );
    }
    const sets = new Map(dataSets.map(({ set }) => [set.hash, set]));
    const context: ReadDesk['context'] = {
      data: ({ dataset }) => sets.get(dataset)?.content as never,
      dataName: ({ dataset }) => String(sets.get(dataset)?.name),
    };
    let { asOf } = surveyOf(validate(schema, raw), context);
    if (notBefore && (asOf === null || asOf < notBefore)) raw = withValueAt(raw, 'asOf', (asOf = notBefore));
    for (const [use, set] of tables)
      if (asOf && set.asOf && set.asOf > asOf && use.key !== 'trades' && 'kept' in use.reference)
        await readTable(use, asOf);
    for (const use of uses) {
      const set = tables.get(use);
      if (set) dataSets.push({ field: use.field, source: use.field, set });
    }
    return { input: validate(schema, raw), dataSets, caveats, terms, context, offered };
  }
}
