import { presentData } from '../../src-core/report/data-set.ts';
import { refuseIfTooLarge } from '../files/disk.ts';
import { MAX_OPEN_FILES, type Method, type Parameters, type Results } from './api.ts';
import { importBundle, isBundle } from './bundle.ts';
import { computeJob } from './compute-job.ts';
import type { ComputedRun } from './compute.ts';
import { deskHandlers } from './desk/handlers.ts';
import { draftExample, listExamples, runExample } from './examples.ts';
import { exportRuns } from './export-runs.ts';
import { withProvenPath, type OpenFile } from './open-files.ts';
import { Recent } from './recent.ts';
import { refresh } from './refresh.ts';
import { rerun } from './rerun.ts';
import { offersOf } from './resolve.ts';
import { saveRun } from './save.ts';
import type { Call, Services } from './services.ts';
import { findProviders, lineageOf, listKinds, offersOfRun, viewComparison, viewRun } from './views.ts';

export type Handlers = {
  [Name in Method]: (parameters: Parameters<Name>, call: Call) => Results[Name] | Promise<Results[Name]>;
};

const DEPENDANTS_LISTED = 20;
const ANSWERS_HELD = 12;
const MAX_OPEN_BYTES = 1e8;

export function createHandlers(services: Services, file: string): Handlers {
  const { pool } = services;
  const openFiles = new Recent<OpenFile>(
    (files) =>
      files.length > MAX_OPEN_FILES ||
      (files.length > 2 && files.reduce((size, { bytes }) => size + bytes.length, 0) > MAX_OPEN_BYTES),
    'That file is no longer open. Choose it again.',
  );
  const answers = new Recent<ComputedRun>(
    (held) => held.length > ANSWERS_HELD,
    'That result is no longer held. Compute it again, then save.',
  );
  const runs = () => services.store.runs;
  const dataSets = () => services.store.dataSets;

  return {
    ...services.backups,
    ...deskHandlers(services, (opened) => openFiles.get(opened)),
    'workspace.describe': () => ({
      file,
      version: services.version,
      settings: services.store.settings(),
      runs: runs().count({}),
    }),
    'workspace.remember': ({ key, value }) => {
      services.store.setSetting(key, value);
      return null;
    },
    'kinds.list': listKinds,
    'examples.list': () => listExamples(services),
    'examples.draft': ({ kind }, call) => draftExample(services, kind, call),
    'examples.run': ({ name }, call) => runExample(services, name, call),

    'files.open': async (opened) => {
      refuseIfTooLarge(opened.name, opened.bytes.length);
      return { file: openFiles.add(await withProvenPath(opened)), isBundle: isBundle(opened.bytes) };
    },
    'files.preview': ({ file: opened, options }, call) =>
      pool.run('preview', { ...openFiles.get(opened), options }, call),
    'data.import': async ({ file: opened, options, columns, name }, call) => {
      const sets = await pool.run('read', { ...openFiles.get(opened), options, columns }, call);
      const named = sets.map((set, index) => ({
        ...set,
        recipe: {
          path: openFiles.get(opened).path,
          options: { ...options, ...(columns && { column: columns[index] }) },
        },
        name: name && sets.length > 1 ? `${name} ${set.name}` : (name ?? set.name),
      }));
      return dataSets().addAll(named);
    },
    'data.list': ({ everyVersion }) => dataSets().list(everyVersion),
    'data.get': ({ dataSet }) => ({
      ...dataSets().find(dataSet),
      presentation: presentData(dataSets().load(dataSet)),
    }),
    'data.rows': ({ dataSet }) => {
      const { content } = dataSets().load(dataSet);
      return Array.isArray(content) ? content : [];
    },
    'data.update': ({ id, ...changes }) => dataSets().update(id, changes),

    'jobs.run': async ({ kind, input }, call) => {
      const run = await computeJob(services, kind, input, call);
      const { name, presentation, warnings, caveats, origins, elapsedMs } = run;
      const ticket = answers.add(run);
      return { ticket, name, presentation, warnings, caveats, origins, offers: offersOf(run), elapsedMs };
    },
    'jobs.interrupted': () => services.store.unfinished.interrupted(),
    'jobs.dismiss': ({ id }) => {
      services.store.unfinished.remove(id);
      return null;
    },

    'runs.save': ({ ticket, ...labels }) => {
      const run = answers.get(ticket);
      return services.store.atomically(() =>
        runs().relabel(runs().idOfUid(run.uid) ?? saveRun(services.store, run), labels),
      );
    },
    'runs.list': (query) => runs().page(query),
    'runs.facets': () => runs().facets(),
    'runs.get': ({ run }) => viewRun(services.store, run),
    'runs.relabel': ({ run, ...labels }) => runs().relabel(runs().idOf(run), labels),
    'runs.delete': ({ runs: keys, restore }) => {
      const ids = keys.map((key) => runs().idOf(key));
      runs().setDeleted(ids, !restore);
      return ids;
    },
    'runs.offers': ({ run }) => offersOfRun(services.store, runs().idOf(run)),
    'runs.providers': ({ slots, search }) => findProviders(services.store, slots, search),
    'runs.lineage': ({ run }) => {
      const id = runs().idOf(run);
      return { ...lineageOf(services.store, id), usedBy: runs().dependants(id, DEPENDANTS_LISTED) };
    },
    'runs.compare': ({ runs: keys, ...options }) =>
      viewComparison(
        services.store,
        keys.map((key) => viewRun(services.store, key)),
        options,
      ),
    'runs.rerun': ({ run }, call) => rerun(services, run, call),
    'runs.refresh': ({ files = [], ...request }, call) =>
      refresh(services, { ...request, files: files.map((opened) => openFiles.get(opened)) }, call),
    'runs.newest': ({ run }) => runs().summary(services.store.series.newest(runs().idOf(run))),
    'runs.export': (request, call) => exportRuns(services, request, call),
    'runs.import': ({ file: opened }) => importBundle(services.store, openFiles.get(opened).bytes),
  };
}
