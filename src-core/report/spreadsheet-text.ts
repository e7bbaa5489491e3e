import type { Column, Table } from './presentation.ts';
import { headingOf, quantityOf } from './tables.ts';

/** A leading apostrophe stops a spreadsheet from running text as a formula. */
export function asText(text: string): string {
  return /^[\s]*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
}

/** Values are plain decimals, so a heading names only a unit that does not scale them. */
export function plainHeading(column: Column): string {
  return column.unit === 'percent' || column.unit === 'bp' ? column.label : headingOf(column);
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
  const body = rows.map((row) => columns.map((column, i) => quantityOf(row[i] ?? null, column).value));
  return [columns.map(plainHeading), ...body].map((values) => delimitedLine(values, separator));
}
