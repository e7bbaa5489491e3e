/** Histories of prices, CDS spreads and returns: one series, many side by side, or many stacked. */
import { Refusal } from '../../errors.ts';
import type { Series } from '../../market/data-set.ts';
import { dayNumber } from '../../market/dates.ts';
import { priceCaveats, spreadCaveats } from '../../market/series-checks.ts';
import { withCount } from '../../wording.ts';
import { weekdayOf, WEEKDAYS } from '../cells/calendar-words.ts';
import { isGap, listSome, quoted } from '../cells/cells.ts';
import { isoOf } from '../table/date-columns.ts';
import { sameName, type Reader } from '../table/reader.ts';
import { sectionNames } from '../table/sections.ts';
import { refuseUnknownSymbols } from '../table/symbol-columns.ts';
import { columnFor, type RawColumn } from '../table/table.ts';
import { readRates, SPREAD } from '../table/units.ts';
import {
  dateColumns,
  datesBeside,
  findStack,
  usualColumn,
  valueColumns,
  withTimes,
  type HistoryType,
} from './history-columns.ts';
import { refuseIfAllZero, RETURN } from './returns.ts';

const NOUNS = { prices: 'price', spreads: 'spread', returns: 'return' };
/** A column so headed holds minus the bid-ask midpoint on a day without a trade. */
const SIGNED_MIDPOINTS = /^(?:alt|dly|mth)?prc$/i;

interface Selection {
  dateColumn: RawColumn;
  valueColumn: RawColumn;
  rows: number[];
}

/** `column` may be a header, or the name in another header row: "JPM" for its close. */
function sideBySide(reader: Reader, candidates: RawColumn[], type: HistoryType): RawColumn {
  const { columns } = reader.table;
  const wanted = reader.given.column;
  const names = reader.once('names', () => candidates.map((column) => column.name));
  reader.choices = names;
  if (wanted === undefined && candidates.length === 1 && !usualColumn(candidates, type)) {
    throw new Refusal(`No column holds closing prices. Choose ${names[0]} to read that instead.`, 'column');
  }
  const under = (name: string) => candidates.filter((c) => c.captions.some((text) => sameName(text, name)));
  const found =
    wanted === undefined
      ? (reader.named('valueColumn') ?? usualColumn(candidates, type))
      : (columns.find((column) => column.name === wanted) ??
        columns.find((column) => sameName(column.name, wanted)) ??
        usualColumn(under(wanted), type));
  const column = found ?? candidates[names.indexOf(reader.choose(names, 'series'))];
  reader.settle('column', column.name);
  return column;
}

function daysIn(reader: Reader, column: RawColumn): Float64Array {
  const days = reader.dates(column, 'date');
  return reader.once(`times ${column.index}`, () => withTimes(reader, days));
}

function select(reader: Reader, type: HistoryType): Selection {
  const { table, given } = reader;
  const chosenDates = reader.named('dateColumn');
  const dates = chosenDates ? [chosenDates] : reader.once('date columns', () => dateColumns(table));
  if (dates.length === 0 && given.type === undefined) {
    refuseUnknownSymbols(reader);
    throw new Refusal(
      'No column holds dates, tenors or strikes, so the kind of table is not known. Check the separator and the header row, or choose the type.',
      'headerRow',
    );
  }
  if (dates.length === 0) {
    throw new Refusal(
      `No column holds dates. A history needs a column of dates, such as 2024-01-31, and one of ${NOUNS[type]}s.`,
      'dateColumn',
    );
  }
  const candidates = reader.once('value columns', () => valueColumns(table, dates, type));
  if (candidates.length === 0 && given.column === undefined && given.valueColumn === undefined) {
    reader.dates(dates[0], 'date');
    refuseIfAllZero(table);
    throw new Refusal(`No column beside ${dates[0].name} holds ${NOUNS[type]}s.`, 'valueColumn');
  }
  const blocks = reader.once('blocks', () =>
    candidates.some((column) => datesBeside(dates, column) !== dates[0]),
  );
  const days = blocks ? null : daysIn(reader, dates[0]);
  if (days) reader.settle('dateColumn', dates[0].name);
  const stack = days && reader.once('stack', () => findStack(reader, dates[0], days));
  if (!stack) {
    const valueColumn = sideBySide(reader, candidates, type);
    return { dateColumn: datesBeside(dates, valueColumn), valueColumn, rows: reader.rows };
  }

  for (const key of stack.keys) reader.use(key, 'series');
  const names = reader.once('names', () => [...stack.series.keys()]);
  reader.choices = names;
  const values = candidates.filter((column) => !stack.keys.includes(column));
  const valueColumn = reader.named('valueColumn') ?? usualColumn(values, type);
  if (!valueColumn) {
    const list = listSome(values.map((column) => column.name));
    throw new Refusal(
      `The series are stacked. Choose the column of ${NOUNS[type]}s: ${list}.`,
      'valueColumn',
    );
  }
  reader.settle('valueColumn', valueColumn.name);
  const keys = stack.keys.map((key) => key.name).join(', ');
  const name = reader.choose(names, `series, stacked by ${keys}`);
  for (const row of reader.once('undated', () => table.rows.where((row) => Number.isNaN(days[row])))) {
    reader.unreadable(row, dates[0], 'a date');
  }
  return { dateColumn: dates[0], valueColumn, rows: [...(stack.series.get(name) ?? [])] };
}

