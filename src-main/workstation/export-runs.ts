import { Refusal } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import type { ReportContext } from '../../src-core/report/document.ts';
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
function runsBehind(store: Store, views: RunView[]): Pick<ReportContext, 'calibrations' | 'methods'> {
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
  const calibrations = [...found]
    .filter(([run, kind]) => findKind(kind).section === 'calibrate' && !views.some(({ id }) => id === run))
    .sort(([a], [b]) => a - b)
    .map(([run]) => {
      const { id, name, title, method, presentation, inputs, links, request } = viewRun(store, run);
      return { id, name, title, method, presentation, inputs, links, request };
    });
  const methods = [...new Set(found.values())].map(findKind).map(({ title, method }) => ({ title, method }));
  return { calibrations, methods };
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
  const behind = detail === 'summary' || format === 'json' ? {} : runsBehind(store, views);
  const context = { detail, title, firm, comment, currency, ...behind };
  return { fileName, ...(await pool.run('export', { subject, context, format, version }, call)) };
}
