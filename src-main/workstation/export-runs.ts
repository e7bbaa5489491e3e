import { Refusal } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { desk } from '../../src-core/jobs/desk/index.ts';
import { subjectOf } from '../../src-core/jobs/fields/subject.ts';
import { valueAt } from '../../src-core/jobs/framework/paths.ts';
import { causesInWords, type ExplainResult } from '../../src-core/jobs/studies/explain/present.ts';
import { answerInWords } from '../../src-core/report/comparison-tables.ts';
import type { ReportContext } from '../../src-core/report/document.ts';
import type { RunLink, RunView } from '../../src-core/report/run.ts';
import type { Subject } from '../export/render.ts';
import type { Store } from '../store/store.ts';
import { MAX_COMPARED, type Parameters, type Results } from './api.ts';
import { writeBundle } from './bundle.ts';
import { computeResult } from './compute.ts';
import { isFault } from './desk/reading.ts';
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
      const { id, name, tags, title, method, presentation, inputs, links, request } = viewRun(store, run);
      return { id, name, tags, title, method, presentation, inputs, links, request };
    });
  const methods = [...new Set(found.values())].map(findKind).map(({ title, method }) => ({ title, method }));
  return { calibrations, methods };
}

/** A study is about what the job that it varies is about. */
function withSubject(view: RunView): RunView {
  const { input, presentation } = view;
  const inner = ['job', 'to'].map((key) => valueAt(input, `${key}.input`)).find(Boolean);
  if (presentation.subject || !inner) return view;
  return { ...view, presentation: { ...presentation, subject: subjectOf(inner) } };
}

/** For a refreshed run, how its answer moved and, for a price, why. A desk holds its own account. */
async function changeOf(services: Services, view: RunView, call: Call): Promise<string | undefined> {
  const { store } = services;
  const series = store.series.members(view.id);
  const earlier = series[series.findIndex(({ id }) => id === view.id) - 1];
  if (!earlier || view.kind === desk.kind) return undefined;
  const runs = [viewRun(store, earlier.id), view];
  const moved = `Since the last run: ${answerInWords(viewComparison(store, runs, {}))}`;
  const { section, pricer } = findKind(view.kind);
  if (section !== 'price' || !pricer) return moved;
  const [from, to] = runs.map(({ kind, input }) => ({ kind, input }));
  const figure = view.presentation.headline[0].key;
  try {
    const { result } = await computeResult(services, findKind('explain'), { from, to, figure }, {}, call);
    return moved + causesInWords(result as ExplainResult);
  } catch (error) {
    if (!isFault(error)) throw error;
    return `${moved} ${error.message}`;
  }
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

  const views = isList ? [] : ids.map((id) => withSubject(viewRun(store, id)));
  const subject: Subject = isList
    ? { list: summaries }
    : views.length > 1
      ? { runs: views, comparison: viewComparison(store, views, request) }
      : { run: views[0] };
  const { detail, title, firm, comment, currency } = request;
  const behind = detail === 'summary' || format === 'json' ? {} : runsBehind(store, views);
  const change =
    'run' in subject && format !== 'json' ? await changeOf(services, subject.run, call) : undefined;
  const context = { detail, title, firm, comment, currency, change, ...behind };
  return { fileName, ...(await pool.run('export', { subject, context, format, version }, call)) };
}
