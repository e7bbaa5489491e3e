/** A book's trades. None is dropped: a cell that cannot be understood stays as its text, and stops its trade. */
import { Refusal } from '../../../errors.ts';
import { TRADE_COLUMNS, type TradeRow } from '../../../market/data-set.ts';
import { dayNumber } from '../../../market/dates.ts';
import { counted, groupBy, isBlank, isGap, listSome, quoted, textOf } from '../../cells/cells.ts';
import { exerciseOfRoot, underlyingOfRoot, type ListedOption } from '../../cells/option-symbols.ts';
import { parseStamp } from '../../cells/stamps.ts';
import { parseTenor, unitsPerYear } from '../../cells/tenors.ts';
import { currencyOf, isHolding, productOf } from '../../cells/trade-words.ts';
import { meaningsOf } from '../../cells/vocabulary.ts';
import { holdsDates, isoOf } from '../../table/date-columns.ts';
import type { Reader } from '../../table/reader.ts';
import { headingsAbove } from '../../table/sections.ts';
import { readSymbols } from '../../table/symbol-columns.ts';
import { headerText, type Column } from '../../table/table.ts';
import { findSources, isPair, type Sources } from './columns.ts';
import { plainNumbers, readCounts, readSizes, warnOfUnreadSides, withSides } from './quantities.ts';
import { fieldsOf, readTerms } from './terms.ts';
import { onceEach, saysTotal, type Line } from './totals.ts';

/** A cell as understood, or null. */
type Understand = (row: number) => string | number | null;

const NEEDED = ['counterparty', 'underlying', 'type', 'strike', 'maturity', 'quantity'] as const;

const orNull = (value: number) => (Number.isNaN(value) ? null : value);

function maturities(reader: Reader, column: Column): Understand {
  const isDate = (row: number) =>
    parseStamp(reader.cell(row, column)) || /^\d{5,8}$/.test(reader.text(row, column));
  const someDates = holdsDates(reader.table, column) || reader.rows.some(isDate);
  const numberAt = plainNumbers(reader, column, 'maturity');
  const days = someDates ? reader.dates(column, 'maturity') : null;
  const perYear = /^dte$/i.test(column.label) ? 365 : (unitsPerYear(headerText(column)) ?? 1);
  return (row) => {
    const cell = reader.cell(row, column);
    if (days && !Number.isNaN(days[row]) && (perYear < 365 || parseStamp(cell))) return isoOf(days[row]);
    return parseTenor(cell) ?? orNull(numberAt(row) / perYear);
  };
}

/** The currency of each row: from its column, or from its strike where the strikes carry different signs. */
function currencies(reader: Reader, { currency, strike }: Sources): (row: number) => string {
  if (currency) {
    reader.use(currency, 'currency');
    return (row) => (isGap(reader.cell(row, currency)) ? '' : currencyOf(reader.text(row, currency)));
  }
  const signs = reader.rows.map(
    (row) =>
      /^(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}(?= ?\d))|(?<=\d ?)(?:\p{Sc}|[A-Z]{3})$/u.exec(
        reader.text(row, strike),
      )?.[0] ?? '',
  );
  return new Set(signs).size > 1 ? (row) => currencyOf(signs[row]) : () => '';
}

/** Whether counterparties' names stand only over their trades, and never beside them. */
const isGrouped = (reader: Reader, column?: Column) =>
  reader.once('grouped', () =>
    reader.rows.every((row) => reader.text(row, column) === '' || reader.table.rows.filled(row, 4) < 4),
  );

/** A counterparty may head its section, as "Counterparty: JPM" or as a name alone in its column. */
function headedCounterparties(reader: Reader, { counterparty }: Sources): (string | null)[] {
  const labelled = headingsAbove(reader.table, (line) => {
    const [, label = '', name] = /^([^:]+): *(.+)/.exec(line) ?? /^(counterparty) (.+)/i.exec(line) ?? [];
    return meaningsOf(label).includes('counterparty') ? name : null;
  });
  let above: string | null = null;
  return reader.rows.map((row) => {
    const name = reader.name(row, counterparty);
    if (name !== '') above = isGrouped(reader, counterparty) && !name.includes(':') ? name : null;
    return above ?? labelled[row];
  });
}

