import { caveatText, Refusal } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { desk } from '../../src-core/jobs/desk/index.ts';
import { STEP_TAG, type RunSummary } from '../../src-core/report/run.ts';
import type { Parameters } from './api.ts';
import { computeRun, workspaceSources, type ComputedRun } from './compute.ts';
import { refreshDesk } from './desk/refresh.ts';
import { dateReached, hasMoved, newerData } from './newer-data.ts';
import type { OpenFile } from './open-files.ts';
import { offersOf, type Sources } from './resolve.ts';
import { rollCaveats, rolled } from './roll.ts';
import { relinked, saveRun } from './save.ts';
import type { Call, Services } from './services.ts';

export type RefreshRequest = Omit<Parameters<'runs.refresh'>, 'files'> & { files: OpenFile[] };

/**
 * Repeats a run and every calibration behind it that newer data reaches. All are saved, or none. It carries on from the
 * run's latest refresh, so that a scheduler can give the same run every day.
 */
export async function refresh(
  services: Services,
  request: RefreshRequest,
  call: Call,
): Promise<RunSummary[]> {
  const { store } = services;
  const given = store.runs.idOf(request.run);
  const target = request.replace ? given : store.series.newest(given);
  const { kind } = store.runs.summary(target);
  const [user] = kind === 'book' ? store.runs.dependants(target, 1) : [];
  if (user?.kind === desk.kind)
    throw new Refusal(`Run #${target} is the book of a desk. Refresh the desk, run #${user.id}.`, 'run');
  if (kind === desk.kind && request.replace)
    throw new Refusal('A desk takes new files, and not other data sets.', 'replace');
  if (kind === desk.kind)
    return (await refreshDesk(services, store.runs.get(target), request, call)).map((id) =>
      store.runs.summary(id),
    );
  if (request.asOf) throw new Refusal('Only a desk can be refreshed as of a chosen date.', 'asOf');
  const chain = store.runs.withAncestors([target]).map((id) => store.runs.get(id));
  const changes = await newerData(services, chain, request, call);
  const moved = [...changes.values()].filter(hasMoved);
  const date = dateReached([...changes.values()]);
  /** By the id of the run that each one repeats. Until they are saved, links to them keep that id. */
  const repeated = new Map<number, ComputedRun>();
  const workspace = workspaceSources(services);
  const sources: Sources = {
    ...workspace,
    dataSet: (key, field) =>
      moved.find(({ after }) => after.hash === key)?.after ?? workspace.dataSet(key, field),
    run(id, field) {
      const fresh = repeated.get(Number(id));
      return fresh ? { ...fresh, id: Number(id), offers: offersOf(fresh) } : workspace.run(id, field);
    },
  };

  for (const run of chain) {
    const isReached =
      run.dataSets.some((set) => moved.some(({ before }) => before.hash === set.hash)) ||
      run.links.some((link) => repeated.has(link.run));
    if (!isReached) continue;
    try {
      const computed = await computeRun(services, run.kind, rolled(run.request, changes, date), {
        ...call,
        sources,
      });
      const isStep = run.tags.includes(STEP_TAG);
      const wasNamed = !isStep && run.name !== findKind(run.kind).name(run.result, run.input);
      const name = wasNamed ? run.name : computed.name;
      repeated.set(run.id, {
        ...computed,
        name,
        tags: isStep ? [] : run.tags,
        note: `Run #${run.id} on newer data.`,
      });
    } catch (error) {
      if (error instanceof Refusal && !call.signal?.aborted)
        throw new Refusal(`Run #${run.id} (${run.name}) fails on the new data: ${error.message}`);
      throw error;
    }
  }
  const last = repeated.get(target);
  if (!last && !request.replace) return [];
  if (!last)
    throw new Refusal(`Run #${target} and the runs behind it use none of the data sets to be replaced.`);
  const caveats = [...rollCaveats(chain, new Set(repeated.keys()), changes, date), ...last.caveats];
  repeated.set(target, { ...last, caveats, warnings: caveats.map(caveatText) });

  const newIds = new Map<number, number>();
  return store.atomically(() =>
    [...repeated].map(([old, run]) => {
      const id = saveRun(store, relinked(run, newIds));
      newIds.set(old, id);
      // Another data set in place of the old makes a what-if, and not the next run of a series.
      if (moved.every(({ before, after }) => after.follows || store.dataSets.find(before.hash).newer))
        store.series.add(id, null, old);
      return store.runs.summary(id);
    }),
  );
}
