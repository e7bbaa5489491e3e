import { afterAll, beforeAll, describe, test } from 'vitest';
import { expect, openApp, paste } from './app.ts';

describe('what is typed or pasted in a form', () => {
  let app;
  beforeAll(async () => {
    app = await openApp();
    await app.open('Hybrid GARCH option');
  });
  afterAll(() => app.close());

  const remark = (kind) => app.page.locator(`[data-${kind}]`);
  async function expectKept(path, shown) {
    await app.field(path).blur();
    await expect(app.field(path)).toHaveValue(shown);
  }

  test.each([
    ['stock.spot', '$220', 'Read as 220.', '220'],
    ['option.strike', '100%', 'Read as 100% of spot: 220.', '220'],
    ['option.maturity', '90d', 'Read as 0.2466 years.', '0.2465753'],
    ['option.maturity', '1y6m', 'Read as 1.5 years.', '1.5'],
    ['valuationDate', '17-Dec-26', 'Read as 17 December 2026.', '2026-12-17'],
    ['option.maturity', '31/12/2027', 'Read as 31 December 2027.', '2027-12-31'],
    ['counterparty.assets', '500bn', 'Read as 500,000,000,000.', '500 bn'],
    ['counterparty.debt', '450bn', 'Read as 450,000,000,000.', '450 bn'],
  ])('%s takes %s, and shows how it read it', async (path, typed, note, shown) => {
    await app.field(path).clear();
    await app.field(path).pressSequentially(typed);
    await expect(remark('reading').filter({ hasText: note })).toBeVisible();
    await expectKept(path, shown);
    await expect(app.button('Save')).toBeEnabled();
  });

  test('a date that reads two ways is asked about', async () => {
    await app.field('option.maturity').fill('03/04/2027');
    await expect(app.button('Save')).toBeDisabled();
    await app.button('4 March 2027').click();
    await expect(app.field('option.maturity')).toHaveValue('2027-03-04');
    await expect(app.button('Save')).toBeEnabled();
  });

  test('a row in one field is refused, and a column is offered as a sweep', async () => {
    await paste(app.field('option.strike'), '218\t220');
    await expect(remark('complaint')).toContainText('These are 2 values');
    await expect(app.button('Save')).toBeDisabled();
    await paste(app.field('option.strike'), '220\r\n230\r\n240\r\n');
    await app.button('Sweep them').click();
    await expect(app.field('option.strike')).toHaveValue('220');
    for (const strike of ['220', '230', '240'])
      await expect(app.page.getByRole('row', { name: new RegExp(`^${strike}\\b`) }).first()).toBeVisible();
    await app.button('Answer').click();
  });

  test('a recovery of 0.4 is queried, priced with a warning, and mended in one click', async () => {
    await app.field('counterparty.recovery').fill('0.4');
    await expect(remark('query')).toContainText('Recovery of 0.4%');
    await expect(app.page.getByRole('region', { name: 'Result' })).toContainText('Did you mean 40%?');
    await app.button('Use 40%', remark('query')).click();
    await expect(app.field('counterparty.recovery')).toHaveValue('40');
    await expect(remark('query')).toHaveCount(0);
  });

  test('so is a whole curve of decimals', async () => {
    await app.page.getByLabel('Form of Interest rate').selectOption({ label: 'Curve' });
    await paste(app.field('rate.0.maturity'), '6M\n2Y');
    await paste(app.field('rate.0.rate'), '0.044\n0.041');
    await app.button(/^Use 4\.4%/).click();
    await expect(app.field('rate.0.maturity')).toHaveValue('0.5');
    await expect(app.field('rate.1.rate')).toHaveValue('4.1');
  });

  test('a grid reads the same, with the order of dates from the block and each row’s own spot', async () => {
    await app.open('Book');
    await app.field('valuationDate').fill('2026-12-17');
    await app.button(/^Edit \d+ rows/).click();
    await paste(app.field('trades.1.strike'), '$4,400\n110%');
    await paste(app.field('trades.1.maturity'), '03/04/2028\n31/12/2027');
    await expect(app.page.getByText('Pasted 2 rows, read with the day first.')).toBeVisible();
    await expect(app.field('trades.1.strike')).toHaveValue('4400');
    await expect(app.field('trades.2.strike')).toHaveValue('88');
    await expect(app.field('trades.1.maturity')).toHaveValue('2028-04-03');
    expect(app.faults).toEqual([]);
  });
});
