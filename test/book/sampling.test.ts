/** Low-discrepancy paths: their law, their evenness, and the standard errors that come with them. */
import { describe, expect, test } from 'vitest';
import { normalCdf } from '../../src-core/numerics/normal.ts';
import { covariance, mean, sum, variance } from '../../src-core/numerics/statistics.ts';
import { samplingFor } from '../../src-core/portfolio/exposure/plan.ts';
import { PathBlock } from '../../src-core/portfolio/kernels/block.ts';
import { Motion } from '../../src-core/portfolio/paths/motion.ts';
import { expectWithin } from '../support/jobs.ts';
import { dealer, priceOfA, STOCKS, trade, valued } from './support.ts';

const KNOTS = [1, 2, 3, 4, 5, 6, 7, 8];

/** The standard normal steps between these times, on every path. */
function stepsOf(block, family, stream, times, knots = KNOTS) {
  const [motion, row] = [new Motion(block, family, stream, knots), block.take()];
  return times.map((to, key) => [...block.view(motion.step(row, times[key - 1] ?? 0, to, key))]);
}

/** The principal components of a random walk of 8 steps, by their plain formula. */
const componentOf = (steps, j) =>
  steps[0].map((_, path) =>
    sum(
      steps.map(
        (step, k) => (2 / Math.sqrt(17)) * Math.cos((Math.PI * (2 * k + 1) * (2 * j + 1)) / 34) * step[path],
      ),
    ),
  );

describe('a Brownian motion', () => {
  test('has independent standard normal steps: within stretches, past the last knot, and beside other names', () => {
    const block = new PathBlock(40_000, 0, 1, 8, 64);
    const steps = [
      ...stepsOf(block, 'asset', 1, [0.1, 0.7, 1, 2, 2.5, 3, 4], [1, 2, 3]),
      ...stepsOf(block, 'asset', 2, [1, 2], [1, 2, 3]),
      ...stepsOf(block, 'common', 0, [1, 2], [1, 2, 3]),
    ];
    const squares = steps.map((step) => step.map((z) => z * z));
    steps.forEach((a, i) => {
      expectWithin(mean(squares[i].map((square) => square * square)), 3, 0.25);
      steps.slice(0, i + 1).forEach((b, j) => {
        expectWithin(covariance(a, b), Number(i === j), 0.035);
        if (j < i) expectWithin(covariance(squares[i], squares[j]), 0, 0.08);
      });
    });
  });

  test('its steps add up to the moves between the knots', () => {
    const [coarse, fine] = [[1], [0.25, 0.5, 1]].map((times) =>
      stepsOf(new PathBlock(64, 0, 1, 8), 'asset', 1, times),
    );
    coarse[0].forEach((move, path) =>
      expectWithin(0.5 * (fine[0][path] + fine[1][path]) + Math.SQRT1_2 * fine[2][path], move, 1e-6),
    );
  });

  test.each(['asset', 'common'])('a replicate of %s fills the cells of every component evenly', (family) => {
    const steps = stepsOf(new PathBlock(512, 1024, 3, 8, 512), family, 1, KNOTS);
    KNOTS.forEach((_, j) => {
      const cells = j === 0 ? 256 : 128;
      const counts = new Array(cells).fill(0);
      for (const z of componentOf(steps, j)) counts[Math.floor(cells * (2 * normalCdf(Math.abs(z)) - 1))]++;
      expect(counts).toEqual(new Array(cells).fill(512 / cells));
    });
  });

  test('no cut of the paths into blocks changes it', () => {
    const [whole, part] = [new PathBlock(256, 0, 1, 8, 32), new PathBlock(64, 192, 1, 8, 32)].map((block) =>
      stepsOf(block, 'asset', 1, [0.5, ...KNOTS]),
    );
    expect(whole.map((step) => step.slice(192))).toEqual(part);
  });
});

