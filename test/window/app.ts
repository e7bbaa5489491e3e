/** The built program, served on loopback and driven in a real Chromium. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, expect as playwrightExpect } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../scripts/browser.js';

const PATIENCE_MS = 30_000;
const CLI = fileURLToPath(new URL('../../bin/counterweight.js', import.meta.url));

export const expect = playwrightExpect.configure({ timeout: PATIENCE_MS });

export const paste = (target, text) =>
  target.evaluate((element, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, text);

async function serve(workspace) {
  const child = spawn(process.execPath, [CLI, 'serve', '--workspace', workspace], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [printed] = await once(child.stdout, 'data');
  const exited = once(child, 'exit');
  return {
    url: /http\S+/.exec(String(printed))[0],
    stop: (signal = 'SIGTERM') => child.kill(signal) && exited,
  };
}

export async function openApp(pageOptions = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'counterweight-'));
  const workspace = join(folder, 'workspace.counterweight');
  const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...pageOptions });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  /** Uncaught errors and breaches of the content security policy. */
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on(
    'console',
    (message) =>
      message.type() === 'error' && !message.text().includes('net::') && faults.push(message.text()),
  );
  let server = await serve(workspace);
  await page.goto(server.url);

  const button = (name, within = page) =>
    within.getByRole('button', { name, exact: typeof name === 'string' });
  const app = {
    page,
    folder,
    workspace,
    faults,
    button,
    field: (path) => page.locator(`[data-path="${path}"]`),
    /** A headline figure's value. */
    figure: (label) =>
      page.locator('main .headline > div', { has: page.getByText(label, { exact: true }) }).locator('.value'),
    /** A screen of the rail, or a form, which is listed once its section is open. */
    async open(name) {
      const rail = page.getByRole('navigation');
      const entry = (within) => within.getByRole('button', { name, exact: true, includeHidden: true });
      const target = entry(rail).first();
      await target.waitFor({ state: 'attached' });
      const section = rail.locator('[data-section]', { has: entry(page) });
      if (!(await target.isVisible())) await section.getByRole('button').first().click();
      if (!(await target.isVisible())) await button('Special studies', rail).click();
      await target.click();
    },
    settled: () => expect(page.locator('[aria-busy="true"]')).toHaveCount(0),
    async choose(menu, item) {
      await button(menu).click();
      await button(item, page.locator(':popover-open')).click();
    },
    /** Opens the preview of a file: a path, or `{name, mimeType, buffer}`. */
    async preview(file) {
      await app.open('Data');
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Import…').click()]);
      await chooser.setFiles(file);
      await expect(page.getByRole('dialog')).toBeVisible();
      await app.settled();
      return page.getByRole('dialog');
    },
    async import(file, series = []) {
      const dialog = await app.preview(file);
      for (const name of series) await dialog.getByRole('checkbox', { name, exact: true }).check();
      await button(/^Import/, dialog).click();
      await expect(dialog).toHaveCount(0);
    },
    async pickData(path, name) {
      const value = await app.field(path).locator('option', { hasText: name }).first().getAttribute('value');
      await app.field(path).selectOption(value);
    },
    async download(action) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    },
    async stop(signal) {
      if (!signal) await page.goto('about:blank');
      await server.stop(signal);
    },
    async start() {
      server = await serve(workspace);
      await page.goto(server.url);
    },
    restart: (signal) => app.stop(signal).then(app.start),
    async close() {
      await browser.close();
      await server.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  return app;
}
