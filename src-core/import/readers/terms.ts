/** Tables of values by tenor, whether the tenors run down a column or across the header. */
import { Refusal } from '../../errors.ts';
import { dayNumber } from '../../market/dates.ts';
import { groupBy } from '../../numerics/grouping.ts';
import { quoted, sampleOf } from '../cells/cells.ts';
import { cellKind } from '../cells/kinds.ts';
import { bareNumberOf, parseNumeral } from '../cells/numerals.ts';
import { parseStamp } from '../cells/stamps.ts';
import { parseTenor, tenorInHeader, unitsPerYear } from '../cells/tenors.ts';
import { isRating } from '../cells/vocabulary.ts';
import { holdsDates, isoOf } from '../table/date-columns.ts';
import { sameName, type Reader } from '../table/reader.ts';
import { dayInTitles, sectionNames } from '../table/sections.ts';
import { columnsFor, headerText, isCounter, type RawColumn, type RawTable } from '../table/table.ts';
import { dateColumns } from './history-columns.ts';

const MAX_YEARS = 150;

export interface TermLayout {
  /** The column of tenors, or null if they run across. */
  tenors: RawColumn | null;
  /** The years of each column, when they run across. */
  across: Map<RawColumn, number>;
  /** The columns of numbers, other than tenors and dates. */
  values: RawColumn[];
  dates: RawColumn | undefined;
  /** A row that holds recoveries in place of a tenor's values. */
  recoveryRow?: number;
}

function headerYears(columns: RawColumn[]): Map<RawColumn, number> {
  const years = new Map<RawColumn, number>();
  // Under series codes, the tenors may be in a row of titles. They differ, as those of a table's own title do not.
  const titled = columns[0]?.captions
    .map((_, row) => columns.map(({ captions }) => tenorInHeader(captions[row])))
    .find((tenors) => new Set(tenors.filter(Boolean)).size > columns.length / 2 && columns.length > 1);
  for (const [i, column] of columns.entries()) {
    const numeral = parseNumeral(column.label);
    const bare = bareNumberOf(column.label);
    const tenor =
      parseTenor(column.label) ??
      (numeral ? null : titled?.[i]) ??
      (titled ? null : tenorInHeader(column.label)) ??
      bare / (unitsPerYear(column.captions.join(' ')) ?? 1);
    if (tenor > 0 && tenor <= MAX_YEARS) years.set(column, tenor);
  }
  return years;
}

/** `expected` says that the user has named a type with tenors, so a column of bare numbers may be them. */
export function findTerms(table: RawTable, expected: boolean): TermLayout | null {
  const [dates] = dateColumns(table);
  const numeric = table.columns.filter((c) => c.kind === 'number' && c !== dates && !isCounter(table, c));
  const across = headerYears(numeric);
  if (new Set(across.values()).size >= Math.max(2, across.size / 3) && across.size >= numeric.length / 2) {
    return { tenors: null, across, values: [...across.keys()], dates };
  }
  // Beside dates, T is a ticker and Year is the calendar's.
  const isTenor = (column: RawColumn) => !dates || !/^(?:t|year|days|months)$/i.test(column.label);
  const named = columnsFor(table, 'tenor').filter(isTenor);
  const tenors =
    named.find((column) => column.kind === 'tenor') ??
    table.columns.find((column) => column.kind === 'tenor' && !column.meanings.includes('statistic')) ??
    named.find((column) => column.kind === 'number') ??
    columnsFor(table, 'expiry').find((column) => holdsDates(table, column)) ??
    (expected && numeric.length > 1 ? numeric[0] : undefined);
  if (!tenors) return null;
  return { tenors, across: new Map(), values: numeric.filter((column) => column !== tenors), dates };
}

export function requireTerms(reader: Reader, example: string): TermLayout {
  const layout = reader.once('terms', () => findTerms(reader.table, true));
  if (layout && layout.values.length > 0)
    return { ...layout, dates: reader.named('dateColumn') ?? layout.dates };
  const lack = layout ? `No column of numbers stands beside ${layout.tenors?.name}` : 'No tenors were found';
  throw new Refusal(`${lack}. Give a tenor and a value in each row, such as ${example}.`, 'headerRow');
}