test.each([100, 999, 5000, 16_400, 200_000, 1e7])(
  '%d paths are cut into whole replicates, and few are added',
  (paths) => {
    const sampling = samplingFor({ paths, quantile: 0.95, seed: 1 }, 100, 1);
    const total = sampling.blocks * sampling.paths;
    expect(sampling.paths % sampling.replicate).toBe(0);
    expect(total / sampling.replicate).toBeGreaterThanOrEqual(Math.min(32, paths / 8));
    expectWithin(total / paths, 1.05, 0.05 + 1e-12);
  },
);

describe('standard errors are the scatter over seeds', () => {
  const garch = { omega: 1e-6, alpha: 3e-6, beta: 0.8, gamma: 220, variance: 1e-4 };
  const rows = [
    trade({ maturity: 0.25, quantity: 3 }),
    trade({ maturity: 0.2, underlying: 'B', type: 'put', quantity: -2 }),
    trade({ maturity: 0.25, underlying: 'C', type: 'forward', quantity: -1 }),
  ];
  const underlyings = [...STOCKS, { ...STOCKS[0], name: 'C' }].map((stock) => ({
    ...stock,
    hybrid: { marketBeta: 1, garch },
  }));

  test.each([
    ['independent stocks', {}],
    [
      'one correlation and wrong-way risk',
      { underlyingCorrelation: 0.5, counterparties: [dealer('X', { correlation: -0.6 })] },
    ],
    [
      'a full matrix and a CSA',
      {
        underlyingCorrelation: 0.7,
        correlations: [{ first: 'A', second: 'B', correlation: 0.5 }],
        collateral: [{ counterparty: 'X', threshold: 10 }],
      },
    ],
    ['GARCH paths', { market: { garch }, dynamics: 'garch' }],
  ])('with %s', (_, { dynamics, ...more }) => {
    const runs = Array.from({ length: 100 }, (__, seed) =>
      valued(rows, {
        underlyings,
        counterparties: [dealer('X', { intensity: 0.05 })],
        creditSharpe: 0.2,
        own: { lossGivenDefault: 0.6, intensity: 0.02 },
        simulation: { paths: 2048, dates: 8, seed, dynamics },
        ...more,
      }),
    );
    for (const estimateIn of [
      (run) => run.cva,
      (run) => run.bilateral.dva,
      (run) => ({ value: run.lower, standardError: run.bandError.lower }),
      ({ profile }) => ({ value: profile.expected[4], standardError: profile.standardError[4] }),
    ]) {
      const estimates = runs.map(estimateIn);
      const stated = mean(estimates.map(({ standardError }) => standardError ** 2));
      expectWithin(
        Math.sqrt(variance(estimates.map(({ value }) => value)) / stated),
        1,
        0.22,
        `${estimateIn}`,
      );
    }
  });
});

test('a full matrix keeps its correlations when the market has a motion of its own', () => {
  const underlyings = ['A', 'B', 'C'].map((name) => ({ ...STOCKS[0], name }));
  const shares = [trade({ strike: 1e-6 }), trade({ underlying: 'B', strike: 1e-6, quantity: -1 })];
  const { times, profile } = valued(shares, {
    underlyings,
    rate: 0,
    underlyingCorrelation: 0.8,
    correlations: [{ first: 'A', second: 'B', correlation: 0.5 }],
    exposure: true,
    simulation: { paths: 20_000, dates: 3 },
  });
  times.forEach((time, k) =>
    expectWithin(
      profile.expected[k],
      100 * (2 * normalCdf(0.15 * Math.sqrt(time)) - 1),
      4 * profile.standardError[k],
    ),
  );
});

test('one option’s CVA is known to 0.3% on 5,000 paths, and its mean over seeds shows no bias at 0.05%', () => {
  const wanted = -0.6 * priceOfA('call', 100, 2) * Math.expm1(-0.1);
  const more = {
    exposure: true,
    counterparties: [dealer('X', { intensity: 0.05 })],
    underlyings: [STOCKS[0]],
  };
  const runs = Array.from(
    { length: 100 },
    (_, seed) => valued([trade()], { ...more, simulation: { seed, dates: 8 } }).cva,
  );
  expect(mean(runs.map((run) => run.standardError)) / wanted).toBeLessThan(0.003);
  expectWithin(mean(runs.map((run) => run.value)) / wanted, 1, 0.0005);
});
