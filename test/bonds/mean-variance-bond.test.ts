import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import {
  accumulated,
  anyHazard,
  anyRate,
  anySimulation,
  between,
  CURVE,
  expectEstimate,
  forAllInputs,
  forwardRate,
  HAZARD,
  hazardRate,
  logBetween,
  midpoint,
} from './support.ts';

const BASE = {
  bond: { face: 100, recovery: 0.4, maturity: 2 },
  counterparty: { intensity: 0.1 },
  investor: { wealth: 200, targetWealth: 260 },
  stock: { drift: 0.08, volatility: 0.2 },
};
const ON_CURVES = {
  bond: { ...BASE.bond, maturity: 4 },
  rate: CURVE,
  counterparty: { intensity: HAZARD },
  investor: { wealth: 200, targetWealth: 280 },
  stock: { drift: 0.11, volatility: 0.2 },
};
/** A bond so likely to default that its risk can outweigh its whole expected payoff. */
const RISKY = { bond: { face: 100, recovery: 0, maturity: 10 }, counterparty: { intensity: 0.2 } };

const run = (changes = {}) => runJob('mean-variance-bond', { ...BASE, ...changes });
const aiming = (targetWealth, changes = {}) => run({ ...changes, investor: { wealth: 200, targetWealth } });
const targetNamedIn = (warning: string) => Number(/A target wealth of ([\d.]+)/.exec(warning)?.[1]);

describe('the price', () => {
  test('comes with the stock position of example 4.8', () => {
    const { price, expectedPayoff, blind } = run().result;
    const growth = Math.exp(0.16 * 2);
    expectWithin(blind.plan.stockAmount, ((60 - expectedPayoff + price) / (growth - 1)) * 2 * growth, 1e-10);
  });

  test('leaves the investor indifferent', () => {
    const { blind, watching, withoutBond } = run(ON_CURVES).result;
    for (const { plan } of [blind, watching]) {
      expectWithin(plan.wealthDeviation, withoutBond.wealthDeviation, 1e-10);
      expectWithin(plan.expectedWealth, 280, 1e-10);
    }
  });

  test('rests on the risk that a quadrature gives, on curves', () => {
    const theta = (time) => (0.11 - forwardRate(time)) / 0.2;
    const left = (rate, time) => Math.exp(accumulated(rate, time) - accumulated(rate, 4));
    const loss = (time) => 60 * Math.exp(-accumulated(forwardRate, 4)) * left(hazardRate, time);
    const density = (time) => hazardRate(time) * Math.exp(-accumulated(hazardRate, time));
    const risk = (weight) =>
      Math.sqrt(midpoint((time) => weight(time) * loss(time) ** 2 * density(time), 0, 4, 16_000));
    const { blind, watching } = run(ON_CURVES).result;
    expectWithin(
      blind.bondRisk,
      risk(() => 1),
      1e-7,
    );
    expectWithin(
      watching.bondRisk,
      risk((time) => left((t) => theta(t) ** 2, time)),
      1e-7,
    );
  });

  test('of a safe bond is its discounted face', () => {
    const { price } = run({ rate: 0.03, counterparty: { intensity: 0 } }).result;
    expectWithin(price, 100 * Math.exp(-0.06), 1e-12);
  });

  test('is ordered below the expected payoff for any input', () => {
    const inputs = fc.record({
      bond: fc.record({ face: logBetween(1, 1e4), recovery: between(0, 1), maturity: logBetween(1e-4, 100) }),
      rate: anyRate,
      counterparty: fc.record({ intensity: anyHazard }),
      investor: fc.record({ wealth: fc.constant(200), targetWealth: logBetween(200, 1e5) }),
      stock: fc.record({ drift: between(-0.3, 0.6), volatility: logBetween(0.02, 3) }),
      simulation: anySimulation,
    });
    forAllInputs(
      'mean-variance-bond',
      inputs,
      ({ price, priceWatchingDefault, expectedPayoff, noArbitrage }) => {
        const ladder = [price ?? -1, priceWatchingDefault ?? -1, expectedPayoff, noArbitrage.upper];
        ladder
          .slice(1)
          .forEach((value, i) => expect(value + 1e-12 * noArbitrage.upper).toBeGreaterThanOrEqual(ladder[i]));
      },
    );
  });
});

