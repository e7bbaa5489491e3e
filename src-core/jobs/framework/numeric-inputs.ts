import { isIsoDate, yearsBetween } from '../../market/dates.ts';
import { FACTORS, type Factor } from '../../market/shock.ts';
import type { Unit } from '../../report/presentation.ts';
import type { Field, Role } from './form.ts';
import { isIndex, isObject, joinPath, valueAt } from './paths.ts';
import { applies, childrenOf, formFor } from './walk.ts';

export interface NumericInput {
  path: string;
  /** With the labels of the groups that hold it: "Counterparty › Market beta". */
  label: string;
  unit: Unit;
  value: number;
  role?: Role;
  /** Within a list or a table: this input in all of its entries, as `underlyings.*.spot`. */
  every?: { path: string; label: string };
  /** For a shock in market terms, which is no field of the input. */
  factor?: Factor;
}

/** A study varies these as it does any input. Each is 0 in the job as given. */
export const SHOCK_INPUTS: NumericInput[] = (Object.keys(FACTORS) as Factor[]).map((factor) => ({
  path: `shock.${factor}`,
  label: `Market shock › ${FACTORS[factor].label}`,
  unit: FACTORS[factor].unit,
  value: 0,
  factor,
}));

/** The rows of a longer table are not offered one by one. */
const MAX_VARIED_ROWS = 60;

/** A step of a label. An entry's is its name or its number. */
type Step = string | { entry: string };

interface Place {
  path: string;
  steps: Step[];
  role?: Role;
  today: unknown;
}

function named({ path, steps, role }: Place): Omit<NumericInput, 'unit' | 'value'> {
  const label = (all: boolean) =>
    steps.map((step) => (typeof step === 'string' ? step : all ? 'All' : step.entry)).join(' › ');
  const general = path
    .split('.')
    .map((key) => (isIndex(key) ? '*' : key))
    .join('.');
  return {
    path,
    label: label(false),
    role,
    ...(general !== path && { every: { path: general, label: label(true) } }),
  };
}

const isDate = (value: unknown): value is string => typeof value === 'string' && isIsoDate(value);

const takesYears = (field: Field) =>
  field.control === 'either' &&
  field.forms.some((form) => form.control === 'number' && form.unit === 'years');

function visit(declared: Field, given: unknown, outer: Place): NumericInput[] {
  const value = given ?? declared.default;
  const field = formFor(declared, value);
  const place = { ...outer, role: field.role ?? outer.role };
  if (field.control === 'number')
    return typeof value === 'number' ? [{ ...named(place), unit: field.unit, value }] : [];
  if (takesYears(declared) && isDate(value) && isDate(place.today))
    return [{ ...named(place), unit: 'years', value: yearsBetween(place.today, value) }];
  if (typeof value !== 'object' || value === null) return [];
  const below = (child: Field, parent: unknown, at: string, names: Step[]) =>
    visit(child, valueAt(parent, child.key), {
      ...place,
      path: joinPath(at, child.key),
      steps: [...place.steps, ...names],
    });
  if (field.control === 'table') {
    const rows = Array.isArray(value) && value.length <= MAX_VARIED_ROWS ? value : [];
    return rows.flatMap((row, index) =>
      field.columns.flatMap((column) =>
        below(column, row, joinPath(place.path, index), [{ entry: `Row ${index + 1}` }, column.label]),
      ),
    );
  }
  const children = childrenOf(field, value);
  const nameOf = ({ key, label }: Field) =>
    field.control === 'list' ? { entry: String(valueAt(value, `${key}.name`) ?? Number(key) + 1) } : label;
  return children
    .filter((child) => applies(child, children, isObject(value) ? value : {}))
    .flatMap((child) => below(child, value, place.path, [nameOf(child)]));
}

/** Each of the inputs' `every`, once. */
export function inEveryEntry(numbers: NumericInput[]): NumericInput[] {
  const all = numbers.flatMap(({ every, unit, value }) => (every ? [{ ...every, unit, value }] : []));
  return [...new Map(all.map((number) => [number.path, number])).values()];
}

/**
 * Every number of an input that is in force, in the order of its form. A maturity that is a date counts as its years.
 * The input's links must have been resolved.
 */
export function numericInputs(root: Field, input: unknown): NumericInput[] {
  return visit(root, input, { path: '', steps: [], today: valueAt(input, 'valuationDate') });
}
