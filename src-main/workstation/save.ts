import { isLink, valueAt, withValueAt } from '../../src-core/jobs/framework/paths.ts';
import type { Store } from '../store/store.ts';
import type { ComputedRun } from './compute.ts';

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

/** Saves a run with the files that it read, so that it can be refreshed. */
export function saveRun(store: Store, run: ComputedRun): number {
  return store.atomically(() => {
    const id = store.runs.add(run);
    for (const { field, set } of run.dataSets)
      if (set.recipe?.path) store.series.noteFile(id, field, set.recipe);
    return id;
  });
}
