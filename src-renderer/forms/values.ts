/** The values of a form: how they are shown, stepped and started. */
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { applies } from '../../src-core/jobs/framework/walk.ts';
import { shiftPoint, UNITS } from '../../src-core/report/format.ts';
import type { Unit } from '../../src-core/report/presentation.ts';

const SHOWN_MULTIPLES = { tn: 12, bn: 9 };
const SHOWN_DIGITS = 7;

/** Short enough for a field or, with `exact`, every digit. */
export function numberText(value: unknown, unit: Unit, exact = false): string {
  if (typeof value !== 'number') return value === undefined || value === null ? '' : String(value);
  const shifted = shiftPoint(value, UNITS[unit].exponent);
  const shown =
    exact || Math.abs(shifted) >= 10 ** SHOWN_DIGITS ? shifted : Number(shifted.toPrecision(SHOWN_DIGITS));
  const [suffix, power] =
    Object.entries(SHOWN_MULTIPLES).find(([, least]) => Math.abs(shown) >= 10 ** least) ?? [];
  if (power && !exact && Math.abs(shown) < 1e16)
    return `${Number(shiftPoint(shown, -power).toPrecision(SHOWN_DIGITS))} ${suffix}`;
  if (shown !== 0 && (Math.abs(shown) < 1e-3 || Math.abs(shown) >= 1e10))
    return (exact ? shown : Number(shown.toPrecision(SHOWN_DIGITS - 1))).toExponential().replace('e+', 'e');
  if (Math.abs(shown) >= 1e7 && !exact) return Math.round(shown).toLocaleString('en-US');
  return Math.abs(shown) >= 1e5 && !exact
    ? shown.toLocaleString('en-US', { maximumFractionDigits: 2 })
    : String(shown);
}

/** One step of the arrow keys: a unit in the third significant digit, or ten of them with Shift. */
export function nudged(value: number, unit: Unit, steps: number): number {
  const size = value === 0 ? -UNITS[unit].exponent + 1 : Math.floor(Math.log10(Math.abs(value)));
  const step = unit === 'integer' ? Math.max(10 ** (size - 1), 1) : 10 ** (size - 2);
  return Number((value + steps * step).toPrecision(12));
}

/** Where a field starts when it is switched on or added. */
export function blankValue(field: Field): unknown {
  if (field.start !== undefined) return field.start;
  switch (field.control) {
    case 'choice':
      return field.choices[0].value;
    case 'switch':
      return false;
    case 'table':
      return [blankRow(field.columns)];
    case 'list':
      return [blankValue(field.item)];
    case 'group':
      return blankRow(field.fields);
    case 'either':
      return blankValue(field.forms[0]);
    default:
      return undefined;
  }
}

export function blankRow(fields: Field[]): Record<string, unknown> {
  const needed = fields.filter(
    (field) => field.start !== undefined || (!field.optional && field.default === undefined),
  );
  const values = Object.fromEntries(needed.map((field) => [field.key, blankValue(field)]));
  const inForce = needed.filter((field) => applies(field, fields, values) && values[field.key] !== undefined);
  return Object.fromEntries(inForce.map((field) => [field.key, values[field.key]]));
}

/** Sets each path. Null removes a value. */
export const withValues = (input: unknown, values: Record<string, unknown>) =>
  Object.entries(values).reduce(
    (changed, [path, value]) => withValueAt(changed, path, value ?? undefined),
    input,
  );

export const siblingPath = (path: string, key: string) => path.split('.').with(-1, key).join('.');
