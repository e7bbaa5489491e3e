import { Refusal } from '../../errors.ts';
import { fromDayNumber, type IsoDate } from '../../market/dates.ts';
import { weekdayOf } from '../cells/calendar-words.ts';
import { quoted, sampleOf, type Cell } from '../cells/cells.ts';
import { parseNumeral } from '../cells/numerals.ts';
import { lacksDay, numberStamp, parseStamp, type DateOrder, type Stamp } from '../cells/stamps.ts';
import type { Column, Table } from './table.ts';

export interface DateColumn {
  /** Days since 1970 for each row of the table, with any time of day as a fraction; NaN where there is no date. */
  days: Float64Array;
  /** Null if every date shows its own order. */
  order: DateOrder | null;
  format: string;
  /** Some expiries gave only their month. */
  monthly: boolean;
}

const ORDER_NAMES = { dmy: 'day/month/year', mdy: 'month/day/year', ymd: 'year/month/day' };
/** A maturity written with two digits is never before 1980-01-01: 56 is 2056. */
const EARLIEST_MATURITY = 3652;

const REMEMBERED_STAMPS = 50_000;

/** Many series and quotes share each day. */
const isoDates = new Map<number, IsoDate>();

export function isoOf(day: number): IsoDate {
  const whole = Math.floor(day);
  let date = isoDates.get(whole);
  if (date === undefined) isoDates.set(whole, (date = fromDayNumber(whole)));
  return date;
}

/** `parseStamp` for one pass down a column. Stacked series and chains repeat each date many times. */
function stampParser(): typeof parseStamp {
  const known = new Map<Cell | undefined, Stamp | null>();
  return (cell) => {
    let stamp = known.get(cell);
    if (stamp !== undefined) return stamp;
    stamp = parseStamp(cell);
    if (known.size < REMEMBERED_STAMPS) known.set(cell, stamp);
    return stamp;
  };
}

function stampOf(cell: Cell | undefined, column: Column, parse = parseStamp): Stamp | null {
  const stamp = parse(cell);
  if (stamp) return stamp;
  const numeral = parseNumeral(cell);
  if (!numeral || numeral.unit) return null;
  const found = numberStamp(Number.isNaN(numeral.point) ? numeral.comma : numeral.point);
  // Among written dates, a stray number is a date only if it is a recent serial number or yyyymmdd.
  return column.kind === 'number' || (found && found.ymd > 0 && !found.form?.startsWith('Unix'))
    ? found
    : null;
}

/** Whether nearly all of a column's numbers can stand for dates, in one way, and which. */
export function numericDateForm(table: Table, column: Column): string | null {
  if (column.kind !== 'number') return null;
  const cells = sampleOf(table.rows, 50).map((row) => row[column.index]);
  const forms = cells.filter((cell) => parseNumeral(cell)).map((cell) => stampOf(cell, column)?.form ?? null);
  const usual = forms[forms.length >> 1];
  return forms.filter((form) => form === usual).length >= 0.9 * forms.length ? (usual ?? null) : null;
}

export const holdsDates = (table: Table, column: Column) =>
  column.kind === 'date' || numericDateForm(table, column) !== null;

/** For each order: the dates that it cannot read, the first of them, and the days travelled from row to row. */
function survey(rows: Cell[][], column: Column) {
  const start = () => ({ misfits: 0, misfit: -1, travel: 0, last: NaN });
  const orders = { dmy: start(), mdy: start(), ymd: start() };
  let [open, doubtful] = [0, -1];
  const parse = stampParser();
  rows.forEach((row, i) => {
    const stamp = parse(row[column.index]);
    if (!stamp || stamp.form) return;
    open++;
    if (doubtful < 0 && stamp.dmy !== stamp.mdy) doubtful = i;
    for (const order of ['dmy', 'mdy', 'ymd'] as const) {
      const tally = orders[order];
      if (Number.isNaN(stamp[order])) {
        if (tally.misfits++ === 0) tally.misfit = i;
        continue;
      }
      tally.travel += Math.abs(stamp[order] - tally.last) || 0;
      tally.last = stamp[order];
    }
  });
  return { ...orders, open, doubtful };
}

function orderOfOthers(table: Table, column: Column): DateOrder | null {
  const others = table.columns.filter((other) => other !== column && other.kind === 'date').slice(0, 10);
  const orders = new Set<DateOrder>();
  for (const { dmy, mdy } of others.map((other) => survey(table.rows, other))) {
    if (dmy.misfits > 0) orders.add('mdy');
    if (mdy.misfits > 0) orders.add('dmy');
  }
  return orders.size === 1 ? [...orders][0] : null;
}

