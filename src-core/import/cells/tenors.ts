import { LONGEST_VALUE, textOf, type RawCell } from './cells.ts';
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
export function parseTenor(cell: RawCell | undefined): number | null {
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

const LONGEST_TITLE = 300;

/** Central banks' and vendors' series codes that name no unit, and how many of their own make a year. */
const CODES: [RegExp, number][] = [
  [/^(?:dgs|dswp|sveny|svenpy|ussw|usosfr|eusa|eeswe)(\d\d?)(?![\da-z])/, 1],
  // The Federal Reserve's H.15: RIFLGFCY05 and RIFLGFCM06.
  [/\brifl[a-z]*(y\d\d)(?!\d)/, 1],
  [/\brifl[a-z]*(m\d\d)(?!\d)/, 12],
  // The Bank of Canada counts in hundredths: ZC025YR is three months.
  [/^zc(\d{3,4})yr$/, 100],
  // The Bundesbank: R10XX and R005X.
  [/\.r(\d\d)xx\./, 1],
  [/\.r(\d{3})x\./, 10],
];

/** The tenor within a title or a code, and the text without it: "CDS 5Y (bp)", "DGS10", "YC.B.U2.SR_1Y6M". */
export function splitTenor(label: string): { years: number; rest: string } | null {
  const own = label.slice(0, LONGEST_TITLE);
  const text = own.toLowerCase();
  const found = (years: number, at: number, length: number) =>
    years > 0
      ? { years, rest: `${own.slice(0, at)} ${own.slice(at + length)}`.replace(/[ _.-]+$/, '').trim() }
      : null;
  for (const [code, count] of CODES) {
    const match = code.exec(text);
    if (match)
      return found(
        Number(match[1].replace(/\D/, '')) / count,
        text.indexOf(match[1], match.index),
        match[1].length,
      );
  }
  for (const match of text.matchAll(/(\d+(?:[.,]\d+)?)[ _-]*(\p{L}+)(?:[ -]?(\d\d?)[ -]?(\p{L}+))?/gu)) {
    const [whole, count, unit, more, smaller = ''] = match;
    const years = Number(count.replace(',', '.')) / perYear(fold(unit));
    if (perYear(fold(unit)) === 1 && perYear(smaller) === 12)
      return found(years + Number(more) / 12, match.index, whole.length);
    if (years > 0) return found(years, match.index, whole.indexOf(unit, count.length) + unit.length);
    if (perYear(smaller) > 0) return found(Number(more) / perYear(smaller), match.index, whole.length);
  }
  return null;
}

export const tenorInHeader = (label: string) => parseTenor(label) ?? splitTenor(label)?.years ?? null;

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
