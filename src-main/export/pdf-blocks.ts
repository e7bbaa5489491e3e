import type { Content, ContentText, TableCell } from 'pdfmake/interfaces';
import { chartSvg } from '../../src-core/report/chart-engine.ts';
import { LIGHT_CHART } from '../../src-core/report/chart-theme.ts';
import type { Block } from '../../src-core/report/document.ts';
import { formatQuantity } from '../../src-core/report/format.ts';
import type { Chart, Figure } from '../../src-core/report/presentation.ts';
import { standardErrorOf } from '../../src-core/report/tables.ts';
import type { FirstPage } from './first-page.ts';
import { extraHeight, printable, shortened } from './paging.ts';
import { FONT } from './pdf-fonts.ts';
import { needingRoom, PDF_COLOURS, pdfTable } from './pdf-table.ts';

/** A4, in points. */
export const MARGIN = 48;
export const [WIDTH, LANDSCAPE_WIDTH] = [595.28, 841.89].map((side) => side - 2 * MARGIN);
const CHART_PIXELS = 700;
/** In characters. A shorter paragraph leaves no stray line on another page. */
const WHOLE_PARAGRAPH = 800;
const [FIGURES_IN_A_ROW, FACTS_IN_A_ROW] = [3, 4];
/** What one line of one place holds. */
const FACT_CHARACTERS = 25;

function figureCell(figure: Figure | undefined, isAnswer: boolean): TableCell {
  if (!figure) return '';
  const note = [figure.standardError ? `± ${formatQuantity(standardErrorOf(figure))}` : '', figure.note]
    .filter(Boolean)
    .join(' · ');
  const value = formatQuantity(figure);
  return {
    fillColor: PDF_COLOURS.fill,
    margin: [5, 2, 5, 2],
    stack: [
      { text: figure.label, color: PDF_COLOURS.muted, fontSize: 8 },
      { text: value, bold: true, fontSize: 12, color: isAnswer ? PDF_COLOURS.accent : PDF_COLOURS.text },
      ...(note ? [{ text: note, color: PDF_COLOURS.muted, fontSize: 7 }] : []),
    ],
  };
}

function figuresContent(figures: Figure[]): Content {
  const inRow = figures.length === 4 ? 4 : FIGURES_IN_A_ROW;
  const body = Array.from({ length: Math.ceil(figures.length / inRow) }, (_, row) =>
    Array.from({ length: inRow }, (_, column) =>
      figureCell(figures[row * inRow + column], row + column === 0),
    ),
  );
  // Fixed widths make a long word wrap where it would otherwise push the table off the page.
  const widths = body[0].map(() => (WIDTH + 3) / inRow - 11);
  const gap = {
    hLineWidth: () => 3,
    vLineWidth: () => 3,
    hLineColor: () => 'white',
    vLineColor: () => 'white',
  };
  return { margin: [-3, 0, -3, 6], table: { widths, body }, layout: gap };
}

/** In rows of four places, of which a long fact takes several. */
function factsContent(facts: Figure[]): Content {
  const body: TableCell[][] = [];
  for (const fact of facts) {
    const text = formatQuantity(fact);
    const colSpan = Math.min(Math.ceil(text.length / FACT_CHARACTERS) || 1, FACTS_IN_A_ROW);
    const row = body.find(({ length }) => length + colSpan <= FACTS_IN_A_ROW) ?? body[body.push([]) - 1];
    const stack = [
      { text: fact.label, color: PDF_COLOURS.muted, fontSize: 7.5 },
      { text, bold: true, fontSize: 9 },
    ];
    row.push({ colSpan, stack }, ...Array<string>(colSpan - 1).fill(''));
  }
  for (const row of body) row.push(...Array<string>(FACTS_IN_A_ROW - row.length).fill(''));
  return {
    margin: [0, 6, 0, 8],
    table: { widths: body[0].map(() => WIDTH / FACTS_IN_A_ROW - 8), body },
    layout: {
      hLineWidth: (line) => (line % body.length === 0 ? 0.5 : 0),
      vLineWidth: () => 0,
      hLineColor: () => PDF_COLOURS.rule,
      paddingLeft: () => 0,
      paddingRight: () => 8,
      paddingTop: () => 3,
    },
  };
}

function listContent(items: string[], areCaveats = false, isTight = false): Content {
  const ul = items.map((item): Content => ({
    text: item,
    margin: [0, 0, 0, isTight ? 1 : 2],
    unbreakable: item.length < 2000,
  }));
  if (!areCaveats) return { ul, margin: [0, 0, 0, 6] };
  return {
    margin: [0, 0, 0, 6],
    table: {
      widths: [WIDTH],
      body: [[{ ul, fontSize: isTight ? 7.5 : 8.5, fillColor: PDF_COLOURS.caveat, margin: [5, 3, 5, 1] }]],
    },
    layout: 'noBorders',
  };
}

/** A document is laid out more than once, and drawing a chart is the slow part. */
const drawn = new WeakMap<Chart, Map<number, (Chart & { svg: string })[]>>();

function drawingsOf(chart: Chart, height: number) {
  const sizes = drawn.get(chart) ?? new Map<number, (Chart & { svg: string })[]>();
  const drawings =
    sizes.get(height) ??
    printable(chart).map((part) => ({
      ...part,
      svg: chartSvg(part, { ...LIGHT_CHART, font: FONT }, CHART_PIXELS, height + extraHeight(part)),
    }));
  drawn.set(chart, sizes.set(height, drawings));
  return drawings;
}

/** `headings` stand above the block, and stay on its page. */
export function blockContent(
  block: Block,
  headings: ContentText[],
  { chartHeight, isTight }: FirstPage,
): Content[] {
  const together = (...content: Content[]): Content[] => [
    { unbreakable: true, stack: [...headings.splice(0), ...content] },
  ];
  if ('text' in block) {
    const size = isTight ? { fontSize: 8, marginBottom: 2 } : { marginBottom: 4 };
    return [
      ...needingRoom(headings),
      {
        text: block.text,
        marginTop: 2,
        unbreakable: block.text.length < WHOLE_PARAGRAPH && !block.text.includes('\n'),
        ...size,
      },
    ];
  }
  if ('items' in block)
    return [...needingRoom(headings), listContent(block.items, block.areCaveats, isTight)];
  if ('equations' in block)
    return together({ text: block.equations.join('\n'), lineHeight: 1.5, margin: [12, 0, 0, 6] });
  if ('figures' in block) return together((block.areFacts ? factsContent : figuresContent)(block.figures));
  if ('table' in block) return pdfTable(shortened(block.table), WIDTH, headings, isTight);
  return drawingsOf(block.chart, chartHeight).flatMap(({ title, note, svg }) =>
    together(
      { text: title, style: 'caption' },
      { svg, width: WIDTH, font: FONT },
      ...(note ? [{ text: note, style: 'note' }] : []),
    ),
  );
}
