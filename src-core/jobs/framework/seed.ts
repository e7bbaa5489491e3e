import type { Field } from './form.ts';
import { isObject } from './paths.ts';
import { applies, childrenOf, formFor } from './walk.ts';

/** The first `seed` in an input that is in force, or null when the job draws no random numbers. */
export function seedOf(field: Field, value: unknown): number | null {
  if (field.key === 'seed' && typeof value === 'number') return value;
  if (!isObject(value)) return null;
  const children = childrenOf(formFor(field, value), value);
  const seeds = children.map((child) =>
    applies(child, children, value) ? seedOf(child, value[child.key]) : null,
  );
  return seeds.find((seed) => seed !== null) ?? null;
}
