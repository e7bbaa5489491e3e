/** The contract and the counterparty of each row, from its columns, its symbol and the headings above it. */
import { type TradeRow } from '../../../market/data-set.ts';
import { dayNumber } from '../../../market/dates.ts';
import { isBlank, isGap, quoted } from '../../cells/cells.ts';
import { underlyingOfRoot, type ListedOption } from '../../cells/option-symbols.ts';
import { parseStamp } from '../../cells/stamps.ts';
import { parseTenor, unitsPerYear } from '../../cells/tenors.ts';
import { currencyOf } from '../../cells/trade-words.ts';
import { meaningsOf } from '../../cells/vocabulary.ts';
import { holdsDates, isoOf } from '../../table/date-columns.ts';
import type { Reader } from '../../table/reader.ts';
import { headingsAbove } from '../../table/sections.ts';
import { headerText, type Column } from '../../table/table.ts';
import { isPair, type Sources } from './columns.ts';
import { plainNumbers } from './quantities.ts';
import { fieldsOf, readTerms } from './terms.ts';

/** A cell as understood, or null. */
type Understand = (row: number) => string | number | null;

const MOST_YEARS = 150;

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
    const years = numberAt(row) / perYear;
    // A larger number is a date in some form that was not recognised.
    return parseTenor(cell) ?? (years <= MOST_YEARS ? years : null);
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
export const isGrouped = (reader: Reader, column?: Column) =>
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

/** Each row's trade, but for its quantity, and whether every cell was understood. */
export function contractReader(reader: Reader, sources: Sources, symbols: (ListedOption | null)[]) {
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
