/** A book's trades. No trade is dropped: a cell that cannot be understood stays as its text, to be mended in the form. */
import { Refusal } from '../../errors.ts';
import { TRADE_COLUMNS, type TradeRow } from '../../market/data-set.ts';
import { counted, isBlank, listSome } from '../cells/cells.ts';
import { optionTypeColumn } from './chain-columns.ts';
import { readExercise } from './chain-facts.ts';
import { holdsDates, isoOf } from '../table/date-columns.ts';
import { filledCount } from '../table/header-row.ts';
import type { Reader } from '../table/reader.ts';
import { TRADE_OPTIONS } from '../reading.ts';
import { parseStamp } from '../cells/stamps.ts';
import { columnFor, columnsFor, headerText, type Column, type Table } from '../table/table.ts';
import { parseTenor, unitsPerYear } from '../cells/tenors.ts';
import { fold, mentions, optionTypeOf } from '../cells/vocabulary.ts';

type Field = keyof TradeRow;
type Sources = Partial<Record<Field | 'side' | 'multiplier', Column>>;
/** A cell as understood, or null. */
type Understand = (row: number) => string | number | null;

const BUYS =
  /^(?:b|buy(?: to \w+)?|bto|bot|bought|buyer|holder|held|purchased?|long|l|k|kauf|kaufer|achat|acheteur|compra|acquisto|koop|\+|買い?|买入?)\.?$/;
const SELLS =
  /^(?:s|sell(?: to \w+)?|sto|sld|sold|seller|sale|short|writer?|written|v|verkauf|verkaufer|vente|vendeur|venta|venda|vendita|verkoop|[-−]|売り?|卖出?)\.?$/;
const TIME_LEFT = /to (?:expir|maturity)/i;

const signOf = (text: string) => (BUYS.test(fold(text)) ? 1 : SELLS.test(fold(text)) ? -1 : NaN);

/** Without a header the columns are in the order of the form, with or without netting sets. */
function byPosition(table: Table): Sources {
  const { columns } = table;
  const start = columns[0].index;
  const type = optionTypeColumn(table);
  const netted = type ? type.index - start > 2 : columns[columns.length - 1].index - start > 5;
  const fields = TRADE_COLUMNS.filter((field) => netted || field !== 'nettingSet');
  return Object.fromEntries(fields.map((field, i) => [field, columns.find((c) => c.index === start + i)]));
}

function byHeader(table: Table): Sources {
  const texts = (meaning: 'counterparty' | 'underlying') => {
    const found = columnsFor(table, meaning);
    return found.find((column) => fold(column.label).replace(/\W/g, '').startsWith(meaning)) ?? found[0];
  };
  const quantities = columnsFor(table, 'quantity').filter((column) => column.kind !== 'text');
  return {
    counterparty: texts('counterparty'),
    nettingSet: columnFor(table, 'nettingSet'),
    underlying: texts('underlying'),
    type: optionTypeColumn(table) ?? columnFor(table, 'optionType'),
    strike: columnFor(table, 'strike'),
    maturity: columnFor(table, 'expiry', 'tenor') ?? table.columns.find(({ label }) => TIME_LEFT.test(label)),
    quantity:
      quantities.find((column) => /^q/i.test(column.label)) ??
      // An amount may be money.
      quantities.find((column) => !/amount/i.test(column.label)) ??
      quantities[0] ??
      columnFor(table, 'quantity'),
  };
}

/** The columns that the user names take the place of those that were found. */
function overruled(reader: Reader, found: Sources): Sources {
  const named = Object.entries(TRADE_OPTIONS).flatMap(([field, option]) => {
    const column = reader.named(option);
    return column ? [[field, column] as const] : [];
  });
  const kept = Object.entries(found).filter(([, column]) => !named.some(([, taken]) => taken === column));
  return Object.fromEntries([...kept, ...named]);
}

/** A quantity that the user has named may already be in units, so no multiplier is assumed for it. */
function multiplierColumn(reader: Reader, { multiplier, quantity }: Sources): Column | undefined {
  const found = columnFor(reader.table, 'multiplier');
  if (multiplier || found?.kind !== 'number' || found === quantity) return multiplier;
  if (!reader.named(TRADE_OPTIONS.quantity)) return found;
  reader.warn({
    code: 'trade-terms',
    message: `${found.name} was not applied. If the quantities count contracts, choose it as the multiplier.`,
  });
  return undefined;
}

