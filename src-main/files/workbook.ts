/** From a workbook to the cells of its sheets. */
import { buffer } from 'node:stream/consumers';
import type { CellObject, WorkBook } from '@e965/xlsx';
import { Refusal } from '../../src-core/errors.ts';
import type { RawCell } from '../../src-core/import/cells/cells.ts';
import { Rows } from '../../src-core/import/cells/rows.ts';
import { SERIAL_1970 } from '../../src-core/import/cells/stamps.ts';
import { refuseIfTooMany, refuseIfUnpacksTo } from './limits.ts';
import { isFlatOpenDocument, preparedContent } from './open-document.ts';
import { SheetCells } from './sheet-xml.ts';

export interface WorkbookSheet {
  name: string;
  hidden: boolean;
  serialShift: number;
  rows(): Rows;
}

interface Workbook extends WorkBook {
  Styles?: { CellXf?: { numFmtId?: number }[] };
  SSF?: Record<number, string>;
  /** The sheets that the library did not read, by the text that stands in for each in its first cell. */
  streamed?: Map<unknown, Awaited<ReturnType<SheetCells['readSheet']>>>;
}

const ZIP = Buffer.from([0x50, 0x4b, 3, 4]);
const COMPOUND_FILE = Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1]);
/** Early Mac workbooks count their days from 1904. */
const DAYS_TO_1904 = 1462;
const LAST_SERIAL = 2_958_465;

const startsWith = (bytes: Buffer, signature: Buffer) =>
  bytes.subarray(0, signature.length).equals(signature);

export const isWorkbook = (bytes: Buffer) => startsWith(bytes, ZIP) || startsWith(bytes, COMPOUND_FILE);

/** Many an ".xls" download is an HTML table or Excel's XML. */
export const isMarkupTable = (text: string) =>
  /^\s*</.test(text.slice(0, 1000)) && /<(?:\w+:)?table\b/i.test(text);

function isoText(serial: number): string {
  const text = new Date(Math.round((serial - SERIAL_1970) * 86_400) * 1000).toISOString();
  return `${text.slice(0, 10)} ${text.slice(11, 19)}`.replace(' 00:00:00', '');
}

const serialShiftOf = (book: WorkBook) => (book.Workbook?.WBProps?.date1904 ? DAYS_TO_1904 : 0);

/** A number as a date or a percentage, where its format shows it so. */
function numberReader<Key>(
  book: WorkBook,
  formatOf: (key: Key) => unknown,
): (value: number, key: Key) => RawCell {
  const epoch = serialShiftOf(book);
  const kinds = new Map<Key, 'date' | 'percent' | 'number'>();
  const dates = new Map<number, string>();
  return (value, key) => {
    if (!Number.isFinite(value)) return '#NUM!';
    let kind = kinds.get(key);
    if (!kind) {
      const codes = String(formatOf(key) ?? '').replace(/"[^"]*"|\\.|\[[^\]]*\]|general/gi, '');
      kinds.set(key, (kind = /[dy]|mmm/i.test(codes) ? 'date' : codes.includes('%') ? 'percent' : 'number'));
    }
    if (kind === 'percent') return { share: value };
    if (kind === 'number' || value < 1 || value + epoch >= LAST_SERIAL) return value;
    const date = dates.get(value) ?? isoText(value + epoch);
    if (Number.isInteger(value)) dates.set(value, date);
    return date;
  };
}

function rowsOf(book: Workbook, name: string): Rows {
  const data: (CellObject[] | undefined)[] = book.Sheets[name]?.['!data'] ?? [];
  const streamed = book.streamed?.get(data[0]?.[0]?.v);
  if (streamed)
    return streamed(
      numberReader(book, (style: number) => book.SSF?.[book.Styles?.CellXf?.[style]?.numFmtId ?? 0]),
    );
  refuseIfTooMany('rows', data.length);
  let cells = 0;
  data.forEach((row) => {
    refuseIfTooMany('columns', row?.length ?? 0);
    refuseIfTooMany('cells', (cells += row?.length ?? 0));
  });
  const shown = numberReader(book, (format) => format);
  const read = (cell?: CellObject) =>
    cell?.t === 'e' ? '#N/A' : typeof cell?.v === 'number' ? shown(cell.v, cell.z) : String(cell?.v ?? '');
  return Rows.of(Array.from(data, (row) => Array.from(row ?? [], read)));
}

