import type { Field } from './form.ts';
import { isDataReference, isIndex, isLink, isObject, valueAt, type JsonObject } from './paths.ts';
import type { Slot } from './slots.ts';

/** How well a value suits a field: 0 for not at all, and more for a group that knows more of its keys. */
function suitability(field: Field, value: unknown): number {
  if (isLink(value)) return field.slots ? 1 : 0;
  if (isDataReference(value)) return 'data' in field && field.data ? 1 : 0;
  switch (field.control) {
    case 'number':
      return Number(typeof value === 'number');
    case 'switch':
      return Number(typeof value === 'boolean');
    case 'table':
    case 'list':
    case 'numbers':
      return Number(Array.isArray(value));
    case 'group':
      return isObject(value) ? 1 + field.fields.filter((child) => child.key in value).length : 0;
    case 'data':
    case 'job':
    case 'either':
      return 0;
    default:
      return Number(typeof value === 'string');
  }
}

/** The position of the form that a value takes, or −1 when it takes none. */
export function formIndex(forms: Field[], value: unknown): number {
  const scores = forms.map((form) => suitability(form, value));
  const best = Math.max(...scores);
  return best > 0 ? scores.indexOf(best) : -1;
}

/** The field itself or, where it has several forms, the one that this value takes, under the field's own name. */
export function formFor(field: Field, value: unknown): Field {
  if (field.control !== 'either') return field;
  const { control, forms, ...notes } = field;
  return { ...forms[Math.max(formIndex(forms, value), 0)], ...notes };
}

export const meets = ({ is }: NonNullable<Field['when']>, value: unknown) =>
  is ? is.some((wanted) => wanted === value) : Boolean(value);

/** Whether a field's `when` condition holds among its siblings. */
export function applies(field: Field, siblings: Field[], values: JsonObject): boolean {
  const { when } = field;
  if (!when) return true;
  const value =
    values[when.field] ?? siblings.find((sibling) => sibling.key === when.field)?.default ?? false;
  return meets(when, value);
}

/** The slots that a link may fill here, in any of the field's forms. */
export function slotsOf(field: Field): Slot[] {
  return [...(field.slots ?? []), ...(field.control === 'either' ? field.forms.flatMap(slotsOf) : [])];
}

/** The fields below this one. For a job they depend on the kind in its value, and for a list on its length. */
export function childrenOf(field: Field, value?: unknown): Field[] {
  if (field.control === 'job') {
    const kind = String(valueAt(value, 'kind'));
    return Object.hasOwn(field.kinds, kind) ? [{ ...field.kinds[kind], key: 'input' }] : [];
  }
  if (field.control === 'list')
    return Array.isArray(value) ? value.map((_, index) => ({ ...field.item, key: String(index) })) : [];
  if (field.control === 'group') return field.fields;
  return field.control === 'table' ? field.columns : [];
}

/** The field that a path leads to in this input. A table's row leads to the table. */
export function fieldAt(root: Field, input: unknown, path: string): Field | undefined {
  let field = root;
  let value = input;
  for (const key of path ? path.split('.') : []) {
    const form = formFor(field, value);
    const isRow = (form.control === 'table' || form.control === 'numbers') && isIndex(key);
    const child = isRow ? form : childrenOf(form, value).find((c) => c.key === key);
    if (!child) return undefined;
    field = child;
    value = typeof value === 'object' && value ? (value as JsonObject)[key] : undefined;
  }
  return field;
}

/** A block from another run, less the keys that this field has no use for. */
export function trimmedTo(field: Field, block: unknown): unknown {
  const form = formFor(field, block);
  if (form.control !== 'group' || !isObject(block)) return block;
  const kept = form.fields.filter((child) => child.key in block);
  return Object.fromEntries(kept.map((child) => [child.key, trimmedTo(child, block[child.key])]));
}

/** Whether a path is `parent` or leads through it. */
export const isUnder = (path: string, parent: string) => `${path}.`.startsWith(`${parent}.`);