/** A tenor may stand in two cells: 6 and MO. */
function unitColumn(reader: Reader, tenors: RawColumn | null, rows: number[]): RawColumn | undefined {
  const next = reader.table.columns.find(
    ({ index }) => tenors?.kind === 'number' && index === tenors.index + 1,
  );
  const isUnit = (row: number) => next && parseTenor(`1 ${reader.text(row, next)}`) !== null;
  return next?.kind === 'text' && !next.meanings.includes('name') && sampleOf(rows, 50).every(isUnit)
    ? next
    : undefined;
}

/** A curve that reaches 24 years passes 5, 10 or 20 on its way. 1, 3, 6, 12, 24 and 1, 7, 30, 91 do not. */
const mayNotBeYears = (tenors: number[]) =>
  new Set(tenors).size > 2 &&
  tenors.some((tenor) => tenor >= 24) &&
  tenors.every((tenor) => Number.isInteger(tenor) && ![5, 10, 20].includes(tenor));

/** The columns of text that say whose numbers a row holds. */
function nameColumns(reader: Reader, layout: TermLayout, rows: number[]): RawColumn[] {
  const { table } = reader;
  const units = unitColumn(reader, layout.tenors, rows);
  const texts = table.columns.filter((c) => c.kind === 'text' && c !== layout.tenors && c !== units);
  const cells = (column: RawColumn) =>
    sampleOf(rows, 500).map((row) => String(table.rows.cell(row, column.index) ?? ''));
  const named = texts.find(
    (column) => column.meanings.includes('name') || column.meanings.includes('rating'),
  );
  const rated = texts.find((column) => cells(column).some((text) => isRating(text.trim())));
  const lead = named ?? (layout.tenors === null ? (rated ?? texts[0]) : undefined);
  // Further columns, such as seniority, join the name only while two rows would otherwise be the same quote.
  const keys = lead ? [lead] : [];
  const distinct = (columns: RawColumn[]) => {
    const all = [...columns, layout.tenors ?? [], units ?? []].flat();
    return new Set(rows.map((row) => all.map((column) => reader.name(row, column)).join('\t'))).size;
  };
  for (const column of texts.slice(0, 10)) {
    if (!keys.includes(column) && distinct([...keys, column]) > distinct(keys)) keys.push(column);
  }
  return keys.length === 0 && table.headerRow === 0 ? texts.slice(0, 1) : keys;
}

