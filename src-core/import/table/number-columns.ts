import { Refusal } from '../../errors.ts';
import { quoted, sampleOf, textOf } from '../cells/cells.ts';
import { Rows } from '../cells/rows.ts';
import { parseNumeral, type UnitMark } from '../cells/numerals.ts';
import type { RawColumn, RawTable } from './table.ts';

export type DecimalMark = '.' | ',';

export interface NumberColumn {
  /** One for each row of the table; NaN where the cell is not a number. */
  values: Float64Array;
  /** The rows whose cell carries its own unit, as 1.5% does. */
  units: Map<number, UnitMark>;
  /** Null if no cell has a mark. */
  mark: DecimalMark | null;
}

/** A column's numbers under one mark, and what its cells say of the mark. */
interface Scan extends Omit<NumberColumn, 'mark'> {
  /** How many cells can be read only with a point, and only with a comma. */
  points: number;
  commas: number;
  /** The index of the first cell, such as 1.234, that is a different number under each mark; or -1. */
  doubtful: number;
}

function scan(rows: Rows, column: number, mark: DecimalMark): Scan {
  const values = new Float64Array(rows.length).fill(NaN);
  const found: Scan = { values, units: new Map(), points: 0, commas: 0, doubtful: -1 };
  for (let row = 0; row < rows.length; row++) {
    const numeral = parseNumeral(rows.cell(row, column));
    if (!numeral) continue;
    values[row] = mark === ',' ? numeral.comma : numeral.point;
    if (numeral.unit) found.units.set(row, numeral.unit);
    if (Number.isNaN(numeral.comma)) found.points++;
    else if (Number.isNaN(numeral.point)) found.commas++;
    else if (numeral.point !== numeral.comma && found.doubtful < 0) found.doubtful = row;
  }
  return found;
}

/** The mark that the table's other numbers agree on. */
function markOfOthers(table: RawTable): DecimalMark | null {
  const others = sampleOf(
    table.columns.filter((column) => column.kind === 'number'),
    50,
  ).map((column) => scan(Rows.of(table.rows.sample(column.index, 200).map((cell = '') => [cell])), 0, '.'));
  const [point, comma] = [others.some((e) => e.points > e.commas), others.some((e) => e.commas > e.points)];
  return point === comma ? null : point ? '.' : ',';
}

function detectMark(
  table: RawTable,
  column: RawColumn,
  { points, commas, doubtful }: Scan,
): DecimalMark | null {
  if (points !== commas) return points > commas ? '.' : ',';
  if (doubtful < 0) return points > 0 ? '.' : null;
  const cell = table.rows.cell(doubtful, column.index);
  const byOthers = markOfOthers(table);
  if (byOthers) return byOthers;
  // Where the comma separates fields and no number has one, the point is the decimal mark.
  if (table.sheet.separator === ',' && points === 0 && !textOf(cell).includes(',')) return '.';
  const { point, comma } = parseNumeral(cell) ?? {};
  throw new Refusal(
    `${quoted(cell)} in row ${table.rowNumbers[doubtful]} of ${column.name} is ${point} with a decimal point and ${comma} with a decimal comma, and no other number settles it. Choose the decimal mark.`,
    'decimalMark',
  );
}

/** The decimal mark is decided from the whole column. */
export function readNumbers(table: RawTable, column: RawColumn, given?: DecimalMark): NumberColumn {
  const first = scan(table.rows, column.index, given ?? '.');
  const mark = given ?? detectMark(table, column, first);
  const { values, units } = !given && mark === ',' ? scan(table.rows, column.index, mark) : first;
  return { values, units, mark };
}
