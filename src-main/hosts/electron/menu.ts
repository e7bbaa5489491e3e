import { app, Menu, shell, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';
import type { Command } from '../../workstation/bridge.ts';
import type { Desktop } from './desktop.ts';
import { logFile } from './log.ts';
import { preferences } from './preferences.ts';

type Item = MenuItemConstructorOptions;

const SEPARATOR: Item = { type: 'separator' };
const SCREENS: [string, Command][] = [
  ['Data', 'data'],
  ['Calibrate', 'calibrate'],
  ['Price', 'price'],
  ['Book', 'book'],
  ['Runs', 'runs'],
  ['Desk', 'desk'],
];

export function setMenu(desktop: Desktop): void {
  const isMac = process.platform === 'darwin';
  const command = (label: string, name: Command, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => desktop.push({ command: name }),
  });
  const step = (label: string, offset: number, accelerator: string): Item => ({
    label,
    accelerator,
    // By offset, because `goBack` skips the screens that were reached without a click in the page.
    click() {
      const { navigationHistory } = desktop.page;
      if (navigationHistory.canGoToOffset(offset)) navigationHistory.goToOffset(offset);
    },
  });
  // In a label, & marks the access key.
  const recent = preferences().workspaces.map((file): Item => ({
    label: file.replaceAll('&', '&&'),
    click: () => void desktop.open(file),
  }));
  const template: Item[] = [
    ...(isMac ? [{ role: 'appMenu' as const }] : []),
    {
      label: '&File',
      submenu: [
        { label: 'New Workspace…', accelerator: 'CmdOrCtrl+N', click: () => void desktop.newWorkspace() },
        { label: 'Open Workspace…', accelerator: 'CmdOrCtrl+O', click: () => void desktop.chooseWorkspace() },
        { label: 'Open Recent', enabled: recent.length > 0, submenu: recent },
        SEPARATOR,
        { label: 'Import…', accelerator: 'CmdOrCtrl+I', click: () => void desktop.chooseImport() },
        command('Save Run', 'save', 'CmdOrCtrl+S'),
        SEPARATOR,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        ...SCREENS.map(([label, name], index) => command(label, name, `CmdOrCtrl+${index + 1}`)),
        SEPARATOR,
        step('Back', -1, isMac ? 'Cmd+[' : 'Alt+Left'),
        step('Forward', 1, isMac ? 'Cmd+]' : 'Alt+Right'),
        SEPARATOR,
        { role: 'resetZoom' },
        // The role's own shortcut needs Shift on most keyboards.
        { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
        ...(app.isPackaged ? [] : [{ role: 'toggleDevTools' as const }]),
      ],
    },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [
        command('Examples', 'examples'),
        { label: 'Show Log File', click: () => shell.showItemInFolder(logFile()) },
        ...(isMac ? [] : [{ label: 'About Counterweight', click: () => app.showAboutPanel() }]),
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

/** Electron has no menu of its own for a right click on text. */
export function addContextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    if (!isEditable && !selectionText) return;
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const);
    Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
}
