/** How bond markets write coupons, prices, frequencies and day counts. */
import type { BondQuote } from '../../market/data-set.ts';
import { isIsoDate } from '../../market/dates.ts';
import type { RawCell } from '../cells/cells.ts';

/** "4 1/8" or "4⅛". NaN for anything else. */
export function parseFraction(cell: RawCell | undefined): number {
  if (typeof cell !== 'string' || cell.length > 20) return NaN;
  const spaced = cell.replace(/[¼-¾⅛-⅞]/, ' $&').normalize('NFKC');
  const parts = /^(?:(\d+)\s+)?(\d\d?)[/⁄](2|4|8|16|32)\s*%?$/.exec(spaced.trim());
  return parts ? Number(parts[1] ?? 0) + Number(parts[2]) / Number(parts[3]) : NaN;
}

/** A price in 32nds: "99-16" is 99.5, and a plus adds a 64th. */
export function parseThirtySeconds(text: string): number {
  const parts = /^(\d{1,3})[-'](0\d|[12]\d|3[01])(\+)?$/.exec(text);
  return parts ? Number(parts[1]) + (Number(parts[2]) + (parts[3] ? 0.5 : 0)) / 32 : NaN;
}

/** A bond as terminals name it, with the month first: "ACME 4 1/8 06/15/29 Corp". */
export function parseDescription(cell: RawCell | undefined) {
  if (typeof cell !== 'string' || cell.length > 80) return null;
  const parts = /^(\D+?)\s+([\d./ ¼-¾⅛-⅞]+?)%?\s+(\d\d?)\/(\d\d?)\/(\d\d|\d{4})(?:\s+(?:Corp|Govt))?$/i.exec(
    cell.trim(),
  );
  if (!parts) return null;
  const [, name, percent, month, day, year] = parts;
  const coupon = /^\d*\.?\d+$/.test(percent) ? Number(percent) : parseFraction(percent);
  const maturity = `${year.padStart(4, '20')}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return coupon >= 0 && isIsoDate(maturity) ? { name, coupon: coupon / 100, maturity } : null;
}

const FREQUENCIES: [RegExp, number][] = [
  [/^(?:2(?:[.,]0+)?|s|s\/?a|6 ?m|semi.*|half.*|halbj.*)$/i, 2],
  [/^(?:1(?:[.,]0+)?|a|12 ?m|1 ?y|annual.*|yearly|jährlich)$/i, 1],
  [/^(?:4(?:[.,]0+)?|q|3 ?m|quarter.*|viertelj.*)$/i, 4],
  [/^(?:12(?:[.,]0+)?|m|1 ?m|month.*)$/i, 12],
];

export const parseFrequency = (text: string) => FREQUENCIES.find(([pattern]) => pattern.test(text))?.[1];

const DAY_COUNTS: [RegExp, NonNullable<BondQuote['dayCount']>][] = [
  [/30e\/360|isma.30\/360|eurobond/i, '30E/360'],
  [/30u?\/360|bond basis/i, '30/360'],
  [/\ba(?:ct|ctual)?\/a(?:ct|ctual)?\b/i, 'ACT/ACT'],
  [/\ba(?:ct|ctual)?\/360/i, 'ACT/360'],
  [/\ba(?:ct|ctual)?\/365/i, 'ACT/365'],
];

export const parseDayCount = (text: string) => DAY_COUNTS.find(([pattern]) => pattern.test(text))?.[1];
