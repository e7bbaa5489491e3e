/** Barriers where no formula holds: under GARCH, and under rates and volatilities that change with time. */
import { describe, expect, test } from 'vitest';
import { hybrid } from '../../src-core/jobs/price/hybrid/index.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { Tally } from '../../src-core/numerics/statistics.ts';
import { expectWithin, runJob } from '../support/jobs.ts';
import { dealer, expectEstimate, inputOf, RATE, trade, valued } from './support.ts';

const INDEX = { omega: 0, alpha: 2.99e-6, beta: 0.767, gamma: 265, variance: 1.3e-4 };
const steady = (variance) => ({ omega: variance, alpha: 0, beta: 0, gamma: 0, variance });
const counterparties = [dealer('X', { intensity: 0.05 })];
const onIndex = (market, more = {}) => ({
  market,
  underlyings: [{ name: 'A', spot: 100, hybrid: { marketBeta: 1, garch: steady(0) } }],
  counterparties,
  exposure: true,
  bands: false,
  simulation: { dynamics: 'garch', paths: 20_000, dates: 8 },
  ...more,
});
const DAYS = 42;
const rows = [
  ['call', 'up-and-out', 109],
  ['put', 'down-and-out', 89],
  ['call', 'down-and-in', 97],
  ['digital-call', 'down-and-out', 94],
].map(([type, kind, level], set) =>
  trade({ type, maturity: DAYS / 252, barrier: { type: kind, level }, nettingSet: `${set}` }),
);
const lossRate = (years) => -0.6 * Math.expm1(-0.05 * years);

/** Day by day, with each day's chance of a touch from the Brownian bridge. */
function plainPrices(jumps) {
  const [random, tallies] = [new Random(2), rows.map(() => new Tally())];
  const compensator = jumps ? (jumps.rate * Math.expm1(jumps.mean + jumps.deviation ** 2 / 2)) / 252 : 0;
  const levels = rows.map(({ barrier }) => Math.log(barrier.level / 100));
  for (let path = 0; path < 150_000; path++) {
    let [x, h] = [0, INDEX.variance];
    const untouched = [1, 1, 1, 1];
    for (let day = 0; day < DAYS; day++) {
      const z = random.normal();
      const leap =
        jumps && random.uniform() < jumps.rate / 252 ? jumps.mean + jumps.deviation * random.normal() : 0;
      const next = x + RATE / 252 - h / 2 + Math.sqrt(h) * z + leap - compensator;
      for (let row = 0; row < 4; row++) {
        const room = (2 * (levels[row] - x) * (levels[row] - next)) / h;
        if (room < 20) untouched[row] *= room > 0 ? -Math.expm1(-room) : 0;
      }
      [x, h] = [next, INDEX.beta * h + INDEX.alpha * (z - INDEX.gamma * Math.sqrt(h)) ** 2];
    }
    const [call, put] = [1, -1].map((side) => Math.max(100 * side * Math.expm1(x), 0));
    [call * untouched[0], put * untouched[1], call * (1 - untouched[2]), (x > 0) * untouched[3]].forEach(
      (payoff, row) => tallies[row].add(Math.exp((-RATE * DAYS) / 252) * payoff),
    );
  }
  return tallies;
}

describe('under GARCH', () => {
  test.each([
    ['a skewed index', undefined, 0.015],
    ['jumps', { rate: 1.5, mean: -0.1, deviation: 0.08 }, 0.25],
  ])('with %s, today’s prices are a plain simulation’s, within the stated error', (_, jumps, most) => {
    const { trades } = valued(rows, onIndex({ garch: INDEX, jumps }, { exposure: false }));
    plainPrices(jumps).forEach(({ mean, standardError }, row) => {
      expectWithin(
        trades[row].defaultFree,
        mean,
        Math.hypot(trades[row].error, 3 * standardError),
        `row ${row}`,
      );
      expect(trades[row].error).toBeLessThan(most * mean);
    });
  });

  test('the paths keep those prices, and the run says how closely', () => {
    const { result, caveats } = runJob('book', inputOf(rows, onIndex({ garch: INDEX })));
    for (const { cva, defaultFree } of result.nettingSets)
      expectEstimate(cva, lossRate(DAYS / 252) * defaultFree, 0.003 * cva.value);
    expect(result.revaluation.barrier.gap).toBeLessThan(0.01);
    expect(caveats).toEqual([]);
  });

  test('a constant variance gives the lognormal formula', () => {
    const formula = valued(rows, { counterparties });
    const { trades } = valued(rows, onIndex({ garch: steady(0.09 / 252) }, { exposure: false }));
    trades.forEach(({ defaultFree, error }, row) => {
      expectWithin(defaultFree, formula.trades[row].defaultFree, error, `row ${row}`);
      expect(error).toBeLessThan(0.005 * defaultFree);
    });
  });

  test('a price depends neither on the other trades nor on the seed', () => {
    const [all, alone] = [
      valued([...rows, { ...rows[0], maturity: 1 }], onIndex({ garch: INDEX }, { exposure: false })),
      valued(
        [rows[1]],
        onIndex({ garch: INDEX }, { exposure: false, simulation: { dynamics: 'garch', seed: 7 } }),
      ),
    ];
    expectWithin(all.trades[1].defaultFree, alone.defaultFree, 1e-4);
  });

  test('lognormal paths under the hybrid model say that they revalue it without skew', () => {
    const { counterparty } = hybrid.example;
    const more = {
      model: 'hybrid',
      counterparties: [dealer('X', { hybrid: counterparty })],
      simulation: { paths: 100 },
    };
    const { caveats } = runJob('book', inputOf([rows[0]], onIndex({ garch: INDEX }, more)));
    expect(caveats.find(({ code }) => code === 'approximate-barriers').fix.set).toEqual({
      'simulation.dynamics': 'garch',
    });
  });

  test('a crossed barrier leaves nothing or the plain option, and one out of reach changes nothing', () => {
    const barriers = [undefined, ['down-and-in', 101], ['up-and-out', 1000], ['down-and-out', 101]];
    const { trades } = valued(
      barriers.map((own) => ({ ...rows[0], barrier: own && { type: own[0], level: own[1] } })),
      onIndex({ garch: INDEX }),
    );
    for (const row of [1, 2]) expectWithin(trades[row].defaultFree, trades[0].defaultFree, 1e-6);
    expect(trades[3].defaultFree).toBe(0);
    expectWithin(trades[3].cva, 0, 1e-12);
  });
});

test('under a volatility term structure and a rate curve, the paths keep today’s prices', () => {
  const volatility = [
    { until: 0.05, value: 0.4 },
    { until: 1, value: 0.2 },
  ];
  const rate = [
    { maturity: 0.1, rate: 0.08 },
    { maturity: 1, rate: 0.02 },
  ];
  const more = { rate, underlyings: [{ name: 'A', spot: 100, volatility }], counterparties, exposure: true };
  for (const { cva, defaultFree } of valued(rows, { ...more, simulation: { paths: 40_000 } }).nettingSets)
    expectEstimate(cva, lossRate(DAYS / 252) * defaultFree);
});
