/** `npm start`: installs what is missing, builds, and opens the app, in a browser if it must. */
import { join } from 'node:path';
import { runToEnd } from '../bin/runtime.js';
import { downloadElectron, hasDisplay, installedElectron } from './electron.js';
import { installAndBuild, node, root } from './prepare.js';

/** Electron that fails sooner than this never showed its window. */
const START_MS = 10_000;

const args = process.argv.slice(2).filter((arg) => arg !== '--browser');
// An editor's terminal may set this, which would make Electron a plain Node.js.
const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
// npm runs scripts in the project's folder, but the user's paths start where npm was called.
const options = { cwd: process.env.INIT_CWD ?? process.cwd(), env };

/** Exits when the user quits the app. Returns why, if there was no app to quit. */
async function runDesktop() {
  if (!hasDisplay) return 'There is no display';
  const failure = installedElectron() ? null : downloadElectron();
  if (failure) return `Electron’s binary could not be downloaded (${failure})`;
  const started = Date.now();
  const { status, wasStopped } = await runToEnd(installedElectron(), [root, ...args], options).catch(() => ({
    status: 1,
  }));
  if (wasStopped) process.exit(0);
  if (status === 0 || Date.now() - started > START_MS) process.exit(status);
  return 'Electron would not start';
}

installAndBuild();
if (!process.argv.includes('--browser'))
  console.log(`${await runDesktop()}, so the app is served to your browser instead.`);
const open = hasDisplay && process.stdout.isTTY ? ['--open'] : [];
const serve = [join(root, 'bin/counterweight.js'), 'serve', ...open, ...args];
const { status, wasStopped } = await runToEnd(node(), serve, options);
process.exit(wasStopped ? 0 : status);
