/** The spot that a strike or a barrier typed as a percentage is a share of. */
import type { Field, Role } from '../../src-core/jobs/framework/form.ts';
import { isObject, valueAt } from '../../src-core/jobs/framework/paths.ts';
import { childrenOf, fieldAt, formFor } from '../../src-core/jobs/framework/walk.ts';

interface Spot {
  value: number;
  /** Of the entry of a list that holds it. */
  name?: unknown;
}

function spotsIn(declared: Field, value: unknown, name?: unknown): Spot[] {
  const field = formFor(declared, value);
  if (field.role === 'spot' && typeof value === 'number') return [{ value, name }];
  if (field.control !== 'group' && field.control !== 'list') return [];
  return childrenOf(field, value).flatMap((child) => {
    const own = valueAt(value, child.key);
    return spotsIn(child, own, field.control === 'list' ? (valueAt(own, 'name') ?? null) : name);
  });
}

export function roleAt(root: Field, input: unknown, path: string): Role | undefined {
  const parent = path.split('.').slice(0, -1).join('.');
  return fieldAt(root, input, path)?.role ?? (path ? roleAt(root, input, parent) : undefined);
}

/** `input` has its links resolved. In a book, the spot is that of the underlying which `row` names. */
export function spotFor(root: Field, input: unknown, path: string, row?: unknown): number | undefined {
  if (roleAt(root, input, path) !== 'contract') return undefined;
  const spots = spotsIn(root, input);
  const holder = row ?? valueAt(input, path.split('.').slice(0, -1).join('.'));
  const named = (isObject(holder) ? Object.values(holder) : []).map((cell) => String(cell).toLowerCase());
  return spots.find(({ name }) => name === undefined || named.includes(String(name).toLowerCase()))?.value;
}
