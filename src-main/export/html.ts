import { isIsoDate } from '../../src-core/market/dates.ts';
import { chartSvg } from '../../src-core/report/chart-engine.ts';
import { LIGHT_CHART } from '../../src-core/report/chart-theme.ts';
import type { Block, Document } from '../../src-core/report/document.ts';
import { formatQuantity } from '../../src-core/report/format.ts';
import type { Chart, Figure, Table } from '../../src-core/report/presentation.ts';
import { numericColumns, standardErrorOf, tableText } from '../../src-core/report/tables.ts';
import { withShortSummary } from './first-page.ts';
import { columnGroups, extraHeight, printable, shortened } from './paging.ts';
import styles from './report.css?raw';

/** A wider table continues below, so that it needs no scrolling and prints whole. */
const MAX_COLUMNS = 9;
/** A longer table would push the summary's caveats out of sight. */
const SUMMARY_ROWS = 15;

const escape = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const element = (tag: string, text: string | undefined, className = '') =>
  text ? `<${tag}${className && ` class="${className}"`}>${escape(text)}</${tag}>` : '';

function figureHtml(figure: Figure): string {
  const error = figure.standardError ? `± ${formatQuantity(standardErrorOf(figure))}` : '';
  const note = element('dd', [error, figure.note].filter(Boolean).join(' · '), 'note');
  return `<div>${element('dt', figure.label)}${element('dd', formatQuantity(figure))}${note}</div>`;
}

function tableHtml(table: Table): string {
  const [headings, ...rows] = tableText(table);
  const numeric = numericColumns(table);
  const groups = columnGroups(
    headings.map(() => 1),
    table.frozen ?? 1,
    MAX_COLUMNS,
  );
  const parts = groups.map((columns, index) => {
    const row = (tag: string, cells: string[]) =>
      `<tr>${columns.map((i) => `<${tag}${numeric[i] ? ' class="number"' : isIsoDate(cells[i]) ? ' class="date"' : ''}>${escape(cells[i])}</${tag}>`).join('')}</tr>`;
    const title = index > 0 && table.title ? `${table.title}, continued` : table.title;
    const body = rows.map((cells) => row('td', cells)).join('\n');
    return `${element('h3', title)}<div class="table"><table${table.hasTotal ? ' class="totalled"' : ''}><thead>${row('th', headings)}</thead><tbody>${body}</tbody></table></div>`;
  });
  return parts.join('\n') + element('p', table.note, 'note');
}

function chartHtml(chart: Chart): string {
  const svg = chartSvg(chart, LIGHT_CHART, 820, 300 + 2 * extraHeight(chart));
  return `<figure>${element('figcaption', chart.title)}<div role="img" aria-label="${escape(chart.title)}">${svg}</div>${element('p', chart.note, 'note')}</figure>`;
}

function blockHtml(block: Block, isList: boolean): string {
  if ('text' in block)
    return element(block.isHeading ? 'h3' : 'p', block.text, block.isHeading ? 'heading' : '');
  if ('items' in block)
    return `<ul${block.areCaveats ? ' class="caveats"' : ''}>${block.items.map((item) => element('li', item)).join('')}</ul>`;
  if ('equations' in block) return element('p', block.equations.join('\n'), 'equations');
  if ('figures' in block)
    return `<dl${block.areFacts ? ' class="facts"' : ''}>${block.figures.map(figureHtml).join('')}</dl>`;
  return 'chart' in block
    ? printable(block.chart).map(chartHtml).join('\n')
    : tableHtml(isList ? block.table : shortened(block.table));
}

/** One file that loads nothing and runs nothing. */
export function toHtml(document: Document, producer: string, isList: boolean): string {
  const { title, subtitle, firm, sections } = isList ? document : withShortSummary(document, SUMMARY_ROWS);
  const body = sections.map(
    (section, index) =>
      `<section>${element('h2', index > 0 ? section.title : '')}\n${section.blocks.map((block) => blockHtml(block, isList)).join('\n')}</section>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${element('title', title)}
<style>${styles}</style>
</head>
<body>
<main>
<header>${element('p', firm, 'firm')}${element('h1', title)}${element('p', subtitle, 'note')}</header>
${body.join('\n')}
${element('footer', [firm, producer].filter(Boolean).join(' · '), 'note')}
</main>
</body>
</html>
`;
}
