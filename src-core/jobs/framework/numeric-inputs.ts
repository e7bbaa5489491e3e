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
}

/** The rows of a longer table are not offered one by one. */
const MAX_VARIED_ROWS = 60;

function visit(declared: Field, given: unknown, path: string, labels: string[]): NumericInput[] {
  const value = given ?? declared.default;
  const field = formFor(declared, value);
  if (field.control === 'number')
    return typeof value === 'number' ? [{ path, label: labels.join(' › '), unit: field.unit, value }] : [];
  if (typeof value !== 'object' || value === null) return [];
  const below = (child: Field, parent: unknown, at: string, names: string[]) =>
    visit(child, valueAt(parent, child.key), joinPath(at, child.key), [...labels, ...names]);
  if (field.control === 'table') {
    const rows = Array.isArray(value) && value.length <= MAX_VARIED_ROWS ? value : [];
    return rows.flatMap((row, index) =>
      field.columns.flatMap((column) =>
        below(column, row, joinPath(path, index), [`Row ${index + 1}`, column.label]),
      ),
    );
  }
  const children = childrenOf(field, value);
  const nameOf = ({ key, label }: Field) =>
    field.control === 'list' ? String(valueAt(value, `${key}.name`) ?? Number(key) + 1) : label;
  return children
    .filter((child) => applies(child, children, isObject(value) ? value : {}))
    .flatMap((child) => below(child, value, path, [nameOf(child)]));
}

/** Every number of an input that is in force, in the order of its form. Its links must have been resolved. */
export function numericInputs(root: Field, input: unknown): NumericInput[] {
  return visit(root, input, '', []);
}
