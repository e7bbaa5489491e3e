import { createHash } from 'node:crypto';

export function sha256(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Identifies a data set by what it holds, whichever file it came from. */
export function contentHash({ type, content }: { type: string; content: unknown }): string {
  return sha256(JSON.stringify([type, content]));
}
