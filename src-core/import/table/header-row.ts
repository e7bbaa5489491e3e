/** Tells a table's header from the titles above it and the data below. */
import type { Rows } from '../cells/rows.ts';
import { isBlank, textOf, type RawCell } from '../cells/cells.ts';
import { columnKinds, isValue, cellKind, type CellKind } from '../cells/kinds.ts';
import { parseNumeral } from '../cells/numerals.ts';
import { isRating, meaningsOf, optionTypeOf, UNIT_WORD, wordsOf } from '../cells/vocabulary.ts';

const MAX_TITLE_ROWS = 200;
/** So many data rows in a row show that the table has begun. */
const RUN = 3;

export const filledCount = (row: RawCell[]) =>
  row.reduce<number>((n, cell) => n + (isBlank(cell) ? 0 : 1), 0);

/** Single letters are left out: K and T are tickers as often as they are headers. */
function isHeaderWord(cell: RawCell): boolean {
  return typeof cell === 'string' && !/^\w?$/.test(textOf(cell)) && meaningsOf(textOf(cell)).length > 0;
}

/** Horizons as bare numbers over a table of rates: "rating, 1, 2, 3, 5". */
function isRowOfHorizons(row: RawCell[], next: RawCell[]): boolean {
  const start = row.findIndex((cell) => parseNumeral(cell));
  if (start < 1 || cellKind(next[start - 1]) === 'empty') return false;
  const years = row.slice(start).flatMap((cell) => (isBlank(cell) ? [] : (parseNumeral(cell)?.point ?? NaN)));
  if (years.length < 2 || years.some((year, i) => !(year > (years[i - 1] ?? 0)))) return false;
  const corner = row[start - 1];
  if (isBlank(corner)) return years.every((year) => year <= 50 && Number.isInteger(4 * year));
  if (isRating(textOf(next[start - 1])) && !isRating(textOf(corner))) return true;
  const meanings = meaningsOf(textOf(corner));
  return isHeaderWord(corner) && (['tenor', 'rating', 'name'] as const).some((m) => meanings.includes(m));
}

function isData(row: RawCell[], kinds: CellKind[]): boolean {
  let [fits, misfits] = [0, 0];
  for (const [i, cell] of row.entries()) {
    if (!isValue(kinds[i] ?? 'empty')) continue;
    const kind = cellKind(cell);
    if (kind === kinds[i]) fits++;
    else if (kind === 'text' && isHeaderWord(cell)) return false;
    else if (kind !== 'empty') misfits++;
  }
  if (fits > 0 && fits >= misfits) return true;
  // A trade is a trade, however badly its numbers are typed.
  return (
    row.filter((cell) => /^(?:call|put)$/i.test(textOf(cell))).length === 1 &&
    row.filter(isHeaderWord).length < 3
  );
}

/** Known words and no values. Data below such a row have begun, and a later header is a repeat. */
function isSurelyHeader(row: RawCell[]): boolean {
  const kinds = row.map(cellKind);
  if (kinds.includes('number') || kinds.includes('date')) return false;
  return row.filter((cell, i) => isHeaderWord(cell) || kinds[i] === 'tenor').length >= 2;
}

export function isUnitNote(text: string): boolean {
  const words = wordsOf(text);
  const isUnit = (word: string) => UNIT_WORD.test(word) || /^(?:units?|yyyy|mm|dd|text)$/.test(word);
  return /^[([].*[)\]]$/.test(text) || words.every(isUnit);
}

/** How much a row looks like the names of the columns; 0 if it cannot be them. */
function headerScore(row: RawCell[], kinds: CellKind[]): number {
  const used = kinds.flatMap((kind, i) => (kind === 'empty' ? [] : [i]));
  const labels = used.map((i) => textOf(row[i])).filter((label) => label !== '');
  const distinct = [...new Set(labels)];
  const known = distinct.filter(isHeaderWord).length;
  // Data frames leave their index unnamed, and it may stand at either end.
  const unnamed = [used[0], used.at(-1) ?? 0].some((i) => isBlank(row[i]) && kinds[i] === 'date') ? 1 : 0;
  // Names such as Bank and Stock are header words too, but a header has them over its numbers.
  const overValues = used.filter(
    (i) => isValue(kinds[i]) && (isHeaderWord(row[i] ?? '') || cellKind(row[i]) !== 'text'),
  ).length;
  if (overValues === 0 && known < 3 && kinds.filter((kind) => kind === 'text').length > 2) return 0;
  if (known < 2 && labels.length + unnamed < 0.6 * used.length) return 0;
  const notes = distinct.filter((label) => isUnitNote(label) || label.endsWith(':')).length;
  // "Bid, 101.86, Ask, 101.9" is a title with its figures.
  const figures = row.filter((cell, i) => parseNumeral(cell) && isHeaderWord(row[i - 1] ?? '')).length;
  const dated = row.some((cell, i) => kinds[i] === 'date' && meaningsOf(textOf(cell)).includes('date'));
  return Math.max(
    0.1,
    distinct.length + 2 * known + (dated ? 2 : 0) - notes - (figures > 1 ? 3 * figures : 0),
  );
}

