import { afterAll, beforeAll, test } from 'vitest';
import { expect, openApp } from './app.ts';

let app;
beforeAll(async () => (app = await openApp()));
afterAll(() => app.close());

const BLOTTER = [
  'Trade ID,Counterparty,Underlying,Type,Strike,Expiry,Quantity,Barrier',
  'T-1,Alder Bank,Tech,call,150,1,100,',
  'T-2,Alder Bank,Tech,forward,160,2,-50,',
  'T-3,Cedar Capital,Energy,put,75,1,100,60',
];

test('a trade that cannot be valued is set aside in one click, and the rest open down to the trade', async () => {
  const { page } = app;
  await app.import({ name: 'blotter.csv', mimeType: 'text/csv', buffer: Buffer.from(BLOTTER.join('\n')) });
  await app.open('Book');
  await app.pickData('trades', 'blotter');
  await app.button('Set aside the trades that cannot be valued').click();
  const result = page.getByRole('region', { name: 'Result' });
  await expect(result).toContainText('1 of 3 trades could not be valued and is set aside: T-3');
  await expect(page.getByText('Linked, and read-only.')).toBeVisible();
  for (const name of ['Alder Bank', 'Main']) await app.button(name, result).first().click();
  await expect(result).toContainText('-50 × Tech 160 forward');
  const { bytes } = await app.download(() => app.choose('Export', /^PDF/));
  expect(bytes.toString('latin1', 0, 4)).toBe('%PDF');
  expect(app.faults).toEqual([]);
});
