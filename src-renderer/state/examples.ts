/** Which values of a form are still those of its example, so that none is taken for the user's own. */
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { isDataReference, isObject, joinPath, valueAt } from '../../src-core/jobs/framework/paths.ts';
import { childrenOf, formFor, isUnder } from '../../src-core/jobs/framework/walk.ts';
import type { KindInfo } from '../../src-main/workstation/api.ts';
import { remember, setting } from './settings.svelte.ts';

/** Where a draft started and, if from the example, the paths that the user has set since. */
export type Start = { from: 'own' } | { from: 'example'; set: string[] };

export const startKey = (kind: string) => `start:${kind}`;

const hasFiles = (value: unknown): boolean =>
  isDataReference(value) || (isObject(value) && Object.values(value).some(hasFiles));

/** An example with files describes its own data, and is loaded only on request. */
export const opensOnExample = (info: KindInfo) => !hasFiles(info.example);

const startOf = (info: KindInfo) =>
  setting<Start>(startKey(info.kind), opensOnExample(info) ? { from: 'example', set: [] } : { from: 'own' });

export function noteSet(info: KindInfo, paths: string[]): void {
  const start = startOf(info);
  if (start.from === 'example' && paths.some((path) => !start.set.includes(path)))
    remember(startKey(info.kind), { ...start, set: [...new Set([...start.set, ...paths])] });
}

/** Every number, name and data set of the example, and whether the draft still has it. */
function compare(declared: Field, example: unknown, draft: unknown, path: string): [string, boolean][] {
  if (example === undefined) return [];
  const field = formFor(declared, example);
  if (isDataReference(example)) return [[path, isDataReference(draft)]];
  if (field.control === 'choice' || field.control === 'switch') return [];
  if (typeof example !== 'object') return [[path, example === draft]];
  const children =
    field.control === 'table' && Array.isArray(example)
      ? example.map((_, row): Field => ({
          ...field,
          control: 'group',
          fields: field.columns,
          key: String(row),
        }))
      : childrenOf(field, example);
  return children.flatMap((child) =>
    compare(child, valueAt(example, child.key), valueAt(draft, child.key), joinPath(path, child.key)),
  );
}

export function exampleValues(info: KindInfo, draft: unknown): { paths: string[]; isWhole: boolean } {
  const start = startOf(info);
  if (start.from === 'own') return { paths: [], isWhole: false };
  const all = compare(info.form, info.example, draft, '');
  const paths = all.flatMap(([path, isSame]) =>
    isSame && !start.set.some((own) => isUnder(path, own)) ? path : [],
  );
  return { paths, isWhole: paths.length > 0 && paths.length === all.length };
}
