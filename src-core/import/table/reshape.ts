/** Brings unusual layouts into the usual one: a row for each date or tenor, with the date in one cell. */
import { Rows } from '../cells/rows.ts';
import { remembering, textOf, type RawCell } from '../cells/cells.ts';
import { cellKind } from '../cells/kinds.ts';
import { parseStamp } from '../cells/stamps.ts';
import { isoOf } from './date-columns.ts';
import { buildTable } from './build-table.ts';
import type { RawColumn, RawTable } from './table.ts';
import { splitTenor, tenorInHeader } from '../cells/tenors.ts';
import type { ReadOptions } from '../reading.ts';
import { fold, mentions } from '../cells/vocabulary.ts';

const DATE_PARTS = [
  /^(?:year|yr|jahr|annee|ano|年)$/,
  /^(?:month|monat|mois|mes|月)$/,
  /^(?:day|tag|jour|dia|日)$/,
];
/** The rows of a turned table become its columns. */
const MAX_TURNED_ROWS = 16_384;

function joinDateParts(table: RawTable): RawTable {
  const parts = DATE_PARTS.flatMap(
    (part) => table.columns.find((column) => part.test(fold(column.label))) ?? [],
  );
  if (parts.length < 3 || table.columns.some((column) => column.kind === 'date')) return table;
  const [year, ...others] = parts;
  const name = parts.map((part) => part.label).join('-');
  const date: RawColumn = { ...year, name, label: name, meanings: ['date'], kind: 'date' };
  const { length, width, cell } = table.rows;
  const join = (row: number) => parts.map((part) => textOf(cell(row, part.index))).join('-');
  return {
    ...table,
    columns: table.columns.filter((column) => !others.includes(column)).map((c) => (c === year ? date : c)),
    rows: new Rows(length, width, (row, i) => (i === year.index ? join(row) : cell(row, i))),
  };
}

/** CDS mature on the 20th of March, June, September and December, or the Monday after. No history keeps to those days. */
function areRollDates(cells: (RawCell | undefined)[]): boolean {
  const isRoll = (day: number) => Number.isFinite(day) && /-(?:0[369]|12)-2[012]$/.test(isoOf(day));
  const stamps = [...new Set(cells)].flatMap((cell) => parseStamp(cell) ?? []);
  return stamps.length > 1 && stamps.every(({ dmy, mdy }) => isRoll(dmy) || isRoll(mdy));
}

function markMaturities(table: RawTable, type: ReadOptions['type']): RawTable {
  // Over a column of dates, "years" may head the row of tenors beside it.
  const areAcross = table.columns.some(({ label }) => ['number', 'tenor'].includes(cellKind(label)));
  const isDue = (column: RawColumn) =>
    column.kind === 'date' &&
    ((column.meanings.includes('tenor') && !areAcross) ||
      ((type === 'cds-quotes' || !column.meanings.includes('date')) &&
        areRollDates(table.rows.sample(column.index, 50))));
  const mayBe =
    (type === undefined || type === 'cds-quotes' || type === 'curve') &&
    !table.columns.some(({ meanings }) => meanings.includes('expiry'));
  const due = mayBe && table.columns.find(isDue);
  if (!due) return table;
  return {
    ...table,
    columns: table.columns.with(table.columns.indexOf(due), { ...due, meanings: ['expiry'] }),
  };
}

/** Dates across the top, or a row that calls itself the tenors, over rows that each have a name. */
function runsAcross({ columns, rows, headerRow }: RawTable): boolean {
  if (headerRow === 0 || rows.length > MAX_TURNED_ROWS || columns[0]?.kind !== 'text') return false;
  const kinds = columns.slice(1).map((column) => cellKind(column.label));
  if (kinds.length < 2) return false;
  if (kinds.filter((kind) => kind === 'date').length > kinds.length / 2) return true;
  return (
    columns[0].meanings.includes('tenor') && kinds.every((kind) => kind === 'tenor' || kind === 'number')
  );
}

/** A table of other rows, the first of them its header. `origin` gives the place in the file of each of the rest. */
function rebuilt(
  { sheet, headerRow, titles }: RawTable,
  rows: RawCell[][],
  origin: (row: number) => number,
): RawTable {
  const table = buildTable({ ...sheet, rows: Rows.of(rows) }, 1);
  return { ...table, sheet, headerRow, titles, rowNumbers: table.rowNumbers.map((row) => origin(row - 2)) };
}

function turn(table: RawTable): RawTable {
  const [names, ...others] = table.columns;
  const dated = others.filter((column) => cellKind(column.label) !== 'text');
  const isDue = areRollDates(dated.map((column) => column.label));
  const corner = names.meanings.includes('tenor') ? names.label : isDue ? 'Maturity' : 'Date';
  const line = (label: string, { index }: RawColumn) => [
    label,
    ...Array.from(table.rowNumbers, (_, row) => table.rows.cell(row, index) ?? ''),
  ];
  const rows = [line(corner, names), ...dated.map((column) => line(column.label, column))];
  return { ...rebuilt(table, rows, (row) => dated[row].index + 1), turned: true };
}

