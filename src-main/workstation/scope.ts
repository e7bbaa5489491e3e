/** What the links and data sets of one job's input imply for it, and whether they belong together. */
import { isDeepStrictEqual } from 'node:util';
import { Refusal, type Caveat } from '../../src-core/errors.ts';
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { joinPath, valueAt, withValueAt } from '../../src-core/jobs/framework/paths.ts';
import type { Offer } from '../../src-core/jobs/framework/slots.ts';
import { childrenOf } from '../../src-core/jobs/framework/walk.ts';
import {
  datesThatDiffer,
  linkWarnings,
  namesThatDiffer,
  type Linked,
} from '../../src-core/jobs/link-warnings.ts';
import { inWords } from '../../src-core/report/format.ts';
import type { Origin } from '../../src-core/report/run.ts';
import { nameOf, type SourceRun } from './source-runs.ts';

interface Implied {
  value: unknown;
  source: SourceRun;
  offer: Offer;
  binding: boolean;
}

/** What is gathered while the input of one job, at `path`, is resolved. */
export interface Scope {
  path: string;
  implied: Map<string, Implied>;
  /** The top-level fields that links bring along. */
  brought: Record<string, unknown>;
  linked: Linked[];
  origins: Origin[];
  caveats: Caveat[];
  /** The sources that should be of one company, by the entry of a list that holds them. */
  named: Map<string, Origin[]>;
  entry?: string;
  sameName?: boolean;
}

/** Raised here and not by a job, so a study of a saved run would not raise them again. */
export const OF_SOURCES = [
  'dates-differ',
  'names-differ',
  'fitted-with-other',
  'correlation-of-other-stock',
  'other-index',
  'index-as-stock',
  'data-file',
];

export const newScope = (path: string): Scope => ({
  path,
  implied: new Map(),
  brought: {},
  linked: [],
  origins: [],
  named: new Map(),
  caveats: [],
});

export function addOrigin(
  { origins, named, entry = '', sameName }: Scope,
  origin: Origin,
  hasName = true,
): void {
  origins.push(origin);
  if (sameName && hasName) named.set(entry, [...(named.get(entry) ?? []), origin]);
}

export function addImplied({ implied, brought }: Scope, source: SourceRun, offer: Offer, path: string): void {
  Object.assign(brought, offer.brings);
  for (const [key, value] of Object.entries(offer.implies ?? {})) {
    const earlier = implied.get(key);
    if (earlier && earlier.value !== value) {
      throw new Refusal(
        `Run ${nameOf(source)} (${path}) has ${key} ${value}, but run ${nameOf(earlier.source)} has ${String(earlier.value)}. Refit one of them.`,
        path,
      );
    }
    implied.set(key, { value, source, offer, binding: true });
  }
  for (const [key, value] of Object.entries(offer.suggests ?? {})) {
    if (!implied.has(key)) implied.set(key, { value, source, offer, binding: false });
  }
}

/** The value of a top-level field that a linked block needs, or was fitted with. */
function settled(field: Field, given: unknown, { value, source, offer, binding }: Implied, scope: Scope) {
  const { key, label } = field;
  const at = joinPath(scope.path, key);
  if (given === undefined) {
    const origin = source.origins.find((candidate) => candidate.field === key);
    if (origin) scope.origins.push({ ...origin, field: at });
    return value;
  }
  if (isDeepStrictEqual(given, value)) return given;
  const fix = {
    label: `Use the ${label.toLowerCase()} of the fit`,
    set: { [key]: offer.suggestedData?.[key] ?? value },
  };
  if (binding) {
    const message = `${label} (${at}) must be ${String(value)}, as in run ${nameOf(source)}, not ${String(given)}.`;
    throw new Refusal(message, at, [], 'fitted-with-other', fix);
  }
  const then = typeof value === 'number' ? ` (${inWords(value, 'percent')})` : '';
  scope.caveats.push({
    code: 'fitted-with-other',
    about: at,
    message: `Run ${nameOf(source)} was fitted with another ${label.toLowerCase()}${then}, so it no longer matches its data exactly.`,
    remedy: 'Refit it, or use that one.',
    fix,
  });
  return given;
}

export function closeScope(
  scope: Scope,
  root: Field,
  resolved: unknown,
): { input: unknown; caveats: Caveat[] } {
  const input = childrenOf(root).reduce((filled, field) => {
    const wanted = scope.implied.get(field.key);
    const [given, brought] = [valueAt(filled, field.key), scope.brought[field.key]];
    if (wanted) return withValueAt(filled, field.key, settled(field, given, wanted, scope));
    return given === undefined && brought ? withValueAt(filled, field.key, brought) : filled;
  }, resolved);
  const caveats = [
    ...[...scope.named.values()].flatMap(namesThatDiffer),
    ...datesThatDiffer(scope.origins, input),
    ...linkWarnings(scope.linked, input),
    ...scope.caveats,
  ];
  return { input, caveats };
}
