/** A book's trades. None is dropped: a cell that cannot be understood stays as its text, and stops its trade. */
import { Refusal } from '../../../errors.ts';
import { TRADE_COLUMNS, TRADE_TERMS, type TradeRow } from '../../../market/data-set.ts';
import { groupBy } from '../../../numerics/grouping.ts';
import { withCount } from '../../../wording.ts';
import { exerciseOfRoot, type ListedOption } from '../../cells/option-symbols.ts';
import { isHolding, productOf } from '../../cells/trade-words.ts';
import { isoOf } from '../../table/date-columns.ts';
import type { Reader } from '../../table/reader.ts';
import { readSymbols, refuseUnknownSymbols } from '../../table/symbol-columns.ts';
import { findSources, type TradeColumns } from './columns.ts';
import { contractReader, isGrouped } from './contracts.ts';
import { readCounts, readSizes, warnOfUnreadSides, withSides } from './quantities.ts';
import { onceEach, saysTotal } from './totals.ts';

const NEEDED = TRADE_TERMS.filter((field) => field !== 'nettingSet');

/** Whether a row with one cell is a heading or a note, and not a trade with much missing. */
function isNote(reader: Reader, { counterparty, id }: TradeColumns, row: number, end: number): boolean {
  if (row >= end) return true;
  const name = reader.name(row, counterparty);
  if (name === '') return reader.text(row, id) === '' || !/^\S*\d\S*$/.test(reader.text(row, id));
  const heads = reader.name(row + 1, counterparty) === name || isGrouped(reader, counterparty);
  return heads || /:| /.test(name) || !productOf(name).unknown;
}

function refuseOrWarnOfMissing(reader: Reader, sources: TradeColumns, trades: TradeRow[]): void {
  const lacking = NEEDED.filter(
    (field) => !sources[field] && trades.every((trade) => trade[field] === undefined),
  );
  const missing = lacking.filter((field) => field !== 'quantity' || !sources.long);
  if (missing.includes('strike')) refuseUnknownSymbols(reader);
  if (missing.length > 3) {
    throw new Refusal(
      `No columns were found for ${missing.join(', ')}. Head them Counterparty, Netting set, Underlying, Type, Strike, Maturity and Quantity, or choose each column.`,
      'headerRow',
    );
  }
  if (missing.length === 0) return;
  const remedy =
    missing.includes('counterparty') && 'Choose its column, or give one counterparty for the whole file.';
  reader.warn({
    code: 'missing-column',
    message: `No column was found for: ${missing.join(', ')}.`,
    ...(remedy && { remedy }),
  });
}

/** Shares, funds and cash beside a broker's options are no claims on a counterparty. */
function isOwnedOutright(
  reader: Reader,
  { symbol, counterparty }: TradeColumns,
  row: number,
  count: number,
): boolean {
  const classes = reader.table.columns.filter(
    ({ meanings }) => meanings.includes('product') || meanings.includes('optionType'),
  );
  const stated = classes.map((column) => reader.text(row, column));
  if (stated.some((text) => productOf(text).exotic || /opt|warrant/i.test(text))) return false;
  const name = reader.text(row, symbol);
  if (reader.table.rows.at(row).some(saysTotal)) return false;
  const ofBroker = symbol !== undefined && !counterparty?.meanings.includes('counterparty');
  // A deposit or a fee has no quantity.
  if (ofBroker && !count && !/\d/.test(name)) return true;
  return (
    stated.some(isHolding) ||
    /^cash\b/i.test(name) ||
    (ofBroker && /^[A-Z]{1,5}(?:[./ ][A-Z])?\**$/.test(name))
  );
}

function warnOfRows(
  reader: Reader,
  code: string,
  rows: number[],
  say: (trades: string, rows: string) => string,
) {
  if (rows.length > 0)
    reader.warn({ code, message: say(withCount(rows.length, 'trade'), `row ${reader.rowList(rows)}`) });
}

/** Its fields in their usual order, without those that it lacks but with a place for the quantity. */
function inOrder(trade: TradeRow): TradeRow {
  const ordered: TradeRow = {};
  for (const key of TRADE_COLUMNS)
    if (trade[key] !== undefined || key === 'quantity') ordered[key] = trade[key];
  return ordered;
}

/** The rows that have the id and the terms of an earlier one. */
function repeatsAmong(rows: number[], trades: TradeRow[]): number[] {
  const ids = rows.map((row) => trades[row].id ?? '').sort();
  const repeated = new Set(ids.filter((id, i) => id !== '' && id === ids[i - 1]));
  if (repeated.size === 0) return [];
  const sharing = rows.filter((row) => repeated.has(trades[row].id ?? ''));
  return [...groupBy(sharing, (row) => JSON.stringify(trades[row])).values()].flatMap((same) =>
    same.slice(1),
  );
}

