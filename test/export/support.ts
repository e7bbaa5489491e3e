import { read } from '@e965/xlsx';
import Papa from 'papaparse';
import { layOutPdf } from '../../src-main/export/pdf.ts';

export const exported = async (workstation, runs, format, options = {}) =>
  Buffer.from((await workstation.call('runs.export', { runs, format, ...options })).bytes);

export const csvRows = (bytes) =>
  Papa.parse(bytes.toString().replace(/^\uFEFF/, ''), { delimiter: ',' }).data;

export const workbookOf = (bytes) => read(bytes, { cellNF: true, cellStyles: true, dense: true });

/** Each sheet's cells, row by row. */
export const sheetRows = (sheet) => sheet['!data'].map((row) => row ?? []);
export const allCells = (workbook) =>
  Object.values(workbook.Sheets).flatMap(sheetRows).flat().filter(Boolean);

/** For each page of a PDF, its lines of text as pdfmake has placed them, in points. */
export async function pdfPages(document, isList = false) {
  const { _pdfMakePages: pages } = await (
    await layOutPdf(document, 'Counterweight test', isList)
  ).getStream();
  return pages.map(({ items, pageSize }) => {
    const lines = items
      .filter(({ type }) => type === 'line')
      .map(({ item }) => ({
        text: item.inlines.map((inline) => inline.text).join(''),
        right: item.x + item.getWidth(),
        bottom: item.y + item.getHeight(),
        unprintable: item.inlines.flatMap(({ text, font }) =>
          [...text].filter((character) => !font.font.hasGlyphForCodePoint(character.codePointAt(0))),
        ),
      }));
    return { ...pageSize, lines, text: lines.map((line) => line.text).join('\n') };
  });
}
