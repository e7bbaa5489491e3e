/** What `npm start` and `npm test` do first. It runs on any Node.js that npm does, before anything is installed. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isRecentNode, packagedNode } from '../bin/runtime.js';

export const root = fileURLToPath(new URL('..', import.meta.url));

const SOURCES = [
  'src-core',
  'src-main',
  'src-renderer',
  'db',
  'package.json',
  'electron.vite.config.ts',
  'scripts/build-kernel.js',
  'scripts/build-declarations.js',
];

/** Ends this process too if the command fails. */
export function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

export function npm(...args) {
  if (process.env.npm_execpath) run(process.execPath, [process.env.npm_execpath, ...args]);
  else run('npm', args, { shell: process.platform === 'win32' });
}

/** The Node.js that the program and its tools run on. */
export const node = () => (isRecentNode ? process.execPath : (packagedNode() ?? process.execPath));

function lastChange(path) {
  if (!existsSync(path)) return 0;
  const status = statSync(path);
  if (!status.isDirectory()) return status.mtimeMs;
  return Math.max(status.mtimeMs, ...readdirSync(path).map((name) => lastChange(join(path, name))));
}

const changed = (path) => lastChange(join(root, path));

export function installAndBuild() {
  if (!existsSync(join(root, 'node_modules', '.package-lock.json')))
    npm('ci', '--include=dev', '--no-audit', '--no-fund');
  if (changed('out/renderer/index.html') < Math.max(...SOURCES.map(changed))) npm('run', 'build');
}
