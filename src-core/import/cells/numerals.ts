import { LONGEST_VALUE, shifted, textOf, type RawCell } from './cells.ts';

export type UnitMark = 'percent' | 'bp';

/** A number as it reads with a decimal point and with a decimal comma; NaN where it cannot be so read. */
export interface Numeral {
  point: number;
  comma: number;
  unit: UnitMark | null;
}

export const CURRENCY_CODES =
  'usd|eur|gbp|gbx|jpy|chf|cad|aud|nzd|cny|rmb|hkd|sgd|inr|krw|twd|brl|mxn|zar|sek|nok|dkk|pln|czk|huf|rub|try';
const CURRENCY = `(?:[a-z]{0,2}\\p{Sc}|${CURRENCY_CODES}|kr\\.?|fr\\.|rs\\.?|zł|kč|руб\\.?|[円元원])`;
const DECORATED = new RegExp(
  `^'?([-+]?) ?(?:${CURRENCY}|(%))? ?([-+]?)([\\d.,][\\d.,' ]*?(?:e[-+]?\\d+)?)(-?) ?(?:${CURRENCY}|p|(%|pct)|(bps?|‱))?$`,
  'iu',
);
const [MINUS, POINT, ZERO] = ['-', '.', '0'].map((sign) => sign.charCodeAt(0));
/** A whole number of so many digits is exact, so one division rounds it rightly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
/** The second kind of group is the Indian one, as in 12,34,567. */
const WITH_POINT = /^(?:[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|\d*)(?:\.\d*)?(?:e[-+]?\d+)?$/i;
const WITH_COMMA = /^(?:[1-9]\d{0,2}(?:[. ']\d{3})+|\d*)(?:,\d+)?(?:e[-+]?\d+)?$/i;

const finite = (value: number) => (Number.isFinite(value) ? value : NaN);

function decorated(text: string): Numeral | null {
  const bracketed = /^\((.*)\)(%?)$/.exec(text);
  const bare = bracketed ? bracketed[1] + bracketed[2] : text;
  const parts = DECORATED.exec(bare.replace(/[−–]/g, '-').replaceAll('’', "'"));
  if (!parts) return null;
  const [, outerSign, percentBefore, innerSign, digits, signAfter, percent, bp] = parts;
  const signs = outerSign + innerSign + signAfter + (bracketed ? '-' : '');
  if (signs.length > 1) return null;
  const sign = signs === '-' ? -1 : 1;
  const point = WITH_POINT.test(digits) ? Number(digits.replace(/[, ']/g, '')) : NaN;
  const comma = WITH_COMMA.test(digits) ? Number(digits.replace(/[. ']/g, '').replace(',', '.')) : NaN;
  if (!Number.isFinite(point) && !Number.isFinite(comma)) return null;
  const unit = percent || percentBefore ? 'percent' : bp ? 'bp' : null;
  return { point: finite(sign * point + 0), comma: finite(sign * comma + 0), unit };
}

/** Digits with at most a minus sign and a point, as nearly every cell of a long file is. */
function plainNumeral(text: string): Numeral | null {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  const { length } = text;
  let digits = 0;
  let point = -1;
  for (let at = start; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
    else if (code === POINT && point < 0 && at > start && at < length - 1) point = at;
    else return null;
  }
  if (length === start || length > LONGEST_VALUE) return null;
  const places = point < 0 ? 0 : length - point - 1;
  const size = length - start > EXACT_DIGITS ? Math.abs(Number(text)) : digits / POWERS_OF_TEN[places];
  const value = start > 0 ? 0 - size : size;
  // 1.234 may be a thousand and more.
  const isGrouped = places === 3 && point - start <= 3 && text.charCodeAt(start) !== ZERO;
  return {
    point: value,
    comma: point < 0 ? value : isGrouped ? (start > 0 ? -digits : digits) : NaN,
    unit: null,
  };
}

export function parseNumeral(cell: RawCell | undefined): Numeral | null {
  if (typeof cell === 'number') return { point: cell, comma: cell, unit: null };
  if (typeof cell === 'object') {
    const value = shifted(cell.share, 2);
    return { point: value, comma: value, unit: 'percent' };
  }
  if (!cell) return null;
  const plain = plainNumeral(cell);
  if (plain) return plain;
  const text = textOf(cell);
  return text.length <= LONGEST_VALUE && /\d/.test(text) ? decorated(text) : null;
}

/** A cell's number under whichever decimal mark can read it, the point first. NaN if it has none. */
export function numberOf(cell: RawCell | undefined): number {
  const { point = NaN, comma = NaN } = parseNumeral(cell) ?? {};
  return Number.isNaN(point) ? comma : point;
}

/** The same, for a number with no unit such as %. */
export const bareNumberOf = (cell: RawCell | undefined) => (parseNumeral(cell)?.unit ? NaN : numberOf(cell));

/** Without the binary noise of the sum. */
export const midpoint = (bid: number, ask: number) => Number(((bid + ask) / 2).toPrecision(15));
