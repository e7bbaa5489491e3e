import type { Field } from '../../src-core/jobs/framework/form.ts';
import { isLink, isObject } from '../../src-core/jobs/framework/paths.ts';
import { applies, formFor } from '../../src-core/jobs/framework/walk.ts';

/** A draft keeps what was typed in fields that no longer apply, in case they come back. A job must not have them. */
export function inForce(field: Field, value: unknown): unknown {
  const form = formFor(field, value);
  if (form.control === 'list' && Array.isArray(value)) return value.map((item) => inForce(form.item, item));
  if (form.control !== 'group' || !isObject(value)) return value;
  const entries = Object.entries(value).flatMap(([key, entry]) => {
    const child = form.fields.find((candidate) => candidate.key === key);
    if (!child) return [[key, entry]];
    // A link may supply the switch that the field hangs on.
    const isUndecided = isLink(value) && child.when && value[child.when.field] === undefined;
    return isUndecided || applies(child, form.fields, value) ? [[key, inForce(child, entry)]] : [];
  });
  return Object.fromEntries(entries);
}

/** The part of a form that is required and still empty. Links must have been resolved. */
export function missingFrom(field: Field, value: unknown): Field | undefined {
  const isRequired = (!field.optional || field.needed) && field.default === undefined;
  if (value === undefined && !isRequired) return undefined;
  if (field.control !== 'group' && !isObject(value)) return value === undefined ? field : undefined;
  const form = formFor(field, value);
  if (form.control !== 'group') return undefined;
  const values = isObject(value) ? value : {};
  const fields = form.fields
    .filter((child) => applies(child, form.fields, values))
    .flatMap((child) => missingFrom(child, values[child.key]) ?? []);
  if (fields.length === 0) return value === undefined ? form : undefined;
  return {
    ...form,
    optional: false,
    when: undefined,
    fields: fields.map((child) => ({ ...child, when: undefined })),
  };
}
