import type { Content, ContentText, TableCell } from 'pdfmake/interfaces';
import { chartSvg } from '../../src-core/report/chart-engine.ts';
import { LIGHT_CHART } from '../../src-core/report/chart-theme.ts';
import type { Block } from '../../src-core/report/document.ts';
import { formatQuantity } from '../../src-core/report/format.ts';
import type { Chart, Figure } from '../../src-core/report/presentation.ts';
import { standardErrorOf } from '../../src-core/report/tables.ts';
import { coarsened, shortened } from './paging.ts';
import { FONT } from './pdf-fonts.ts';
import { needingRoom, PDF_COLOURS, pdfTable } from './pdf-table.ts';

/** A4, in points. */
export const MARGIN = 48;
export const [WIDTH, LANDSCAPE_WIDTH] = [595.28, 841.89].map((side) => side - 2 * MARGIN);
const CHART_PIXELS = 700;
const FIGURES_IN_A_ROW = 3;

function inRows(figures: Figure[], inRow: number, cell: (figure?: Figure) => TableCell): TableCell[][] {
  return Array.from({ length: Math.ceil(figures.length / inRow) }, (_, row) =>
    Array.from({ length: inRow }, (_, column) => cell(figures[row * inRow + column])),
  );
}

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
  const body = inRows(figures, inRow, (figure) => figureCell(figure, figure === figures[0]));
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

function factsContent(facts: Figure[]): Content {
  const inRow = facts.length === 4 || facts.length > 6 ? 4 : FIGURES_IN_A_ROW;
  const cell = (fact?: Figure): TableCell => ({
    stack: fact
      ? [
          { text: fact.label, color: PDF_COLOURS.muted, fontSize: 7.5 },
          { text: formatQuantity(fact), bold: true, fontSize: 9 },
        ]
      : [],
  });
  const body = inRows(facts, inRow, cell);
  return {
    margin: [0, 6, 0, 8],
    table: { widths: body[0].map(() => WIDTH / inRow - 8), body },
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

function listContent(items: string[], areCaveats = false): Content {
  const ul = items.map((item): Content => ({
    text: item,
    margin: [0, 0, 0, 2],
    unbreakable: item.length < 2000,
  }));
  if (!areCaveats) return { ul, margin: [0, 0, 0, 6] };
  return {
    margin: [0, 0, 0, 6],
    table: {
      widths: [WIDTH],
      body: [[{ ul, fontSize: 8.5, fillColor: PDF_COLOURS.caveat, margin: [5, 3, 5, 1] }]],
    },
    layout: 'noBorders',
  };
}

/** A document is laid out more than once, and drawing a chart is the slow part. */
const drawn = new WeakMap<Chart, Map<number, string>>();

function svgOf(chart: Chart, height: number): string {
  const sizes = drawn.get(chart) ?? new Map<number, string>();
  const svg =
    sizes.get(height) ?? chartSvg(coarsened(chart), { ...LIGHT_CHART, font: FONT }, CHART_PIXELS, height);
  drawn.set(chart, sizes.set(height, svg));
  return svg;
}

/** `headings` stand above the block, and stay on its page. `chartHeight` is in pixels. */
export function blockContent(block: Block, headings: ContentText[], chartHeight: number): Content[] {
  const together = (...content: Content[]): Content[] => [
    { unbreakable: true, stack: [...headings, ...content] },
  ];
  if ('text' in block) return [...needingRoom(headings, 'text'), { text: block.text, margin: [0, 2, 0, 4] }];
  if ('items' in block) return [...needingRoom(headings, 'text'), listContent(block.items, block.areCaveats)];
  if ('equations' in block)
    return together({ text: block.equations.join('\n'), lineHeight: 1.5, margin: [12, 0, 0, 6] });
  if ('figures' in block) return together((block.areFacts ? factsContent : figuresContent)(block.figures));
  if ('table' in block) return pdfTable(shortened(block.table), WIDTH, headings);
  const { title, note, heat } = coarsened(block.chart);
  const svg = svgOf(block.chart, chartHeight + (heat ? 50 : 0));
  const notes = note ? [{ text: note, style: 'note' }] : [];
  return together({ text: title, style: 'caption' }, { svg, width: WIDTH, font: FONT }, ...notes);
}
