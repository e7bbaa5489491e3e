import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { fromBufferPromise, type Entry } from 'yauzl';
import { Refusal } from '../../src-core/errors.ts';
import { MAX_ARCHIVE_PARTS, MAX_UNPACKED_BYTES } from './limits.ts';

const MAIN_PART = /(?:^|\/)workbook\.(?:xml|bin)$|^content\.xml$/i;

/** The parts of a workbook by name. Refuses another kind of archive or too large a one, and throws if it is damaged. */
export async function unpackWorkbook(bytes: Buffer): Promise<Map<string, Buffer>> {
  // With `validateEntrySizes` a part fails as soon as it passes its declared size, so that size can be trusted.
  const zip = await fromBufferPromise(bytes, { validateEntrySizes: true });
  if (zip.entryCount > MAX_ARCHIVE_PARTS)
    throw new Refusal(
      `The archive has more than the limit of ${MAX_ARCHIVE_PARTS.toLocaleString('en-US')} parts.`,
    );
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) entries.push(entry);
  if (!entries.some(({ fileName }) => MAIN_PART.test(fileName)))
    throw new Refusal('It is a zip archive and not a workbook. Unpack it, and open the table inside.');
  if (entries.some((entry) => entry.isEncrypted())) throw new Error('Encrypted');
  if (entries.reduce((total, entry) => total + entry.uncompressedSize, 0) > MAX_UNPACKED_BYTES) {
    throw new Refusal(
      `The workbook unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB. Save the sheet as CSV, which may be much larger.`,
    );
  }
  const parts = new Map<string, Buffer>();
  for (const entry of entries) {
    const part = await buffer(await zip.openReadStreamPromise(entry));
    // Neither library checks this, and a changed byte may be a changed price.
    if (crc32(part) !== entry.crc32) throw new RangeError('Wrong checksum');
    parts.set(entry.fileName, part);
  }
  return parts;
}
