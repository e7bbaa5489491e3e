import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DatedFactor, FactorRun, GRADES } from '../../src-core/models/hybrid/dated-factor.ts';
import { Survival } from '../../src-core/models/hybrid/survival.ts';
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

test('the closed form is within its doubt of the steps that it stands for, from any start', () => {
  const doubts = new Float64Array(24);
  const held = [];
  const property = fc.property(
    garchWithin(0.05, 1),
    logWithin(30, 2000).map(Math.round),
    fc.array(fc.tuple(fc.constantFrom(0, 0, 0, 1), within(-6, 6)), {
      minLength: 1,
      maxLength: 23,
      size: 'max',
    }),
    fc.tuple(within(-3, 3), within(-2, 2), fc.integer({ min: 0, max: 200 })),
    (garch, steps, exponents, [earlier, loading, earlierSteps]) => {
      const unit = 1 / Math.sqrt(steps * garch.variance);
      const stepped = lanesAt(exponents.map(() => [0, unit * earlier]));
      stepped.stepBack(garch, earlierSteps);
      exponents.forEach(([re, im], lane) => stepped.addExponent(lane, re, unit * im, loading));
      const leapt = stepped.copy();
      stepped.stepBack(garch, steps);
      leapt.leapBack(garch, steps, doubts);
      exponents.forEach((_, lane) => {
        held.push(doubts[lane]);
        if (doubts[lane] === Infinity) return;
        for (const part of ['logModulus', 'phase']) {
          const exact = stepped[part](lane, garch.variance);
          expectWithin(
            leapt[part](lane, garch.variance),
            exact,
            doubts[lane] + 1e-13 * Math.abs(exact),
            part,
          );
        }
      });
    },
  );
  fc.assert(property, { seed: 2, numRuns: 300 });
  expect(held.filter((doubt) => doubt < 1e-5).length).toBeGreaterThan(held.length / 2);
});

test.each([1e-4, 1e-2, 1])(
  'each grade of a factor is within its doubt of the exact one, at loading %f',
  (share) => {
    const garch = BASE.market.garch;
    const trigger = { ...BASE.counterparty.intensity, marketLoading: share * 1e-6 };
    const survival = new Survival(trigger, 300);
    for (const step of [1, 20, 300]) {
      const hazard = survival.hazard(step);
      /** The factor given a first trigger at the step, with its doubt as a share of it. */
      const [rough, close, exact] = GRADES.map((grade) => {
        const run = new FactorRun();
        run.lanes.reset(5);
        for (let lane = 0; lane < 5; lane++)
          run.lanes.addExponent(lane, 0, lane ** 2 / Math.sqrt(step / 100));
        new DatedFactor(garch, step, hazard, survival.market)[grade](run);
        const others = Math.log1p(-hazard) - (survival.market.logs[step] - survival.market.logs[step - 1]);
        return [0, 1, 2, 3, 4].map((lane) => {
          const change = others + run.logChange[lane];
          const [re, im] = [-Math.expm1(change), -Math.exp(change) * run.turn[lane]];
          const doubt = run.doubt[lane] + run.changeDoubt[lane] / hazard;
          return {
            log: run.log[lane] + Math.log(Math.hypot(re, im)),
            phase: run.phase[lane] + Math.atan2(im, re),
            doubt,
          };
        });
      });
      for (const taken of [rough, close])
        taken.forEach(({ log, phase, doubt }, lane) =>
          expect(Math.hypot(log - exact[lane].log, phase - exact[lane].phase)).toBeLessThan(doubt + 1e-9),
        );
      if (share < 0.1) expect(close[1].doubt).toBeLessThanOrEqual(rough[1].doubt / 10);
    }
  },
);
