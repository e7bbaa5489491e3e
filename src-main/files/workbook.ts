/** From a workbook to the cells of its sheets. */
import type { CellObject, WorkBook } from '@e965/xlsx';
import { Refusal } from '../../src-core/errors.ts';
import type { Cell } from '../../src-core/import/cells/cells.ts';
import { SERIAL_1970 } from '../../src-core/import/cells/stamps.ts';
import { refuseIfTooMany } from './limits.ts';
import { checkWorkbookArchive } from './zip-archive.ts';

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

/** Takes the bytes of a workbook, or the text of a table in markup. */
export async function readWorkbook(source: Buffer | string): Promise<WorkbookSheet[]> {
  let book: WorkBook;
  try {
    if (typeof source !== 'string' && startsWith(source, ZIP)) checkWorkbookArchive(source);
    const { read } = await import('@e965/xlsx');
    const type = typeof source === 'string' ? 'string' : 'buffer';
    // `raw` keeps the library from guessing at dates and numbers in HTML.
    const only = { cellNF: true, cellText: false, cellHTML: false, cellFormula: false, raw: true };
    book = read(source, { type, dense: true, ...only });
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