/** The rows of the date asked for, or of the latest that has values. `taken` says whether `column` named the date. */
function chooseDate(reader: Reader, layout: TermLayout, columns: RawColumn[]) {
  const hasValue = (row: number) => columns.some((column) => !reader.isGap(row, column));
  const isData = (row: number) => hasValue(row) && reader.table.rows.filled(row, 4) > 1;
  const sorted = reader.once(`filled ${columns.length}`, () => groupBy(reader.rows, isData));
  const empty = sorted.get(false) ?? [];
  for (const row of empty) reader.skip(row, 'No values');
  // A day with no values is a holiday, but a tenor with none leaves a hole in its curve.
  const warnOfHoles = (isOwn: (row: number) => boolean) => {
    const holes = empty.filter(
      (row) =>
        layout.tenors &&
        ['tenor', 'number', 'date'].includes(cellKind(reader.cell(row, layout.tenors))) &&
        isOwn(row),
    );
    const where = reader.rowList(holes);
    if (holes.length > 0)
      reader.warn({ code: 'missing-values', message: `A tenor with no value was left out: row ${where}.` });
  };
  const rows = (sorted.get(true) ?? []).filter((row) => row !== layout.recoveryRow);
  const { dates } = layout;
  if (!dates) {
    warnOfHoles(() => true);
    const day = dayInTitles(reader);
    if (day !== null) reader.asOf = reader.latest([isoOf(day)]);
    return { rows, day, taken: false };
  }

  const days = reader.dates(dates, 'date');
  const dated = rows.filter((row) => {
    if (Number.isNaN(days[row])) reader.fault(row, `${quoted(reader.cell(row, dates))} is not a date`);
    return !Number.isNaN(days[row]);
  });
  reader.checkFaults(dated.length, 'dateColumn');
  const groups = reader.once(`days ${columns.length}`, () => groupBy(dated, (row) => isoOf(days[row])));
  const keys = reader.once(`sorted days ${columns.length}`, () => [...groups.keys()].sort());
  if (keys.length === 0) return { rows: [], day: null, taken: false };
  const asked = parseStamp(reader.given.column);
  const column = asked?.form ? isoOf(asked.ymd) : undefined;
  const taken =
    reader.given.column === undefined ? keys.length > 1 && !reader.given.asOf : column !== undefined;
  if (column !== undefined && !groups.has(column)) {
    reader.choices = keys;
    const before = keys.findLast((key) => key < column);
    const nearest = before ? `The last date before it is ${before}` : `The first date is ${keys[0]}`;
    throw new Refusal(`The file has nothing for ${column}. ${nearest}.`, 'column');
  }
  const latest = reader.latest(column === undefined ? keys : [column]);
  const key = taken ? reader.choose(keys, 'dates', latest, column) : latest;
  reader.asOf = key;
  warnOfHoles((row) => Math.floor(days[row]) === dayNumber(key));
  if (keys.length > 1 && column === undefined && reader.given.asOf === undefined) {
    reader.warn({
      code: 'latest-date',
      message: `The file holds ${keys.length} dates, and the latest, ${key}, was read.`,
    });
  }
  const chosen = groups.get(key) ?? [];
  return { rows: chosen, day: Math.floor(days[chosen[0]]), taken };
}

/** Each row's maturity in days since 1970, where dates stand in place of tenors. */
export function maturityDays(reader: Reader, { tenors }: TermLayout): Float64Array | null {
  const dated =
    tenors?.kind === 'date' || (tenors?.meanings.includes('expiry') && holdsDates(reader.table, tenors));
  return tenors && dated ? reader.dates(tenors, 'maturity') : null;
}

/** The years to maturity of a value. `day` is the quote date, which maturities given as dates need. */
function readYears(reader: Reader, layout: TermLayout, rows: number[], day: number | null) {
  const { tenors, across } = layout;
  if (!tenors) return (_: number, column: RawColumn) => across.get(column) ?? NaN;
  let yearsAt: (row: number) => number;
  const days = maturityDays(reader, layout);
  if (days) {
    const first = rows.reduce((least, row) => (days[row] < least ? days[row] : least), Infinity);
    // CDS quotes keep their dates, and need years only to be put in order.
    const ofCds = reader.options.type === 'cds-quotes';
    const { asOf } = reader.given;
    const from = day ?? (ofCds ? first - 1 : asOf === undefined ? null : dayNumber(asOf));
    if (from === null) {
      throw new Refusal(
        `${tenors.name} holds dates, and nothing gives the day they are counted from. Give that day, or tenors such as 5Y, or add a column headed Date.`,
        'asOf',
      );
    }
    yearsAt = (row) => parseTenor(reader.cell(row, tenors)) ?? (Math.floor(days[row]) - from) / 365;
  } else {
    const { values } = reader.numbers(tenors, 'tenor');
    const perYear = unitsPerYear(headerText(tenors));
    const bare = rows.map((row) => values[row]).filter(Number.isFinite);
    const units = unitColumn(reader, tenors, rows);
    if (units) reader.use(units, 'unit of the tenor');
    else if (perYear === null && mayNotBeYears(bare)) {
      throw new Refusal(
        `${tenors.name} may be in days, in months or in years. Say which in its header, or write 6M and 5Y.`,
      );
    }
    yearsAt = (row) =>
      parseTenor(reader.cell(row, tenors)) ??
      (units
        ? (parseTenor(`${values[row]} ${reader.text(row, units)}`) ?? NaN)
        : values[row] / (perYear ?? 1));
  }
  if (!days) reader.use(tenors, 'tenor', 'years', (row) => Number(yearsAt(row).toPrecision(4)));
  return (row: number) => {
    const years = yearsAt(row);
    if (years >= 0 && years <= MAX_YEARS) return years;
    return reader.refuse(row, tenors, `is not a tenor such as 6M or 5Y, or up to ${MAX_YEARS} years`);
  };
}

