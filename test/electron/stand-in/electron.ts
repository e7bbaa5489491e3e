/**
 * A stand-in for the `electron` module. It keeps the documented rules that the host could break, and has nothing
 * that the host does not use. docs/desktop.md lists the rules.
 */
import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { UtilityProcess } from './utility-process.ts';
import { windowClass } from './window.ts';

const WORK_AREA = { x: 0, y: 0, width: 1920, height: 1050 };
/** The app that holds the lock on each folder of user data. */
const locks = new Map();

function createApp(system, home) {
  const { promise: ready, resolve } = Promise.withResolvers();
  const paths = { userData: join(home, 'settings'), logs: join(home, 'logs'), documents: home };
  system.paths = paths;
  const end = (status) => {
    system.exitStatus ??= status;
    if (locks.get(home) === app) locks.delete(home);
  };
  const app = Object.assign(new EventEmitter(), {
    isPackaged: true,
    commandLine: { hasSwitch: () => false },
    whenReady: () => ready,
    getPath(name) {
      if (!paths[name]) throw new Error(`Failed to get '${name}' path`);
      return paths[name];
    },
    enableSandbox() {
      system.needNotReady('app.enableSandbox');
      system.sandboxed = true;
    },
    requestSingleInstanceLock(data) {
      const first = locks.get(home);
      if (first) setImmediate(() => first.emit('second-instance', {}, [], home, structuredClone(data)));
      else locks.set(home, app);
      return !first;
    },
    setAppUserModelId() {},
    setAboutPanelOptions: (options) => (system.about = options),
    showAboutPanel: () => system.shown.push({ about: system.about }),
    quit() {
      for (const window of system.windows) if (!window.isDestroyed()) window.close();
      if (system.windows.every((window) => window.isDestroyed())) end(0);
    },
    exit: end,
  });
  system.becomeReady = () => {
    system.isReady = true;
    resolve();
  };
  return app;
}

/** Each dialog takes the user's next answer: a path, a button's label, or nothing to cancel. */
function createDialog({ shown, answers }) {
  const pathFrom = (options) => {
    if (!options.defaultPath) throw new Error('A file dialog needs defaultPath.');
    shown.push(options);
    return answers.shift() ?? '';
  };
  const showMessageBoxSync = (_window, options) => {
    shown.push(options);
    if (!options.buttons) return 0;
    return answers.length > 0 ? options.buttons.indexOf(answers.shift()) : options.cancelId;
  };
  return {
    showMessageBoxSync,
    showMessageBox: async (window, options) => ({ response: showMessageBoxSync(window, options) }),
    showErrorBox: (message, detail) => shown.push({ message, detail }),
    async showOpenDialog(_window, options) {
      const path = pathFrom(options);
      return { canceled: !path, filePaths: path ? [path] : [] };
    },
    async showSaveDialog(_window, options) {
      const filePath = pathFrom(options);
      return { canceled: !filePath, filePath };
    },
  };
}

/** `electron` is the module. `system` is the desktop around it, for a test to look at and act on. */
export function createElectron(home) {
  const system = {
    windows: [],
    workers: [],
    shown: [],
    answers: [],
    schemes: new Map(),
    handlers: new Map(),
    // Without handlers, Electron grants every permission.
    permissionRequest: (_contents, _permission, grant) => grant(true),
    permissionCheck: () => true,
    needReady(name) {
      if (!system.isReady) throw new Error(`${name} cannot be used before the app is ready.`);
    },
    needNotReady(name) {
      if (system.isReady) throw new Error(`${name} can only be called before the app is ready.`);
    },
    async fetch(url) {
      const { privileges, handler } = system.schemes.get(new URL(url).protocol.slice(0, -1));
      if (!privileges?.standard) throw new Error('Relative addresses need a standard scheme.');
      return handler(new Request(url));
    },
  };
  const afterReady =
    (name, action) =>
    (...values) => (system.needReady(name), action(...values));
  system.app = createApp(system, home);
  system.ipcMain = Object.assign(new EventEmitter(), {
    handle(channel, handler) {
      if (system.handlers.has(channel))
        throw new Error(`Attempted to register a second handler for ${channel}`);
      system.handlers.set(channel, handler);
    },
  });
  const electron = {
    app: system.app,
    ipcMain: system.ipcMain,
    BrowserWindow: windowClass(system),
    dialog: createDialog(system),
    nativeTheme: { shouldUseDarkColors: false },
    shell: { showItemInFolder: (file) => system.shown.push({ file }) },
    Menu: {
      buildFromTemplate: (items) => ({ items, popup: () => system.shown.push({ popup: items }) }),
      setApplicationMenu: afterReady('Menu', (menu) => (system.menu = menu.items)),
    },
    screen: {
      getAllDisplays: afterReady('screen', () => [{ workArea: WORK_AREA }]),
      getPrimaryDisplay: afterReady('screen', () => ({ workAreaSize: WORK_AREA })),
    },
    protocol: {
      registerSchemesAsPrivileged(schemes) {
        system.needNotReady('protocol.registerSchemesAsPrivileged');
        for (const { scheme, privileges } of schemes) system.schemes.set(scheme, { privileges });
      },
      handle: afterReady('protocol.handle', (scheme, handler) =>
        system.schemes.set(scheme, { ...system.schemes.get(scheme), handler }),
      ),
    },
    session: {
      get defaultSession() {
        system.needReady('session');
        return {
          setPermissionRequestHandler: (handler) => (system.permissionRequest = handler),
          setPermissionCheckHandler: (handler) => (system.permissionCheck = handler),
          setSpellCheckerEnabled() {},
          setSpellCheckerLanguages() {},
        };
      },
    },
    utilityProcess: {
      fork: afterReady('utilityProcess.fork', (entry, _args, options) => {
        system.workers.push(new UtilityProcess(entry, options));
        return system.workers.at(-1);
      }),
    },
  };
  return { electron, system };
}
