import { expect, test } from 'vitest';
import { indexProcess } from '../../src-core/volatility/heston-nandi/index-process.ts';
import { loadedVolatility, totalVariance, varianceCurve } from '../../src-core/volatility/volatility.ts';
import { expectWithin } from '../support/jobs.ts';

/** Of persistence 0.9 and long-run variance 1e-4. */
const garchFrom = (variance) => ({ variance, omega: 6e-6, alpha: 4e-6, beta: 0.86, gamma: 100 });
const summed = (variance, steps) => 1e-4 * steps + ((variance - 1e-4) * (1 - 0.9 ** steps)) / 0.1;

test('a price on an index with two factors and jumps has the variance of its parts', () => {
  const jumps = { rate: 2, mean: -0.1, deviation: 0.05 };
  const index = indexProcess({ garch: garchFrom(4e-4), secondGarch: garchFrom(0), jumps }, 250);
  const volatility = loadedVolatility({ index, marketBeta: 1.5, garch: garchFrom(2e-4), stepsPerYear: 250 });
  for (const steps of [1, 16, 1024]) {
    const ofIndex = summed(4e-4, steps) + summed(0, steps) + (2 * 0.0125 * steps) / 250;
    const expected = summed(2e-4, steps) + 2.25 * ofIndex;
    expectWithin(totalVariance(volatility, steps / 250) / expected, 1, 1e-12);
    expectWithin(varianceCurve(volatility).integral(steps / 250) / expected, 1, 1e-12);
  }
});

test('the last step of a volatility is extended', () => {
  const curve = varianceCurve([
    { until: 2, value: 0.1 },
    { until: 1, value: 0.3 },
  ]);
  expect([0.5, 1.5, 4].map((time) => curve.integral(time).toFixed(12))).toEqual(
    [0.045, 0.095, 0.12].map((variance) => variance.toFixed(12)),
  );
});
