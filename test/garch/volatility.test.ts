import { test } from 'vitest';
import { normalCdf, normalQuantile } from '../../src-core/numerics/normal.ts';
import { integrate } from '../../src-core/numerics/quadrature.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { student, studentLogPeak } from '../../src-core/numerics/student.ts';
import { longRunOf, varianceForecast } from '../../src-core/volatility/process.ts';
import { asStepped, averageVolatility, totalVariance } from '../../src-core/volatility/volatility.ts';
import { expectWithin } from '../support/jobs.ts';
import { TRUTHS } from './plain-family.ts';

test.each([2.1, 3, 6.5, 40, 500])(
  'Student’s distribution with ν = %d agrees with its own density',
  (degrees) => {
    const { density, cdf, quantile, normalScore, draw } = student(degrees);
    for (const z of [0.2, 1, 3, 8]) {
      expectWithin(cdf(z) - cdf(-z), 2 * integrate(density, [0, z]).value, 1e-11);
      expectWithin(quantile(cdf(-z)), -z, 1e-9);
      expectWithin(normalScore(-z), normalQuantile(cdf(-z)), 1e-12);
    }
    expectWithin(cdf(1e6), 1, 1e-11);
    const slope = (studentLogPeak(degrees + 1e-5)[0] - studentLogPeak(degrees - 1e-5)[0]) / 2e-5;
    expectWithin(studentLogPeak(degrees)[1], slope, 1e-7);
    const random = new Random(1);
    const below = Array.from({ length: 20_000 }, () => draw(random)).filter((z) => z < quantile(0.05));
    expectWithin(below.length, 1000, 4 * Math.sqrt(950));
  },
);

test('Student’s quantile is the tables’: 2.571 at 97.5% with 5 degrees, before scaling', () => {
  expectWithin(student(5).quantile(0.975) * Math.sqrt(5 / 3), 2.570582, 1e-6);
});

test.each([0, 0.6, 0.967, 0.999])(
  'EGARCH’s forecast with β = %d is Nelson’s product for normal shocks',
  (beta) => {
    const { alpha, gamma } = TRUTHS.egarch;
    const process = { model: 'egarch', omega: -9 * (1 - beta), alpha, beta, gamma, variance: 4e-4 };
    const side = (slope) => Math.exp((slope * slope) / 2) * normalCdf(slope);
    const exact = (steps) => {
      let total = beta ** steps * Math.log(process.variance);
      for (let i = 0, b = 1; i < steps; i++, b *= beta)
        total +=
          b * (process.omega - alpha * Math.sqrt(2 / Math.PI)) +
          Math.log(side(b * (alpha + gamma)) + side(b * (alpha - gamma)));
      return Math.exp(total);
    };
    expectWithin(varianceForecast(process, 101)[100] / exact(100), 1, 1e-9);
    expectWithin(longRunOf(process) / exact(30_000), 1, 1e-7);
  },
);

test('flat, stepped and stochastic volatilities give one term structure of variance', () => {
  expectWithin(totalVariance(0.2, 3), 0.12, 1e-15);
  const steps = [
    { until: 2, value: 0.1 },
    { until: 1, value: 0.3 },
  ];
  expectWithin(averageVolatility(steps, 4), Math.sqrt(0.12 / 4), 1e-15);

  const process = { model: 'gjr', ...TRUTHS.gjr, variance: 5e-4 };
  const volatility = { stepsPerYear: 252, factors: [{ process, loading: 2 }], constantVariance: 0.01 };
  const [persistence, longRun] = [0.965, 3e-6 / 0.035];
  const expected = 0.01 * 0.25 + 4 * (63 * longRun + ((5e-4 - longRun) * (1 - persistence ** 63)) / 0.035);
  expectWithin(totalVariance(volatility, 0.25), expected, 1e-13);
  expectWithin(totalVariance(asStepped(volatility), 0.25), expected, 1e-13);
  expectWithin(totalVariance(asStepped(volatility), 0.35) / totalVariance(volatility, 0.35), 1, 0.02);
});
