/** Discount curves, from zero rates, discount factors or par yields. */
import { Refusal } from '../../errors.ts';
import type { ZeroRate } from '../../market/discount-curve.ts';
import { mostBy } from '../../numerics/extremes.ts';
import { groupBy } from '../../numerics/grouping.ts';
import { quoted } from '../cells/cells.ts';
import { bareNumberOf } from '../cells/numerals.ts';
import { splitTenor } from '../cells/tenors.ts';
import { mentions, wordsOf } from '../cells/vocabulary.ts';
import type { ReadOptions } from '../reading.ts';
import type { Reader } from '../table/reader.ts';
import { headerText, type RawColumn } from '../table/table.ts';
import { INTEREST, readRates } from '../table/units.ts';
import { bootstrapParYields } from './par-yields.ts';
import { columnsOfType, surroundings } from './term-topics.ts';
import {
  chooseCurve,
  gatherPoints,
  requireTerms,
  valuesByTenor,
  type Point,
  type TermLayout,
} from './terms.ts';

type Quotation = NonNullable<ReadOptions['quotedAs']>;

const MAX_PAR_YIELDS = 200;

const TO_CONTINUOUS: Record<Exclude<Quotation, 'par'>, (value: number, years: number) => number> = {
  continuous: (rate) => rate,
  annual: (rate) => Math.log1p(rate),
  semiannual: (rate) => 2 * Math.log1p(rate / 2),
  discount: (factor, years) => -Math.log(factor) / years + 0,
};

function quotationIn(text: string): Quotation | null {
  if (mentions(text, 'discount')) return 'discount';
  if (!mentions(text, 'zero') && mentions(text, 'par')) return 'par';
  if (mentions(text, 'semiannual')) return 'semiannual';
  if (mentions(text, 'annual')) return 'annual';
  return mentions(text, 'zero') ? 'continuous' : null;
}

/** Numbers that fall from just under one are discount factors far more often than rates in percent. */
function fallsFromOne(reader: Reader, points: Point[]): boolean {
  const values = points.map(({ row, column }) => bareNumberOf(reader.cell(row, column)));
  const falls = values.every((value, i) => value > 0 && (i === 0 || value < values[i - 1]));
  return falls && values.length > 1 && values[0] > 0.8 && values[0] < 1.02;
}

function detectQuotation(reader: Reader, layout: TermLayout, points: Point[]): Quotation {
  const [{ column, name }] = points;
  const forward = [column.label, name].find((text) => mentions(text, 'marginal') && !mentions(text, 'zero'));
  if (forward) {
    throw new Refusal(
      `${forward} holds forward rates. A curve needs zero rates, par yields or discount factors; if it holds those, say which.`,
      'quotedAs',
    );
  }
  const [corner, ...around] = surroundings(reader.table);
  const stated = [headerText(column), name, corner, ...around].map(quotationIn).find(Boolean);
  // The US Treasury's download says nothing of itself, and heads its columns "1 Mo" to "30 Yr".
  const quotation = stated ?? (layout.dates && /^[\d.]+ (?:mo|month|yr)$/i.test(column.label) ? 'par' : null);
  const hasUnit = reader.given.unit !== undefined || mentions(headerText(column), 'percent');
  if (!quotation && !hasUnit && fallsFromOne(reader, points)) {
    throw new Refusal(`${column.name} may hold discount factors or rates. Say how it is quoted.`, 'quotedAs');
  }
  if (quotation !== 'par' && /quarterly|simple|monthly/i.test(headerText(column))) {
    reader.warn({
      code: 'unknown-compounding',
      message: `${column.name} names a compounding that is not known here, and was read as continuous.`,
    });
  }
  if (quotation === 'par') {
    reader.warn({
      code: 'par-yields',
      message:
        'The rates were read as par yields with half-yearly coupons, and turned into continuous zero rates.',
    });
  } else if (!quotation && layout.dates) {
    reader.warn({
      code: 'assumed-zero-rates',
      message: 'The file does not say how its rates are quoted. They were read as continuous zero rates.',
    });
  }
  return quotation ?? 'continuous';
}

/** A central bank's release has other rates beside its curve: indexed bonds, bills, commercial paper. */
function oneFamily(reader: Reader, { tenors, across }: TermLayout, columns: RawColumn[]): RawColumn[] {
  const titleOf = (column: RawColumn) => mostBy([column.label, ...column.captions], (text) => text.length);
  const collide = new Set(columns.map((column) => across.get(column))).size < columns.length;
  if (tenors || !(collide || columns.every((column) => wordsOf(titleOf(column)).length > 5))) return columns;
  const stemOf = (column: RawColumn) =>
    (splitTenor(titleOf(column))?.rest ?? '')
      .replace(/\(\S*\)?$/, '')
      .replace(/\s+/g, ' ')
      .slice(0, 90);
  const families = [...groupBy(columns, stemOf).values()].sort((a, b) => b.length - a.length);
  if (families.length === 1 || families[0].length < 2) return columns;
  const asked = reader.named('valueColumn');
  const family = families.find((own) => asked && own.includes(asked)) ?? families[0];
  if (!asked) {
    reader.warn({
      code: 'other-curves',
      message: `The file holds ${families.length} kinds of rate, and those like ${quoted(family[0].name)} were read.`,
      remedy: 'For another kind, name one of its columns as the column of values.',
    });
  }
  return family;
}

/** Where rates stand beside their own discount factors or forward rates, the zero rates are the curve. */
function curveColumns(reader: Reader, layout: TermLayout): RawColumn[] {
  const columns = columnsOfType(reader, layout, 'curve');
  const zeros = columns.filter((column) => mentions(column.label, 'zero'));
  const isChosen = (layout.tenors ? reader.given.column : reader.given.valueColumn) !== undefined;
  return oneFamily(reader, layout, zeros.length > 0 && !isChosen ? zeros : columns);
}

export function readCurve(reader: Reader): ZeroRate[] {
  const layout = requireTerms(reader, '5Y and 3.5%');
  const { curves, dateTaken } = gatherPoints(reader, layout, curveColumns(reader, layout));
  const points = chooseCurve(reader, curves, dateTaken, 'curves');
  const columns = [...new Set(points.map((point) => point.column))];
  const quotation = reader.given.quotedAs ?? detectQuotation(reader, layout, points);
  reader.settle('quotedAs', quotation);

  const factors =
    quotation === 'discount' ? new Map(columns.map((c) => [c, reader.numbers(c, 'discount factor')])) : null;
  const valueAt = factors
    ? (row: number, column: RawColumn) => factors.get(column)?.values[row] ?? NaN
    : readRates(reader, columns, { ...INTEREST, role: quotation === 'par' ? 'par yield' : 'zero rate' });
  const curve = valuesByTenor(reader, points, valueAt).map(({ row, column, years, value }) => {
    const rate = quotation === 'par' ? value : TO_CONTINUOUS[quotation](value, years);
    if (!(rate > -0.2 && rate < 2)) {
      reader.refuse(row, column, 'gives a rate outside −20% to 200%', factors ? 'quotedAs' : 'unit');
    }
    return { maturity: years, rate };
  });
  if (curve.length === 0) throw new Refusal('No rate has a tenor above zero.');
  if (quotation !== 'par') return curve;
  if (curve.length <= MAX_PAR_YIELDS) return bootstrapParYields(curve);
  throw new Refusal(
    `The curve has ${curve.length} par yields, and the limit is ${MAX_PAR_YIELDS}.`,
    'quotedAs',
  );
}
