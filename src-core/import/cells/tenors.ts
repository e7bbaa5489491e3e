import { LONGEST_VALUE, textOf, type Cell } from './cells.ts';
import { fold, wordsOf } from './vocabulary.ts';

/** The words for each unit of time, and how many of it make a year. */
const UNITS: [RegExp, number][] = [
  [/^(?:y|yrs?|years?|j|jahren?|jahr|ans?|annees?|anos?|ann[oi]|jaar|лет|года?|年|년)$/, 1],
  [/^(?:m|mos?|mths?|months?|monate?|mois|mes(?:es|[ei])?|мес|[かヶ个]?月|개월)$/, 12],
  [/^(?:w|wks?|weeks?|wochen?|semaines?)$/, 365 / 7],
  [/^(?:d|dy|days?|tage?|jours?|dias?)$/, 365],
];

const SPELT = 'one two three four five six seven eight nine ten'.split(' ');

const perYear = (word: string) => UNITS.find(([pattern]) => pattern.test(word))?.[1] ?? NaN;
const positive = (years: number) => (years > 0 ? years : null);

/** The years in a tenor such as 6M, "10 Yr", 1Y6M, "Year 3" or O/N. A bare number is not one. */
export function parseTenor(cell: Cell | undefined): number | null {
  if (typeof cell !== 'string' || cell.length > LONGEST_VALUE) return null;
  const text = fold(textOf(cell));
  if (/^(?:o\/?n|overnight)$/.test(text)) return 1 / 365;
  if (/^t\/?n$/.test(text)) return 2 / 365;
  const both = /^(\d+) ?(\p{L}+),? ?(\d+) ?(\p{L}+)$/u.exec(text);
  if (both && perYear(both[2]) === 1 && perYear(both[4]) === 12)
    return positive(Number(both[1]) + Number(both[3]) / 12);
  if (text.startsWith('year ') && SPELT.includes(text.slice(5))) return SPELT.indexOf(text.slice(5)) + 1;
  const after = /^(\d+(?:[.,]\d+)?|[.,]\d+)[ _-]?(\p{L}+)\.?$/u.exec(text);
  if (after) return positive(Number(after[1].replace(',', '.')) / perYear(after[2]));
  const before = /^(?:y|yr|year)\.?[ _]?(\d\d?)$/.exec(text);
  return before && positive(Number(before[1]));
}

/** The tenor in a header, which may say more: "Spread5y", "CDS 5Y (bp)", or a series code such as DGS10. */
export function tenorInHeader(label: string): number | null {
  const text = fold(label).slice(0, LONGEST_VALUE);
  const whole = parseTenor(text);
  if (whole !== null) return whole;
  // The Bank of Canada counts in hundredths: ZC025YR is three months.
  const hundredths = /^zc(\d{3,4})yr$/.exec(text);
  if (hundredths) return positive(Number(hundredths[1]) / 100);
  for (const [, count, unit] of text.matchAll(/(\d+(?:\.\d+)?)[ _-]?(\p{L}+)/gu)) {
    if (perYear(unit) > 0) return positive(Number(count) / perYear(unit));
  }
  const code = /^(?:dgs|sveny|svenpy)(\d\d?)$/.exec(text);
  return code && positive(Number(code[1]));
}

/** How many of the unit that a header names ("Term (months)") make a year, or null if it names none. */
export function unitsPerYear(header: string): number | null {
  const spelt = wordsOf(header).filter((word) => word.length > 2 || header.includes(`(${word})`));
  return spelt.map(perYear).find((count) => count > 0) ?? null;
}

/** 6M or 5Y; null unless the tenor is a whole number of months, to the rounding of 0.083 or 0.33. */
export function tenorName(years: number): string | null {
  const months = Math.round(12 * years);
  if (months < 1 || Math.abs(12 * years - months) > 0.05) return null;
  return months % 12 === 0 ? `${months / 12}Y` : `${months}M`;
}
