/** Under Node.js 20, puts a recent one first on the path of this project's own npm scripts, whose tools need it. */
import { copyFileSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isRecentNode, recentNode, root } from '../bin/runtime.js';

if (!isRecentNode) {
  const node = recentNode();
  const link = join(root, 'node_modules', '.bin', basename(node));
  rmSync(link, { force: true });
  // Windows allows symbolic links only to administrators.
  (process.platform === 'win32' ? copyFileSync : symlinkSync)(node, link);
}
