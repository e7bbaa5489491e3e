/** A table may come in sections, each under a line of its own: "Puts", "Expiry: 2024-03-15" or a name. */
import { isBlank, textOf, type RawCell } from '../cells/cells.ts';
import { filledCount } from './header-row.ts';
import { parseNumeral } from '../cells/numerals.ts';
import { findDays } from '../cells/stamps.ts';
import type { Reader } from './reader.ts';
import { HEADER_AGAIN, type RawTable } from './table.ts';

const PAGE_NUMBER = /\b(?:page|seite|pagina|página)\b/i;

const isHeading = (row: RawCell[]) =>
  [1, 2].includes(filledCount(row)) && !row.some((cell) => parseNumeral(cell));
const lineOf = (row: RawCell[]) => row.flatMap((cell) => (isBlank(cell) ? [] : textOf(cell))).join(' ');

const headingRows = new WeakMap<RawTable, number[]>();

/** For each row, the meaning of the nearest heading above it that `understand` can read; or null. */
export function headingsAbove<Value>(table: RawTable, understand: (line: string) => Value | null) {
  const { rows } = table.sheet;
  const places =
    headingRows.get(table) ??
    rows.where((row) => !table.turned && rows.filled(row, 3) < 3 && isHeading(rows.at(row)));
  headingRows.set(table, places);
  let [next, current] = [0, null as Value | null];
  return table.rowNumbers.map((rowNumber) => {
    for (; next < places.length && places[next] < rowNumber; next++)
      current = understand(lineOf(rows.at(places[next]))) ?? current;
    return current;
  });
}

/** For each row, the line over its own copy of the header. Null unless those lines differ. */
export function sectionNames({ sheet, headerRow, setAside, rowNumbers }: RawTable): string[] | null {
  const headers = [
    headerRow,
    ...setAside.filter(({ reason }) => reason === HEADER_AGAIN).map(({ row }) => row),
  ];
  const names = headers.map((header) => {
    const above = sheet.rows
      .slice(Math.max(0, header - 3), header - 1)
      .findLast((row) => filledCount(row) > 0);
    return above && isHeading(above) ? lineOf(above) : '';
  });
  if (new Set(names).size < 2 || names.some((name) => name === '' || PAGE_NUMBER.test(name))) return null;
  let section = 0;
  return rowNumbers.map((rowNumber) => {
    while (headers[section + 1] < rowNumber) section++;
    return names[section];
  });
}

export const SAYS_EXPIRY = /(?:\bexp(?:y|ir\p{L}*)?|matur\p{L}*|verfall\p{L}*)(?:\W+(?:date|on|day))?\W*$/iu;
const SAYS_OTHER = /export|print|download|generated/i;

export const daysInTitles = ({ table, options }: Reader) =>
  table.titles.flatMap((row) => findDays(row.join(' '), options.dateOrder));

/** The date that the lines above the table give its figures. */
export function dayInTitles(reader: Reader, other?: number): number | null {
  const isOwn = ({ day, before }: { day: number; before: string }) =>
    day !== other && !SAYS_EXPIRY.test(before) && !SAYS_OTHER.test(before);
  return daysInTitles(reader).find(isOwn)?.day ?? null;
}
