#!/usr/bin/env node
import { existsSync } from 'node:fs';
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { isRecentNode, recentNode, runToEnd, stop } from './runtime.js';

const cli = new URL('../out/main/cli.js', import.meta.url);

if (!existsSync(cli)) stop('Counterweight is not built. Run "npm install" in its folder.');

if (isRecentNode) {
  const cache = module.enableCompileCache?.().directory;
  // Workers load the same code.
  if (cache) process.env.NODE_COMPILE_CACHE ??= cache;
  await import(cli);
} else {
  const { status } = await runToEnd(recentNode(), [
    fileURLToPath(import.meta.url),
    ...process.argv.slice(2),
  ]).catch((error) =>
    stop(`Counterweight needs Node.js 22 or later, and its own copy would not start: ${error.message}`),
  );
  process.exit(status);
}
