/** A book's trades. None is dropped: a cell that cannot be understood stays as its text, and stops its trade. */
import { Refusal } from '../../../errors.ts';
import { TRADE_COLUMNS, type TradeRow } from '../../../market/data-set.ts';
import { counted, groupBy, listSome, textOf } from '../../cells/cells.ts';
import { exerciseOfRoot, type ListedOption } from '../../cells/option-symbols.ts';
import { isHolding, productOf } from '../../cells/trade-words.ts';
import { isoOf } from '../../table/date-columns.ts';
import type { Reader } from '../../table/reader.ts';
import { readSymbols } from '../../table/symbol-columns.ts';
import { findSources, type Sources } from './columns.ts';
import { contractReader, isGrouped } from './contracts.ts';
import { readCounts, readSizes, warnOfUnreadSides, withSides } from './quantities.ts';
import { onceEach, saysTotal, type Line } from './totals.ts';

const NEEDED = ['counterparty', 'underlying', 'type', 'strike', 'maturity', 'quantity'] as const;

/** Whether a row with one cell is a heading or a note, and not a trade with much missing. */
function isNote(reader: Reader, { counterparty, id }: Sources, row: number, end: number): boolean {
  if (row >= end) return true;
  const name = reader.name(row, counterparty);
  if (name === '') return reader.text(row, id) === '' || !/^\S*\d\S*$/.test(reader.text(row, id));
  const heads = reader.name(row + 1, counterparty) === name || isGrouped(reader, counterparty);
  return heads || /:| /.test(name) || !productOf(name).unknown;
}

function refuseOrWarnOfMissing(reader: Reader, sources: Sources, trades: TradeRow[]): void {
  const lacking = NEEDED.filter(
    (field) => !sources[field] && trades.every((trade) => trade[field] === undefined),
  );
  const missing = lacking.filter((field) => field !== 'quantity' || !sources.long);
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
function isOwnedOutright(reader: Reader, { symbol, counterparty }: Sources, { row, count }: Line): boolean {
  const classes = reader.table.columns.filter(
    ({ meanings }) => meanings.includes('product') || meanings.includes('optionType'),
  );
  const stated = classes.map((column) => reader.text(row, column));
  if (stated.some((text) => productOf(text).exotic || /opt|warrant/i.test(text))) return false;
  const name = reader.text(row, symbol);
  if (reader.table.rows.at(row).some((cell) => saysTotal(textOf(cell)))) return false;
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
  const numbers = listSome(
    rows.map((row) => String(reader.table.rowNumbers[row])),
    8,
  );
  if (rows.length > 0) reader.warn({ code, message: say(counted(rows.length, 'trade'), `row ${numbers}`) });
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
  const contracts = reader.rows.map(contractReader(reader, sources, symbols));
  const countAt = readCounts(reader, sources);
  const signedAt = withSides(reader, sources, countAt);

  const end = reader.rows.findLastIndex((row) => table.rows.filled(row, 2) > 1) + 1;
  const holdings: number[] = [];
  const lineAt = (row: number): Line => ({ row, key: null, count: countAt(row), signed: signedAt(row) });
  const lines = reader.rows.flatMap((row): Line[] => {
    const { trade, isContract } = contracts[row];
    const isLone = table.rows.filled(row, 4) === 1 && !symbols[row];
    if (isLone && isNote(reader, sources, row, end))
      reader.skip(row, row < end ? 'A heading' : 'A note below the table');
    else if (!isContract && isOwnedOutright(reader, sources, lineAt(row))) holdings.push(row);
    else if (!isContract) return [lineAt(row)];
    else {
      const terms = [trade.type, trade.strike, trade.maturity].join('\t');
      return [{ ...lineAt(row), terms, key: [trade.counterparty, trade.underlying, terms].join('\t') }];
    }
    return [];
  });
  for (const row of holdings) reader.skip(row, 'Shares, a fund, a bond or cash');
  const rows = onceEach(reader, sources, lines, holdings.length === 0).map(({ row }) => row);
  if (rows.length === 0)
    throw new Refusal(
      `The table has no trades${holdings.length > 0 ? ', only shares, funds, bonds or cash' : ''}.`,
    );
  refuseOrWarnOfMissing(
    reader,
    sources,
    rows.map((row) => contracts[row].trade),
  );
  const sizeAt = readSizes(reader, sources, rows, countAt);

  const flawed: number[] = [];
  const trades = rows.map((row): TradeRow => {
    const { trade, sound, payout } = contracts[row];
    const quantity = Number((signedAt(row) * sizeAt(row) * payout).toPrecision(15));
    const written = [sources.quantity, sources.long, sources.short]
      .map((column) => reader.text(row, column))
      .join(' ')
      .trim();
    const side =
      sources.side && !Number.isNaN(sizeAt(row)) ? `${reader.text(row, sources.side) || '(no side)'} ` : '';
    if (Number.isFinite(quantity)) trade.quantity = quantity;
    else if (written !== '')
      trade.quantity = side + written + (Number.isNaN(sizeAt(row)) ? ' (no multiplier)' : '');
    const isWhole = NEEDED.every((field) => trade[field] !== undefined || !sources[field]);
    if (!sound || !isWhole || (written !== '' && !Number.isFinite(quantity))) flawed.push(row);
    const ordered: TradeRow = {};
    for (const key of TRADE_COLUMNS) if (key in trade) ordered[key] = trade[key];
    return ordered;
  });

  if (!sources.side && !sources.long && !trades.some(({ quantity }) => Number(quantity) < 0))
    warnOfUnreadSides(reader, sources);
  warnOfRows(
    reader,
    'unreadable-trades',
    flawed,
    (some, where) => `Cells are missing or cannot be understood in ${some}, kept as written: ${where}.`,
  );
  const stopped = rows.filter((row) => contracts[row].trade.problem);
  warnOfRows(
    reader,
    'stopped-trades',
    stopped,
    (some, where) =>
      `The book cannot value ${some}: ${where}. In the first: ${contracts[stopped[0]].trade.problem}`,
  );
  warnOfRows(
    reader,
    'holdings-left-out',
    holdings,
    (_, where) =>
      `Shares, funds, bonds and cash are no trades with a counterparty, and were left out: ${where}.`,
  );
  const listed = rows.filter(
    (row) =>
      symbols[row] && !contracts[row].trade.exercise && exerciseOfRoot(symbols[row].root) === 'american',
  );
  warnOfRows(
    reader,
    'listed-american',
    listed,
    (some) =>
      `Listed options on shares are usually American. The file gives no style for ${some}, which the book values as European.`,
  );
  const byId = groupBy(
    rows.filter((row) => contracts[row].trade.id),
    (row) => contracts[row].trade.id,
  );
  const repeats = [...byId.values()]
    .filter((same) => same.length > 1)
    .flatMap((same) => [...groupBy(same, (row) => JSON.stringify(contracts[row].trade)).values()])
    .flatMap((same) => same.slice(1));
  warnOfRows(
    reader,
    'repeated-trades',
    repeats,
    (some, where) => `An earlier id and its terms come again in ${some}, and all were kept: ${where}.`,
  );
  return trades;
}
