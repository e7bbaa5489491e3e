/** One cell as a date. Days are counted from 1970-01-01, with the time of day as a fraction. */
import { calendarWord, WEEKDAY } from './calendar-words.ts';
import { LONGEST_VALUE, textOf, type RawCell } from './cells.ts';
import { fold } from './vocabulary.ts';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** The day under each order of its parts; NaN where there is no such day. */
export interface Stamp extends Record<DateOrder, number> {
  /** How it is written, when that leaves no doubt of the order. */
  form: string | null;
  shortYear: boolean;
}

const DAY_SECONDS = 86_400;
/** Two-digit years from this one on are in the 1900s. */
const CENTURY_PIVOT = 50;
/** The spreadsheet serial number of 1970-01-01. */
export const SERIAL_1970 = 25_569;

/** The year before each Japanese era's first, and the same for Taiwan's calendar. */
const ERAS: Record<string, number> = { r: 2018, 令和: 2018, h: 1988, 平成: 1988, s: 1925, 昭和: 1925 };
const MINGUO = 1911;
/** Thailand writes 2567 for 2024. */
const gregorian = (year: number) => (year >= 2443 && year <= 2643 ? year - 543 : year);

export function calendarDay(year: number, month: number, day: number): number {
  if (year < 100) year += year < CENTURY_PIVOT ? 2000 : 1900;
  if (!(year >= 1700 && year <= 2200 && month >= 1 && month <= 12 && day >= 1)) return NaN;
  const time = Date.UTC(year, month - 1, day);
  return day <= 28 || time < Date.UTC(year, month, 1) ? time / (1000 * DAY_SECONDS) : NaN;
}

function settled(day: number, form: string, shortYear = false): Stamp | null {
  return Number.isNaN(day) ? null : { dmy: day, mdy: day, ymd: day, form, shortYear };
}

const ISO = /^(\d{4})-(\d\d)-(\d\d)$/;
const TIME =
  /(?:t|,? (?:at |@ |um )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]\.?m\.?)?(?: ?[a-z]{1,5})?(?: ?[-+]\d\d?(?::?\d\d)?)?(?: [a-z]+\/[a-z_]+| \(.*\))?(?= \d{4}$|$)/;
const THREE_NUMBERS = /^(\d{1,4}) ?[-/. 年년] ?(\d\d?) ?[-/. 月월] ?(\d{1,4}) ?[.日일]?$/;
const WITH_ERA = /^([rhs]|令和|平成|昭和) ?(\d\d?)[./年](\d\d?)[./月](\d\d?)日?$/;
const YEAR_AND_MONTH = /^(\d{4})(?:[-/m](\d\d)|[年년] ?(\d\d?)[月월])$/;
const FILLERS = new Set(['de', 'of', 'st', 'nd', 'rd', 'th', 'er', 'г', 'r']);

function inNumbers([first, second, third]: string[]): Stamp | null {
  const [a, b, c] = [gregorian(Number(first)), Number(second), gregorian(Number(third))];
  if (first.length === 3 && a >= 100 && a < 150 && second.length === 2 && third.length === 2)
    return settled(calendarDay(a + MINGUO, b, c), 'Minguo year/month/day');
  if (first.length === 4) return a < 100 ? null : settled(calendarDay(a, b, c), 'year-month-day');
  if (first.length === 3 || third.length % 2 === 1) return null;
  const shortYear = third.length === 2;
  const ymd = shortYear && first.length === 2 ? calendarDay(a, b, c) : NaN;
  const stamp = { dmy: calendarDay(c, b, a), mdy: calendarDay(c, a, b), ymd, form: null, shortYear };
  return [stamp.dmy, stamp.mdy, ymd].every(Number.isNaN) ? null : stamp;
}

