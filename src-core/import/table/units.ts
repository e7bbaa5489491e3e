/** Tells decimals, percent and basis points apart: by the cells, the user's word, the headers and then the size. */
import { Refusal } from '../../errors.ts';
import { sampleOf, shifted } from '../cells/cells.ts';
import type { Reader } from './reader.ts';
import type { ReadOptions } from '../reading.ts';
import { headerText, type RawColumn } from './table.ts';
import { mentions } from '../cells/vocabulary.ts';

export type RateUnit = NonNullable<ReadOptions['unit']>;

/** The powers of ten that turn each unit into decimals. */
export const UNIT_PLACES = { decimal: 0, percent: -2, bp: -4 };
const PER_THOUSAND = /‰|\bp(?:er|ro) ?mille\b/i;
const UNIT_NAMES = { decimal: 'decimals', percent: 'percent', bp: 'basis points' };

/** A kind of rate, and the one unit in which numbers of a given size are believable; null if there are two. */
export interface ReadQuantity {
  role: string;
  bySize(median: number, largest: number): RateUnit | null;
  /** The header's word for percent, besides the usual ones. */
  percentWord?: RegExp;
  /** The units that size makes likely but does not prove, so that the user is told. */
  unproven?: RateUnit[];
}

export const SPREAD: ReadQuantity = {
  role: 'spread',
  bySize: (median, largest) => (median >= 20 ? 'bp' : median < 0.1 && largest < 1 ? 'decimal' : null),
  unproven: ['bp', 'decimal'],
};

export const UPFRONT: ReadQuantity = {
  role: 'upfront',
  bySize: (_, largest) => (largest > 100 ? 'bp' : largest > 1 ? 'percent' : null),
  percentWord: /points|pts|puf/i,
};

/** Standard coupons run from 25 to 1,000 basis points. */
export const COUPON: ReadQuantity = {
  role: 'coupon',
  bySize: (median) => (median >= 20 ? 'bp' : median > 0.1 ? 'percent' : 'decimal'),
};

export const RECOVERY: ReadQuantity = {
  role: 'recovery',
  bySize: (_, largest) => (largest > 1 ? 'percent' : 'decimal'),
};

export const INTEREST: ReadQuantity = {
  role: 'rate',
  bySize(_, largest) {
    if (largest <= 0.12) return 'decimal';
    if (largest > 100) return 'bp';
    return largest >= 0.6 && largest <= 25 ? 'percent' : null;
  },
  unproven: ['decimal'],
};

function unitIn(text: string): RateUnit | null {
  const found = (['bp', 'percent', 'decimal'] as const).filter((unit) => mentions(text, unit));
  return found.length === 1 ? found[0] : null;
}

function statedUnit({ table }: Reader, column: RawColumn, quantity: ReadQuantity): RateUnit | null {
  if ([column.label, table.columns[0].label, ...table.titles.flat()].some((text) => PER_THOUSAND.test(text)))
    throw new Refusal(
      `The ${quantity.role}s are per thousand. Give them as decimals, percent or basis points.`,
    );
  return (
    unitIn(column.label) ??
    unitIn(headerText(column)) ??
    (quantity.percentWord?.test(column.label) ? 'percent' : null) ??
    (quantity === COUPON || quantity === RECOVERY ? null : unitAround(table.titles.flat(), table.columns))
  );
}

/** A unit in a title, or in the corner of the table: "Rating (%)". A title's own figures, as in "+1.2%", say nothing. */
function unitAround(titles: string[], columns: RawColumn[]): RateUnit | null {
  const corner = columns[0].kind === 'number' ? [] : [columns[0].label];
  const units = new Set([...titles, ...corner].map((text) => unitIn(text.replace(/\d ?(?:%|bps?)/gi, ''))));
  units.delete(null);
  return units.size === 1 ? [...units][0] : null;
}

function unitBySize(
  reader: Reader,
  quantity: ReadQuantity,
  sizes: number[],
  example: string,
  own: boolean,
): RateUnit {
  const sorted = Float64Array.from(sizes).sort();
  const median = Number(sorted[sorted.length >> 1].toPrecision(6));
  const unit = quantity.bySize(median, sorted[sorted.length - 1]);
  const inPercent = (as: RateUnit) => `${shifted(median, UNIT_PLACES[as] + 2)}%`;
  if (!unit) {
    if (!own && reader.given.unit) return reader.given.unit;
    throw new Refusal(
      `The file does not give the unit of ${example}: ${median} is ${inPercent('decimal')} as a decimal, ${inPercent('percent')} in percent and ${inPercent('bp')} in basis points. Choose the unit.`,
      'unit',
    );
  }
  if (quantity.unproven?.includes(unit)) {
    reader.warn({
      code: 'unit-by-size',
      message: `No unit is given for ${example}. By size they were read as ${UNIT_NAMES[unit]}, so that ${median} is ${inPercent(unit)}.`,
      remedy: 'Set the unit if that is wrong.',
    });
  }
  return unit;
}

interface Scope {
  /** The rows whose numbers are judged together; all by default. */
  rows?: number[];
  /** False for a lesser column, whose unit the `unit` option settles only when nothing else does. */
  own?: boolean;
}

/** Reads columns of one quantity. Gives the decimal in a row of one of them, or NaN. */
export function readRates(
  reader: Reader,
  columns: RawColumn[],
  quantity: ReadQuantity,
  { rows = reader.rows, own = true }: Scope = {},
): (row: number, column: RawColumn) => number {
  const read = new Map(
    columns.map((column) => {
      const unit = (own ? reader.given.unit : null) ?? statedUnit(reader, column, quantity);
      return [column, { ...reader.numbers(column, quantity.role), unit }];
    }),
  );
  const open = [...read].filter(([, { unit }]) => unit === null);
  const judged = sampleOf(rows, 5000);
  const sizes = open.flatMap(([, { values, units }]) =>
    judged.filter((row) => values[row] && !units.has(row)).map((row) => Math.abs(values[row])),
  );
  if (sizes.length > 0) {
    const example = `the ${quantity.role}s${open.length === 1 ? ` in ${open[0][0].name}` : ''}`;
    const unit = unitBySize(reader, quantity, sizes, example, own);
    for (const [, numbers] of open) numbers.unit = unit;
  }

  const rateAt = (row: number, column: RawColumn) => {
    const numbers = read.get(column);
    const unit = numbers?.units.get(row) ?? numbers?.unit ?? 'decimal';
    return shifted(numbers?.values[row] ?? NaN, UNIT_PLACES[unit]);
  };
  for (const [column, { unit, units, format }] of read) {
    const [marked] = units.values();
    if (own) reader.settle('unit', unit ?? marked ?? null);
    reader.use(column, quantity.role, `${UNIT_NAMES[unit ?? marked ?? 'decimal']}, ${format}`, (row) => {
      const rate = rateAt(row, column);
      if (Number.isNaN(rate)) return null;
      return quantity === SPREAD || quantity === COUPON ? `${shifted(rate, 4)} bp` : `${shifted(rate, 2)}%`;
    });
  }
  return rateAt;
}
