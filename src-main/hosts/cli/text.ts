/** Reports as plain text for a terminal. */
import { detailBlocks, type Block, type Document } from '../../../src-core/report/document.ts';
import { originTables, substitutionTables } from '../../../src-core/report/origin-tables.ts';
import type { Origin } from '../../../src-core/report/run.ts';
import type { Presentation, Table } from '../../../src-core/report/presentation.ts';
import { figuresTable, numericColumns, tableText } from '../../../src-core/report/tables.ts';

const MAX_ROWS = 60;

/** Control characters in a user's text would drive the terminal. */
export const printable = (text: string) => text.replace(/[^\P{Cc}\n]/gu, ' ');

export function tableLines(table: Table, maxRows = MAX_ROWS): string[] {
  const text = tableText({ ...table, rows: table.rows.slice(0, maxRows) }).map((row) =>
    row.map((cell) => cell.replaceAll('\n', ' ')),
  );
  const widths = table.columns.map((_, column) =>
    text.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const numeric = numericColumns(table);
  const lines = text.map((row) =>
    `  ${row.map((cell, i) => (numeric[i] ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join('  ')}`.trimEnd(),
  );
  const rest = table.rows.length - maxRows;
  return [
    ...(table.title ? [table.title] : []),
    ...lines,
    ...(rest > 0 ? [`  … and ${rest} more rows, which --json and export give.`] : []),
    ...(table.note ? [`  ${table.note}`] : []),
  ];
}

function blockLines(block: Block): string[] {
  if ('text' in block) return [block.text];
  if ('items' in block) return block.items.map((item) => `  - ${item}`);
  if ('equations' in block) return block.equations.map((equation) => `  ${equation}`);
  if ('figures' in block) return tableLines(figuresTable({ title: '', figures: block.figures }));
  return 'table' in block ? tableLines(block.table) : [];
}

const paragraphs = (parts: string[][]) =>
  parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');

export function answerText(
  heading: string,
  presentation: Presentation,
  warnings: string[],
  origins: Origin[] = [],
): string {
  const blocks = [
    ...[presentation.summary, ...(presentation.remarks ?? [])].map((text) => ({ text })),
    { figures: presentation.headline },
    ...detailBlocks(presentation),
    ...[...substitutionTables(presentation), ...originTables(origins)].map((table) => ({ table })),
  ];
  return paragraphs([[heading], ...blocks.map(blockLines), warnings.map((warning) => `Warning: ${warning}`)]);
}

/** The method is left to `kinds`, and charts to the exports. */
export function documentText({ title, subtitle, sections }: Document): string {
  const shown = sections.filter((section) => !section.isMethod);
  return paragraphs([
    [title, subtitle],
    ...shown.flatMap((section) => [[section.title.toUpperCase()], ...section.blocks.map(blockLines)]),
  ]);
}
