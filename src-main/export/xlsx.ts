import writeXlsxFile, { type Cell, type Row } from 'write-excel-file/node';
import { isIsoDate } from '../../src-core/market/dates.ts';
import type { Block, Document } from '../../src-core/report/document.ts';
import { formatBare } from '../../src-core/report/format.ts';
import type { Column, Quantity, Table } from '../../src-core/report/presentation.ts';
import { plainHeading, plainUnit } from '../../src-core/report/spreadsheet-text.ts';
import { chartTable, figuresTable, formatCell, quantityOf } from '../../src-core/report/tables.ts';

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

class Sheet {
  readonly rows: Row[] = [];
  readonly widths: number[] = [];

  line(value: string, style = {}): void {
    this.rows.push([text(value, style)]);
  }

  table({ title, columns, rows, note }: Table): void {
    const widen = (index: number, shown: string) => {
      this.widths[index] = Math.min(Math.max(this.widths[index] ?? MIN_WIDTH, shown.length + 3), MAX_WIDTH);
    };
    if (title) this.line(title, { fontWeight: 'bold' });
    this.rows.push(
      columns.map((column, i) => {
        widen(i, plainHeading(column));
        return text(plainHeading(column), {
          fontWeight: 'bold',
          backgroundColor: '#E8EDF4',
          align: column.unit ? 'right' : 'left',
        });
      }),
    );
    for (const row of rows) {
      columns.forEach((column, i) => widen(i, formatCell(row[i] ?? null, column)));
      this.rows.push(columns.map((column, i) => cellOf(quantityOf(row[i] ?? null, column), column)));
    }
    if (note) this.line(note, { fontStyle: 'italic' });
  }

  block(block: Block): void {
    if ('chart' in block) return;
    if ('text' in block) block.text.split('\n').forEach((line) => this.line(line));
    else if ('figures' in block) this.table(figuresTable({ title: '', figures: block.figures }));
    else if ('table' in block) this.table(block.table);
    else for (const item of 'items' in block ? block.items : block.equations) this.line(item);
    this.rows.push([]);
  }
}

/** Excel takes 31 characters and few marks. A name that is cut ends in its position, which keeps it unique. */
function sheetName(title: string, position: number): string {
  const name = title.replace(/[^\p{L}\p{N} ,.-]/gu, '').trim();
  return name.length <= MAX_SHEET_NAME
    ? name
    : `${name
        .slice(0, MAX_SHEET_NAME - 5)
        .toWellFormed()
        .trim()} (${position + 1})`;
}

/** A sheet for each section, then one for the numbers of each chart. */
export async function toXlsx({ title, subtitle, sections }: Document): Promise<Uint8Array> {
  const isOneTable = sections.length === 1;
  const sheets = sections.map((section, index) => {
    const sheet = new Sheet();
    if (index === 0 && !isOneTable) {
      sheet.line(title, { fontWeight: 'bold', fontSize: 14 });
      sheet.line(subtitle);
      sheet.rows.push([]);
    }
    for (const block of section.blocks) sheet.block(block);
    return {
      name: sheetName(section.title || title, index),
      sheet,
      stickyRowsCount: isOneTable ? 1 : undefined,
    };
  });
  const charts = sections.flatMap((section) => section.blocks).filter((block) => 'chart' in block);
  charts.forEach(({ chart }, index) => {
    const sheet = new Sheet();
    sheet.table(chartTable(chart));
    sheets.push({ name: sheetName(`${index + 1} ${chart.title}`, sheets.length), sheet, stickyRowsCount: 2 });
  });
  return writeXlsxFile(
    sheets.map(({ name, sheet, stickyRowsCount }) => ({
      sheet: name,
      data: sheet.rows,
      columns: sheet.widths.map((width) => ({ width })),
      stickyRowsCount,
    })),
  ).toBuffer();
}
