/** Option chains: one option to a row, or calls and puts side by side. */
import { OPTION_TYPES, signOf, type OptionType } from '../../../contracts/contract.ts';
import { Refusal } from '../../../errors.ts';
import type { Chain, OptionQuote } from '../../../market/data-set.ts';
import { groupBy } from '../../../numerics/grouping.ts';
import { withCount } from '../../../wording.ts';
import { isBlank, listSome, quoted, shifted } from '../../cells/cells.ts';
import { findDays, parseStamp } from '../../cells/stamps.ts';
import { optionTypeOf } from '../../cells/vocabulary.ts';
import { isoOf } from '../../table/date-columns.ts';
import type { Reader } from '../../table/reader.ts';
import { headingsAbove, SAYS_EXPIRY } from '../../table/sections.ts';
import { optionTypeColumn, readSymbols } from '../../table/symbol-columns.ts';
import { columnFor, type RawColumn } from '../../table/table.ts';
import { findLegs, type ChainSide } from './columns.ts';
import {
  chooseRows,
  dateColumnFor,
  inferDay,
  middle,
  readExercise,
  readFlatRate,
  readSpot,
  statedExpiry,
  underlyingOfRoots,
} from './facts.ts';

type ByRow = (row: number) => number;

/** A percentage here is a volatility or a moneyness. */
function amounts(reader: Reader, column: RawColumn, role: string): Float64Array {
  const { values, units } = reader.numbers(column, role);
  const [marked] = units.keys();
  if (units.size > values.length / 2)
    reader.refuse(marked, column, `is not an amount of money, as a ${role} must be`);
  return values;
}

/** Expiries from their own column, from days left, or from a title. Null leaves them to the symbols. */
function readExpiries(reader: Reader, day: number | null, hasSymbols: boolean): ByRow | null {
  const column = dateColumnFor(reader, 'expiry');
  if (column) {
    const days = reader.dates(column, 'expiry');
    // An expiry may be written once, over the rows that it covers.
    const isBlankAt = (row: number) => isBlank(reader.cell(row, column));
    const isMerged =
      reader.table.rows.where((row) => Number.isNaN(days[row]) && isBlankAt(row)).length > days.length / 2;
    let above = NaN;
    const filled = isMerged ? days.map((own, row) => (above = isBlankAt(row) ? above : own)) : days;
    return (row) => Math.floor(filled[row]);
  }
  if (hasSymbols) return null;
  const left = columnFor(reader.table, 'daysLeft');
  if (left && day !== null && /d(?:ays|te)/i.test(left.label)) {
    const { values } = reader.numbers(left, 'days to expiry');
    return (row) => (Math.abs(values[row]) < 40_000 ? day + Math.round(values[row]) : NaN);
  }
  const headed = headingsAbove(reader.table, (line) => {
    const found = findDays(line, reader.given.dateOrder);
    return (
      (parseStamp(line)
        ? found[0]
        : (found.find(({ before }) => SAYS_EXPIRY.test(before)) ??
          (/expir|verfall/i.test(line) ? found[0] : null))
      )?.day ?? null
    );
  });
  if (new Set(headed.filter((found) => found !== null)).size > 1) return (row) => headed[row] ?? NaN;
  const stated = statedExpiry(reader, day);
  return () => stated;
}

/** Research databases store strikes in thousandths. That shows against the spot, or else against the prices. */
function readStrikes(reader: Reader, rows: number[], spot: number | null, leg: ChainSide): ByRow | null {
  const column = columnFor(reader.table, 'strike');
  if (!column) return null;
  const values = amounts(reader, column, 'strike');
  const usual = middle(rows.map((row) => values[row])) ?? 0;
  const asks = reader.numbers(leg.ask, 'ask').values;
  const dearest = rows.reduce((most, row) => (asks[row] > most ? asks[row] : most), 0);
  const inThousandths =
    spot === null
      ? usual > 2000 * dearest && rows.every((row) => !(values[row] % 10)) && /price/i.test(column.label)
      : usual > 200 * spot;
  if (!inThousandths) return (row) => values[row];
  const strikeAt = (row: number) => shifted(values[row], -3);
  reader.use(column, 'strike', 'thousandths', strikeAt);
  if (spot === null)
    reader.warn({
      code: 'strikes-in-thousandths',
      message: `The strikes are in thousandths: ${usual} was read as ${shifted(usual, -3)}.`,
    });
  return strikeAt;
}

