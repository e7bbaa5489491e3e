import { createHash } from 'node:crypto';

const ROWS_AT_ONCE = 500;

export function sha256(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Identifies a data set by what it holds, whichever file it came from. */
export function contentHash({ type, content }: { type: string; content: unknown }): string {
  if (!Array.isArray(content)) return sha256(JSON.stringify([type, content]));
  // The same text, without all of a long list's in memory at once.
  const hash = createHash('sha256').update(`[${JSON.stringify(type)},[`);
  for (let at = 0; at < content.length; at += ROWS_AT_ONCE)
    hash.update((at > 0 ? ',' : '') + JSON.stringify(content.slice(at, at + ROWS_AT_ONCE)).slice(1, -1));
  return hash.update(']]').digest('hex');
}
