/** Electron's own installer, which prints only "fetch failed" when a connection fails. This adds the cause. */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './prepare.js';

const { fetch } = globalThis;
globalThis.fetch = (...request) =>
  fetch(...request).catch((error) => {
    let cause = error;
    while (cause.cause instanceof Error) cause = cause.cause;
    throw new Error(cause.message || cause.code);
  });
await import(pathToFileURL(join(root, 'node_modules', 'electron', 'install.js')));
