/** `npm start`: installs what is missing, builds, and opens the app, in a browser if it must. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { downloadElectron, hasDisplay, installedElectron } from './electron.js';
import { installAndBuild, node, root } from './prepare.js';

/** Electron that fails sooner than this never showed its window. */
const START_MS = 10_000;

const args = process.argv.slice(2).filter((arg) => arg !== '--browser');
// npm runs scripts in the project's folder, but the user's paths start where npm was called.
const cwd = process.env.INIT_CWD ?? process.cwd();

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
  const binary = installedElectron() ?? downloadElectron();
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
