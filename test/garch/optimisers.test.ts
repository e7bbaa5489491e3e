import { expect, test } from 'vitest';
import { searchLbfgs } from '../../src-core/numerics/lbfgs.ts';
import { minimiseNewton } from '../../src-core/numerics/newton.ts';
import { expectWithin } from '../support/jobs.ts';

const rosenbrock = (upper) => ({
  lower: [-2, -2],
  upper,
  evaluate: ([x, y]) => ({
    value: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
    gradient: [-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)],
  }),
});

test('Newton finds the minimum of Rosenbrock’s valley, and stops exactly on a bound that cuts it off', () => {
  const free = minimiseNewton(rosenbrock([2, 2]), [-1.2, 1]);
  expect(free.converged).toBe(true);
  for (const value of free.x) expectWithin(value, 1, 1e-5);
  const cut = minimiseNewton(rosenbrock([0.5, 2]), [-1.2, 1]);
  expect(cut).toMatchObject({ converged: true, x: [0.5, expect.closeTo(0.25, 6)] });
});

test('Newton does not call a saddle a minimum', () => {
  const evaluate = ([x, y]) => ({ value: x * x - y * y, gradient: [2 * x, -2 * y] });
  expect(minimiseNewton({ lower: [-1, -1], upper: [1, 1], evaluate }, [0, 0]).converged).toBe(false);
});

const bowl = ([x, y]) => ({
  value: (x - 3) ** 2 + 1e4 * (y - 0.2) ** 2,
  gradient: [2 * (x - 3), 2e4 * (y - 0.2)],
});

test('L-BFGS stays in its box and within its evaluations', () => {
  const visited = [];
  const evaluate = (x) => (visited.push(x), bowl(x));
  const { x } = searchLbfgs({ lower: [-1, -1], upper: [1, 1], evaluate }, [0, 0], {
    evaluations: 55,
    stiffness: [2, 2e4],
  });
  expect(visited.length).toBeLessThanOrEqual(55);
  expect(Math.max(...visited.flat().map(Math.abs))).toBeLessThanOrEqual(1);
  expect(x).toEqual([expect.closeTo(1, 2), expect.closeTo(0.2, 2)]);
});

test('L-BFGS keeps its best finite point when it meets NaN', () => {
  const evaluate = (x) => (x[0] > 0.5 ? { value: NaN, gradient: [NaN, NaN] } : bowl(x));
  const best = searchLbfgs({ lower: [-9, -1], upper: [9, 1], evaluate }, [0, 0], {
    evaluations: 1e9,
    stiffness: [2, 2e4],
  });
  expect(best.x[0]).toBeLessThanOrEqual(0.5);
  expect(best.value).toBeLessThan(bowl([0, 0]).value);
});
