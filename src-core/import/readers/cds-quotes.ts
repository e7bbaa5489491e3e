/** CDS quotes of one name or many: par spreads, or upfronts with their coupons. */
import { Refusal } from '../../errors.ts';
import type { CdsQuote } from '../../market/data-set.ts';
import { midpoint, parseNumeral } from '../cells/numerals.ts';
import { tenorName } from '../cells/tenors.ts';
import { meaningsOf, UNIT_WORD } from '../cells/vocabulary.ts';
import { isoOf } from '../table/date-columns.ts';
import type { Reader } from '../table/reader.ts';
import { columnFor, headerText, type RawColumn } from '../table/table.ts';
import { COUPON, readRates, SPREAD, UPFRONT } from '../table/units.ts';
import { readRecoveries, withRecoveryRow } from './recoveries.ts';
import { columnsOfType, surroundings } from './term-topics.ts';
import {
  gatherPoints,
  maturityDays,
  requireTerms,
  valuesByTenor,
  type Point,
  type TermLayout,
} from './terms.ts';

const STANDARD_COUPONS = [25, 100, 300, 500, 1000, 1, 5, 0.01, 0.05];

interface QuoteColumns {
  /** The columns that each give a quote. */
  quotes: RawColumn[];
  /** Those among them, and beside them, that hold upfronts. */
  upfronts: RawColumn[];
  coupon?: RawColumn;
  /** The asks, when the quotes are bids. */
  ask?: RawColumn;
}

/** Without a header, the columns are those of the form: a spread, an upfront and a coupon, or some of them. */
function byPosition({ table }: Reader, { values }: TermLayout): QuoteColumns | null {
  const coupon = values.at(-1) as RawColumn;
  const coupons = table.rows.slice().flatMap((row) => parseNumeral(row[coupon.index])?.point ?? []);
  if (values.length < 2 || values.length > 3 || !coupons.every((n) => STANDARD_COUPONS.includes(n)))
    return null;
  return { quotes: values.slice(0, -1), upfronts: values.slice(-2, -1), coupon };
}

function findSources(reader: Reader, layout: TermLayout): QuoteColumns {
  const { table } = reader;
  const positional = table.headerRow === 0 && byPosition(reader, layout);
  if (positional) return positional;
  const numeric = (column?: RawColumn) => (column?.kind === 'number' ? column : undefined);
  const [bid, ask, mid, coupon] = (['bid', 'ask', 'mid', 'coupon'] as const).map((m) =>
    numeric(columnFor(table, m)),
  );
  const columns = columnsOfType(reader, layout, 'cds-quotes');
  const says = (text: string) => /upfront/i.test(text) || meaningsOf(text).includes('upfront');
  if (!layout.tenors) {
    const allUpfront =
      surroundings(table).some(says) && !surroundings(table).some((text) => /spread/i.test(text));
    return { quotes: columns, upfronts: columns.filter((c) => allUpfront || says(headerText(c))), coupon };
  }
  const upfronts = layout.values.filter((column) => says(column.label));
  if (reader.given.valueColumn !== undefined) return { quotes: columns, upfronts, coupon };
  const spread = numeric(columnFor(table, 'spread'));
  // Under a row of names, each curve heads its column alike.
  const alike = columns.filter(({ label }) => label === spread?.label);
  if (alike.length > 1 && upfronts.length === 0) return { quotes: alike, upfronts };
  const plain = columns.every((column) => column.meanings.length > 0);
  const single = (plain ? spread : undefined) ?? (upfronts.length === 0 ? mid : undefined);
  if (single) return { quotes: [single, ...upfronts], upfronts, coupon };
  if (bid && ask && upfronts.length === 0) return { quotes: [bid], upfronts, ask };
  return { quotes: [...new Set([...columns, ...upfronts])], upfronts, coupon };
}

/** "PFE_bp" and "PFE spread (bp)" both name PFE. */
function withoutUnits(name: string): string {
  const isNoise = (word: string) =>
    UNIT_WORD.test(word)
      ? /^(?:%|bps?|pct|percent|decimal)$/.test(word)
      : /^(?:cds|par|spreads?|upfront)$/.test(word);
  const words = name.replace(/[([](?:in )?(?:%|bps?|basis points)[)\]]/gi, ' ').split(/[ _]+/);
  // BP is also a company.
  const kept = words.filter(
    (word, i) => word !== '' && !((i > 0 || word !== 'BP') && isNoise(word.toLowerCase())),
  );
  return kept.join(' ');
}

