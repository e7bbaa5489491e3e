/** What the readers of transitions, bond quotes and peer spreads share. */
import { textOf } from '../cells/cells.ts';
import { wordsOf } from '../cells/vocabulary.ts';
import { holdsDates, isoOf } from '../table/date-columns.ts';
import type { Reader } from '../table/reader.ts';
import { columnsFor, type RawColumn, type RawTable } from '../table/table.ts';

const UNIT = /^(?:%|pct|percent|in|bps?)$/;

/** A header's words in lower case, without its unit: "cpn freq". */
export const plainHeader = ({ label }: RawColumn) =>
  wordsOf(label)
    .filter((word) => !UNIT.test(word))
    .join(' ');

/** The first column that is not empty and whose header fits the first of these patterns that any does. */
export function columnLike(table: RawTable, ...patterns: RegExp[]): RawColumn | undefined {
  const filled = table.columns.filter((column) => column.kind !== 'empty');
  return patterns.map((pattern) => filled.find((column) => pattern.test(plainHeader(column)))).find(Boolean);
}

export const sampleTexts = (table: RawTable, column: RawColumn) =>
  table.rows.sample(column.index, 50).map(textOf);

export const seniorityColumn = (table: RawTable) =>
  columnLike(table, /^(?:tier|seniority|(?:payment )?rank(?:ing)?)$/);

export const isSubordinated = (text: string) =>
  /^(?:sub|jr|junior|pref|[lu]t2|t[12]|at1)|\bsubord|tier ?[12]/i.test(text);

/** No coupon, price per 100 or probability reaches a thousand, so the one mark in 98.125 or 98,125 is the decimal one. */
export function settleDecimalMark(reader: Reader, columns: (RawColumn | undefined)[]): void {
  const texts = columns.flatMap((column) => (column ? sampleTexts(reader.table, column) : []));
  const marks = (['.', ','] as const).filter((mark) =>
    texts.some((text) => text.includes(mark) && /\d/.test(text)),
  );
  if (marks.length === 1 && reader.table.sheet.separator !== ',') reader.given.decimalMark ??= marks[0];
}

/** The rows of the latest day, in a file that dates them, and that day. */
export function latestRows(reader: Reader, other?: RawColumn): { rows: number[]; date?: string } {
  const { table } = reader;
  const column = columnsFor(table, 'date').find((found) => found !== other && holdsDates(table, found));
  if (!column) return { rows: reader.rows };
  const days = reader.dates(column, 'date');
  const dateOf = (row: number) => (Number.isNaN(days[row]) ? null : isoOf(days[row]));
  const dates = [...new Set(reader.rows.flatMap((row) => dateOf(row) ?? []))].sort();
  const date = (reader.asOf = reader.latest(dates));
  const rows = reader.rows.filter((row) => {
    if (dateOf(row) === null) reader.unreadable(row, column, 'a date');
    else if (dateOf(row) !== date) reader.skip(row, `Not of ${date}`);
    return dateOf(row) === date;
  });
  if (dates.length > 1) {
    reader.warn({
      code: 'one-of-several-dates',
      about: date,
      message: `The file holds quotes of ${dates.length} dates. Those of ${date} were read.`,
    });
  }
  return { rows, date };
}
