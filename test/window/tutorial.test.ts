import { readFileSync } from 'node:fs';
import { test } from 'vitest';
import { expect, openApp } from './app.ts';

const tutorial = readFileSync('docs/tutorial.md', 'utf8').replaceAll(/\s+/g, ' ');

test('the tutorial’s steps give the tutorial’s numbers', async ({ onTestFinished }) => {
  const app = await openApp();
  onTestFinished(() => app.close());
  const { button, field } = app;
  /** `quoted` finds the figure in the text. */
  const expectFigure = (label, quoted) => expect(app.figure(label)).toHaveText(quoted.exec(tutorial)[1]);

  await app.import('examples/data/simulated-prices.csv', ['Index', 'Stock', 'Bank']);
  await app.import('examples/data/simulated-cds-history.csv');

  await app.open('GARCH volatility');
  await app.pickData('prices', 'Stock');
  await app.pickData('market', 'Index');
  await expectFigure(/^Market beta/, /market beta of (\S+)\. /);
  await button('Use in pricing').click();
  await expect(button(/^#1 /)).toHaveCount(2);

  await app.open('Counterparty');
  await app.pickData('prices', 'Bank');
  await field('shares').fill('1bn');
  await field('debt').fill('100bn');
  await app.pickData('market', 'Index');
  await field('spreadHistory').check();
  await field('spreadHistory.spreads').selectOption({ index: 1 });
  await app.pickData('stock', 'Stock');
  await expectFigure('Default in 1 year', /within a year is (\S+)\. /);
  await app.settled();
  await button('Use in pricing').click();

  await field('option.type').selectOption('put');
  await field('option.strike').fill('100');
  await field('option.maturity').fill('1');
  await expectFigure('Default-free price', /-: \| \| (\S+)/);
  await expectFigure('Hybrid price', /-: \| \| \S+ \| (\S+)/);
  await expectFigure('Value adjustment', /-: \| \| \S+ \| \S+ \| (\S+)/);
  await expect(app.page.getByRole('row', { name: /^Adjustment due to dependence/ })).toContainText(
    /wrong-way/i,
  );
  await button('Save').click();
  await expect(button('Saved as #3')).toBeVisible();

  await field('stock.spot').fill('90');
  await field('counterparty.recovery').fill('10');
  await button('Save').click();
  await expect(button('Saved as #4')).toBeVisible();
  await app.open('Runs');
  for (const id of [3, 4]) await app.page.getByLabel(`Choose run ${id}`).check();
  await button('Compare').click();
  await button('Explain the difference').click();
  await expectFigure('Difference', /the change of (\S+) into/);
  expect(app.faults).toEqual([]);
});
