/** A block of cells from a spreadsheet, laid on the rows of a table. */
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { datesIn, numeralIn, readTyped, type Hints } from './typed.ts';

export const cellsOf = (text: string) => text.split(/\r?\n/).map((line) => line.split('\t'));

/** The number of columns up to the last that holds anything. */
export const widthOf = (block: string[][]) =>
  block.reduce((width, line) => Math.max(width, line.findLastIndex((cell) => cell.trim() !== '') + 1), 0);

/** A cell that reads only one way settles the others: beside 0,5 the cell 4.500 is in the thousands. */
export function hintsOf(block: string[][]): Hints {
  const cells = block.flat().map((cell) => cell.trim());
  const numerals = cells.flatMap((cell) => numeralIn(cell.replace(/(?<=\d) ?[a-z]+$/i, '')) ?? []);
  const dates = cells.map(datesIn).filter((found) => Object.keys(found).length === 1);
  const marks = (['point', 'comma'] as const).filter((mark) =>
    numerals.every((numeral) => !Number.isNaN(numeral[mark])),
  );
  const orders = (['dmy', 'mdy'] as const).filter((order) => dates.every((found) => order in found));
  return { ...(marks.length === 1 && { mark: marks[0] }), ...(orders.length === 1 && { order: orders[0] }) };
}

/** `targets` has a row for each line of the block, and `columns` starts at the block's first. */
export function withBlock(
  rows: unknown[],
  targets: number[],
  columns: Field[],
  block: string[][],
  spotFor: (row: unknown, column: Field) => number | undefined,
): unknown[] {
  const hints = hintsOf(block);
  const next = [...rows];
  block.forEach((line, down) => {
    const row = targets[down];
    line.slice(0, columns.length).forEach((cell, across) => {
      const column = columns[across];
      const spot = cell.includes('%') ? spotFor(next[row], column) : undefined;
      next[row] = withValueAt(next[row] ?? {}, column.key, readTyped(cell, column, { ...hints, spot }).value);
    });
  });
  return next;
}

/** How a block was read, where it could have been read otherwise. */
export function hintsInWords({ mark, order }: Hints): string {
  const ways = [
    mark === 'comma' && 'decimal commas',
    order && `the ${order === 'dmy' ? 'day' : 'month'} first`,
  ];
  return ways.some(Boolean) ? `, read with ${ways.filter(Boolean).join(' and ')}` : '';
}
