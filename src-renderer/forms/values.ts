/** Between what is typed and what an input holds. */
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { applies } from '../../src-core/jobs/framework/walk.ts';
import { shiftPoint, UNITS } from '../../src-core/report/format.ts';
import type { Unit } from '../../src-core/report/presentation.ts';

const MULTIPLES: Record<string, number> = { k: 3, m: 6, mn: 6, b: 9, bn: 9, t: 12, tn: 12 };
const SHOWN_MULTIPLES = { tn: 12, bn: 9 };
const SHARES: Record<string, number> = { '%': -2, bp: -4, bps: -4 };
const PER_YEAR: Record<string, number> = { y: 1, m: 12, w: 365 / 7, d: 365 };
const PERIOD = /^(?:y(?:(?:ea)?rs?)?|m(?:o(?:nth)?s?)?|w(?:(?:ee)?ks?)?|d(?:ays?)?)$/;
const NUMBER = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)([a-z%]*)$/;
const THOUSANDS = /^[-+]?[1-9]\d{0,2}(,\d{3})+(?![\d,])/;
const SHOWN_DIGITS = 7;

/** A number typed in its display unit. Text that is no number is kept, so that the job's refusal can name it. */
export function parseNumber(typed: string, unit: Unit): number | string | undefined {
  const compact = typed.toLowerCase().replace(/[\s_]/g, '').replace('−', '-');
  if (!compact) return undefined;
  const plain = THOUSANDS.test(compact) ? compact.replaceAll(',', '') : compact.replace(',', '.');
  const [, digits, suffix] = NUMBER.exec(plain) ?? [];
  if (digits === undefined || !Number.isFinite(Number(digits))) return typed;
  if (unit === 'years' && suffix) return PERIOD.test(suffix) ? Number(digits) / PER_YEAR[suffix[0]] : typed;
  if (Object.hasOwn(SHARES, suffix)) return shiftPoint(Number(digits), SHARES[suffix]);
  if (suffix && !Object.hasOwn(MULTIPLES, suffix)) return typed;
  const value = shiftPoint(Number(digits), (suffix ? MULTIPLES[suffix] : 0) - UNITS[unit].exponent);
  return Number.isFinite(value) ? value : typed;
}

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

/** A cell of a table, typed or pasted. */
export function parseCell(typed: string, column: Field): unknown {
  const text = typed.trim();
  const number = (column.control === 'either' ? column.forms : [column]).find(
    (form) => form.control === 'number',
  );
  if (number) return parseNumber(text, number.unit);
  if (column.control !== 'choice') return text || undefined;
  const matches = (name: string) => name.toLowerCase() === text.toLowerCase();
  return (
    column.choices.find(({ value, label }) => matches(value) || matches(label))?.value ?? (text || undefined)
  );
}

/** Where a field starts when it is switched on or added. */
export function blankValue(field: Field): unknown {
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
  const needed = fields.filter((field) => !field.optional && field.default === undefined);
  const values = Object.fromEntries(needed.map((field) => [field.key, blankValue(field)]));
  const inForce = needed.filter((field) => applies(field, fields, values) && values[field.key] !== undefined);
  return Object.fromEntries(inForce.map((field) => [field.key, values[field.key]]));
}
