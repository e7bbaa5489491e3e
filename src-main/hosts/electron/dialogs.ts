import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import { app, dialog, type BrowserWindow, type FileFilter } from 'electron';
import { preferences, remember } from './preferences.ts';

export const WORKSPACE_EXTENSION = '.counterweight';

export const WORKSPACE_FILES: FileFilter[] = [
  { name: 'Counterweight workspace', extensions: [WORKSPACE_EXTENSION.slice(1)] },
];

export const DATA_FILES: FileFilter[] = [
  { name: 'Tables and bundles', extensions: ['csv', 'tsv', 'txt', 'dat', 'xlsx', 'xls', 'ods', 'cwbundle'] },
  { name: 'All files', extensions: ['*'] },
];

function lastFolder(): string {
  const { folder } = preferences();
  if (folder && existsSync(folder)) return folder;
  try {
    return app.getPath('documents');
  } catch {
    // It is redirected to a server that is out of reach.
    return homedir();
  }
}

function chosen(path: string | undefined): string | null {
  if (path) remember({ folder: dirname(path) });
  return path || null;
}

export async function askToOpen(window: BrowserWindow, title: string, filters: FileFilter[]) {
  const { filePaths } = await dialog.showOpenDialog(window, {
    title,
    filters,
    defaultPath: lastFolder(),
    properties: ['openFile'],
  });
  return chosen(filePaths[0]);
}

export async function askToSave(window: BrowserWindow, title: string, name: string, folder = lastFolder()) {
  const extension = extname(name).slice(1);
  const { filePath } = await dialog.showSaveDialog(window, {
    title,
    defaultPath: join(folder, basename(name)),
    filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return chosen(filePath);
}

export async function confirmRestore(window: BrowserWindow, file: string, madeAt: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: `The workspace ${file} is damaged.`,
    detail: `Its newest backup was made on ${new Date(madeAt).toLocaleString()}. Restoring it keeps the damaged file beside it.`,
    buttons: ['Restore', 'Cancel'],
    cancelId: 1,
    noLink: true,
  });
  return response === 0;
}

/** It blocks, because the close of a window must be decided before its event returns. */
export function confirmAbandon(window: BrowserWindow, action: string): boolean {
  const choice = dialog.showMessageBoxSync(window, {
    type: 'warning',
    message: 'A job is still running.',
    detail: 'Its result will be lost. Saved runs and drafts are kept.',
    buttons: ['Keep working', action],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  return choice === 1;
}
