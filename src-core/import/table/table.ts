import { Rows, type RawSheet } from '../cells/rows.ts';
import { type CellKind } from '../cells/kinds.ts';
import { parseNumeral } from '../cells/numerals.ts';
import { type Meaning } from '../cells/vocabulary.ts';

export interface RawColumn {
  index: number;
  /** Its own among the columns: the header, with the other header rows or its place where those are needed. */
  name: string;
  /** The cell in the header row. */
  label: string;
  /** The cells above and below that one, in a header of several rows. */
  captions: string[];
  meanings: Meaning[];
  kind: CellKind;
}

export interface RawTable {
  sheet: RawSheet;
  /** Counted from 1; 0 if there is none. */
  headerRow: number;
  /** The rows above the header, without their blank cells. */
  titles: string[][];
  columns: RawColumn[];
  rows: Rows;
  /** Where each of `rows` stands in the file, counted from 1. */
  rowNumbers: number[];
  /** Rows below the header that are no part of the data. */
  setAside: { row: number; reason: string }[];
  /** The table runs across in the file, so `rowNumbers` count its columns. */
  turned?: boolean;
}

export const HEADER_AGAIN = 'The header again';
export const A_TOTAL = 'A total';

export const headerText = (column: RawColumn) => [column.label, ...column.captions].join(' ');

/** The first column with the first of these meanings that any has. */
export function columnFor(table: RawTable, ...meanings: Meaning[]): RawColumn | undefined {
  for (const meaning of meanings) {
    const found = columnsFor(table, meaning);
    // "Strike" is a better witness than "K".
    if (found.length > 0) return found.find((column) => column.label.length > 1) ?? found[0];
  }
  return undefined;
}

export const columnsFor = (table: RawTable, meaning: Meaning) =>
  table.columns.filter((column) => column.meanings.includes(meaning));

/** A row counter, as data frames write: whole numbers that rise by one, under no header. */
export function isCounter(table: RawTable, column: RawColumn): boolean {
  if (column.kind !== 'number' || table.headerRow === 0) return false;
  if (!/^(?:|#|no\.?|row|unnamed: \d+)$/i.test(column.label)) return false;
  const values = table.rows.first(column.index, 5).map((cell) => parseNumeral(cell)?.point ?? NaN);
  return values.every((value, i) => Number.isInteger(value) && (i === 0 || value === values[i - 1] + 1));
}
