import { Refusal, type Caveat } from '../../errors.ts';
import type { IsoDate } from '../../market/dates.ts';
import { withCount } from '../../wording.ts';
import { isGap, listSome, quoted, shorten, textOf, type RawCell } from '../cells/cells.ts';
import { fold } from '../cells/vocabulary.ts';
import type { ColumnOption, ColumnReading, ReadOptions } from '../reading.ts';
import { isoOf, readDates } from './date-columns.ts';
import { readNames, type NameColumn } from './name-columns.ts';
import { readNumbers, type NumberColumn } from './number-columns.ts';
import type { RawColumn, RawTable } from './table.ts';

const LISTED_SKIPS = 200;
const SAMPLE_SIZE = 5;
const KEPT_COLUMNS = 200;
/** With a larger share of faulty rows the file is misunderstood, not merely untidy. */
const MOST_FAULTY = 0.2;

const KIND_NAMES = { number: 'numbers', date: 'dates', tenor: 'tenors', text: 'text', empty: 'empty' };

const memos = new WeakMap<RawTable, Map<string, unknown>>();

export const sameName = (a: string, b: string) => fold(textOf(a)) === fold(textOf(b));

/** One reading of a table: what was asked for, what has been decided, and what the user must be told. */
export class Reader {
  readonly table: RawTable;
  readonly given: ReadOptions;
  choices: string[] = [];
  /** The date of a curve, a chain or a set of quotes, where the file gives one. */
  asOf: IsoDate | null = null;
  readonly caveats: Caveat[] = [];
  readonly skipped: { row: number; reason: string }[];
  skippedCount: number;
  private readonly detected = new Map<keyof ReadOptions, unknown>();
  private readonly used = new Map<RawColumn, ColumnReading>();
  private readonly faults = { count: 0, first: '' };

  constructor(table: RawTable, given: ReadOptions) {
    this.table = table;
    this.given = given;
    this.skipped = table.setAside.slice(0, LISTED_SKIPS);
    this.skippedCount = table.setAside.length;
  }

  /** Work that serves every series of the table, done once. Readers of one table differ only in `column`. */
  once<Value>(key: string, work: () => Value): Value {
    const memo = memos.get(this.table) ?? new Map<string, unknown>();
    memos.set(this.table, memo);
    if (!memo.has(key)) memo.set(key, work());
    return memo.get(key) as Value;
  }

  /** The same, for work that the next series may or may not share: only its latest result is kept. */
  again<Value>(key: string, fits: (last: Value) => boolean, work: () => Value): Value {
    const held = this.once<{ last?: Value }>(key, () => ({}));
    return held.last !== undefined && fits(held.last) ? held.last : (held.last = work());
  }

  /** Records a decision. One that differs between columns is no option of the file, and is left out. */
  settle<Key extends keyof ReadOptions>(key: Key, value: ReadOptions[Key] | null): void {
    if (value === null) return;
    this.detected.set(key, this.detected.has(key) && this.detected.get(key) !== value ? undefined : value);
  }

