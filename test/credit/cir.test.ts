import fc from 'fast-check';
import { test } from 'vitest';
import { cirLogSurvival, cirMean, cirVariance } from '../../src-core/credit/cir.ts';
import { expectWithin } from '../support/jobs.ts';

/** Classical Runge-Kutta from time 0. */
function integrate(slopes, start, time, steps = 4000) {
  const h = time / steps;
  const along = (y, k, by) => y.map((value, i) => value + by * k[i]);
  let y = start;
  for (let step = 0; step < steps; step++) {
    const k1 = slopes(y);
    const k2 = slopes(along(y, k1, h / 2));
    const k3 = slopes(along(y, k2, h / 2));
    const k4 = slopes(along(y, k3, h));
    y = y.map((value, i) => value + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
  }
  return y;
}

const small = fc.oneof(
  fc.constant(0),
  fc.double({ min: -14, max: 0.3, noNaN: true }).map((power) => 10 ** power),
  fc.integer({ min: 1, max: 200 }).map((hundredths) => hundredths / 100),
);

test('survival solves the Riccati equations, down to no mean reversion and no volatility', () => {
  fc.assert(
    fc.property(small, small, fc.constantFrom(0.01, 1, 10), fc.constantFrom(0.4, 1), (k, s, time, loss) => {
      const cir = { initial: 0.02, meanReversion: k, longRun: k > 0 ? 0.03 / k : 0, volatility: s };
      const [slope, area] = integrate(([b]) => [loss - k * b - 0.5 * s * s * b * b, b], [0, 0], time);
      const expected = -slope * cir.initial - area * k * cir.longRun;
      expectWithin(cirLogSurvival(cir, time, loss) / expected, 1, 1e-11);
    }),
    { seed: 1, numRuns: 120 },
  );
});

test.each([0, 1e-9, 0.7])('the mean and variance solve their equations at a mean reversion of %f', (k) => {
  const cir = { initial: 0.02, meanReversion: k, longRun: 0.05, volatility: 0.3 };
  const [mean, variance] = integrate(([m, v]) => [k * (0.05 - m), 0.09 * m - 2 * k * v], [0.02, 0], 3);
  expectWithin(cirMean(cir, 3), mean, 1e-13);
  expectWithin(cirVariance(cir, 3), variance, 1e-13);
});
