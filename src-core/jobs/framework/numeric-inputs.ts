import type { Unit } from '../../report/presentation.ts';
import type { Field } from './form.ts';
import { isObject, joinPath, valueAt } from './paths.ts';
import { applies, childrenOf, formFor } from './walk.ts';

export interface NumericInput {
  path: string;
  /** With the labels of the groups that hold it: "Counterparty › Market beta". */
  label: string;
  unit: Unit;
  value: number;
  /** Within a list or a table: this input in all of its entries, as `underlyings.*.spot`. */
  every?: { path: string; label: string };
}

/** The rows of a longer table are not offered one by one. */
const MAX_VARIED_ROWS = 60;

/** A step of a label. An entry's is its name or its number. */
type Step = string | { entry: string };

function named(path: string, steps: Step[]): Pick<NumericInput, 'path' | 'label' | 'every'> {
  const label = (all: boolean) =>
    steps.map((step) => (typeof step === 'string' ? step : all ? 'All' : step.entry)).join(' › ');
  const general = path.replace(/\.\d+(?=\.|$)/g, '.*');
  return {
    path,
    label: label(false),
    ...(general !== path && { every: { path: general, label: label(true) } }),
  };
}

function visit(declared: Field, given: unknown, path: string, steps: Step[]): NumericInput[] {
  const value = given ?? declared.default;
  const field = formFor(declared, value);
  if (field.control === 'number')
    return typeof value === 'number' ? [{ ...named(path, steps), unit: field.unit, value }] : [];
  if (typeof value !== 'object' || value === null) return [];
  const below = (child: Field, parent: unknown, at: string, names: Step[]) =>
    visit(child, valueAt(parent, child.key), joinPath(at, child.key), [...steps, ...names]);
  if (field.control === 'table') {
    const rows = Array.isArray(value) && value.length <= MAX_VARIED_ROWS ? value : [];
    return rows.flatMap((row, index) =>
      field.columns.flatMap((column) =>
        below(column, row, joinPath(path, index), [{ entry: `Row ${index + 1}` }, column.label]),
      ),
    );
  }
  const children = childrenOf(field, value);
  const nameOf = ({ key, label }: Field) =>
    field.control === 'list' ? { entry: String(valueAt(value, `${key}.name`) ?? Number(key) + 1) } : label;
  return children
    .filter((child) => applies(child, children, isObject(value) ? value : {}))
    .flatMap((child) => below(child, value, path, [nameOf(child)]));
}

/** Each of the inputs' `every`, once. */
export function inEveryEntry(numbers: NumericInput[]): NumericInput[] {
  const all = numbers.flatMap(({ every, unit, value }) => (every ? [{ ...every, unit, value }] : []));
  return [...new Map(all.map((number) => [number.path, number])).values()];
}

/** Every number of an input that is in force, in the order of its form. Its links must have been resolved. */
export function numericInputs(root: Field, input: unknown): NumericInput[] {
  return visit(root, input, '', []);
}
