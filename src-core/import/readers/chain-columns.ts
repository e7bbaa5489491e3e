/** Finds where a chain keeps its contracts and their prices. */
import { Refusal } from '../../errors.ts';
import { sampleOf, textOf } from '../cells/cells.ts';
import { parseContract } from '../cells/option-symbols.ts';
import { columnFor, columnsFor, type Column, type Table } from '../table/table.ts';
import { mentions, optionTypeOf, type Meaning } from '../cells/vocabulary.ts';

/** The columns of one option in each row. Where calls and puts stand side by side, a row has two. */
export interface Leg {
  bid: Column;
  ask: Column;
  symbol?: Column;
  /** What its headers say. */
  type: 'call' | 'put' | null;
}

function mostly(table: Table, column: Column, test: (text: string) => unknown): boolean {
  if (column.kind !== 'text') return false;
  const texts = sampleOf(table.rows, 30).map((row) => textOf(row[column.index]));
  const filled = texts.filter((text) => text !== '');
  return filled.length > 0 && filled.filter(test).length >= filled.length / 2;
}

export const symbolColumns = (table: Table) => table.columns.filter((c) => mostly(table, c, parseContract));

/** A column of calls and puts is known by its cells, whatever its header. */
export function optionTypeColumn(table: Table): Column | undefined {
  const found = table.columns.filter((column) => mostly(table, column, optionTypeOf));
  return (
    found.find((column) => column.meanings.includes('optionType')) ??
    found.find((column) => column.meanings.length === 0)
  );
}

export function typeIn(text: string): Leg['type'] {
  const [call, put] = [mentions(text, 'call'), mentions(text, 'put')];
  return call === put ? null : call ? 'call' : 'put';
}

function priceColumns(table: Table): [Column[], Column[]] {
  const numeric = (meaning: Meaning) =>
    columnsFor(table, meaning).filter(({ kind, label }) => kind === 'number' && !mentions(label, 'notPrice'));
  const [bids, asks] = [numeric('bid'), numeric('ask')];
  if (bids.length > 0 && bids.length === asks.length) return [bids, asks];
  if (bids.length + asks.length > 0) {
    const missing = bids.length < asks.length ? 'ask' : 'bid';
    throw new Refusal(
      `A column of ${missing === 'ask' ? 'asks has no bids' : 'bids has no asks'} beside it.`,
    );
  }
  const sides = table.columns.filter((column) => column.kind === 'number' && optionTypeOf(column.label));
  const single = [numeric('mid'), numeric('close'), numeric('price'), sides].find(
    (found) => found.length > 0,
  );
  if (!single)
    throw new Refusal('No columns hold the prices of the options. Head them Bid and Ask.', 'headerRow');
  return [single, single];
}

export function findLegs(table: Table): Leg[] {
  const symbols = symbolColumns(table);
  if (symbols.length === 0 && !columnFor(table, 'strike')) {
    throw new Refusal('No column holds strikes or option symbols. Head one Strike.', 'headerRow');
  }
  const [bids, asks] = priceColumns(table);
  const legs = bids.map((bid, i): Leg => {
    const type = [bid.label, ...bid.captions].map(typeIn).find((found) => found) ?? null;
    const ask = asks.find((column) => type && typeIn(column.label) === type) ?? asks[i];
    return { bid, ask, type, symbol: symbols.length >= bids.length ? symbols[i] : undefined };
  });
  // With a column of types, each row is one option, and further bids are other times or venues.
  const oneToARow = optionTypeColumn(table) !== undefined || (symbols.length === 1 && bids.length === 1);
  if (oneToARow && !legs.every((leg) => leg.type)) return [{ ...legs[0], symbol: symbols[0] }];
  if (legs.length > 2) {
    throw new Refusal(
      `There are ${legs.length} columns of bids. Keep one, or one for calls and one for puts.`,
    );
  }
  // A caption that is not over the first of its columns seems to speak for both sides. Then the prices decide.
  const isMuddled = legs.length === 2 && (legs[0].type ?? legs[1].type) === (legs[1].type ?? legs[0].type);
  return isMuddled ? legs.map((leg) => ({ ...leg, type: typeIn(leg.bid.label) })) : legs;
}
