import { isLink, valueAt, withValueAt } from '../../src-core/jobs/framework/paths.ts';
import type { Store } from '../store/store.ts';
import type { ComputedRun } from './compute.ts';
import type { OpenFile } from './open-files.ts';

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

/** A desk, with the runs that it expanded into and the files that it read. */
export interface Expanded extends ComputedRun {
  dataSets: (ComputedRun['dataSets'][number] & { source?: string })[];
  expansion?: {
    /** Each after those that it draws on, under the id that links to it hold until it is saved. */
    steps: [number, ComputedRun][];
    /** By their fields in the request. */
    files: Map<string, OpenFile & { hash: string }>;
    asOf: string;
    /** A run of the series that it joins. */
    earlier?: number;
  };
}

/** A desk's request has fields of the same names as its input's, which hold whole files and not single series. */
export const fileKey = (field: string) => `file ${field}`;

/** Saves a run with all that a refresh needs, or nothing. */
export function saveRun(store: Store, run: Expanded): number {
  const { series } = store;
  const { expansion } = run;
  return store.atomically(() => {
    // First, so that each takes its place among its versions before a step's use of it is recorded.
    if (expansion) for (const { set } of run.dataSets) store.dataSets.add(set);
    const newIds = new Map<number, number>();
    for (const [own, step] of expansion?.steps ?? []) newIds.set(own, saveRun(store, relinked(step, newIds)));
    const id = store.runs.add(relinked(run, newIds));
    for (const { field, set, source } of run.dataSets)
      if (set.recipe && (set.recipe.path || source)) series.noteFile(id, field, { ...set.recipe, source });
    for (const [field, file] of expansion?.files ?? []) {
      series.keepFile(file.hash, file);
      series.noteFile(id, fileKey(field), { path: file.path, options: {} });
    }
    if (expansion) series.add(id, expansion.asOf, expansion.earlier);
    return id;
  });
}
