import { UNITS } from './format.ts';
import type { Cell, Column, Table, Unit } from './presentation.ts';
import { headingOf, quantityOf } from './tables.ts';

/** A leading apostrophe stops a spreadsheet from running text as a formula. */
export function asText(text: string): string {
  return /^[\s]*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
}

/** Values are plain decimals, so only a unit that does not scale them is named. */
export function plainUnit(unit: Unit = 'number'): string {
  return unit === 'money' || UNITS[unit].exponent !== 0 ? '' : UNITS[unit].name.replace('/', 'per ');
}

export function plainHeading(column: Column): string {
  return plainUnit(column.unit) ? headingOf(column) : column.label;
}

/** The units in a row that no heading names. */
function ownUnits(row: Cell[], columns: Column[]): string {
  const names = columns.map((column, i) => {
    const { unit, value } = quantityOf(row[i] ?? null, column);
    return unit === column.unit || typeof value !== 'number' ? '' : plainUnit(unit);
  });
  return [...new Set(names)].filter(Boolean).join(', ');
}

/** One line of CSV or of tab-separated text. Numbers keep every digit. */
export function delimitedLine(values: (number | string | null)[], separator: ',' | '\t'): string {
  const field = (value: number | string | null) => {
    if (typeof value !== 'string') return value === null ? '' : String(value);
    const text = asText(value);
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return values.map(field).join(separator);
}

export function delimitedTable({ columns, rows }: Table, separator: ',' | '\t'): string[] {
  const units = rows.map((row) => ownUnits(row, columns));
  const hasUnits = units.some(Boolean);
  const body = rows.map((row, index) => [
    ...columns.map((column, i) => quantityOf(row[i] ?? null, column).value),
    ...(hasUnits ? [units[index]] : []),
  ]);
  const headings = [...columns.map(plainHeading), ...(hasUnits ? ['Unit'] : [])];
  return [headings, ...body].map((values) => delimitedLine(values, separator));
}
