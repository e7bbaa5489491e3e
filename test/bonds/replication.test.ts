import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blackPrice, blackVega } from '../../src-core/contracts/black.ts';
import { normalCdf } from '../../src-core/numerics/normal.ts';
import { mean, sum, variance } from '../../src-core/numerics/statistics.ts';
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

const STOCK = { spot: 95, volatility: 0.25 };
const FLAT = { rate: 0.03, counterparty: { intensity: 0.04 } };
const CURVES = { rate: CURVE, counterparty: { intensity: HAZARD, recovery: 0.4 } };

const option = (type, stockDefaults, changes = {}) => ({
  option: { type, strike: 100, maturity: 2 },
  stock: STOCK,
  stockDefaults,
  ...FLAT,
  ...changes,
});
const bond = (terms, changes = {}) => ({ claim: 'bond', bond: terms, ...CURVES, ...changes });
const price = (input) => runJob('replication', input).result;
const units = (result) => result.holdings.map((held) => held.units);

const ALL_OPTIONS = [
  ['call', false],
  ['put', false],
  ['call', true],
  ['put', true],
] as const;

describe('an option', () => {
  test('has the holdings of example 3.13', () => {
    const result = price(option('call', false));
    const delta = normalCdf((Math.log(0.95) + 0.06 + 0.0625) / (0.25 * Math.SQRT2));
    const expected = [
      delta * Math.exp(-0.08),
      result.defaultFree * Math.exp(0.06),
      -delta * Math.exp(-0.02) * 95,
    ];
    units(result).forEach((held, i) => expectWithin(held, expected[i], 1e-11));
  });

  test.each(ALL_OPTIONS)('holds its delta in the stock: %s, stock defaults %s', (type, stockDefaults) => {
    const at = (spot) =>
      price(option(type, stockDefaults, { ...CURVES, stock: { ...STOCK, spot, dividendYield: 0.02 } }));
    expectWithin(units(at(95))[0], (at(95.001).price - at(94.999).price) / 0.002, 1e-8);
  });

  test.each([false, true])('keeps put-call parity with full recovery: stock defaults %s', (stockDefaults) => {
    const safe = { rate: CURVE, counterparty: { intensity: HAZARD, recovery: 1 } };
    const [call, put] = ['call', 'put'].map((type) => price(option(type, stockDefaults, safe)).price);
    expectWithin(call - put, 95 - 100 * Math.exp(-0.05), 1e-11);
  });

  test('pays nothing after default as a put on a stock that defaults', () => {
    const result = price(option('put', true));
    expectWithin(result.price, blackPrice('put', 95, 100 * Math.exp(-0.14), 0.25 * Math.SQRT2), 1e-11);
    expect(result.holdings.map((held) => held.valueAfterDefault)).toEqual([0, 0, 0]);
  });

  test('adds up, and stays within its bounds, for any input', () => {
    const inputs = fc.record({
      option: fc.record({
        type: fc.constantFrom('call', 'put'),
        strike: logBetween(1, 1e4),
        maturity: logBetween(1e-4, 100),
      }),
      rate: anyRate,
      stock: fc.record({
        spot: logBetween(1, 1e4),
        volatility: logBetween(0.001, 3),
        dividendYield: between(-0.5, 1),
        drift: between(-2, 3),
      }),
      stockDefaults: fc.boolean(),
      counterparty: fc.record({ intensity: anyHazard, recovery: between(0, 1) }),
      simulation: anySimulation,
    });
    forAllInputs('replication', inputs, (result, { option: terms, stock, stockDefaults }) => {
      const values = result.holdings.map((held) => held.value);
      const slack = 1e-12 * sum(values.map(Math.abs)) + 1e-300;
      const onStock = stock.spot * Math.exp(-stock.dividendYield * terms.maturity);
      const ceiling = terms.type === 'call' ? onStock : terms.strike * result.holdings[2].unitPrice;
      expectWithin(sum(values), result.price, slack);
      expect(result.price).toBeGreaterThanOrEqual(0);
      expect(result.price).toBeLessThanOrEqual((stockDefaults ? ceiling : result.defaultFree) + slack);
    });
  });
});

