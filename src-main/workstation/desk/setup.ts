/** What the window needs while a desk is put together: which file is which, and what they hold for each name. */
import { toProblem } from '../../../src-core/errors.ts';
import { matcher } from '../../../src-core/jobs/desk/matching.ts';
import { nameRows, surveyOf } from '../../../src-core/jobs/desk/survey.ts';
import { valueAt, withValueAt } from '../../../src-core/jobs/framework/paths.ts';
import { DATA_TYPE_NAMES } from '../../../src-core/market/data-set.ts';
import { sha256 } from '../../files/hash.ts';
import { undated } from '../../store/versions.ts';
import { undatedOptions } from '../newer-data.ts';
import type { OpenFile } from '../open-files.ts';
import type { Call, Services } from '../services.ts';
import type { DeskResults, DeskSurvey } from './api.ts';
import { fieldFor, FILE_FIELDS, fileUses, openDesk, type FileField } from './files.ts';
import { isFault, type DeskReader, type Offered } from './reading.ts';

const INDICES =
  'Index,SP500,SPX,GSPC,NDX,IXIC,Nasdaq,DJI,SX5E,STOXX50E,Euro Stoxx 50,SXXP,UKX,FTSE,FTSE 100,DAX,GDAXI,CAC,CAC 40,FCHI,NKY,N225,Nikkei 225,HSI,SMI,NIFTY,Nifty 50,IBOV';
const findIndex = matcher(INDICES.split(',').map((name) => ({ name })));
const isIndex = (name: string) =>
  findIndex(name).candidates.length > 0 || /(?:^|[^a-z])index(?:$|[^a-z])/i.test(name);

const indexReference = ({ use, column }: Offered) => ({
  ...use.reference,
  ...(column !== undefined && { column }),
});

/** Puts each file where its contents belong, or in the place of the one that has its name. */
export async function addFiles(
  services: Services,
  reader: DeskReader,
  given: unknown,
  files: OpenFile[],
  call: Call,
): Promise<DeskResults['desk.add']> {
  let input = given;
  const unplaced: DeskResults['desk.add']['unplaced'] = [];
  const previews = await Promise.all(
    files.map((file) => services.pool.run('preview', { ...file, options: {} }, { signal: call.signal })),
  );
  const [taken, added] = [new Set<string>(), new Set<string>()];
  files.forEach((file, position) => {
    const {
      options: { type },
      problem,
    } = previews[position];
    const key = fieldFor(type);
    const replaced = fileUses(input).filter(
      ({ key: field, reference }) =>
        FILE_FIELDS[field] === type &&
        undated(String(reference.name)) === undated(file.name) &&
        !added.has(String(reference.kept)),
    );
    const isList = key === 'prices' || key === 'spreads';
    if (!key || (!isList && taken.has(key))) {
      const what = type && DATA_TYPE_NAMES[type].toLowerCase();
      const reason = key
        ? `The desk takes one file of this kind (${what}).`
        : (problem?.message ?? `The desk has no use for it (${what}).`);
      unplaced.push({ name: file.name, reason });
      return;
    }
    const kept = sha256(file.bytes);
    services.store.series.keepFile(kept, file);
    taken.add(key);
    added.add(kept);
    const reference = { kept, name: file.name };
    for (const { field, reference: old } of replaced)
      input = withValueAt(input, field, { ...undatedOptions(old), ...reference });
    if (replaced.length === 0)
      input = withValueAt(
        input,
        key,
        isList ? [...((valueAt(input, key) as unknown[]) ?? []), reference] : reference,
      );
  });
  if (valueAt(input, 'index') === undefined) {
    const desk = await openDesk(services, input);
    const fresh = fileUses(input).filter(
      ({ key, reference }) => key === 'prices' && added.has(String(reference.kept)),
    );
    const offered = await Promise.all(
      fresh.map((use) => reader.offered(desk, use, isIndex, call).catch(() => [])),
    );
    const indices = offered.flat().filter(({ name }) => isIndex(name));
    if (indices.length === 1) input = withValueAt(input, 'index', indexReference(indices[0]));
  }
  return { input, unplaced };
}

/** Never refuses: whatever stops the desk is its `problem`, beside all that could be found without it. */
export async function surveyDesk(
  services: Services,
  reader: DeskReader,
  request: unknown,
  call: Call,
): Promise<DeskSurvey> {
  const survey: DeskSurvey = {
    asOf: null,
    names: [],
    prices: [],
    spreads: [],
    credits: [],
    ratings: [],
    index: null,
    files: [],
    problem: null,
  };
  try {
    const desk = await openDesk(services, request);
    const lacking = valueAt(request, 'rate') === undefined;
    if (valueAt(request, 'trades') === undefined) return survey;
    // The names do not depend on the rate, so they are shown before there is one.
    const { input, context, offered, dataSets } = await reader.input(
      lacking ? { ...desk, request: withValueAt(desk.request, 'rate', 0) } : desk,
      call,
    );
    const found = surveyOf(input, context);
    const distinct = (values: unknown[]) => [...new Set(values.filter((value) => typeof value === 'string'))];
    const of = (key: FileField) => offered.filter(({ use }) => use.key === key);
    const tables = dataSets.filter(({ set }) => Array.isArray(set.content));
    return {
      asOf: found.asOf,
      names: nameRows(found),
      prices: of('prices').map((entry) => ({ name: entry.name, reference: indexReference(entry) })),
      spreads: distinct(of('spreads').map(({ name }) => name)),
      credits: distinct([...(input.quotes ?? []), ...(input.bonds ?? [])].map(({ name }) => name)),
      ratings: distinct([
        ...(input.transitions ?? []).map(({ from }) => from),
        ...(input.peers ?? []).map(({ rating }) => rating),
      ]),
      index: found.index?.name ?? null,
      files: fileUses(desk.request).map(({ field }) => {
        const table = tables.find(({ source }) => source === field)?.set;
        const own = offered.filter(({ use }) => use.field === field);
        const ends = own.flatMap(({ set }) =>
          set?.type === 'prices' || set?.type === 'spreads' ? set.content.dates.slice(-1) : [],
        );
        return {
          field,
          count: Array.isArray(table?.content) ? table.content.length : own.length,
          date: table?.asOf ?? ends.sort().at(-1) ?? null,
        };
      }),
      problem: null,
    };
  } catch (error) {
    if (!isFault(error)) throw error;
    return { ...survey, problem: toProblem(error) };
  }
}
