/** Reads what is typed or pasted in a field, as the importer reads a file, and says how it was read. */
import { parseNumeral, type Numeral } from '../../src-core/import/cells/numerals.ts';
import { lacksDay, numberStamp, parseStamp } from '../../src-core/import/cells/stamps.ts';
import { parseTenor } from '../../src-core/import/cells/tenors.ts';
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { fromDayNumber, isIsoDate } from '../../src-core/market/dates.ts';
import { inWords, shiftPoint, UNITS } from '../../src-core/report/format.ts';
import type { Unit } from '../../src-core/report/presentation.ts';

export interface Reading {
  /** Text that cannot be read is kept as it is, so that the job is refused and nothing is lost. */
  value: unknown;
  /** How it was read, unless that is plain. */
  note?: string;
  /** Why it was not read. */
  trouble?: string;
  /** What else it may mean. */
  choices?: { label: string; value: unknown }[];
  /** The numbers of a row or a column that was put in one field. */
  several?: number[];
}

/** What the text alone does not tell. */
export interface Hints {
  /** What a percentage in an amount is a share of. */
  spot?: number;
  mark?: 'point' | 'comma';
  order?: 'dmy' | 'mdy';
}

const MULTIPLES: [RegExp, number][] = [
  [/^(?:k|thousand)$/, 3],
  [/^(?:m|m[mn]|mio|million)$/, 6],
  [/^(?:b|bn|billion)$/, 9],
  [/^(?:t|tn|trillion)$/, 12],
];
const SHARES = { percent: -2, bp: -4 };
const PLAIN = /^-?\d*\.?\d*(?:e[-+]?\d+)?$/i;
/** From 1982, below which a number being typed would pass for a date. */
const FIRST_SERIAL = 30_000;
const DIGITS = 10;

export const formsOf = (field: Field) => (field.control === 'either' ? field.forms : [field]);

export const unitOf = (field: Field): Unit | undefined =>
  formsOf(field).find((form) => form.control === 'number')?.unit;

/** A numeral, and the power of ten of a word that follows it: "$2.9 bn". */
export function numeralIn(text: string): (Numeral & { power: number }) | null {
  const bare = text.replaceAll('_', '');
  const numeral = parseNumeral(bare);
  if (numeral) return { ...numeral, power: 0 };
  const [, digits, word, currency = ''] = /^(.*[\d.]) ?([a-z]+)( \S+)?$/i.exec(bare) ?? [];
  const power = MULTIPLES.find(([pattern]) => pattern.test(word?.toLowerCase() ?? ''))?.[1];
  const scaled = power === undefined ? null : parseNumeral(digits + currency);
  return scaled && power && !scaled.unit ? { ...scaled, power } : null;
}

function readPeriod(text: string, unit: Unit, { mark }: Hints): Reading | undefined {
  const years = parseTenor(mark === 'comma' ? text : text.replace(/(?<=^[1-9]\d{0,2}),(?=\d{3}\b)/, ''));
  if (years === null) return undefined;
  const value = unit === 'days' ? Number((365 * years).toPrecision(12)) : years;
  return { value, note: `Read as ${inWords(value, unit)}.` };
}

function readNumeral(text: string, unit: Unit, { spot, mark }: Hints): Reading | undefined {
  const numeral = numeralIn(text);
  const isTime = unit === 'years' || unit === 'days';
  if (!numeral || (isTime && numeral.power)) return undefined;
  const byComma = mark === 'comma' ? !Number.isNaN(numeral.comma) : Number.isNaN(numeral.point);
  const power = numeral.unit ? SHARES[numeral.unit] : numeral.power - UNITS[unit].exponent;
  const value = shiftPoint(byComma ? numeral.comma : numeral.point, power);
  if (!Number.isFinite(value)) return undefined;

  if (numeral.unit && unit === 'money') {
    if (spot === undefined) return { value: text, trouble: 'Type an amount, or give the spot first.' };
    const amount = Number((value * spot).toPrecision(12));
    return {
      value: amount,
      note: `Read as ${inWords(value, 'percent')} of spot: ${inWords(amount, unit, DIGITS)}.`,
    };
  }
  if (numeral.unit && (isTime || unit === 'integer' || unit === 'steps')) return undefined;
  if (PLAIN.test(numeral.unit === unit ? text.replace(/ ?\D+$/, '') : text)) return { value };

  const isDoubtful = !mark && !byComma && text.includes(',') && Number.isFinite(numeral.comma);
  const other = isDoubtful && unit !== 'integer' && shiftPoint(numeral.comma, power);
  return {
    value,
    note: `Read as ${inWords(value, unit, DIGITS)}.`,
    ...(other && { choices: [{ label: `Use ${inWords(other, unit, DIGITS)}`, value: other }] }),
  };
}

