/** `npm start`: installs what is missing, builds, and opens the app, in a browser if it must. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { installAndBuild, node, root } from './prepare.js';

const DOWNLOAD_TIMEOUT_MS = 10 * 60_000;
/** Electron that fails sooner than this never showed its window. */
const START_MS = 10_000;

const args = process.argv.slice(2).filter((arg) => arg !== '--browser');
const hasDisplay =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
// npm runs scripts in the project's folder, but the user's paths start where npm was called.
const cwd = process.env.INIT_CWD ?? process.cwd();

/** The path of Electron's binary. Asking for it downloads it the first time. */
function electronBinary() {
  const { status, stdout } = spawnSync(node(), ['--print', 'require("electron")'], {
    cwd: root,
    encoding: 'utf8',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  return status === 0 ? stdout.trim().split('\n').at(-1) : undefined;
}

/** The exit status, or null if this process was told to stop. */
async function runToEnd(command, commandArgs) {
  // An editor's terminal may set this, which would make Electron a plain Node.js.
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const child = spawn(command, commandArgs, { cwd, env, stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  const [status] = await once(child, 'exit').catch(() => [1]);
  return child.killed ? null : (status ?? 1);
}

/** Exits when the user quits the app. Returns why, if there was no app to quit. */
async function runDesktop() {
  if (!hasDisplay) return 'There is no display';
  const binary = electronBinary();
  if (!binary) return 'Electron’s binary could not be downloaded';
  const started = Date.now();
  const status = await runToEnd(binary, [root, ...args]);
  if (!status || Date.now() - started > START_MS) process.exit(status ?? 0);
  return 'Electron would not start';
}

installAndBuild();
if (!process.argv.includes('--browser'))
  console.log(`${await runDesktop()}, so the app is served to your browser instead.`);
const open = hasDisplay && process.stdout.isTTY ? ['--open'] : [];
process.exit((await runToEnd(node(), [join(root, 'bin/counterweight.js'), 'serve', ...open, ...args])) ?? 0);
