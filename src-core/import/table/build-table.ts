/** From a sheet to its table: titles, header, captions and rows of data. */
import { Refusal } from '../../errors.ts';
import { groupBy } from '../../numerics/grouping.ts';
import { sum } from '../../numerics/statistics.ts';
import { isBlank, remembering, shorten, startsWithDigit, textOf, type RawCell } from '../cells/cells.ts';
import { columnKinds, cellKind } from '../cells/kinds.ts';
import { parseNumeral } from '../cells/numerals.ts';
import { parseOptionSymbol } from '../cells/option-symbols.ts';
import { Rows, type RawSheet } from '../cells/rows.ts';
import { fold, isTotal, meaningsOf, optionTypeOf } from '../cells/vocabulary.ts';
import { filledCount, findBody, findHeaderRow, isUnitNote } from './header-row.ts';
import { forgetMeaningsOfTickers, nameColumns, writeOutAbbreviations } from './headers.ts';
import { A_TOTAL, HEADER_AGAIN, type RawColumn, type RawTable } from './table.ts';

const LONGEST_NAME = 120;
const MAX_CAPTION_ROWS = 6;
const MAX_ADDED_COLUMNS = 100;
const MAX_SUMMED_ROWS = 100;

/** A merged cell is stored in its first column, and speaks for those that follow. */
function spread(row: RawCell[], width: number): string[] {
  let last = '';
  return Array.from({ length: width }, (_, i) => (last = shorten(textOf(row[i]), LONGEST_NAME) || last));
}

/** A row of captions over the columns, and not a title: "SPX, 2901.86, +3.1", "Bid: 2901" or "Options, SPX, Delayed". */
function isCaption(row: RawCell[], labels: string[]): boolean {
  const texts = row.map(textOf);
  const isFigure = (text: string, i: number) =>
    /[:=] *[-+$]?\d/.test(text) ||
    (cellKind(text) === 'number' &&
      (/[.,]/.test(text) || meaningsOf(texts[i - 1] ?? '').some((m) => m !== 'name' && m !== 'underlying')));
  // Captions stand apart, each over its own columns.
  const [filled, named] = [filledCount(row), labels.filter(Boolean)];
  const isHuddled =
    texts.slice(0, filled).every(Boolean) && 2 * filled <= named.length && new Set(named).size < named.length;
  return texts.slice(1).some((text) => cellKind(text) === 'text') && !texts.some(isFigure) && !isHuddled;
}

/** R writes no header over its row names, so each label belongs one column further on. */
function lacksFirstLabel(labels: string[], rows: RawCell[][]): boolean {
  const first = rows.slice(0, 20);
  if (first.length === 0 || first.some((row) => row.length !== labels.length + 1)) return false;
  if (first.some((row) => isBlank(row.at(-1)))) return false;
  const dated = labels.findIndex((label) => meaningsOf(label).includes('date'));
  if (dated >= 0) return cellKind(first[0][dated]) !== 'date' && cellKind(first[0][dated + 1]) === 'date';
  // Otherwise the extra field may be the decimals of 12,5.
  const isWhole =
    meaningsOf(labels[0] ?? '').length > 0 || first.some((row) => !/^\d+$/.test(textOf(row.at(-1))));
  return cellKind(first[0][0]) === 'date' && isWhole;
}

/** Total is also a company and SUM a ticker. Such a name stands among other names, in a full row that is not their sum. */
function isNamedRow(row: RawCell[], place: number, readEarlier: () => RawCell[][]): boolean {
  if (
    row.some(
      (cell) =>
        optionTypeOf(textOf(cell)) ||
        parseOptionSymbol(textOf(cell)) ||
        ['date', 'tenor'].includes(cellKind(cell)),
    )
  )
    return true;
  const earlier = readEarlier();
  const above = earlier.at(-1);
  if (!above) return true;
  if (cellKind(above[place]) !== 'text' || filledCount(row) < filledCount(above)) return false;
  const column = row.findIndex((cell) => cellKind(cell) === 'number');
  const numberIn = (cells: RawCell[]) => parseNumeral(cells[column])?.point ?? 0;
  return !(Math.abs(sum(earlier.map(numberIn)) / numberIn(row) - 1) < 1e-6);
}

