import { isUtf8 } from 'node:buffer';
import { Refusal } from '../../src-core/errors.ts';

export function unicodeForm(bytes: Buffer): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 shows in the zero half of each digit and separator.
  const start = bytes.subarray(0, 2000);
  const [even, odd] = [0, 1].map((half) => start.filter((byte, i) => byte === 0 && i % 2 === half).length);
  if (Math.max(even, odd) > start.length / 4 && Math.min(even, odd) < start.length / 20) {
    return odd > even ? 'utf-16le' : 'utf-16be';
  }
  return isUtf8(bytes) ? 'utf-8' : null;
}

/** For JSON, which is Unicode by its standard and has no preview in which to correct a guess. */
export function unicodeText(source: Uint8Array, name: string): string {
  const bytes = Buffer.from(source.buffer, source.byteOffset, source.length);
  const form = unicodeForm(bytes);
  if (form) return new TextDecoder(form).decode(bytes);
  const lines = bytes.toString('latin1').split('\n');
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
  throw new Refusal(`Line ${line} of ${name} is not in UTF-8. Save the file with that encoding.`);
}
