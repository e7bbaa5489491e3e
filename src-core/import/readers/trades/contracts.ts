/** The contract and the counterparty of each row, from its columns, its symbol and the headings above it. */
import { TRADE_COLUMNS, type TradeRow } from '../../../market/data-set.ts';
import { dayNumber } from '../../../market/dates.ts';
import { isBlank, isGap, quoted, remembering, textOf } from '../../cells/cells.ts';
import { underlyingOfRoot, type ListedOption } from '../../cells/option-symbols.ts';
import { parseStamp } from '../../cells/stamps.ts';
import { parseTenor, unitsPerYear } from '../../cells/tenors.ts';
import { currencyCode } from '../../cells/trade-words.ts';
import { meaningsOf } from '../../cells/vocabulary.ts';
import { holdsDates, isoOf } from '../../table/date-columns.ts';
import type { Reader } from '../../table/reader.ts';
import { headingsAbove } from '../../table/sections.ts';
import { headerText, type RawColumn } from '../../table/table.ts';
import { isPair, type TradeColumns } from './columns.ts';
import { plainNumbers } from './quantities.ts';
import { readTerms } from './terms.ts';

/** A cell as understood, or null. */
type Understand = (row: number) => string | number | null;

const MOST_YEARS = 150;

/** With every field in its place, all the trades of a long list have one shape, which is read far faster. */
const BLANK_TRADE = Object.fromEntries(TRADE_COLUMNS.map((key) => [key, undefined]));

const orNull = (value: number) => (Number.isNaN(value) ? null : value);

function maturities(reader: Reader, column: RawColumn): Understand {
  const isDate = (row: number) =>
    parseStamp(reader.cell(row, column)) || /^\d{5,8}$/.test(reader.text(row, column));
  const someDates = holdsDates(reader.table, column) || reader.rows.some(isDate);
  const days = someDates ? reader.dates(column, 'maturity') : null;
  const allDates = column.kind === 'date' && days && !days.some(Number.isNaN);
  const numberAt = allDates ? () => NaN : plainNumbers(reader, column, 'maturity');
  // The preview names the form of the dates, and not that of the numbers.
  if (days && !allDates) reader.dates(column, 'maturity');
  const perYear = /^dte$/i.test(column.label) ? 365 : (unitsPerYear(headerText(column)) ?? 1);
  return (row) => {
    if (days && !Number.isNaN(days[row]) && (perYear < 365 || parseStamp(reader.cell(row, column))))
      return isoOf(days[row]);
    const years = numberAt(row) / perYear;
    // A larger number is a date in some form that was not recognised.
    return parseTenor(reader.cell(row, column)) ?? (years <= MOST_YEARS ? years : null);
  };
}

/** The currency of each row: from its column, or from its strike where the strikes carry different signs. */
function currencies(reader: Reader, { currency, strike }: TradeColumns): (row: number) => string {
  if (currency) {
    reader.use(currency, 'currency');
    const currencyIn = remembering((cell) => (isGap(cell) ? '' : currencyCode(textOf(cell))));
    return (row) => currencyIn(reader.cell(row, currency));
  }
  if (!strike) return () => '';
  const signIn = remembering(
    (cell) =>
      /^(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}(?= ?\d))|(?<=\d ?)(?:\p{Sc}|[A-Z]{3})$/u.exec(textOf(cell))?.[0] ?? '',
  );
  const signAt = (row: number) => signIn(reader.cell(row, strike));
  const first = signAt(0);
  return reader.rows.some((row) => signAt(row) !== first) ? (row) => currencyCode(signAt(row)) : () => '';
}

/** Whether counterparties' names stand only over their trades, and never beside them. */
export const isGrouped = (reader: Reader, column?: RawColumn) =>
  reader.once('grouped', () =>
    reader.rows.every((row) => reader.text(row, column) === '' || reader.table.rows.filled(row, 4) < 4),
  );

/** A counterparty may head its section, as "Counterparty: JPM" or as a name alone in its column. */
function headedCounterparties(reader: Reader, { counterparty }: TradeColumns): (string | null)[] {
  const labelled = headingsAbove(reader.table, (line) => {
    const [, label = '', name] = /^([^:]+): *(.+)/.exec(line) ?? /^(counterparty) (.+)/i.exec(line) ?? [];
    return meaningsOf(label).includes('counterparty') ? name : null;
  });
  if (!isGrouped(reader, counterparty) && !labelled.some(Boolean)) return [];
  let above: string | null = null;
  return reader.rows.map((row) => {
    const name = reader.name(row, counterparty);
    if (name !== '') above = isGrouped(reader, counterparty) && !name.includes(':') ? name : null;
    return above ?? labelled[row];
  });
}

