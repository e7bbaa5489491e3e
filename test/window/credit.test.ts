import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { expect, openApp } from './app.ts';

const example = (name) =>
  fileURLToPath(new URL(`../../examples/data/simulated-${name}.csv`, import.meta.url));

describe('a name with no CDS', () => {
  let app;
  beforeAll(async () => {
    app = await openApp();
    for (const name of ['transitions', 'peers']) await app.import(example(name));
  });
  afterAll(() => app.close());

  test('gets a curve from its rating, and another from its peers', async () => {
    await app.open('Rating curves');
    await app.pickData('transitions', 'transitions');
    await app.field('rating').fill('Baa2');
    await expect(app.figure('1Y PD')).toHaveText('0.320%');
    await app.button('Use in pricing').click();
    await expect(app.button(/^#1 /)).toBeVisible();

    await app.open('Proxy curve');
    await app.pickData('peers', 'peers');
    await app.field('rating').fill('BBB');
    await app.field('rate').fill('4');
    await expect(app.page.getByText(/^From 60 peers/)).toBeVisible();
    await app.button('Save').click();
    await expect(app.button('Saved as #2')).toBeVisible();
  });

  test('takes its bound from the panel, in place of the one that was typed', async () => {
    await app.open('Sharpe bound');
    await app.pickData('peers', 'peers');
    await app.pickData('transitions', 'transitions');
    await app.field('rate').fill('4');
    await expect(app.page.getByRole('img', { name: /by rating/ })).toBeVisible();
    await app.button('Use in pricing').click();
    await expect(app.button(/^#3 /)).toBeVisible();
    await app.open('Intensity bounds');
    await expect(app.button(/^#\d /)).toHaveText([/Baa2 default curve/, /Credit Sharpe ratio/]);
    await expect(app.field('sharpeBound')).toHaveValue('');
  });

  test('shows the proxy’s price inside the band', async () => {
    await app.field('marketCredit').check();
    await app.choose('From a run: Market credit', /^#2 /);
    await expect(app.page.getByText(/CDS-implied price is .* of the way up the band/)).toBeVisible();
    await expect(app.page.getByText(/is a proxy from peers/)).toBeVisible();
    expect(app.faults).toEqual([]);
  });
});
