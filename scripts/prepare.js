/** What `npm start` and `npm test` do first. It runs on any Node.js that npm does, before anything is installed. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { recentNode, root, spawnNpm } from '../bin/runtime.js';

export { recentNode as node, root };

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

const IN_ROOT = { cwd: root, stdio: 'inherit' };

function endIfFailed(command, { status, error }) {
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Ends this process too if the command fails. */
export const run = (command, args) => endIfFailed(command, spawnSync(command, args, IN_ROOT));

const npm = (...args) => endIfFailed('npm', spawnNpm(args, IN_ROOT));

function lastChange(path) {
  if (!existsSync(path)) return 0;
  const status = statSync(path);
  if (!status.isDirectory()) return status.mtimeMs;
  return Math.max(status.mtimeMs, ...readdirSync(path).map((name) => lastChange(join(path, name))));
}

const changed = (path) => lastChange(join(root, path));

/** No dependency needs its install script, and npm 10 would try to compile SQLite although it comes built. */
export function installAndBuild() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const needed = ['.package-lock.json', ...Object.keys({ ...dependencies, ...devDependencies })];
  if (!needed.every((name) => existsSync(join(root, 'node_modules', name))))
    npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
  if (changed('out/renderer/index.html') < Math.max(...SOURCES.map(changed)))
    npm('run', 'build', '--ignore-scripts=false');
}
