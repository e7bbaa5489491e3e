import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { Random } from '../../src-core/numerics/random.ts';
import { formatQuantity } from '../../src-core/report/format.ts';
import { runJob, sp500, SP500_FILE } from '../support/jobs.ts';
import { expect, openApp } from './app.ts';

/** The real index's moves times 1.2, with noise of its own. */
function stockFile() {
  const { dates, values } = sp500().content;
  const random = new Random(3);
  let noise = 0;
  const rows = dates.map(
    (date, i) =>
      `${date},${(20 * (values[i] / values[0]) ** 1.2 * Math.exp((noise += 0.012 * random.normal()))).toFixed(4)}`,
  );
  return { name: 'acme.csv', mimeType: 'text/csv', buffer: Buffer.from(['Date,Close', ...rows].join('\n')) };
}

describe('from price files to an exported comparison', () => {
  let app;
  beforeAll(async () => void (app = await openApp()));
  afterAll(() => app.close());

  test('imports an index and a stock, and plots them', async () => {
    await app.import(fileURLToPath(SP500_FILE));
    await expect(app.figure('Observations')).toHaveText('5,105');
    await expect(app.page.getByRole('img', { name: /Price against Date/ }).locator('canvas')).toBeVisible();
    await app.import(stockFile());
    await expect(app.figure('From')).toHaveText('2000-01-03');
  });

  test('fits the index, then the stock against it', async () => {
    await app.open('GARCH volatility');
    await expect(app.page.getByText('Fill in the form on the left')).toBeVisible();
    await app.pickData('prices', 'sp500');
    await app.field('prices.to').fill('2018-05-31');
    await expect(app.page.getByRole('row', { name: /^Log-likelihood/ }).first()).toContainText('15,026.0');

    await app.field('prices.from').fill('2018-05-01');
    await expect(app.page.locator('[data-complaint]')).toContainText(/returns|prices/);
    await expect(app.button('Save')).toBeDisabled();

    await app.pickData('prices', 'acme');
    await app.pickData('market', 'sp500');
    await expect(app.page.getByRole('row', { name: /^Market beta/ }).first()).toContainText(
      /1\.(1[789]|2[012])/,
    );
    await app.button('Use in pricing').click();
    await expect(app.page.getByRole('heading', { level: 1 })).toHaveText('Price a contract');
    await expect(app.button('#1 acme')).toBeVisible();
    await app.open('Hybrid GARCH option');
    await expect(app.button(/^#1 /)).toHaveText([/acme/, /sp500/]);
  });

  test('picking the same run for one block leaves the values of the other', async () => {
    await app.button('Variance', app.page.getByRole('group', { name: 'Market index' })).click();
    const variance = await app.field('market.garch.variance').inputValue();
    await app.choose('From a run: Stock', /^#1 acme/);
    await app.settled();
    expect(Number(variance)).toBeGreaterThan(0);
    await expect(app.field('market.garch.variance')).toHaveValue(variance);
  });

  test('fits the trigger to default rates and carries it into the pricer', async () => {
    await app.open('Default intensity');
    await app.field('defaultRates.0.probability').fill('5');
    await app.settled();
    await expect(app.page.getByRole('img', { name: /Cumulative default rate/ })).toBeVisible();
    await app.button('Use in pricing').click();
    await expect(app.button(/^#2 Trigger/)).toBeVisible();
  });

  test('prices as the user types, and names a bad field', async () => {
    await app.settled();
    const before = await app.figure('Hybrid price').innerText();
    await app.field('option.maturity').fill('1');
    await expect(app.figure('Hybrid price')).not.toHaveText(before);

    await app.field('counterparty.recovery').fill('140');
    await expect(app.page.locator('[data-complaint]')).toHaveText('Recovery must be at most 100%, not 140%.');
    await app.field('counterparty.recovery').fill('40');
    await app.page.getByLabel('Name of the run').fill('Call');
    await app.button('Save').click();
    await expect(app.button('Saved as #3')).toBeVisible();

    await app.field('option.type').selectOption('put');
    await app.page.getByLabel('Name of the run').fill('<script>Put');
    await app.page.keyboard.press('Control+s');
    await expect(app.button('Saved as #4')).toBeVisible();
  });

  test('shows the price that the stored input gives', async () => {
    const { bytes } = await app.download(() => app.choose('Export', /^JSON/));
    const { presentation } = runJob('hybrid', JSON.parse(bytes).input);
    await expect(app.figure('Hybrid price')).toHaveText(formatQuantity(presentation.headline[0]));
  });

  test('shows progress for a long simulation, stays live and cancels it', async () => {
    await app.field('engine').selectOption('simulation');
    await expect(app.page.locator('.headline')).toContainText('±');
    await app.field('paths').fill('10m');
    await expect(app.page.getByRole('progressbar', { name: 'Simulating' })).toBeVisible();
    await app.button('Cancel').click();
    await expect(app.button('Run again')).toBeVisible();
    await app.field('engine').selectOption('series');
    await expect(app.button('Save')).toBeEnabled();
  });

  test('finds its runs and drafts after a restart', async () => {
    await app.field('option.strike').fill('12.5');
    await app.restart();
    await expect(app.field('option.strike')).toHaveValue('12.5');
    await app.open('Runs');
    await expect(app.page.locator('tbody tr')).toHaveCount(4);
    await app.button('<script>Put').click();
    await expect(app.page.getByRole('region', { name: 'Inputs and record' })).toContainText('sp500-2000.csv');
    await app.choose('Rerun', /^Check the numbers/);
    await expect(app.page.getByText(/All [\d,]+ values match/)).toBeVisible();
  });

  test('compares two runs and exports them', async () => {
    await app.open('Runs');
    for (const id of [3, 4]) await app.page.getByLabel(`Choose run ${id}`).check();
    await app.button('Compare').click();
    await expect(app.page.getByText(/Hybrid price goes from .* One input differs/)).toBeVisible();

    const html = await app.download(() => app.choose('Export', /^HTML/));
    expect(html.name).toBe('runs-3-4.html');
    expect(String(html.bytes)).toContain('<svg');
    expect(String(html.bytes)).not.toContain('<script');
    const csv = await app.download(() => app.choose('Export', /^CSV/));
    expect(String(csv.bytes)).toMatch(/Hybrid price,\d+\.\d{10,},\d+\.\d{10,}/);
    expect(app.faults).toEqual([]);
  });
});
