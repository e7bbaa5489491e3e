/** `npm start`, with a mirror on loopback that has no Electron, or with a shell script in Electron's place. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import manifest from '../../package.json';
import { installedElectron } from '../../scripts/electron.js';
import { root } from '../../scripts/prepare.js';

async function start({ args = [], display = ':99', electron = undefined, viaProxy = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'counterweight-'));
  const requests = [];
  const mirror = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(404).end();
  });
  // As a proxy, it refuses every tunnel.
  mirror.on('connect', (request, socket) => {
    requests.push(`CONNECT ${request.url}`);
    socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
  });
  await once(mirror.listen(0, '127.0.0.1'), 'listening');
  if (electron) {
    const note = join(root, 'node_modules', 'electron', 'path.txt');
    const binary = join(folder, existsSync(note) ? readFileSync(note, 'utf8') : 'electron');
    mkdirSync(dirname(binary), { recursive: true });
    writeFileSync(binary, `#!/bin/sh\n${electron}\n`, { mode: 0o755 });
  }
  // No proxy and no other mirror may come between the installer and ours.
  const inherited = Object.entries(process.env).filter(([name]) => !/electron|proxy|display/i.test(name));
  const child = spawn(
    process.execPath,
    [join(root, 'scripts/start.js'), '--workspace', 'own.counterweight', ...args],
    {
      stdio: ['ignore', 'pipe', 'inherit'],
      env: {
        ...Object.fromEntries(inherited),
        INIT_CWD: folder,
        DISPLAY: display,
        ELECTRON_MIRROR: `${viaProxy ? 'https' : 'http'}://127.0.0.1:${mirror.address().port}/`,
        ...(viaProxy && { HTTPS_PROXY: `http://127.0.0.1:${mirror.address().port}` }),
        ELECTRON_OVERRIDE_DIST_PATH: folder,
        ELECTRON_RUN_AS_NODE: '1',
        electron_config_cache: folder,
      },
    },
  );
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  const ended = once(child, 'close');
  onTestFinished(async () => {
    child.kill();
    await ended;
    mirror.close();
    rmSync(folder, { recursive: true, force: true });
  });
  return {
    folder,
    requests,
    ended,
    output: () => output,
    /** The lines before the address, once the app answers there. */
    async served() {
      await vi.waitFor(() => expect(output).toMatch(/Ctrl\+C/), { timeout: 100_000 });
      expect(await (await fetch(/http\S+/.exec(output)[0])).text()).toContain('<title>Counterweight');
      return output.slice(0, output.indexOf('Counterweight is at'));
    },
  };
}

describe.skipIf(process.platform === 'win32')('npm start', () => {
  it('says in one line that the download failed, and serves the app', async () => {
    const app = await start();
    expect(await app.served()).toMatch(
      /^Electron’s binary could not be downloaded \(.+\), so .* browser instead\.\n$/m,
    );
    // The installer asks for nothing where it has already done its work.
    if (!installedElectron()) {
      expect(app.requests[0]).toMatch(/electron-v[\d.]+-.*\.zip$/);
      expect(app.output()).toContain('404');
    }
    expect(existsSync(join(app.folder, 'own.counterweight'))).toBe(true);
  });

  it.skipIf(installedElectron())('downloads through HTTPS_PROXY, and says why that failed', async () => {
    const app = await start({ viaProxy: true });
    expect(await app.served()).toMatch(/with the proxy that is set: .*407/);
    expect(app.requests[0]).toMatch(/^CONNECT 127\.0\.0\.1:/);
  });

  it('has a form without flags, for PowerShell, which drops them', () => {
    expect(manifest.scripts.browser).toBe(`${manifest.scripts.start} --browser`);
  });

  it('tries no download with --browser', async () => {
    const app = await start({ args: ['--browser'] });
    expect(await app.served()).not.toMatch(/Electron/);
    expect(app.requests).toEqual([]);
  });

  it.runIf(process.platform === 'linux')('tries no download without a display', async () => {
    const app = await start({ display: '' });
    expect(await app.served()).toMatch(/^There is no display/m);
    expect(app.requests).toEqual([]);
  });

  it('serves the app if Electron fails at once', async () => {
    expect(await (await start({ electron: 'exit 1' })).served()).toMatch(/^Electron would not start/m);
  });

  it('gives Electron the project and the arguments, and ends when it does', async () => {
    const app = await start({ electron: 'echo "$@" "[$ELECTRON_RUN_AS_NODE]"' });
    expect(await app.ended).toEqual([0, null]);
    expect(app.output()).toContain(`${root} --workspace own.counterweight []\n`);
    expect(app.output()).not.toMatch(/browser/);
  });
});
