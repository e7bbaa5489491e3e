import { createRequire } from 'node:module';
import pdfmake from 'pdfmake';
import type { Content, TableCell } from 'pdfmake/interfaces';
import { Refusal } from '../../src-core/errors.ts';
import { chartSvg } from '../../src-core/report/chart-engine.ts';
import { LIGHT_CHART } from '../../src-core/report/chart-theme.ts';
import type { Block, Document } from '../../src-core/report/document.ts';
import { formatQuantity, inWords } from '../../src-core/report/format.ts';
import type { Figure } from '../../src-core/report/presentation.ts';
import { standardErrorOf } from '../../src-core/report/tables.ts';
import { shortened } from './paging.ts';
import { breakable, PDF_COLOURS, pdfTable } from './pdf-table.ts';

/** A4, in points. */
const MARGIN = 48;
const WIDTH = 595.28 - 2 * MARGIN;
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
  const value = breakable(formatQuantity(figure), 18);
  return {
    fillColor: PDF_COLOURS.fill,
    margin: [5, 4, 5, 4],
    stack: [
      { text: breakable(figure.label, 30), color: PDF_COLOURS.muted, fontSize: 8 },
      { text: value, bold: true, fontSize: 13, color: isAnswer ? PDF_COLOURS.accent : PDF_COLOURS.text },
      ...(note ? [{ text: breakable(note, 30), color: PDF_COLOURS.muted, fontSize: 7 }] : []),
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
  const gap = {
    hLineWidth: () => 3,
    vLineWidth: () => 3,
    hLineColor: () => 'white',
    vLineColor: () => 'white',
  };
  return { margin: [-3, 0, -3, 6], table: { widths: body[0].map(() => '*'), body }, layout: gap };
}

/** `heading` is the section's title, for its first block: the two stay on one page. */
function blockContent(block: Block, heading: Content[], wholeTables: boolean): Content[] {
  const together = (...content: Content[]): Content[] => [
    { unbreakable: true, stack: [...heading, ...content] },
  ];
  if ('text' in block) return [...heading, { text: breakable(block.text), margin: [0, 0, 0, 6] }];
  if ('items' in block)
    return [
      ...heading,
      {
        ul: block.items.map((item) => ({ text: breakable(item), margin: [0, 0, 0, 2] })),
        margin: [0, 0, 0, 6],
      },
    ];
  if ('equations' in block)
    return together({ text: block.equations.join('\n'), lineHeight: 1.5, margin: [12, 0, 0, 6] });
  if ('figures' in block) return together(figuresContent(block.figures));
  if ('chart' in block) {
    const { chart } = block;
    const svg = chartSvg(chart, { ...LIGHT_CHART, font: FONT }, CHART_PIXELS, chart.heat ? 380 : 265);
    const note = chart.note ? [{ text: breakable(chart.note), style: 'note' }] : [];
    return together(
      { text: breakable(chart.title), style: 'caption' },
      { svg, width: WIDTH, font: FONT },
      ...note,
    );
  }
  if (wholeTables && block.table.rows.length > MAX_LISTED_ROWS) {
    throw new Refusal(
      `A PDF can list at most ${inWords(MAX_LISTED_ROWS, 'integer')} runs. Narrow the search, or export as XLSX or CSV.`,
    );
  }
  return pdfTable(wholeTables ? block.table : shortened(block.table), WIDTH, heading);
}

export function toPdf(
  { title, subtitle, sections }: Document,
  producer: string,
  wholeTables: boolean,
): Promise<Uint8Array> {
  const body = sections.flatMap((section) =>
    section.blocks.flatMap((block, index) =>
      blockContent(
        block,
        index === 0 ? [{ text: section.title, style: 'section', headlineLevel: 1 }] : [],
        wholeTables,
      ),
    ),
  );
  const shortTitle = title.length > 60 ? `${title.slice(0, 59)}…` : title;
  return pdfmake
    .createPdf({
      info: { title, creator: producer, producer },
      language: 'en-GB',
      pageSize: 'A4',
      pageMargins: [MARGIN, MARGIN, MARGIN, MARGIN + 6],
      defaultStyle: { font: FONT, fontSize: 9.5, color: PDF_COLOURS.text, lineHeight: 1.12 },
      styles: {
        section: { fontSize: 12.5, bold: true, color: PDF_COLOURS.accent, margin: [0, 14, 0, 5] },
        caption: { fontSize: 9, bold: true, margin: [0, 8, 0, 4] },
        note: { fontSize: 7.5, color: PDF_COLOURS.muted, margin: [0, 0, 0, 4] },
      },
      content: [
        { text: breakable(title, 36), fontSize: 19, bold: true },
        { text: breakable(subtitle), color: PDF_COLOURS.muted, margin: [0, 2, 0, 0] },
        ...body,
      ],
      // A heading never ends a page.
      pageBreakBefore: wholeTables
        ? undefined
        : (node) => node.headlineLevel === 1 && node.startPosition.verticalRatio > 0.92,
      footer: (page, pages) => ({
        margin: [MARGIN, 16, MARGIN, 0],
        style: 'note',
        columns: [
          { text: `${shortTitle} · ${producer}` },
          { text: `Page ${page} of ${pages}`, alignment: 'right', width: 80 },
        ],
      }),
    })
    .getBuffer();
}