/** Whether a row with one cell is a heading or a note, and not a trade with much missing. */
function isNote(reader: Reader, { counterparty, id }: Sources, row: number, end: number): boolean {
  if (row >= end) return true;
  const name = reader.name(row, counterparty);
  if (name === '') return reader.text(row, id) === '' || !/^\S*\d\S*$/.test(reader.text(row, id));
  const heads = reader.name(row + 1, counterparty) === name || isGrouped(reader, counterparty);
  return heads || /:| /.test(name) || !productOf(name).unknown;
}

/** Fills in what a symbol says, and stops a trade whose columns say otherwise. */
function withSymbol(trade: TradeRow, { root, type, strike, expiry }: ListedOption, symbol: string): TradeRow {
  const days = typeof trade.maturity === 'string' ? Math.abs(dayNumber(trade.maturity) - expiry) : 0;
  // Symbols once carried the Saturday after the last day of trading.
  const differs = days > 1 || (trade.strike ?? strike) !== strike;
  return {
    underlying: underlyingOfRoot(root),
    type,
    strike,
    maturity: isoOf(expiry),
    ...(differs && { problem: `Its strike or expiry is not that of its symbol, ${symbol}.` }),
    ...trade,
  };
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

/** Each row's trade, but for its quantity, and whether every cell was understood. */
function contractReader(reader: Reader, sources: Sources, symbols: (ListedOption | null)[]) {
  const termsAt = readTerms(reader, sources);
  const currencyAt = currencies(reader, sources);
  const headed = headedCounterparties(reader, sources);
  const readers = (['id', 'counterparty', 'nettingSet', 'underlying', 'strike', 'maturity'] as const).flatMap(
    (field) => {
      const column = sources[field];
      if (!column) return [];
      const strikeAt = field === 'strike' && plainNumbers(reader, column, 'strike');
      const understand: Understand = strikeAt
        ? (row) => orNull(strikeAt(row))
        : field === 'maturity'
          ? maturities(reader, column)
          : (row) => (field === 'id' ? reader.text(row, column) : reader.name(row, column));
      const { format } = reader.columns[reader.table.columns.indexOf(column)];
      reader.use(column, field === 'nettingSet' ? 'netting set' : field, format, understand);
      return [{ field, column, understand }];
    },
  );
  if (sources.type) reader.use(sources.type, 'type', 'text', (row) => fieldsOf(termsAt(row)).type ?? null);

  return (row: number) => {
    const [terms, option, currency] = [termsAt(row), symbols[row], currencyAt(row)];
    if (option && terms.option && terms.option !== option.type)
      terms.problems.push(`Its symbol is a ${option.type}'s.`);
    terms.option ??= option?.type;
    let trade: TradeRow = { ...fieldsOf(terms), ...(currency && { currency }) };
    let understood = Number(trade.type !== undefined);
    let sound = understood > 0;
    if (!sound && reader.text(row, sources.type) !== '') trade.type = reader.text(row, sources.type);
    for (const { field, column, understand } of readers) {
      const isTerm = field === 'strike' || field === 'maturity';
      const cell = reader.cell(row, column);
      if (isBlank(cell) || (isGap(cell) && (option || field === 'id') && field !== 'counterparty')) continue;
      const value = understand(row);
      trade[field] = value ?? reader.text(row, column);
      sound &&= value !== null;
      if (isTerm && value) understood++;
    }
    if (option) trade = withSymbol(trade, option, quoted(reader.text(row, sources.symbol)));
    else if (reader.text(row, sources.symbol) !== '') trade.underlying ??= reader.text(row, sources.symbol);
    const pair = isPair(sources.underlying) && /^([A-Z]{3})[/ ]?([A-Z]{3})$/.exec(String(trade.underlying));
    // EURUSD is the euro, priced in dollars.
    if (pair) trade = { currency: pair[2], ...trade, underlying: pair[1] };
    const counterparty = trade.counterparty ?? headed[row] ?? reader.given.counterparty;
    if (counterparty !== undefined) trade.counterparty = counterparty;
    return { trade, sound, isContract: understood > 0, payout: terms.digital ? (terms.payout ?? 1) : 1 };
  };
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
    return Object.fromEntries(TRADE_COLUMNS.flatMap((key) => (key in trade ? [[key, trade[key]]] : [])));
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
  const alike = groupBy(
    rows.filter((row) => contracts[row].trade.id),
    (row) => JSON.stringify(contracts[row].trade),
  );
  const repeats = [...alike.values()].flatMap((same) => same.slice(1));
  warnOfRows(
    reader,
    'repeated-trades',
    repeats,
    (some, where) => `An earlier id and its terms come again in ${some}, and all were kept: ${where}.`,
  );
  return trades;
}
