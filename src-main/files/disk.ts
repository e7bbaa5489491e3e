import { randomUUID } from 'node:crypto';
import { open, readFile, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Refusal } from '../../src-core/errors.ts';
import { MAX_FILE_BYTES } from './limits.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
};

function reasonFor(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

export function refuseIfTooLarge(name: string, size: number, field: string | null = null): void {
  const megabytes = (bytes: number) => `${Math.ceil(bytes / 2 ** 20)} MB`;
  if (size <= MAX_FILE_BYTES) return;
  throw new Refusal(
    `${name} is ${megabytes(size)}, and the limit is ${megabytes(MAX_FILE_BYTES)}. Split it.`,
    field,
  );
}

export async function readBytes(path: string, field: string | null = null): Promise<Uint8Array> {
  try {
    refuseIfTooLarge(path, (await stat(path)).size, field);
    return await readFile(path);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(`Cannot read ${path}${field ? ` (${field})` : ''}: ${reasonFor(error)}.`, field);
  }
}

/** Writes beside the target and then renames, so a failure leaves no partial file and keeps the old one. */
export async function writeWhole(path: string, bytes: Uint8Array | string): Promise<void> {
  const partial = join(dirname(path), `.${basename(path).slice(0, 100)}.${randomUUID()}.partial`);
  try {
    const file = await open(partial, 'wx');
    try {
      await file.writeFile(bytes);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw new Refusal(`Cannot write ${path}: ${reasonFor(error)}.`);
  }
}
