/** What a chain says of its underlying and its day, in columns or in the lines above the table. */
import { Refusal } from '../../../errors.ts';
import type { Chain } from '../../../market/data-set.ts';
import { dayNumber } from '../../../market/dates.ts';
import { leastBy } from '../../../numerics/extremes.ts';
import { groupBy } from '../../../numerics/grouping.ts';
import { shorten } from '../../cells/cells.ts';
import { parseNumeral } from '../../cells/numerals.ts';
import { exerciseOfRoot, parseOptionSymbol } from '../../cells/option-symbols.ts';
import { findDays } from '../../cells/stamps.ts';
import { meaningsOf, type Meaning } from '../../cells/vocabulary.ts';
import { holdsDates, isoOf } from '../../table/date-columns.ts';
import { groupRows } from '../../table/groups.ts';
import type { Reader } from '../../table/reader.ts';
import { dayInTitles, daysInTitles, SAYS_EXPIRY } from '../../table/sections.ts';
import { columnFor, columnsFor, type RawColumn } from '../../table/table.ts';
import { INTEREST, readRates } from '../../table/units.ts';

export function middle(values: number[]): number | null {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return sorted.length > 0 ? sorted[sorted.length >> 1] : null;
}

export function dateColumnFor({ table }: Reader, meaning: Meaning): RawColumn | undefined {
  return columnsFor(table, meaning).find((column) => holdsDates(table, column));
}

function underlyingColumn(reader: Reader): RawColumn | undefined {
  const columns = columnsFor(reader.table, 'underlying').filter(
    (column) => column.kind === 'text' && !parseOptionSymbol(reader.text(0, column)),
  );
  // "Symbol" may be each contract's own code.
  const strike = columnFor(reader.table, 'strike');
  const namesFew = (column: RawColumn) => {
    const groups = groupBy(reader.rows.slice(0, 5000), (row) => reader.text(row, column));
    const spans = (rows: number[]) => new Set(rows.map((row) => reader.text(row, strike))).size > 2;
    return groups.size <= 3 || [...groups].some(([name, rows]) => name !== '' && spans(rows));
  };
  return columns.find((column) => !/symbol/i.test(column.label)) ?? columns.find(namesFew);
}

/** The rows of one underlying on one day: the one asked for, or the latest. */
export function chooseRows(reader: Reader): {
  rows: number[];
  day: number | null;
  underlying: string | null;
} {
  const dateColumn = reader.named('dateColumn') ?? dateColumnFor(reader, 'date');
  const days = dateColumn && reader.dates(dateColumn, 'quote date');
  const nameColumn = reader.once('underlying', () => underlyingColumn(reader));
  if (nameColumn) reader.use(nameColumn, 'underlying');
  const { groups, names, undated } = reader.once('chains', () => {
    const { rows } = reader.table;
    const named = nameColumn && reader.names(nameColumn);
    const dayAt = (row: number) => (days ? Math.floor(days[row]) : 0);
    const byName = groupRows(
      (row) => dayAt(row) * (named?.names.length ?? 1) + (named?.codes[row] ?? 0),
      rows.length,
    );
    const names = new Set(byName.map(([row]) => reader.name(row, nameColumn)).filter((name) => name !== ''));
    const keyOf = ([row]: Uint32Array) =>
      `${names.size > 1 ? reader.name(row, nameColumn) : ''} ${days ? isoOf(days[row]) : ''}`.trim();
    return { groups: groupBy(byName, keyOf), names, undated: rows.where((row) => Number.isNaN(dayAt(row))) };
  });
  if (dateColumn) for (const row of undated) reader.unreadable(row, dateColumn, 'a date');

  const { asOf } = reader.given;
  let keys = [...groups.keys()].filter((key) => key !== '').sort();
  if (asOf !== undefined && days) {
    const date = reader.latest(keys.map((key) => key.slice(-10)).sort());
    keys = keys.filter((key) => key.endsWith(date));
  }
  let key = '';
  if (keys.length > 0) key = reader.choose(keys, 'chains', names.size > 1 ? undefined : keys.at(-1));
  if (keys.length > 1 && reader.given.column === undefined) {
    reader.warn({
      code: 'latest-date',
      message: `The file holds ${keys.length} quote dates, and the latest, ${key}, was read.`,
    });
  }
  const rows = (groups.get(key) ?? []).flatMap((own) => [...own]).sort((a, b) => a - b);
  const day = days && rows.length > 0 ? Math.floor(days[rows[0]]) : null;
  return { rows, day, underlying: rows.map((row) => reader.name(row, nameColumn)).find(Boolean) ?? null };
}

const SAYS_QUOTE_DATE = /(?:as (?:of|on|at)|date|quot\w*|cob|close|updated|export\w*|download\w*)\W*$/i;

