/** Finds where a chain keeps its contracts and their prices. */
import { OPTION_TYPES, type OptionType } from '../../../contracts/contract.ts';
import { Refusal } from '../../../errors.ts';
import { mentions, optionTypeOf, type Meaning } from '../../cells/vocabulary.ts';
import { optionTypeColumn, symbolColumns } from '../../table/symbol-columns.ts';
import { columnFor, columnsFor, type RawColumn, type RawTable } from '../../table/table.ts';

/** The columns of one option in each row. Where calls and puts stand side by side, a row has two. */
export interface ChainSide {
  bid: RawColumn;
  ask: RawColumn;
  symbol?: RawColumn;
  /** What its headers say. */
  type: OptionType | null;
}

function typeIn(text: string): OptionType | null {
  const named = OPTION_TYPES.filter((type) => mentions(text, type));
  return named.length === 1 ? named[0] : null;
}

function priceColumns(table: RawTable): [RawColumn[], RawColumn[]] {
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
  // An option that has not traded keeps a stale close, but is settled every day.
  const single = [numeric('mid'), numeric('settle'), numeric('close'), numeric('price'), sides].find(
    (found) => found.length > 0,
  );
  if (!single)
    throw new Refusal('No columns hold the prices of the options. Head them Bid and Ask.', 'headerRow');
  return [single, single];
}

export function findLegs(table: RawTable): ChainSide[] {
  const symbols = symbolColumns(table);
  if (symbols.length === 0 && !columnFor(table, 'strike')) {
    throw new Refusal('No column holds strikes or option symbols. Head one Strike.', 'headerRow');
  }
  const [bids, asks] = priceColumns(table);
  const legs = bids.map((bid, i): ChainSide => {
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
  // CALLS and PUTS in a row above the header give the order of the sides, wherever in that row they stand.
  const order = table.titles
    .map((row) => row.flatMap((text) => (text.length < 20 && typeIn(text)) || []))
    .findLast((types) => new Set(types).size === 2);
  if (
    legs.length === 2 &&
    order &&
    !legs.every(({ bid }) => typeIn(bid.label)) &&
    !(legs[0].type && legs[1].type && legs[0].type !== legs[1].type)
  )
    return legs.map((leg, i) => ({ ...leg, type: [...new Set(order)][i] }));
  // A caption that is not over the first of its columns seems to speak for both sides. Then the prices decide.
  const isMuddled = legs.length === 2 && (legs[0].type ?? legs[1].type) === (legs[1].type ?? legs[0].type);
  return isMuddled ? legs.map((leg) => ({ ...leg, type: typeIn(leg.bid.label) })) : legs;
}