function freeColumns({ table }: Reader, sources: Sources): Column[] {
  const taken = Object.values(sources);
  return table.columns.filter((column) => column.kind !== 'empty' && !taken.includes(column));
}

/** A column of buys and sells is known by its cells: to miss it would turn every sale into a purchase. */
function sideColumn(reader: Reader, sources: Sources): Column | undefined {
  const free = freeColumns(reader, sources);
  const rows = reader.rows.slice(0, 50);
  const holdsSides = (column: Column) =>
    rows.filter((row) => signOf(reader.text(row, column))).length > rows.length / 2;
  const isWordy = (column: Column) =>
    new Set(rows.map((row) => reader.text(row, column))).size > 1 || reader.text(0, column).length > 1;
  return (
    free.find((column) => column.meanings.includes('side')) ??
    free.find((column) => holdsSides(column) && isWordy(column))
  );
}

function maturities(reader: Reader, column: Column): Understand {
  const dated = holdsDates(reader.table, column);
  const isDate = (row: number) =>
    parseStamp(reader.cell(row, column)) || /^\d{5,8}$/.test(reader.text(row, column));
  const someDates = dated || reader.rows.some(isDate);
  const days = someDates ? reader.dates(column, 'maturity') : null;
  const { values, units } = reader.numbers(column, 'maturity');
  const perYear = unitsPerYear(headerText(column)) ?? 1;
  return (row) => {
    const cell = reader.cell(row, column);
    if (days && !Number.isNaN(days[row]) && (perYear < 365 || parseStamp(cell))) return isoOf(days[row]);
    return parseTenor(cell) ?? (Number.isNaN(values[row]) || units.has(row) ? null : values[row] / perYear);
  };
}

function plainNumbers(reader: Reader, column: Column, role: string): (row: number) => number | null {
  const { values, units } = reader.numbers(column, role);
  return (row) => (Number.isNaN(values[row]) || units.has(row) ? null : values[row]);
}

/** The book counts units of the underlying, and a contract may be for a hundred. */
function unitsOfUnderlying(
  reader: Reader,
  column: Column,
  multiplier?: Column,
): (row: number) => number | null {
  const countAt = plainNumbers(reader, column, 'quantity');
  if (!multiplier) return countAt;
  const sizeAt = plainNumbers(reader, multiplier, 'multiplier');
  reader.warn({ code: 'trade-terms', message: `Each quantity is ${column.name} times ${multiplier.name}.` });
  return (row) => {
    const [count, size] = [countAt(row), sizeAt(row)];
    return count === null || size === null || size <= 0 ? null : count * size;
  };
}

/** A sale is negative whether or not it is so written. A purchase of a negative quantity is a contradiction. */
function quantities(reader: Reader, column: Column, { side, multiplier }: Sources): Understand {
  const amountAt = unitsOfUnderlying(reader, column, multiplier);
  if (!side) return amountAt;
  reader.use(side, 'buy or sell');
  return (row) => {
    const [amount, word] = [amountAt(row), reader.text(row, side)];
    if (amount === null || (word === '' && amount < 0)) return amount;
    const sign = signOf(word) || Number(word.replace('−', '-'));
    return sign === -1 ? 0 - Math.abs(amount) : sign === 1 && amount >= 0 ? amount : null;
  };
}

function understanding(reader: Reader, field: Field, column: Column, sources: Sources): Understand {
  if (field === 'type') return (row) => optionTypeOf(reader.text(row, column));
  if (field === 'strike') return plainNumbers(reader, column, 'strike');
  if (field === 'maturity') return maturities(reader, column);
  if (field === 'quantity') return quantities(reader, column, sources);
  return (row) => reader.name(row, column);
}

