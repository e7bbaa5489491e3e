import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { writeDay } from '../desk/support.ts';
import { expect, openApp } from './app.ts';

test('Refresh rolls a price’s spot, valuation date and curve together, and says what was typed', async () => {
  const app = await openApp();
  try {
    const { page, folder, workspace } = app;
    const job = join(folder, 'job.json');
    const price = {
      option: { type: 'call', strike: 130, maturity: '2026-06-19' },
      valuationDate: '2024-06-25',
      rate: { file: 'curves.csv' },
      stock: { run: 'Fit' },
      counterparty: { lossGivenDefault: 0.6, intensity: 0.02 },
      sharpeBound: 3,
    };
    const fit = { prices: { file: 'prices.csv', column: 'ALDR US Equity' } };
    writeFileSync(
      job,
      JSON.stringify([
        { kind: 'fit-garch', name: 'Fit', input: fit },
        { kind: 'intensity', name: 'Call', input: price },
      ]),
    );
    writeDay(folder, '2024-06-25');
    execFileSync(process.execPath, ['bin/counterweight.js', 'run', job, '--workspace', workspace], {
      stdio: 'ignore',
    });
    writeDay(folder, '2024-06-27', ['prices']);
    writeDay(folder, '2024-06-28', ['curves']);

    await app.open('Runs');
    await app.button('Call').click();
    await app.button('Refresh').click();
    await expect(page.getByRole('row', { name: /^Valuation date/ })).toContainText('2024-06-27');
    await expect(page.getByRole('row', { name: /^Spot/ }).first()).toContainText('129.67');

    await app.open('Runs');
    await app.button('Call').last().click();
    await expect(page.getByText('This is an older run')).toBeVisible();
    await app.button('#4 Call').click();
    await expect(page.getByRole('list', { name: 'Sources' })).toContainText('curves 2024-06-27');
    await expect(page.getByText('Typed values did not roll: default intensity')).toBeVisible();
    expect(app.faults).toEqual([]);
  } finally {
    await app.close();
  }
});