/** Fills in what a symbol says, and stops a trade whose columns say otherwise. */
function addSymbol(trade: TradeRow, { root, type, strike, expiry }: ListedOption, symbol: string): void {
  const days = typeof trade.maturity === 'string' ? Math.abs(dayNumber(trade.maturity) - expiry) : 0;
  // Symbols once carried the Saturday after the last day of trading.
  if (days > 1 || (trade.strike ?? strike) !== strike)
    trade.problem ??= `Its strike or expiry is not that of its symbol, ${symbol}.`;
  trade.underlying ??= underlyingOfRoot(root);
  trade.type ??= type;
  trade.strike ??= strike;
  trade.maturity ??= isoOf(expiry);
}

/** A row's trade, but for its quantity. */
interface ContractRow {
  trade: TradeRow;
  /** Whether every cell was understood. */
  sound: boolean;
  /** Whether a type, a strike or a maturity was. */
  isContract: boolean;
  payout: number;
}

export function contractReader(reader: Reader, sources: TradeColumns, symbols: (ListedOption | null)[]) {
  const termsAt = readTerms(reader, sources);
  const currencyAt = currencies(reader, sources);
  const headed = headedCounterparties(reader, sources);
  const readers = (['id', 'counterparty', 'nettingSet', 'underlying', 'strike', 'maturity'] as const).flatMap(
    (field) => {
      const column = sources[field];
      if (!column) return [];
      const strikeAt = field === 'strike' && plainNumbers(reader, column, 'strike');
      const named = field === 'counterparty' || field === 'nettingSet' || field === 'underlying';
      const spelt = named && reader.names(column);
      const understand: Understand = strikeAt
        ? (row) => orNull(strikeAt(row))
        : field === 'maturity'
          ? maturities(reader, column)
          : (row) => (spelt ? spelt.names[spelt.codes[row]] : reader.text(row, column));
      const { format } = reader.columns[reader.table.columns.indexOf(column)];
      reader.use(column, field === 'nettingSet' ? 'netting set' : field, format, understand);
      return [{ field, column, understand }];
    },
  );
  if (sources.type) reader.use(sources.type, 'type', 'text', (row) => termsAt(row).fields.type ?? null);

  const ofPairs = isPair(sources.underlying);

  return (row: number): ContractRow => {
    const option = symbols[row];
    const { fields, payout } = termsAt(row, option?.type);
    const currency = currencyAt(row);
    const trade: TradeRow = Object.assign({ ...BLANK_TRADE }, fields);
    if (currency) trade.currency = currency;
    let understood = Number(trade.type !== undefined);
    let sound = understood > 0;
    if (!sound && reader.text(row, sources.type) !== '') trade.type = reader.text(row, sources.type);
    for (const { field, column, understand } of readers) {
      const value = understand(row);
      if (value === null || value === '' || option || field === 'id') {
        const cell = reader.cell(row, column);
        if (isBlank(cell) || ((option || field === 'id') && field !== 'counterparty' && isGap(cell)))
          continue;
      }
      trade[field] = value ?? reader.text(row, column);
      sound &&= value !== null;
      if ((field === 'strike' || field === 'maturity') && value) understood++;
    }
    if (option) addSymbol(trade, option, quoted(reader.text(row, sources.symbol)));
    else if (reader.text(row, sources.symbol) !== '') trade.underlying ??= reader.text(row, sources.symbol);
    const pair = ofPairs && /^([A-Z]{3})[/ ]?([A-Z]{3})$/.exec(String(trade.underlying));
    // EURUSD is the euro, priced in dollars.
    if (pair) [trade.underlying, trade.currency] = [pair[1], trade.currency ?? pair[2]];
    const counterparty = trade.counterparty ?? headed[row] ?? reader.given.counterparty;
    if (counterparty !== undefined) trade.counterparty = counterparty;
    return { trade, sound, isContract: understood > 0, payout };
  };
}
