import type { Field } from './form.ts';
import { isObject, valueAt } from './paths.ts';
import { applies, childrenOf, formFor } from './walk.ts';

/** The first `seed` in an input that is in force, or null when the job draws no random numbers. */
export function seedOf(field: Field, value: unknown): number | null {
  if (field.key === 'seed' && typeof value === 'number') return value;
  if (value === undefined) return null;
  const form = formFor(field, value);
  if (form.control === 'table') return null;
  const children = childrenOf(form, value);
  const seeds = children.map((child) =>
    applies(child, children, isObject(value) ? value : {}) ? seedOf(child, valueAt(value, child.key)) : null,
  );
  return seeds.find((seed) => seed !== null) ?? null;
}
