import { expect, test } from 'vitest';
import { fromDayNumber } from '../../src-core/market/dates.ts';
import { priceCaveats } from '../../src-core/market/series-checks.ts';
import { without } from '../../src-core/market/series.ts';
import { Random } from '../../src-core/numerics/random.ts';

/** Weekdays from Monday 2021-01-04, at 20% volatility, with each price times its factor. */
function history(factorAt, seed = 1) {
  const random = new Random(seed);
  let price = 50;
  const dates = Array.from({ length: 500 }, (_, i) => fromDayNumber(18_631 + i + 2 * Math.floor(i / 5)));
  return { dates, values: dates.map((_, i) => (price *= Math.exp(0.0126 * random.normal())) * factorAt(i)) };
}
const codes = (series) => priceCaveats(series).map((caveat) => caveat.code);

test.each([1.2, 0.5, 2, 10, 0.01])(
  'a price times %d for one day is a bad tick, which its fix removes',
  (factor) => {
    const series = history((i) => (i === 200 ? factor : 1));
    const [caveat, ...others] = priceCaveats(series, { field: 'prices', omit: ['2021-01-05'] });
    expect(others).toEqual([]);
    expect(caveat).toMatchObject({
      code: 'bad-tick',
      about: '2021-10-11',
      message: expect.stringMatching(/2021-10-11.*bad tick/),
    });
    expect(caveat.fix.set).toEqual({ 'prices.omit': ['2021-01-05', '2021-10-11'] });
    expect(codes(without(series, caveat.fix.set['prices.omit']))).toEqual([]);
  },
);

test('a tick of 12% is found in nearly every history', () => {
  const found = Array.from({ length: 100 }, (_, seed) =>
    codes(history((i) => (i === 200 ? 1.12 : 1), seed + 1)),
  );
  expect(found.filter((own) => own.includes('bad-tick')).length).toBeGreaterThanOrEqual(90);
});

test.each([0, 499])('a wild value at the end, in place %d, is named', (place) => {
  const series = history((i) => (i === place ? 1.3 : 1));
  expect(priceCaveats(series)).toMatchObject([{ code: 'jump-at-end', about: series.dates[place] }]);
});

test('three days in pence are three bad ticks', () => {
  const [{ fix }] = priceCaveats(
    history((i) => (i >= 200 && i < 203 ? 100 : 1)),
    { field: 'prices' },
  );
  expect(fix.set['prices.omit']).toEqual(['2021-10-11', '2021-10-12', '2021-10-13']);
});

test('a jump that stays is a split, also beside a bad tick', () => {
  expect(codes(history((i) => (i >= 300 ? 0.5 : 1)))).toEqual(['likely-split']);
  expect(codes(history((i) => (i >= 300 || i === 100 ? 0.5 : 1)))).toEqual(['bad-tick', 'likely-split']);
});

test('sound histories, and the swings of a crash, raise nothing', () => {
  for (let seed = 1; seed <= 100; seed++) expect(codes(history(() => 1, seed))).toEqual([]);
  const swings = [0.95, 0.99, 0.92, 0.97, 0.87, 0.96, 0.85, 0.9, 0.85, 0.9, 0.86, 0.94, 0.96];
  expect(codes(history((i) => swings[i - 200] ?? 1))).toEqual([]);
});

test('a lone Saturday among weekdays is named', () => {
  const series = history(() => 1);
  series.dates[4] = '2021-01-09';
  expect(priceCaveats(series)).toMatchObject([{ code: 'stray-weekend', about: '2021-01-09' }]);
});
