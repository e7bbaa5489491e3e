import { bridge, call, type CallOptions } from '../host/api.ts';

export interface Incoming {
  name: string;
  bytes: Uint8Array;
  path?: string;
}

/** Hands a file to the workstation, with its path where the host knows it. */
export async function openFile(source: File | Incoming, options?: CallOptions) {
  if (!(source instanceof File)) return call('files.open', source, options);
  const bytes = new Uint8Array(await source.arrayBuffer());
  return call(
    'files.open',
    { name: source.name, bytes, path: bridge.pathOf?.(source) || undefined },
    options,
  );
}

/** The workstation's numbers for these files. */
export async function openFiles(sources: (File | Incoming)[], options: CallOptions): Promise<number[]> {
  const numbers = [];
  for (const source of sources) numbers.push((await openFile(source, options)).file);
  return numbers;
}
