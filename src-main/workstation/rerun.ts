import { findKind } from '../../src-core/jobs/catalogue.ts';
import { joinPath, valueAt, withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { validate } from '../../src-core/jobs/framework/validate.ts';
import type { RerunCheck } from './api.ts';
import { computeResult } from './compute.ts';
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
  // A desk's change since its run before does not follow from its own input.
  const saved = run.kind === 'desk' ? withValueAt(run.result, 'change', undefined) : run.result;
  return { ...compareResults(saved, result), savedVersion: run.version, version: services.version };
}
