import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, isAbsolute } from 'node:path';
import { Refusal } from '../../src-core/errors.ts';
import { readBytes } from '../files/disk.ts';
import { undated } from '../store/versions.ts';

export interface OpenFile {
  name: string;
  bytes: Uint8Array;
  /** Where it can be read again. */
  path?: string;
}

/** Compares piece by piece, so that a large file is not in memory twice. */
async function holds(path: string, bytes: Uint8Array): Promise<boolean> {
  const found = await stat(path);
  if (!found.isFile() || found.size !== bytes.length) return false;
  let at = 0;
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>)
    if (!chunk.equals(bytes.subarray(at, (at += chunk.length)))) return false;
  return at === bytes.length;
}

/** Another process must not make this one read files of its choosing, so a path counts only if its bytes came too. */
export async function withProvenPath({ name, bytes, path }: OpenFile): Promise<OpenFile> {
  if (!path || !isAbsolute(path) || basename(path) !== name) return { name, bytes };
  return (await holds(path, bytes).catch(() => false)) ? { name, bytes, path } : { name, bytes };
}

export async function reopen(path: string): Promise<OpenFile> {
  try {
    return { name: basename(path), bytes: await readBytes(path), path };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const message = `${error.message} Put it back, or give the new file in its place. Nothing was saved.`;
    throw new Refusal(message, null, [], 'missing-file');
  }
}

/** The one of these that has a file's name, or has it but for a date. */
export function successorOf<File extends { name: string }>(name: string, files: File[]): File | undefined {
  const alike = files.filter((file) => undated(file.name) === undated(name));
  const same = alike.find((file) => file.name === name);
  if (same || alike.length < 2) return same ?? alike[0];
  const names = alike.map((file) => file.name).join(' and ');
  throw new Refusal(`${names} could each be the new ${name}. Give one of them.`, 'files');
}

export function refuseStrays(files: OpenFile[], names: string[]): void {
  const stray = files.find((file) => !names.some((name) => successorOf(name, [file])));
  if (!stray) return;
  const known = [...new Set(names)].join(', ') || 'none';
  throw new Refusal(
    `${stray.name} is not named like any file behind this run (${known}).`,
    'files',
    [],
    'unknown-file',
  );
}

export const unrecognisable = (file: string, reason: string) =>
  new Refusal(
    `${file} is not what it was: ${reason.replace(/\.$/, '')}. Nothing was saved.`,
    null,
    [],
    'unrecognisable-file',
  );
