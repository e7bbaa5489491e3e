/** A workbook's number that is shown as a percentage. `share` is its value: 0.05 for 5%. */
import { firstFew } from '../../wording.ts';

export interface PercentCell {
  share: number;
}

/** Text as it stands in the file, or a workbook's number. A workbook's dates arrive as ISO text. */
export type RawCell = string | number | PercentCell;

/** No number, date or tenor is longer, so no pattern is tried on longer text. */
export const LONGEST_VALUE = 80;

/** ASCII words with one space between them, which need no tidying. */
const PLAIN_TEXT = /^(?:[!-<>-~]+(?: [!-<>-~]+){0,20})?$/;

/** Multiplies by a power of ten without the binary noise of 0.35 / 100. */
export function shifted(value: number, places: number): number {
  if (places === 0 || !Number.isFinite(value)) return value;
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

const ARABIC_NUMERAL = /[٠-٩۰-۹٫٬]/g;
const latinNumeral = (sign: string) =>
  sign === '٫' ? '.' : sign === '٬' ? ',' : String(sign.charCodeAt(0) % 16);

/** A cell's text with full-width forms, invisible characters and runs of spaces tidied. */
export function textOf(cell: RawCell | undefined): string {
  if (cell === undefined) return '';
  if (typeof cell === 'number') return String(cell);
  if (typeof cell === 'object') return `${shifted(cell.share, 2)}%`;
  if (PLAIN_TEXT.test(cell)) return cell;
  return cell
    .normalize('NFKC')
    .replace(ARABIC_NUMERAL, latinNumeral)
    .replace(/\s+/g, ' ')
    .replace(/\p{Cc}\[[\d;]*m|[\p{Cc}\p{Cf}]/gu, '')
    .trim()
    .replace(/^="(.*)"$/, '$1');
}

export function isBlank(cell: RawCell | undefined): boolean {
  if (typeof cell !== 'string') return cell === undefined;
  const first = cell.charCodeAt(0);
  // Only spaces, invisible characters and ="" are tidied away.
  return !(first > 32 && first < 127 && first !== 61) && textOf(cell) === '';
}

export function startsWithDigit(cell: RawCell | undefined): boolean {
  if (typeof cell !== 'string') return cell !== undefined;
  return cell.charCodeAt(0) >= 48 && cell.charCodeAt(0) <= 57;
}

const GAP =
  /^(?:[-–—.?*_:]*|#[\p{L}/ ]{2,12}[!?].*|#div\/0!|#n[/.]?[adv]\b.*|<na>|n[./]? ?[acd]\.?|k\.a\.|nan|nat|null|none|nil|missing|no data|closed|holiday|\\n)$/iu;

/** Empty, or one of the marks that vendors and spreadsheets put where there is no value. */
export const isGap = (cell: RawCell | undefined) => GAP.test(textOf(cell).slice(0, LONGEST_VALUE));

export function shorten(text: string, most = 40): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export const quoted = (cell: RawCell | undefined) => `"${shorten(textOf(cell))}"`;

export const listSome = (items: string[], most = 12) =>
  firstFew(
    items.map((item, i) => (i < most ? shorten(item) : item)),
    most,
  );

/** At most about `count` items, evenly spaced. */
export function sampleOf<Item>(
  items: { length: number; at(index: number): Item | undefined; slice(): Item[] },
  count: number,
): Item[] {
  if (items.length <= count) return items.slice();
  return Array.from({ length: count }, (_, i) => items.at(Math.floor((i * items.length) / count)) as Item);
}

const REMEMBERED_CELLS = 50_000;

/** For one pass down a column, in which dates and names come again and again. */
export function remembering<Value extends NonNullable<unknown> | null>(
  read: (cell: RawCell | undefined) => Value,
): (cell: RawCell | undefined) => Value {
  const known = new Map<RawCell | undefined, Value>();
  let lastCell: RawCell | undefined;
  let last: Value | undefined;
  let [hits, misses] = [0, 0];
  return (cell) => {
    // In a column of ids, looking up costs more than reading.
    if (misses > 2 * REMEMBERED_CELLS + hits && cell !== lastCell) return (last = read((lastCell = cell)));
    if (cell !== lastCell) last = known.get(cell);
    lastCell = cell;
    if (last !== undefined) {
      hits++;
      return last;
    }
    misses++;
    last = read(cell);
    if (known.size < REMEMBERED_CELLS) known.set(cell, last);
    return last;
  };
}
