import writeXlsxFile, { type Cell, type Row } from 'write-excel-file/node';
import { isIsoDate } from '../../src-core/market/dates.ts';
import { heading, type Block, type Document } from '../../src-core/report/blocks.ts';
import { formatBare } from '../../src-core/report/format.ts';
import type { Column, Quantity, Table } from '../../src-core/report/presentation.ts';
import { plainHeading, plainUnit } from '../../src-core/report/spreadsheet-text.ts';
import {
  chartTable,
  figuresTable,
  formatCell,
  quantityIn,
  quantityOf,
  textColumns,
} from '../../src-core/report/tables.ts';

const [MIN_WIDTH, MAX_WIDTH] = [10, 60];
const MAX_SHEET_NAME = 31;
const MAX_CELL_TEXT = 32_000;
const SAVED_TIME = /^(\d{4}-\d{2}-\d{2}) (\d{2}:\d{2}) UTC$/;

/** Characters that XML cannot hold would make the whole workbook unreadable. */
const text = (value: string, style = {}): Cell => ({
  type: String,
  value: value
    .toWellFormed()
    .replace(/[^\P{Cc}\t\n]|[\uFFFE\uFFFF]/gu, ' ')
    .slice(0, MAX_CELL_TEXT),
  ...style,
});

/** Shows the digits that the window shows; the cell holds them all. Basis points appear as per cent. */
function digitsFormat(quantity: Quantity): string {
  const shown = formatBare(quantity);
  const isShare = quantity.unit === 'percent' || quantity.unit === 'bp';
  if (/e|</.test(shown)) return '0.000E+00';
  const decimals = (/\.(\d+)/.exec(shown)?.[1].length ?? 0) + (quantity.unit === 'bp' ? 2 : 0);
  return `#,##0${decimals > 0 ? `.${'0'.repeat(decimals)}` : ''}${isShare ? '%' : ''}`;
}

/** A unit that the heading does not name follows the number, as part of its format. */
function numberFormat(quantity: Quantity, column: Column): string {
  const unit = quantity.unit === column.unit ? '' : plainUnit(quantity.unit);
  return digitsFormat(quantity) + (unit && `" ${unit}"`);
}

function cellOf(quantity: Quantity, column: Column): Cell {
  const { value } = quantity;
  if (value === null || value === '') return null;
  if (typeof value === 'number') return { type: Number, value, format: numberFormat(quantity, column) };
  const align = column.unit ? 'right' : 'left';
  if (isIsoDate(value)) return { type: Date, value: new Date(value), format: 'yyyy-mm-dd', align };
  const time = SAVED_TIME.exec(value);
  if (time)
    return { type: Date, value: new Date(`${time[1]}T${time[2]}Z`), format: 'yyyy-mm-dd hh:mm "UTC"', align };
  return text(value, { align });
}

const HEADING = { fontWeight: 'bold', backgroundColor: '#E8EDF4' };

/** A pivot needs every column named once, and every row complete: a blank first cell means the one above. */
function tidied({ columns, rows, ...table }: Table): Table {
  const labels = columns.map(({ label }, i) => label || (i === 0 ? 'Name' : `Column ${i + 1}`));
  const isRepeated = (i: number) => labels.filter((label) => label === labels[i]).length > 1;
  let above: Table['rows'][number][number] = '';
  return {
    ...table,
    columns: columns.map((column, i) => ({
      ...column,
      label: i > 0 && isRepeated(i) ? `${labels[i - 1]}, ${labels[i].toLowerCase()}` : labels[i],
    })),
    rows: (table.hasTotal ? rows.slice(0, -1) : rows).map(([first, ...rest]) => [
      (above = first === '' ? above : first),
      ...rest,
    ]),
  };
}

/** Headings in the first row, and nothing but the table. */
function tableSheet(table: Table) {
  const { columns, rows } = tidied(table);
  const widthOf = (column: Column, i: number) =>
    rows.reduce(
      (most, row) => Math.max(most, formatCell(row[i] ?? null, column).length),
      plainHeading(column).length,
    );
  const data: Row[] = [
    columns.map((column) =>
      text(plainHeading(column), { ...HEADING, align: column.unit ? 'right' : 'left' }),
    ),
    ...rows.map((row) => columns.map((column, i) => cellOf(quantityOf(row[i] ?? null, column), column))),
  ];
  // A format may add a unit or a per cent sign to what is measured here.
  const widths = columns.map((column, i) => Math.min(Math.max(widthOf(column, i) + 4, MIN_WIDTH), MAX_WIDTH));
  return { data, columns: widths.map((width) => ({ width })), stickyRowsCount: 1 };
}

