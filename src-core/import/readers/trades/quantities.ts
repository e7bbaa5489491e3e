/** A trade's quantity, signed and in units of its underlying. */
import { Refusal } from '../../../errors.ts';
import { signOfSide } from '../../cells/trade-words.ts';
import { TRADE_OPTIONS } from '../../reading.ts';
import type { Reader } from '../../table/reader.ts';
import { headingsAbove } from '../../table/sections.ts';
import { columnFor, type RawColumn } from '../../table/table.ts';
import { freeColumns, type TradeColumns } from './columns.ts';

/** A row's number, or NaN. */
export type ByRow = (row: number) => number;

const USUAL_SIZES = [1, 5, 10, 20, 25, 50, 100, 250, 500, 1000];
/** Prices are rounded, so a value over price times quantity is only this near to the contract size. */
const SIZE_TOLERANCE = 0.03;
const GIVE_MULTIPLIER =
  'Give the contract size (multiplier): 100 for most listed equity options, or 1 if the quantities are units of the underlying.';

export function plainNumbers(reader: Reader, column: RawColumn, role: string): ByRow {
  const { values, units } = reader.numbers(column, role);
  return (row) => (units.has(row) ? NaN : values[row]);
}

/** The quantity as the file counts it, before its side and its multiplier. */
export function readCounts(reader: Reader, { quantity, long, short }: TradeColumns): ByRow {
  if (quantity) return plainNumbers(reader, quantity, 'quantity');
  if (!long || !short) return () => NaN;
  const [held, owed] = [
    plainNumbers(reader, long, 'long quantity'),
    plainNumbers(reader, short, 'short quantity'),
  ];
  return (row) => {
    const [noLong, noShort] = [long, short].map((column) => reader.isGap(row, column));
    if ((noLong && noShort) || held(row) < 0) return NaN;
    return (noLong ? 0 : held(row)) - (noShort ? 0 : Math.abs(owed(row)));
  };
}

/** "Short positions" and "Options written" sign the rows below them; 0 for a heading that ends such a section. */
function sideOfHeading(line: string): number | null {
  const side = line
    .replace(/\b(?:open|positions?|options?|calls?|puts?|contracts?|holdings?|equity|index)\b|[-:()]/gi, '')
    .trim();
  if (/^(?:short|written|sold|sales|long|purchased|bought|purchases)$/i.test(side))
    return /^[sw]/i.test(side) ? -1 : 1;
  return /^(?:calls?|puts?)\b|:/i.test(line) ? null : 0;
}

/** A sale is negative whether or not it is so written. A purchase of a negative quantity is a contradiction. */
export function withSides(reader: Reader, { side, long }: TradeColumns, countAt: ByRow): ByRow {
  if (!side) {
    const sides = long ? [] : headingsAbove(reader.table, sideOfHeading);
    if (!sides.includes(-1)) return countAt;
    reader.warn({
      code: 'sides-from-headings',
      message: 'The trades under a heading for short positions were read as sold.',
    });
    return (row) => (sides[row] === -1 ? 0 - Math.abs(countAt(row)) : countAt(row));
  }
  reader.use(side, 'buy or sell');
  if (/client|customer|counterparty|cpty|their/i.test(side.label)) {
    reader.warn({
      code: 'whose-side',
      about: side.name,
      message: `${side.name} was read as your own side: a buy is a trade that you hold.`,
      remedy: 'If it is the counterparty’s side, swap its buys and sells, or every exposure is reversed.',
    });
  }
  return (row) => {
    const [count, word] = [countAt(row), reader.text(row, side)];
    if (word === '' && count < 0) return count;
    const sign = signOfSide(word) || Number(word.replace('−', '-'));
    return sign === -1 ? 0 - Math.abs(count) : sign === 1 && count >= 0 ? count : NaN;
  };
}

/** The contract size that each row's market value, price and quantity imply, if they all imply a usual one. */
function impliedSizes(reader: Reader, rows: number[], countAt: ByRow): Map<number, number> | null {
  const { table } = reader;
  const [value, price] = [columnFor(table, 'marketValue'), columnFor(table, 'mid', 'close', 'price')];
  if (value?.kind !== 'number' || price?.kind !== 'number' || value === price) return null;
  const [valueAt, priceAt] = [
    plainNumbers(reader, value, 'market value'),
    plainNumbers(reader, price, 'price'),
  ];
  const sizes = new Map<number, number>();
  for (const row of rows) {
    const ratio = Math.abs(valueAt(row) / priceAt(row) / countAt(row));
    const size = USUAL_SIZES.find((usual) => Math.abs(ratio / usual - 1) < SIZE_TOLERANCE);
    if (size) sizes.set(row, size);
  }
  const distinct = new Set(sizes.values());
  // A worthless option implies nothing.
  if (distinct.size === 1 && sizes.size >= 0.8 * rows.length)
    return new Map(rows.map((row) => [row, [...distinct][0]]));
  return sizes.size === rows.length ? sizes : null;
}

