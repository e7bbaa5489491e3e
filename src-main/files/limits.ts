import { Refusal } from '../../src-core/errors.ts';

export const MAX_FILE_BYTES = 200 * 2 ** 20;
/** A workbook is a zip archive. The parts that are held whole take about ten times their unpacked size in memory. */
export const MAX_UNPACKED_BYTES = 200 * 2 ** 20;
/** With the sheets of an .xlsx, which are read as they are unpacked. */
export const MAX_STREAMED_BYTES = 1000 * 2 ** 20;
export const MAX_ARCHIVE_PARTS = 10_000;

export const TABLE_LIMITS = { rows: 5_000_000, columns: 16_384, cells: 20_000_000 };

export function refuseIfTooMany(what: keyof typeof TABLE_LIMITS, count: number): void {
  if (count <= TABLE_LIMITS[what]) return;
  const limit = TABLE_LIMITS[what].toLocaleString('en-US');
  throw new Refusal(
    `It has more than the limit of ${limit} ${what}. Split it, or keep only the series you need.`,
  );
}

export function refuseIfUnpacksTo(bytes: number, limit = MAX_UNPACKED_BYTES): void {
  if (bytes <= limit) return;
  throw new Refusal(
    `The workbook unpacks to more than the limit of ${limit / 2 ** 20} MB. Split it, or save the sheet as CSV.`,
  );
}
