/** A desk's next day, and its past days. */
import { isDeepStrictEqual } from 'node:util';
import { Refusal, type Caveat } from '../../../src-core/errors.ts';
import type { DeskResult } from '../../../src-core/jobs/desk/result.ts';
import { needed, surveyOf } from '../../../src-core/jobs/desk/survey.ts';
import { valueAt, withValueAt } from '../../../src-core/jobs/framework/paths.ts';
import type { IsoDate } from '../../../src-core/market/dates.ts';
import type { Run } from '../../../src-core/report/run.ts';
import { isRecognisable, revisionOf } from '../../store/versions.ts';
import { undatedOptions } from '../newer-data.ts';
import { refuseStrays, reopen, successorOf, unrecognisable, type OpenFile } from '../open-files.ts';
import { fileKey, saveRun } from '../save.ts';
import type { Call, Services } from '../services.ts';
import { computeDesk } from './compute.ts';
import { fileUses, keptFile, openDesk, withFile, type OpenDesk } from './files.ts';
import { DeskReader, isFault, type ReadDesk } from './reading.ts';

const MAX_FILLED = 520;
/** A small book keeps only one worker busy. */
const DAYS_AT_ONCE = 4;

/** The request without any choice of a date. */
function undatedRequest(request: unknown): unknown {
  return fileUses(request).reduce(
    (own, { field, reference }) => withValueAt(own, field, undatedOptions(reference)),
    withValueAt(request, 'asOf', undefined),
  );
}

/** Each file as it was just given, or else as it now is on disk, or else as it was. */
async function reopenDesk(services: Services, run: Run, given: OpenFile[]): Promise<OpenDesk> {
  const { series, dataSets } = services.store;
  let desk: OpenDesk = { request: undatedRequest(run.request), files: new Map() };
  const uses = fileUses(desk.request).map(({ field, reference: { kept, name, dataset, ...options } }) => {
    if (dataset === undefined)
      return {
        field,
        kept: String(kept),
        name: String(name),
        options,
        path: series.fileOf(run.id, fileKey(field))?.path,
      };
    const { id, newer } = dataSets.find(String(dataset));
    const [newest, recipe] = [dataSets.find(newer ?? id), dataSets.recipe(newer ?? id)];
    return {
      field,
      dataset: newest.hash,
      name: newest.sourceFile,
      options: undatedOptions(recipe?.options ?? {}),
      path: recipe?.path,
    };
  });
  refuseStrays(
    given,
    uses.map(({ name }) => name),
  );
  for (const { field, kept, dataset, name, options, path } of uses) {
    const file = successorOf(name, given) ?? (path ? await reopen(path) : null);
    if (file || kept)
      desk = withFile(
        desk,
        field,
        file ?? { name, bytes: keptFile(services, String(kept), name).bytes },
        options,
      );
    else desk.request = withValueAt(desk.request, field, { dataset });
  }
  return desk;
}

/** Marks each data set as a version of the run's own, and says what it revised. */
export function compareWithRun(
  services: Services,
  run: Run,
  desk: OpenDesk,
  { dataSets }: ReadDesk,
  isStrict: boolean,
): Caveat[] {
  const keyOf = (field: string, name: unknown) =>
    `${field.split('.')[0]} ${typeof name === 'string' ? name : ''}`;
  const earlier = new Map(
    run.dataSets.map((set) => [keyOf(set.field, valueAt(run.input, `${set.field}.name`)), set.hash]),
  );
  return dataSets.flatMap(({ field, source, set }) => {
    const isHistory = set.type === 'prices' || set.type === 'spreads';
    const hash = earlier.get(keyOf(field, isHistory && set.name));
    if (!hash || hash === set.hash) return [];
    const before = services.store.dataSets.load(hash);
    if (!isRecognisable(before, set)) {
      if (!isStrict) return [];
      throw unrecognisable(
        desk.files.get(source)?.path ?? set.sourceFile,
        `its ${set.name} does not continue the earlier history`,
      );
    }
    set.follows = hash;
    const revision = revisionOf(before, set);
    return revision
      ? [
          {
            code: 'revised-history',
            about: set.name,
            message: `${set.name} in ${set.sourceFile}: ${revision}`,
          },
        ]
      : [];
  });
}

/** A file that gave the run some series, and now gives none that can be read, is not the same file. */
function refuseEmptied(services: Services, run: Run, desk: OpenDesk, { offered, caveats }: ReadDesk): void {
  const names = new Set(offered.map(({ name }) => name));
  for (const { code, about } of caveats) if (code === 'unreadable-series') names.delete(String(about));
  const histories = run.dataSets.filter(({ field }) => field.includes('.'));
  const bySource = Map.groupBy(histories, ({ field }) => services.store.series.fileOf(run.id, field)?.source);
  for (const [source, sets] of bySource) {
    const file = source === undefined ? undefined : desk.files.get(source);
    const used = sets.map(({ field }) => String(valueAt(run.input, `${field}.name`)));
    if (file && !used.some((name) => names.has(name)))
      throw unrecognisable(
        file.path ?? file.name,
        `it no longer holds the history of ${used.slice(0, 5).join(', ')}`,
      );
  }
}

