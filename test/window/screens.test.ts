import AxeBuilder from '@axe-core/playwright';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { catalogue } from '../../src-core/jobs/catalogue.ts';
import { expect, openApp } from './app.ts';

describe('every screen', () => {
  let app;
  beforeAll(async () => void (app = await openApp()));
  afterAll(() => app.close());

  async function expectSound(themes = ['light']) {
    await app.settled();
    for (const colorScheme of themes) {
      await app.page.emulateMedia({ colorScheme });
      await expect(app.page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      const { violations } = await new AxeBuilder({ page: app.page }).analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    }
    const overflowing = await app.page
      .locator('main .scroll, main .bar, .headline')
      .evaluateAll((panes) =>
        panes.filter((pane) => pane.scrollWidth > pane.clientWidth + 1).map((pane) => pane.className),
      );
    expect(overflowing).toEqual([]);
    await expect(app.page.locator('main')).not.toContainText(/NaN|undefined|\[object/);
    expect(app.faults).toEqual([]);
  }
  const BOTH = ['dark', 'light'];

  test.each(['Desk', 'Examples', 'Data', 'Counterparty', 'Price', 'Runs'])(
    '%s, while empty',
    async (screen) => {
      await app.open(screen);
      await expectSound(BOTH);
    },
  );

  test.each(catalogue.filter(({ section, kind }) => section !== 'study' && kind !== 'desk'))(
    '$kind, on its example',
    async ({ title, section }) => {
      await app.open(section === 'book' ? 'Book' : title);
      await app.button('Reset to the example').click();
      await expect(app.page.getByText('The form holds the example.').last()).toBeVisible();
      await expect(app.button('Save')).toBeEnabled();
      await expectSound();
    },
  );

  test('every pricer has an answer after calibrations are carried into it', async () => {
    for (const calibration of ['GARCH volatility', 'Counterparty', 'CDS curve']) {
      await app.open(calibration);
      await app.button('Use in pricing').click();
      await expect(app.page.getByText(/^Run #\d+ now fills/)).toBeVisible();
      for (const { title } of catalogue.filter(({ section, special }) => section === 'price' && !special)) {
        await app.open(title);
        await expect(app.button('Save'), `${title} after ${calibration}`).toBeEnabled();
      }
    }
  });

  test('the models side by side', async () => {
    await app.open('Price');
    await app.choose('From a run: Counterparty', /^#2/);
    await app.field('option.strike').fill('100%');
    await app.field('option.maturity').fill('1y');
    await expect(app.button('Save')).toBeEnabled();
    await expectSound(BOTH);
  });

  test.each(['Greeks', 'Sweep', 'Stress', 'All models', 'Method'])('the tab %s', async (tab) => {
    await app.open('Structural bounds');
    await app.button(tab).click();
    await expect(app.page.locator(tab === 'Method' ? '.equations' : '.headline')).toBeVisible();
    await expectSound(BOTH);
  });

  test('a refusal, a comparison, the list, a run and an import', async () => {
    await app.button('Answer').click();
    await app.field('stock.spot').fill('-1');
    await expect(app.page.getByRole('alert')).toContainText('Spot');
    await expectSound(BOTH);
    await app.open('Examples');
    await app.button(/^One price/).click();
    await expect(app.button('Explain the difference')).toBeVisible();
    await expectSound(BOTH);
    await app.open('Runs');
    await app.page.getByLabel('Choose run 2').check();
    await expectSound(BOTH);
    await app.button('Simulated bank').click();
    await expect(app.button('Rerun')).toBeVisible();
    await expectSound(BOTH);
    await app.preview('examples/data/simulated-prices.csv');
    await expectSound(BOTH);
  });
});
