import { z } from 'zod';
import { caveatText, type Caveat } from '../errors.ts';
import { isIsoDate, type IsoDate } from '../market/dates.ts';
import { DATA_TYPES, type DataSet, type DataType } from '../market/data-set.ts';

const ABOVE_ZERO = 'must be a number above zero';
const date = z.string().refine(isIsoDate, 'must be a date such as 2024-06-28');

/** How a user overrules the importer. Each is a key of a job's file reference, a flag and a control in the preview. */
export const readOptionsSchema = z.strictObject({
  type: z.enum(DATA_TYPES).optional(),
  /** Which of the file's series: a column, a name in a stacked file, a rating, or the date of a curve or chain. */
  column: z.string().optional(),
  /** Of many dated curves, chains or sets of quotes, the last on or before this date. A history ends there. */
  asOf: date.optional(),
  /** The column of values, in a file whose series are stacked. In a table of trades, the quantity. */
  valueColumn: z.string().optional(),
  /** In a table of trades, the maturity. */
  dateColumn: z.string().optional(),
  counterpartyColumn: z.string().optional(),
  nettingSetColumn: z.string().optional(),
  underlyingColumn: z.string().optional(),
  typeColumn: z.string().optional(),
  strikeColumn: z.string().optional(),
  sideColumn: z.string().optional(),
  multiplierColumn: z.string().optional(),
  idColumn: z.string().optional(),
  symbolColumn: z.string().optional(),
  currencyColumn: z.string().optional(),
  /** In a table of trades, a column that does not change them, whatever it seems to say. */
  ignoredColumn: z.string().optional(),
  /** Of every trade that names none. */
  counterparty: z.string().trim().min(1, 'must be a name').max(200, 'is too long').optional(),
  /** The units of the underlying in one contract, for every trade that gives none. */
  multiplier: z.number(ABOVE_ZERO).positive(ABOVE_ZERO).max(1e12, 'must be at most 1e12').optional(),
  /** Of a chain that gives none. */
  expiry: date.optional(),
  sheet: z.string().optional(),
  /** Of a statement that holds several tables. */
  section: z.string().optional(),
  encoding: z.string().optional(),
  separator: z.string().optional(),
  /** Counted from 1; 0 says that there is no header. */
  headerRow: z.int().min(0).optional(),
  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional(),
  decimalMark: z.enum(['.', ',']).optional(),
  unit: z.enum(['decimal', 'percent', 'bp']).optional(),
  /** What a curve's numbers are: zero rates with this compounding, par yields or discount factors. */
  quotedAs: z.enum(['continuous', 'annual', 'semiannual', 'par', 'discount']).optional(),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;

export type ColumnOption = Extract<keyof ReadOptions, `${string}Column`>;

/** The option that names each column of a table of trades. */
export const TRADE_OPTIONS = {
  counterparty: 'counterpartyColumn',
  nettingSet: 'nettingSetColumn',
  underlying: 'underlyingColumn',
  type: 'typeColumn',
  strike: 'strikeColumn',
  maturity: 'dateColumn',
  quantity: 'valueColumn',
  side: 'sideColumn',
  multiplier: 'multiplierColumn',
  id: 'idColumn',
  symbol: 'symbolColumn',
  currency: 'currencyColumn',
  ignored: 'ignoredColumn',
} as const satisfies Record<string, ColumnOption>;

export interface ColumnReading {
  header: string;
  /** What the column is used for, such as "date" or "price"; null when it is not used. */
  role: string | null;
  /** How its cells are read, in words: "day/month/year", "decimal comma". */
  format: string;
  /** The first few cells as they were understood, with dates in ISO form. */
  sample: string[];
}

/** How a file was read. One that cannot be read still gets this far, so that its preview can be shown. */
export interface Reading {
  /** The data, or null when `problem` says why there is none. */
  data: DataSet | null;
  /** `option` names the read option that would settle it. */
  problem: { message: string; option: keyof ReadOptions | null } | null;
  /** The options in force, given or detected. Passing them back gives the same reading. */
  options: ReadOptions;
  /** Other types of data that the file also holds, such as the zero rates beside CDS quotes. */
  otherTypes: DataType[];
  /** The values that `options.column` can take. */
  choices: string[];
  sheets: string[];
  /** The values that `options.section` can take. */
  sections: string[];
  columns: ColumnReading[];
  /** The first rows as they stand in the file. */
  head: string[][];
  /** Rows are counted from 1, as in the file. At most the first 200 are listed. */
  skipped: { row: number; reason: string }[];
  skippedCount: number;
  /** The date of a curve, a chain or a set of quotes, where the file gives one. */
  asOf: IsoDate | null;
  caveats: Caveat[];
  /** The caveats as text. */
  warnings: string[];
}

export const withCaveats = (reading: Reading, caveats: Caveat[]): Reading => ({
  ...reading,
  caveats,
  warnings: caveats.map(caveatText),
});
