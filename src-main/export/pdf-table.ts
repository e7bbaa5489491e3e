import type { Content, ContentText, Node } from 'pdfmake/interfaces';
import type { Table } from '../../src-core/report/presentation.ts';
import { numericColumns, tableText } from '../../src-core/report/tables.ts';
import { columnGroups, rowGroups } from './paging.ts';

export const PDF_COLOURS = {
  text: '#1b2230',
  muted: '#566072',
  rule: '#dde2ea',
  fill: '#f3f5f8',
  accent: '#0b6bb0',
  caveat: '#fdf5e3',
};

const FONT_SIZE = 8;
const PADDING = 4;
/** Sets a column of words off from the figures to its left. */
const INDENT = 8;
/** When space is short, text wider than this many points may wrap between words, and a wider word may be split. */
const [UNBROKEN_TEXT, UNBROKEN_WORD] = [95, 300];
/** The size of the type, as a share of the usual, and the widest word that stays whole. The best comes first. */
const ARRANGEMENTS = [
  [1, UNBROKEN_WORD],
  [0.9, UNBROKEN_WORD],
  [1, UNBROKEN_TEXT],
  [0.8, UNBROKEN_TEXT],
];
/** A table with no more rows than this is kept on one page. */
const SHORT_TABLE = 12;
/** Points. A wider gap would make the eye lose its row between a name and its value. */
const WIDEST_GAP = 90;

const none = () => 0;
const BARE = {
  hLineWidth: none,
  vLineWidth: none,
  paddingLeft: none,
  paddingRight: none,
  paddingTop: none,
  paddingBottom: none,
};

/** The percentage of a page that a heading needs below it, for the start of what follows. */
const ROOM = { text: 12, heading: 4, line: 2.2 };

/**
 * For headings above content that may break, which move together. Within an unbreakable block this would leave a blank
 * page. `lines` is the height of the content's first part that cannot break, where that is more than a paragraph's.
 */
export const needingRoom = (heading: ContentText[], lines = 0): ContentText[] => {
  const headlineLevel = Math.min(ROOM.text + ROOM.line * lines + ROOM.heading * (heading.length - 1), 90);
  return heading.map((line, index) => (index > 0 ? line : { ...line, headlineLevel }));
};

export const lacksRoom = ({ headlineLevel, startPosition }: Node) =>
  headlineLevel !== undefined && 100 * (1 - startPosition.verticalRatio) < headlineLevel;