export function readTrades(reader: Reader): TradeRow[] {
  const { table } = reader;
  const sources = findSources(reader);
  const symbols = sources.symbol ? readSymbols(reader, sources.symbol) : [];
  if (sources.symbol) {
    const show = (option?: ListedOption | null) =>
      option ? `${option.root} ${isoOf(option.expiry)} ${option.type} ${option.strike}` : null;
    reader.use(sources.symbol, 'contract', 'option symbols', (row) => show(symbols[row]));
  }
  const readContract = contractReader(reader, sources, symbols);
  const countAt = readCounts(reader, sources);
  const signedAt = withSides(reader, sources, countAt);

  const end = reader.rows.findLastIndex((row) => table.rows.filled(row, 2) > 1) + 1;
  const { length } = reader.rows;
  const [isSound, isContract] = [new Uint8Array(length), new Uint8Array(length)];
  const payouts = new Map<number, number>();
  const all = reader.rows.map((row) => {
    const contract = readContract(row);
    [isSound[row], isContract[row]] = [Number(contract.sound), Number(contract.isContract)];
    if (contract.payout !== 1) payouts.set(row, contract.payout);
    return inOrder(contract.trade);
  });
  const holdings: number[] = [];
  const lines = reader.rows.filter((row) => {
    const isLone = table.rows.filled(row, 2) === 1 && !symbols[row];
    if (isLone && isNote(reader, sources, row, end))
      reader.skip(row, row < end ? 'A heading' : 'A note below the table');
    else if (!isContract[row] && isOwnedOutright(reader, sources, row, countAt(row))) holdings.push(row);
    else return true;
    return false;
  });
  for (const row of holdings) reader.skip(row, 'Shares, a fund, a bond or cash');
  const contractAt = (row: number) => (isContract[row] ? all[row] : null);
  const rows = onceEach({ reader, sources, contractAt, countAt, signedAt }, lines, holdings.length === 0);
  if (rows.length === 0)
    throw new Refusal(
      `The table has no trades${holdings.length > 0 ? ', only shares, funds, bonds or cash' : ''}.`,
    );
  const trades = rows.map((row) => all[row]);
  refuseOrWarnOfMissing(reader, sources, trades);
  const sizeAt = readSizes(reader, sources, rows, countAt);

  const asWritten = (row: number) => {
    const written = [sources.quantity, sources.long, sources.short]
      .map((column) => reader.text(row, column))
      .join(' ')
      .trim();
    if (written === '') return undefined;
    if (Number.isNaN(sizeAt(row))) return `${written} (no multiplier)`;
    return sources.side ? `${reader.text(row, sources.side) || '(no side)'} ${written}` : written;
  };
  const needed = NEEDED.filter((field) => sources[field]);
  const flawed = rows.filter((row) => {
    const trade = all[row];
    const units = signedAt(row) * sizeAt(row) * (payouts.get(row) ?? 1);
    const rounded =
      Number.isInteger(units) && Math.abs(units) < 1e15 ? units + 0 : Number(units.toPrecision(15));
    trade.quantity = Number.isFinite(rounded) ? rounded : asWritten(row);
    if (trade.quantity === undefined) delete trade.quantity;
    return (
      !isSound[row] ||
      typeof trade.quantity === 'string' ||
      needed.some((field) => trade[field] === undefined)
    );
  });

  if (!sources.side && !sources.long && !trades.some(({ quantity }) => Number(quantity) < 0))
    warnOfUnreadSides(reader, sources);
  warnOfRows(
    reader,
    'unreadable-trades',
    flawed,
    (some, where) => `Cells are missing or cannot be understood in ${some}, kept as written: ${where}.`,
  );
  const stopped = rows.filter((row) => all[row].problem);
  warnOfRows(
    reader,
    'stopped-trades',
    stopped,
    (some, where) => `The book cannot value ${some}: ${where}. In the first: ${all[stopped[0]].problem}`,
  );
  warnOfRows(
    reader,
    'holdings-left-out',
    holdings,
    (_, where) =>
      `Shares, funds, bonds and cash are no trades with a counterparty, and were left out: ${where}.`,
  );
  const listed = rows.filter(
    (row) => symbols[row] && !all[row].exercise && exerciseOfRoot(symbols[row].root) === 'american',
  );
  warnOfRows(
    reader,
    'listed-american',
    listed,
    (some) =>
      `Listed options on shares are usually American. The file gives no style for ${some}, which the book values as European.`,
  );
  warnOfRows(
    reader,
    'repeated-trades',
    repeatsAmong(rows, all),
    (some, where) => `An earlier id and its terms come again in ${some}, and all were kept: ${where}.`,
  );
  return trades;
}
