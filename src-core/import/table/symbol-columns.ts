/** Columns that are known by their cells: option symbols, and calls and puts. */
import { Refusal } from '../../errors.ts';
import { quoted, textOf } from '../cells/cells.ts';
import { parseOptionSymbol, type ListedOption } from '../cells/option-symbols.ts';
import { optionTypeOf } from '../cells/vocabulary.ts';
import type { Reader } from './reader.ts';
import type { RawColumn, RawTable } from './table.ts';

/** Whether at least this share of the column's filled cells pass the test. */
export function mostly(
  table: RawTable,
  column: RawColumn,
  test: (text: string) => unknown,
  share = 0.5,
): boolean {
  // A broker may write the dates of lots under their position's symbol, and they outnumber it.
  const isMixed = column.kind === 'date' && column.meanings.some((m) => m === 'name' || m === 'description');
  if (column.kind !== 'text' && !isMixed) return false;
  const texts = table.rows.sample(column.index, share < 0.5 ? 500 : 30).map(textOf);
  const filled = texts.filter((text) => text !== '');
  const passed = filled.filter((text) => test(text)).length;
  return passed > 0 && passed >= share * filled.length;
}

const isSymbol = (text: string) =>
  parseOptionSymbol(text) ?? (text.includes('/') && parseOptionSymbol(text, true));

/** A broker's list may hold a few options among many shares: then any `share` above none will do. */
export const symbolColumns = (table: RawTable, share?: number) =>
  table.columns.filter((column) => mostly(table, column, isSymbol, share));

/** Like NIFTY24JUN23000CE, ESM4 C5000 or AAPL/21M24C150:xcbf, whose expiry depends on an exchange's own rules. */
const UNKNOWN_SYMBOL = /^\S*[A-Z]\S*\d.*(?:\d[CP]E|[\d ][CP] ?\d[\d.]*(?::\w+)?)$/;

/** For a table in which no strike or expiry was found. */
export function refuseUnknownSymbols(reader: Reader): void {
  const isUnknown = (text: string) => text.length < 50 && UNKNOWN_SYMBOL.test(text) && !isSymbol(text);
  const column = reader.table.columns.find((candidate) => mostly(reader.table, candidate, isUnknown));
  if (!column) return;
  const example = reader.table.rows.sample(column.index, 30).map(textOf).find(isUnknown);
  throw new Refusal(
    `${quoted(example)} in ${column.name} looks like an option symbol, in a form that is not read. Add columns headed Underlying, Type, Strike and Expiry.`,
  );
}

/** A column of calls and puts, whatever its header. */
export function optionTypeColumn(table: RawTable): RawColumn | undefined {
  const found = table.columns.filter((column) => mostly(table, column, optionTypeOf));
  return (
    found.find((column) => column.meanings.includes('optionType')) ??
    found.find((column) => column.meanings.every((meaning) => meaning === 'product' || meaning === 'side'))
  );
}

/** Each row's option. The order of day and month is decided from the whole column. */
export function readSymbols(reader: Reader, column: RawColumn): (ListedOption | null)[] {
  return reader.once(`symbols ${column.index}`, () => {
    const parse = (row: number, dayFirst = false) => parseOptionSymbol(reader.text(row, column), dayFirst);
    const options = reader.rows.map((row) => parse(row));
    const dayFirst = options.some((option, row) => !option && parse(row, true));
    return dayFirst ? reader.rows.map((row) => parse(row, true)) : options;
  });
}
