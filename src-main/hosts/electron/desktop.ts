import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { dialog, type BrowserWindow, type WebContents } from 'electron';
import { Refusal, toProblem } from '../../../src-core/errors.ts';
import { readBytes } from '../../files/disk.ts';
import type { Reply } from '../../workstation/api.ts';
import { DAMAGED } from '../../workstation/backup-api.ts';
import type { Push } from '../../workstation/bridge.ts';
import { Workstation } from '../../workstation/workstation.ts';
import { dataFolder, installation } from '../installation.ts';
import { CHANNELS, PAGE } from './channels.ts';
import {
  askToOpen,
  askToSave,
  confirmAbandon,
  confirmRestore,
  DATA_FILES,
  WORKSPACE_EXTENSION,
  WORKSPACE_FILES,
} from './dialogs.ts';
import { log } from './log.ts';
import { preferences, remember } from './preferences.ts';
import { createWindow } from './window.ts';
import { spawnUtilityProcess } from './workers.ts';

const RECENT_WORKSPACES = 8;
/** A call that has run this long is worth a warning, even if it reports no progress. */
const LONG_CALL_MS = 2000;

interface OpenCall {
  control: AbortController;
  startedAt: number;
  /** Set once the call has run long enough to report. */
  fraction?: number;
}

/** The one window, with the workspace that it shows. */
export class Desktop {
  readonly window: BrowserWindow = createWindow();
  /** Kept apart, because it is destroyed before the window is, and cannot be read from the window after that. */
  readonly page: WebContents = this.window.webContents;
  private workstation: Workstation | null = null;
  private calls = new Map<unknown, OpenCall>();
  private opening = Promise.resolve();
  private readonly onOpened: () => void;

  constructor(onOpened: () => void) {
    this.onOpened = onOpened;
    this.window.on('close', (event) => {
      if (!this.mayAbandon('Quit')) event.preventDefault();
    });
    this.window.on('closed', () => this.workstation?.close());
    // Windows logs off or shuts down without closing windows first.
    this.window.on('session-end', () => this.stop());
    this.page.on('did-navigate', () => this.cancelAll());
    this.page.on('preload-error', (_event, _path, error) =>
      log(`The preload script failed: ${error.message}`),
    );
    this.page.on('render-process-gone', (_event, { reason }) => {
      log(`The window's process ended: ${reason}`);
      this.cancelAll();
      if (reason === 'clean-exit' || this.window.isDestroyed()) return;
      const message = 'The window stopped unexpectedly. Saved runs and drafts are kept.';
      void dialog
        .showMessageBox(this.window, { type: 'error', message, buttons: ['Reload', 'Quit'], cancelId: 1 })
        .then(({ response }) => (response === 0 ? this.load() : this.window.close()));
    });
  }

  get lacksWorkspace(): boolean {
    return !this.workstation && !this.window.isDestroyed();
  }

  /** Closes the workspace at once, asking nothing. */
  stop(): void {
    this.workstation?.close();
  }

  /** Back must not lead to a blank page, or to the screens of another workspace. */
  private async load(url = PAGE): Promise<void> {
    try {
      await this.page.loadURL(url);
      this.page.navigationHistory.clear();
    } catch (error) {
      log(`The page did not load: ${String(error)}`);
    }
  }

  private mayAbandon(action: string): boolean {
    const isLong = ({ fraction, startedAt }: OpenCall) =>
      fraction !== undefined || Date.now() - startedAt > LONG_CALL_MS;
    return ![...this.calls.values()].some(isLong) || confirmAbandon(this.window, action);
  }

  private showProgress(): void {
    const fractions = [...this.calls.values()].flatMap((call) => call.fraction ?? []);
    if (!this.window.isDestroyed())
      this.window.setProgressBar(fractions.length > 0 ? Math.min(...fractions) : -1);
  }

  private cancelAll(): void {
    for (const call of this.calls.values()) call.control.abort();
    this.calls = new Map();
  }