function readOne(text: string, unit: Unit, hints: Hints): Reading | undefined {
  const period = unit === 'years' || unit === 'days' ? readPeriod(text, unit, hints) : undefined;
  return period ?? readNumeral(text, unit, hints);
}

function readNumber(text: string, unit: Unit, hints: Hints): Reading | undefined {
  const whole = readOne(text.replace(/[\u00a0\u202f]/g, ' '), unit, hints);
  const parts = text.split(/ *[\t\r\n;]\s*|,? +/).filter(Boolean);
  const several = parts.map((part) => readOne(part, unit, hints)?.value);
  if (parts.length < 2 || !several.every((value) => typeof value === 'number')) return whole;
  // Spaces group the thousands of 1 250 000, but 218 220 is as likely to be two prices.
  const isGrouped = !/[\t\r\n;]/.test(text) && typeof whole?.value === 'number';
  if (isGrouped && !/^\d{3} /.test(text)) return whole;
  const choices = isGrouped
    ? [{ label: `Use ${inWords(Number(whole.value), unit, DIGITS)}`, value: whole.value }]
    : [];
  return {
    value: text,
    trouble: `These are ${parts.length} values, and the field takes one.`,
    several,
    choices,
  };
}

const dateInWords = (date: string) =>
  new Date(date).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

/** The dates that a text may be, by the order of its parts. */
export function datesIn(text: string): Partial<Record<'dmy' | 'mdy', string>> {
  const isSerial = /^(?:\d{5}|\d{8})$/.test(text) && Number(text) >= FIRST_SERIAL;
  const stamp = isSerial ? numberStamp(Number(text)) : parseStamp(text);
  if (!stamp || lacksDay(stamp)) return {};
  const orders = (['dmy', 'mdy'] as const).filter((order) => Number.isFinite(stamp[order]));
  return Object.fromEntries(orders.map((order) => [order, fromDayNumber(Math.floor(stamp[order]))]));
}

function readDate(text: string, { order }: Hints): Reading | undefined {
  if (isIsoDate(text)) return { value: text };
  const byOrder = datesIn(text);
  const dates = order && byOrder[order] ? [byOrder[order]] : [...new Set(Object.values(byOrder))];
  if (dates.length === 0) return undefined;
  if (dates.length === 1) return { value: dates[0], note: `Read as ${dateInWords(dates[0])}.` };
  const choices = dates.map((value) => ({ label: dateInWords(value), value }));
  return { value: text, trouble: 'Which date is it?', choices };
}

export function readTyped(typed: string, field: Field, hints: Hints = {}): Reading {
  const text = typed.trim();
  if (!text) return { value: undefined };
  if (field.control === 'choice') {
    const matches = (name: string) => name.toLowerCase() === text.toLowerCase();
    return {
      value: field.choices.find(({ value, label }) => matches(value) || matches(label))?.value ?? text,
    };
  }
  if (field.control === 'numbers')
    return {
      value: text
        .split(/[\s,;]+/)
        .filter(Boolean)
        .map((part) => readNumeral(part, 'number', {})?.value ?? part),
    };
  const takes = (control: Field['control']) => formsOf(field).some((form) => form.control === control);
  const unit = unitOf(field);
  // Where text is one of several forms it is a tenor or a date, and the job reads the tenor.
  const isTenorOrDate = takes('text') && field.control === 'either';
  const date = takes('date') || isTenorOrDate ? readDate(text, hints) : undefined;
  const number = unit && (isTenorOrDate ? readNumeral : readNumber)(text, unit, hints);
  return date ?? number ?? { value: text };
}