describe('where there is no ordinary price', () => {
  test('it names the least target that admits one', () => {
    const { result, warnings, presentation } = aiming(205);
    expect([result.price, result.priceWatchingDefault]).toEqual([null, null]);
    expect(presentation.summary).toContain('No price is acceptable');
    ['price', 'priceWatchingDefault'].forEach((key, i) => {
      const target = targetNamedIn(warnings[i]);
      expect(aiming(target).result[key]).toBeGreaterThan(70);
      expect(aiming(target - 0.002).result[key]).toBeNull();
    });
  });

  test('it says when the investor would have to be paid', () => {
    const { result, warnings } = aiming(275, RISKY);
    expect(result.price).toBe(0);
    expect(warnings[0]).toContain('would have to be paid');
    expectWithin(aiming(result.blind.leastTarget, RISKY).result.blind.indifferencePrice, 0, 1e-10);
  });

  test('it flags a price below the no-arbitrage interval', () => {
    const changes = { ...RISKY, bond: { ...RISKY.bond, recovery: 0.6 } };
    const { result, warnings } = aiming(230, changes);
    expect(result.price).toBeLessThan(60);
    expect(warnings[0]).toContain('below the no-arbitrage interval, 60 to 100');
    expectWithin(aiming(targetNamedIn(warnings[0]), changes).result.price, 60.0005, 0.0005);
  });

  test('it cuts the price to the investor’s wealth', () => {
    const { result, warnings } = run({ investor: { wealth: 50, targetWealth: 110 } });
    expect(result.price).toBe(50);
    expect(warnings[0]).toContain('87.4206');
    expect(result.blind.plan.wealthDeviation).toBeLessThan(result.withoutBond.wealthDeviation);
  });

  test('it refuses a target that cash reaches, and a stock with no premium', () => {
    expect(refusalOf(() => aiming(205, { rate: 0.05 })).message).toContain('must be above 221.034');
    expect(refusalOf(() => run({ rate: 0.08 })).field).toBe('stock.drift');
  });
});

describe('the simulated hedge', () => {
  test.each([
    ['at no interest', {}],
    ['on curves', ON_CURVES],
  ])('converges to the theoretical risks and reaches the target %s', (_, changes) => {
    const { result } = run({ ...changes, simulation: { paths: 50_000, rebalancesPerYear: 50 } });
    const { error, unhedged, convergence } = result.simulation;
    expectEstimate(error, result.watching.bondRisk, 'hedging error');
    expectEstimate(unhedged.deviation, result.blind.bondRisk, 'unhedged deviation');
    expect(error.value + 5 * error.standardError).toBeLessThan(convergence[0].value);
    for (const plan of [result.blind.plan, result.watching.plan, result.withoutBond]) {
      expectEstimate(plan.simulatedWealth.mean, plan.expectedWealth, 'mean wealth');
      expectEstimate(plan.simulatedWealth.deviation, plan.wealthDeviation, 'deviation of wealth');
    }
  });

  test('is off unless asked for, and repeats with its seed', () => {
    const seeded = (seed) => run({ simulation: { paths: 500, seed } }).result.simulation;
    expect(run().result.simulation).toBeNull();
    expect(seeded(3)).toEqual(seeded(3));
    expect(seeded(3).error).not.toEqual(seeded(4).error);
  });

  test('shows every path in both histograms', () => {
    const [{ series }] = run({ simulation: { paths: 500 } }).presentation.charts;
    expect(series.map(({ name }) => name)).toEqual(['Hedged', 'Unhedged']);
    for (const { y } of series)
      expectWithin(
        y.reduce((total, share) => total + share),
        1,
        1e-12,
      );
  });

  test('warns of too few defaults, and refuses too much work', () => {
    expect(run({ simulation: { paths: 100 } }).warnings).toEqual([
      expect.stringContaining('at least 166 paths'),
    ]);
    const refusal = refusalOf(() => run({ simulation: { paths: 1e6, rebalancesPerYear: 1000 } }));
    expect(refusal.message).toContain('at most 500,000');
  });
});
