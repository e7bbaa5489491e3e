import gammainc from '@stdlib/math-base-special-gammainc';
import { expect, test } from 'vitest';
import { chiSquaredTail } from '../../src-core/numerics/chi-squared.ts';

test.each([1, 2, 3, 5, 10, 21, 40])('the tail for %i degrees is the incomplete gamma function', (degrees) => {
  for (const statistic of [1e-9, 0.3, 1, 3.84, 10, 45, 200, 1000]) {
    const expected = gammainc(statistic / 2, degrees / 2, true, true);
    expect(chiSquaredTail(statistic, degrees) / expected).toBeCloseTo(1, 11);
  }
  expect([0, 1e6, Infinity].map((statistic) => chiSquaredTail(statistic, degrees))).toEqual([1, 0, 0]);
});
