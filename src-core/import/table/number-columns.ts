import { Refusal } from '../../errors.ts';
import { quoted, sampleOf, textOf } from '../cells/cells.ts';
import { markEvidence, parseNumeral, type UnitMark } from '../cells/numerals.ts';
import type { Column, Table } from './table.ts';

export type DecimalMark = '.' | ',';

export interface NumberColumn {
  /** One for each row of the table; NaN where the cell is not a number. */
  values: Float64Array;
  /** The rows whose cell carries its own unit, as 1.5% does. */
  units: Map<number, UnitMark>;
  /** Null if no cell has a mark. */
  mark: DecimalMark | null;
}

/** The mark that the table's other numbers agree on. */
function markOfOthers(table: Table): DecimalMark | null {
  const rows = sampleOf(table.rows, 200);
  const others = sampleOf(
    table.columns.filter((column) => column.kind === 'number'),
    50,
  ).map((column) => markEvidence(rows, column.index));
  const [point, comma] = [others.some((e) => e.points > e.commas), others.some((e) => e.commas > e.points)];
  return point === comma ? null : point ? '.' : ',';
}

function detectMark(table: Table, column: Column): DecimalMark | null {
  const { points, commas, doubtful } = markEvidence(table.rows, column.index);
  if (points !== commas) return points > commas ? '.' : ',';
  if (doubtful < 0) return points > 0 ? '.' : null;
  const cell = table.rows[doubtful][column.index];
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
export function readNumbers(table: Table, column: Column, given?: DecimalMark): NumberColumn {
  const mark = given ?? detectMark(table, column);
  const values = new Float64Array(table.rows.length);
  const units = new Map<number, UnitMark>();
  table.rows.forEach((row, i) => {
    const numeral = parseNumeral(row[column.index]);
    values[i] = numeral ? (mark === ',' ? numeral.comma : numeral.point) : NaN;
    if (numeral?.unit) units.set(i, numeral.unit);
  });
  return { values, units, mark };
}
