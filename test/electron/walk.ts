/** The steps that the page is taken through, in Electron and in Chromium over the stand-in. */
import { expect } from '../window/app.ts';

/** `choose` clicks an item of the menu bar. */
export async function priceFromTheSample(page, choose) {
  const button = (name) => page.getByRole('button', { name });
  await button('Examples').click();
  await button(/^One price/).click();
  await expect(button(/^One price/)).toHaveCount(0, { timeout: 90_000 });

  await choose('View', 'Price');
  await page.getByRole('navigation').getByRole('button', { name: 'Hybrid GARCH option' }).click();
  const price = page.locator('main .headline .value').first();
  await expect(price).toHaveText(/\d/);
  const before = await price.innerText();
  await page.locator('[data-path="option.maturity"]').fill('0.75');
  await expect(price).not.toHaveText(before);
  await expect(page.locator('[aria-busy="true"]')).toHaveCount(0);
  await page.getByLabel('Name of the run').fill('From the menu');
  await choose('File', 'Save Run');
  await expect(button(/^Saved as #/)).toBeVisible();
}

export async function exportPdf(page) {
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  await page.locator(':popover-open').getByRole('button', { name: /^PDF/ }).click();
  await expect(page.getByText(/^Exported /)).toBeVisible();
}
