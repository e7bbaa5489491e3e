import { Refusal } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import type { Calibration } from '../../src-core/report/evidence.ts';
import type { RunLink, RunView } from '../../src-core/report/run.ts';
import type { Subject } from '../export/render.ts';
import type { Store } from '../store/store.ts';
import { MAX_COMPARED, type Parameters, type Results } from './api.ts';
import { writeBundle } from './bundle.ts';
import type { Call, Services } from './services.ts';
import { viewComparison, viewRun } from './views.ts';

/** Safe on every file system. */
function fileStem(name: string): string {
  return name
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 60);
}

/** Through any number of links, but not through an earlier run of the same kind, whose calibrations are its own. */
function calibrationsBehind(store: Store, views: RunView[]): Calibration[] {
  const found = new Map<number, string>();
  const follow = (links: RunLink[]) => {
    for (const { run, kind } of links) {
      const isEarlier = findKind(kind).section !== 'calibrate' && views.some((view) => view.kind === kind);
      if (found.has(run) || isEarlier) continue;
      found.set(run, kind);
      follow(store.runs.linksOf(run));
    }
  };
  follow(views.flatMap(({ links }) => links));
  return [...found]
    .filter(([run, kind]) => findKind(kind).section === 'calibrate' && !views.some(({ id }) => id === run))
    .sort(([a], [b]) => a - b)
    .map(([run]) => {
      const { id, name, title, method, presentation, inputs, links, request } = viewRun(store, run);
      return { id, name, title, method, presentation, inputs, links, request };
    });
}

/** One run makes a run report and a few make a comparison. A query, or more runs than can be compared, makes a list. */
export async function exportRuns(
  services: Services,
  request: Parameters<'runs.export'>,
  call: Call,
): Promise<Results['runs.export']> {
  const { store, pool, version } = services;
  const { runs: chosen, format } = request;
  const summaries = Array.isArray(chosen)
    ? chosen.map((key) => store.runs.summary(store.runs.idOf(key)))
    : store.runs.list({ ...chosen, limit: undefined, offset: undefined });
  if (summaries.length === 0) throw new Refusal('No run matches, so there is nothing to export.');

  const isList = !Array.isArray(chosen) || summaries.length > MAX_COMPARED;
  const ids = summaries.map((run) => run.id);
  const stem = isList
    ? 'runs'
    : ids.length > 1
      ? `runs-${ids.join('-')}`
      : fileStem(`run ${ids[0]} ${summaries[0].name}`);
  const fileName = `${stem}.${format}`;
  if (format === 'cwbundle') return { fileName, bytes: writeBundle(store, ids) };

  const views = isList ? [] : ids.map((id) => viewRun(store, id));
  const subject: Subject = isList
    ? { list: summaries }
    : views.length > 1
      ? { runs: views, comparison: viewComparison(store, views, request) }
      : { run: views[0] };
  const { detail, title, firm, comment, currency } = request;
  const calibrations = detail === 'summary' || format === 'json' ? [] : calibrationsBehind(store, views);
  const context = { detail, title, firm, comment, currency, calibrations };
  return { fileName, ...(await pool.run('export', { subject, context, format, version }, call)) };
}
