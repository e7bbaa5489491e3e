import { Refusal } from '../../src-core/errors.ts';

export const MAX_FILE_BYTES = 200 * 2 ** 20;
/** A workbook is a zip archive, and takes about ten times its unpacked size in memory. */
export const MAX_UNPACKED_BYTES = 200 * 2 ** 20;
export const MAX_ARCHIVE_PARTS = 10_000;

export const TABLE_LIMITS = { rows: 5_000_000, columns: 16_384, cells: 20_000_000 };

export function refuseIfTooMany(what: keyof typeof TABLE_LIMITS, count: number): void {
  if (count <= TABLE_LIMITS[what]) return;
  const limit = TABLE_LIMITS[what].toLocaleString('en-US');
  throw new Refusal(
    `It has more than the limit of ${limit} ${what}. Split it, or keep only the series you need.`,
  );
}
