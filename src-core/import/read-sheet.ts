/** From the cells of a sheet to a typed data set, with an account of how they were read. */
import { caveatText, Refusal, type Caveat } from '../errors.ts';
import type { DataContents, DataSet, DataType } from '../market/data-set.ts';
import { readCdsQuotes } from './readers/cds-quotes.ts';
import { listSome, shorten, textOf } from './cells/cells.ts';
import type { RawSheet } from './cells/rows.ts';
import { readChain } from './readers/chain/chain.ts';
import { readCurve } from './readers/curve.ts';
import { readDefaultRates } from './readers/default-rates.ts';
import { askForType, detectTypes } from './detect-type.ts';
import { readHistory } from './readers/history.ts';
import { Reader } from './table/reader.ts';
import { readStatement, type Statement } from './table/statement.ts';
import { withCaveats, type Reading, type ReadOptions } from './reading.ts';
import { reshape } from './table/reshape.ts';
import { buildTable, refuseSplitNumbers } from './table/build-table.ts';
import type { RawTable } from './table/table.ts';
import { dateColumns } from './readers/history-columns.ts';
import { holdsReturns, loneColumn, readUndatedReturns } from './readers/returns.ts';
import { readBondQuotes } from './readers/bond-quotes.ts';
import { readPeerSpreads } from './readers/peer-spreads.ts';
import { matrixHeaderRow, readTransitions } from './readers/transitions.ts';
import { readTrades } from './readers/trades/trades.ts';

const HEAD_ROWS = 12;
const MAX_HEAD_ROWS = 60;
const MAX_HEAD_COLUMNS = 60;

const READERS: { [Type in DataType]: (reader: Reader) => DataContents[Type] } = {
  prices: (reader) => readHistory(reader, 'prices'),
  spreads: (reader) => readHistory(reader, 'spreads'),
  returns: (reader) =>
    reader.named('dateColumn') || dateColumns(reader.table).length > 0
      ? readHistory(reader, 'returns')
      : readUndatedReturns(reader),
  chain: readChain,
  curve: readCurve,
  'cds-quotes': readCdsQuotes,
  'default-rates': readDefaultRates,
  transitions: readTransitions,
  'bond-quotes': readBondQuotes,
  peers: readPeerSpreads,
  trades: readTrades,
};

function problemOf(error: unknown): NonNullable<Reading['problem']> {
  if (!(error instanceof Refusal)) throw error;
  return { message: error.message, option: error.field as keyof ReadOptions | null };
}

/** The reading of a file that was refused before any table was found in it. */
export function unread(error: unknown, options: ReadOptions): Reading {
  return {
    data: null,
    problem: problemOf(error),
    options,
    otherTypes: [],
    choices: [],
    sheets: [],
    sections: [],
    columns: [],
    head: [],
    skipped: [],
    skippedCount: 0,
    asOf: null,
    caveats: [],
    warnings: [],
  };
}

function headOf({ rows }: RawSheet, headerRow: number): string[][] {
  return rows
    .slice(0, Math.min(MAX_HEAD_ROWS, headerRow + HEAD_ROWS))
    .map((row) => row.slice(0, MAX_HEAD_COLUMNS))
    .map((row) => row.map((cell) => shorten(typeof cell === 'string' ? cell : textOf(cell), 200)));
}

function refuseIfNoTable(table: RawTable): void {
  const { rows, columns, headerRow, sheet } = table;
  if (columns.length === 0 && table.titles.length === 0) throw new Refusal('There is nothing in it.');
  if (columns.length < 2 && !columns.some((column) => holdsReturns(table, column))) {
    throw new Refusal(
      'Only one column was found, and every kind of table but one of returns needs at least two.',
      sheet.separator === null ? 'sheet' : 'separator',
    );
  }
  if (rows.length === 0) throw new Refusal(`There are no rows of data below row ${headerRow}.`, 'headerRow');
  refuseSplitNumbers(table);
}

const namesRow = ({ code }: Caveat) => code === 'dates-out-of-order';

function readTable(table: RawTable, options: ReadOptions): Reading {
  const reader = new Reader(table, options);
  let data: DataSet | null = null;
  let problem: Reading['problem'] = null;
  let otherTypes: DataType[] = [];
  try {
    reader.settle('headerRow', table.headerRow);
    reader.once('checked', () => refuseIfNoTable(table));
    const types = reader.once('types', () => detectTypes(table));
    const type = options.type ?? types[0] ?? askForType();
    reader.settle('type', type);
    otherTypes = types.includes(type) ? types.filter((other) => other !== type) : [];
    data = { type, content: READERS[type](reader) } as DataSet;
  } catch (error) {
    problem = problemOf(error);
  }
  if (table.turned && (reader.skippedCount > 0 || problem || reader.caveats.some(namesRow))) {
    reader.warn({
      code: 'turned-table',
      message: 'The table runs across the file, so the rows named here are columns there.',
    });
  }
  return {
    data,
    problem,
    options: reader.options,
    otherTypes,
    choices: reader.choices,
    sheets: [],
    sections: [],
    columns: reader.columns,
    head: reader.once('head', () => headOf(table.sheet, table.headerRow)),
    skipped: reader.skipped.sort((a, b) => a.row - b.row),
    skippedCount: reader.skippedCount,
    asOf: reader.asOf,
    caveats: reader.caveats,
    warnings: reader.caveats.map(caveatText),
  };
}

function openStatement(
  whole: RawSheet,
  { sheet, headerRow, sections, chosen, unread: others }: Statement,
  options: ReadOptions,
) {
  const table = buildTable(sheet, headerRow);
  if ((options.type ?? detectTypes(table)[0]) !== 'trades') return null;
  const reading = readTable(table, { ...options, type: 'trades' });
  const message = `The file is a statement in sections. Read: ${listSome(chosen, 6)}. Not read: ${listSome(others, 6)}.`;
  const isSilent = others.length === 0 || options.section !== undefined;
  const caveats = [...(isSilent ? [] : [{ code: 'other-sections', message }]), ...reading.caveats];
  return () => withCaveats({ ...reading, sections, head: headOf(whole, headerRow) }, caveats);
}

/** Finds the sheet's table once. The function returned reads any one of its series. */
export function openSheet(sheet: RawSheet, options: ReadOptions): (column?: string) => Reading {
  try {
    const statement = readStatement(sheet, options);
    const read = statement && openStatement(sheet, statement, options);
    if (read) return read;
    const table =
      loneColumn(sheet) ??
      reshape(buildTable(sheet, options.headerRow ?? matrixHeaderRow(sheet)), options.type);
    return (column) => readTable(table, { ...options, column });
  } catch (error) {
    const reading = { ...unread(error, options), head: headOf(sheet, 0) };
    return () => reading;
  }
}
