import { groupBy } from '../numerics/grouping.ts';
import { accuracyOf, formatBare, formatQuantity, labelWithUnit } from './format.ts';
import type { Axis, Cell, Chart, Column, Figure, FigureGroup, Quantity, Table } from './presentation.ts';

export const textColumns = (...labels: string[]): Column[] => labels.map((label) => ({ label }));

/** In the order in which each key first comes. */
export const groupedBy = <Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] => [
  ...groupBy(items, keyOf).values(),
];

export const formatTime = (iso: string) => `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;

/** A cell with its column's unit and precision. */
export function quantityOf(cell: Cell, { unit, accuracy, digits }: Column): Quantity {
  return typeof cell === 'object' && cell !== null
    ? { unit, ...cell }
    : { value: cell, unit, accuracy, digits };
}

/** The unit is left out when the column's heading names it. */
export function formatCell(cell: Cell, column: Column): string {
  const quantity = quantityOf(cell, column);
  return quantity.unit === column.unit ? formatBare(quantity) : formatQuantity(quantity);
}

export function headingOf(column: Column): string {
  return labelWithUnit(column.label, column.unit);
}

/** The heading row, then every row, as they are shown. */
export function tableText({ columns, rows }: Table): string[][] {
  const shown = (row: Cell[], column: Column, i: number): Cell => {
    const at = column.errorColumn;
    if (at === undefined) return row[i] ?? null;
    const standardError = Number(quantityOf(row[at], columns[at]).value);
    const estimate = quantityOf(row[i], column);
    return { ...estimate, accuracy: accuracyOf({ ...estimate, standardError }) };
  };
  return [
    columns.map(headingOf),
    ...rows.map((row) => columns.map((column, i) => formatCell(shown(row, column, i), column))),
  ];
}

/** For each column, whether it is set flush right. One without a unit may still hold numbers, such as years or dates. */
export function numericColumns({ columns, rows }: Table): boolean[] {
  return columns.map(
    (column, i) =>
      column.unit !== undefined ||
      rows.some((row) => typeof quantityOf(row[i] ?? null, column).value === 'number'),
  );
}

export function fullName({ label, symbol }: Pick<Figure, 'label' | 'symbol'>): string {
  return symbol ? `${label}, ${symbol}` : label;
}

/** The value alone, without a figure's words. */
export function quantityIn(quantity: Quantity): Quantity {
  const { value, unit = 'number', digits, trimmed, rounded } = quantity;
  return { value, unit, accuracy: accuracyOf(quantity), digits, trimmed, rounded };
}

export function standardErrorOf({ standardError = null, unit = 'number' }: Figure): Quantity {
  return { value: standardError, unit, digits: 2, rounded: true };
}

/** A group as a table, with columns for standard errors and notes where it has any. */
export function figuresTable({ title, figures, note }: FigureGroup): Table {
  const hasErrors = figures.some((figure) => figure.standardError !== undefined);
  const hasNotes = figures.some((figure) => figure.note);
  return {
    title,
    note,
    columns: [
      { label: '' },
      { label: 'Value', unit: 'number' },
      ...(hasErrors ? [{ label: 'Std. error', unit: 'number' as const }] : []),
      ...(hasNotes ? [{ label: 'Note' }] : []),
    ],
    rows: figures.map((figure) => [
      fullName(figure),
      quantityIn(figure),
      ...(hasErrors ? [figure.standardError === undefined ? '' : standardErrorOf(figure)] : []),
      ...(hasNotes ? [figure.note ?? ''] : []),
    ]),
  };
}

function columnFor({ unit }: Axis, label: string): Column {
  return { label, unit: unit === 'date' || unit === 'category' ? undefined : unit };
}

/** The numbers behind a chart: side by side when its series share their x values, and stacked otherwise. */
export function chartTable({ title, x, y, series, heat }: Chart): Table {
  if (heat) {
    const rows = heat.y.flatMap((yValue, row) =>
      heat.x.map((xValue, column) => [xValue, yValue, heat.values[row][column]]),
    );
    return { title, columns: [x, y, heat.value].map((axis) => columnFor(axis, axis.label)), rows };
  }
  const lines = series.flatMap(({ name, x: at, y: values, upper }) =>
    upper
      ? [
          { name: `${name}, from`, at, values },
          { name: `${name}, to`, at, values: upper },
        ]
      : [{ name, at, values }],
  );
  const shared = lines[0]?.at ?? [];
  if (lines.every(({ at }) => at.length === shared.length && at.every((value, i) => value === shared[i]))) {
    return {
      title,
      columns: [columnFor(x, x.label), ...lines.map(({ name }) => columnFor(y, name))],
      rows: shared.map((value, i) => [value, ...lines.map(({ values }) => values[i])]),
    };
  }
  return {
    title,
    columns: [{ label: 'Series' }, columnFor(x, x.label), columnFor(y, y.label)],
    rows: lines.flatMap(({ name, at, values }) => at.map((value, i) => [name, value, values[i]])),
  };
}