/** In points, and slightly generous. The factors are those of DejaVu Sans Condensed, in ems. */
function textWidth(text: string, bold = false): number {
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  const ems =
    0.575 * text.length -
    0.22 * count(/[ .,:;()'’iljtfr-]/g) +
    0.08 * count(/[A-Z]/g) +
    0.3 * count(/[%#mwMW<>+=×−]/g);
  return ems * FONT_SIZE * (bold ? 1.14 : 1) + 1;
}

const widestWord = (text: string, bold = false) =>
  Math.max(...text.split(/[ \n\t]/).map((word) => textWidth(word, bold)));

function columnWidths(
  [headings, ...rows]: string[][],
  indents: number[],
  unbrokenWord: number,
  hasTotal = false,
) {
  return headings.map((heading, column) => {
    const widest = (width: typeof textWidth) =>
      rows.reduce((most, row) => Math.max(most, width(row[column], hasTotal && row === rows.at(-1))), 0);
    const whole = widest(textWidth);
    const word = Math.max(whole > UNBROKEN_TEXT ? widest(widestWord) : 0, widestWord(heading, true));
    const margins = 2 * PADDING + indents[column];
    const least = Math.max(Math.min(whole, UNBROKEN_TEXT), Math.min(word, unbrokenWord)) + margins;
    return { least, wanted: Math.max(whole, textWidth(heading, true)) + margins };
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
  const gap = Math.min((available - total(widths)) / widths.length, WIDEST_GAP);
  return widths.map((width) => width + gap - 2 * PADDING);
}

/**
 * A table that is too wide for the page continues below, and one that is too long repeats its title and headings.
 * `heading` is a section's title, which stays with the first rows.
 */
export function pdfTable(
  table: Table,
  available: number,
  heading: ContentText[],
  isTight = false,
): Content[] {
  const text = tableText(table);
  const numeric = numericColumns(table);
  const indents = numeric.map((isNumeric, column) => (!isNumeric && numeric[column - 1] ? INDENT : 0));
  // Smaller type, and then splitting a long word such as a file's name, are better than splitting the table.
  const [{ widths, groups, scale }] = ARRANGEMENTS.map(([scale, unbrokenWord]) => {
    const widths = columnWidths(text, indents, unbrokenWord, table.hasTotal);
    const least = widths.map((width) => width.least * scale);
    return { widths, scale, groups: columnGroups(least, table.frozen ?? 1, available) };
  }).sort((a, b) => a.groups.length - b.groups.length);
  const padding = PADDING * scale;
  // What is kept whole is dropped if it is taller than a page.
  const hasTallRows = text.some((row) => row.some((cell) => cell.length > 600));
  const isShort = text.length <= SHORT_TABLE && text.flat().join('').length < 2000 && !hasTallRows;
  const runsOfRows = rowGroups(text.slice(1));
  return groups.map((columns, index): Content => {
    const title = index > 0 && table.title ? `${table.title}, continued` : table.title;
    const fitted = fitWidths(
      columns.map((column) => widths[column]),
      available / scale,
    ).map((width) => width * scale);
    const unused = fitted.reduce((rest, width) => rest - width - 2 * padding, available);
    const linesOf = (row: string[]) =>
      Math.max(...columns.map((column, at) => Math.ceil((textWidth(row[column]) * scale) / fitted[at])));
    const firstLines = (runsOfRows[0] ?? []).reduce((lines, row) => lines + linesOf(row), 0);
    const grid = (rows: string[][], isHeading = false): Content => ({
      table: {
        widths: fitted,
        body: rows.map((row) =>
          columns.map((column) => ({
            text: row[column],
            alignment: numeric[column] ? 'right' : 'left',
            marginLeft: indents[column] * scale,
            bold: table.hasTotal && row === text.at(-1),
            ...(isHeading && { bold: true, color: PDF_COLOURS.muted, fillColor: PDF_COLOURS.fill }),
          })),
        ),
      },
      layout: {
        hLineWidth: (line: number) => (line === 0 ? 0 : 0.5),
        vLineWidth: () => 0,
        hLineColor: () => PDF_COLOURS.rule,
        paddingTop: () => (isTight ? 1 : 2),
        paddingBottom: () => (isTight ? 1 : 2),
        paddingLeft: () => padding,
        paddingRight: (column: number) => padding + (column === columns.length - 1 ? unused : 0),
      },
    });
    const head = [...(title ? [{ text: title, style: 'caption' }] : []), grid([text[0]], true)];
    const note =
      table.note && index === groups.length - 1 ? [{ text: table.note, style: 'note', marginTop: 4 }] : [];
    return {
      unbreakable: isShort,
      stack: [
        ...(index > 0 ? [] : isShort ? heading : needingRoom(heading, firstLines)),
        {
          fontSize: FONT_SIZE * scale,
          margin: [0, title ? 0 : 4, 0, 4],
          // Each row of this outer table is a run of rows that a page may not break.
          table: {
            headerRows: 1,
            keepWithHeaderRows: hasTallRows ? 0 : 1,
            dontBreakRows: !hasTallRows,
            widths: [available],
            body: [
              [{ stack: head }],
              ...runsOfRows.map((rows, at) => [
                at === runsOfRows.length - 1 ? { stack: [grid(rows), ...note] } : grid(rows),
              ]),
            ],
          },
          layout: BARE,
        },
      ],
    };
  });
}
