import { expect, test } from 'vitest';
import { formatQuantity } from '../../src-core/report/format.ts';
import { expectWithin, refusalOf, sp500 } from '../support/jobs.ts';
import { fit, INDEX, pricesFrom, simulate } from './support.ts';

const { returns } = simulate(INDEX, 1500, 7);
const parameterRow = ({ presentation }, symbol) =>
  presentation.tables[0].rows.find((row) => row[0].endsWith(symbol));

test.each([0, 1e-4])('a price that grows by a constant %d is refused: no variance to fit', (growth) => {
  const refusal = refusalOf(() => fit(pricesFrom(returns.map(() => growth))));
  expect(refusal).toMatchObject({ field: 'prices', message: expect.stringMatching(/no variance to fit/) });
});

test('two months of prices are refused, and one year is warned of, with the length needed', () => {
  expect(refusalOf(() => fit(pricesFrom(returns.slice(0, 42)))).message).toMatch(/43 prices.*at least 101/);
  expect(fit(pricesFrom(returns.slice(0, 252))).warnings.join()).toMatch(/too short.*at least 500/);
});

test('many zero returns are warned of as stale', () => {
  const { warnings } = fit(pricesFrom(returns.map((r, t) => (t % 5 < 3 ? 0 : r))));
  expect(warnings.join()).toMatch(/stale: 60%/);
});

test('a price that stops moving, where the likelihood has no maximum, is refused as stale', () => {
  const frozen = pricesFrom(returns.map((r, t) => (t > 1000 ? 0 : r)));
  expect(refusalOf(() => fit(frozen)).message).toMatch(/did not converge.*stale/);
});

test('standard errors that cannot be had are marked so', () => {
  const outcome = fit(pricesFrom(returns.map((r) => 0.01 * Math.sign(r))));
  expect(outcome.warnings.join()).toMatch(/standard errors cannot be had/);
  expect(parameterRow(outcome, 'λ').slice(2)).toEqual([null, null, null, 'Not identified']);
});

test('an optimum on a bound is a success that names the bound', () => {
  const outcome = fit(sp500());
  expect(outcome.result).toMatchObject({
    converged: true,
    activeBounds: ['omega'],
    parameters: { omega: 0 },
  });
  expect(parameterRow(outcome, 'ω').slice(2)).toEqual([null, null, null, 'On its bound']);
  expect(outcome.warnings).toEqual([]);
});

test('a variance that never reverts is shown with a persistence below 1', () => {
  const growing = pricesFrom(returns.map((r, t) => r * Math.exp(-t / 500)));
  const { result, warnings, presentation } = fit(growing, { fixed: { beta: 0.9998 } });
  expect(result.persistence).toBeLessThan(1);
  expect(formatQuantity(presentation.headline.find((figure) => figure.label === 'Persistence'))).toMatch(
    /^0\.999/,
  );
  expect(warnings.join()).toMatch(/hardly reverts/);
});

test.each([0.25, 1e-3])('returns scaled by %d give the same fit and test statistics', (scale) => {
  const [loud, quiet] = [1, scale].map((factor) => fit(pricesFrom(returns.map((r) => factor * r))).result);
  expectWithin(quiet.logLikelihood, loud.logLikelihood - 1500 * Math.log(scale), 1e-5);
  expectWithin(quiet.persistence, loud.persistence, 1e-6);
  expectWithin((scale * quiet.parameters.gamma) / loud.parameters.gamma, 1, 1e-5);
  expectWithin((scale * quiet.standardErrors.robust.gamma) / loud.standardErrors.robust.gamma, 1, 1e-4);
  for (const name of ['leverage', 'ljungBox', 'ljungBoxSquares', 'archLm', 'signBias', 'jarqueBera']) {
    expectWithin(quiet.diagnostics[name].statistic, loud.diagnostics[name].statistic, 1e-4, name);
  }
});

test('an unadjusted split is named by its date, but only when it lies in the window', () => {
  const prices = pricesFrom(returns.with(400, -Math.LN2));
  const date = prices.content.dates[401];
  const { warnings, result } = fit(prices);
  expect(warnings.join()).toContain(`${date} (2-for-1)`);
  expect(result.diagnostics.largestShock.date).toBe(date);
  expect(fit(prices, { prices: { from: date } }).warnings.join()).not.toContain('2-for-1');
});

test('monthly prices are named as such', () => {
  expect(fit(pricesFrom(returns.slice(0, 300), 30)).warnings.join()).toMatch(/monthly, not daily/);
});

test('a negative price is refused by its date', () => {
  const prices = pricesFrom(returns);
  prices.content.values[9] = -3;
  expect(refusalOf(() => fit(prices)).message).toContain(prices.content.dates[9]);
});

test('an index cannot be fitted against itself, or against one with no dates in common', () => {
  const prices = pricesFrom(returns);
  expect(refusalOf(() => fit(prices, {}, prices)).message).toMatch(/moves exactly with the index/);
  expect(refusalOf(() => fit(prices, {}, sp500()))).toMatchObject({
    field: 'market',
    message: expect.stringMatching(/0 prices/),
  });
});
