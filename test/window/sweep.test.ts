import { afterAll, beforeAll, test } from 'vitest';
import { expect, openApp } from './app.ts';

let app;
beforeAll(async () => void (app = await openApp()));
afterAll(() => app.close());

test('a long sweep shows a preview that refines, offers nothing to keep, and goes when it ends', async () => {
  const preview = app.page.getByRole('region', { name: 'Preview' });
  const priced = async () => Number(/From ([\d,]+)/.exec(await preview.textContent())[1].replace(',', ''));
  await app.open('Hybrid GARCH option');
  await app.button('Sweep').click();
  await app.page.getByLabel('First input').selectOption('stock.marketBeta');
  await app.page.getByLabel('Second input').selectOption('counterparty.marketBeta');
  await app.field('x.points').fill('200');
  await app.field('y.points').fill('200');
  await expect(preview).toContainText('of 40,000 points so far');
  await expect.poll(priced).toBeGreaterThan(await priced());
  await expect(preview.locator('canvas').first()).toBeVisible();
  await expect(preview.getByRole('button')).toHaveCount(0);
  await expect(app.page.locator('main .headline')).toHaveCount(0);

  await app.button('Cancel').click();
  await expect(preview).toHaveCount(0);
  await expect(app.button('Save')).toBeDisabled();
  await app.field('x.points').fill('3');
  await app.field('y.points').fill('9');
  await expect(app.figure('Points priced')).toHaveText('27');
  await expect(preview).toHaveCount(0);
  expect(app.faults).toEqual([]);
});
