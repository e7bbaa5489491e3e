import { createRequire } from 'node:module';
import pdfmake from 'pdfmake';
import type { Content, ContentText, TableCell } from 'pdfmake/interfaces';
import { Refusal } from '../../src-core/errors.ts';
import { chartSvg } from '../../src-core/report/chart-engine.ts';
import { LIGHT_CHART } from '../../src-core/report/chart-theme.ts';
import type { Block, Document } from '../../src-core/report/document.ts';
import { formatQuantity, inWords } from '../../src-core/report/format.ts';
import type { Figure } from '../../src-core/report/presentation.ts';
import { standardErrorOf } from '../../src-core/report/tables.ts';
import { coarsened, shortened } from './paging.ts';
import { lacksRoom, needingRoom, PDF_COLOURS, pdfTable } from './pdf-table.ts';

/** A4, in points. */
const MARGIN = 48;
const [WIDTH, LANDSCAPE_WIDTH] = [595.28, 841.89].map((side) => side - 2 * MARGIN);
const CHART_PIXELS = 700;
const FIGURES_IN_A_ROW = 3;
const MAX_LISTED_ROWS = 10_000;
const FONT = 'DejaVu';

const fontFile = (style: string) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${style}.ttf`);
const fonts = {
  normal: fontFile(''),
  bold: fontFile('-Bold'),
  italics: fontFile('-Oblique'),
  bolditalics: fontFile('-BoldOblique'),
};
pdfmake.setFonts({ [FONT]: fonts });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => Object.values(fonts).includes(path));

function figureCell(figure: Figure | undefined, isAnswer: boolean): TableCell {
  if (!figure) return '';
  const note = [figure.standardError ? `± ${formatQuantity(standardErrorOf(figure))}` : '', figure.note]
    .filter(Boolean)
    .join(' · ');
  const value = formatQuantity(figure);
  return {
    fillColor: PDF_COLOURS.fill,
    margin: [5, 4, 5, 4],
    stack: [
      { text: figure.label, color: PDF_COLOURS.muted, fontSize: 8 },
      { text: value, bold: true, fontSize: 13, color: isAnswer ? PDF_COLOURS.accent : PDF_COLOURS.text },
      ...(note ? [{ text: note, color: PDF_COLOURS.muted, fontSize: 7 }] : []),
    ],
  };
}

function figuresContent(figures: Figure[]): Content {
  const inRow = figures.length === 4 ? 2 : FIGURES_IN_A_ROW;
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

/** `heading` is the section's title, for its first block: the two stay on one page. */
function blockContent(block: Block, heading: ContentText[], isList: boolean): Content[] {
  const together = (...content: Content[]): Content[] => [
    { unbreakable: true, stack: [...heading, ...content] },
  ];
  if ('text' in block) return [...needingRoom(heading, 'text'), { text: block.text, margin: [0, 0, 0, 6] }];
  if ('items' in block)
    return [
      ...needingRoom(heading, 'text'),
      {
        ul: block.items.map((item) => ({ text: item, margin: [0, 0, 0, 2] })),
        margin: [0, 0, 0, 6],
      },
    ];
  if ('equations' in block)
    return together({ text: block.equations.join('\n'), lineHeight: 1.5, margin: [12, 0, 0, 6] });
  if ('figures' in block) return together(figuresContent(block.figures));
  if ('chart' in block) {
    const chart = coarsened(block.chart);
    const svg = chartSvg(chart, { ...LIGHT_CHART, font: FONT }, CHART_PIXELS, chart.heat ? 315 : 265);
    const note = chart.note ? [{ text: chart.note, style: 'note' }] : [];
    return together({ text: chart.title, style: 'caption' }, { svg, width: WIDTH, font: FONT }, ...note);
  }
  if (isList && block.table.rows.length > MAX_LISTED_ROWS) {
    throw new Refusal(
      `A PDF can list at most ${inWords(MAX_LISTED_ROWS, 'integer')} runs. Narrow the search, or export as XLSX or CSV.`,
    );
  }
  return isList
    ? pdfTable(block.table, LANDSCAPE_WIDTH, heading)
    : pdfTable(shortened(block.table), WIDTH, heading);
}

export function layOutPdf({ title, subtitle, sections }: Document, producer: string, isList: boolean) {
  const body = sections.flatMap((section) =>
    section.blocks.flatMap((block, index) =>
      blockContent(
        block,
        index === 0 && section.title ? [{ text: section.title, style: 'section', outline: true }] : [],
        isList,
      ),
    ),
  );
  const shortTitle = title.length > 50 ? `${title.slice(0, 49)}…` : title;
  return pdfmake.createPdf({
    info: { title, creator: producer, producer },
    language: 'en-GB',
    pageSize: 'A4',
    pageOrientation: isList ? 'landscape' : 'portrait',
    pageMargins: [MARGIN, MARGIN, MARGIN, MARGIN + 6],
    defaultStyle: { font: FONT, fontSize: 9.5, color: PDF_COLOURS.text, lineHeight: 1.12 },
    styles: {
      section: { fontSize: 12.5, bold: true, color: PDF_COLOURS.accent, margin: [0, 14, 0, 5] },
      caption: { fontSize: 9, bold: true, margin: [0, 8, 0, 4] },
      note: { fontSize: 7.5, color: PDF_COLOURS.muted, margin: [0, 0, 0, 4] },
    },
    content: [
      { text: title, fontSize: 19, bold: true },
      { text: subtitle, color: PDF_COLOURS.muted, margin: [0, 2, 0, isList ? 8 : 0] },
      ...body,
    ],
    pageBreakBefore: isList ? undefined : lacksRoom,
    footer: (page, pages) => ({
      margin: [MARGIN, 16, MARGIN, 0],
      style: 'note',
      columns: [
        { text: `${shortTitle.replace(/\s/g, ' ')} · ${producer}` },
        { text: `Page ${page} of ${pages}`, alignment: 'right', width: 80 },
      ],
    }),
  });
}
