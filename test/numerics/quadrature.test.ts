import { expect, test } from 'vitest';
import { applyRule, gaussLegendre, integrate } from '../../src-core/numerics/quadrature.ts';
import { expectWithin } from '../support/jobs.ts';

test.each([1, 2, 3, 7, 20, 64, 301])('%i Gauss-Legendre points are exact up to their degree', (points) => {
  const rule = gaussLegendre(points);
  expect(rule.nodes).toEqual(rule.nodes.toSorted((a, b) => a - b));
  for (const power of [0, 1, points, 2 * points - 1]) {
    const integral = applyRule(rule, (x) => x ** power, 0, 1);
    expectWithin(integral, 1 / (power + 1), 4e-15, `power ${power}`);
  }
});

test('adaptive quadrature copes with a peak, an end singularity and a kink at a break', () => {
  expectWithin(
    integrate((x) => 1 / (1e-4 + x * x), [-1, 2]).value,
    100 * (Math.atan(200) + Math.atan(100)),
    1e-11,
  );
  expectWithin(integrate(Math.sqrt, [0, 1]).value, 2 / 3, 1e-12);
  expectWithin(integrate(Math.abs, [-1, 0, 3]).value, 5, 1e-14);
});

test('an integral that does not exist ends, and its error says so', () => {
  expect(integrate((x) => 1 / x, [0, 1]).error).toBeGreaterThan(0.1);
});