/** The kinds of the columns from a row on, and the indices of the first rows there that are not blank. */
function survey(rows: Rows, from: number) {
  const numbers = new Uint32Array(rows.length);
  let count = 0;
  for (let i = from; i < rows.length; i++) if (rows.width(i) > 1) numbers[count++] = i + 1;
  const kinds = columnKinds(rows.pick(numbers.subarray(0, count)));
  const top: number[] = [];
  for (let i = from; i < rows.length && top.length < MAX_TITLE_ROWS; i++) {
    if (rows.filled(i, 1) > 0) top.push(i);
  }
  return { kinds, top };
}

/** The row most like a header before the data begin, counted from 1; or 0. */
export function findHeaderRow(rows: Rows): number {
  const { kinds, top } = survey(rows, 0);
  const verdicts = new Map<number, boolean>();
  const holdsData = (i: number) => {
    if (!verdicts.has(i)) verdicts.set(i, isData(rows.at(i), kinds));
    return verdicts.get(i);
  };
  const lastData = top.findLast(holdsData) ?? Infinity;
  // A small table of statistics may stand above the dated one.
  const firstDated = top.find((i) => holdsData(i) && rows.at(i).some((cell) => cellKind(cell) === 'date'));
  const earliestStart = kinds[0] === 'date' ? (firstDated ?? 0) : 0;
  let [header, best, run, dataSince] = [-1, 0, 0, false];
  for (const [place, i] of top.entries()) {
    const horizons = run === 0 && isRowOfHorizons(rows.at(i), rows.at(top[place + 1]));
    run = holdsData(i) && !horizons ? run + 1 : 0;
    const hasBegun = run >= RUN || (run > 0 && header >= 0 && isSurelyHeader(rows.at(header)));
    if (i > lastData || (hasBegun && i >= earliestStart)) break;
    const score = run > 0 ? 0 : headerScore(rows.at(i), kinds) + (horizons ? 1 : 0);
    // Of two alike, the lower is the header, unless it only repeats one that data have followed.
    if (score > best || (score > 0 && score === best && !dataSince))
      [header, best, dataSince] = [i, score, false];
    dataSince ||= run > 0;
  }
  return header + 1;
}

/** The index of the first row that is neither a title nor a part of the header. */
export function findBody(rows: Rows, headerRow: number): number {
  const { kinds, top } = survey(rows, headerRow);
  const names = kinds.flatMap((kind, column) => (kind === 'text' ? [column] : []));
  const header = headerRow > 0 ? rows.at(headerRow - 1) : undefined;
  const ofTrades = header
    ? header.some((cell) => meaningsOf(textOf(cell)).includes('quantity'))
    : names.length > 2;
  const mayBeData = (row: RawCell[]) => {
    // A central bank describes its series in rows such as "Unit" and "Last update", before the first date.
    if (header && kinds[0] === 'date' && cellKind(row[0]) === 'text' && !/\d/.test(textOf(row[0])))
      return false;
    if (isData(row, kinds) || row.filter((cell) => optionTypeOf(textOf(cell))).length === 1) return true;
    if (header && row.some((cell) => ['number', 'date'].includes(cellKind(cell)))) return true;
    // A trade with no sound value in it is still a trade.
    const isNamed = names.some((column) => !isBlank(row[column]));
    // So is any row with all of several names, unless they are the header's in another language.
    const isFull =
      header &&
      names.length > 1 &&
      names.every((column) => !isBlank(row[column])) &&
      row.filter(isHeaderWord).length < 2;
    return ((ofTrades && isNamed) || isFull) && !row.every((cell) => isUnitNote(textOf(cell)));
  };
  return top.find((i) => mayBeData(rows.at(i))) ?? headerRow;
}