/** The ids of the new runs, the desk last. None when nothing has changed. */
export async function refreshDesk(
  services: Services,
  run: Run,
  { files, asOf }: { files: OpenFile[]; asOf?: IsoDate },
  call: Call,
) {
  const baseline = run.result as DeskResult;
  const desk = await reopenDesk(services, run, files);
  desk.request = withValueAt(desk.request, 'asOf', asOf);
  call.onProgress?.({ fraction: 0, stage: 'Reading the files' });
  const read = await new DeskReader(services)
    .input(desk, call, asOf ? undefined : baseline.asOf)
    .catch((error: unknown) => {
      const file =
        isFault(error) &&
        error.code === 'unreadable-file' &&
        desk.files.get(String(error.field).split('.').slice(0, -1).join('.'));
      if (!file) throw error;
      throw unrecognisable(file.path ?? file.name, error.message.replace(`${file.name}: `, ''));
    });
  refuseEmptied(services, run, desk, read);
  const undated = (input: unknown) =>
    JSON.parse(JSON.stringify(withValueAt(input, 'asOf', undefined))) as unknown;
  if (
    surveyOf(read.input, read.context).asOf === baseline.asOf &&
    isDeepStrictEqual(undated(read.input), undated(run.input))
  )
    return [];
  const caveats = compareWithRun(services, run, desk, read, true);
  const computed = await computeDesk(services, desk, read, { ...call, earlier: run, baseline, caveats });
  const id = saveRun(services.store, computed);
  return [
    ...services.store.runs
      .linksOf(id)
      .map((link) => link.run)
      .filter((step) => !run.links.some((link) => link.run === step)),
    id,
  ];
}

/**
 * Values the desk on each past date in a range that its series have and its history lacks, from the files of the first
 * run that came after that date. Days are saved as they are done. Gives the new desks' ids.
 */
export async function fillDesk(
  services: Services,
  id: number,
  from: IsoDate,
  to: IsoDate | undefined,
  call: Call,
) {
  const { runs, series } = services.store;
  const members = series.members(id);
  const reader = new DeskReader(services);
  const newest = runs.get(series.newest(id));
  const last = (newest.result as DeskResult).asOf;
  const open = (run: Run, asOf: IsoDate) =>
    openDesk(services, withValueAt(undatedRequest(run.request), 'asOf', asOf));
  const { input, context } = await reader.input(await open(newest, last), call);
  const [first, ...others] = needed(surveyOf(input, context), input).map(
    (history) => new Set(history.series.dates),
  );
  const dates = [...(first ?? [])].filter(
    (date) =>
      date >= from &&
      date <= (to ?? last) &&
      others.every((own) => own.has(date)) &&
      !members.some(({ asOf }) => asOf === date),
  );
  if (dates.length > MAX_FILLED)
    throw new Refusal(`That is ${dates.length} dates, and the limit is ${MAX_FILLED} at a time.`, 'from');
  const done = dates.map(() => 0);
  const value = async (date: IsoDate) => {
    const later = members.find(({ asOf }) => String(asOf) > date)?.asOf;
    const earlier = runs.get(members.findLast(({ asOf }) => asOf === later)?.id ?? newest.id);
    const message = `This day was filled in afterwards, with the trades and terms of ${(earlier.result as DeskResult).asOf} and market data up to ${date}.`;
    const onProgress: Call['onProgress'] = ({ fraction }) => {
      done[dates.indexOf(date)] = fraction;
      call.onProgress?.({
        fraction: done.reduce((total, part) => total + part) / dates.length,
        stage: 'Valuing past days',
      });
    };
    try {
      const desk = await open(earlier, date);
      const read = await reader.input(desk, call);
      compareWithRun(services, earlier, desk, read, false);
      // Reading an old file again must not make its data the newest version.
      for (const { set } of read.dataSets) delete set.recipe;
      return await computeDesk(services, desk, read, {
        signal: call.signal,
        onProgress,
        earlier,
        caveats: [{ code: 'filled-in', message }],
      });
    } catch (error) {
      if (!isFault(error)) throw error;
      throw new Refusal(`${date} cannot be filled in: ${error.message}`, 'from');
    }
  };
  const added = [];
  for (let start = 0; start < dates.length; start += DAYS_AT_ONCE)
    for (const day of await Promise.all(dates.slice(start, start + DAYS_AT_ONCE).map(value)))
      added.push(saveRun(services.store, day));
  return added;
}