/** Gathers the rows of data. Where the header comes again with other columns, the rows below it follow suit. */
function gatherRows(table: RawTable, from: number, labels: string[]): void {
  const keyOf = (cell: RawCell) => fold(textOf(cell));
  const keys = labels.map(keyOf);
  const known = new Set(keys.filter((key) => key !== '' && !parseNumeral(key)));
  const mostColumns = labels.length + MAX_ADDED_COLUMNS;
  const isLabel = (cell: RawCell) => typeof cell === 'string' && known.has(keyOf(cell));
  const isOrdinary = (lead: RawCell | undefined) =>
    lead !== undefined && !isBlank(lead) && !isLabel(lead) && !isTotal(textOf(lead));
  // Where no label starts with a digit, neither a repeated header nor a total can.
  const hasDigits = [...known].some((key) => /^\d/.test(key));
  const isKnownOrdinary = remembering(isOrdinary);
  let places: number[] | null = null;
  const moved = new Map<number, RawCell[]>();
  const { rows } = table.sheet;
  const numbers = new Array<number>(Math.max(0, rows.length - from));
  let count = 0;
  const rowAt = (number: number) => moved.get(number) ?? rows.at(number - 1);
  const earlier = () => numbers.slice(Math.max(0, count - MAX_SUMMED_ROWS), count).map(rowAt);
  for (let i = from; i < rows.length; i++) {
    const first = rows.cell(i, 0);
    if (!places && ((!hasDigits && startsWithDigit(first)) || isKnownOrdinary(first))) {
      numbers[count++] = i + 1;
      continue;
    }
    const row = rows.at(i);
    const lead = row.find((cell) => !isBlank(cell));
    if (lead === undefined) continue;
    const again =
      isLabel(lead) &&
      (row.every((cell, c) => keyOf(cell) === (keys[c] ?? '')) ||
        row.filter(isLabel).length >= Math.max(2, filledCount(row) / 2));
    if (again) {
      const own = row.map(keyOf);
      const added = own.filter((key) => key !== '' && !keys.includes(key));
      if (keys.length + added.length > mostColumns) {
        throw new Refusal(`Row ${i + 1} starts a different table. Keep one table to a file.`);
      }
      labels.push(...added.map((key) => textOf(row[own.indexOf(key)])));
      keys.push(...added);
      places = own.every((key, c) => key === (keys[c] ?? '')) ? null : keys.map((key) => own.indexOf(key));
      table.setAside.push({ row: i + 1, reason: HEADER_AGAIN });
    } else if (isTotal(textOf(lead)) && !isNamedRow(row, row.indexOf(lead), earlier)) {
      table.setAside.push({ row: i + 1, reason: A_TOTAL });
    } else {
      if (places)
        moved.set(
          i + 1,
          places.map((place) => row[place] ?? ''),
        );
      numbers[count++] = i + 1;
    }
  }
  numbers.length = count;
  table.rowNumbers = numbers;
  table.rows = moved.size > 0 ? Rows.of(numbers.map(rowAt)) : rows.pick(numbers);
}

