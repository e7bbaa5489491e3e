import { LONGEST_VALUE, shifted, textOf, type Cell } from './cells.ts';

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
const PLAIN = /^-?\d{1,30}(?:\.\d+)?$/;
const COULD_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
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

export function parseNumeral(cell: Cell | undefined): Numeral | null {
  if (typeof cell === 'number') return { point: cell, comma: cell, unit: null };
  if (typeof cell === 'object') {
    const value = shifted(cell.share, 2);
    return { point: value, comma: value, unit: 'percent' };
  }
  if (!cell) return null;
  if (PLAIN.test(cell) && !COULD_BE_THOUSANDS.test(cell)) {
    const value = Number(cell) + 0;
    return { point: value, comma: cell.includes('.') ? NaN : value, unit: null };
  }
  const text = textOf(cell);
  return text.length <= LONGEST_VALUE && /\d/.test(text) ? decorated(text) : null;
}

/** What the cells of a column say of their decimal mark. */
export interface MarkEvidence {
  /** How many cells can be read only with a point, and only with a comma. */
  points: number;
  commas: number;
  /** The index of the first cell, such as 1.234, that is a different number under each mark; or -1. */
  doubtful: number;
}

export function markEvidence(rows: Cell[][], column: number): MarkEvidence {
  const evidence = { points: 0, commas: 0, doubtful: -1 };
  rows.forEach((row, i) => {
    const numeral = parseNumeral(row[column]);
    if (!numeral) return;
    if (Number.isNaN(numeral.comma)) evidence.points++;
    else if (Number.isNaN(numeral.point)) evidence.commas++;
    else if (numeral.point !== numeral.comma && evidence.doubtful < 0) evidence.doubtful = i;
  });
  return evidence;
}
