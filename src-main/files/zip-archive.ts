import { crc32, inflateRawSync } from 'node:zlib';
import { Refusal } from '../../src-core/errors.ts';
import { MAX_UNPACKED_BYTES } from './limits.ts';

const END_OF_DIRECTORY = Buffer.from([0x50, 0x4b, 5, 6]);
const STORED = 0;

interface Entry {
  name: string;
  method: number;
  size: number;
  checksum: number;
  packed: Buffer;
}

/** The central directory of a zip archive. Throws a RangeError if it is damaged. */
function entriesOf(zip: Buffer): Entry[] {
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new RangeError('No directory');
  let at = zip.readUInt32LE(end + 16);
  return Array.from({ length: zip.readUInt16LE(end + 10) }, () => {
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((offset) =>
      zip.readUInt16LE(at + offset),
    );
    const header = zip.readUInt32LE(at + 42);
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const entry = {
      name: zip.toString('utf8', at + 46, at + 46 + nameLength),
      method: zip.readUInt16LE(at + 10),
      size: zip.readUInt32LE(at + 24),
      checksum: zip.readUInt32LE(at + 16),
      packed: zip.subarray(start, start + zip.readUInt32LE(at + 20)),
    };
    at += 46 + nameLength + extraLength + commentLength;
    return entry;
  });
}

/** Refuses an archive that is no Excel workbook or unpacks to too much, and throws if any part of it is damaged. */
export function checkWorkbookArchive(zip: Buffer): void {
  const entries = entriesOf(zip);
  if (!entries.some(({ name }) => /(?:^|[/\\])workbook\.(?:xml|bin)$/i.test(name))) {
    throw new Refusal(
      entries.some(({ name }) => name === 'content.xml')
        ? 'It is an OpenDocument file. Save it as .xlsx or CSV.'
        : 'It is a zip archive and not an Excel workbook. Unpack it, and open the table inside.',
    );
  }
  const tooLarge = () =>
    new Refusal(
      `The workbook unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB. Save the sheet as CSV, which may be much larger.`,
    );
  // 0xffffffff says that the size is kept elsewhere. No declared size is trusted, so that one can wait.
  const declared = entries.reduce((total, { size }) => total + (size === 0xffffffff ? 0 : size), 0);
  if (declared > MAX_UNPACKED_BYTES) throw tooLarge();
  let left = MAX_UNPACKED_BYTES;
  for (const { method, packed, checksum } of entries) {
    try {
      const part = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: left + 1 });
      // The spreadsheet library does not check this, and a changed byte may be a changed price.
      if (crc32(part) !== checksum) throw new RangeError('Wrong checksum');
      left -= part.length;
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : error;
    }
    if (left < 0) throw tooLarge();
  }
}
