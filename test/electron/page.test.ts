/** The built page and preload script in Chromium, joined to the built main process by the stand-in's IPC. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { it, onTestFinished } from 'vitest';
import { CHROMIUM_FLAGS, findChromium } from '../../scripts/browser.js';
import { CHANNELS, PAGE } from '../../src-main/hosts/electron/channels.ts';
import { expect } from '../window/app.ts';
import { launch } from './launch.ts';
import { exportPdf, priceFromTheSample } from './walk.ts';

/** Every request to it is answered by the app's own handler, so none leaves the browser. */
const ORIGIN = 'http://localhost/';

/** The browser's own `structuredClone` refuses a `$state` proxy, as Electron's IPC does and JSON does not. */
const sandbox = (preload) => `{
  const listeners = [];
  const clone = (values) => {
    try {
      return structuredClone(values);
    } catch (error) {
      console.error(error.message);
      throw error;
    }
  };
  window.fromMain = (value) => listeners.forEach((listener) => listener({}, value));
  const require = () => ({
    webUtils: { getPathForFile: () => '' },
    contextBridge: { exposeInMainWorld: (name, api) => (window[name] = api) },
    ipcRenderer: {
      invoke: async (...values) => toMain('invoke', clone(values)),
      send: (...values) => void toMain('send', clone(values)),
      on: (_channel, listener) => listeners.push(listener),
    },
  });
  ${preload}
}`;

async function show(app) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));

  const ipc = app.page.ipcOf(app.page.mainFrame);
  await page.exposeFunction('toMain', (how, values) => ipc[how](...values));
  // A push may come as the test closes the browser.
  ipc.on(CHANNELS.push, (_event, push) =>
    page.evaluate((value) => globalThis.fromMain(value), push).catch(() => {}),
  );
  await page.addInitScript(sandbox(readFileSync(app.window.options.webPreferences.preload, 'utf8')));
  await page.route('**/*', async (route) => {
    const response = await app.system.fetch(route.request().url().replace(ORIGIN, PAGE));
    const body = Buffer.from(await response.arrayBuffer());
    await route.fulfill({ status: response.status, headers: Object.fromEntries(response.headers), body });
  });
  await page.goto(ORIGIN);
  return { page, faults };
}

it('imports, prices, saves, compares and exports with nothing that IPC cannot carry', async () => {
  const app = await launch();
  const { page, faults } = await show(app);
  const choose = (...labels) => app.item(...labels).click();
  const button = (name, within = page) =>
    within.getByRole('button', { name, exact: typeof name === 'string' });
  const settled = () => expect(page.locator('[aria-busy="true"]')).toHaveCount(0, { timeout: 90_000 });

  await priceFromTheSample(page, choose);
  const report = join(app.home, 'report.pdf');
  app.system.answers.push(report);
  await exportPdf(page);
  expect(readFileSync(report, 'latin1')).toMatch(/^%PDF-/);

  app.system.answers.push(join(process.cwd(), 'examples', 'data', 'simulated-cds-history.csv'));
  choose('File', 'Import…');
  await button(/^Import/, page.getByRole('dialog')).click();
  await expect(page.getByRole('dialog')).toHaveCount(0);

  for (const screen of ['Calibrate', 'Book', 'Runs']) {
    choose('View', screen);
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
    await settled();
  }
  for (const id of [4, 5]) await page.getByLabel(`Choose run ${id}`).check();
  await button('Compare').click();
  await expect(page.getByText(/Hybrid price goes from/)).toBeVisible();
  await settled();
  expect(faults).toEqual([]);
});
