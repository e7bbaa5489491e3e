/** From a workbook to the cells of its sheets. */
import type { CellObject, WorkBook } from '@e965/xlsx';
import { Refusal } from '../../src-core/errors.ts';
import type { Cell } from '../../src-core/import/cells/cells.ts';
import { SERIAL_1970 } from '../../src-core/import/cells/stamps.ts';
import { refuseIfTooMany } from './limits.ts';
import { isFlatOpenDocument, preparedContent } from './open-document.ts';

export interface WorkbookSheet {
  name: string;
  hidden: boolean;
  serialShift: number;
  rows(): Cell[][];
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

function cellReader(book: WorkBook): (cell: CellObject | undefined) => Cell {
  const epoch = serialShiftOf(book);
  const kinds = new Map<unknown, 'date' | 'percent' | 'number'>();
  const kindOfFormat = (format: unknown) => {
    const codes = String(format ?? '').replace(/"[^"]*"|\\.|\[[^\]]*\]|general/gi, '');
    return /[dy]|mmm/i.test(codes) ? 'date' : codes.includes('%') ? 'percent' : 'number';
  };
  return (cell) => {
    if (cell?.t === 'e') return '#N/A';
    if (cell?.v === undefined) return '';
    if (typeof cell.v !== 'number') return String(cell.v);
    if (!Number.isFinite(cell.v)) return '#NUM!';
    if (!kinds.has(cell.z)) kinds.set(cell.z, kindOfFormat(cell.z));
    const kind = kinds.get(cell.z);
    if (kind === 'date' && cell.v >= 1 && cell.v + epoch < LAST_SERIAL) return isoText(cell.v + epoch);
    return kind === 'percent' ? { share: cell.v } : cell.v;
  };
}

function rowsOf(book: WorkBook, name: string): Cell[][] {
  const data: (CellObject[] | undefined)[] = book.Sheets[name]?.['!data'] ?? [];
  refuseIfTooMany('rows', data.length);
  let cells = 0;
  data.forEach((row) => {
    refuseIfTooMany('columns', row?.length ?? 0);
    refuseIfTooMany('cells', (cells += row?.length ?? 0));
  });
  const read = cellReader(book);
  return Array.from(data, (row) => Array.from(row ?? [], read));
}

async function parse(source: Buffer | string): Promise<WorkBook> {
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

  // The library's own unpacking knows neither ZIP64 nor any limit.
  const { unpackWorkbook } = await import('./zip-archive.ts');
  const container: unknown = library.CFB.utils.cfb_new();
  const parts = await unpackWorkbook(source);
  // OpenDocument can do without its styles, and the library cannot.
  if (parts.has('content.xml') && !parts.has('styles.xml')) parts.set('styles.xml', Buffer.from('<styles/>'));
  for (const [name, part] of parts) {
    if (name === 'META-INF/manifest.xml' && part.includes('encryption-data')) throw new Error('Encrypted');
    const content = name === 'content.xml' ? Buffer.from(preparedContent(part.toString())) : part;
    library.CFB.utils.cfb_add(container, name, content, { unsafe: true });
  }
  return (library as unknown as { parse_zip(zip: unknown, options: object): WorkBook }).parse_zip(
    container,
    options,
  );
}

/** Takes the bytes of a workbook, or the text of a table in markup. */
export async function readWorkbook(source: Buffer | string): Promise<WorkbookSheet[]> {
  let book: WorkBook;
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
