/** The entry of the desktop app. */
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { app, dialog } from 'electron';
import { desktopName } from '../../../package.json';
import { defaultWorkspace, installation } from '../installation.ts';
import { onStop } from '../stopping.ts';
import { Desktop } from './desktop.ts';
import { WORKSPACE_EXTENSION } from './dialogs.ts';
import { listenToWindow } from './ipc.ts';
import { log } from './log.ts';
import { addContextMenu, setMenu } from './menu.ts';
import { preferences } from './preferences.ts';
import { confine, serveRenderer } from './window.ts';

/** `--workspace FILE`, or the file that was double-clicked, which a Linux file manager may give as a URL. */
function workspaceIn(args: string[]): string | undefined {
  const { values, positionals } = parseArgs({
    args,
    options: { workspace: { type: 'string' } },
    strict: false,
  });
  const file = values.workspace ?? positionals.find((arg) => arg.endsWith(WORKSPACE_EXTENSION));
  if (typeof file !== 'string' || file === '') return undefined;
  return file.startsWith('file://') ? fileURLToPath(file) : resolve(file);
}

const describe = (error: unknown) => String(error instanceof Error ? error.stack : error);

let desktop: Desktop | undefined;
let asked =
  workspaceIn(process.argv.slice(1)) ??
  (process.env.COUNTERWEIGHT_WORKSPACE ? resolve(defaultWorkspace()) : undefined);

async function openFirstWorkspace(opening: Desktop): Promise<void> {
  const file = asked ?? preferences().workspaces.at(0) ?? defaultWorkspace();
  await opening.open(file, file === asked || file === defaultWorkspace());
  while (opening.lacksWorkspace) {
    const { response } = await dialog.showMessageBox(opening.window, {
      message: 'No workspace is open.',
      buttons: ['Open Another…', 'New Workspace…', 'Quit'],
      cancelId: 2,
    });
    if (response === 2) return app.quit();
    await (response === 0 ? opening.chooseWorkspace() : opening.newWorkspace());
  }
}

async function start(): Promise<void> {
  log(`Counterweight ${installation.version}, Electron ${process.versions.electron}, ${process.platform}`);
  app.setAboutPanelOptions({
    applicationName: 'Counterweight',
    applicationVersion: installation.version,
    copyright: 'Released under the MIT licence',
  });
  await serveRenderer();
  const started: Desktop = new Desktop(() => setMenu(started));
  desktop = started;
  onStop(() => {
    started.stop();
    app.exit(0);
  });
  listenToWindow(started);
  setMenu(started);
  addContextMenu(started.window);
  await openFirstWorkspace(started);
}

function bringForward(file: string | undefined): void {
  if (!desktop) {
    asked = file ?? asked;
    return;
  }
  if (desktop.window.isDestroyed()) return;
  if (desktop.window.isMinimized()) desktop.window.restore();
  desktop.window.focus();
  if (file) void desktop.open(file, true);
}

// The arguments that a second instance passes on may be reordered, so it sends its workspace apart from them.
if (app.requestSingleInstanceLock({ workspace: asked ?? null })) {
  confine();
  // The task bar matches the window to the installer's shortcut by this.
  if (process.platform === 'win32' && app.isPackaged)
    app.setAppUserModelId(basename(desktopName, '.desktop'));
  process.on('unhandledRejection', (error) => log(`Unhandled: ${describe(error)}`));
  process.on('uncaughtExceptionMonitor', (error) => log(`Uncaught: ${describe(error)}`));
  app.on('second-instance', (_event, _args, _folder, data) =>
    bringForward((data as { workspace?: string | null } | null)?.workspace ?? undefined),
  );
  app.on('open-file', (event, file) => {
    event.preventDefault();
    bringForward(file);
  });
  app.on('window-all-closed', () => app.quit());
  // Not awaited: the app gets ready only after this module has finished loading.
  app
    .whenReady()
    .then(start)
    .catch((error: unknown) => {
      log(`Could not start: ${describe(error)}`);
      dialog.showErrorBox('Counterweight could not start', String(error));
      app.exit(1);
    });
} else app.quit();
