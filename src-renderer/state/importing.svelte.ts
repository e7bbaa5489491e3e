import type { DataType } from '../../src-core/market/data-set.ts';
import type { DataSetInfo } from '../../src-core/report/run.ts';
import { call } from '../host/api.ts';
import { go } from './navigation.svelte.ts';
import { openFile, type Incoming } from './open-files.ts';
import { attempt, toast } from './toasts.svelte.ts';
import { workspace } from './workspace.svelte.ts';

export interface PendingImport {
  name: string;
  /** The workstation's number for the open file. */
  file: number;
  /** Set when a form asked for data of one type. */
  type?: DataType;
  finish(sets: DataSetInfo[]): void;
}

/** The file whose preview is on screen. */
export const importing = $state<{ pending: PendingImport | null }>({ pending: null });

async function importBundle(file: number): Promise<void> {
  const imported = await attempt('Importing runs', () => call('runs.import', { file }));
  if (!imported) return;
  await workspace.changed();
  toast(`${imported.added.length} runs added, ${imported.alreadyHere} already here.`);
  go({ screen: 'runs' });
}

export const pasted = (text: string): Incoming => ({
  name: 'Pasted table.txt',
  bytes: new TextEncoder().encode(text),
});

/** Shows a file's preview, and gives the data sets that the user then imports from it. */
export async function importFile(source: File | Incoming, type?: DataType): Promise<DataSetInfo[]> {
  const { name } = source;
  const opened = await attempt(`Opening ${name}`, (options) => openFile(source, options));
  if (opened?.isBundle) await importBundle(opened.file);
  if (!opened || opened.isBundle) return [];
  importing.pending?.finish([]);
  const { promise, resolve } = Promise.withResolvers<DataSetInfo[]>();
  importing.pending = { name, file: opened.file, type, finish: resolve };
  const sets = await promise;
  if (importing.pending?.file === opened.file) importing.pending = null;
  return sets;
}

/** One after another, ending on the Data screen. */
export async function importFiles(sources: (File | Incoming)[]): Promise<void> {
  for (const source of sources) {
    const [first] = await importFile(source);
    if (first) go({ screen: 'data', id: first.id });
  }
}

export function chooseFiles(multiple: boolean): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}
