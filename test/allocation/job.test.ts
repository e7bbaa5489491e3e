import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectWithin, refusalOf } from '../support/jobs.ts';
import { CASH, CRASHES, HABIT, MEAN_VARIANCE, solve, solveAll, SPENDING, STOCK } from './support.ts';

const jumpy = { ...STOCK, jumps: [...CRASHES, { intensity: 0.5, size: 0.05 }] };
const FREE_SLOPES = { equilibrium: Math.sqrt(0.3125), precommitment: Math.sqrt(Math.expm1(0.3125)) };
const longOnly = { ...MEAN_VARIANCE, riskAversion: 0.01, limits: { minimumShare: 0, maximumShare: 1 } };

describe('simulated wealth has the mean and deviation that were computed', () => {
  test.each([
    ['in closed form', MEAN_VARIANCE],
    ['in closed form with jumps', { ...MEAN_VARIANCE, stock: jumpy }],
    ['for a consumer', { ...SPENDING, stock: jumpy, consumer: { relativeRiskAversion: 3 } }],
    ['without borrowing', longOnly],
    ['with an elastic volatility', { ...MEAN_VARIANCE, stock: { ...STOCK, elasticity: -0.5 } }],
    // Over longer horizons pre-commitment's tail is too long for this many paths.
    ['under a habit', { ...HABIT, horizon: 2 }],
  ])('%s', (_, input) => {
    const { result } = solveAll({ ...input, paths: 10_000 });
    for (const [figures, simulated] of [
      [result, result.simulation.equilibrium],
      [result.precommitment, result.simulation.precommitment],
    ]) {
      for (const key of ['expectedWealth', 'standardDeviation'])
        expectWithin(simulated[key].value, figures[key], 3.5 * simulated[key].standardError, key);
    }
    expect(result.precommitment.value).toBeGreaterThan(result.value);
  });
});

test('the fan of a normal final wealth has the normal quantiles', () => {
  const { expectedWealth, standardDeviation, simulation } = solveAll({
    ...MEAN_VARIANCE,
    paths: 20_000,
  }).result;
  const { fan, quantiles } = simulation.equilibrium;
  for (const [key, z] of Object.entries({ p5: -1.644854, p50: 0, p95: 1.644854 }))
    expectWithin(
      fan[key].at(-1),
      expectedWealth + z * standardDeviation,
      3 * quantiles[key].standardError,
      key,
    );
});

test('the frontiers have the slopes θ√T and √(exp(θ²T) − 1)', () => {
  const { frontier } = solveAll(MEAN_VARIANCE).result;
  for (const [key, slope] of Object.entries(FREE_SLOPES)) {
    expect(frontier[key].length).toBeGreaterThan(1);
    for (const point of frontier[key])
      expectWithin(point.expectedWealth, CASH + slope * point.standardDeviation, 1e-10);
  }
});

test('limits hold at every wealth, and bend the frontier below the free one as risk grows', () => {
  const { holdingByWealth, frontier } = solveAll(longOnly).result;
  for (const key of ['equilibrium', 'precommitment']) {
    holdingByWealth[key].forEach((amount, i) => {
      expect(amount).toBeGreaterThanOrEqual(0);
      expect(amount).toBeLessThanOrEqual(holdingByWealth.states[i]);
    });
    expect(frontier[key].length).toBeGreaterThan(5);
    const [first, ...others] = frontier[key].map(
      (point) => (point.expectedWealth - CASH) / point.standardDeviation,
    );
    expectWithin(first, FREE_SLOPES[key], 1e-4);
    for (const slope of others.slice(2)) expect(slope).toBeLessThan(FREE_SLOPES[key]);
  }
});

test('the unit of money does not matter', () => {
  const [small, large] = [1, 1e6].map((unit) =>
    solve({ ...longOnly, wealth: 100 * unit, riskAversion: 0.01 / unit }),
  );
  expectWithin(large.stockShare, small.stockShare, 1e-6);
  expectWithin(large.value / 1e6, small.value, 1e-6);
});

test('a stock that earns less than the bank is sold short, or else left alone', () => {
  const input = { ...MEAN_VARIANCE, stock: { ...STOCK, drift: 0.01 } };
  expect(solveAll(input).presentation.summary).toMatch(/^Sell .* short.*less than the bank/);
  expect(solveAll({ ...input, limits: { minimumShare: 0 } }).presentation.summary).toMatch(/^Hold no stock/);
});

