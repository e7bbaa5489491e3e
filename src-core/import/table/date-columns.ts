import { Refusal } from '../../errors.ts';
import { fromDayNumber, type IsoDate } from '../../market/dates.ts';
import { weekdayOf } from '../cells/calendar-words.ts';
import { quoted, remembering, textOf, type RawCell } from '../cells/cells.ts';
import { bareNumberOf, parseNumeral } from '../cells/numerals.ts';
import {
  lacksDay,
  numberStamp,
  parseStamp,
  sixDigitStamp,
  type DateOrder,
  type Stamp,
} from '../cells/stamps.ts';
import type { RawColumn, RawTable } from './table.ts';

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

/** Many series and quotes share each day. */
const isoDates = new Map<number, IsoDate>();

export function isoOf(day: number): IsoDate {
  const whole = Math.floor(day);
  let date = isoDates.get(whole);
  if (date === undefined) isoDates.set(whole, (date = fromDayNumber(whole)));
  return date;
}

type Parse = (cell: RawCell | undefined) => Stamp | null;

const SIX_DIGITS = 'six digits';
/** So many serial numbers would not all pass for yymmdd by chance. */
const TELLING_COUNT = 40;

/** Whether the column's numbers are like 240131. Those that are all months, such as 202401, are not. */
function hasSixDigits({ rows }: RawTable, { index }: RawColumn): boolean {
  const cells = [...rows.first(index, 200), ...rows.sample(index, 200)];
  const values = [...new Set(cells.map(bareNumberOf))].filter((value) => value > 0);
  const isSure =
    cells.filter((cell) => /^\d{6}$/.test(String(cell))).length > cells.length / 10 ||
    (values.length >= TELLING_COUNT && values.every((value) => sixDigitStamp(value)?.ymd));
  if (!isSure || values.every((value) => numberStamp(value)?.form === 'yyyymm')) return false;
  return values.filter(sixDigitStamp).length > 0.95 * values.length;
}

/** Under an expiry's header, Dec-27 is a month and not the 27th of December. */
function contractMonth(cell: RawCell | undefined, { meanings }: RawColumn): Stamp | null {
  const parts = meanings.includes('expiry') ? /^(\p{L}{3,9})[ -]?'?(\d\d)$/u.exec(textOf(cell)) : null;
  return parts && parseStamp(`${parts[1]} 20${parts[2]}`);
}

/** Reads the cells of one column, and remembers them: stacked series and chains repeat each date many times. */
function stampParser(table: RawTable, column: RawColumn): Parse {
  const sixDigits = column.kind === 'number' && hasSixDigits(table, column);
  const parse: Parse = (cell) => {
    const stamp = parseStamp(cell) ?? contractMonth(cell, column);
    if (stamp || sixDigits) return stamp ?? sixDigitStamp(bareNumberOf(cell));
    const found = numberStamp(bareNumberOf(cell), table.sheet.serialShift);
    // Among written dates, a stray number is a date only if it is a recent serial number or yyyymmdd.
    return column.kind === 'number' || (found && found.ymd > 0 && !found.form?.startsWith('Unix'))
      ? found
      : null;
  };
  return remembering(parse);
}

/** Whether nearly all of a column's numbers can stand for dates, in one way, and which. */
function numericDateForm(table: RawTable, column: RawColumn): string | null {
  if (column.kind !== 'number') return null;
  const parse = stampParser(table, column);
  const cells = table.rows.sample(column.index, 50);
  const stamps = cells.filter((cell) => parseNumeral(cell)).map(parse);
  const forms = stamps.map((stamp) => stamp && (stamp.form ?? SIX_DIGITS));
  const usual = forms[forms.length >> 1];
  return forms.filter((form) => form === usual).length >= 0.9 * forms.length ? (usual ?? null) : null;
}

/** Whether numbers under a header that is no date's are dates: whole, in order and days apart, as no price or volume is. */
export function runsLikeDates(table: RawTable, column: RawColumn): boolean {
  const values = table.rows.first(column.index, 60).map(bareNumberOf).filter(Number.isFinite);
  if (!values.every((value) => Number.isInteger(value) || value > 1e8)) return false;
  const form = numericDateForm(table, column);
  const isUnix = form?.startsWith('Unix');
  if (!form || form === 'yyyymm' || (column.meanings.length > 0 && !isUnix)) return false;
  if (form === 'yyyymmdd') return true;
  const parse = stampParser(table, column);
  return (['ymd', 'dmy', 'mdy'] as const).some((order) => {
    const days = values.map((value) => parse(value)?.[order] ?? NaN);
    const all = days.slice(1).map((day, i) => day - days[i]);
    // Stacked series repeat a time, or start again.
    const steps = isUnix ? all.filter((step) => step !== 0) : all;
    const direction = Math.sign(steps[0]);
    const isStep = (step: number) => direction * step >= (isUnix ? 1 / 1441 : 1) && direction * step <= 32;
    const onTheMinute = isUnix && days.every((day) => Math.abs(1440 * day - Math.round(1440 * day)) < 1e-4);
    if (column.meanings.length > 0 && !onTheMinute) return false;
    return (
      steps.length > 1 &&
      steps.filter(isStep).length >= (onTheMinute && column.meanings.length === 0 ? 0.6 : 1) * steps.length
    );
  });
}