/** Prose, a paragraph to a row, with the facts beside their labels. */
function proseSheet(start: Row[], blocks: Block[]) {
  const paragraph = (value: string, style = {}): Row => [
    text(value, {
      wrap: true,
      alignVertical: 'top',
      columnSpan: 2,
      height: 15 * Math.min(Math.ceil(value.length / 120) || 1, 27),
      ...style,
    }),
    null,
  ];
  const rows = blocks.flatMap((block): Row[] => {
    if ('figures' in block) {
      return block.figures.map((figure) => {
        const cell = cellOf(quantityIn(figure), { label: '' });
        return [
          text(figure.label, { fontWeight: 'bold' }),
          cell && { ...(cell as object), align: 'left' },
        ] as Row;
      });
    }
    if ('text' in block)
      return block.text.split('\n').map((line) => paragraph(line, block.isHeading ? HEADING : {}));
    return ('items' in block ? block.items : 'equations' in block ? block.equations : []).map((line) =>
      paragraph(line),
    );
  });
  return { data: [...start, ...rows], columns: [{ width: 32 }, { width: 95 }] };
}

/** Excel takes 31 characters and few marks, and no name twice in any letter case. */
function sheetNamer(): (title: string) => string {
  const taken = new Set(['history']);
  return (title) => {
    const plain =
      title
        .replace(/[^\p{L}\p{N} ,.#()-]/gu, '')
        .replace(/ +/g, ' ')
        .trim() || 'Table';
    for (let count = 1; ; count++) {
      const suffix = count > 1 ? ` ${count}` : '';
      const name =
        plain
          .slice(0, MAX_SHEET_NAME - suffix.length)
          .replace(/\p{Surrogate}$/u, '')
          .trim() + suffix;
      if (taken.has(name.toLowerCase())) continue;
      taken.add(name.toLowerCase());
      return name;
    }
  };
}

function tableIn(block: Block): Table[] {
  if ('table' in block) return [block.table];
  if ('chart' in block) return [{ ...chartTable(block.chart), note: block.chart.note }];
  return 'figures' in block && !block.areFacts
    ? [figuresTable({ title: 'Headline', figures: block.figures })]
    : [];
}

/** The summary, a list of contents, a sheet for each table and for the numbers of each chart, and the remaining prose. */
export async function toXlsx({ title, subtitle, firm, sections }: Document): Promise<Uint8Array> {
  const nameOf = sheetNamer();
  const [first, ...later] = sections;
  if (!first.title)
    return writeXlsxFile([
      { sheet: nameOf(title), ...tableSheet(first.blocks.flatMap(tableIn)[0]) },
    ]).toBuffer();

  const [summary, contents, notes] = ['Summary', 'Contents', 'Method and notes'].map(nameOf);
  const tables = sections.flatMap((section) =>
    section.blocks.flatMap((block) =>
      tableIn(block).map((table) => {
        const name = table.title || (section === first ? 'Runs' : section.title);
        return {
          table,
          sheet: nameOf(name),
          row: [section.title, name, 'chart' in block ? 'Chart' : 'Table', table.note ?? ''],
        };
      }),
    ),
  );
  const head = [
    [text(title, { fontWeight: 'bold', fontSize: 14 })],
    ...[firm, subtitle].flatMap((line) => (line ? [[text(line)]] : [])),
    [],
  ];
  const prose = later.flatMap((section) => {
    const blocks = section.blocks.filter((block) => tableIn(block).length === 0);
    return blocks.length > 0 ? [heading(section.title), ...blocks] : [];
  });
  return writeXlsxFile([
    { sheet: summary, ...proseSheet(head, first.blocks) },
    {
      sheet: contents,
      ...tableSheet({
        title: '',
        columns: textColumns('Sheet', 'Section', 'Title', 'Holds', 'Note'),
        rows: tables.map(({ sheet, row }) => [sheet, ...row]),
      }),
    },
    ...tables.map(({ sheet, table }) => ({ sheet, ...tableSheet(table) })),
    ...(prose.length > 0 ? [{ sheet: notes, ...proseSheet([], prose) }] : []),
  ]).toBuffer();
}
