/** Fixed-rate bonds of one issuer or many, each with a clean price or a yield to maturity. */
import { Refusal } from '../../errors.ts';
import type { BondQuote } from '../../market/data-set.ts';
import { groupBy } from '../../numerics/grouping.ts';
import { withCount } from '../../wording.ts';
import { listSome, shorten } from '../cells/cells.ts';
import { midpoint } from '../cells/numerals.ts';
import { holdsDates, isoOf } from '../table/date-columns.ts';
import type { Reader } from '../table/reader.ts';
import { columnFor, type RawColumn, type RawTable } from '../table/table.ts';
import { INTEREST, readRates } from '../table/units.ts';
import {
  parseDayCount,
  parseDescription,
  parseFraction,
  parseFrequency,
  parseThirtySeconds,
} from './bond-cells.ts';
import {
  columnLike,
  isSubordinated,
  latestRows,
  plainHeader,
  seniorityColumn,
  settleDecimalMark,
} from './credit-columns.ts';

/** Headers of flags and of types that tell a bond whose payments are not fixed. */
const FLAG = /^(?:is )?(callable|putt?able|convertible|sinkable|floater|floating|perpetual|defaulted)$/;
const TYPE = /^(?:(?:coupon|cpn|maturity|mty|bond|redemption) )?(?:typ|type|structure)$/;
const NOT_PLAIN = /float|frn|variable|step|linked|convert|\bpik\b|perp|sink|\bcall|\bputt?able|defaulted/i;
/** A make-whole call pays the bond's value, and so is worth nothing to the issuer. */
const HARMLESS = /make.?whole|non.?call/i;

function findColumns(table: RawTable) {
  const like = (...patterns: RegExp[]) => columnLike(table, ...patterns);
  const first = table.rows.slice(0, 5);
  return {
    described: table.columns.find(({ index }) => first.some((row) => parseDescription(row[index]))),
    name: like(
      /^(?:issuer|obligor|emittent|emetteur|company|borrower)(?: name)?$/,
      /^(?:ticker|(?:short )?name)$/,
    ),
    id: like(
      /^(?:id )?(?:isin|cusip)$/,
      /^(?:(?:bond|security) )?(?:id|symbol)$|^(?:bond|security|description)$/,
    ),
    coupon: like(/^(?:coupon|cpn|kupon|cupon|cedola)(?: rate)?$/, /^(?:interest rate|zinssatz)$/),
    maturity: like(/^(?:final )?(?:maturity|mty|redemption)(?: date)?$/) ?? columnFor(table, 'expiry'),
    price:
      like(
        /^(?:clean|mid)(?: price)?$|^(?:price|px) (?:clean|mid)$/,
        /^(?:last (?:sale |trade )?|market )?price$/,
      ) ?? columnFor(table, 'close', 'price'),
    bid: columnFor(table, 'bid'),
    ask: columnFor(table, 'ask'),
    yield: like(
      /^(?:mid )?(?:ytm|yield to maturity|yld to mty)(?: mid)?$|^yld ytm mid$/,
      /^(?:mid |last (?:sale |trade )?)?(?:yield|yld|rendite)$/,
    ),
    frequency: like(/^(?:(?:coupon|cpn|payment) )?freq(?:uency)?$|^(?:coupons|payments) per year$/),
    dayCount: like(/^day ?(?:count|cnt)(?: convention| basis| des)?$/),
    currency: columnFor(table, 'currency') ?? like(/^crncy$/),
  };
}

type Columns = ReturnType<typeof findColumns>;

export function holdsBonds(table: RawTable): boolean {
  const { described, coupon, maturity, ...quote } = findColumns(table);
  const hasTerms = described ?? (coupon && maturity && holdsDates(table, maturity));
  const isOther = columnFor(table, 'upfront', 'strike') !== undefined;
  return Boolean(hasTerms && (quote.price ?? quote.yield ?? quote.bid) && !isOther);
}

function rateReader(reader: Reader, column: RawColumn | undefined, role: string, rows: number[]) {
  if (!column) return () => NaN;
  const inFractions = rows.some((row) => parseFraction(reader.cell(row, column)) >= 0);
  const quantity = { ...INTEREST, role, ...(inFractions && { bySize: () => 'percent' as const }) };
  const rateAt = readRates(reader, [column], quantity, { rows });
  return (row: number) =>
    Number.isNaN(rateAt(row, column)) ? parseFraction(reader.cell(row, column)) / 100 : rateAt(row, column);
}

function priceReader(reader: Reader, { price, bid, ask }: Columns): (row: number) => number {
  const chosen = reader.named('valueColumn') ?? price;
  const columns = chosen ? [chosen] : bid && ask ? [bid, ask] : [];
  if (columns.length === 0) return () => NaN;
  if (/dirty|full|invoice/i.test(columns[0].label))
    throw new Refusal(`${columns[0].name} includes accrued interest. Give clean prices.`, 'valueColumn');
  if (!chosen)
    reader.warn({
      code: 'midpoint',
      message: `Each price is the midpoint of ${bid?.name} and ${ask?.name}.`,
    });
  const [low, high = low] = columns.map((column) => {
    const { values } = reader.numbers(column, 'clean price');
    const written = (row: number) =>
      parseThirtySeconds(reader.text(row, column)) || parseFraction(reader.cell(row, column));
    return (row: number) => (Number.isNaN(values[row]) ? written(row) : values[row]);
  });
  return (row) => midpoint(low(row), high(row));
}

