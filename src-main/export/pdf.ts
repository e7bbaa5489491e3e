import pdfmake from 'pdfmake';
import type { Content, ContentSection, ContentText, NodeStartPosition } from 'pdfmake/interfaces';
import { Refusal } from '../../src-core/errors.ts';
import type { Document, Section } from '../../src-core/report/blocks.ts';
import { inWords } from '../../src-core/report/format.ts';
import { CONTINUED, fitFirstPage, USUAL, type FirstPage } from './first-page.ts';
import { blockContent, LANDSCAPE_WIDTH, MARGIN } from './pdf-blocks.ts';
import { FONT, FONT_FILES, fontWarnings } from './pdf-fonts.ts';
import { lacksRoom, PDF_COLOURS, pdfTable } from './pdf-table.ts';

const MAX_LISTED_ROWS = 10_000;
/** A last page that is less full than this share holds only stray rows. */
const STRAY = 0.17;
/** Points taken from the foot of each page: the usual, then others that move stray rows back or give them company. */
const FOOT_MARGINS = [54, 44, 74, 94];
/** Laying out a longer report again would take too long. */
const MOST_PAGES_RETRIED = 30;
const END = 'end';

pdfmake.setFonts({ [FONT]: FONT_FILES });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => Object.values(FONT_FILES).includes(path));

interface Layout {
  producer: string;
  isList: boolean;
  firstPage: FirstPage;
  footMargin: number;
}

function sectionContent({ title, blocks }: Section, index: number, layout: Layout): Content[] {
  const headings: ContentText[] = index > 0 ? [{ text: title, style: 'section', outline: true }] : [];
  return blocks.flatMap((block) => {
    if ('text' in block && block.isHeading) {
      headings.push({ text: block.text, style: 'heading' });
      return [];
    }
    if (layout.isList && 'table' in block) return pdfTable(block.table, LANDSCAPE_WIDTH, []);
    return blockContent(
      block,
      headings.splice(0),
      index === 0 || title === CONTINUED ? layout.firstPage : USUAL,
    );
  });
}

/** The PDF as a stream that has not been read, and where its text ends. */
async function layOut({ title, subtitle, firm, currency, sections }: Document, layout: Layout) {
  const { producer, isList, footMargin } = layout;
  const shortTitle = title.length > 50 ? `${title.slice(0, 49)}…` : title;
  const foot = [firm?.slice(0, 40), shortTitle, currency && `Amounts in ${currency}`, producer]
    .filter(Boolean)
    .join(' · ');
  let end: Pick<NodeStartPosition, 'pageNumber' | 'verticalRatio'> = { pageNumber: 1, verticalRatio: 1 };
  const pages = (content: Content[], margin: number): ContentSection => ({
    section: content,
    pageSize: 'A4',
    pageOrientation: isList ? 'landscape' : 'portrait',
    pageMargins: [MARGIN, MARGIN - 6, MARGIN, margin],
    footer: (page, count) => ({
      margin: [MARGIN, margin - 36, MARGIN, 0],
      style: 'note',
      columns: [
        { text: foot.replace(/\s/g, ' ') },
        { text: `Page ${page} of ${count}`, alignment: 'right', width: 80 },
      ],
    }),
  });
  const [summary, ...rest] = sections.map((section, index) => sectionContent(section, index, layout));
  const first: Content[] = [
    ...(firm ? [{ text: firm, style: 'heading', marginTop: 0 }] : []),
    { text: title, fontSize: title.length > 55 ? 14 : 17, bold: true },
    { text: subtitle, color: PDF_COLOURS.muted, margin: [0, 1, 0, isList ? 8 : 0] },
    ...summary,
  ];
  if (!isList) (rest.at(-1) ?? first).push({ text: ' ', fontSize: 1, id: END });
  const pdf = pdfmake.createPdf({
    info: { title, creator: producer, producer, ...(firm && { author: firm }) },
    language: 'en-GB',
    defaultStyle: { font: FONT, fontSize: 9, color: PDF_COLOURS.text, lineHeight: 1.1 },
    styles: {
      section: { fontSize: 12.5, bold: true, color: PDF_COLOURS.accent, margin: [0, 14, 0, 4] },
      heading: { fontSize: 10, bold: true, color: PDF_COLOURS.accent, margin: [0, 7, 0, 3] },
      caption: { fontSize: 9, bold: true, margin: [0, 6, 0, 3] },
      note: { fontSize: 7.5, color: PDF_COLOURS.muted, margin: [0, 0, 0, 2] },
    },
    // The summary keeps its margins, whatever is tried on the pages after it.
    content:
      rest.length > 0
        ? [pages(first, FOOT_MARGINS[0]), pages(rest.flat(), footMargin)]
        : [pages(first, footMargin)],
    pageBreakBefore: isList
      ? undefined
      : (node) => {
          if (node.id === END) end = node.startPosition;
          return lacksRoom(node);
        },
  });
  await pdf.getStream();
  return { pdf, end };
}

export async function layOutPdf(whole: Document, producer: string, isList: boolean) {
  const usual = { producer, isList, footMargin: FOOT_MARGINS[0] };
  const fits = async (tried: Document, firstPage: FirstPage) => {
    const summary = { ...tried, sections: tried.sections.slice(0, 1) };
    return (await layOut(summary, { ...usual, firstPage })).end.pageNumber === 1;
  };
  const [document, firstPage] = isList ? [whole, USUAL] : await fitFirstPage(whole, fits);
  const attempt = (footMargin: number) => layOut(document, { ...usual, footMargin, firstPage });
  const isTidy = ({ end }: Awaited<ReturnType<typeof attempt>>) =>
    end.pageNumber === 1 || end.verticalRatio > STRAY;
  const first = await attempt(FOOT_MARGINS[0]);
  if (isTidy(first) || first.end.pageNumber > MOST_PAGES_RETRIED) return first.pdf;
  for (const footMargin of FOOT_MARGINS.slice(1)) {
    const other = await attempt(footMargin);
    if (isTidy(other)) return other.pdf;
  }
  return first.pdf;
}

export async function toPdf(document: Document, producer: string, isList: boolean) {
  const [block] = document.sections[0].blocks;
  if (isList && 'table' in block && block.table.rows.length > MAX_LISTED_ROWS) {
    throw new Refusal(
      `A PDF can list at most ${inWords(MAX_LISTED_ROWS, 'integer')} runs. Narrow the search, or export as XLSX or CSV.`,
    );
  }
  const pdf = await layOutPdf(document, producer, isList);
  return { bytes: await pdf.getBuffer(), warnings: fontWarnings(document) };
}
