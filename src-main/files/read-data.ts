import Papa from 'papaparse';
import type { ReadOptions, Reading } from '../../src-core/import/reading.ts';
import { isIsoDate } from '../../src-core/market/dates.ts';
import { priceWarnings } from '../../src-core/market/series-checks.ts';

function isoDate(text: string): string {
  const parts = /^(\d\d?)\/(\d\d?)\/(\d{4})$/.exec(text);
  return parts ? `${parts[3]}-${parts[1].padStart(2, '0')}-${parts[2].padStart(2, '0')}` : text;
}

/** Reads a price history with dates in its first column. */
export async function readData(bytes: Uint8Array, fileName: string, options: ReadOptions): Promise<Reading> {
  const rows = Papa.parse<string[]>(new TextDecoder().decode(bytes), { skipEmptyLines: true }).data;
  const [header = [], ...body] = rows;
  const choices = header.slice(1);
  const column =
    options.column ??
    (choices.length === 1 ? choices[0] : ['Adj Close', 'Close'].find((name) => choices.includes(name)));
  const reading: Reading = {
    data: null,
    problem: null,
    options: { ...options, type: 'prices', column },
    otherTypes: [],
    choices,
    sheets: [],
    columns: [],
    head: rows.slice(0, 12),
    skipped: [],
    skippedCount: 0,
    warnings: [],
  };
  if (column === undefined || !choices.includes(column)) {
    return {
      ...reading,
      problem: { message: `Choose a column of ${fileName}: ${choices.join(', ')}.`, option: 'column' },
    };
  }
  const dates = body.map((row) => isoDate(row[0]));
  const values = body.map((row) => Number(row[header.indexOf(column)]));
  const bad = dates.findIndex((date, i) => !isIsoDate(date) || !(values[i] > 0) || date <= dates[i - 1]);
  if (bad >= 0) {
    return {
      ...reading,
      problem: { message: `Row ${bad + 2} needs a later date and a positive price.`, option: null },
    };
  }
  return {
    ...reading,
    data: { type: 'prices', content: { dates, values } },
    warnings: priceWarnings({ dates, values }),
  };
}

/** Several series of one file. */
export async function readEach(
  bytes: Uint8Array,
  fileName: string,
  options: ReadOptions,
  columns: string[],
): Promise<Reading[]> {
  return Promise.all(columns.map((column) => readData(bytes, fileName, { ...options, column })));
}
