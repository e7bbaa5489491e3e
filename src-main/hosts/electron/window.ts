import { app, BrowserWindow, nativeTheme, protocol, screen, session, type Rectangle } from 'electron';
import { DARK_CHART, LIGHT_CHART } from '../../../src-core/report/chart-theme.ts';
import { installation } from '../installation.ts';
import { rendererFiles } from '../renderer-files.ts';
import { PAGE, SCHEME } from './channels.ts';
import { preferences, remember } from './preferences.ts';

/** Before the app is ready. */
export function confine(): void {
  // An AppImage's launcher may pass --no-sandbox. This call would take that back after Chromium has acted on it,
  // and the window would stay blank. The page gets no Node.js either way.
  if (!app.commandLine.hasSwitch('no-sandbox')) app.enableSandbox();
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** After the app is ready. The page copies text through the copy event, so it needs no permission at all. */
export async function serveRenderer(): Promise<void> {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  // The spelling checker would download a dictionary for each language, even when it is off.
  session.defaultSession.setSpellCheckerEnabled(false);
  session.defaultSession.setSpellCheckerLanguages([]);
  const findFile = await rendererFiles(installation.rendererFolder);
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(PAGE) ? await findFile(new URL(url).pathname) : null;
    return file
      ? new Response(file.bytes, { headers: file.headers })
      : new Response('Not found.', { status: 404 });
  });
}

/** The display that held the window last time may be gone. */
function isOnScreen({ x, y, width }: Rectangle): boolean {
  const [titleX, titleY] = [x + width / 2, y + 10];
  return screen
    .getAllDisplays()
    .some(
      ({ workArea: area }) =>
        titleX >= area.x && titleX < area.x + area.width && titleY >= area.y && titleY < area.y + area.height,
    );
}

export function createWindow(): BrowserWindow {
  const { bounds, maximized } = preferences();
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    ...(bounds && isOnScreen(bounds)
      ? bounds
      : { width: Math.min(width, 1440), height: Math.min(height, 900) }),
    minWidth: 1024,
    minHeight: 600,
    title: 'Counterweight',
    icon: installation.icon,
    backgroundColor: (nativeTheme.shouldUseDarkColors ? DARK_CHART : LIGHT_CHART).surface,
    webPreferences: {
      preload: installation.preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  window.on('close', () => remember({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }));
  return window;
}