/** The expiry of a chain that has no column for it: given, or in a title, or in the name of the file or sheet. */
export function statedExpiry(reader: Reader, quoteDay: number | null): number {
  const { given, table } = reader;
  if (given.expiry !== undefined) return dayNumber(given.expiry);
  const [titled, named] = [daysInTitles(reader), findDays(table.sheet.label, given.dateOrder)];
  const found = [...titled, ...named];
  const labelled = found.find(({ before }) => SAYS_EXPIRY.test(before));
  if (labelled) return labelled.day;
  const quoted = quoteDay ?? found.find(({ before }) => SAYS_QUOTE_DATE.test(before))?.day ?? -Infinity;
  const later = found.map(({ day }) => day).filter((day) => day > quoted);
  // Of two dates with no word on either, the earlier is that of the quotes.
  if (later.length === 0 || new Set(later).size > (quoted > -Infinity ? 1 : 2)) {
    throw new Refusal(
      'No column, symbol or title gives the expiry. Give it, or add a column headed Expiry.',
      'expiry',
    );
  }
  const expiry = Math.max(...later);
  const source = titled.some(({ day }) => day === expiry) ? 'a title' : 'the name of the file';
  reader.warn({
    code: 'expiry-from-name',
    message: `No column gives the expiry, so the date in ${source}, ${isoOf(expiry)}, was taken.`,
    remedy: 'Give the expiry if that is wrong.',
  });
  return expiry;
}

/** The quote date of a file that has no column for it. `expiryAt` gives a row's expiry. */
export function inferDay(reader: Reader, rows: number[], expiryAt: (row: number) => number): number | null {
  const left = columnFor(reader.table, 'daysLeft');
  if (left?.kind === 'number') {
    const { values } = reader.numbers(left, 'days to expiry');
    const days = rows.map((row) => expiryAt(row) - values[row]).filter(Number.isFinite);
    const day = middle(days);
    const agreeing = days.filter((other) => other === day).length;
    if (day !== null && Number.isInteger(day) && Math.abs(day) < 80_000 && agreeing > 0.9 * days.length)
      return day;
  }
  const titled = dayInTitles(reader, expiryAt(rows[0]));
  if (titled !== null) return titled;
  const traded = dateColumnFor(reader, 'lastTrade');
  if (!traded) return null;
  const days = reader.dates(traded, 'last trade');
  const latest = rows.reduce((most, row) => (days[row] > most ? days[row] : most), -Infinity);
  if (latest === -Infinity) return null;
  reader.warn({
    code: 'date-of-last-trade',
    message: `The file gives no quote date, so that of the latest trade, ${isoOf(latest)}, was taken.`,
  });
  return Math.floor(latest);
}

/** "Last: 658.05", "Spot, 658.05", or a name and then its price at the very top. */
function spotInTitles({ table, options }: Reader): number | null {
  const valueOf = (text = '') => {
    const { point = NaN, comma = NaN } = parseNumeral(text.trim()) ?? {};
    const readings = options.decimalMark === ',' ? [comma, point] : [point, comma];
    return readings.find((value) => value > 0) ?? null;
  };
  for (const row of table.titles) {
    for (const [i, cell] of row.entries()) {
      const [label, rest] = cell.split(/[:=]/);
      const isSpot = meaningsOf(label).some((meaning) => ['spot', 'price', 'close'].includes(meaning));
      const value = isSpot ? valueOf(rest || row[i + 1]) : null;
      if (value !== null) return value;
    }
  }
  const [name, price, change] = table.titles[0] ?? [];
  return name && !parseNumeral(name) && parseNumeral(change) ? valueOf(price) : null;
}

export function readSpot(reader: Reader, rows: number[]): number | null {
  const named = [...columnsFor(reader.table, 'spot'), ...columnsFor(reader.table, 'underlying')];
  const numeric = named.filter((column) => column.kind === 'number' && !/ticker|symbol/i.test(column.label));
  const column = numeric.find(({ label }) => label.length > 1) ?? numeric[0];
  if (!column) return spotInTitles(reader);
  const { values } = reader.numbers(column, 'spot');
  return middle(rows.map((row) => values[row]).filter((value) => value > 0));
}

/** A rate that is the same in every row. The fit can do without, so doubt is a warning and not a question. */
export function readFlatRate(
  reader: Reader,
  rows: number[],
  meaning: 'rate' | 'dividendYield',
): number | null {
  const column = columnFor(reader.table, meaning);
  if (column?.kind !== 'number') return null;
  const role = meaning === 'rate' ? 'rate' : 'dividend yield';
  try {
    const rateAt = readRates(reader, [column], { role, bySize: INTEREST.bySize }, { own: false });
    const rates = new Set(rows.map((row) => rateAt(row, column)).filter(Number.isFinite));
    if (rates.size > 1)
      reader.warn({
        code: 'rate-unread',
        message: `The ${role} in ${column.name} varies between quotes, so it was not taken.`,
      });
    return rates.size === 1 ? [...rates][0] : null;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    reader.warn({ code: 'rate-unread', message: `The ${role} was not taken. ${error.message}` });
    return null;
  }
}

export function readExercise(reader: Reader, rows: number[], roots: string[]): Chain['exercise'] {
  const column = columnFor(reader.table, 'exercise');
  const stated = rows.map((row) => reader.text(row, column).toLowerCase());
  const styles = new Set(
    stated.flatMap((text) =>
      /^(?:a|am|american)$/.test(text) ? 'american' : /^(?:e|eu|european)$/.test(text) ? 'european' : [],
    ),
  );
  if (column && styles.size > 0) reader.use(column, 'exercise');
  const found = styles.size > 0 ? styles : new Set(roots.map(exerciseOfRoot));
  return found.has('american') ? 'american' : found.has('european') ? 'european' : null;
}

/** The shortest root is the underlying's own: SPX, and not the weekly SPXW. */
export function underlyingOfRoots(roots: string[]): string | null {
  return roots.length > 0 ? shorten(leastBy(roots, (root) => root.length)) : null;
}
