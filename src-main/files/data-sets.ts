import { basename, extname } from 'node:path';
import { Refusal } from '../../src-core/errors.ts';
import type { Reading, ReadOptions } from '../../src-core/import/reading.ts';
import { meaningsOf } from '../../src-core/import/cells/vocabulary.ts';
import { presentData, summariseData } from '../../src-core/report/data-set.ts';
import type { SourcedData } from '../store/data-sets.ts';
import type { Preview } from '../workstation/api.ts';
import { contentHash, sha256 } from './hash.ts';
import { openData } from './read-data.ts';

interface File {
  name: string;
  bytes: Uint8Array;
  options: ReadOptions;
}

/** An import follows its preview, and need not parse the file again. The entry goes with the bytes. */
const previewed = new WeakMap<Uint8Array, { key: string; read: Awaited<ReturnType<typeof openData>> }>();
const keyOf = ({ name, options }: File) => JSON.stringify([name, options]);

export async function preview(file: File): Promise<Preview> {
  const read = await openData(file.bytes, file.name, file.options);
  previewed.set(file.bytes, { key: keyOf(file), read });
  const { data, ...reading } = read(file.options.column);
  return {
    ...reading,
    summary: data && summariseData({ ...data, asOf: reading.asOf }),
    presentation: data && presentData({ ...data, asOf: reading.asOf }),
    rows: data && Array.isArray(data.content) ? data.content : null,
  };
}

/** A header such as "Adj Close" says nothing of what was priced, and a date nothing of what was quoted. */
const isGeneric = (column: string) =>
  /^(?:\d|Column \d)/.test(column) || (column.length > 2 && meaningsOf(column).length > 0);

function nameFor(fileName: string, { options, choices }: Reading): string {
  const stem = basename(fileName, extname(fileName));
  if (!options.column) return stem;
  if (!isGeneric(options.column)) return options.column;
  return choices.length > 1 ? `${stem} ${options.column}` : stem;
}

/** A refusal's field is the read option that would settle it. */
export async function readDataSets({
  name,
  bytes,
  options,
  columns,
}: File & { columns?: string[] }): Promise<(SourcedData & Pick<Reading, 'caveats'>)[]> {
  const known = previewed.get(bytes);
  previewed.delete(bytes);
  const read =
    known?.key === keyOf({ name, bytes, options }) ? known.read : await openData(bytes, name, options);
  const sourceHash = sha256(bytes);
  return (columns ?? [options.column]).map((column) => {
    const reading = read(column);
    const { data, problem, warnings, caveats, asOf } = reading;
    const source = columns && columns.length > 1 ? `${name}, ${column}` : name;
    if (!data) throw new Refusal(`${source}: ${problem?.message}`, problem?.option);
    return {
      ...data,
      hash: contentHash(data),
      name: nameFor(name, reading).slice(0, 200),
      sourceFile: name,
      sourceHash,
      warnings,
      caveats,
      asOf,
    };
  });
}
