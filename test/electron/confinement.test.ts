import { describe, expect, it } from 'vitest';
import { CHANNELS, PAGE } from '../../src-main/hosts/electron/channels.ts';
import { launch } from './launch.ts';
import { allowed } from './stand-in/window.ts';

describe('what the page may do', () => {
  it('is sandboxed and isolated, with five functions and nothing of Electron', async () => {
    const app = await launch();
    const { preload, ...preferences } = app.window.options.webPreferences;
    expect(app.system.sandboxed).toBe(true);
    expect(preferences).toEqual({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    });
    expect(Object.keys(app.page.world)).toEqual(['counterweight']);
    expect(Object.keys(app.bridge())).toEqual(['call', 'cancel', 'listen', 'saveFile', 'pathOf']);

    const heard = Promise.withResolvers();
    expect(app.bridge().listen((...values) => heard.resolve(values))).toBeUndefined();
    app.item('View', 'Runs').click();
    expect(await heard.promise).toEqual([{ command: 'runs' }]);
  });

  it('cannot navigate, open a window, attach a view or get a permission', async () => {
    const { page, system } = await launch();
    const url = 'https://elsewhere.invalid/';
    for (const event of ['will-navigate', 'will-frame-navigate', 'will-attach-webview'])
      expect(allowed(page, event, { url }), event).toBe(false);
    expect(page.windowOpenHandler({ url })).toEqual({ action: 'deny' });
    expect(await new Promise((answer) => system.permissionRequest(page, 'media', answer))).toBe(false);
    expect(system.permissionCheck(page, 'clipboard-read')).toBe(false);
  });

  it('is served the built files under a strict policy, and no others', async () => {
    const { system } = await launch();
    const response = await system.fetch(PAGE);
    const policy = response.headers.get('Content-Security-Policy');
    expect(policy).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(policy).not.toMatch(/unsafe/);
    const [, script] = /src="([^"]+\.js)"/.exec(await response.text());
    const { headers } = await system.fetch(new URL(script, PAGE).href);
    expect(headers.get('Content-Type')).toMatch(/^text\/javascript/);
    for (const url of [`${PAGE}..%2fmain%2fapp.js`, `${PAGE}../../package.json`, 'app://other/index.html'])
      expect((await system.fetch(url)).status, url).toBe(404);
  });

  it('is the only sender that gets an answer', async () => {
    const app = await launch();
    const { id, reply } = await app.startLongJob();
    const refused = { error: { message: 'Only the Counterweight window may ask this.' } };
    // A frame within the page, a foreign one, and one that has gone.
    for (const frame of [{ url: PAGE }, { url: 'https://elsewhere.invalid/' }, null]) {
      const ipc = app.page.ipcOf(frame);
      ipc.send(CHANNELS.cancel, id);
      expect(await ipc.invoke(CHANNELS.call, 99, 'runs.list', {})).toMatchObject(refused);
      expect(await ipc.invoke(CHANNELS.saveFile, 'a.csv', new Uint8Array(1))).toMatchObject(refused);
    }
    expect(await Promise.race([reply, app.call('runs.list')])).toMatchObject({ total: 0 });
    expect(app.system.shown).toEqual([]);

    await app.page.loadURL('about:blank');
    expect(await app.bridge().call(1, 'runs.list', {})).toMatchObject(refused);
  });
});
