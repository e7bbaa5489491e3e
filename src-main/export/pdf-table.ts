import type { Content, TableCell } from 'pdfmake/interfaces';
import type { Table } from '../../src-core/report/presentation.ts';
import { tableText } from '../../src-core/report/tables.ts';
import { columnGroups } from './paging.ts';

export const PDF_COLOURS = {
  text: '#1b2230',
  muted: '#566072',
  rule: '#dde2ea',
  fill: '#f3f5f8',
  accent: '#0b6bb0',
};

const FONT_SIZE = 8;
/** The width in points of a digit, which is near that of an average letter; a heading is bolder. */
const CHARACTER = 0.575 * FONT_SIZE;
const BOLD_CHARACTER = 0.66 * FONT_SIZE;
const PADDING = 4;
/** Text longer than this many characters may wrap when space is short. */
const UNBROKEN = 20;
/** A table with no more rows than this is kept on one page. */
const SHORT_TABLE = 16;

/** Lets a line break inside a hash or a long name, which would otherwise run off the page. */
export function breakable(text: string, longest = 48): string {
  return text.replace(
    new RegExp(`\\S{${longest + 1},}`, 'gu'),
    (word) => word.match(new RegExp(`.{1,${longest}}`, 'gu'))?.join(' ') ?? word,
  );
}

function columnWidths([headings, ...rows]: string[][]) {
  return headings.map((heading, column) => {
    const longest = rows.reduce((most, row) => Math.max(most, row[column].length), 0);
    const headingWord =
      Math.max(...heading.split(' ').map((word) => Math.min(word.length, UNBROKEN))) * BOLD_CHARACTER;
    const least = Math.max(Math.min(longest, UNBROKEN) * CHARACTER, headingWord) + 2 * PADDING + 2;
    return {
      least,
      wanted: Math.max(
        least,
        longest * CHARACTER + 2 * PADDING,
        heading.length * BOLD_CHARACTER + 2 * PADDING,
      ),
    };
  });
}

/** Gives each column its least width, then shares out the rest by what each still wants. */
function fitWidths(columns: { least: number; wanted: number }[], available: number): number[] {
  const total = (widths: number[]) => widths.reduce((sum, width) => sum + width, 0);
  const spare = available - total(columns.map(({ least }) => least));
  // A column of prose must not starve the short ones of the little that they lack.
  const wants = columns.map(({ least, wanted }) => Math.min(wanted - least, available / 2));
  const share = Math.min(spare / Math.max(total(wants), 1), 1);
  const widths = columns.map(({ least }, i) => least + wants[i] * share);
  return widths.map((width) => (width * available) / total(widths) - 2 * PADDING);
}

/** A table that is too wide for the page continues below, and one that is too long repeats its heading row. */
export function pdfTable(table: Table, available: number, heading: Content[]): Content[] {
  const text = tableText(table);
  const widths = columnWidths(text);
  const groups = columnGroups(
    widths.map(({ least }) => least),
    table.frozen ?? 1,
    available,
  );
  return groups.map((columns, index): Content => {
    const fitted = fitWidths(
      columns.map((column) => widths[column]),
      available,
    );
    const body = text.map((row, rowIndex) =>
      columns.map((column, i): TableCell => ({
        text: breakable(row[column], Math.max(Math.floor(fitted[i] / CHARACTER), 4)),
        alignment: table.columns[column].unit ? 'right' : 'left',
        ...(rowIndex === 0 && { bold: true, color: PDF_COLOURS.muted, fillColor: PDF_COLOURS.fill }),
      })),
    );
    const title = index > 0 && table.title ? `${table.title}, continued` : table.title;
    const isLast = index === groups.length - 1;
    return {
      unbreakable: body.length <= SHORT_TABLE && text.flat().join('').length < 3000,
      stack: [
        ...(index === 0 ? heading : []),
        ...(title ? [{ text: breakable(title), style: 'caption', headlineLevel: 1 }] : []),
        {
          fontSize: FONT_SIZE,
          margin: [0, title ? 0 : 4, 0, 4],
          table: { headerRows: 1, keepWithHeaderRows: 1, dontBreakRows: true, widths: fitted, body },
          layout: {
            hLineWidth: (line: number) => (line === 0 ? 0 : 0.5),
            vLineWidth: () => 0,
            hLineColor: () => PDF_COLOURS.rule,
            paddingLeft: () => PADDING,
            paddingRight: () => PADDING,
          },
        },
        ...(table.note && isLast ? [{ text: breakable(table.note), style: 'note' }] : []),
      ],
    };
  });
}