export function buildTable(sheet: RawSheet, headerRow?: number): RawTable {
  if (headerRow !== undefined && headerRow > sheet.rows.length) {
    throw new Refusal(`There is no row ${headerRow}: the last is ${sheet.rows.length}.`, 'headerRow');
  }
  const header = (headerRow ?? findHeaderRow(sheet.rows)) - 1;
  const body = findBody(sheet.rows, header + 1);
  const labels = sheet.rows.at(header).map((cell) => shorten(textOf(cell), LONGEST_NAME));
  if (sheet.separator && lacksFirstLabel(labels, sheet.rows.slice(body, body + 3))) labels.unshift('');
  const titles = sheet.rows
    .slice(0, Math.min(header >= 0 ? header : body, 200))
    .map((row) => row.slice(0, 50).map((cell) => shorten(textOf(cell), 300)))
    .map((row) => row.filter((text) => text !== ''))
    .filter((row) => row.length > 0);
  const table: RawTable = {
    sheet,
    headerRow: header + 1,
    titles,
    columns: [],
    rows: Rows.of([]),
    rowNumbers: [],
    setAside: [],
  };

  const captionRows: RawCell[][] = [];
  for (
    let i = header - 1;
    i >= 0 && header - i < MAX_CAPTION_ROWS && filledCount(sheet.rows.at(i)) > 0;
    i--
  ) {
    if (isCaption(sheet.rows.at(i), labels)) captionRows.push(sheet.rows.at(i));
  }
  const above = captionRows.length;
  for (let i = header + 1; header >= 0 && i < body; i++) {
    if (filledCount(sheet.rows.at(i)) === 0) continue;
    if (captionRows.length < above + MAX_CAPTION_ROWS) captionRows.push(sheet.rows.at(i));
    table.setAside.push({ row: i + 1, reason: 'Part of the header' });
  }

  gatherRows(table, body, labels);
  const kinds = columnKinds(table.rows);
  const width = Math.max(table.rows.widest, labels.length);
  const captions = captionRows.map((row, i) => (i < above ? spread(row, width) : row.map(textOf)));
  table.columns = Array.from({ length: width }, (_, index): RawColumn => {
    // A data frame names its index in the last row of the header, below a label that belongs to the row.
    const lowest = captions.length > above ? (captions[captions.length - 1][index] ?? '') : '';
    const label =
      meaningsOf(lowest).includes('date') &&
      !meaningsOf(labels[index] ?? '').includes('date') &&
      !isUnitNote(lowest) &&
      lowest.length > 3
        ? lowest
        : (labels[index] ?? '');
    return {
      index,
      name: label,
      label,
      captions: captions.map((row) => shorten(row[index] ?? '', LONGEST_NAME)),
      meanings: meaningsOf(label),
      kind: kinds[index] ?? 'empty',
    };
  }).filter((column) => column.label !== '' || column.kind !== 'empty');
  nameColumns(table.columns);
  writeOutAbbreviations(table);
  forgetMeaningsOfTickers(table);
  return table;
}

/** In 2024-01-31,1,234.5 the number has fallen into two fields, and each half would pass for a price. */
export function refuseSplitNumbers({ sheet, headerRow, columns, rows, rowNumbers, turned }: RawTable): void {
  if (sheet.separator !== ',' || turned) return;
  const lengths = [...groupBy(rowNumbers.slice(0, 1000).keys(), (row) => rows.width(row))];
  const usual = lengths.sort((a, b) => b[1].length - a[1].length)[0]?.[0] ?? 0;
  const named = (columns.findLast((column) => column.label !== '')?.index ?? 0) + 1;
  const width = headerRow > 0 ? Math.max(sheet.rows.width(headerRow - 1), named) : usual;
  const isSplit = (row: RawCell[]) => {
    // With nothing but blanks beyond the last column, it takes the look of thousands to raise a doubt.
    const rest = filledCount(row.slice(named)) > 0 ? /^\d+(?:\.\d+)?%?$/ : /^\d{3}(?:\.\d+)?$/;
    return row.some((cell, i) => /^\D?\d+$/.test(textOf(cell)) && rest.test(String(row[i + 1])));
  };
  const overflows = (row: number) =>
    rows.width(row) > width && (rows.width(row) !== usual || !isBlank(rows.cell(row, width)));
  const at = rows.where((row) => overflows(row) && isSplit(rows.at(row))).at(0);
  if (at === undefined) return;
  throw new Refusal(
    `Row ${rowNumbers[at]} has ${rows.width(at)} fields where ${width} are expected, so a number may have split at a comma. Put such numbers in quotes, or save the file with another separator.`,
    'separator',
  );
}
