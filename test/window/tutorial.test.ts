import { readFileSync } from 'node:fs';
import { test } from 'vitest';
import { expect, openApp } from './app.ts';

const tutorial = readFileSync('docs/tutorial.md', 'utf8');
const SLOW = { timeout: 200_000 };

test('the tutorial’s steps give what the tutorial says', { timeout: 600_000 }, async ({ onTestFinished }) => {
  const app = await openApp();
  onTestFinished(() => app.close());
  const { page, button } = app;
  const cva = async () => Number((await app.figure('CVA').innerText()).replaceAll(',', ''));

  await button('Load the sample workspace').click();
  await expect(page.getByRole('region', { name: 'Alerts' })).toContainText(
    /Elm Securities.*limit|limit.*Elm Securities/,
    SLOW,
  );
  await button('History').click();
  await expect(app.figure('Days')).toHaveText('23', SLOW);

  await button('Refresh').click();
  await button('Today').click();
  const [first, second] = [...tutorial.matchAll(/“(.*?)”/g)].map(([, cause]) => cause);
  await expect(page.getByText(/^CVA fell .* since 2024-06-27/)).toContainText(
    new RegExp(`: ${first} \\(−.*?, ${second} \\(\\+`),
    SLOW,
  );
  const before = await cva();

  await button('Names and files').click();
  await expect(page.getByLabel('Data for ALDR')).toHaveValue('series:ALDR US Equity');
  await page.getByLabel('Recovery of Elm Securities').fill('20');
  await button('Value the book').click();
  await expect(page.getByText(/^CVA .* since 2024-06-27/)).toBeVisible(SLOW);
  await expect(page.getByRole('row', { name: /^Elm Securities CDS spreads/ })).toContainText('80.0');
  expect(Math.abs((await cva()) / before - 1)).toBeLessThan(0.01);

  await app.open('Runs');
  await button('List the desks’ calibrations').click();
  await button('ALDR: volatility to 2024-06-28').click();
  await expect(button('Use in pricing')).toBeVisible();
  expect(app.faults).toEqual([]);
});