/** What a header such as "Quantity (000s)" multiplies by. */
function scaleOf({ label }: RawColumn): number {
  if (/\b(?:mm|mn|mio|millions?)\b/i.test(label)) return 1e6;
  return /(?<!\d)000|\b(?:k|thousands?)\b/i.test(label) ? 1e3 : 1;
}

/** The units of the underlying in each of the file's own. The book counts units, and a contract may be for a hundred. */
export function readSizes(reader: Reader, sources: TradeColumns, rows: number[], countAt: ByRow): ByRow {
  const { table, given } = reader;
  const counts = sources.quantity ?? sources.long;
  if (!counts) return () => 1;
  const tell = (code: string, message: string, remedy?: string) =>
    reader.warn({ code, about: counts.name, message, ...(remedy && { remedy }) });
  // A quantity that the user has named may already be in units, so no multiplier is assumed for it.
  const isNamed = given[TRADE_OPTIONS.quantity] !== undefined;
  const found = freeColumns(reader, sources).find(
    (c) => c.kind === 'number' && c.meanings.includes('multiplier'),
  );
  const column = sources.multiplier ?? (isNamed ? undefined : found);
  const scale = scaleOf(counts);
  if (scale > 1) tell('multiplied', `${counts.name} was multiplied by ${scale}, as its header says.`);
  if (column) {
    const sizeAt = plainNumbers(reader, column, 'multiplier');
    tell('multiplied', `Each quantity is ${counts.name} times ${column.name}.`);
    return (row) => {
      const size = reader.isGap(row, column) ? (given.multiplier ?? NaN) : sizeAt(row);
      return size > 0 ? scale * size : NaN;
    };
  }

  const implied = impliedSizes(reader, rows, countAt);
  const sizes = [...new Set(implied?.values())].join(' and ');
  const { multiplier } = given;
  if (multiplier !== undefined) {
    if (implied && sizes !== String(multiplier))
      tell(
        'doubtful-multiplier',
        `The multiplier is ${multiplier}, but the market values imply a contract size of ${sizes}.`,
      );
    return () => scale * multiplier;
  }
  if (found) {
    tell(
      'no-multiplier',
      `${found.name} was not applied.`,
      'If the quantities count contracts, choose it as the multiplier.',
    );
  } else if (implied && !isNamed && scale === 1) {
    if (sizes !== '1') {
      const message = `The file gives no multiplier. Its market values imply a contract size of ${sizes}, which was applied.`;
      tell('implied-multiplier', message, 'Give the multiplier if that is wrong.');
    }
    return (row) => implied.get(row) ?? NaN;
  } else if (sources.symbol && !isNamed && !sources.counterparty?.meanings.includes('counterparty')) {
    throw new Refusal(
      `These are listed contracts, and the file does not give their size. ${GIVE_MULTIPLIER}`,
      'multiplier',
    );
  } else if (sources.symbol || /contract|lot/i.test(counts.label) || columnFor(table, 'listing')) {
    tell(
      'no-multiplier',
      `${counts.name} may count listed contracts, and was read as units of the underlying.`,
      GIVE_MULTIPLIER,
    );
  }
  return () => scale;
}

/** For a table with no sale in it: an unread column of two words, a letter for a sale or ±1 may have held the sides. */
export function warnOfUnreadSides(reader: Reader, sources: TradeColumns): void {
  const suspects = freeColumns(reader, sources).filter((column) => {
    if (reader.isUsed(column)) return false;
    const words = [...new Set(reader.rows.map((row) => reader.text(row, column)))];
    if (column.kind === 'number') return words.includes('-1') && words.every((word) => /^[-+]?1$/.test(word));
    // "Position" and "Type" also head sides.
    const isOpen = column.meanings.every((meaning) => meaning === 'quantity' || meaning === 'optionType');
    const isSides = words.length === 2 && reader.rows.length > 1 && !words.includes('');
    return column.kind === 'text' && isOpen && (isSides || words.some((word) => signOfSide(word) === -1));
  });
  if (suspects.length === 0) return;
  const names = suspects.map((column) => column.name).join(' or ');
  reader.warn({
    code: 'unread-sides',
    about: names,
    message: 'Every trade was read as bought.',
    remedy: `If ${names} marks sales, choose it as the column of buys and sells.`,
  });
}
