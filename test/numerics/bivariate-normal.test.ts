import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bivariateNormalCdf } from '../../src-core/numerics/bivariate-normal.ts';
import { clamp } from '../../src-core/numerics/grids.ts';
import { normalCdf, normalDensity } from '../../src-core/numerics/normal.ts';
import { integrate } from '../../src-core/numerics/quadrature.ts';
import { expectWithin } from '../support/jobs.ts';

const CORRELATIONS = [0.1, 0.299, 0.5, 0.749, 0.9, 0.924, 0.925, 0.97, 0.9999].flatMap((rho) => [rho, -rho]);
const LIMITS = [-6, -2.5, -0.7, 0, 0.01, 1.3, 4];

test.each(CORRELATIONS)('at correlation %f it equals the integral of the conditional probability', (rho) => {
  const spread = Math.sqrt(1 - rho * rho);
  expectWithin(bivariateNormalCdf(0, 0, rho), 0.25 + Math.asin(rho) / (2 * Math.PI), 1e-15);
  for (const x of LIMITS)
    for (const y of LIMITS) {
      const steep = [-8, 0, 8].map((k) => clamp(y / rho + k * spread, -12, x));
      const conditional = (u) => normalDensity(u) * normalCdf((y - rho * u) / spread);
      expectWithin(
        bivariateNormalCdf(x, y, rho),
        integrate(conditional, [-12, ...steep, x], 1e-16).value,
        2e-15,
      );
    }
});

test('perfect correlation and infinite limits', () => {
  expect(bivariateNormalCdf(0.3, -1, 1)).toBe(normalCdf(-1));
  expect(bivariateNormalCdf(0.3, -1, -1)).toBe(0);
  expectWithin(bivariateNormalCdf(1, 1, -1), 2 * normalCdf(1) - 1, 1e-15);
  expect(bivariateNormalCdf(Infinity, 0.4, 0.6)).toBe(normalCdf(0.4));
  expect(bivariateNormalCdf(-Infinity, Infinity, -0.99)).toBe(0);
});

test('the two halves of a margin add up, however far out', () => {
  const limit = fc.double({ min: -60, max: 60, noNaN: true });
  fc.assert(
    fc.property(limit, limit, fc.double({ min: -1, max: 1, noNaN: true }), (x, y, rho) =>
      expectWithin(bivariateNormalCdf(x, y, rho) + bivariateNormalCdf(x, -y, -rho), normalCdf(x), 2e-15),
    ),
    { seed: 1, numRuns: 3000 },
  );
});
