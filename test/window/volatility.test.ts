import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { simulateModel, TRUTHS } from '../garch/plain-family.ts';
import { SP500_FILE } from '../support/jobs.ts';
import { expect, openApp } from './app.ts';

describe('from comparing volatility models to a price with an interval', () => {
  let app;
  beforeAll(async () => void (app = await openApp()));
  afterAll(() => app.close());

  test('a new form starts on the sound peak, and compares all models in one step', async () => {
    await app.import(fileURLToPath(SP500_FILE));
    await app.open('GARCH volatility');
    await app.pickData('prices', 'sp500');
    await expect(app.field('peak')).toHaveValue('sound');
    await app.field('compare').check();
    await expect(app.page.getByText(/EGARCH with Student shocks describes the history best/)).toBeVisible();
    await expect(app.page.getByRole('row', { name: /^GJR, normal/ })).toBeVisible();
  });

  test('EGARCH gives a lognormal pricer its forecast, and the price an interval', async () => {
    await app.field('compare').uncheck();
    await app.field('model').selectOption('egarch');
    await app.field('shocks').selectOption('student');
    await expect(app.page.getByText(/^Under EGARCH with Student shocks/)).toBeVisible();
    await app.settled();
    await app.button('Use in pricing').click();
    await app.open('Intensity bounds');
    await app.button('Uncertainty').click();
    await expect(app.page.getByText(/between [\d.,]+ and [\d.,]+; all of that from .*’s fit/)).toBeVisible();
  });

  test('a column of returns with no dates is imported and fitted', async () => {
    const percent = simulateModel('garch', TRUTHS.garch, 900, 1).map((value) => (100 * value).toFixed(5));
    await app.import({
      name: 'fx.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(['FX (%)', ...percent].join('\n')),
    });
    await expect(app.figure('Observations')).toHaveText('900');
    await app.open('GARCH volatility');
    await app.field('prices').selectOption('');
    await app.pickData('returns', 'FX');
    await expect(app.page.getByText(/after its last return/)).toBeVisible();
    expect(app.faults).toEqual([]);
  });
});
