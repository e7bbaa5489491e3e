import type { Block, Document } from '../../src-core/report/document.ts';
import type { Table } from '../../src-core/report/presentation.ts';
import { delimitedLine, delimitedTable } from '../../src-core/report/spreadsheet-text.ts';
import { chartTable, figuresTable } from '../../src-core/report/tables.ts';

const line = (text: string) => delimitedLine([text], ',');
const titled = (table: Table) => [...(table.title ? [line(table.title)] : []), ...delimitedTable(table, ',')];

function linesOf(block: Block): string[] {
  if ('text' in block) return [line(block.text)];
  if ('items' in block) return block.items.map(line);
  if ('equations' in block) return block.equations.map(line);
  if ('figures' in block) return titled(figuresTable({ title: '', figures: block.figures }));
  return 'table' in block ? titled(block.table) : [];
}

/** Tables one below another, with the charts' numbers last. A report of one table is that table alone. */
export function toCsv({ title, subtitle, firm, sections }: Document): string {
  const blocks = sections.flatMap((section) => section.blocks);
  const charts = blocks.flatMap((block) => ('chart' in block ? [titled(chartTable(block.chart))] : []));
  const paragraphs =
    blocks.length === 1
      ? blocks.map(linesOf)
      : [
          [title, subtitle, ...(firm ? [firm] : [])].map(line),
          ...sections.flatMap((section) => [[line(section.title)], ...section.blocks.map(linesOf)]),
          ...(charts.length > 0 ? [['Chart data'], ...charts] : []),
        ];
  const body = paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.join('\r\n'));
  // The byte-order mark makes Excel read the Greek letters as UTF-8.
  return `\uFEFF${body.join('\r\n\r\n')}\r\n`;
}