function detectOrder(table: Table, column: Column): DateOrder | null {
  const found = survey(table.rows, column);
  const { dmy, mdy, ymd, open, doubtful } = found;
  if (open === 0) return null;
  const where = (i: number) => `${quoted(table.rows[i][column.index])} in row ${table.rowNumbers[i]}`;
  const question = (i: number, orders: DateOrder[]) => {
    const stamp = parseStamp(table.rows[i][column.index]) as Stamp;
    const readings = orders.map((order) => `${isoOf(stamp[order])} as ${ORDER_NAMES[order]}`);
    const message = `${where(i)} is ${readings.join(' and ')}, and no other row settles it. Choose the date order.`;
    return new Refusal(message, 'dateOrder');
  };

  if (dmy.misfits > 0 && mdy.misfits > 0) {
    if (ymd.misfits === 0) return 'ymd';
    throw new Refusal(
      `The dates of ${column.name} follow no one order: ${where(dmy.misfit)} cannot have the day first, and ${where(mdy.misfit)} cannot have the month first. Mend them, or choose the date order to skip those that do not fit.`,
      'dateOrder',
    );
  }
  const order =
    dmy.misfits > 0 ? 'mdy' : mdy.misfits > 0 || doubtful < 0 ? 'dmy' : orderOfOthers(table, column);
  if (!order) throw question(doubtful, ['dmy', 'mdy']);
  // 24/01/31 may have its year first. That is in question only if the dates then lie much closer together.
  if (ymd.misfits === 0 && 3 * ymd.travel < found[order].travel)
    throw question(Math.max(doubtful, 0), [order, 'ymd']);
  return order;
}

/**
 * A spreadsheet that expects the month first turns 03/04/2020 into 4 March and leaves 13/04/2020 as text. The column
 * then holds true dates only up to the 12th and text only after it, and nearly all of the true dates are wrong.
 */
function refuseHalfConverted(table: Table, column: Column): void {
  if (table.sheet.separator !== null) return;
  let [converted, left, example] = [0, 0, -1];
  for (const [i, row] of table.rows.entries()) {
    const stamp = parseStamp(row[column.index]);
    if (!stamp) continue;
    if (stamp.form ? Number(isoOf(stamp.ymd).slice(8)) > 12 : !Number.isNaN(stamp.dmy + stamp.mdy)) return;
    if (stamp.form) converted++;
    else if (left++ === 0) example = i;
  }
  if (converted < 2 || left < 2) return;
  throw new Refusal(
    `In ${column.name} the dates up to the 12th of each month are the spreadsheet's own and the rest are text, such as ${quoted(table.rows[example][column.index])}. The spreadsheet has probably swapped day and month in the former. Import the original file instead.`,
  );
}

function inNextCentury(day: number): number {
  const date = isoOf(day);
  return Date.parse(`${Number(date.slice(0, 4)) + 100}${date.slice(4)}`) / 86_400_000;
}

const thirdFriday = (firstOfMonth: number) => firstOfMonth + 14 + ((11 - weekdayOf(firstOfMonth)) % 7);

/** The order of day and month is decided from the whole column. */
export function readDates(table: Table, column: Column, given?: DateOrder): DateColumn {
  const order = given ?? detectOrder(table, column);
  const ahead = column.meanings.includes('expiry');
  const days = new Float64Array(table.rows.length);
  const forms = new Set<string>();
  let [ordered, monthly] = [false, false];
  const parse = stampParser();
  table.rows.forEach((row, i) => {
    const stamp = stampOf(row[column.index], column, parse);
    days[i] = stamp ? stamp[order ?? 'ymd'] : NaN;
    if (!stamp) return;
    if (ahead && stamp.shortYear && days[i] < EARLIEST_MATURITY) days[i] = inNextCentury(days[i]);
    if (ahead && lacksDay(stamp)) [days[i], monthly] = [thirdFriday(days[i]), true];
    ordered ||= stamp.form === null;
    forms.add(stamp.form ?? ORDER_NAMES[order ?? 'ymd']);
  });
  if (ordered && forms.size > 1) refuseHalfConverted(table, column);
  return { days, order: ordered ? order : null, format: [...forms].join(', '), monthly };
}
