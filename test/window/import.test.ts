import { afterAll, afterEach, beforeAll, describe, test } from 'vitest';
import { fromDayNumber } from '../../src-core/market/dates.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { expect, openApp } from './app.ts';

const csv = (name, lines) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(lines.join('\n')) });

describe('importing', () => {
  let app;
  beforeAll(async () => void (app = await openApp()));
  afterEach(() => expect(app.faults).toEqual([]));
  afterAll(() => app.close());

  test('a broker’s positions ask for their contract size, and take a counterparty', async () => {
    const dialog = await app.preview(
      csv('positions.csv', ['Symbol,Quantity', 'QRS 06/18/2027 55.00 C,5', 'QRS 06/18/2027 40.00 P,-2']),
    );
    await expect(dialog.getByText('does not give their size')).toBeVisible();
    await expect(dialog.getByLabel('Contract size')).toHaveAttribute('aria-invalid', 'true');
    await expect(app.button('Import', dialog)).toBeDisabled();
    await dialog.getByLabel('Contract size').pressSequentially('100');
    await dialog.getByLabel('Traded with').pressSequentially('Alder Bank');
    await expect(dialog.getByRole('row', { name: /Alder Bank QRS put 40 2027-06-18 .200/ })).toBeVisible();
    await app.settled();
    await app.button('Import', dialog).click();
    await expect(app.figure('Trades')).toHaveText('2');
  });

  test('a chain asks for its expiry, in any form of date', async () => {
    const dialog = await app.preview(
      csv('chain.csv', ['Type,Strike,Bid,Ask', 'C,95,7,8', 'C,100,5,6', 'P,95,1,2']),
    );
    await expect(dialog.getByLabel('Expiry')).toHaveAttribute('aria-invalid', 'true');
    await dialog.getByLabel('Expiry').fill('26-Jun-25');
    await expect(dialog.getByRole('row', { name: '2025-06-26 2 1' })).toBeVisible();
    await app.settled();
    await app.button('Cancel', dialog).click();
  });

  test('every series is selected at once', async () => {
    const dialog = await app.preview(
      csv('wide.csv', ['Date,ABC,DEF,GHI', '2024-03-13,1.5,2.5,3.5', '2024-03-14,1.6,2.6,3.6']),
    );
    await app.button('Select all', dialog).click();
    await app.settled();
    await app.button('Import 3 series', dialog).click();
    for (const name of ['ABC', 'DEF', 'GHI']) await expect(app.button(new RegExp(`^${name}`))).toBeVisible();
  });

  test('one click leaves a bad tick out of a fit', async () => {
    const random = new Random(3);
    let price = 50;
    const rows = Array.from({ length: 400 }, (_, i) => {
      price *= Math.exp(0.0126 * random.normal());
      return `${fromDayNumber(18_631 + i + 2 * Math.floor(i / 5))},${(price * (i === 200 ? 1.4 : 1)).toFixed(2)}`;
    });
    await app.import(csv('ticked.csv', ['Date,Close', ...rows]));
    await app.choose('Use in', 'GARCH volatility');
    await expect(app.page.getByText(/2021-10-11.*bad tick/)).toBeVisible();
    await app.button('Leave out 2021-10-11').click();
    await expect(app.page.getByText('Left out: 2021-10-11')).toBeVisible();
    await app.settled();
    await expect(app.page.getByText(/bad tick/)).toHaveCount(0);
    await expect(app.figure('Long-run volatility')).toHaveText(/^(?:1[89]|2[01])\./);
  });
});
