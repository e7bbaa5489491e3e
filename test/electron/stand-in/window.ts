/** A window and its page. The page is the built preload script, run as the sandbox would run it. */
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';

/** Emits an event that a listener may prevent, and says whether none did. */
export function allowed(emitter, name, details = {}, ...values) {
  let prevented = false;
  emitter.emit(name, { ...details, preventDefault: () => (prevented = true) }, ...values);
  return !prevented;
}

/** Electron's native objects throw on any use once they are gone. */
function alive(object) {
  if (object.isDestroyed()) throw new TypeError('Object has been destroyed');
}

class WebContents extends EventEmitter {
  /** What the preload script has given the page. */
  world = {};
  /** Without a handler, Electron opens every window that a page asks for. */
  windowOpenHandler = () => ({ action: 'allow' });
  navigationHistory = { clear() {}, canGoToOffset: () => false };
  #frame = { url: '' };
  #renderer = new EventEmitter();
  #destroyed = false;
  #system;
  #preload;

  constructor(system, preload) {
    super();
    this.#system = system;
    this.#preload = preload;
  }

  get mainFrame() {
    alive(this);
    return this.#frame;
  }

  isDestroyed = () => this.#destroyed;
  destroy = () => void (this.#destroyed = true);
  setWindowOpenHandler = (handler) => void (this.windowOpenHandler = handler);

  send(channel, ...values) {
    alive(this);
    const [renderer, copy] = [this.#renderer, structuredClone(values)];
    setImmediate(() => renderer.emit(channel, { sender: renderer }, ...copy));
  }

  /** The frame can be read from the event only until the listener first waits. */
  #receive(frame, listener) {
    let senderFrame = frame;
    try {
      return listener({
        sender: this,
        get senderFrame() {
          return senderFrame;
        },
      });
    } finally {
      senderFrame = null;
    }
  }

  /** `ipcRenderer` as a frame of this page has it. */
  ipcOf(frame) {
    const { ipcMain, handlers } = this.#system;
    return {
      on: (channel, listener) => this.#renderer.on(channel, listener),
      send: (channel, ...values) => {
        const copy = structuredClone(values);
        setImmediate(() => this.#receive(frame, (event) => ipcMain.emit(channel, event, ...copy)));
      },
      invoke: async (channel, ...values) => {
        const copy = structuredClone(values);
        await nextTurn();
        try {
          return structuredClone(
            await this.#receive(frame, (event) => handlers.get(channel)(event, ...copy)),
          );
        } catch (error) {
          // eslint-disable-next-line preserve-caught-error -- Only the message crosses.
          throw new Error(`Error invoking remote method '${channel}': ${error}`);
        }
      },
    };
  }

  async loadURL(url) {
    alive(this);
    this.world.onbeforeunload?.();
    await nextTurn();
    if (url !== 'about:blank' && !(await this.#system.fetch(url)).ok) throw new Error(`ERR_FAILED ${url}`);
    if (this.#destroyed) throw new Error(`ERR_ABORTED ${url}`);
    [this.#frame, this.#renderer, this.world] = [{ url }, new EventEmitter(), {}];
    this.emit('did-navigate', {}, url);
    const electron = {
      ipcRenderer: this.ipcOf(this.#frame),
      webUtils: { getPathForFile: (file) => file.path ?? '' },
      contextBridge: { exposeInMainWorld: (name, api) => (this.world[name] = api) },
    };
    const require = (name) => {
      if (name !== 'electron') throw new Error(`module not found: ${name}`);
      return electron;
    };
    runInNewContext(readFileSync(this.#preload, 'utf8'), { require });
  }
}

export const windowClass = (system) =>
  class BrowserWindow extends EventEmitter {
    progress = [];
    focused = 0;
    minimized = false;
    #maximized = false;
    #destroyed = false;
    #contents;

    constructor(options) {
      super();
      system.needReady('BrowserWindow');
      const { x = 0, y = 0, width, height } = options;
      this.options = options;
      this.bounds = { x, y, width, height };
      this.#contents = new WebContents(system, options.webPreferences.preload);
      system.windows.push(this);
      system.app.emit('web-contents-created', {}, this.#contents);
    }

    get webContents() {
      alive(this);
      return this.#contents;
    }

    #ifAlive(action) {
      return (...values) => (alive(this), action(...values));
    }

    isDestroyed = () => this.#destroyed;
    getNormalBounds = this.#ifAlive(() => this.bounds);
    isMaximized = this.#ifAlive(() => this.#maximized);
    maximize = this.#ifAlive(() => (this.#maximized = true));
    isMinimized = this.#ifAlive(() => this.minimized);
    restore = this.#ifAlive(() => (this.minimized = false));
    focus = this.#ifAlive(() => this.focused++);
    setProgressBar = this.#ifAlive((fraction) => this.progress.push(fraction));

    close() {
      alive(this);
      if (!allowed(this, 'close')) return;
      this.#contents.destroy();
      this.#destroyed = true;
      this.emit('closed');
      system.app.emit('window-all-closed');
    }
  };