/** CDS quotes may have a column for each maturity, beside a date, a name and a recovery. They become a row each. */
function stackMaturities(table: RawTable): RawTable | null {
  const isDue = ({ kind, label }: RawColumn) =>
    kind === 'number' &&
    (/^(?:mar|jun|sep|dec)[a-z]*[ '-]*(?:20)?\d\d$/i.test(label) || cellKind(label) === 'date');
  const due = table.columns.filter(isDue);
  const dated = due.map(({ label }) => label).filter((label) => !/^[a-z]+\W*\d+$/i.test(label));
  const hasTenors = table.columns.some(
    ({ kind, meanings }) => kind === 'tenor' || (kind === 'number' && meanings.includes('tenor')),
  );
  if (due.length < 2 || hasTenors || (dated.length > 0 && !areRollDates(dated))) return null;
  const others = table.columns.filter((column) => !due.includes(column));
  const lines = table.rows
    .slice()
    .flatMap((row) =>
      due.map(({ label, index }) => [
        ...others.map((column) => row[column.index] ?? ''),
        label,
        row[index] ?? '',
      ]),
    );
  const header = [...others.map(({ label }) => label), 'Maturity', [...due[0].captions, 'Spread'].join(' ')];
  const origin = (row: number) => table.rowNumbers[Math.floor(row / due.length)];
  return { ...rebuilt(table, [header, ...lines], origin), setAside: table.setAside };
}

/** The European Central Bank's codes for what a rate is. Its rates are in percent. */
const ECB_RATES: Record<string, string> = { SR: 'Spot rate', PY: 'Par yield', IF: 'Forward rate' };

/** Statistical offices list a curve as a row for each series, with the tenor inside its code or its title. */
function splitSeriesCodes(table: RawTable, type: ReadOptions['type']): RawTable {
  const { columns, rows, sheet } = table;
  const isByTenor = type === 'curve' || type === 'cds-quotes';
  const hasOwn = columns.some(
    ({ kind, meanings }) => kind === 'tenor' || meanings.includes('strike') || meanings.includes('expiry'),
  );
  if ((type && !isByTenor) || hasOwn || columns.filter(({ label }) => tenorInHeader(label)).length > 1)
    return table;
  const splitOf = remembering((cell) => splitTenor(textOf(cell)));
  const codes = columns.find(({ kind, index }) => {
    const sample = kind === 'text' ? rows.sample(index, 300) : [];
    const found = sample.flatMap((cell) => splitOf(cell) ?? []);
    const ofRates = ({ rest }: { rest: string }) =>
      mentions(rest, 'interest') || Object.hasOwn(ECB_RATES, rest);
    return (
      found.length > sample.length / 2 &&
      new Set(found.map(({ years }) => years)).size > 1 &&
      (isByTenor || found.every(ofRates))
    );
  });
  if (!codes) return table;

  const kept = rows.where((row) => splitOf(rows.cell(row, codes.index)));
  const stems = [...new Set(kept.map((i) => splitOf(rows.cell(i, codes.index))?.rest ?? ''))];
  const fromEcb = stems.every((stem) => /(?:^|_YM\.)(?:SR|PY|IF)$/.test(stem));
  const index = (columns.at(-1)?.index ?? 0) + 1;
  const name = `Tenor in ${codes.name}`;
  const observed = columns.find(({ kind, meanings }) => kind === 'number' && meanings.includes('price'));
  // Such a list describes each series in dozens of columns.
  const isTelling = ({ kind, meanings, index: at }: RawColumn) =>
    kind === 'text'
      ? new Set(rows.sample(at, 300)).size > 1
      : kind !== 'number' || !observed || at === observed.index || meanings.includes('date');
  const withTenor = (row: RawCell[]) => {
    const { years = NaN, rest = '' } = splitOf(row[codes.index]) ?? {};
    const own = Array.from({ length: index }, (_, i) => row[i] ?? '');
    return [...own.with(codes.index, Object.hasOwn(ECB_RATES, rest) ? ECB_RATES[rest] : rest), years];
  };
  const lost = new Set(table.rowNumbers);
  for (const i of kept) lost.delete(table.rowNumbers[i]);
  return {
    ...table,
    sheet: { ...sheet, label: `${sheet.label} ${type === 'cds-quotes' ? '' : 'rates'}` },
    titles: fromEcb ? [...table.titles, ['percent']] : table.titles,
    columns: [
      { ...codes, meanings: ['name'] },
      ...columns.filter((column) => column !== codes && isTelling(column)),
      { index, name, label: name, captions: [], meanings: ['tenor'], kind: 'tenor' },
    ],
    rows: Rows.of(kept.map((i) => withTenor(rows.at(i)))),
    rowNumbers: kept.map((i) => table.rowNumbers[i]),
    setAside: [...table.setAside, ...[...lost].map((row) => ({ row, reason: 'A series with no tenor' }))],
  };
}

export const reshape = (table: RawTable, type: ReadOptions['type']): RawTable =>
  (type === 'cds-quotes' ? stackMaturities(table) : null) ??
  (runsAcross(table) ? turn(table) : splitSeriesCodes(markMaturities(joinDateParts(table), type), type));
