import { fold } from './vocabulary.ts';

const LOCALES = 'de fr es pt it nl sv da nb fi pl cs hu ro tr ru uk el id'.split(' ');
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
export const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** The place in WEEKDAYS of a day counted from 1970-01-01, which was a Thursday. */
export const weekdayOf = (day: number) => (((Math.floor(day) + 3) % 7) + 7) % 7;

/** Stands for any day of the week among the month numbers. */
export const WEEKDAY = 0;

const prefixes = (name: string) => [name, name.slice(0, 3), name.slice(0, 4)];

const ENGLISH = new Map<string, number>([
  ...WEEKDAYS.map(fold)
    .flatMap(prefixes)
    .map((word) => [word, WEEKDAY] as const),
  ...MONTHS.flatMap((name, i) => prefixes(name).map((word) => [word, i + 1] as const)),
]);

function foreignWords(): Map<string, number> {
  const weekdays = new Set<string>();
  // German spreadsheets write March as Mrz.
  const months = new Map([['mrz', 3]]);
  const words = (text: string) => fold(text).match(/\p{L}{2,}/gu) ?? [];
  for (const locale of LOCALES) {
    for (const width of ['long', 'short'] as const) {
      const format = new Intl.DateTimeFormat(locale, {
        weekday: width,
        day: 'numeric',
        month: width,
        timeZone: 'UTC',
      });
      // The first days of the months of 2021 fall on every day of the week.
      for (let month = 1; month <= 12; month++) {
        for (const { type, value } of format.formatToParts(Date.UTC(2021, month - 1, 1))) {
          for (const word of words(value)) {
            if (type === 'weekday') weekdays.add(word);
            if (type === 'month') months.set(word, (months.get(word) ?? month) === month ? month : NaN);
          }
        }
      }
    }
  }
  return new Map([...[...weekdays].map((word) => [word, WEEKDAY] as const), ...months]);
}

let foreign: Map<string, number> | undefined;

/** The month (1 to 12) or WEEKDAY that a folded word names; NaN for other words and those that languages dispute. */
export function calendarWord(word: string): number {
  if (word.length < 2) return NaN;
  return ENGLISH.get(word) ?? (foreign ??= foreignWords()).get(word) ?? NaN;
}
