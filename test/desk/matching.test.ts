import { expect, test } from 'vitest';
import { matcher, tenorOf } from '../../src-core/jobs/desk/matching.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { covariance, variance } from '../../src-core/numerics/statistics.ts';
import { fromDayNumber } from '../../src-core/market/dates.ts';
import { logReturns } from '../../src-core/market/series.ts';
import {
  lastCommonDate,
  lastMove,
  repeatsAtEnd,
  returnCorrelations,
} from '../../src-core/risk/desk-statistics.ts';

const found = (name, series, aliases = [], byTenor = false) =>
  matcher(
    series.map((label) => ({ name: label })),
    aliases,
    byTenor,
  )(name).found.map((item) => item.name);

test.each([
  ['ibm', 'IBM'],
  ['IBM', 'IBM US Equity'],
  ['IBM UN Equity', 'IBM.N'],
  ['NYSE:IBM', 'ibm.us'],
  ['IBM', 'Adj Close IBM'],
  ['IBM', 'IBM_px_last'],
  ['T', 'T US Equity'],
  ['F', 'F.N'],
  ['BRK.B', 'BRK-B'],
  ['BRK/B US Equity', 'BRK.B'],
  ['VOD LN', 'VOD.L'],
  ['7203', '7203.T'],
  ['SPX', '^SPX'],
  ['S&P 500', 'SP500 Index'],
  ['Société Générale', 'SOCIETE GENERALE SA'],
  ['3M', '3M Co'],
])('%s finds %s', (name, series) => {
  expect(found(name, ['IBMX', series, 'TSLA US Equity', 'FDX'])).toEqual([series]);
});

test.each([
  ['BRK.A', ['BRK.B']],
  ['BRK', ['BRK.B']],
  ['BP LN Equity', ['BP US Equity']],
  ['BP', ['BP LN Equity', 'BP US Equity']],
  ['GS', ['GSK', 'GS Sub']],
  ['IBM', ['High IBM', 'Volume IBM']],
])('%s is not guessed from %j', (name, series) => {
  expect(found(name, series)).toEqual([]);
});

test('the same spelling, the same country, an adjusted close and an alias each settle a choice', () => {
  expect(found('bp', ['BP LN Equity', 'BP'])).toEqual(['BP']);
  expect(found('BP.L', ['BP US Equity', 'BP LN Equity'])).toEqual(['BP LN Equity']);
  expect(found('IBM', ['Close IBM', 'Adj Close IBM'])).toEqual(['Adj Close IBM']);
  expect(found('Goldman', ['Goldman', 'GS US Equity'], [{ name: 'goldman', series: 'GS' }])).toEqual([
    'GS US Equity',
  ]);
});

test('spreads of one name make a curve, with five years where no tenor is given', () => {
  const series = ['JPM CDS USD SR 1Y D14 Corp', 'JPM 10 years', 'JPM', 'JPM SUB 5Y', 'CDS GS 5Y'];
  expect(found('JPM', series, [], true).map(tenorOf)).toEqual(['1Y', '10Y', '5Y']);
  expect(found('gs', series, [], true)).toEqual(['CDS GS 5Y']);
  expect(found('3M', ['3M CDS 5Y'], [], true).map(tenorOf)).toEqual(['5Y']);
});

const seriesOf = (values, start = 19_000) => ({
  values,
  dates: values.map((_, i) => fromDayNumber(start + i)),
});

test('correlations are Pearson’s on a shared calendar, and below one for twins', () => {
  const random = new Random(3);
  let [a, b] = [1, 1];
  const pairs = Array.from({ length: 300 }, () => {
    const common = random.normal();
    return [(a *= Math.exp(0.01 * common)), (b *= Math.exp(0.01 * (common + random.normal())))];
  });
  const [first, second] = [0, 1].map((i) => pairs.map((pair) => pair[i]));
  const [x, y] = [first, second].map(logReturns);
  const matrix = returnCorrelations([first, second, first].map((values) => seriesOf(values)));
  expect(matrix[0][1]).toBeCloseTo((0.999 * covariance(x, y)) / Math.sqrt(variance(x) * variance(y)), 12);
  expect(matrix[0][2]).toBeCloseTo(0.999, 12);
});

test('jumps, repeats and the last common date', () => {
  const calm = Array.from({ length: 40 }, (_, i) => Math.exp(0.01 * (i % 2)));
  expect(lastMove(seriesOf([...calm, Math.exp(0.09)])).multiple).toBeCloseTo(8, 9);
  expect(
    [
      [1, 2, 2, 2],
      [2, 2],
      [2, 1],
    ].map((values) => repeatsAtEnd(seriesOf(values))),
  ).toEqual([2, 1, 0]);
  const holiday = { dates: ['2024-01-02', '2024-01-04'], values: [1, 1] };
  expect(lastCommonDate([holiday, { dates: ['2024-01-02', '2024-01-03'], values: [1, 1] }])).toBe(
    '2024-01-02',
  );
  expect(lastCommonDate([holiday, { dates: ['2024-01-03'], values: [1] }])).toBe('2024-01-03');
});