  private async complain(error: unknown): Promise<void> {
    const { message } = toProblem(error);
    log(message);
    if (!this.window.isDestroyed()) await dialog.showMessageBox(this.window, { type: 'error', message });
  }

  push(push: Push): void {
    if (!this.page.isDestroyed()) this.page.send(CHANNELS.push, push);
  }

  async call(id: unknown, method: unknown, parameters: unknown): Promise<Reply> {
    if (!this.workstation) return { error: { message: 'No workspace is open.', field: null } };
    const { calls } = this;
    const call: OpenCall = { control: new AbortController(), startedAt: Date.now() };
    calls.set(id, call);
    const reply = await this.workstation.answer(method, parameters, {
      signal: call.control.signal,
      onProgress: (progress) => {
        call.fraction = progress.fraction;
        this.push({ call: Number(id), progress });
        this.showProgress();
      },
    });
    calls.delete(id);
    if (call.fraction !== undefined) this.showProgress();
    if ('error' in reply && reply.error.code === 'unexpected')
      log(`${String(method)}: ${reply.error.message}`);
    return reply;
  }

  cancel(id: unknown): void {
    this.calls.get(id)?.control.abort();
  }

  /** One at a time: several files may be double-clicked at once. */
  open(file: string, mayCreate = false): Promise<void> {
    this.opening = this.opening
      .then(() => this.switchTo(file, mayCreate))
      .catch((error: unknown) => this.complain(error));
    return this.opening;
  }

  /** A damaged workspace cannot show its own list of backups. Any other error is thrown again. */
  private async offerBackup(workstation: Workstation, error: unknown): Promise<void> {
    const [newest] =
      toProblem(error).code === DAMAGED ? (await workstation.call('backups.list', {})).backups : [];
    if (!newest || !(await confirmRestore(this.window, workstation.file, newest.madeAt))) throw error;
    await workstation.call('backups.restore', { name: newest.name });
  }

  /** A workspace that cannot be opened leaves the present one in place. */
  private async switchTo(file: string, mayCreate: boolean): Promise<void> {
    if (file === this.workstation?.file || this.window.isDestroyed()) return;
    if (!mayCreate && !existsSync(file))
      throw new Refusal(`The workspace ${file} is not there. It may have been moved.`);
    if (!this.mayAbandon('Switch workspace')) return;
    const next = new Workstation({ ...installation, file, spawn: spawnUtilityProcess });
    try {
      await next.call('workspace.describe', {}).catch((error: unknown) => this.offerBackup(next, error));
    } catch (error) {
      next.close();
      throw error;
    }
    // The old page writes its last drafts as it unloads, and they belong in the old workspace.
    if (this.workstation) await this.load('about:blank');
    if (this.window.isDestroyed()) return next.close();
    this.workstation?.close();
    this.workstation = next;
    next.stayOpen();
    log(`Opened ${file}`);
    const others = preferences().workspaces.filter((known) => known !== file);
    remember({ workspaces: [file, ...others].slice(0, RECENT_WORKSPACES) });
    this.onOpened();
    await this.load();
  }

  async chooseWorkspace(): Promise<void> {
    const file = await askToOpen(this.window, 'Open a workspace', WORKSPACE_FILES);
    if (file) await this.open(file);
  }

  /** Choosing a workspace that exists opens it. It is never replaced. */
  async newWorkspace(): Promise<void> {
    // Not in Documents, which is often synced or on a server.
    const file = await askToSave(this.window, 'New workspace', `New${WORKSPACE_EXTENSION}`, dataFolder());
    // The dialog on Linux does not add the extension.
    if (file) await this.open(file.endsWith(WORKSPACE_EXTENSION) ? file : file + WORKSPACE_EXTENSION, true);
  }

  async chooseImport(): Promise<void> {
    const path = await askToOpen(this.window, 'Import', DATA_FILES);
    try {
      if (path) this.push({ file: { name: basename(path), bytes: await readBytes(path), path } });
    } catch (error) {
      await this.complain(error);
    }
  }
}
