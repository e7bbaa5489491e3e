import { crc32 } from 'node:zlib';
import { fromBufferPromise, type Entry } from 'yauzl';
import { Refusal } from '../../src-core/errors.ts';
import { MAX_ARCHIVE_PARTS, MAX_STREAMED_BYTES, refuseIfUnpacksTo } from './limits.ts';

const MAIN_PART = /(?:^|\/)workbook\.(?:xml|bin)$|^content\.xml$/i;

export interface ArchivePart {
  name: string;
  size: number;
  /** Its first bytes, as Latin-1. */
  start: string;
  /** All of its bytes. They must be read before the next part is asked for. */
  chunks: AsyncIterable<Buffer>;
}

async function* checked(first: Buffer[], rest: AsyncIterable<Buffer>, entry: Entry): AsyncIterable<Buffer> {
  let sum = 0;
  for (const chunks of [first, rest]) {
    for await (const chunk of chunks) {
      sum = crc32(chunk, sum);
      yield chunk;
    }
  }
  // Neither library checks this, and a changed byte may be a changed price.
  if (sum !== entry.crc32) throw new RangeError('Wrong checksum');
}

/** The parts of a workbook. Refuses another kind of archive or too large a one, and throws if it is damaged. */
export async function* unpackWorkbook(bytes: Buffer): AsyncIterable<ArchivePart> {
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
  refuseIfUnpacksTo(
    entries.reduce((total, entry) => total + entry.uncompressedSize, 0),
    MAX_STREAMED_BYTES,
  );
  for (const entry of entries) {
    const stream = (await zip.openReadStreamPromise(entry))[
      Symbol.asyncIterator
    ]() as AsyncIterableIterator<Buffer>;
    const next = await stream.next();
    const first = next.done ? [] : [next.value];
    const start = first[0]?.toString('latin1', 0, 1000) ?? '';
    yield {
      name: entry.fileName,
      size: entry.uncompressedSize,
      start,
      chunks: checked(first, stream, entry),
    };
  }
}