  get options(): ReadOptions {
    const entries = [...Object.entries(this.given), ...this.detected];
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  warn(caveat: Caveat): void {
    if (!this.caveats.some(({ message }) => message === caveat.message)) this.caveats.push(caveat);
  }

  cell(row: number, column: RawColumn): RawCell | undefined {
    return this.table.rows.cell(row, column.index);
  }

  isGap(row: number, column: RawColumn): boolean {
    return isGap(this.cell(row, column));
  }

  /** Where these rows stand in the file, for a message. */
  rowList(rows: number[]): string {
    return listSome(
      rows.map((row) => String(this.table.rowNumbers[row])),
      8,
    );
  }

  text(row: number, column: RawColumn | undefined): string {
    return column ? textOf(this.cell(row, column)) : '';
  }

  names(column: RawColumn): NameColumn {
    return this.once(`names ${column.index}`, () =>
      readNames(this.table, column, this.detected.get('type') === 'prices'),
    );
  }

  /** A cell that names something, in the column's usual spelling of it. */
  name(row: number, column: RawColumn | undefined): string {
    if (!column) return '';
    const { codes, names } = this.names(column);
    return names[codes[row]] ?? '';
  }

  /** The indices of all the table's rows. */
  get rows(): number[] {
    return this.once('rows', () => this.table.rowNumbers.map((_, row) => row));
  }

  /** Shows in the preview what a column is used for. `show` gives a row's cell as understood, or null. */
  use(
    column: RawColumn,
    role: string,
    format = 'text',
    show?: (row: number) => string | number | null,
  ): void {
    const sample: string[] = [];
    for (let row = 0; row < this.table.rows.length && sample.length < SAMPLE_SIZE; row++) {
      const value = show ? show(row) : this.text(row, column);
      if (value !== null && value !== '' && !Number.isNaN(value)) sample.push(shorten(String(value)));
    }
    this.used.set(column, { header: column.name, role, format, sample });
  }

  /** Shows the use of columns of text, by their roles. */
  useAll(columns: Record<string, RawColumn | undefined>): void {
    for (const [role, column] of Object.entries(columns)) if (column) this.use(column, role);
  }

  isUsed(column: RawColumn): boolean {
    return this.used.has(column);
  }

  numbers(column: RawColumn, role: string): NumberColumn & { format: string } {
    const known = this.once('numbers', () => new Map<RawColumn, NumberColumn>());
    // Each of a wide file's thousands of columns is read only once.
    if (known.size > KEPT_COLUMNS) known.clear();
    const read = known.get(column) ?? readNumbers(this.table, column, this.given.decimalMark);
    known.set(column, read);
    const format = read.mark === null ? 'numbers' : read.mark === ',' ? 'decimal comma' : 'decimal point';
    this.settle('decimalMark', read.mark);
    this.use(column, role, format, (row) => read.values[row]);
    return { ...read, format };
  }

  dates(column: RawColumn, role: string): Float64Array {
    const ofCds = this.detected.get('type') === 'cds-quotes';
    const { days, order, format, monthly } = this.once(`dates ${column.index}`, () =>
      readDates(this.table, column, this.given.dateOrder, ofCds),
    );
    this.settle('dateOrder', order);
    if (monthly) {
      this.warn({
        code: 'month-only-expiry',
        message: `${column.name} gives months without a day. ${ofCds ? 'The 20th was taken, as for CDS' : 'The third Friday was taken, as for listed options'}.`,
      });
    }
    this.use(column, role, format, (row) => (Number.isNaN(days[row]) ? null : isoOf(days[row])));
    return days;
  }

  get columns(): ColumnReading[] {
    const { columns, rows } = this.table;
    const first = this.once('first rows', () => rows.slice(0, SAMPLE_SIZE));
    const unused = this.once('unused', () =>
      columns.map(({ name, kind, index }) => ({
        header: name,
        role: null,
        format: KIND_NAMES[kind],
        sample: first.map((row) => shorten(textOf(row[index]))),
      })),
    );
    return columns.map((column, i) => this.used.get(column) ?? unused[i]);
  }

  /** The column that an option names. */
  named(option: ColumnOption): RawColumn | undefined {
    const name = this.given[option];
    if (name === undefined) return undefined;
    const { columns } = this.table;
    const found = columns.find((c) => c.name === name) ?? columns.find((c) => sameName(c.name, name));
    if (found) return found;
    const names = listSome(columns.map((column) => column.name));
    throw new Refusal(`There is no column ${quoted(name)}. The columns are ${names}.`, option);
  }

  /** Settles `column` among `choices`: the one asked for, else the only one, else `fallback`, else a question. */
  choose(choices: string[], what: string, fallback?: string, wanted = this.given.column): string {
    this.choices = choices;
    const chosen =
      wanted === undefined
        ? (fallback ?? (choices.length === 1 ? choices[0] : undefined))
        : choices.includes(wanted)
          ? wanted
          : choices.find((choice) => sameName(choice, wanted));
    if (chosen === undefined) {
      const lead =
        wanted === undefined ? `The file holds ${choices.length}` : `${quoted(wanted)} is not among the`;
      throw new Refusal(`${lead} ${what}. Choose one: ${listSome(choices, 25)}.`, 'column');
    }
    this.settle('column', chosen);
    return chosen;
  }

  /** The last of these ascending dates, or with the `asOf` option the last that is not after it. */
  latest(dates: IsoDate[]): IsoDate {
    const { asOf } = this.given;
    const date = dates.findLast((other) => asOf === undefined || other <= asOf);
    if (date !== undefined) return date;
    throw new Refusal(`The file has nothing on or before ${asOf}. Its first date is ${dates[0]}.`, 'asOf');
  }

  /** Leaves out a row for an ordinary reason, such as a holiday. */
  skip(row: number, reason: string): void {
    this.skippedCount++;
    if (this.skipped.length < LISTED_SKIPS) this.skipped.push({ row: this.table.rowNumbers[row], reason });
  }

  /** Leaves out a row that should have held data. `checkFaults` tells of these. */
  fault(row: number, reason: string): void {
    if (this.faults.count++ === 0) this.faults.first = `row ${this.table.rowNumbers[row]}: ${reason}`;
    this.skip(row, reason);
  }

  /** Leaves out a row whose cell is a gap, or is not the `wanted` kind of value. */
  unreadable(row: number, column: RawColumn, wanted: string): void {
    const cell = this.cell(row, column);
    if (isGap(cell)) this.skip(row, `No value in ${column.name}`);
    else this.fault(row, `${quoted(cell)} in ${column.name} is not ${wanted}`);
  }

  checkFaults(good: number, option: keyof ReadOptions | null = null): void {
    const { count, first } = this.faults;
    if (count === 0) return;
    const rows = `${withCount(count, 'row')} of ${count + good} could not be read`;
    const detail = `${count > 1 ? 'The first is' : 'It is'} ${first}.`;
    if (good === 0 || (count > 2 && count > MOST_FAULTY * (count + good))) {
      throw new Refusal(`${rows}. ${detail} Mend the file, or change how it is read.`, option);
    }
    this.warn({
      code: 'unreadable-rows',
      message: `${rows} and ${count > 1 ? 'were' : 'was'} skipped. ${detail}`,
    });
  }

  /** Refuses the file for one cell, where the table is too small to do without it. */
  refuse(row: number, column: RawColumn, complaint: string, option: keyof ReadOptions | null = null): never {
    const where = `row ${this.table.rowNumbers[row]} of ${column.name}`;
    throw new Refusal(`${quoted(this.cell(row, column))} in ${where} ${complaint}.`, option);
  }
}