export const holdsDates = (table: RawTable, column: RawColumn) =>
  column.kind === 'date' ||
  numericDateForm(table, column) !== null ||
  (column.kind === 'text' && table.rows.first(column.index, 20).some((cell) => contractMonth(cell, column)));

/** For each order: the dates that it cannot read, the first of them, and the days travelled from row to row. */
function survey(table: RawTable, column: RawColumn) {
  const start = () => ({ misfits: 0, misfit: -1, travel: 0, last: NaN });
  const orders = { dmy: start(), mdy: start(), ymd: start() };
  let [open, doubtful] = [0, -1];
  const parse = stampParser(table, column);
  for (let i = 0; i < table.rows.length; i++) {
    const stamp = parse(table.rows.cell(i, column.index));
    if (!stamp || stamp.form) continue;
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
  }
  return { ...orders, open, doubtful };
}

function orderOfOthers(table: RawTable, column: RawColumn): DateOrder | null {
  const others = table.columns.filter((other) => other !== column && other.kind === 'date').slice(0, 10);
  const orders = new Set<DateOrder>();
  for (const { dmy, mdy } of others.map((other) => survey(table, other))) {
    if (dmy.misfits > 0) orders.add('mdy');
    if (mdy.misfits > 0) orders.add('dmy');
  }
  return orders.size === 1 ? [...orders][0] : null;
}

function detectOrder(table: RawTable, column: RawColumn): DateOrder | null {
  const found = survey(table, column);
  const { dmy, mdy, ymd, open, doubtful } = found;
  if (open === 0) return null;
  const where = (i: number) => `${quoted(table.rows.cell(i, column.index))} in row ${table.rowNumbers[i]}`;
  const question = (i: number, orders: DateOrder[]) => {
    const stamp = stampParser(table, column)(table.rows.cell(i, column.index)) as Stamp;
    const readings = orders.map((order) => `${isoOf(stamp[order])} as ${ORDER_NAMES[order]}`);
    const message = `${where(i)} is ${readings.join(' and ')}, and no other row settles it. Choose the date order.`;
    return new Refusal(message, 'dateOrder');
  };

  // Six digits have the year first, unless the dates lie much closer together otherwise.
  const isCloser = (other: typeof ymd) => other.misfits === 0 && 3 * other.travel < ymd.travel && open > 10;
  if (column.kind === 'number' && ymd.misfits === 0 && !isCloser(dmy) && !isCloser(mdy)) return 'ymd';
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
function refuseHalfConverted(table: RawTable, column: RawColumn): void {
  if (table.sheet.separator !== null) return;
  let [converted, left, example] = [0, 0, -1];
  for (let i = 0; i < table.rows.length; i++) {
    const stamp = parseStamp(table.rows.cell(i, column.index));
    if (!stamp) continue;
    if (stamp.form ? Number(isoOf(stamp.ymd).slice(8)) > 12 : !Number.isNaN(stamp.dmy + stamp.mdy)) return;
    if (stamp.form) converted++;
    else if (left++ === 0) example = i;
  }
  if (converted < 2 || left < 2) return;
  throw new Refusal(
    `In ${column.name} the dates up to the 12th of each month are the spreadsheet's own and the rest are text, such as ${quoted(table.rows.cell(example, column.index))}. The spreadsheet has probably swapped day and month in the former. Import the original file instead.`,
  );
}

function inNextCentury(day: number): number {
  const date = isoOf(day);
  return Date.parse(`${Number(date.slice(0, 4)) + 100}${date.slice(4)}`) / 86_400_000;
}

const thirdFriday = (firstOfMonth: number) => firstOfMonth + 14 + ((11 - weekdayOf(firstOfMonth)) % 7);

/** The order of day and month is decided from the whole column. */
export function readDates(table: RawTable, column: RawColumn, given?: DateOrder, ofCds = false): DateColumn {
  const ahead = column.meanings.includes('expiry');
  const days = new Float64Array(table.rows.length).fill(NaN);
  const forms = new Set<string>();
  let [order, ordered, monthly] = [given ?? null, false, false];
  const parse = stampParser(table, column);
  for (let i = 0; i < days.length; i++) {
    const stamp = parse(table.rows.cell(i, column.index));
    if (!stamp) continue;
    if (stamp.form === null) order ??= detectOrder(table, column);
    days[i] = stamp[order ?? 'ymd'];
    if (ahead && stamp.shortYear && days[i] < EARLIEST_MATURITY) days[i] = inNextCentury(days[i]);
    if (ahead && lacksDay(stamp)) [days[i], monthly] = [ofCds ? days[i] + 19 : thirdFriday(days[i]), true];
    ordered ||= stamp.form === null;
    forms.add(stamp.form ?? ORDER_NAMES[order ?? 'ymd']);
  }
  if (ordered && forms.size > 1) refuseHalfConverted(table, column);
  return { days, order: ordered ? order : null, format: [...forms].join(', '), monthly };
}
