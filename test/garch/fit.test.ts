import { expect, test } from 'vitest';
import { expectWithin, sp500 } from '../support/jobs.ts';
import { fit, INDEX, pricesFrom, simulate, simulateStock, STOCK } from './support.ts';

test.each([
  ['2000-01-03', '2018-05-31', 4631, 15026.0367],
  ['2006-01-01', '2008-06-30', 626, 2099.631],
])('the S&P 500 from %s to %s reaches the best of 40 starts in SciPy', (from, to, count, peak) => {
  const { result } = fit(sp500(), { prices: { from, to } });
  expect(result.observations).toBe(count);
  expectWithin(result.logLikelihood, peak, 0.01);
});

test('known parameters of an index and a stock are recovered', () => {
  const index = simulate(INDEX, 20_000, 1);
  const { result } = fit(pricesFrom(simulateStock(index, 1.3, 2)), {}, pricesFrom(index.returns));
  for (const [found, truth] of [
    [result.market, INDEX],
    [result, { ...STOCK, marketBeta: 1.3 }],
  ]) {
    for (const key of Object.keys(truth)) {
      expectWithin(found.parameters[key], truth[key], 3 * found.standardErrors.robust[key], key);
    }
  }
});
