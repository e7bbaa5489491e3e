import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitLeastSquares } from '../../src-core/numerics/least-squares.ts';
import { dot } from '../../src-core/numerics/linear-algebra.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { expectWithin } from '../support/jobs.ts';

const unbounded = (residuals, start, options = {}) =>
  fitLeastSquares({
    residuals,
    start,
    lower: start.map(() => -Infinity),
    upper: start.map(() => Infinity),
    ...options,
  });
const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);
const rosenbrock = ([x, y]) => [10 * (y - x * x), 1 - x];

describe('the problems of Moré, Garbow and Hillstrom', () => {
  test.each([
    ['Rosenbrock', rosenbrock, [-1.2, 1], 0],
    [
      'Freudenstein and Roth',
      ([x, y]) => [x - 13 + ((5 - y) * y - 2) * y, x - 29 + ((y + 1) * y - 14) * y],
      [0.5, -2],
      48.9842,
    ],
    ['Powell, badly scaled', ([x, y]) => [1e4 * x * y - 1, Math.exp(-x) + Math.exp(-y) - 1.0001], [0, 1], 0],
    [
      'Jennrich and Sampson',
      ([x, y]) => upTo(10).map((i) => 2 + 2 * i - Math.exp(i * x) - Math.exp(i * y)),
      [0.3, 0.4],
      124.362,
    ],
    [
      'Powell, singular',
      ([a, b, c, d]) => [a + 10 * b, 5 ** 0.5 * (c - d), (b - 2 * c) ** 2, 10 ** 0.5 * (a - d) ** 2],
      [3, -1, 0, 1],
      0,
    ],
  ])('%s', (_, residuals, start, least) => {
    const fit = unbounded(residuals, start);
    expect(fit.converged).toBe(true);
    expectWithin(fit.cost, least, 1e-20 + 2e-6 * least);
  });
});

describe('bounds', () => {
  test('a coordinate ends exactly on its bound, and no point outside is tried', () => {
    const residuals = (x) => {
      expect(x[0]).toBeLessThanOrEqual(0.3);
      return rosenbrock(x);
    };
    const fit = fitLeastSquares({ residuals, start: [5, 1], lower: [-2, -2], upper: [0.3, 2] });
    expect(fit).toMatchObject({ converged: true, x: [0.3, expect.closeTo(0.09, 5)] });
  });

  test('equal bounds fix a coordinate, and a very narrow box is still searched', () => {
    const fit = fitLeastSquares({
      residuals: ([x, y]) => [x - 3, 1e6 * (y - 1.0000005)],
      start: [2, 1],
      lower: [2, 1],
      upper: [2, 1.000001],
    });
    expect(fit).toMatchObject({ converged: true, x: [2, expect.closeTo(1.0000005, 10)] });
  });

  test('random linear problems end where the Karush-Kuhn-Tucker conditions hold', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 9 }), (seed, n, m) => {
        const random = new Random(seed);
        const rows = upTo(m).map(() => upTo(n).map(() => 2 + random.normal()));
        const targets = rows.map(() => 3 * random.normal());
        const residuals = (x) => rows.map((row, k) => dot(row, x) - targets[k]);
        const all = (value) => upTo(n).map(() => value);
        const { x, converged } = fitLeastSquares({ residuals, start: all(0), lower: all(-1), upper: all(1) });
        expect(converged).toBe(true);
        x.forEach((value, i) => {
          const slope = residuals(x).reduce((total, r, k) => total + r * rows[k][i], 0);
          if (value > -1) expect(slope).toBeLessThan(1e-3);
          if (value < 1) expect(slope).toBeGreaterThan(-1e-3);
        });
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('what counts as converged', () => {
  test('a trial step with a non-finite residual is rejected and the fit goes on', () => {
    const fit = unbounded(([x]) => [Math.log(x) + 5], [10]);
    expect(fit).toMatchObject({ converged: true, x: [expect.closeTo(Math.exp(-5), 12)] });
  });

  test('an exact fit whose residuals carry rounding noise', () => {
    const fit = unbounded(([x]) => [1e6 * (x * x - 2)], [1]);
    expect(fit).toMatchObject({ converged: true, x: [expect.closeTo(Math.SQRT2, 14)] });
  });

  test('a coordinate that changes nothing', () => {
    const fit = unbounded(([x]) => [x - 1, x - 3], [0, 7]);
    expect(fit).toMatchObject({ converged: true, x: [expect.closeTo(2, 4), 7] });
  });

  test.each([
    ['a start with no value', () => [NaN], {}],
    ['a start with no neighbours', ([x]) => [x === 0 ? 1 : NaN], {}],
    ['a stop against a region with no values', ([x]) => [x < 1 ? x - 2 : NaN], {}],
    ['running out of iterations', ([x]) => [Math.exp(x) - 1e6], { maxIterations: 1 }],
  ])('not %s', (_, residuals, options) => {
    expect(unbounded(residuals, [0], options).converged).toBe(false);
  });
});