function valuesOf(
  reader: Reader,
  { valueColumn, rows }: Selection,
  type: HistoryType,
): (row: number) => number {
  if (type !== 'prices') {
    const rateAt = readRates(reader, [valueColumn], type === 'spreads' ? SPREAD : RETURN, { rows });
    return (row) => rateAt(row, valueColumn);
  }
  const { values } = reader.numbers(valueColumn, 'price');
  let negative = 0;
  for (const row of rows) if (values[row] < 0) negative++;
  if (negative > 0 && SIGNED_MIDPOINTS.test(valueColumn.label)) {
    reader.warn({
      code: 'signed-midpoints',
      message: `In ${valueColumn.name} a minus sign marks a bid-ask midpoint, so it was dropped from ${withCount(negative, 'price')}.`,
    });
    return (row) => Math.abs(values[row]);
  }
  if (negative > 2 && negative > 0.2 * rows.length) {
    throw new Refusal(
      `${valueColumn.name} is negative in ${negative} of ${rows.length} rows, as returns are. Choose a column of prices, or the type “Returns” for a volatility fit.`,
      'column',
    );
  }
  return (row) => values[row];
}

/** Puts rows in date order, with one for each day. */
function oneForEachDay(reader: Reader, rows: number[], days: Float64Array, valueAt: (row: number) => number) {
  if (rows.every((row, i) => i === 0 || Math.floor(days[rows[i - 1]]) < Math.floor(days[row]))) return rows;
  const stepsBack = rows.filter((row, i) => days[row] < days[rows[i - 1]]).length;
  const stepsOn = rows.filter((row, i) => days[row] > days[rows[i - 1]]).length;
  if (stepsBack > 0 && stepsOn > 0) {
    const direction = Math.sign(stepsOn - stepsBack) || 1;
    const stray = rows.find((row, i) => direction * (days[row] - days[rows[i - 1]]) < 0) ?? 0;
    reader.warn({
      code: 'dates-out-of-order',
      message: `The rows are not in date order, first at row ${reader.table.rowNumbers[stray]} (${isoOf(days[stray])}). They were sorted; check that those dates are right.`,
    });
  }
  const sorted = stepsBack > 0 ? rows.toSorted((a, b) => days[a] - days[b]) : rows;
  const repeats: number[] = [];
  let [conflicts, intraday] = [0, 0];
  const kept = sorted.filter((row, i) => {
    const next = sorted[i + 1];
    if (Math.floor(days[row]) !== Math.floor(days[next])) return true;
    const earlier = days[row] < days[next];
    if (earlier) intraday++;
    else repeats.push(days[row]);
    if (!earlier && valueAt(row) !== valueAt(next)) conflicts++;
    reader.skip(row, earlier ? 'Not the last of its day' : `${isoOf(days[row])} comes again`);
    return false;
  });

  const repeated = [...new Set(repeats.map(Math.floor))];
  const dates = listSome(repeated.slice(0, 3).map(isoOf)) + (repeated.length > 3 ? ' and others' : '');
  if (conflicts > 2 && conflicts > 0.1 * rows.length) {
    throw new Refusal(
      `${withCount(repeated.length, 'date')} come more than once with different values (${dates}), and no column tells the series apart. Add a column of names or of times, or keep one series.`,
      'dateColumn',
    );
  }
  if (intraday > 0)
    reader.warn({
      code: 'intraday',
      message: 'Some days have several times. The last value of each day was kept.',
    });
  if (repeated.length > 0) {
    const outcome = conflicts > 0 ? 'The values differ, and the lowest row was kept' : 'The values agree';
    reader.warn({
      code: 'duplicate-dates',
      message: `The file has ${withCount(repeated.length, 'duplicate date')}: ${dates}. ${outcome}.`,
    });
  }
  return kept;
}