describe('a bond', () => {
  test('is worth its payments and its recovery, by quadrature on curves', () => {
    const risky = (time) => Math.exp(-accumulated((t) => forwardRate(t) + hazardRate(t), time));
    const dates = [0.25, 1.25, 2.25, 3.25, 4.25];
    const recovery = 40 * midpoint((time) => risky(time) * hazardRate(time), 0, 4.25, 17_000);
    const result = price(bond({ maturity: 4.25, coupon: 0.06, couponsPerYear: 1 }));
    expectWithin(result.recoveryValue, recovery, 1e-7);
    expectWithin(result.price, 6 * sum(dates.map(risky)) + 100 * risky(4.25) + recovery, 1e-7);
    expectWithin(result.bond.accrued, 4.5, 1e-12);
    expectWithin(sum(result.holdings.map((held) => held.valueAfterDefault)), 40, 1e-12);
    expectWithin(result.profile[0].price, result.price, 1e-12);
    expectWithin(result.profile.at(-1).price, 106, 1e-6);
  });

  test('with no recovery has the intensity for its spread, and is its own strip', () => {
    const result = price(bond({ maturity: 1.5, coupon: 0.05 }, FLAT));
    expectWithin(result.bond.spread, 0.04, 1e-13);
    units(result).forEach((held, i) => expectWithin(held, [0, 2.5, 2.5, 102.5][i], 1e-12));
    expect(result.bond.accrued).toBe(0);
  });

  test('keeps to the calendar when its maturity is a date', () => {
    const dated = (valuationDate, maturity, couponsPerYear = 2) =>
      price(bond({ maturity, coupon: 0.05, couponsPerYear }, { valuationDate }));
    const onCouponDate = dated('2024-06-28', '2029-06-28');
    expect(onCouponDate.holdings).toHaveLength(1 + 10);
    expect(onCouponDate.bond.accrued).toBe(0);
    const monthEnd = dated('2024-03-10', '2025-08-31');
    expect(monthEnd.holdings.slice(1).map((held) => Math.round(365 * held.maturity))).toEqual([
      174, 355, 539,
    ]);
    expectWithin(monthEnd.bond.accrued, (2.5 * 10) / 184, 1e-12);
    expect(refusalOf(() => dated('2024-06-28', '2029-06-28', 5)).field).toBe('bond.couponsPerYear');
  });

  test('warns when an early recovery beats the promised payments', () => {
    const { result, warnings } = runJob('replication', bond({ maturity: 40 }));
    expect(result.bond.spread).toBeLessThan(0);
    expect(warnings).toEqual([expect.stringContaining('more than a default-free one')]);
  });

  test('adds up, and reprices at its spread, for any input', () => {
    const inputs = fc.record({
      claim: fc.constant('bond'),
      bond: fc.record({
        maturity: logBetween(1e-4, 100),
        coupon: fc.oneof(fc.constant(0), between(0, 1)),
        couponsPerYear: fc.integer({ min: 1, max: 12 }),
      }),
      rate: between(-0.2, 1),
      counterparty: fc.record({ intensity: anyHazard, recovery: between(0, 1) }),
      simulation: anySimulation,
    });
    forAllInputs('replication', inputs, (result, { bond: terms, rate }) => {
      const yieldFactor = (time) => Math.exp(-(rate + result.bond.spread) * time);
      const coupons = sum(result.holdings.slice(1).map((held) => yieldFactor(held.maturity)));
      const repriced = 100 * ((coupons * terms.coupon) / terms.couponsPerYear + yieldFactor(terms.maturity));
      expectWithin(repriced / result.price, 1, 1e-9);
      expectWithin(
        sum(result.holdings.map((held) => held.value)),
        result.price,
        1e-11 * (100 + result.price),
      );
    });
  });
});

