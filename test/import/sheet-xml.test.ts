import { CFB, read, utils } from '@e965/xlsx';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SheetCells } from '../../src-main/files/sheet-xml.ts';
import { readWorkbook } from '../../src-main/files/workbook.ts';
import { workbook } from './support.ts';

async function* inChunks(xml, size) {
  const bytes = Buffer.from(xml);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function cellsOf(rows, size = 1e6, texts = '') {
  const cells = new SheetCells();
  const sheet = await cells.readSheet(inChunks(rows, size));
  await cells.readSharedTexts(inChunks(`<sst>${texts}</sst>`, size));
  return sheet((value, style) => (style ? `${value} in style ${style}` : value)).slice();
}

const sheetOf = (rows) => `<worksheet><sheetData>${rows}</sheetData></worksheet>`;

test('any sheet is read as the library reads it', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab <>&"\'é株😀\n1'), minLength: 1 });
  const cell = fc.oneof(
    text,
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
    fc.constant(null),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(fc.array(cell, { maxLength: 30 }), { maxLength: 8 }), async (rows) => {
      const bytes = workbook({ S: [['first'], ...rows] });
      const theirs = utils.sheet_to_json(read(bytes).Sheets.S, { header: 1, blankrows: true });
      const [sheet] = await readWorkbook(bytes);
      theirs.forEach((row, i) => expect(sheet.rows().at(i)).toEqual(Array.from(row, (value) => value ?? '')));
    }),
    { seed: 1, numRuns: 40 },
  );
});

test.each([1, 7, 1e6])('what other programs write is read, in chunks of %i bytes', async (size) => {
  const xml = `<?xml version="1.0"?><x:worksheet><x:cols><x:col min="1"/></x:cols><x:sheetData>
    <x:row><x:c t="inlineStr"><x:is><x:r><x:t>Ab</x:t></x:r><x:r><x:t xml:space="preserve"> é&#x41;</x:t></x:r></x:is></x:c>
      <x:c s="1"/><x:c t='b'><x:v>1</x:v></x:c><x:c t="e"><x:v>#DIV/0!</x:v></x:c></x:row>
    <!-- <x:row><x:c><x:v>9</x:v></x:c></x:row> -->
    <x:row r="3"><x:c s="2" r="C3"><x:f>A1&lt;2</x:f><x:v>1.5E-3</x:v></x:c><x:c r="A3" t="s"><x:v>1</x:v></x:c></x:row>
    <x:row><x:c t="d"><x:v>2024-01-31T00:00:00Z</x:v></x:c><x:c t="str"><x:v><![CDATA[<c>&]]></x:v></x:c><x:c><x:v/></x:c></x:row>
    <x:row r="3"><x:c r="D3"><x:v>4</x:v></x:c></x:row>
  </x:sheetData><x:rowBreaks/></x:worksheet>`;
  const texts = '<si/><si><t>東京_x0009_</t><rPh sb="0"><t>トウキョウ</t></rPh></si>';
  expect(await cellsOf(xml, size, texts)).toEqual([
    ['Ab éA', '', 'true', '#N/A'],
    [],
    ['東京\t', '', '0.0015 in style 2', 4],
    ['2024-01-31', '<c>&'],
  ]);
});

test('a sheet that is cut off or too large is not read', async () => {
  const row = '<row><c><v>1</v></c></row>';
  await expect(cellsOf(`<worksheet><sheetData>${row}<row><c><v>2`)).rejects.toThrow(/cut off/);
  await expect(cellsOf(sheetOf('<row r="5000001"><c><v>1</v></c></row>'))).rejects.toThrow(/5,000,000 rows/);
  await expect(cellsOf(sheetOf('<row><c r="XFE1"><v>1</v></c></row>'))).rejects.toThrow(/16,384 columns/);
  await expect(cellsOf(sheetOf('<row><c r="XFD1"><v>1</v></c></row>'.repeat(1300)))).rejects.toThrow(
    /20,000,000 cells/,
  );
});

test('a changed byte in a sheet is found by its checksum', async () => {
  const zip = CFB.read(workbook({ S: [[123456]] }), { type: 'buffer' });
  const bytes = CFB.write(zip, { fileType: 'zip', type: 'buffer' });
  expect((await readWorkbook(bytes))[0].rows().at(0)).toEqual([123456]);
  bytes.write('7', bytes.indexOf('123456'));
  await expect(readWorkbook(bytes)).rejects.toThrow(/damaged/);
});