/** Reads the sheets and texts of an .xlsx, and leaves the library the rest: names, formats and other kinds of workbook. */
async function unpack(source: Buffer) {
  // The library's own unpacking knows neither ZIP64 nor any limit.
  const { unpackWorkbook } = await import('./zip-archive.ts');
  const parts = new Map<string, Buffer>();
  const streamed: Workbook['streamed'] = new Map();
  const cells = new SheetCells();
  let held = 0;
  for await (const { name, size, start, chunks } of unpackWorkbook(source)) {
    const root = /<(?:\w+:)?(\w+)/.exec(start)?.[1];
    if (root === 'worksheet') {
      const mark = `sheet ${streamed.size}`;
      streamed.set(mark, await cells.readSheet(chunks));
      const row = `<row r="1"><c r="A1" t="str"><v>${mark}</v></c></row>`;
      parts.set(name, Buffer.from(`<worksheet><sheetData>${row}</sheetData></worksheet>`));
    } else if (root === 'sst') {
      await cells.readSharedTexts(chunks);
      parts.set(name, Buffer.from('<sst></sst>'));
    } else {
      refuseIfUnpacksTo((held += size));
      parts.set(name, await buffer(chunks));
    }
  }
  return { parts, streamed };
}

async function parse(source: Buffer | string): Promise<Workbook> {
  const library = await import('@e965/xlsx');
  // `raw` keeps the library from guessing at dates and numbers in HTML.
  const options = {
    dense: true,
    cellNF: true,
    cellText: false,
    cellHTML: false,
    cellFormula: false,
    raw: true,
  };
  if (typeof source === 'string')
    return library.read(isFlatOpenDocument(source) ? preparedContent(source) : source, {
      type: 'string',
      ...options,
    });
  if (!startsWith(source, ZIP)) return library.read(source, { type: 'buffer', ...options });

  const container: unknown = library.CFB.utils.cfb_new();
  const { parts, streamed } = await unpack(source);
  // OpenDocument can do without its styles, and the library cannot.
  if (parts.has('content.xml') && !parts.has('styles.xml')) parts.set('styles.xml', Buffer.from('<styles/>'));
  for (const [name, part] of parts) {
    if (name === 'META-INF/manifest.xml' && part.includes('encryption-data')) throw new Error('Encrypted');
    const content = name === 'content.xml' ? Buffer.from(preparedContent(part.toString())) : part;
    library.CFB.utils.cfb_add(container, name, content, { unsafe: true });
  }
  const internals = library as unknown as { parse_zip(zip: unknown, options: object): WorkBook };
  return { ...internals.parse_zip(container, options), streamed };
}

/** Takes the bytes of a workbook, or the text of a table in markup. */
export async function readWorkbook(source: Buffer | string): Promise<WorkbookSheet[]> {
  let book: Workbook;
  try {
    book = await parse(source);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(
      /password|encrypt/i.test(String(error))
        ? 'The workbook is protected by a password. Save a copy without one.'
        : 'The workbook is damaged or incomplete, or is not a spreadsheet. Download or save it again.',
    );
  }
  if (!book.SheetNames?.length) throw new Refusal('The workbook has no sheets.');
  return book.SheetNames.map((name, i) => ({
    name,
    hidden: Boolean(book.Workbook?.Sheets?.[i]?.Hidden),
    serialShift: serialShiftOf(book),
    rows: () => rowsOf(book, name),
  }));
}
