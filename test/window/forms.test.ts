import { afterAll, beforeAll, describe, test } from 'vitest';
import { expect, openApp, paste } from './app.ts';

const csv = (name, lines) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(lines.join('\r\n')) });

describe('getting data into forms', () => {
  let app;
  const dialog = () => app.page.getByRole('dialog');
  beforeAll(async () => void (app = await openApp()));
  afterAll(() => app.close());

  test('asks about dates that no row settles', async () => {
    await app.preview(csv('unclear.csv', ['Date,Close', '03/04/2020,10', '05/06/2020,11', '07/08/2020,12']));
    await expect(dialog().getByLabel('Date order')).toHaveAttribute('aria-invalid', 'true');
    await expect(app.button('Import', dialog())).toBeDisabled();
    await dialog().getByLabel('Date order').selectOption('dmy');
    await expect(dialog().locator('.headline')).toContainText('2020-04-03');
    await app.page.keyboard.press('Escape');
    await expect(app.page.getByText('Bring your own data')).toBeVisible();
  });

  test('previews a file that does not parse, and reads it once the separator is set', async () => {
    await app.preview(csv('odd.txt', ['Date;Close', '2020-01-13;10', '2020-01-14;11']));
    await dialog().getByLabel('Separator').selectOption('|');
    await expect(dialog().getByRole('cell', { name: '2020-01-13;10' }).first()).toBeVisible();
    await expect(app.button('Import', dialog())).toBeDisabled();
    await dialog().getByLabel('Separator').selectOption(';');
    await app.button('Import', dialog()).click();
    await expect(app.figure('Observations')).toHaveText('2');
  });

  test('takes a dropped file and several of its series', async () => {
    const dataTransfer = await app.page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['Date,AAA,BBB\n2020-01-13,1,5\n2020-01-14,2,6'], 'two.csv'));
      return transfer;
    });
    await app.page.locator('main').dispatchEvent('drop', { dataTransfer });
    for (const name of ['AAA', 'BBB']) await dialog().getByLabel(name, { exact: true }).check();
    await app.button('Import 2 series').click();
    await expect(
      app.page.getByRole('region', { name: 'Data sets' }).getByRole('button', { name: /^(AAA|BBB)/ }),
    ).toHaveCount(2);
  });

  test('takes pasted CDS quotes, as a table or as one column', async () => {
    await app.open('CDS curve');
    await paste(app.field('quotes.0.tenor'), 'Tenor\tSpread (bp)\n10Y\t300\n1Y\t100\n5Y\t250');
    await app.button('Import', dialog()).click();
    await expect(app.page.getByText('All 3 quotes are repriced')).toBeVisible();
    await app.button('Edit a copy').click();
    await paste(app.field('quotes.0.spread'), '800\n100\n50');
    await expect(app.page.locator('[data-complaint]')).toContainText('negative hazard');
  });

  test('keeps a link while one of its values is overridden, and keeps the values when unlinked', async () => {
    await app.open('Default intensity');
    await app.button('Save').click();
    await expect(app.button('Saved as #1')).toBeVisible();
    await app.open('Hybrid GARCH option');
    await app.choose('From a run: Default trigger', /^#1/);
    await app.button('Default trigger').click();
    const initial = app.field('counterparty.intensity.initial');
    const fitted = await initial.inputValue();
    await initial.fill('0.001');
    await app.button(/^Go back to the run/).click();
    await expect(initial).toHaveValue(fitted);
    await app.settled();
    const price = await app.figure('Hybrid price').innerText();
    await app.button(/^Unlink/).click();
    await app.settled();
    await expect(app.figure('Hybrid price')).toHaveText(price);
  });

  test('switches a field between its forms', async () => {
    const price = await app.figure('Hybrid price').innerText();
    await app.page.getByLabel('Form of Interest rate').selectOption({ label: 'Curve' });
    await app.field('rate.0.maturity').fill('3');
    await app.field('rate.0.rate').fill('5');
    await app.field('option.maturity').clear();
    await app.field('option.maturity').pressSequentially('2026-06-28');
    await expect(app.page.locator('[data-complaint]')).toContainText('Valuation date');
    await app.field('valuationDate').fill('2024-06-28');
    await expect(app.button('Save')).toBeEnabled();
    await expect(app.figure('Hybrid price')).toHaveText(price);
  });

  test('lists the bad rows of a book together, and lets them be mended in place', async () => {
    await app.import(
      csv('trades.csv', [
        'Counterparty,Underlying,Type,Strike,Expiry,Quantity',
        'Alder Bank,Tech,call,100,1,10',
        'Nobody,Tech,put,100,1,10',
        'Cedar Capital,Tech,call,tbc,2,10',
      ]),
    );
    await app.open('Book');
    await app.pickData('trades', 'trades');
    await expect(app.page.getByRole('alert')).toContainText(/row 3.*One more error is of this kind/s);
    await app.button('Edit a copy').click();
    await app.button('Edit 3 rows…').click();
    await app.field('trades.1.counterparty').fill('Alder Bank');
    await app.field('trades.2.strike').fill('105');
    await expect(dialog().locator('[data-complaint]')).toHaveCount(0);
    expect(String((await app.download(() => app.button('Save a template').click())).bytes)).toContain(
      'Counterparty,Netting set',
    );
    await app.button('Done').click();

    const card = (title) =>
      app.page.locator('section.card', { has: app.page.getByRole('heading', { name: title }) });
    const result = app.page.getByRole('region', { name: 'Result' });
    for (const name of ['Alder Bank', 'Main']) await app.button(name, result).first().click();
    await expect(card(/^Trades$/).locator('tbody tr')).toHaveCount(2);
    expect(app.faults).toEqual([]);
  });
});
