/** A block of cells from a spreadsheet, laid on the rows of a table. */
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { parseCell } from './values.ts';

export const cellsOf = (text: string) => text.split(/\r?\n/).map((line) => line.split('\t'));

/** The number of columns up to the last that holds anything. */
export const widthOf = (block: string[][]) =>
  block.reduce((width, line) => Math.max(width, line.findLastIndex((cell) => cell.trim() !== '') + 1), 0);

const WITH_COMMA = /^[-+]?(?:[1-9]\d{0,2}(?:\.\d{3})+|\d+)(?:,\d+)? ?%?$/;
const WITH_POINT = /^[-+]?(?:[1-9]\d{0,2}(?:,\d{3})+|\d*)(?:\.\d+)? ?%?$/;

/** Some cell reads only with a decimal comma, and none only with a point. Then 4.500 is in the thousands. */
function hasDecimalCommas(block: string[][]): boolean {
  const cells = block.flat().map((cell) => cell.trim().replace(/(?<=\d) ?[a-z]+$/i, ''));
  const onlyAs = (own: RegExp, other: RegExp) =>
    cells.some((cell) => cell && own.test(cell) && !other.test(cell));
  return onlyAs(WITH_COMMA, WITH_POINT) && !onlyAs(WITH_POINT, WITH_COMMA);
}

const withDecimalPoint = (cell: string) =>
  WITH_COMMA.test(cell.trim()) ? cell.replaceAll('.', '').replace(',', '.') : cell;

/** `targets` has a row for each line of the block, and `columns` starts at the block's first. */
export function withBlock(
  rows: unknown[],
  targets: number[],
  columns: Field[],
  block: string[][],
): unknown[] {
  const commas = hasDecimalCommas(block);
  const next = [...rows];
  block.forEach((line, down) => {
    const row = targets[down];
    line.slice(0, columns.length).forEach((cell, across) => {
      const column = columns[across];
      const text = commas && column.control !== 'text' ? withDecimalPoint(cell) : cell;
      next[row] = withValueAt(next[row] ?? {}, column.key, parseCell(text, column));
    });
  });
  return next;
}
