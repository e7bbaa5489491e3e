/** Returns, with or without dates. Dated ones are read as any other history. */
import { Refusal } from '../../errors.ts';
import type { ReturnSeries } from '../../market/data-set.ts';
import { withCount } from '../../wording.ts';
import { isBlank, isGap, shorten, textOf, type RawCell } from '../cells/cells.ts';
import { numberOf, parseNumeral } from '../cells/numerals.ts';
import type { RawSheet } from '../cells/rows.ts';
import { filledCount } from '../table/header-row.ts';
import type { Reader } from '../table/reader.ts';
import type { RawColumn, RawTable } from '../table/table.ts';
import { readRates, type ReadQuantity } from '../table/units.ts';

const MOST_TITLES = 50;

/** A day's return is usually from 0.1% to 5% in size, and a month's up to 10%. */
export const RETURN: ReadQuantity = {
  role: 'return',
  bySize(median, largest) {
    if (median < 0.1) return largest < 3 ? 'decimal' : null;
    return median < 12 ? 'percent' : 'bp';
  },
  unproven: ['decimal', 'percent', 'bp'],
};

/** Returns change sign from one row to the next about half the time. Levels, even negative ones, seldom do. */
export function holdsReturns(table: RawTable, column: RawColumn): boolean {
  if (column.kind !== 'number') return false;
  const values = table.rows.sample(column.index, 200).map((cell) => numberOf(cell) || 0);
  // Whole numbers may be the front halves of returns that were cut at their decimal commas.
  if (values.every(Number.isInteger)) return false;
  const signs = values.map(Math.sign).filter((sign) => Math.abs(sign) === 1);
  const changes = signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length;
  return changes >= 3 && changes > signs.length / 5;
}

const allZero = ({ rows }: RawTable, { index, kind }: RawColumn) =>
  kind === 'number' && rows.sample(index, 5000).every((cell) => isGap(cell) || numberOf(cell) === 0);

/** For a table in which no series was found. A formula that failed, or a format that rounds, leaves only zeros. */
export function refuseIfAllZero(table: RawTable, columns = table.columns): void {
  const zeros = columns.find((column) => allZero(table, column));
  if (!zeros) return;
  throw new Refusal(
    `Every value in ${zeros.name} is zero, so it holds no prices or returns. Check the formula, or export it with more decimals.`,
  );
}

/** A sheet that is one column of returns, under any titles. Elsewhere a row with one cell is a title or a note. */
export function loneColumn(sheet: RawSheet): RawTable | undefined {
  const { rows } = sheet;
  const place =
    rows
      .slice(0, MOST_TITLES)
      .find((row) => filledCount(row) > 0)
      ?.findIndex((cell) => !isBlank(cell)) ?? 0;
  const isLone = (row: RawCell[]) => filledCount(row) === 1 && Boolean(parseNumeral(row[place]));
  const first = rows.slice(0, MOST_TITLES).findIndex(isLone);
  if (first < 0 || rows.where((row) => row > first && rows.filled(row, 2) > 1).length > 0) return undefined;
  const headerRow = rows.slice(0, first).findLastIndex((row) => !isGap(row[place])) + 1;
  const label = shorten(
    rows
      .at(headerRow - 1)
      .map(textOf)
      .join(' ')
      .trim(),
  );
  const column: RawColumn = {
    index: place,
    name: label || 'Returns',
    label,
    captions: [],
    meanings: [],
    kind: 'number',
  };
  const body = rows.where((row) => row >= first && rows.filled(row) > 0).map((row) => row + 1);
  const table: RawTable = {
    sheet,
    headerRow,
    titles: rows.slice(0, Math.max(headerRow - 1, 0)).map((row) => row.map(textOf)),
    columns: [column],
    rows: rows.pick(body),
    rowNumbers: body,
    setAside: [],
  };
  refuseIfAllZero(table);
  return holdsReturns(table, column) ? table : undefined;
}

/** In the order of the file, which is taken to be oldest first. */
export function readUndatedReturns(reader: Reader): ReturnSeries {
  const { table, given } = reader;
  const numeric = table.columns.filter((column) => column.kind === 'number');
  const likely = numeric.filter((column) => holdsReturns(table, column));
  if (likely.length === 0 && given.column === undefined) {
    refuseIfAllZero(table);
    throw new Refusal('No column holds returns, which are numbers of both signs.', 'column');
  }
  const candidates = given.column === undefined ? likely : numeric;
  const names = candidates.map((column) => column.name);
  const column = candidates[names.indexOf(reader.choose(names, 'series of returns'))];
  const returnAt = readRates(reader, [column], RETURN);
  const rows = reader.rows.filter((row) => {
    if (Number.isNaN(returnAt(row, column))) reader.unreadable(row, column, 'a return');
    return !Number.isNaN(returnAt(row, column));
  });
  reader.checkFaults(rows.length);
  if (rows.length < 2)
    throw new Refusal(
      `${column.name} has ${withCount(rows.length, 'return')}, and a history needs at least two.`,
      'column',
    );
  return { dates: null, values: rows.map((row) => returnAt(row, column)) };
}
