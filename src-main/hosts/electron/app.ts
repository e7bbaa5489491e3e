/** The entry of the desktop app. */
import { resolve } from 'node:path';
import { app, dialog } from 'electron';
import { defaultWorkspace, installation } from '../installation.ts';
import { Desktop } from './desktop.ts';
import { listenToWindow } from './ipc.ts';
import { log } from './log.ts';
import { setMenu } from './menu.ts';
import { preferences } from './preferences.ts';
import { confine, serveRenderer } from './window.ts';

/** `--workspace FILE`, or the file that was double-clicked. */
function workspaceIn(args: string[]): string | undefined {
  const flag = args.indexOf('--workspace');
  const file = flag >= 0 ? args[flag + 1] : args.find((arg) => arg.endsWith('.counterweight'));
  return file && resolve(file);
}

let desktop: Desktop | undefined;
let asked =
  workspaceIn(process.argv) ??
  (process.env.COUNTERWEIGHT_WORKSPACE ? resolve(defaultWorkspace()) : undefined);

async function openFirstWorkspace(opening: Desktop): Promise<void> {
  const file = asked ?? preferences().workspaces.at(0) ?? defaultWorkspace();
  let isOpen = await opening.open(file, file === asked || file === defaultWorkspace());
  while (!isOpen) {
    const buttons = ['Open Another…', 'New Workspace…', 'Quit'];
    const { response } = await dialog.showMessageBox(opening.window, {
      message: 'No workspace is open.',
      buttons,
      cancelId: 2,
    });
    if (response === 2) return app.quit();
    isOpen = await (response === 0 ? opening.chooseWorkspace() : opening.newWorkspace());
  }
}

async function start(): Promise<void> {
  log(`Counterweight ${installation.version}, Electron ${process.versions.electron}, ${process.platform}`);
  app.setAboutPanelOptions({
    applicationName: 'Counterweight',
    applicationVersion: installation.version,
    copyright: 'Released under the MIT licence',
    iconPath: installation.icon,
  });
  await serveRenderer();
  const started: Desktop = new Desktop(() => setMenu(started));
  desktop = started;
  listenToWindow(started);
  setMenu(started);
  await openFirstWorkspace(started);
}

function bringForward(file: string | undefined): void {
  if (!desktop) {
    asked = file ?? asked;
    return;
  }
  if (desktop.window.isMinimized()) desktop.window.restore();
  desktop.window.focus();
  if (file) void desktop.open(file, true);
}

// The arguments that a second instance passes on may be reordered, so it sends its workspace apart from them.
if (app.requestSingleInstanceLock({ workspace: asked ?? null })) {
  confine();
  process.on('unhandledRejection', (error) =>
    log(`Unhandled: ${String(error instanceof Error ? error.stack : error)}`),
  );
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
      log(`Could not start: ${String(error)}`);
      dialog.showErrorBox('Counterweight could not start', String(error));
      app.exit(1);
    });
} else app.quit();
