/** Finds the dates, the values and the names in a table of histories. */
import { sampleOf } from '../cells/cells.ts';
import { holdsDates, runsLikeDates } from '../table/date-columns.ts';
import { parseNumeral } from '../cells/numerals.ts';
import { groupRows, placesIn } from '../table/groups.ts';
import type { Reader } from '../table/reader.ts';
import { parseStamp } from '../cells/stamps.ts';
import { isCounter, type RawColumn, type RawTable } from '../table/table.ts';
import { wordsOf, type Meaning } from '../cells/vocabulary.ts';
import { holdsReturns } from './returns.ts';

const has = (column: RawColumn, ...meanings: Meaning[]) => meanings.some((m) => column.meanings.includes(m));

/** The columns that may date the rows, the likeliest first. */
export function dateColumns(table: RawTable): RawColumn[] {
  const named = table.columns.filter((column) => has(column, 'date') && holdsDates(table, column));
  if (named.length > 0) return named;
  const others = table.columns.filter((column) => !has(column, 'expiry', 'lastTrade'));
  const written = others.filter((column) => column.kind === 'date');
  if (written.length > 0) return written;
  return others.slice(0, 20).filter((column) => column.kind === 'number' && runsLikeDates(table, column));
}

/** Series that stand side by side may each have their own dates, on their left. */
export function datesBeside(dates: RawColumn[], values: RawColumn): RawColumn {
  const blocks = dates.filter((column) => column.label === dates[0].label || column.meanings.length === 0);
  const own = blocks.findLast((column) => column.index < values.index);
  const adjoins = own && blocks.some((column) => column.index === own.index - 1);
  return own && !adjoins ? own : dates[0];
}

/** Days with the time of day added, where that has a column of its own. */
export function withTimes(reader: Reader, days: Float64Array): Float64Array {
  const timeAt = (row: number, column: RawColumn) =>
    parseStamp(`1970-01-01 ${reader.text(row, column)}`)?.ymd;
  const column = reader.table.columns.find(
    (c) => c.kind === 'text' && timeAt(0, c) !== undefined && reader.text(0, c) !== '',
  );
  return column ? days.map((day, row) => Math.floor(day) + (timeAt(row, column) ?? 0)) : days;
}

/** The columns that could be a series: numbers, other than dates, identifiers, volumes and changes. */
export type HistoryType = 'prices' | 'spreads' | 'returns';

export function valueColumns(table: RawTable, dates: RawColumn[], type: HistoryType): RawColumn[] {
  const dated = new Set(dates);
  const numeric = table.columns.filter((c) => c.kind === 'number' && !dated.has(c) && !isCounter(table, c));
  if (type === 'returns') return numeric.filter((column) => holdsReturns(table, column));
  const rows = sampleOf(table.rows, 5);
  const inPercent = (column: RawColumn) =>
    rows.some((row) => parseNumeral(row[column.index])?.unit === 'percent');
  const isIdentifier = (column: RawColumn) =>
    has(column, 'name', 'tenor') &&
    column.label.length > 1 &&
    rows.every((row) => Number.isInteger(parseNumeral(row[column.index])?.point ?? 0));
  const likely = numeric.filter(
    (column) =>
      !has(column, 'statistic', 'recovery', 'coupon') &&
      !isIdentifier(column) &&
      !(type === 'prices' && inPercent(column)),
  );
  const named = likely.filter((column) => column.label !== '');
  return named.length > 0 ? named : likely;
}

const PREFERRED: Record<HistoryType, Meaning[]> = {
  returns: [],
  prices: ['adjusted', 'close', 'price', 'mid'],
  spreads: ['spread', 'mid', 'close', 'price'],
};

/** The one column that is plainly the series, if there is one. */
export function usualColumn(columns: RawColumn[], type: HistoryType): RawColumn | undefined {
  if (columns.length === 1) return has(columns[0], 'range') ? undefined : columns[0];
  const lettered = [...'ohlc'].map((letter) => columns.find(({ label }) => label.toLowerCase() === letter));
  if (lettered.every(Boolean) && columns.length <= 8) return lettered[3];
  const unknown = columns.filter(
    (column) => column.meanings.length === 0 || /^[A-Z]$/.test(column.label),
  ).length;
  for (const meaning of PREFERRED[type]) {
    const found = columns.filter((column) => has(column, meaning));
    if (found.length === 0) continue;
    // Among tickers, NAV and MARK are tickers too.
    const amongTickers =
      (meaning === 'price' || meaning === 'mid') &&
      unknown > columns.length / 2 &&
      wordsOf(found[0].label).length === 1;
    // "AAPL.Adjusted" is not the series of a file that also holds "MSFT.Close".
    const several = columns.filter((column) => has(column, 'close')).length > 1;
    return found.length === 1 && !amongTickers && !several ? found[0] : undefined;
  }
  return undefined;
}

