import { expect, test } from 'vitest';
import { DiscountCurve } from '../../src-core/market/discount-curve.ts';
import { claimOf } from '../../src-core/models/good-deal/claim.ts';
import { periodsOf } from '../../src-core/models/good-deal/market.ts';
import { safeAxis, solvePlane } from '../../src-core/models/good-deal/plane.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { errorShares, randomSetting } from '../support/grid-errors.ts';

// Hats alone leave ratios that miss 4 by 0.18, 0.08 and 0.05.
test.each([
  [undefined, 0.1],
  ['down-and-out', 0.03],
  ['down-and-in', 0.02],
])(
  'a digital’s error falls fourfold with each refinement, wherever its strike lies among the nodes: %s',
  (type, spread) => {
    const stock = { spot: 30, volatility: 0.3, drift: 0.07 };
    const market = { curve: new DiscountCurve(0.04), stock, correlation: 0, sharpeBound: 1 };
    const barrier = type && { type, level: 20 };
    const ratios = [41, 41.4, 41.8, 42.2, 42.6, 43, 43.4, 43.8].map((strike) => {
      const claim = claimOf({ type: 'digital-call', strike, maturity: 2, barrier }, market);
      const problem = { claim, periods: periodsOf(market, 2, []), push: 0, axis: safeAxis };
      const [coarse, middle, fine] = [4, 8, 16].map((cuts) =>
        solvePlane(problem, { cells: 32, creditCells: 2, steps: 12 }, cuts)(0, 0),
      );
      return (coarse - middle) / (middle - fine);
    });
    expect(Math.max(...ratios.map((ratio) => Math.abs(ratio - 4)))).toBeLessThan(spread);
  },
);

test.each([
  ['a strike almost on the barrier', 3, 11],
  ['a correlation of 0.9998', 103, 207],
])('the estimate covers the error with %s', (_, seed, n) => {
  const random = new Random(seed);
  const setting = Array.from({ length: n + 1 }, (_setting, at) => randomSetting(random, at))[n];
  expect(Math.max(...errorShares(setting))).toBeLessThan(0.6);
});
