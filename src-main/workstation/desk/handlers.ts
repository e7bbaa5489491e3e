import type { z } from 'zod';
import { Refusal } from '../../../src-core/errors.ts';
import { backtest, presentBacktest } from '../../../src-core/jobs/desk/backtest.ts';
import {
  DAY_FIELDS,
  dayInBrief,
  presentHistory,
  presentSeries,
} from '../../../src-core/jobs/desk/history.ts';
import { desk as kind } from '../../../src-core/jobs/desk/index.ts';
import type { DeskResult } from '../../../src-core/jobs/desk/result.ts';
import { surveyOf } from '../../../src-core/jobs/desk/survey.ts';
import type { Store } from '../../store/store.ts';
import type { Preview } from '../api.ts';
import type { OpenFile } from '../open-files.ts';
import { saveRun } from '../save.ts';
import type { Call, Services } from '../services.ts';
import type { deskParameters, DeskResults } from './api.ts';
import { computeDesk, followOnPool, performer } from './compute.ts';
import { fieldFor, keptFile, openDesk } from './files.ts';
import { DeskReader } from './reading.ts';
import { compareWithRun, fillDesk } from './refresh.ts';
import { addFiles, surveyDesk } from './setup.ts';

type Handlers = {
  [Name in keyof DeskResults]: (
    parameters: z.infer<(typeof deskParameters)[Name]>,
    call: Call,
  ) => DeskResults<Preview>[Name] | Promise<DeskResults<Preview>[Name]>;
};

function deskId({ runs }: Store, key: number | string): number {
  const { id, kind: found } = runs.summary(runs.idOf(key));
  if (found === kind.kind) return id;
  throw new Refusal(`Run #${id} is a run of ${found}, and not a desk.`, 'run');
}

/** The last run of each date. */
function daysOf({ series }: Store, id: number): number[] {
  const members = series.members(id);
  const days = members.filter(({ asOf }, position) => asOf === null || asOf !== members[position + 1]?.asOf);
  return days.length > 0 ? days.map((day) => day.id) : [id];
}

function history(store: Store, id: number): DeskResults['runs.history'] {
  const ids = daysOf(store, id);
  if (store.runs.summary(id).kind === kind.kind) {
    const days = ids.map((day) => ({
      id: day,
      ...dayInBrief(store.series.resultFields(day, DAY_FIELDS) as Parameters<typeof dayInBrief>[0]),
    }));
    return { runs: days, presentation: presentHistory(days) };
  }
  const dates = new Map(store.series.members(id).map((member) => [member.id, member.asOf]));
  const runs = ids.map((own) => ({ ...store.runs.summary(own), asOf: dates.get(own) ?? null }));
  return { runs, presentation: presentSeries(runs) };
}

export function deskHandlers(services: Services, opened: (file: number) => OpenFile): Handlers {
  /** Serves the desk that is being put together, so that a change of terms reads no file again. */
  let reader = new DeskReader(services);
  const summary = (id: number) => services.store.runs.summary(id);
  return {
    'desk.list': () => services.store.series.newestOfKind(kind.kind).map(summary),
    'desk.add': ({ input, files }, call) => {
      reader = new DeskReader(services);
      return addFiles(services, reader, input, files.map(opened), call);
    },
    'desk.preview': async ({ kept, name, options }, call) => {
      const preview = await services.pool.run(
        'preview',
        { ...keptFile(services, kept, name), options },
        call,
      );
      return { ...preview, key: fieldFor(preview.options.type) ?? null };
    },
    'desk.survey': ({ input }, call) => surveyDesk(services, reader, input, call),
    'desk.run': async ({ input, after }, call) => {
      const { store } = services;
      const desk = await openDesk(services, input);
      const read = await reader.input(desk, call);
      reader = new DeskReader(services);
      if (after === undefined) return summary(saveRun(store, await computeDesk(services, desk, read, call)));
      const earlier = store.runs.get(deskId(store, after));
      // A day that is valued again is still explained against the day before.
      const { asOf } = surveyOf(read.input, read.context);
      const before = store.series
        .members(earlier.id)
        .findLast((member) => String(member.asOf) < String(asOf));
      const baseline = (before ? store.runs.get(before.id) : earlier).result as DeskResult;
      const caveats = compareWithRun(services, earlier, desk, read, false);
      return summary(
        saveRun(store, await computeDesk(services, desk, read, { ...call, earlier, baseline, caveats })),
      );
    },
    'desk.fill': async ({ run, from, to }, call) =>
      (await fillDesk(services, deskId(services.store, run), from, to, call)).map(summary),
    'desk.backtest': async ({ run }, call) => {
      const { store } = services;
      const books = daysOf(store, deskId(store, run)).map(
        (id) => () => store.series.resultFields(id, ['book']).book as DeskResult['book'],
      );
      const result = await followOnPool(backtest(books), performer(services), call);
      return { result, presentation: presentBacktest(result) };
    },
    'runs.history': ({ run }) => history(services.store, services.store.runs.idOf(run)),
  };
}