function withMonthName(text: string): Stamp | null {
  if (/[^\p{L}\d ,./'-]/u.test(text)) return null;
  const numbers = text.match(/\d+/g) ?? [];
  const words = (text.match(/\p{L}+/gu) ?? []).filter((word) => !FILLERS.has(word));
  if (words.length === 1 && numbers.length === 3) {
    return calendarWord(words[0]) === WEEKDAY ? inNumbers(numbers) : null;
  }
  const monthOnly = numbers.length === 1 && numbers[0].length === 4;
  if (words.length < 1 || words.length > 2 || (numbers.length !== 2 && !monthOnly)) return null;
  const meanings = words.map(calendarWord);
  // In "mar. 3 janv." the first word is a Tuesday.
  const month = meanings.findLast((meaning) => meaning !== WEEKDAY);
  if (!month || meanings.some(Number.isNaN)) return null;
  if (monthOnly) return settled(calendarDay(Number(numbers[0]), month, 1), 'month and year');
  const [day, year] = numbers[0]?.length === 4 ? numbers.toReversed() : numbers;
  if (day.length > 2 || (year.length !== 2 && year.length !== 4)) return null;
  return settled(calendarDay(Number(year), month, Number(day)), 'month names', year.length === 2);
}

function withoutTime(text: string): Stamp | null {
  const numbers = THREE_NUMBERS.exec(text);
  if (numbers) return inNumbers(numbers.slice(1));
  const era = WITH_ERA.exec(text);
  if (era)
    return settled(
      calendarDay(ERAS[era[1]] + Number(era[2]), Number(era[3]), Number(era[4])),
      'Japanese eras',
    );
  const month = YEAR_AND_MONTH.exec(text);
  if (month) return settled(calendarDay(Number(month[1]), Number(month[2] ?? month[3]), 1), 'year and month');
  return withMonthName(text);
}

/** A date in text. The day is the one written: a time zone moves nothing. */
export function parseStamp(cell: RawCell | undefined): Stamp | null {
  if (typeof cell !== 'string' || cell.length > LONGEST_VALUE) return null;
  const iso = ISO.exec(cell);
  if (iso) return inNumbers(iso.slice(1));
  if (!/\p{Nd}/u.test(cell)) return null;
  const text = fold(textOf(cell))
    .replace(/[‐-–−]/g, '-')
    .replace(/^'| ?\(\p{L}\)/gu, '');
  const time = TIME.exec(text);
  if (!time) return withoutTime(text);
  const date = text.replace(TIME, '');
  const stamp = /^\d{8}$/.test(date) ? numberStamp(Number(date)) : withoutTime(date);
  const hour = time[4] ? (Number(time[1]) % 12) + (time[4][0] === 'p' ? 12 : 0) : Number(time[1]);
  const seconds = 3600 * hour + 60 * Number(time[2]) + Number(time[3] ?? 0);
  const part = Math.min(seconds, DAY_SECONDS - 1) / DAY_SECONDS;
  return stamp && { ...stamp, dmy: stamp.dmy + part, mdy: stamp.mdy + part, ymd: stamp.ymd + part };
}

/** A number that stands for a date: 20240131, 202401, a spreadsheet's serial number or a Unix time. */
export function numberStamp(value: number, serialShift = 0): Stamp | null {
  const digits = (from: number, count: number) => Math.floor(value / 10 ** from) % 10 ** count;
  if (value >= 3000 && value < 80_000)
    return settled(
      value + serialShift - SERIAL_1970,
      `spreadsheet serial numbers${serialShift ? ' from 1904' : ''}`,
    );
  if (Number.isInteger(value) && value >= 170_001 && value <= 220_012) {
    return settled(calendarDay(digits(2, 4), digits(0, 2), 1), 'yyyymm');
  }
  if (Number.isInteger(value) && value >= 17_000_101 && value <= 22_001_231) {
    return settled(calendarDay(digits(4, 4), digits(2, 2), digits(0, 2)), 'yyyymmdd');
  }
  const seconds = [1, 1e3, 1e6, 1e9].map((ticks) => value / ticks).find((s) => s >= 1e8 && s < 4e9);
  return seconds === undefined ? null : settled(seconds / DAY_SECONDS, 'Unix time (UTC)');
}

/** Six digits such as 240131, in each order. A number has lost the leading zero of 050131. */
export function sixDigitStamp(value: number): Stamp | null {
  if (!Number.isInteger(value) || value < 101 || value > 999_999) return null;
  return inNumbers(String(value).padStart(6, '0').match(/../g) ?? []);
}

/** Such a stamp stands at the first of its month. */
export const lacksDay = ({ form }: Stamp) =>
  ['month and year', 'year and month', 'yyyymm'].includes(form ?? '');

const DATE_IN_TEXT = new RegExp(
  [
    String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{2,4}`,
    String.raw`\p{L}{3,10}\.?[ -]\d\d?(?:st|nd|rd|th)?(?:, ?|[ -])\d{4}`,
    String.raw`\d\d?(?:st|nd|rd|th|\.)?[ -]?\p{L}{3,10}\.?[ -]?(?:\d{4}|\d\d(?![.,:]\d))`,
    String.raw`20\d{6}`,
  ]
    .map((form) => `(?:${form})(?!\\d)`)
    .join('|'),
  'gu',
);

/** The dates in a line of prose or a file's name whose order is beyond doubt or given, each with the words before it. */
export function findDays(line: string, order?: DateOrder): { day: number; before: string }[] {
  const text = line.replace(/(?<=\d)_(?=\d\d?(?!\d))/g, '-').replaceAll('_', ' ');
  const found = [];
  let end = 0;
  DATE_IN_TEXT.lastIndex = 0;
  for (let match; (match = DATE_IN_TEXT.exec(text));) {
    const isPart = /\d/.test(text[match.index - 1] ?? '') && /^\d/.test(match[0]);
    const stamp = isPart ? null : (parseStamp(match[0]) ?? numberStamp(Number(match[0])));
    const days = new Set(stamp && (order ? [stamp[order]] : [stamp.dmy, stamp.mdy]).filter(Number.isFinite));
    if (days.size === 1) found.push({ day: [...days][0], before: text.slice(end, match.index) });
    if (stamp) end = DATE_IN_TEXT.lastIndex;
    else DATE_IN_TEXT.lastIndex = match.index + 1;
  }
  return found;
}
