import { expect, test } from 'vitest';
import { fromDayNumber } from '../../src-core/market/dates.ts';
import { contentOf, problemOf, read, warningsOf } from './support.ts';

const PERCENT = [0.52, -1.31, 0, 0.84, -0.27, 2.05, -0.66, -0.4, 1.12, -0.93];
const DECIMAL = [0.0052, -0.0131, 0, 0.0084, -0.0027, 0.0205, -0.0066, -0.004, 0.0112, -0.0093];
const dates = PERCENT.map((_, t) => fromDayNumber(19_800 + t));

test.each([
  ['one column under a header', ['"FX"', ...PERCENT]],
  ['one column with no header', PERCENT.map(String)],
  ['decimals beside row numbers', ['"","x"', ...DECIMAL.map((value, t) => `"${t + 1}",${value}`)]],
  ['cells with percent signs', ['Return', ...PERCENT.map((value) => `${value}%`)]],
  [
    'decimal commas',
    ['Nr;Rendite', ...PERCENT.map((value, t) => `${t + 1};${String(value).replace('.', ',')}`)],
  ],
])('undated returns are read from %s', async (_, lines) => {
  expect((await read(lines)).options.type).toBe('returns');
  expect(await contentOf(lines)).toEqual({ dates: null, values: DECIMAL });
});

test('dated returns are put oldest first, and keep their zeros', async () => {
  const rows = dates.map((date, t) => `${date},${PERCENT[t]}`).reverse();
  expect(await contentOf(['Date,Return (%)', ...rows])).toEqual({ dates, values: DECIMAL });
});

test('a unit that only size suggests is said aloud, and can be given', async () => {
  const lines = ['x', ...PERCENT];
  expect(await warningsOf(lines)).toMatch(/read as percent/);
  expect(await warningsOf(lines, { unit: 'percent' })).toBe('');
  expect((await contentOf(lines, { unit: 'bp' })).values[1]).toBe(-0.000131);
});

test('prices beside their returns are prices, unless returns are asked for', async () => {
  const lines = ['Date,ACME,Change', ...dates.map((date, t) => `${date},${100 + t},${DECIMAL[t]}`)];
  expect((await read(lines)).options.type).toBe('prices');
  expect((await contentOf(lines, { type: 'returns' })).values).toEqual(DECIMAL);
});

test('several series are a question, and prices are not taken for returns', async () => {
  const lines = ['A,B', ...DECIMAL.map((value) => `${value},${-value}`)];
  expect((await problemOf(lines)).option).toBe('column');
  expect((await contentOf(lines, { column: 'A' })).values).toEqual(DECIMAL);
  const prices = ['Date,Close', ...dates.map((date, t) => `${date},${100 + t}`)];
  expect((await problemOf(prices, { type: 'returns' })).message).toMatch(/holds returns/);
});

test.each([
  ['alone', ['Return', '0', '0.0', '0', '0']],
  ['as returns', ['Date,Return', '2024-01-02,0', '2024-01-03,0', '2024-01-04,0']],
  ['as prices', ['Date,Close', '2024-01-02,0', '2024-01-03,0', '2024-01-04,0']],
])('a column of zeros is named as the fault: %s', async (_, lines) => {
  expect((await problemOf(lines)).message).toMatch(/Every value in (Return|Close) is zero/);
});
