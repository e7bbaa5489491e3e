/** The app in Electron itself. It is skipped where the binary or a display is missing, unless REQUIRE_ELECTRON is set. */
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { it, onTestFinished } from 'vitest';
import { hasDisplay, installedElectron } from '../../scripts/electron.js';
import { root } from '../../scripts/prepare.js';
import { expect } from '../window/app.ts';
import { exportPdf, priceFromTheSample } from './walk.ts';

const binary = installedElectron();
const lack = !binary ? 'Electron’s binary is not installed' : !hasDisplay ? 'there is no display' : null;

it('prices, saves and exports in Electron, and finds the run after a restart', async ({ skip }) => {
  if (lack && process.env.REQUIRE_ELECTRON) throw new Error(`Electron is required, but ${lack}.`);
  if (lack) console.log(`The test in Electron itself is skipped: ${lack}.`);
  skip(lack !== null, lack);

  const folder = mkdtempSync(join(tmpdir(), 'counterweight-'));
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const launch = () =>
    _electron.launch({
      executablePath: binary,
      args: [root, `--user-data-dir=${folder}`, `--workspace=${join(folder, 'test.counterweight')}`],
      env,
    });
  let app = await launch();
  onTestFinished(async () => {
    await app.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  const choose = (menu, label) =>
    app.evaluate(
      ({ Menu }, [menu, label]) =>
        Menu.getApplicationMenu()
          .items.find((item) => item.label.replace('&', '') === menu)
          .submenu.items.find((item) => item.label === label)
          .click(),
      [menu, label],
    );

  const page = await app.firstWindow();
  await priceFromTheSample(page, choose);
  expect(page.url()).toMatch(/^app:\/\/counterweight\//);
  expect(await page.evaluate('[typeof require, typeof process, window.open("about:blank")]')).toEqual([
    'undefined',
    'undefined',
    null,
  ]);
  const processes = await app.evaluate(({ app }) => app.getAppMetrics().map(({ name }) => name));
  expect(processes).toContain('Counterweight worker');

  const filePath = join(folder, 'report.pdf');
  await app.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
  }, filePath);
  await exportPdf(page);
  await expect.poll(() => existsSync(filePath)).toBe(true);
  expect(readFileSync(filePath, 'latin1')).toMatch(/^%PDF-/);

  await app.close();
  app = await launch();
  const reopened = await app.firstWindow();
  await reopened.getByRole('navigation').getByRole('button', { name: 'Runs', exact: true }).click();
  await expect(reopened.getByRole('button', { name: 'From the menu' })).toBeVisible();
});