/** Calls get cheaper as the strike rises, and puts dearer. Null if neither the asks nor the bids show a clear trend. */
function trendOf(reader: Reader, leg: ChainSide, rows: number[], strikeAt: ByRow): OptionType | null {
  const repeated = rows.filter((row, i) => i > 0 && strikeAt(row) === strikeAt(rows[i - 1])).length;
  for (const column of [leg.ask, leg.bid]) {
    const { values } = reader.numbers(column, 'price');
    const slopes = rows
      .slice(1)
      .map((row, i) => (values[row] - values[rows[i]]) * (strikeAt(row) - strikeAt(rows[i])));
    const [rising, falling] = [slopes.filter((s) => s > 0).length, slopes.filter((s) => s < 0).length];
    if (Math.max(rising, falling) > 4 * (Math.min(rising, falling) + repeated))
      return rising > falling ? 'put' : 'call';
  }
  return null;
}

function typeByPrices(reader: Reader, leg: ChainSide, rows: number[], strikeAt: ByRow): OptionType {
  const type = trendOf(reader, leg, rows, strikeAt);
  if (!type)
    throw new Refusal('Nothing says which options are calls and which are puts. Add a column headed Type.');
  reader.warn({
    code: 'type-by-prices',
    message: `The prices in ${leg.ask.name} ${signOf(type) < 0 ? 'rise' : 'fall'} with the strike, so they were read as ${type}s.`,
  });
  return type;
}

/** Captions may have stayed in place when the columns were moved. Where both sides' prices belie them, the prices decide. */
function areSwapped(reader: Reader, legs: ChainSide[], rows: number[], strikeAt: ByRow | null): boolean {
  if (!strikeAt || legs.length < 2 || rows.length < 3) return false;
  return legs.every(
    (leg) => leg.type && !leg.symbol && (trendOf(reader, leg, rows, strikeAt) ?? leg.type) !== leg.type,
  );
}

function warnOfRepeats(reader: Reader, quotes: OptionQuote[], roots: string[]): void {
  const repeats = quotes.length - groupBy(quotes, (q) => `${q.expiry} ${q.type} ${q.strike}`).size;
  if (repeats === 0) return;
  const cause = roots.length > 1 ? `, under the roots ${listSome(roots, 4)}` : '';
  reader.warn({
    code: 'repeated-quotes',
    message: `The same expiry, type and strike comes again in ${withCount(repeats, 'quote')}${cause}. All were kept.`,
  });
}

/** An exchange lists its futures among its options, with no strike. */
function isFuture(reader: Reader, row: number): boolean {
  const strike = columnFor(reader.table, 'strike');
  if (!strike || !/^[-0.,]*$/.test(reader.text(row, strike))) return false;
  return reader.table.rows.at(row).some((cell) => /^(?:fut\w*|xx|stf|idf)$/i.test(String(cell)));
}

