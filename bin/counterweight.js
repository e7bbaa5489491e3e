#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { isRecentNode, packagedNode } from './runtime.js';

const cli = new URL('../out/main/cli.js', import.meta.url);

function stop(message) {
  console.error(message);
  process.exit(1);
}

if (!existsSync(cli)) stop('Counterweight is not built. Run "npm install" in its folder.');

if (isRecentNode) {
  const cache = module.enableCompileCache?.().directory;
  // Workers load the same code.
  if (cache) process.env.NODE_COMPILE_CACHE ??= cache;
  await import(cli);
} else {
  const node =
    packagedNode() ??
    stop(
      `Counterweight needs Node.js 22 or later. This is ${process.version}, and its own copy of Node.js is not installed.`,
    );
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) =>
    stop(`Counterweight needs Node.js 22 or later, and its own copy would not start: ${error.message}`),
  );
  child.on('exit', (status) => process.exit(status ?? 1));
}
