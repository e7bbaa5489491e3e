/** The Price screen with no calibration: a spread or a rating, typed. */
import { afterAll, beforeAll, test } from 'vitest';
import { expect, openApp } from './app.ts';

let app;
beforeAll(async () => void (app = await openApp()));
afterAll(() => app.close());

const result = () => app.page.getByRole('region', { name: 'Result' });
const models = () => app.page.getByRole('group', { name: 'Models' }).first();

async function fill(values) {
  for (const [path, text] of Object.entries(values)) await app.field(path).fill(text);
}

/** The intensity model's price as a share of the default-free one, which is exp(−LGD × hazard rate × years). */
async function share() {
  const cells = await result()
    .getByRole('row', { name: /^Intensity/ })
    .first()
    .getByRole('cell')
    .allTextContents();
  return Number(cells[1]) / Number(cells[2]);
}

test('a spread alone gives a price, with no double premium', async () => {
  await app.open('Price');
  await fill({
    'counterparty.name': 'Birch',
    'counterparty.spread': '150',
    'option.strike': '100%',
    'stock.spot': '100',
    'stock.volatility': '25',
    'option.maturity': '2',
    rate: '4',
    currency: 'EUR',
  });
  await app.button('Use 100% of the spot').click();
  await expect.poll(share).toBeCloseTo(Math.exp(-0.015 * 2), 4);
  await expect(result().getByRole('row', { name: /^Replication/ })).toBeVisible();
  await expect(result()).toContainText('has no band');
  await expect(result()).not.toContainText('counted twice');
  await expect(app.field('option.strike').locator('..')).toContainText('EUR');
});

test('a rating gives the benchmark’s default rate and a band, and the report says what was typed', async () => {
  await app.field('counterparty.rating').selectOption('BB');
  await fill({ 'option.maturity': '3', 'counterparty.recovery': '0' });
  await expect.poll(share).toBeCloseTo(1 - 0.075, 4);
  await expect(result()).not.toContainText('has no band');
  const report = String((await app.download(() => app.choose('Export', /^HTML/))).bytes);
  for (const text of ['Birch', 'EUR', '150 bp', 'rating BB']) expect(report).toContain(text);
});

test('a fault that every model finds is told once, at its field', async () => {
  await fill({ 'stock.spot': '-3' });
  await expect(app.page.getByRole('alert')).toHaveText(
    /^\s*Spot must be above 0, not -3\.\s*Go to the field\s*$/,
  );
  await fill({ 'stock.spot': '100', 'counterparty.recovery': '100' });
  await expect(app.field('counterparty.recovery')).toHaveAttribute('aria-invalid', 'true');
  await fill({ 'counterparty.recovery': '40' });
});

test('an exchange option is Margrabe’s', async () => {
  await app.field('option.type').selectOption('exchange');
  await expect(result()).toContainText('Still needed: Second stock.');
  await fill({
    'secondStock.spot': '100',
    'secondStock.volatility': '25',
    'secondStock.stockCorrelation': '0.5',
  });
  // 100 × (2 N(σ√T / 2) − 1), with σ = 25% and T = 3.
  await expect(app.figure('Default-free price')).toHaveText(/^17\.14/);
  await expect(app.button(/^Hybrid/, models())).toBeDisabled();
  await app.field('option.type').selectOption('call');
});

test('an opened model keeps the words for its credit only while they are true, and meets no example', async () => {
  await app.button(/^Intensity/, models()).click();
  const inputs = app.page.getByRole('region', { name: 'Inputs' });
  await expect(inputs).toContainText('Source of its credit');
  await fill({ 'counterparty.lossGivenDefault': '50' });
  await expect(inputs).not.toContainText('Source of its credit');

  await app.button('All models').click();
  await expect(
    result()
      .getByRole('row', { name: /^Intensity/ })
      .first(),
  ).toBeVisible();
  await expect(result().getByRole('checkbox', { name: /^Hybrid.*example/ })).not.toBeChecked();
  await expect(result().getByRole('row', { name: /^Hybrid/ })).toHaveCount(0);
  expect(app.faults).toEqual([]);
});
