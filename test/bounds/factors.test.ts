import { describe, expect, test } from 'vitest';
import { cirSurvival } from '../../src-core/credit/cir.ts';
import { solveLine } from '../../src-core/models/intensity/cir-line.ts';
import { boundFactors } from '../../src-core/models/intensity/factors.ts';
import { extrapolate } from '../../src-core/numerics/refinement.ts';
import { expectWithin } from '../support/jobs.ts';

const cir = { initial: 0.03, meanReversion: 0.5, longRun: 0.05, volatility: 0.15 };

describe('bound factors', () => {
  test.each([0.15, 0.4, 1.5])(
    'the grid gives CIR survival when y is zero, at volatility %f',
    (volatility) => {
      const process = { ...cir, volatility };
      const exponents = [4, 8, 16].map((cuts) =>
        solveLine(process, 0.6, [{ length: 5, residualBound: 0 }], -1, cuts).atIntensity(cir.initial),
      );
      expectWithin(Math.exp(-extrapolate(exponents).value), cirSurvival(process, 5, 0.6), 1e-8);
    },
  );

  test('one solve gives what a solve for each maturity gives', () => {
    const maturities = [7, 0.01, 0.3, 2, 10];
    boundFactors(cir, 0.6, 0.2, maturities).forEach((together, i) => {
      const [alone] = boundFactors(cir, 0.6, 0.2, [maturities[i]]);
      expectWithin(together.lower, alone.lower, 1e-6);
      expectWithin(together.upper, alone.upper, 1e-6);
    });
  });

  test('as the noise vanishes, the grid meets the integral along the mean path', () => {
    const [quiet, still] = [1e-5, 0].map(
      (volatility) => boundFactors({ ...cir, volatility }, 0.6, 0.2, [4])[0],
    );
    expectWithin(quiet.lower, still.lower, 1e-6);
    expectWithin(quiet.upper, still.upper, 1e-6);
  });

  test('steps are priced at λ ± y√λ, and never below zero', () => {
    const steps = [
      { until: 2, value: 0.25 },
      { until: 1, value: 0.04 },
    ];
    const [factors] = boundFactors({ steps }, 0.5, 0.3, [3]);
    expect(factors.minimalMartingale).toBeCloseTo(Math.exp(-0.5 * (0.04 + 2 * 0.25)), 14);
    expect(factors.lower).toBeCloseTo(Math.exp(-0.5 * (0.1 + 2 * 0.4)), 14);
    expect(factors.upper).toBeCloseTo(Math.exp(-0.5 * (0 + 2 * 0.1)), 14);
  });
});