export interface Stack {
  keys: RawColumn[];
  /** The rows of each series, by its name. */
  series: Map<string, Uint32Array>;
}

const MAX_KEYS = 4;
const MAX_KEY_CANDIDATES = 12;

/** Series stacked in one column repeat their dates. Their names are in the fewest columns that tell the repeats apart. */
export function findStack(reader: Reader, dateColumn: RawColumn, days: Float64Array): Stack | null {
  const { length } = days;
  const byDay = groupRows((row) => days[row], length);
  const dated = byDay.reduce((count, rows) => count + rows.length, 0);
  const atFirst = dated - byDay.length;
  if (atFirst === 0) return null;
  const dayOf = placesIn(byDay, length);
  const repeatsIn = (groups: Uint32Array[]) => {
    const lastSeen = new Int32Array(byDay.length).fill(-1);
    let repeats = 0;
    groups.forEach((rows, group) => {
      for (const row of rows) {
        if (lastSeen[dayOf[row]] === group) repeats++;
        lastSeen[dayOf[row]] = group;
      }
    });
    return repeats;
  };

  const common = atFirst >= 0.05 * dated;
  const sample = sampleOf(byDay, 20).map((rows, i) => rows[i % rows.length]);
  const isWhole = (column: RawColumn) =>
    sample.every((row) => /^\d+(?:[., ]\d{3})*(?:[.,]0{1,2})?$/.test(reader.text(row, column)));
  const others = reader.table.columns.filter((column) => column !== dateColumn);
  const candidates = new Set([
    ...others.filter((column) => has(column, 'name') && (column.kind !== 'number' || isWhole(column))),
    ...others.filter((column) => common && (column.kind === 'text' || column.kind === 'tenor')),
    ...others.filter((column) => common && has(column, 'tenor') && column.label.length > 1),
    ...others.slice(0, 50).filter((column) => common && column.meanings.length === 0 && isWhole(column)),
  ]);

  let [keys, groups] = [[] as RawColumn[], [] as Uint32Array[]];
  let fewest = atFirst;
  while (fewest > 0.01 * atFirst && keys.length < MAX_KEYS) {
    const [earlier, within] = [keys, keys.length > 0 ? placesIn(groups, length) : null];
    for (const candidate of [...candidates].slice(0, MAX_KEY_CANDIDATES)) {
      if (earlier.includes(candidate) || fewest === 0) continue;
      const { codes, names } = reader.names(candidate);
      const finer = groupRows(
        (row) => (dayOf[row] < 0 ? NaN : (within?.[row] ?? 0) * names.length + codes[row]),
        length,
      );
      if (finer.length > dated / (has(candidate, 'name') ? 1 : candidate.kind === 'number' ? 5 : 2)) continue;
      const repeats = repeatsIn(finer);
      if (repeats < 0.9 * fewest) [keys, groups, fewest] = [[...earlier, candidate], finer, repeats];
    }
    if (keys === earlier) break;
  }
  if (fewest > 0.25 * atFirst) return null;

  // A name that never changes still belongs in "UBS Senior 5Y".
  const name = others.find((column) => has(column, 'name') && column.kind === 'text');
  const codes = name && !keys.includes(name) && reader.names(name).codes;
  if (codes && groups.every((rows) => rows.every((row) => codes[row] === codes[groups[0][0]])))
    keys.push(name);
  const place = (key: RawColumn) => (has(key, 'name') ? 0 : key.kind === 'text' ? 1 : 2);
  keys.sort((a, b) => place(a) - place(b) || a.index - b.index);
  const series = new Map<string, Uint32Array>();
  for (const rows of groups) {
    const own = keys.map((key) => reader.name(rows[0], key) || '(blank)').join(' ');
    series.set(series.has(own) ? `${own} (row ${reader.table.rowNumbers[rows[0]]})` : own, rows);
  }
  return { keys, series };
}
