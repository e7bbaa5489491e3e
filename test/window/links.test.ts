import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { expect, openApp } from './app.ts';

const csv = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
const example = (name) => readFileSync(`examples/data/${name}`, 'utf8');

describe('from calibrations to a price under every model', () => {
  let app;
  const result = () => app.page.getByRole('region', { name: 'Result' });
  const group = (name) => app.page.getByRole('group', { name, exact: true }).first();
  async function savedInput() {
    const { bytes } = await app.download(() => app.choose('Export', /^JSON/));
    return JSON.parse(bytes).input;
  }
  async function showWarnings() {
    await app.settled();
    for (const more of await app.button(/^Show \d+ more warning/).all()) await more.click();
  }

  beforeAll(async () => {
    app = await openApp();
    const prices = example('simulated-prices.csv').replace('Stock', 'Acme').replace('Bank', 'Birch');
    await app.import(csv('prices.csv', prices), ['Index', 'Acme', 'Birch']);
    await app.import(
      csv('birch_cds.csv', example('simulated-cds-history.csv').replace(/,.*/, ',Spread (bp)')),
    );
    await app.import(csv('zeros.csv', 'Tenor,Zero rate (%)\n1Y,3\n5Y,3.5'));
  });
  afterAll(() => app.close());

  test('an example says that it is one, and New starts empty', async () => {
    await app.open('Intensity bounds');
    await expect(app.page.getByRole('note')).toContainText('These values are invented');
    await app.field('option.strike').fill('31');
    await expect(app.page.getByRole('note')).toContainText('Partly an example');
    await expect(app.field('stock.spot')).toHaveClass(/example/);
    await expect(app.field('option.strike')).not.toHaveClass(/example/);
    await app.button('New').click();
    await expect(app.page.getByText('Fill in the form on the left')).toBeVisible();
    await expect(app.page.getByRole('note')).toHaveCount(0);
    await expect(app.field('stock.spot')).toHaveValue('');
    await app.open('Price');
    await expect(result()).toContainText('Still needed: CDS spread or rating, Spot, Volatility, Strike');
  });

  test('a fit names its series, and queries shares and spreads of different names', async () => {
    await app.open('Counterparty');
    await app.pickData('prices', 'Acme');
    await app.field('shares').fill('1bn');
    await app.field('debt').fill('100bn');
    await app.pickData('market', 'Index');
    await app.field('spreadHistory').check();
    await app.pickData('spreadHistory.spreads', 'birch');
    await app.page.getByLabel('Form of Interest rate').selectOption({ label: 'Curve' });
    await app.pickData('rate', 'zeros');
    await expect(result()).toContainText(/Acme \(Share prices\) is used with birch_cds.*another name/);
    await app.pickData('prices', 'Birch');
    await expect(app.page.getByRole('list', { name: 'Sources' })).toContainText('Share prices Birch');
    await expect(result()).not.toContainText('another name');
    await app.button('Use in pricing').click();
    await expect(app.button('#1 Birch')).toBeVisible();
  });

  test('its curve arrives as a link, and is not copied into cells', async () => {
    await expect(app.field('rate').locator('option:checked')).toHaveText('zeros');
    await expect(app.field('rate.0.rate')).not.toBeEditable();
  });

  test('every model that applies prices the contract, with the names, dates and warnings of the fits', async () => {
    await app.open('GARCH volatility');
    await app.pickData('prices', 'Acme');
    await app.field('prices.to').fill('30/06/2022');
    await app.field('rate').fill('31');
    await app.pickData('market', 'Index');
    await app.button('Use in pricing').click();
    await app.field('option.type').selectOption('put');
    await app.field('option.strike').fill('100%');
    await app.field('option.maturity').fill('1y');
    const model = (name) =>
      result()
        .getByRole('row', { name: new RegExp(`^${name}`) })
        .first();
    for (const name of ['Hybrid', 'Intensity', 'Replication']) await expect(model(name)).toBeVisible();
    await expect(app.button(/^Structural bounds/, group('Models'))).toContainText('Needs correlation');
    await app.field('models.structural.correlation').fill('0.4');
    await expect(model('Structural')).toBeVisible();

    await expect(app.page.getByRole('list', { name: 'Sources' })).toContainText(
      /Acme 2022-06-30.*Birch 2024-06-28/,
    );
    await expect(app.page.getByLabel('Name of the run')).toHaveAttribute(
      'placeholder',
      /Acme put at [\d.]+ with Birch/,
    );
    await showWarnings();
    await expect(result()).toContainText(
      /Acme \(Stock\) on 2022-06-30.* is used with that of .* on 2024-06-28/,
    );
    await expect(result()).toContainText(/From the fit “Acme[^”]*”: [\w ]+ of 31%/);
    await expect(result().getByRole('row', { name: /birch_cds/ })).toContainText(/[\d.]+ bp, the last of/);
  });

  test('a model that cannot take the contract says so, and one that can is opened with it', async () => {
    await app.field('option.barrier').check();
    await expect(result()).toContainText('Still needed: Barrier level.');
    await app.field('option.barrier.level').fill('80%');
    await expect(app.button(/^Hybrid/, group('Models'))).toContainText('Does not price this contract');
    await app.field('option.barrier').uncheck();
    await app.button(/^Hybrid/, group('Models')).click();
    await expect(app.figure('Hybrid price')).toBeVisible();
    await expect(app.page.getByRole('note')).toHaveCount(0);
    await expect(group('Stock')).toContainText(/Volatility [\d.]+%, [\d.]+% long run; half-life [\d.]+ days/);
  });

  test('what is typed over a link is marked, in the form and in the result', async () => {
    await app.field('counterparty.recovery').fill('25');
    await expect(group('Counterparty')).toContainText('overridden');
    await expect(result().getByRole('row', { name: /^Counterparty: Birch Recovery/ })).toContainText('25%');
  });

  test('a link over an example’s counterparty takes its correlation away too', async () => {
    await app.open('Structural bounds');
    await app.button('Reset to the example').click();
    await expect(app.field('correlation')).toHaveValue('0.5');
    await expect(result()).toContainText('cost 30% of the assets');
    await app.choose('From a run: Counterparty', /^#1/);
    await expect(app.field('correlation')).toHaveValue('');
    await app.field('correlation').fill('0');
    await expect(result()).toContainText('invented values are still in use for: Stock');
  });

  test('in a book it replaces the whole entry, and brings its name', async () => {
    await app.open('Book');
    await app.button('Reset to the example').click();
    await app.choose('From a run: Cedar Capital', /^#1/);
    await app.choose('From a run: Energy', /^#2[^:]*$/);
    await expect(app.button('Save')).toBeEnabled();
    const { counterparties, underlyings, trades } = await savedInput();
    expect(counterparties[2]).toMatchObject({ name: 'Birch', correlation: 0, firm: { correlation: 0 } });
    expect(counterparties[2].firm.assets).toBeGreaterThan(1e11);
    expect(underlyings[1]).toMatchObject({ name: 'Acme', dividendYield: 0 });
    expect(trades.filter(({ counterparty }) => counterparty === 'Birch')).toHaveLength(2);
  });

  test('a new firm in a book starts with the structural form’s deadweight cost', async () => {
    await app.button('Add to Counterparties').click();
    await app.field('counterparties.3.firm').check();
    await expect(app.field('counterparties.3.firm.deadweightCost')).toHaveValue('30');
  });

  test('a trade list starts a book afresh, and its names are added, and linked to their fits, in a click each', async () => {
    await app.button('Reset to the example').click();
    await expect(app.page.getByRole('note')).toContainText('These values are invented');
    const rows = ['Birch,Acme,put,60,1,10', 'Birch,Acme,call,tbc,1,10', 'Birch,Acme,call,tbd,1,10'];
    await app.import(
      csv('deals.csv', ['Counterparty,Underlying,Type,Strike,Expiry,Quantity', ...rows].join('\n')),
    );
    await app.choose('Use in', 'Book of trades');
    await app.field('rate').fill('3');
    await app.button('Add Birch').click();
    await app.button('Add Acme').click();
    await expect(app.button('#2 Acme')).toBeVisible();
    await expect(app.page.getByRole('alert').locator('p')).toHaveText([
      /row 2.*One more error is of this kind/s,
    ]);
    await app.button(/^Set aside/).click();
    await expect(app.button('Save')).toBeEnabled();
    await expect(app.field('trades').locator('option:checked')).toHaveText('deals');
  });

  test('the book opens level by level, each with its profile', async () => {
    await app.button('Reset to the example').click();
    const drill = group('Drill-down');
    for (const name of ['Birch Securities', 'Spreads', 'Row 6']) {
      await app.button(name, drill).click();
      await expect(drill.getByRole('heading', { name: new RegExp(`: ${name}$`) })).toBeVisible();
    }
    await expect(drill.locator('tbody tr')).toHaveCount(2);
    await app.button('Book', drill).click();
    await expect(drill.locator('tbody tr')).toHaveCount(3);
    expect(app.faults).toEqual([]);
  });
});
