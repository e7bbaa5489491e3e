import { Refusal } from '../../src-core/errors.ts';
import { listSome, quoted } from '../../src-core/import/cells/cells.ts';
import { openSheet, unread } from '../../src-core/import/read-sheet.ts';
import { sameName } from '../../src-core/import/table/reader.ts';
import { withCaveats, type ReadOptions, type Reading } from '../../src-core/import/reading.ts';
import { decode } from './decode.ts';
import { readDelimited } from './delimited.ts';
import { refuseIfTooLarge } from './disk.ts';
import { isMarkupTable, isWorkbook, readWorkbook, type WorkbookSheet } from './workbook.ts';

/** Reads one series of an opened file. */
type Read = (column?: string) => Reading;

/** How files that hold no table begin, and what to do about them. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^%PDF/, 'It is a PDF. Copy its table into a spreadsheet, or paste it.'],
  [/^(?:.\x8b|BZh\d1AY|.7zXZ|7z\xbc\xaf|Rar!)/s, 'It is compressed. Unpack it, and open the table inside.'],
  [/^PAR1/, 'It is a Parquet file. Save the table as CSV.'],
  [/^\s*(?:\{\s*"|\[\s*[[{])/, 'It is JSON. Save the table as CSV or as a workbook.'],
  [
    /^version https:\/\/git-lfs/,
    'It is a Git LFS pointer, not the data. Fetch the file with "git lfs pull".',
  ],
];

function refuseIfNotText(text: string, encodingGiven: boolean): void {
  const start = text.slice(0, 4000);
  if (start.trim() === '' && text.trim() === '') throw new Refusal('The file is empty.');
  if (/^\s*<(?:!doctype|html|\?xml)/i.test(start)) {
    throw new Refusal('It is a web page or XML with no table in it. The download may have failed.');
  }
  if (start.replace(/[^\p{Cc}\ufffd]|\s/gu, '').length > start.length / 20) {
    const cause = encodingGiven ? 'is not text in that encoding' : 'is neither text nor a workbook';
    throw new Refusal(`The file ${cause}.`, 'encoding');
  }
}

/** A question about a sheet shows that it holds data. One with no dates or tenors in it does not. */
const holdsData = ({ data, problem }: Reading) =>
  data !== null || ['column', 'dateOrder', 'decimalMark', 'unit', 'type'].includes(problem?.option ?? '');

/** Reads the sheet asked for, or else the first that holds data. */
function openWorkbook(sheets: WorkbookSheet[], fileName: string, options: ReadOptions): Read {
  const names = sheets.map((sheet) => sheet.name);
  const { sheet: wanted } = options;
  const asked =
    sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => wanted && sameName(name, wanted));
  if (wanted !== undefined && !asked) {
    const refusal = new Refusal(
      `There is no sheet ${quoted(wanted)}. The sheets are ${listSome(names)}.`,
      'sheet',
    );
    return () => ({ ...unread(refusal, options), sheets: names });
  }
  const visible = sheets.filter((sheet) => !sheet.hidden);
  const opened = (asked ? [asked] : visible.length > 0 ? visible : sheets).map(
    ({ name, serialShift, rows }): Read => {
      let read: Read | undefined;
      return (column) => {
        read ??= openSheet(
          { label: `${fileName} ${name}`, separator: null, serialShift, rows: rows() },
          { ...options, sheet: name },
        );
        return { ...read(column), sheets: names };
      };
    },
  );
  return (column) => {
    const found: Reading[] = [];
    for (const read of opened) {
      const reading = read(column);
      if (column === undefined ? holdsData(reading) : reading.data) found.push(reading);
      if (found.length === 2) break;
    }
    if (found.length === 0) {
      const readings = opened.map((read) => read(column));
      return readings.find(holdsData) ?? readings.reduce((a, b) => (b.head.length > a.head.length ? b : a));
    }
    const [first, second] = found;
    if (!second) return first;
    const message = `The sheet ${first.options.sheet} was read. ${second.options.sheet} holds data too.`;
    return withCaveats(first, [...first.caveats, { code: 'other-sheets', message }]);
  };
}

async function open(source: Uint8Array, fileName: string, options: ReadOptions): Promise<Read> {
  refuseIfTooLarge('The file', source.length);
  const bytes = Buffer.from(source.buffer, source.byteOffset, source.length);
  const label = fileName.replace(/\.\w+$/, '');
  if (isWorkbook(bytes)) return openWorkbook(await readWorkbook(bytes), label, options);
  const other = OTHER_FORMATS.find(([start]) => start.test(bytes.toString('latin1', 0, 100)));
  if (other) throw new Refusal(other[1]);

  const { text, encoding, caveats } = await decode(bytes, options.encoding);
  if (isMarkupTable(text)) return openWorkbook(await readWorkbook(text.trimStart()), label, options);
  refuseIfNotText(text, options.encoding !== undefined);
  const { rows, separator } = readDelimited(text, options.separator);
  const read = openSheet(
    { label, separator, rows },
    { ...options, ...(encoding && { encoding }), separator },
  );
  return (column) => {
    const reading = read(column);
    return withCaveats(reading, [...caveats, ...reading.caveats]);
  };
}

/** Parses a file once, to read any of its series. One that cannot be read gives readings with a `problem`. */
export async function openData(bytes: Uint8Array, fileName: string, options: ReadOptions): Promise<Read> {
  try {
    const read = await open(bytes, fileName, options);
    return (column) => {
      try {
        return read(column);
      } catch (error) {
        return unread(error, options);
      }
    };
  } catch (error) {
    const reading = unread(error, options);
    return () => reading;
  }
}

export async function readData(bytes: Uint8Array, fileName: string, options: ReadOptions): Promise<Reading> {
  return (await openData(bytes, fileName, options))(options.column);
}
