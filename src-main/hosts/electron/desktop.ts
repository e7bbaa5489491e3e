import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import { Refusal, toProblem } from '../../../src-core/errors.ts';
import { readBytes } from '../../files/disk.ts';
import type { Reply } from '../../workstation/api.ts';
import type { Push } from '../../workstation/bridge.ts';
import { Workstation } from '../../workstation/workstation.ts';
import { installation } from '../installation.ts';
import { CHANNELS, PAGE } from './channels.ts';
import { askToOpen, askToSave, confirmAbandon, DATA_FILES, WORKSPACE_FILES } from './dialogs.ts';
import { log } from './log.ts';
import { preferences, remember } from './preferences.ts';
import { createWindow } from './window.ts';
import { spawnUtilityProcess } from './workers.ts';

const RECENT_WORKSPACES = 8;

interface OpenCall {
  control: AbortController;
  /** Set once the call has run long enough to report. */
  fraction?: number;
}

/** The one window, with the workspace that it shows. */
export class Desktop {
  readonly window: BrowserWindow = createWindow();
  private workstation: Workstation | null = null;
  private calls = new Map<unknown, OpenCall>();
  private readonly onOpened: () => void;

  constructor(onOpened: () => void) {
    this.onOpened = onOpened;
    this.window.on('close', (event) => {
      if (!this.mayAbandon('Quit')) event.preventDefault();
    });
    this.window.on('closed', () => this.workstation?.close());
    this.window.webContents.on('did-navigate', () => this.cancelAll());
    this.window.webContents.on('render-process-gone', (_event, { reason }) => {
      log(`The window's process ended: ${reason}`);
      this.cancelAll();
      if (reason === 'clean-exit') return;
      const message = 'The window stopped unexpectedly. Saved runs and drafts are kept.';
      void dialog
        .showMessageBox(this.window, { type: 'error', message, buttons: ['Reload', 'Quit'], cancelId: 1 })
        .then(({ response }) => (response === 0 ? this.load() : this.window.close()));
    });
  }

  private load(): void {
    this.window.loadURL(PAGE).catch((error: unknown) => log(`The page did not load: ${String(error)}`));
  }

  private running(): number[] {
    return [...this.calls.values()].flatMap((call) => call.fraction ?? []);
  }

  private mayAbandon(action: string): boolean {
    return this.running().length === 0 || confirmAbandon(this.window, action);
  }

  private showProgress(): void {
    const fractions = this.running();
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
    await dialog.showMessageBox(this.window, { type: 'error', message });
  }

  push(push: Push): void {
    if (!this.window.isDestroyed()) this.window.webContents.send(CHANNELS.push, push);
  }

  async call(id: unknown, method: unknown, parameters: unknown): Promise<Reply> {
    if (!this.workstation) return { error: { message: 'No workspace is open.', field: null } };
    const { calls } = this;
    const call: OpenCall = { control: new AbortController() };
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
    if ('error' in reply && reply.error.message.startsWith('Unexpected'))
      log(`${String(method)}: ${reply.error.message}`);
    return reply;
  }

  cancel(id: unknown): void {
    this.calls.get(id)?.control.abort();
  }

  /** A workspace that cannot be opened leaves the present one in place. */
  async open(file: string, mayCreate = false): Promise<boolean> {
    if (file === this.workstation?.file) return true;
    if (!this.mayAbandon('Switch workspace')) return false;
    const next = new Workstation({ ...installation, file, spawn: spawnUtilityProcess });
    try {
      if (!mayCreate && !existsSync(file))
        throw new Refusal(`The workspace ${file} is not there. It may have been moved.`);
      await next.call('workspace.describe', {});
    } catch (error) {
      next.close();
      await this.complain(error);
      return false;
    }
    // Until the new page is there, the old one must not write its drafts into the new workspace.
    const previous = this.workstation;
    if (previous) await this.window.loadURL('about:blank');
    previous?.close();
    this.workstation = next;
    next.pool.warmUp();
    this.load();
    log(`Opened ${file}`);
    const others = preferences().workspaces.filter((known) => known !== file);
    remember({ workspaces: [file, ...others].slice(0, RECENT_WORKSPACES) });
    this.onOpened();
    return true;
  }

  async chooseWorkspace(): Promise<boolean> {
    const file = await askToOpen(this.window, 'Open a workspace', WORKSPACE_FILES);
    return file !== null && this.open(file);
  }

  /** Choosing a workspace that exists opens it. It is never replaced. */
  async newWorkspace(): Promise<boolean> {
    const file = await askToSave(this.window, 'New workspace', 'Workspace.counterweight');
    return file !== null && this.open(file, true);
  }

  async chooseImport(): Promise<void> {
    const path = await askToOpen(this.window, 'Import', DATA_FILES);
    try {
      if (path) this.push({ file: { name: basename(path), bytes: await readBytes(path) } });
    } catch (error) {
      await this.complain(error);
    }
  }
}
