import { Refusal } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import {
  isDataReference,
  isLink,
  isObject,
  joinPath,
  valueAt,
  withValueAt,
} from '../../src-core/jobs/framework/paths.ts';
import { validate } from '../../src-core/jobs/framework/validate.ts';
import type { RunSummary } from '../../src-core/report/run.ts';
import type { Parameters, RerunCheck } from './api.ts';
import { computeResult, computeRun, workspaceSources, type ComputedRun } from './compute.ts';
import { offersOf, type Sources } from './resolve.ts';
import type { Call, Services } from './services.ts';

/** Processors and runtimes may round elementary functions differently in the last place. */
const RELATIVE_TOLERANCE = 1e-9;
const ABSOLUTE_TOLERANCE = 1e-14;
const DIFFERENCES_LISTED = 10;

/** Every saved value against its new one. Fields that a later release has added are not differences. */
function compareResults(
  savedResult: unknown,
  newResult: unknown,
): Pick<RerunCheck, 'matches' | 'compared' | 'differences'> {
  const found: (RerunCheck['differences'][number] & { size: number })[] = [];
  let compared = 0;
  const visit = (saved: unknown, now: unknown, field: string): void => {
    if (Array.isArray(saved) && Array.isArray(now) && saved.length !== now.length) {
      visit(saved.length, now.length, joinPath(field, 'length'));
    } else if (typeof saved === 'object' && saved !== null) {
      for (const [key, value] of Object.entries(saved)) visit(value, valueAt(now, key), joinPath(field, key));
    } else {
      compared++;
      const bothNumbers = typeof saved === 'number' && typeof now === 'number';
      if (saved === now || (bothNumbers && Math.abs(saved - now) < ABSOLUTE_TOLERANCE)) return;
      const size = bothNumbers ? Math.abs(saved - now) / Math.max(Math.abs(saved), Math.abs(now)) : 2;
      if (size > RELATIVE_TOLERANCE) found.push({ field, saved, now: now ?? null, size });
    }
  };
  visit(savedResult, newResult, '');
  const differences = found
    .sort((a, b) => b.size - a.size)
    .slice(0, DIFFERENCES_LISTED)
    .map(({ size, ...difference }) => difference);
  return { matches: found.length === 0, compared, differences };
}

/** Computes a run's stored input again, on its stored data. Nothing is saved. */
export async function rerun(services: Services, key: number | string, call: Call): Promise<RerunCheck> {
  const { runs, dataSets } = services.store;
  const run = runs.get(runs.idOf(key));
  const kind = findKind(run.kind);
  const data = Object.fromEntries(run.dataSets.map(({ hash }) => [hash, dataSets.load(hash)]));
  const { result } = await computeResult(services, kind, validate(kind.schema, run.input), data, call);
  return { ...compareResults(run.result, result), savedVersion: run.version, version: services.version };
}

/** The request with each data set that has a successor replaced. A history then runs to its new end. */
function onNewData(request: unknown, successors: Map<unknown, string>): unknown {
  if (isDataReference(request) && successors.has(request.dataset)) {
    const { to, ...reference } = request;
    return { ...reference, dataset: successors.get(request.dataset) };
  }
  if (Array.isArray(request)) return request.map((item) => onNewData(item, successors));
  if (!isObject(request)) return request;
  return Object.fromEntries(
    Object.entries(request).map(([key, value]) => [key, onNewData(value, successors)]),
  );
}

/** Repeats a run and every calibration behind it that the new data reaches. All are saved, or none. */
export async function refresh(
  services: Services,
  { run: key, replace }: Parameters<'runs.refresh'>,
  call: Call,
): Promise<RunSummary[]> {
  const { store } = services;
  const target = store.runs.idOf(key);
  const successors = new Map(
    replace.map((pair) => [store.dataSets.find(pair.old).hash, store.dataSets.find(pair.new).hash]),
  );
  /** By the id of the run that each one repeats. Until they are saved, links to them keep that id. */
  const repeated = new Map<number, ComputedRun>();
  const workspace = workspaceSources(services);
  const sources: Sources = {
    ...workspace,
    run(id, field) {
      const fresh = repeated.get(Number(id));
      return fresh ? { ...fresh, id: Number(id), offers: offersOf(fresh) } : workspace.run(id, field);
    },
  };

  for (const id of store.runs.withAncestors([target])) {
    const run = store.runs.get(id);
    if (
      !run.dataSets.some((set) => successors.has(set.hash)) &&
      !run.links.some((link) => repeated.has(link.run))
    )
      continue;
    try {
      const computed = await computeRun(services, run.kind, onNewData(run.request, successors), {
        ...call,
        sources,
      });
      const wasNamed = run.name !== findKind(run.kind).name(run.result, run.input);
      repeated.set(id, {
        ...computed,
        name: wasNamed ? run.name : computed.name,
        tags: run.tags,
        note: `Run #${id} on newer data.`,
      });
    } catch (error) {
      if (error instanceof Refusal && !call.signal?.aborted)
        throw new Refusal(`Run #${id} (${run.name}) fails on the new data: ${error.message}`);
      throw error;
    }
  }
  if (!repeated.has(target))
    throw new Refusal(`Run #${target} and the runs behind it use none of the data sets to be replaced.`);

  const newIds = new Map<number, number>();
  return store.atomically(() =>
    [...repeated].map(([id, run]) => {
      newIds.set(id, store.runs.add(relinked(run, newIds)));
      return store.runs.summary(Number(newIds.get(id)));
    }),
  );
}

/** A run whose links point to the new ids of their sources. */
export function relinked<Linked extends Pick<ComputedRun, 'links' | 'request'>>(
  run: Linked,
  newIds: Map<number, number>,
): Linked {
  const links = run.links.map(({ field, run: source }) => ({ field, run: newIds.get(source) ?? source }));
  const request = links.reduce(
    (changed, link) =>
      isLink(valueAt(changed, link.field)) ? withValueAt(changed, `${link.field}.run`, link.run) : changed,
    run.request,
  );
  return { ...run, links, request };
}
