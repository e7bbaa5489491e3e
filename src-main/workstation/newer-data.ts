/** What the data sets behind a run have become: in their files, in files just given, or in later imports. */
import { Refusal } from '../../src-core/errors.ts';
import type { ReadOptions } from '../../src-core/import/reading.ts';
import { isIsoDate, type IsoDate } from '../../src-core/market/dates.ts';
import { summariseData } from '../../src-core/report/data-set.ts';
import type { Run } from '../../src-core/report/run.ts';
import type { Recipe, SourcedData } from '../store/data-sets.ts';
import { isRecognisable } from '../store/versions.ts';
import { Cancelled } from '../workers/pool.ts';
import { refuseStrays, reopen, successorOf, unrecognisable, type OpenFile } from './open-files.ts';
import type { Call, Services } from './services.ts';

export interface Change {
  before: SourcedData;
  /** The same as `before` when there is nothing newer. */
  after: SourcedData;
}

export const dateOf = (set: SourcedData) => summariseData(set).lastDate;
export const hasMoved = ({ before, after }: Change) =>
  after.hash !== before.hash || dateOf(after) !== dateOf(before);

/** The latest date that all the renewed data reaches. A curve sets it only when nothing else is dated. */
export function dateReached(changes: Change[]): IsoDate | undefined {
  const leading = changes.filter(({ after }) => after.type !== 'curve' && dateOf(after));
  return (leading.length > 0 ? leading : changes)
    .filter(({ before, after }) => (dateOf(after) ?? '') > (dateOf(before) ?? ''))
    .flatMap(({ after }) => dateOf(after) ?? [])
    .sort()[0];
}

/** Yesterday's choices, less the choice of a date. */
export function undatedOptions<Options extends { column?: unknown; asOf?: unknown }>({
  asOf,
  ...options
}: Options) {
  const { column, ...rest } = options;
  return (typeof column === 'string' && isIsoDate(column) ? rest : options) as Options;
}

async function readAgain(
  { pool }: Services,
  before: SourcedData,
  { name, bytes, path }: OpenFile,
  recipe: Recipe | undefined,
  asOf: IsoDate | undefined,
  { signal }: Call,
): Promise<SourcedData> {
  const read = async (options: ReadOptions) => {
    const [set] = await pool.run('read', { name, bytes, options: { ...options, asOf } }, { signal });
    return { ...set, recipe: { path, options }, follows: before.hash };
  };
  const options = { ...undatedOptions(recipe?.options ?? {}), type: before.type };
  let after: SourcedData;
  try {
    // With no choices on record, the data set's name is the only clue to its column.
    after = await (recipe
      ? read(options)
      : read(options).catch(() => read({ ...options, column: before.name })));
  } catch (error) {
    if (!(error instanceof Refusal) || error instanceof Cancelled) throw error;
    throw unrecognisable(path ?? name, error.message.replace(`${name}: `, ''));
  }
  if (isRecognisable(before, after)) return after;
  throw unrecognisable(path ?? name, `its ${before.name} does not continue the earlier history`);
}

/** By the hash of each data set that the runs used. With `replace`, only those data sets change. */
export async function newerData(
  services: Services,
  runs: Run[],
  { replace, files }: { replace?: { old: number | string; new: number | string }[]; files: OpenFile[] },
  call: Call,
): Promise<Map<string, Change>> {
  const { dataSets, series } = services.store;
  const chosen = new Map(replace?.map((pair) => [dataSets.find(pair.old).hash, pair.new]));
  const uses = runs.flatMap((run) => run.dataSets.map((info) => ({ info, run: run.id })));
  refuseStrays(
    files,
    uses.map(({ info }) => info.sourceFile),
  );
  const changes = new Map<string, Change>();
  // Curves come last, so that they are read at the date that the rest has reached.
  const isCurve = (use: (typeof uses)[number]) => Number(use.info.type === 'curve');
  for (const { info, run } of uses.toSorted((a, b) => isCurve(a) - isCurve(b))) {
    if (changes.has(info.hash)) continue;
    const before = dataSets.load(info.hash);
    const successor = chosen.get(info.hash);
    const newest = info.newer ?? info.id;
    const recipe = series.fileOf(run, info.field) ?? dataSets.recipe(newest);
    const others = [...changes.values()].filter((change) => change.after.type !== 'curve');
    const standing = others.flatMap(({ after }) => dateOf(after) ?? []).sort();
    const asOf = info.type === 'curve' ? (dateReached(others) ?? standing.at(-1)) : undefined;
    let after = before;
    if (successor !== undefined) after = dataSets.load(successor);
    else if (!replace) {
      const file = successorOf(info.sourceFile, files) ?? (recipe?.path ? await reopen(recipe.path) : null);
      after = file ? await readAgain(services, before, file, recipe, asOf, call) : dataSets.load(newest);
    }
    changes.set(info.hash, { before, after });
  }
  return changes;
}