/** For a table with no sale in it: an unread column of two words, a letter for a sale or ±1 may have held the sides. */
function warnOfUnreadSides(reader: Reader, sources: Sources): void {
  const suspects = freeColumns(reader, sources).filter((column) => {
    const words = [...new Set(reader.rows.map((row) => reader.text(row, column)))];
    if (column.kind === 'number') return words.includes('-1') && words.every((word) => /^[-+]?1$/.test(word));
    // "Position" and "Type" also head sides.
    const isOpen = column.meanings.every((meaning) => meaning === 'quantity' || meaning === 'optionType');
    return column.kind === 'text' && isOpen && (words.length === 2 || signOf(words[0]) === -1);
  });
  if (suspects.length === 0) return;
  const names = suspects.map((column) => column.name).join(' or ');
  reader.warn({
    code: 'trade-terms',
    message: `Every trade was read as bought. If ${names} marks sales, choose it as the column of buys and sells.`,
  });
}

/** What a file may say of its trades that the book has no place for. */
function warnOfOtherTerms(reader: Reader, { strike, quantity }: Sources): void {
  if (readExercise(reader, reader.rows, []) === 'american')
    reader.warn({
      code: 'trade-terms',
      message: 'Some options are American. The book values every option as European.',
    });
  const barrier = reader.table.columns.find(
    ({ kind, label }) => kind !== 'empty' && /barri|knock/i.test(label),
  );
  if (barrier)
    reader.warn({
      code: 'trade-terms',
      message: `${barrier.name} was not read. The book values plain calls and puts.`,
    });
  if (strike && mentions(strike.label, 'percent'))
    reader.warn({
      code: 'trade-terms',
      message: `${strike.name} was read as money, not as a share of spot. Check the strikes.`,
    });
  if (quantity && /000|\b(?:k|mm|mn|mio|thousands?|millions?)\b/i.test(quantity.label))
    reader.warn({
      code: 'trade-terms',
      message: `${quantity.name} was read as it stands, and not multiplied. Check the quantities.`,
    });
}

export function readTrades(reader: Reader): TradeRow[] {
  const { table } = reader;
  const sources = overruled(reader, table.headerRow === 0 ? byPosition(table) : byHeader(table));
  const missing = TRADE_COLUMNS.filter((field) => field !== 'nettingSet' && !sources[field]);
  if (missing.length > 3) {
    throw new Refusal(
      `No columns were found for ${missing.join(', ')}. Head them Counterparty, Netting set, Underlying, Type, Strike, Maturity and Quantity, or choose each column.`,
      'headerRow',
    );
  }
  if (missing.length > 0)
    reader.warn({ code: 'trade-terms', message: `No column was found for: ${missing.join(', ')}.` });
  const side = sources.side ?? sideColumn(reader, sources);
  const multiplier = multiplierColumn(reader, sources);
  const readers = TRADE_COLUMNS.flatMap((field) => {
    const column = sources[field];
    if (!column) return [];
    const understand = understanding(reader, field, column, { side, multiplier });
    const format = reader.columns[table.columns.indexOf(column)].format;
    reader.use(column, field === 'nettingSet' ? 'netting set' : field, format, understand);
    return [{ field, column, understand }];
  });

  // Lone cells below the last trade are notes. Among the trades, they are trades with much missing.
  const end = table.rows.findLastIndex((row) => filledCount(row) > 1) + 1;
  for (const row of reader.rows.slice(end)) reader.skip(row, 'A note below the table');
  const flawed: string[] = [];
  const trades = reader.rows.slice(0, end).map((row) => {
    const trade: TradeRow = {};
    let sound = true;
    for (const { field, column, understand } of readers) {
      if (isBlank(reader.cell(row, column))) {
        sound &&= field === 'nettingSet';
        continue;
      }
      const value = understand(row);
      const word = field === 'quantity' && side ? `${reader.text(row, side) || '(no side)'} ` : '';
      trade[field] = value ?? word + reader.text(row, column);
      sound &&= value !== null;
    }
    if (!sound) flawed.push(String(table.rowNumbers[row]));
    return trade;
  });
  if (trades.length === 0) throw new Refusal('The table has no trades.');
  if (!side && !trades.some(({ quantity }) => Number(quantity) < 0)) warnOfUnreadSides(reader, sources);
  warnOfOtherTerms(reader, sources);
  if (flawed.length > 0) {
    reader.warn({
      code: 'trade-terms',
      message: `Cells are missing or cannot be understood in ${counted(flawed.length, 'trade')}, kept as written: row ${listSome(flawed, 8)}.`,
    });
  }
  return trades;
}
