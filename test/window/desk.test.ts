import { afterAll, beforeAll, describe, test } from 'vitest';
import { FILES, textOn } from '../desk/support.ts';
import { expect, openApp } from './app.ts';

const MOST_CLICKS = 10;

const filesOn = (date, change = {}) =>
  FILES.map((name) => ({
    name: `${name === 'index' ? 'spx' : name}_${date.replaceAll('-', '')}.csv`,
    text: (change[name] ?? String)(textOn(name, date)),
  }));

const drop = (page, files) =>
  page.evaluate((dropped) => {
    const dataTransfer = new DataTransfer();
    for (const { name, text } of dropped) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, files);

describe('a desk, day after day', () => {
  let app;
  const title = (date) => app.page.getByRole('heading', { name: `Desk on ${date}` });
  const renamed = { trades: (text) => text.replaceAll('Elm Securities', 'Elm Holdings') };
  beforeAll(async () => {
    app = await openApp();
    await app.page.evaluate(() => {
      window.counts = { click: 0, change: 0, keydown: 0 };
      for (const type of Object.keys(window.counts))
        addEventListener(type, () => window.counts[type]++, true);
    });
  });
  afterAll(() => app.close());

  test('goes from five files to a PDF in a few clicks, with nothing typed, mending one gap', async () => {
    const { page } = app;
    await expect(page.getByText('Drop your files here')).toBeVisible();
    await drop(page, filesOn('2024-06-25', renamed));
    const row = page.getByRole('row', { name: /Elm Holdings/ });
    await expect(row).toContainText('It has no spreads');
    await expect(page.getByText('One counterparty lacks credit data.')).toBeVisible();
    await expect(page.getByRole('row', { name: /^ALDR/ })).toContainText('Lognormal, GARCH');
    await page.getByLabel('Data for Elm Holdings').selectOption({ label: 'Elm Securities CDS 5Y' });
    await expect(row).toContainText('Intensity');
    await app.button('Value the book').click();
    await expect(title('2024-06-25')).toBeVisible();
    const { bytes } = await app.download(() => app.choose('Export', /^PDF/));
    expect(bytes.toString('latin1', 0, 4)).toBe('%PDF');
    const { click, change, keydown } = await page.evaluate(() => window.counts);
    // A choice from a list takes two clicks, and the drop counts as one.
    expect(click + 2 * change + 1).toBeLessThanOrEqual(MOST_CLICKS);
    expect(keydown).toBe(0);
  });

  test('dropping the next day’s files refreshes it with yesterday’s choices, and says why it moved', async () => {
    await app.button('Refresh').click();
    await expect(app.page.getByText('Nothing is newer')).toBeVisible();
    await drop(app.page, filesOn('2024-06-26', renamed));
    await expect(title('2024-06-26')).toBeVisible();
    await expect(app.page.getByText(/^CVA (rose|fell) [\d,]+ since 2024-06-25: /)).toBeVisible();
    await expect(app.page.getByRole('region', { name: 'Why it moved' })).toContainText(/spread went from/);
    await expect(app.page.getByRole('region', { name: 'Why it moved' })).not.toContainText(
      /[+−][\d,]{3,}\.\d/,
    );
    await expect(app.page.getByRole('region', { name: 'Alerts' })).not.toContainText('set aside');
  });

  test('the history opens an older day, which says that it is one', async () => {
    await app.button('History').click();
    await expect(app.figure('Days')).toHaveText('2');
    await app.page.getByLabel('Open a day').selectOption({ label: '2024-06-25' });
    await expect(app.page.getByText('This is an older run')).toBeVisible();
    await app.button(/^run #/).click();
    await expect(title('2024-06-26')).toBeVisible();
  });

  test('a CSA is entered with all its terms in view', async () => {
    await app.button('Names and files').click();
    await app.button('CSA and more…').click();
    await app
      .button('Type or paste rows…', app.page.getByRole('group', { name: 'Collateral (CSA)' }))
      .click();
    await app.button('Add a row', app.page.getByRole('dialog').last()).click();
    await expect(app.field('collateral.0.threshold')).toBeVisible();
    for (let open = 2; open > 0; open--) await app.button('Done').first().click();
    await app.button('Discard').click();
  });

  test('a file that can be read in two ways is one click from the choice', async () => {
    await app.choose('More', /^New desk/);
    const text = 'Counterparty;Underlying;Type;Strike;Expiry;Quantity\nElm;ALDR;call;100;1;10,000';
    await drop(app.page, [{ name: 'blotter.csv', text }]);
    await app.button('Choose how to read it…').click();
    await app.page.getByLabel('Decimal mark').selectOption('.');
    await app.button('Apply').click();
    await expect(app.page.getByRole('row', { name: /^Elm/ })).toBeVisible();
    await app.button('Discard').click();
  });

  test('Price offers the credit curves of its latest day, and no volatility fit as a counterparty', async () => {
    await app.open('Price');
    await app.button('From a run: Counterparty').click();
    const offered = app.page.locator(':popover-open').getByRole('button', { name: /^#/ });
    await expect(offered).toHaveText(Array(3).fill(/credit curve on 2024-06-26/));
    expect(app.faults).toEqual([]);
  });
});
