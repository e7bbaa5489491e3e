import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Lanes } from '../../src-core/volatility/heston-nandi/lanes.ts';
import { expectWithin } from '../support/jobs.ts';
import { plainKernel } from '../support/plain-kernel.ts';
import { BASE, garchWithin, logWithin, within } from './support.ts';

function lanesAt(exponents, kernel?) {
  const lanes = new Lanes(exponents.length, kernel);
  exponents.forEach(([re, im], lane) => lanes.addExponent(lane, re, im));
  return lanes;
}

test('the SIMD kernel agrees with its plain twin, through many turns of phase and infinite moments', () => {
  const exponent = fc.oneof(
    fc.tuple(
      within(0, 1),
      fc.tuple(logWithin(0.1, 1e5), fc.constantFrom(-1, 1)).map(([size, sign]) => size * sign),
    ),
    fc.tuple(within(-300, 300), fc.constant(0)),
  );
  let [infinite, manyTurns] = [0, 0];
  const property = fc.property(
    garchWithin(0.05, 1),
    fc.array(exponent, { minLength: 1, maxLength: 150, size: 'max' }),
    fc.integer({ min: 0, max: 600 }),
    fc.option(logWithin(1e-9, 1), { nil: undefined }),
    (garch, exponents, steps, loading) => {
      const squares = loading && Float64Array.from({ length: steps + 1 }, (_, k) => -loading * Math.sqrt(k));
      const [simd, plain] = [lanesAt(exponents), lanesAt(exponents, plainKernel)];
      for (const lanes of [simd, plain]) lanes.stepBack(garch, steps, squares);
      exponents.forEach((_, lane) => {
        const [size, phase] = [plain.logModulus(lane, garch.variance), plain.phase(lane, garch.variance)];
        if (Math.abs(phase) > 100) manyTurns++;
        if (Number.isNaN(size)) {
          infinite++;
          expect(simd.logModulus(lane, garch.variance)).toBeNaN();
          return;
        }
        const tolerance = 1e-11 * (1 + Math.hypot(size, phase));
        expectWithin(simd.logModulus(lane, garch.variance), size, tolerance, 'log modulus');
        expectWithin(simd.phase(lane, garch.variance), phase, tolerance, 'phase');
      });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 80 });
  expect(Math.min(infinite, manyTurns)).toBeGreaterThan(100);
});

test('with constant variance it gives the normal law, times a chi-squared factor for the squares', () => {
  const [h, c, steps, nu] = [1e-4, -0.3, 12_600, 3];
  const lanes = lanesAt([[0, nu]]);
  lanes.stepBack({ omega: h, alpha: 0, beta: 0, gamma: 0 }, steps, new Float64Array(steps).fill(c));
  expectWithin(
    lanes.logModulus(0, h),
    -0.5 * steps * (Math.log(1 - 2 * c) + (nu * nu * h) / (1 - 2 * c)),
    1e-9,
  );
  expectWithin(lanes.phase(0, h), -0.5 * steps * nu * h, 1e-11);
});

test('a lane does not depend on its company, even when the scratch memory has to grow', () => {
  const { garch } = BASE.market;
  const [alone, crowd] = [1, 5001].map((count) =>
    lanesAt(Array.from({ length: count }, (_, i) => [0, 7 * (count - i)])),
  );
  alone.stepBack(garch, 100);
  crowd.stepBack(garch, 100);
  expect(crowd.logModulus(5000, 1e-4)).toBe(alone.logModulus(0, 1e-4));
  expect(crowd.phase(5000, 1e-4)).toBe(alone.phase(0, 1e-4));
});
