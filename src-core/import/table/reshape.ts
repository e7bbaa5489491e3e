/** Brings unusual layouts into the usual one: a row for each date or tenor, with the date in one cell. */
import { textOf, type Cell } from '../cells/cells.ts';
import { kindOf } from '../cells/kinds.ts';
import { buildTable, type Column, type Table } from './table.ts';
import { fold } from '../cells/vocabulary.ts';

const DATE_PARTS = [
  /^(?:year|yr|jahr|annee|ano|年)$/,
  /^(?:month|monat|mois|mes|月)$/,
  /^(?:day|tag|jour|dia|日)$/,
];
/** The rows of a turned table become its columns. */
const MAX_TURNED_ROWS = 16_384;

function joinDateParts(table: Table): Table {
  const parts = DATE_PARTS.flatMap(
    (part) => table.columns.find((column) => part.test(fold(column.label))) ?? [],
  );
  if (parts.length < 3 || table.columns.some((column) => column.kind === 'date')) return table;
  const [year, ...others] = parts;
  const name = parts.map((part) => part.label).join('-');
  const date: Column = { ...year, name, label: name, meanings: ['date'], kind: 'date' };
  const join = (row: Cell[]) => parts.map((part) => textOf(row[part.index])).join('-');
  return {
    ...table,
    columns: table.columns.filter((column) => !others.includes(column)).map((c) => (c === year ? date : c)),
    rows: table.rows.map((row) => row.map((cell, i) => (i === year.index ? join(row) : cell))),
  };
}

/** Dates across the top, or a row that calls itself the tenors, over rows that each have a name. */
function runsAcross({ columns, rows, headerRow }: Table): boolean {
  if (headerRow === 0 || rows.length > MAX_TURNED_ROWS || columns[0]?.kind !== 'text') return false;
  const kinds = columns.slice(1).map((column) => kindOf(column.label));
  if (kinds.length < 2) return false;
  if (kinds.filter((kind) => kind === 'date').length > kinds.length / 2) return true;
  return (
    columns[0].meanings.includes('tenor') && kinds.every((kind) => kind === 'tenor' || kind === 'number')
  );
}

function turn(table: Table): Table {
  const [names, ...others] = table.columns;
  const dated = others.filter((column) => kindOf(column.label) !== 'text');
  const corner = names.meanings.includes('tenor') ? names.label : 'Date';
  const line = (label: string, { index }: Column) => [label, ...table.rows.map((row) => row[index] ?? '')];
  const rows = [line(corner, names), ...dated.map((column) => line(column.label, column))];
  const turned = buildTable({ ...table.sheet, rows }, 1);
  return {
    ...turned,
    sheet: table.sheet,
    headerRow: table.headerRow,
    titles: table.titles,
    rowNumbers: turned.rowNumbers.map((row) => dated[row - 2].index + 1),
    turned: true,
  };
}

export const reshape = (table: Table): Table => (runsAcross(table) ? turn(table) : joinDateParts(table));
