/** A desk's files. Each is kept whole, and its request names it by hash: `{kept, name, …read options}`. */
import { basename, resolve } from 'node:path';
import { Refusal } from '../../../src-core/errors.ts';
import {
  isDataReference,
  isObject,
  valueAt,
  withValueAt,
  type JsonObject,
} from '../../../src-core/jobs/framework/paths.ts';
import type { DataType } from '../../../src-core/market/data-set.ts';
import { readBytes } from '../../files/disk.ts';
import { sha256 } from '../../files/hash.ts';
import type { OpenFile } from '../open-files.ts';
import type { Services } from '../services.ts';

/** The fields of a desk that take files. `prices` and `spreads` take lists of them. */
export const FILE_FIELDS = {
  trades: 'trades',
  prices: 'prices',
  index: 'prices',
  spreads: 'spreads',
  rate: 'curve',
  quotes: 'cds-quotes',
  bonds: 'bond-quotes',
  transitions: 'transitions',
  peers: 'peers',
} as const satisfies Record<string, DataType>;

export type FileField = keyof typeof FILE_FIELDS;

export const fieldFor = (type: DataType | undefined) =>
  (Object.keys(FILE_FIELDS) as FileField[]).find((field) => FILE_FIELDS[field] === type);

export interface FileUse {
  key: FileField;
  /** Its path in the request: "prices.1". */
  field: string;
  reference: JsonObject;
}

export function fileUses(request: unknown): FileUse[] {
  return (Object.keys(FILE_FIELDS) as FileField[]).flatMap((key) => {
    const value = valueAt(request, key);
    const isList = (key === 'prices' || key === 'spreads') && Array.isArray(value);
    const entries: unknown[] = isList ? value : [value];
    return entries.flatMap((reference, position) =>
      isObject(reference) && ('kept' in reference || isDataReference(reference))
        ? [{ key, field: isList ? `${key}.${position}` : key, reference }]
        : [],
    );
  });
}

/** A request with the files that it names, by field. */
export interface OpenDesk {
  request: unknown;
  files: Map<string, OpenFile & { hash: string }>;
}

export function withFile(desk: OpenDesk, field: string, file: OpenFile, options: JsonObject): OpenDesk {
  const hash = sha256(file.bytes);
  return {
    request: withValueAt(desk.request, field, { ...options, kept: hash, name: file.name }),
    files: new Map(desk.files).set(field, { ...file, hash }),
  };
}

/** A desk that came in a bundle has its series, but not its files. */
export function keptFile({ store }: Services, hash: string, name: string): OpenFile {
  const found = store.series.keptFile(hash);
  if (found) return { ...found, name };
  throw new Refusal(`The file ${name} is not in this workspace. Give it again.`, null, [], 'missing-file');
}

/** Only a job file, which has a `folder`, may name files on disk. */
export async function openDesk(services: Services, request: unknown, folder?: string): Promise<OpenDesk> {
  let desk: OpenDesk = { request, files: new Map() };
  for (const key of ['prices', 'spreads']) {
    const value = valueAt(request, key);
    if (isObject(value)) desk.request = withValueAt(desk.request, key, [value]);
  }
  for (const { field, reference } of fileUses(desk.request)) {
    const { file, kept, name, ...options } = reference;
    if (kept !== undefined) {
      desk.files.set(field, { ...keptFile(services, String(kept), String(name)), hash: String(kept) });
    } else if (file !== undefined) {
      if (folder === undefined) throw new Refusal(`Drop the file for ${field} on the desk.`, field);
      const path = resolve(folder, String(file));
      const bytes = await readBytes(path, `${field}.file`);
      desk = withFile(desk, field, { name: basename(path), bytes, path }, options);
    }
  }
  return desk;
}
