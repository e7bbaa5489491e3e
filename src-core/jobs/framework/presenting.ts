/** Builders of figures, tables and chart series, for presenters. Each returns the plain data of report/presentation.ts. */
import type { Cell, ChartSeries, Column, Figure, Table, Unit } from '../../report/presentation.ts';

/** What `condition && item` or `count > 0 && item` leaves where the item does not apply. */
type Absent = false | null | undefined;

/** The items that apply, with lists among them spread out: `those(always, isBond && spread, perBond)`. */
export function those<Item>(...items: (Item | readonly Item[] | Absent)[]): Item[] {
  return items.flatMap((item) => (item === false || item === null || item === undefined ? [] : item));
}

/** A unit alone, or any of the fields of what is being built. */
type Style<Built> = Unit | Partial<Built>;
const styled = <Built>(style: Style<Built> = {}) => (typeof style === 'string' ? { unit: style } : style);

/** The dotted paths to a result's numbers and words, down to four levels. */
export type FigurePath<Result, Depth extends unknown[] = []> = Depth['length'] extends 4
  ? never
  : {
      [Key in keyof Result & string]: NonNullable<Result[Key]> extends number | string
        ? Key
        : NonNullable<Result[Key]> extends readonly unknown[]
          ? never
          : `${Key}.${FigurePath<NonNullable<Result[Key]>, [...Depth, Key]>}`;
    }[keyof Result & string];

/**
 * Makes figures whose key is their path in `result`, so that key and value cannot disagree. What an earlier release
 * did not return is null. `usual` is the style of a figure that names no unit.
 *
 *     const money = figuresOf(result, { unit: 'money', accuracy });
 *     money('hedge.cash', 'Cash', { note: 'Today' });
 */
export function figuresOf<Result extends object>(result: Result, usual?: Style<Figure>) {
  return (key: FigurePath<Result>, label: string, style?: Style<Figure>, more?: Partial<Figure>): Figure => {
    const found = key
      .split('.')
      .reduce<unknown>((at, name) => (at as Record<string, unknown>)?.[name], result);
    const own = styled(style);
    const value = (found ?? null) as Figure['value'];
    return { key, label, value, ...(!own.unit && styled(usual)), ...own, ...more };
  };
}

/** A field of a row, by its name or by a function. */
export type Picker<Row, Value> =
  | { [Key in keyof Row]-?: Row[Key] extends Value | undefined ? Key : never }[keyof Row]
  | ((row: Row, index: number) => Value | undefined);

function read<Row, Value>(reader: Picker<Row, Value>, row: Row, index: number): Value | null {
  return (typeof reader === 'function' ? reader(row, index) : (row[reader] as Value | undefined)) ?? null;
}

/** A heading with its cells: `['Par spread', 'spread', 'bp']`. With no style, it is a column of text. */
export type ColumnOf<Row> = readonly [label: string, cell: Picker<Row, Cell>, style?: Style<Column>];

/** A table with one row for each of `rows`. `about` is its title, or that with its note and placement. */
export function tableOf<Row>(
  about: string | Omit<Table, 'columns' | 'rows'>,
  rows: readonly Row[],
  columns: readonly (ColumnOf<NoInfer<Row>> | Absent)[],
): Table {
  const used = columns.filter((column) => !!column);
  return {
    ...(typeof about === 'string' ? { title: about } : about),
    columns: used.map(([label, , style]) => ({ label, ...styled(style) })),
    rows: rows.map((row, index) => used.map(([, cell]) => read<Row, Cell>(cell, row, index))),
  };
}

/** A series' style alone, or any of its fields. It is a line by default. */
type Look = ChartSeries['style'] | Partial<ChartSeries>;

export function series(
  name: string,
  x: ChartSeries['x'],
  y: ChartSeries['y'],
  look: Look = 'line',
): ChartSeries {
  return { name, style: 'line', x, y, ...(typeof look === 'string' ? { style: look } : look) };
}

/** Makes series with a point for each of `rows`: `seriesOf(ladder, 'spread')('Upfront', 'pointsUpfront')`. */
export function seriesOf<Row>(rows: readonly Row[], x: Picker<NoInfer<Row>, number | string>) {
  const along = rows.map((row, index) => read<Row, number | string>(x, row, index) ?? NaN);
  const down = (y: Picker<Row, number | null>) =>
    rows.map((row, index) => read<Row, number | null>(y, row, index));
  return (name: string, y: Picker<Row, number | null>, look?: Look) => series(name, along, down(y), look);
}

/** A dashed line at one height, from the first of `x` to the last. */
export const levelLine = (name: string, x: ChartSeries['x'], height: number) =>
  series(name, [x[0], x[x.length - 1]], [height, height], 'dashed');
