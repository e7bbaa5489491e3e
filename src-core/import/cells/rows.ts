import { isBlank, sampleOf, type RawCell } from './cells.ts';

/**
 * The rows of a sheet or a table. Those of a text file are made only when asked for, since ten million cells would
 * take a gigabyte as arrays of strings. So a pass down a long table goes by `cell` and `width`.
 */
export class Rows {
  readonly length: number;
  readonly width: (row: number) => number;
  readonly cell: (row: number, column: number) => RawCell | undefined;

  constructor(length: number, width: Rows['width'], cell: Rows['cell']) {
    this.length = length;
    this.width = width;
    this.cell = cell;
  }

  static of(rows: RawCell[][]): Rows {
    return new Rows(
      rows.length,
      (row) => rows[row].length,
      (row, column) => rows[row][column],
    );
  }

  /** Empty before the first row and after the last. */
  at(row: number): RawCell[] {
    const cells: RawCell[] = [];
    const width = row >= 0 && row < this.length ? this.width(row) : 0;
    for (let column = 0; column < width; column++) cells.push(this.cell(row, column) ?? '');
    return cells;
  }

  slice(from = 0, to = this.length): RawCell[][] {
    return Array.from({ length: Math.max(0, Math.min(to, this.length) - from) }, (_, i) => this.at(from + i));
  }

  /** At most `count` cells of a column, evenly spaced. */
  sample(column: number, count: number): (RawCell | undefined)[] {
    const at = (row: number) => this.cell(row, column);
    return sampleOf({ length: this.length, at, slice: () => this.first(column, count) }, count);
  }

  /** The first cells of a column. */
  first(column: number, count: number): (RawCell | undefined)[] {
    return Array.from({ length: Math.min(count, this.length) }, (_, row) => this.cell(row, column));
  }

  /** The rows with these numbers, counted from 1. */
  pick(numbers: ArrayLike<number>): Rows {
    const { width, cell } = this;
    return new Rows(
      numbers.length,
      (row) => width(numbers[row] - 1),
      (row, column) => cell(numbers[row] - 1, column),
    );
  }

  /** How many of a row's cells are not blank, counting no further than `most`. */
  filled(row: number, most = Infinity): number {
    const width = row >= 0 && row < this.length ? this.width(row) : 0;
    let count = 0;
    for (let column = 0; column < width && count < most; column++)
      if (!isBlank(this.cell(row, column))) count++;
    return count;
  }

  get widest(): number {
    let most = 0;
    for (let row = 0; row < this.length; row++) most = Math.max(most, this.width(row));
    return most;
  }

  /** The indices of the rows that pass the test. */
  where(test: (row: number) => unknown): number[] {
    const found: number[] = [];
    for (let row = 0; row < this.length; row++) if (test(row)) found.push(row);
    return found;
  }
}

export interface RawSheet {
  /** The file's name and the sheet's, which may say what the numbers are. */
  label: string;
  /** Null in a workbook. */
  separator: string | null;
  /** What to add to a bare serial number to count it from 1900, in a workbook that counts from 1904. */
  serialShift?: number;
  /** Every row of the file, blank ones too. */
  rows: Rows;
}
