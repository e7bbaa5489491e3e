import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** better-sqlite3 crashes on anything older. */
export const isRecentNode = Number(process.versions.node.split('.')[0]) >= 22;

/** The Node.js that comes as an optional dependency, or undefined when it did not install. */
export function packagedNode() {
  const folders = createRequire(import.meta.url).resolve.paths('node') ?? [];
  const candidates = folders.flatMap((folder) =>
    ['node', 'node.exe'].map((name) => join(folder, 'node', 'bin', name)),
  );
  return candidates.find((path) => existsSync(path) && existsSync(join(dirname(path), '..', 'package.json')));
}