export function readCdsQuotes(reader: Reader): CdsQuote[] {
  const layout = withRecoveryRow(reader, requireTerms(reader, '5Y and 120 bp'));
  const { quotes: columns, upfronts, coupon, ask } = findSources(reader, layout);
  const spreads = columns.filter((column) => !upfronts.includes(column));
  // A spread beside an upfront is the same contract quoted twice, and the spread is taken.
  const paired = layout.tenors !== null && spreads.length === 1 && columns.length === 2;
  const gathered = gatherPoints(reader, layout, columns, paired);
  const { rows, dateTaken } = gathered;
  const isSpare = ({ row, column }: Point) =>
    paired && column !== spreads[0] && !reader.isGap(row, spreads[0]);

  const tidy = [...gathered.curves.keys()].map(withoutUnits);
  const distinct = new Set(tidy).size === tidy.length && (tidy.length === 1 || !tidy.includes(''));
  let curves = [...gathered.curves].map(([name, points], i) => ({
    name: distinct ? tidy[i] : name,
    header: name,
    points: points.filter((point) => !isSpare(point)),
  }));
  const names = curves.map((curve) => curve.name).filter((name) => name !== '');
  const { column: wanted } = reader.given;
  if (!dateTaken) reader.choices = names;
  if (!dateTaken && wanted !== undefined && names.length > 0) {
    const asked = curves.find((curve) => curve.header === wanted)?.name ?? wanted;
    const name = reader.choose(names, 'names', undefined, asked);
    curves = curves.filter((curve) => curve.name === name);
  }

  const used = new Set(curves.flatMap((curve) => curve.points.map((point) => point.column)));
  const [inSpreads, inUpfronts] = [spreads, upfronts].map((group) =>
    group.filter((column) => used.has(column)),
  );
  if (inUpfronts.length > 0 && !coupon) {
    throw new Refusal('An upfront needs its running coupon. Add a column headed Coupon, with 100 or 500 bp.');
  }
  const spreadAt = readRates(reader, inSpreads.length > 0 ? spreads.concat(ask ?? []) : [], SPREAD, { rows });
  const upfrontAt = readRates(reader, inUpfronts, UPFRONT, { rows, own: inSpreads.length === 0 });
  const coupons = inUpfronts.length > 0 && coupon ? [coupon] : [];
  const couponAt = readRates(reader, coupons, COUPON, { rows, own: false });
  if (ask)
    reader.warn({
      code: 'mid-spreads',
      message: `Each spread is the midpoint of ${columns[0].name} and ${ask.name}.`,
    });
  const recoveryAt = readRecoveries(reader, layout, columns, rows);
  // A maturity given as a date, as IMM dates are, is that contract's own and stays a date.
  const maturities = maturityDays(reader, layout);
  const tenorAt = (row: number, years: number) =>
    maturities?.[row] ? isoOf(maturities[row]) : tenorName(years);
  const isUpfront = new Set(upfronts);
  const valueAt = (row: number, column: RawColumn) => {
    if (isUpfront.has(column)) return upfrontAt(row, column);
    if (!ask) return spreadAt(row, column);
    if (Number.isNaN(spreadAt(row, ask))) reader.refuse(row, ask, 'is not a number');
    return midpoint(spreadAt(row, column), spreadAt(row, ask));
  };

  const quotes = curves.flatMap(({ name, points }) => {
    // A recovery may be written once for its curve.
    const stated = points.flatMap(({ row, column }) => recoveryAt(row, column).recovery ?? []);
    const shared = new Set(stated).size === 1 && { recovery: stated[0] };
    return valuesByTenor(reader, points, valueAt).map(({ row, column, years, value }): CdsQuote => {
      const tenor = tenorAt(row, years);
      if (!tenor)
        return reader.refuse(row, layout.tenors ?? column, 'needs a tenor in whole months, such as 6M or 5Y');
      const quote = {
        ...(name !== '' && { name }),
        tenor,
        ...(shared || recoveryAt(row, column)),
        ...(reader.asOf && { date: reader.asOf }),
      };
      if (!isUpfront.has(column) || !coupon) {
        return value >= 0 ? { ...quote, spread: value } : reader.refuse(row, column, 'is a negative spread');
      }
      const running = couponAt(row, coupon);
      return running >= 0
        ? { ...quote, upfront: value, coupon: running }
        : reader.refuse(row, coupon, 'is not a coupon');
    });
  });
  if (quotes.length === 0) throw new Refusal('No quote has a tenor above zero.');
  return quotes;
}