/** The rows that are plain fixed-rate bonds. The others would be valued as what they are not. */
function plainRows(reader: Reader, rows: number[], { coupon, maturity, id }: Columns): number[] {
  const { columns } = reader.table;
  const flags = columns.filter((column) => FLAG.test(plainHeader(column)));
  const types = [...columns.filter((column) => TYPE.test(plainHeader(column))), coupon, maturity];
  const left: string[] = [];
  const kept = rows.filter((row) => {
    const flag = flags.find((column) => /^(?:y|yes|true|1|x)$/i.test(reader.text(row, column)));
    const texts = types.map((column) => reader.text(row, column));
    const reason = (flag ? plainHeader(flag) : texts.find((text) => NOT_PLAIN.test(text)))?.toLowerCase();
    if (!reason || (/call/.test(reason) && texts.some((text) => HARMLESS.test(text)))) return true;
    reader.skip(row, `Not a plain fixed-rate bond: ${shorten(reason)}`);
    left.push(`${reader.text(row, id) || `row ${reader.table.rowNumbers[row]}`} (${reason})`);
    return false;
  });
  const named = listSome(left, 6);
  if (left.length > 0 && kept.length === 0) throw new Refusal(`No bond has fixed payments: ${named}.`);
  if (left.length > 0)
    reader.warn({
      code: 'not-plain-bonds',
      message: `Left out, as the payments are not fixed: ${withCount(left.length, 'bond')}, ${named}.`,
    });
  return kept;
}

export function readBondQuotes(reader: Reader): BondQuote[] {
  const { table } = reader;
  const columns = findColumns(table);
  const { described, coupon, maturity, frequency, dayCount, currency } = columns;
  if (!described && !(coupon && maturity))
    throw new Refusal(
      'Bond quotes need columns headed Maturity and Coupon, and Price or Yield.',
      'headerRow',
    );
  const latest = latestRows(reader, maturity);
  const rows = plainRows(reader, latest.rows, columns);
  const days = maturity && reader.dates({ ...maturity, meanings: ['expiry'] }, 'maturity');
  if (maturity)
    reader.use(maturity, 'maturity', 'dates', (row) => (days && days[row] ? isoOf(days[row]) : null));
  settleDecimalMark(reader, [coupon, columns.price, columns.bid, columns.ask, columns.yield]);
  const couponAt = rateReader(reader, coupon, 'coupon', rows);
  const priceAt = priceReader(reader, columns);
  const allPriced = rows.every((row) => priceAt(row) > 0);
  const yieldAt = rateReader(reader, allPriced ? undefined : columns.yield, 'yield', rows);
  const quoted =
    reader.named('valueColumn') ?? columns.price ?? (columns.ask && columns.bid) ?? columns.yield;
  if (!quoted) throw new Refusal('No column gives a clean price or a yield to maturity.', 'valueColumn');
  const name = columns.name === described ? undefined : columns.name;
  const [id, seniority] = [columns.id ?? described, seniorityColumn(table)];
  reader.useAll({ issuer: name, id, frequency, 'day count': dayCount, currency, seniority });

  const blank: string[] = [];
  const bonds = rows.flatMap((row): BondQuote | [] => {
    const unreadable = (column: RawColumn, wanted: string): [] => {
      if (reader.isGap(row, column) && table.rows.filled(row) > 1)
        blank.push(reader.text(row, id) || `row ${table.rowNumbers[row]}`);
      reader.unreadable(row, column, wanted);
      return [];
    };
    const terms = described && parseDescription(reader.cell(row, described));
    const due = days ? (Number.isNaN(days[row]) ? undefined : isoOf(days[row])) : terms?.maturity;
    const rate = coupon ? couponAt(row) : terms?.coupon;
    if (!due) return unreadable(maturity ?? (described as RawColumn), 'a maturity date');
    if (!(rate !== undefined && rate >= 0)) return unreadable(coupon ?? (described as RawColumn), 'a coupon');
    const quote = priceAt(row) > 0 ? { price: priceAt(row) } : { yield: yieldAt(row) };
    if (Number.isNaN(quote.yield)) return unreadable(quoted, 'a price or a yield');
    const perYear = parseFrequency(reader.text(row, frequency));
    const basis = parseDayCount(reader.text(row, dayCount));
    if (frequency && !perYear && rate > 0 && !reader.isGap(row, frequency))
      return unreadable(frequency, 'a frequency');
    if (dayCount && !basis && !reader.isGap(row, dayCount)) return unreadable(dayCount, 'a known day count');
    const issuer = reader.name(row, name) || terms?.name;
    const labels = {
      name: isSubordinated(reader.text(row, seniority)) ? `${issuer ?? ''} subordinated`.trim() : issuer,
      id: reader.text(row, id),
      frequency: perYear,
      dayCount: basis,
      currency: reader.text(row, currency).toUpperCase(),
      date: latest.date,
    };
    return {
      ...Object.fromEntries(Object.entries(labels).filter(([, value]) => value)),
      maturity: due,
      coupon: rate,
      ...quote,
    };
  });
  if (blank.length > 0)
    reader.warn({
      code: 'incomplete-bonds',
      message: `Left out for want of a maturity, a coupon or a quote: ${listSome(blank, 6)}.`,
    });
  reader.checkFaults(bonds.length);
  if (bonds.length === 0) throw new Refusal('No row has a maturity, a coupon, and a price or a yield.');
  const prices = bonds.flatMap((bond) => bond.price ?? []).sort((a, b) => a - b);
  const usual = prices[prices.length >> 1];
  if (usual < 2 || usual > 300)
    throw new Refusal(
      `The prices in ${quoted.name} are around ${usual}. Give them per 100 of face value.`,
      'valueColumn',
    );

  const issuers = groupBy(bonds, (bond) => bond.name ?? '');
  reader.choices = [...issuers.keys()].filter(Boolean);
  if (reader.given.column === undefined || reader.choices.length === 0) return bonds;
  return issuers.get(reader.choose(reader.choices, 'issuers')) ?? [];
}