/** Names that follow one another with no date in common may be one firm renamed, or two. */
function warnOfSeveralNames(reader: Reader, rows: number[]): void {
  const sections = reader.once('sections', () => sectionNames(reader.table));
  const headings = [...new Set(sections && rows.map((row) => sections[row]))];
  if (headings.length > 1) {
    reader.warn({
      code: 'joined-series',
      message: `The sections ${listSome(headings, 3)} were joined.`,
      remedy: 'Check that they are one series.',
    });
  }
  const labels = reader.once('labels', () => [
    columnFor(reader.table, 'name'),
    columnFor(reader.table, 'currency'),
  ]);
  for (const column of labels) {
    if (column?.kind !== 'text') continue;
    const names = [...new Set(rows.map((row) => reader.name(row, column)))].filter((name) => name !== '');
    if (names.length < 2 || names.length > rows.length / 2) continue;
    reader.warn({
      code: 'joined-series',
      message: `${column.name} changes within the series (${listSome(names, 3)}).`,
      remedy: 'Check that it is one series.',
    });
  }
}

/** A week of five days that does not begin on Monday shows dates that are all out by the same few days. */
function warnOfShiftedWeek(reader: Reader, rows: number[], days: Float64Array): void {
  const counts = WEEKDAYS.map(() => 0);
  for (const row of rows) counts[weekdayOf(days[row])]++;
  const first = counts.findIndex((_, day) => counts[(day + 5) % 7] + counts[(day + 6) % 7] === 0);
  const usual = counts.filter((count) => count > Math.max(2, rows.length / 10));
  if (first <= 0 || usual.length !== 5) return;
  reader.warn({
    code: 'shifted-week',
    message: `The weeks run from ${WEEKDAYS[first]} to ${WEEKDAYS[(first + 4) % 7]}. Unless the market trades so, the dates are shifted by a time zone, another calendar or another day zero: write them as local dates such as 2024-01-31.`,
  });
}

export function readHistory(reader: Reader, type: HistoryType): Series {
  const selection = select(reader, type);
  const { dateColumn, valueColumn } = selection;
  const days = daysIn(reader, dateColumn);
  const valueAt = valuesOf(reader, selection, type);
  const usable = selection.rows.filter((row) => {
    const value = valueAt(row);
    if (!Number.isNaN(days[row])) {
      if (value > 0 || (type === 'returns' && value <= 0)) return true;
      // Some vendors write zero on a holiday.
      if (value === 0) reader.fault(row, `${valueColumn.name} is zero`);
      else reader.unreadable(row, valueColumn, type === 'returns' ? 'a return' : `a positive ${NOUNS[type]}`);
    } else if (!Number.isNaN(value)) {
      const date = reader.cell(row, dateColumn);
      reader.fault(row, isGap(date) ? `${dateColumn.name} has no date` : `${quoted(date)} is not a date`);
    } else {
      reader.skip(row, `No date and no ${NOUNS[type]}`);
    }
    return false;
  });
  if (usable.length === 0) refuseIfAllZero(reader.table, [valueColumn]);
  reader.checkFaults(usable.length);
  const end = reader.given.asOf === undefined ? Infinity : dayNumber(reader.given.asOf) + 1;
  const daily = oneForEachDay(reader, usable, days, valueAt);
  const rows = end < Infinity ? daily.filter((row) => days[row] < end) : daily;
  if (rows.length < 2) {
    throw new Refusal(
      `${valueColumn.name} has ${withCount(rows.length, `dated ${NOUNS[type]}`)}, and a history needs at least two.`,
      end < Infinity ? 'asOf' : 'column',
    );
  }
  warnOfSeveralNames(reader, rows);
  warnOfShiftedWeek(reader, rows, days);
  // Series on the same days share one list of dates.
  const { dates } = reader.again<{ days: number[]; dates: string[] }>(
    'calendar',
    (last) => last.days.length === rows.length && rows.every((row, i) => days[row] === last.days[i]),
    () => ({ days: rows.map((row) => days[row]), dates: rows.map((row) => isoOf(days[row])) }),
  );
  const series = { dates, values: rows.map(valueAt) };
  if (type === 'returns') return series;
  for (const caveat of type === 'prices' ? priceCaveats(series) : spreadCaveats(series)) reader.warn(caveat);
  return series;
}
