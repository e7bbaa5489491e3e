/** Finds Electron's binary without importing its package, which would start a download. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { node, root } from './prepare.js';

const DOWNLOAD_TIMEOUT_MS = 10 * 60_000;
const folder = join(root, 'node_modules', 'electron');

export const hasDisplay =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** The path of the binary, by the rule of Electron's own package, or undefined if it is not there. */
export function installedElectron() {
  const note = join(folder, 'path.txt');
  const name = existsSync(note) ? readFileSync(note, 'utf8') : 'electron';
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH || join(folder, 'dist'), name);
  return existsSync(binary) ? binary : undefined;
}

/**
 * Electron's installer heeds ELECTRON_MIRROR and checks what it gets against the checksums in its package. It heeds a
 * proxy only when told to. Returns why it failed, or null.
 */
export function downloadElectron() {
  if (process.stdout.isTTY) console.log('Downloading Electron, once. "npm run browser" does without it.');
  const { env } = process;
  const proxy =
    env.https_proxy || env.HTTPS_PROXY || env.npm_config_https_proxy || env.http_proxy || env.HTTP_PROXY;
  const { error, stderr } = spawnSync(node(), [join(root, 'scripts', 'download-electron.js')], {
    env: { ...env, ...(proxy && { ELECTRON_GET_USE_PROXY: 'true', https_proxy: proxy }) },
    encoding: 'utf8',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  if (installedElectron()) return null;
  const reason = error?.message ?? /^\w*Error: (.+)/m.exec(stderr)?.[1] ?? 'its installer gave no reason';
  // A mirror's address may hold a password.
  return (proxy ? `with the proxy that is set: ${reason}` : reason).replace(/https?:\/\/\S+/g, 'its address');
}