export function readChain(reader: Reader): Chain {
  const legs = findLegs(reader.table);
  const chosen = chooseRows(reader);
  const rows = chosen.rows.filter((row) => {
    const isNote = reader.table.rows.filled(row, 4) < 3 && reader.table.columns.length > 2;
    const isOther = !isNote && isFuture(reader, row);
    if (isNote || isOther) reader.skip(row, isNote ? 'No quote' : 'A future');
    return !isNote && !isOther;
  });
  const spot = readSpot(reader, rows);
  const typeColumn = legs.length === 1 ? optionTypeColumn(reader.table) : undefined;
  if (typeColumn)
    reader.use(typeColumn, 'call or put', 'text', (row) => optionTypeOf(reader.text(row, typeColumn)));
  const expiryAt = readExpiries(reader, chosen.day, legs[0].symbol !== undefined);
  const strikeAt = readStrikes(reader, rows, spot, legs[0]);
  const contractAt = (row: number, { symbol }: ChainSide) =>
    symbol ? readSymbols(reader, symbol)[row] : null;
  const sections = legs.length === 1 && !typeColumn ? headingsAbove(reader.table, optionTypeOf) : [];
  const inSections = OPTION_TYPES.every((type) => sections.includes(type));

  const swapped = areSwapped(reader, legs, rows, strikeAt);
  const sides = legs.map((leg) => {
    const isTold = leg.symbol || typeColumn || inSections;
    const type =
      (swapped ? null : leg.type) ?? (isTold || !strikeAt ? null : typeByPrices(reader, leg, rows, strikeAt));
    if (leg.symbol) {
      reader.use(leg.symbol, 'contract', 'option symbols', (row) => {
        const contract = contractAt(row, leg);
        return contract && `${isoOf(contract.expiry)} ${contract.type} ${strikeAt?.(row) ?? contract.strike}`;
      });
    }
    const side =
      legs.length > 1 ? `${type ?? (rows.length > 0 && contractAt(rows[0], leg)?.type) ?? ''} ` : '';
    const single = leg.bid === leg.ask;
    if (single)
      reader.warn({
        code: 'single-price',
        message: `The file has no bids and asks, so ${leg.bid.name} stands for both.`,
      });
    const bids = amounts(reader, leg.bid, `${side}bid`.trim());
    const asks = amounts(reader, leg.ask, `${side}${single ? 'price' : 'ask'}`.trim());
    return { ...leg, type, bids, asks };
  });

  const quotes: OptionQuote[] = [];
  const roots = new Set<string>();
  let unbid = 0;
  for (const row of rows) {
    for (const side of sides) {
      const contract = contractAt(row, side);
      const type =
        (typeColumn && optionTypeOf(reader.text(row, typeColumn))) ??
        contract?.type ??
        (inSections ? sections[row] : side.type);
      const expiry = expiryAt?.(row) || (contract?.expiry ?? NaN);
      const strike = strikeAt?.(row) || (contract?.strike ?? NaN);
      // No bid is a bid of zero, but no ask is no quote.
      const [bid, ask] = [reader.isGap(row, side.bid) ? 0 : side.bids[row], side.asks[row]];
      if (!(ask >= 0)) reader.unreadable(row, side.ask, 'a price');
      else if (!(bid >= 0)) reader.unreadable(row, side.bid, 'a price');
      else if (!type || Number.isNaN(expiry) || !(strike > 0)) {
        const lack = !type ? 'type' : strike > 0 ? 'expiry' : 'strike';
        const source = columnFor(reader.table, lack === 'type' ? 'optionType' : lack) ?? side.symbol;
        reader.fault(
          row,
          `The ${lack} cannot be read${source ? ` from ${quoted(reader.cell(row, source))}` : ''}`,
        );
      } else {
        quotes.push({ expiry: isoOf(expiry), type, strike, bid, ask });
        if (contract) roots.add(contract.root);
        if (Number.isNaN(side.bids[row])) unbid++;
      }
    }
  }
  reader.checkFaults(quotes.length);
  if (quotes.length === 0) throw new Refusal('No row holds a quote with an expiry, a strike and an ask.');
  quotes.sort(
    (a, b) =>
      Number(a.expiry > b.expiry) - Number(a.expiry < b.expiry) ||
      a.strike - b.strike ||
      OPTION_TYPES.indexOf(a.type) - OPTION_TYPES.indexOf(b.type),
  );
  warnOfRepeats(reader, quotes, [...roots]);
  if (unbid > 0)
    reader.warn({
      code: 'missing-bids',
      message: `The bid is missing from ${withCount(unbid, 'quote')}, and was taken as zero.`,
    });

  const day =
    chosen.day ?? inferDay(reader, rows, (row) => expiryAt?.(row) ?? contractAt(row, legs[0])?.expiry ?? NaN);
  const { expiry } = reader.given;
  const other = quotes.find((quote) => quote.expiry !== expiry);
  if (expiry !== undefined && other)
    reader.warn({
      code: 'expiry-unused',
      message: `The file gives its own expiries, such as ${other.expiry}, so ${expiry} was not used.`,
    });
  if (day !== null) reader.asOf = reader.latest([isoOf(day)]);
  return {
    underlying: chosen.underlying ?? underlyingOfRoots([...roots]),
    quoteDate: day === null ? null : isoOf(day),
    spot,
    exercise: readExercise(reader, rows, [...roots]),
    rate: readFlatRate(reader, rows, 'rate'),
    dividendYield: readFlatRate(reader, rows, 'dividendYield'),
    quotes,
  };
}
