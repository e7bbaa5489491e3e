/** Starts the built desktop app against the stand-in, in a home folder of its own. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { createElectron } from './stand-in/electron.ts';

const load = createRequire(import.meta.url)('./stand-in/load.cjs');
const APP = new URL('../../out/main/app.js', import.meta.url).href;
const PROCESS_EVENTS = ['unhandledRejection', 'uncaughtExceptionMonitor'];
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'];

export const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

const [{ job }] = JSON.parse(readFileSync(new URL('../cases/hybrid.json', import.meta.url), 'utf8'));
export const QUICK_JOB = job;
/** It runs for minutes, so every test ends it early. */
export const LONG_JOB = { ...job, input: { ...job.input, engine: 'simulation', paths: 2_000_000 } };

export function newHome() {
  const home = mkdtempSync(join(tmpdir(), 'counterweight-'));
  for (const name of ['HOME', 'APPDATA', 'LOCALAPPDATA', 'XDG_DATA_HOME']) vi.stubEnv(name, home);
  vi.stubEnv('COUNTERWEIGHT_WORKSPACE', undefined);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });
  return home;
}

/** Loads the bundle. The app gets ready only afterwards, as in Electron. */
export async function start({ home = newHome(), args = [], answers = [], beforeReady = () => {} } = {}) {
  const { electron, system } = createElectron(home);
  system.answers.push(...answers);
  const { argv } = process;
  const listeners = PROCESS_EVENTS.map((name) => process.listeners(name));
  process.argv = ['counterweight-desktop', ...args];
  await load(APP, electron).finally(() => (process.argv = argv));
  // The app only logs these. A test must fail on them.
  PROCESS_EVENTS.forEach((name, i) => {
    for (const added of process.listeners(name)) if (!listeners[i].includes(added)) process.off(name, added);
  });
  const earlier = SIGNALS.map((name) => process.listeners(name));
  const added = (name) =>
    process.listeners(name).filter((one) => !earlier[SIGNALS.indexOf(name)].includes(one));
  system.signal = (name) => added(name).forEach((listener) => listener(name));
  onTestFinished(async () => {
    for (const name of SIGNALS) for (const listener of added(name)) process.off(name, listener);
    system.answers.splice(0, Infinity, 'Quit');
    system.app.quit();
    await until(() => expect(system.workers.filter((worker) => worker.pid)).toEqual([]));
  });
  beforeReady(system);
  if (system.exitStatus === undefined) system.becomeReady();
  return { home, system };
}

/** The running app, once its page has loaded. */
export async function launch(options = {}) {
  const { home, system } = await start(options);
  await until(() => expect(system.windows[0]?.webContents.mainFrame.url).toMatch(/^app:/));
  const [window] = system.windows;
  const page = window.webContents;
  const bridge = () => page.world.counterweight;
  let calls = 0;

  const app = {
    home,
    system,
    window,
    page,
    bridge,
    log: () => readFileSync(join(home, 'logs', 'counterweight.log'), 'utf8'),
    async call(method, parameters = {}) {
      const reply = await bridge().call(++calls, method, parameters);
      expect(reply.error).toBeUndefined();
      return reply.value;
    },
    /** Everything that the present page is told from now on. */
    listen() {
      const pushes = [];
      bridge().listen((push) => pushes.push(push));
      return pushes;
    },
    async startLongJob() {
      const [id, pushes] = [++calls, app.listen()];
      const reply = bridge().call(id, 'jobs.run', LONG_JOB);
      await until(() => expect(pushes.some((push) => push.call === id)).toBe(true));
      return { id, reply, pushes };
    },
    /** A menu item by its labels, from the menu bar down. */
    item: (...labels) =>
      labels.reduce(
        ({ submenu }, label) =>
          submenu.find((item) => (item.label ?? item.role)?.replace(/^&/, '') === label),
        { submenu: system.menu },
      ),
    showsWorkspace: (file) =>
      until(async () => expect((await app.call('workspace.describe')).file).toBe(file)),
  };
  return app;
}
