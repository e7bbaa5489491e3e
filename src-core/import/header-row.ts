/** Tells a table's header from the titles above it and the data below. */
import { isBlank, textOf, type Cell } from './cells.ts';
import { columnKinds, isValue, kindOf, type Kind } from './kinds.ts';
import { parseNumeral } from './numerals.ts';
import { isRating, meaningsOf, optionTypeOf, UNIT_WORD, wordsOf } from './vocabulary.ts';

const MAX_TITLE_ROWS = 200;
/** So many data rows in a row show that the table has begun. */
const RUN = 3;

export const filledCount = (row: Cell[]) => row.reduce<number>((n, cell) => n + (isBlank(cell) ? 0 : 1), 0);

/** Single letters are left out: K and T are tickers as often as they are headers. */
function isHeaderWord(cell: Cell): boolean {
  return typeof cell === 'string' && !/^\w?$/.test(textOf(cell)) && meaningsOf(textOf(cell)).length > 0;
}

/** Horizons as bare numbers over a table of rates: "rating, 1, 2, 3, 5". */
function isRowOfHorizons(row: Cell[], next: Cell[] | undefined): boolean {
  const start = row.findIndex((cell) => parseNumeral(cell));
  if (start < 1 || !next || kindOf(next[start - 1]) === 'empty') return false;
  const years = row.slice(start).flatMap((cell) => (isBlank(cell) ? [] : (parseNumeral(cell)?.point ?? NaN)));
  if (years.length < 2 || years.some((year, i) => !(year > (years[i - 1] ?? 0)))) return false;
  const corner = row[start - 1];
  if (isBlank(corner)) return years.every((year) => year <= 50 && Number.isInteger(4 * year));
  if (isRating(textOf(next[start - 1])) && !isRating(textOf(corner))) return true;
  const meanings = meaningsOf(textOf(corner));
  return isHeaderWord(corner) && (['tenor', 'rating', 'name'] as const).some((m) => meanings.includes(m));
}

function isData(row: Cell[], kinds: Kind[]): boolean {
  let [fits, misfits] = [0, 0];
  for (const [i, cell] of row.entries()) {
    if (!isValue(kinds[i] ?? 'empty')) continue;
    const kind = kindOf(cell);
    if (kind === kinds[i]) fits++;
    else if (kind === 'text' && isHeaderWord(cell)) return false;
    else if (kind !== 'empty') misfits++;
  }
  if (fits > 0 && fits >= misfits) return true;
  // A trade is a trade, however badly its numbers are typed.
  return row.filter((cell) => /^(?:call|put)$/i.test(textOf(cell))).length === 1 && !row.some(isHeaderWord);
}

export function isUnitNote(text: string): boolean {
  const words = wordsOf(text);
  const isUnit = (word: string) => UNIT_WORD.test(word) || /^(?:units?|yyyy|mm|dd|text)$/.test(word);
  return /^[([].*[)\]]$/.test(text) || words.every(isUnit);
}

/** How much a row looks like the names of the columns; 0 if it cannot be them. */
function headerScore(row: Cell[], kinds: Kind[]): number {
  const used = kinds.flatMap((kind, i) => (kind === 'empty' ? [] : [i]));
  const labels = used.map((i) => textOf(row[i])).filter((label) => label !== '');
  const distinct = [...new Set(labels)];
  const known = distinct.filter(isHeaderWord).length;
  // Data frames leave their index unnamed, and it may stand at either end.
  const unnamed = [used[0], used.at(-1) ?? 0].some((i) => isBlank(row[i]) && kinds[i] === 'date') ? 1 : 0;
  if (known < 2 && labels.length + unnamed < 0.6 * used.length) return 0;
  const notes = distinct.filter((label) => isUnitNote(label) || label.endsWith(':')).length;
  const dated = row.some((cell, i) => kinds[i] === 'date' && meaningsOf(textOf(cell)).includes('date'));
  return Math.max(0.1, distinct.length + 2 * known + (dated ? 2 : 0) - notes);
}

export interface Layout {
  /** The index of the header row, or -1. */
  header: number;
  /** The index of the first row that is neither a title nor a part of the header. */
  body: number;
}

/** `headerRow` is the user's word on it, counted from 1. */
export function findLayout(rows: Cell[][], headerRow?: number): Layout {
  const below = headerRow ? rows.slice(headerRow) : rows;
  const kinds = columnKinds(below.filter((row) => row.length > 1));
  const top: number[] = [];
  for (let i = headerRow ?? 0; i < rows.length && top.length < MAX_TITLE_ROWS; i++) {
    if (filledCount(rows[i]) > 0) top.push(i);
  }
  const firstData = (from: number) => top.find((i) => i > from && isData(rows[i], kinds));

  let header = (headerRow ?? 0) - 1;
  if (headerRow === undefined) {
    let [best, run] = [0, 0];
    for (const [place, i] of top.entries()) {
      const horizons = run === 0 && isRowOfHorizons(rows[i], rows[top[place + 1]]);
      run = !horizons && isData(rows[i], kinds) ? run + 1 : 0;
      if (run === RUN) break;
      // A row below the last of the data is a footer.
      if (run > 0 || (firstData(i) === undefined && firstData(-1) !== undefined && !horizons)) continue;
      const score = headerScore(rows[i], kinds) + (horizons ? 1 : 0);
      if (score > best || (score > 0 && score === best && !(i > (firstData(header) ?? Infinity)))) {
        [best, header] = [score, i];
      }
    }
  }

  const mayBeData = (i: number) =>
    isData(rows[i], kinds) ||
    (header >= 0 && rows[i].some((cell) => isValue(kindOf(cell)) && kindOf(cell) !== 'tenor')) ||
    rows[i].filter((cell) => optionTypeOf(textOf(cell))).length === 1;
  return { header, body: top.find((i) => i > header && mayBeData(i)) ?? header + 1 };
}