describe('questions with no answer', () => {
  test.each([
    ['riskAversion', /required/, { ...MEAN_VARIANCE, riskAversion: undefined }],
    [
      'limits.minimumShare',
      /No holding meets/,
      { ...MEAN_VARIANCE, limits: { minimumShare: 0.6, maximumShare: 0.5 } },
    ],
    [
      'habit.quadraticBelow',
      /hard floor has no equilibrium.*at least 1%/,
      { ...HABIT, habit: { quadraticBelow: 0 } },
    ],
    [
      'limits.minimumShare',
      /one jump would leave nothing.*below 400%/,
      { ...SPENDING, stock: jumpy, limits: { minimumShare: 5 } },
    ],
    ['limits.maximumAmount', /Give limits.maximumShare/, { ...SPENDING, limits: { maximumAmount: 50 } }],
    ['stock.elasticity', /mean-variance only/, { ...HABIT, stock: { ...STOCK, elasticity: -1 } }],
    [
      'stock.jumps',
      /as volatility/,
      { ...MEAN_VARIANCE, horizon: 50, stock: { ...STOCK, jumps: [{ intensity: 50, size: 0.01 }] } },
    ],
    ['horizon', /too large/, { ...MEAN_VARIANCE, horizon: 50, stock: { ...STOCK, meanReversion: 10 } }],
  ])('are refused at %s with %s', (field, message, input) => {
    expect(refusalOf(() => solve(input))).toMatchObject({ field, message: expect.stringMatching(message) });
  });

  test('pre-commitment with no bound on its reward is left out, with the reason', () => {
    const { result, warnings } = solveAll({ ...MEAN_VARIANCE, stock: { ...STOCK, meanReversion: 0.2 } });
    expect(result.precommitment).toBeNull();
    expect(warnings.join()).toMatch(/no bound.*Set limits/);
  });
});

test('any input gives figures that can be shown, or a refusal that names a field', () => {
  const objective = fc.oneof(
    fc.record({ riskAversion: fc.constantFrom(1e-4, 0.03, 10) }),
    fc.record({
      objective: fc.constant('hyperbolic-discounting'),
      consumer: fc.record({
        decay: fc.constantFrom(0, 2),
        relativeRiskAversion: fc.constantFrom(0.1, 1, 20),
      }),
    }),
    fc.record({
      objective: fc.constant('habit-formation'),
      habit: fc.record({ cushion: fc.constantFrom(1, 30, 500) }),
    }),
  );
  const market = fc.record({
    horizon: fc.constantFrom(0.001, 1, 10),
    rate: fc.constantFrom(-0.02, 0, 0.05),
    stock: fc.record({
      drift: fc.constantFrom(-0.05, 0.05, 0.12),
      volatility: fc.constantFrom(0.15, 0.4, 3),
      jumps: fc.constantFrom(undefined, CRASHES, [{ intensity: 0.01, size: -0.999 }]),
    }),
    limits: fc.constantFrom(
      {},
      { minimumShare: 0, maximumShare: 1 },
      { minimumShare: 0.5, maximumShare: 0.5 },
    ),
  });
  let answered = 0;
  const holds = fc.property(objective, market, (aim, setting) => {
    let outcome;
    try {
      outcome = solveAll({ wealth: 100, paths: 100, ...aim, ...setting });
    } catch (error) {
      expect(error).toMatchObject({ name: 'Refusal', field: expect.any(String) });
      return;
    }
    answered++;
    const { value, errors, precommitment } = outcome.result;
    expect(JSON.stringify(outcome.presentation)).not.toMatch(/NaN|undefined|Infinity/);
    const doubt = (errors?.value ?? 0) + (precommitment?.errors?.value ?? 0) + 1e-9;
    expect(precommitment?.value ?? Infinity).toBeGreaterThanOrEqual(value - doubt);
  });
  fc.assert(holds, { seed: 1, numRuns: 30, endOnFailure: true });
  expect(answered).toBeGreaterThan(20);
});

test('an empty list of jumps is the same as none', () => {
  const withStock = (stock) => solve({ ...MEAN_VARIANCE, stock });
  expect(withStock({ ...STOCK, jumps: [] })).toEqual(withStock(STOCK));
});