export interface Point {
  row: number;
  column: RawColumn;
  years: number;
  /** Of its curve. */
  name: string;
}

/** The cells of each name, by rising tenor. A table with one unnamed curve has the name "". Columns are names too, unless `alike`. */
export function gatherPoints(reader: Reader, layout: TermLayout, columns: RawColumn[], alike = false) {
  const { rows, day, taken } = chooseDate(reader, layout, columns);
  const keys = nameColumns(reader, layout, rows);
  for (const key of keys) reader.use(key, 'name');
  const yearsAt = readYears(reader, layout, rows, day);
  const isLost = (c: RawColumn) =>
    c.kind === 'number' && c.label === '' && !isCounter(reader.table, c) && c !== layout.dates;
  const lost = layout.tenors ? undefined : reader.table.columns.find(isLost);
  if (lost)
    reader.warn({
      code: 'unread-column',
      message: `${lost.name} has numbers but no tenor above them, and was not read.`,
    });
  const points: Point[] = [];
  const sections = reader.once('sections', () => sectionNames(reader.table));
  let above: string[] = [];
  for (const row of rows) {
    // A name may be written once, over the rows that it covers.
    const parts = keys.map((key, i) => reader.name(row, key) || (layout.tenors && above[i]) || '');
    above = parts;
    for (const column of columns) {
      if (reader.isGap(row, column)) {
        if (!alike) reader.skip(row, `No value in ${column.name}`);
        continue;
      }
      const own = layout.tenors && columns.length > 1 && !alike ? [column.name] : [];
      points.push({
        row,
        column,
        years: yearsAt(row, column),
        name: [keys.length > 0 ? '' : sections?.[row], ...parts, ...own].join(' ').trim(),
      });
    }
  }
  const curves = groupBy(points, (point) => point.name);
  for (const curve of curves.values()) curve.sort((a, b) => a.years - b.years);
  if (curves.size === 0) throw new Refusal('No row holds a tenor and a value.');
  return { curves, rows, dateTaken: taken };
}

/** One curve of several: the one that `column` names, unless that chose the date. */
export function chooseCurve<Curve>(
  reader: Reader,
  curves: Map<string, Curve>,
  dateTaken: boolean,
  what: string,
): Curve {
  const names = [...curves.keys()];
  const { column } = reader.given;
  if (
    names.length === 1 &&
    (dateTaken ||
      column === undefined ||
      (names[0] === '' && reader.table.columns.some((c) => sameName(c.name, column))))
  ) {
    if (!dateTaken && names[0] !== '') reader.choose(names, what);
    return curves.get(names[0]) as Curve;
  }
  if (dateTaken && column !== undefined) {
    throw new Refusal(
      `The file holds ${names.length} ${what} for ${column}. Keep one, or choose its column.`,
      'valueColumn',
    );
  }
  const shown = names.map((name) => name || '(unnamed)');
  return curves.get(reader.choose(shown, what).replace('(unnamed)', '')) as Curve;
}

/** Pairs each tenor with its value. A cell that is no number, or a tenor with two values, refuses the file. */
export function valuesByTenor(
  reader: Reader,
  points: Point[],
  valueAt: (row: number, column: RawColumn) => number,
) {
  const read = points.map((point) => ({ ...point, value: valueAt(point.row, point.column) }));
  return read.filter(({ row, column, years, value }, i) => {
    if (!Number.isFinite(value)) reader.refuse(row, column, 'is not a number');
    const before = read[i - 1];
    if (years === 0) reader.skip(row, 'A tenor of zero');
    else if (before?.years !== years) return true;
    else if (before.value === value) reader.skip(row, 'The same tenor and value again');
    else {
      const other = `row ${reader.table.rowNumbers[before.row]} of ${before.column.name}`;
      reader.refuse(row, column, `is a second value for the tenor in ${other}. Keep one`);
    }
    return false;
  });
}