describe('the input', () => {
  test('must hold the claim that it names', () => {
    expect(refusalOf(() => price({ ...FLAT, bond: { maturity: 2 } })).message).toContain(
      'only when claim is bond',
    );
    expect(refusalOf(() => price({ ...FLAT, claim: 'bond' })).field).toBe('bond');
    expect(refusalOf(() => price(option('call', false, { stock: undefined }))).field).toBe('stock');
  });

  test('draws a warning for a real-world intensity', () => {
    const warnings = (measure) =>
      runJob('replication', option('call', false, { counterparty: { intensity: { ...HAZARD, measure } } }))
        .warnings;
    expect(warnings('real-world')).toEqual([expect.stringContaining('CDS')]);
    expect(warnings('risk-neutral')).toEqual([]);
  });
});

describe('the simulated hedge', () => {
  const simulate = (input, paths, rebalancesPerYear) =>
    price({ ...input, simulation: { paths, rebalancesPerYear } }).simulation;
  /** The power of the step with which the error shrinks, between the two finest frequencies. */
  const order = ({ convergence }) =>
    Math.log(convergence.at(-2).value / convergence.at(-1).value) / Math.log(4);

  test.each(ALL_OPTIONS)(
    'errs as √step, whatever the drift: %s, stock defaults %s',
    (type, stockDefaults) => {
      const stock = { ...STOCK, dividendYield: 0.03, drift: 0.12 };
      const simulation = simulate(option(type, stockDefaults, { ...CURVES, stock }), 3000, 256);
      expectWithin(order(simulation), 0.5, 0.07);
      expect(simulation.error.value).toBeLessThan(0.04 * simulation.unhedged.deviation.value);
      expectEstimate(simulation.hedged.mean, 0, 'hedged mean');
    },
  );

  test.each(ALL_OPTIONS)(
    'pays its price on average, unhedged: %s, stock defaults %s',
    (type, stockDefaults) => {
      const stock = { ...STOCK, dividendYield: 0.03 };
      const simulation = simulate(option(type, stockDefaults, { ...CURVES, stock }), 60_000, 1);
      expectEstimate(simulation.unhedged.mean, 0, 'unhedged mean');
      expectWithin(simulation.defaultRate, 1 - Math.exp(-0.235), 0.006);
    },
  );

  test('errs by about √(π/4N) × vega × volatility at the money with no default', () => {
    const input = option('call', false, {
      rate: 0,
      stock: { ...STOCK, spot: 100 },
      counterparty: { intensity: 0 },
    });
    const deviation = 0.25 * Math.SQRT2;
    const rule = Math.sqrt(Math.PI / 4 / 256) * blackVega(100, 100, deviation) * deviation;
    expectWithin(simulate(input, 6000, 128).error.value / rule, 1, 0.05);
  });

  test('errs as the step for a bond with recovery', () => {
    const simulation = simulate(bond({ maturity: 4, coupon: 0.06 }), 20_000, 64);
    expectWithin(order(simulation), 1, 0.07);
    expect(simulation.error.value).toBeLessThan(1e-3 * simulation.unhedged.deviation.value);
    expectEstimate(simulation.unhedged.mean, 0, 'unhedged mean');
  });

  test('is exact for a bond with no recovery', () => {
    expect(simulate(bond({ maturity: 4, coupon: 0.06 }, FLAT), 1000, 1).error.value).toBe(0);
  });
});

test('the standard errors of the quantiles match their scatter over seeds', () => {
  const input = {
    option: { type: 'put', strike: 100, maturity: 2 },
    rate: 0.03,
    stock: { spot: 100, volatility: 0.25 },
    counterparty: { intensity: 0.04, recovery: 0.4 },
  };
  const samples = Array.from({ length: 40 }, (_, seed) => {
    const simulation = { paths: 2000, rebalancesPerYear: 4, seed: seed + 1 };
    return runJob('replication', { ...input, simulation }).result.simulation.hedged;
  });
  for (const level of [0, 1, 2, 3, 4]) {
    const scatter = Math.sqrt(variance(samples.map(({ quantiles }) => quantiles[level])));
    const claimed = mean(samples.map(({ quantileErrors }) => quantileErrors[level]));
    // Forty seeds give a deviation to about 11%.
    expectWithin(claimed / scatter, 1, 0.35);
  }
});
