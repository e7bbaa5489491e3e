import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { intrinsicValue } from '../../src-core/contracts/black.ts';
import { periodsFor } from '../../src-core/portfolio/paths/periods.ts';
import { cirSurvival } from '../../src-core/credit/cir.ts';
import { normalDensity, normalQuantile } from '../../src-core/numerics/normal.ts';
import { integrate } from '../../src-core/numerics/quadrature.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { mean, sum, Tally, variance } from '../../src-core/numerics/statistics.ts';
import { expectWithin } from '../support/jobs.ts';
import {
  anyTrades,
  between,
  CIR,
  dealer,
  expectEstimate,
  priceOfA,
  RATE,
  STOCKS,
  trade,
  valued,
} from './support.ts';

const simulated = (trades, simulation = {}, more = {}) =>
  valued(trades, { exposure: true, simulation, ...more });
const onlyA = { underlyings: [STOCKS[0]] };
const spotAt = (time, shock) => 100 * Math.exp((RATE - 0.045) * time + 0.3 * Math.sqrt(time) * shock);
const overShocks = (f) => integrate((z) => normalDensity(z) * f(z), [-8, -2, 0, 2, 8], 1e-6).value;

describe('one long option and independent default', () => {
  const result = simulated([trade()], { paths: 40_000 }, onlyA);
  const price = priceOfA('call', 100, 2);

  test('CVA is loss × price × default probability', () => {
    expectEstimate(result.cva, 0.6 * price * (1 - cirSurvival(CIR, 2)));
    expect(result.cva.standardError).toBeLessThan(0.01 * result.cva.value);
  });

  test('expected exposure is the price grown at the interest rate', () => {
    result.times.forEach((time, k) =>
      expectWithin(
        result.profile.expected[k],
        price * Math.exp(RATE * time),
        4 * result.profile.standardError[k],
      ),
    );
  });

  test('potential exposure is the price at the quantile of the stock', () => {
    result.times.forEach((time, k) => {
      const wanted = priceOfA('call', 100, 2 - time, spotAt(time, normalQuantile(0.95)));
      expectWithin(result.profile.potential[k] / wanted, 1, 0.025);
    });
  });
});

test('a trade that expires within a period still loses its own share', () => {
  const maturities = [0.02, 0.3, 0.31, 1.7, 4.4, 10];
  const trades = maturities.map((maturity) => trade({ maturity, type: 'put', strike: 110 }));
  const result = simulated(trades, { paths: 100_000, dates: 3 }, onlyA);
  expect(result.times).toHaveLength(3);
  maturities.forEach((years, row) => {
    const wanted = 0.6 * priceOfA('put', 110, years) * (1 - cirSurvival(CIR, years));
    expectWithin(result.trades[row].cva / wanted, 1, 0.01);
  });
});

describe('against quadrature, with a constant intensity', () => {
  const flat = { ...onlyA, counterparties: [dealer('X', { intensity: 0.05 })] };
  const cvaOf = (exposureAt, breaks = [0, 2]) =>
    integrate((t) => 0.6 * 0.05 * Math.exp(-(0.05 + RATE) * t) * exposureAt(t), breaks, 1e-4).value;
  const call = (time, spot) => priceOfA('call', 100, 2 - time, spot);

  test('a forward, made of a call and a short put', () => {
    const result = simulated([trade(), trade({ type: 'put', quantity: -1 })], { paths: 40_000 }, flat);
    const exposureAt = (t) => Math.exp(RATE * t) * priceOfA('call', 100 * Math.exp(-RATE * (2 - t)), t);
    expectEstimate(result.cva, cvaOf(exposureAt));
    expect(result.adjustment).toBeCloseTo(result.cva.value, 12);
  });

  test('a threshold with no margin period caps the exposure', () => {
    const collateral = [{ counterparty: 'X', threshold: 15, marginPeriod: 0 }];
    const result = simulated([trade()], { paths: 40_000 }, { ...flat, collateral });
    expectEstimate(
      result.cva,
      cvaOf((t) => overShocks((z) => Math.min(call(t, spotAt(t, z)), 15))),
    );
    result.profile.potential.forEach((exposure) => expectWithin(exposure, 15, 1e-9));
  });

  test.each([12, -5])('an opening balance of %d with no margin calls', (openingBalance) => {
    const collateral = [{ counterparty: 'X', openingBalance }];
    const result = simulated([trade()], { paths: 40_000 }, { ...flat, collateral });
    const exposureAt = (t) =>
      overShocks((z) => Math.max(call(t, spotAt(t, z)) - openingBalance * Math.exp(RATE * t), 0));
    expectEstimate(result.cva, cvaOf(exposureAt));
    expectWithin(result.currentExposure, call(0, 100) - openingBalance, 1e-9);
  });

  test('with a margin period, a fully secured share is exposed to its rise over that period', () => {
    const lag = 20 / 365;
    const collateral = [{ counterparty: 'X', threshold: 0, marginPeriod: 20, openingBalance: 100 }];
    const result = simulated([trade({ strike: 1e-6 })], { paths: 40_000 }, { ...flat, collateral });
    const rise = (years) => priceOfA('call', 100 * Math.exp(RATE * years), years);
    expectEstimate(
      result.cva,
      cvaOf((t) => Math.exp(RATE * t) * rise(Math.min(t, lag)), [0, lag, 2]),
    );
  });
});

describe('wrong-way correlation', () => {
  const put = trade({ type: 'put' });
  const cvaAt = (correlation, more = {}) =>
    simulated([put], { paths: 20_000 }, { ...onlyA, counterparties: [dealer('X', { correlation })], ...more })
      .cva;

  test('agrees with a plain simulation of the stock and the intensity in small steps', () => {
    const [steps, step, correlation] = [100, 0.02, -0.7];
    const random = new Random(5);
    const tally = new Tally();
    for (let path = 0; path < 40_000; path++) {
      let [motion, level, integral] = [0, CIR.initial, 0];
      for (let k = 0; k < steps; k++) {
        const shock = random.normal();
        const own = correlation * shock + Math.sqrt(1 - correlation ** 2) * random.normal();
        const from = Math.max(level, 0);
        level +=
          CIR.meanReversion * (CIR.longRun - from) * step + CIR.volatility * Math.sqrt(from * step) * own;
        integral += (step * (from + Math.max(level, 0))) / 2;
        motion += shock;
      }
      // The option's value is a martingale, so losing it at default is losing its payoff.
      const payoff = intrinsicValue('put', spotAt(2, motion / Math.sqrt(steps)), 100);
      tally.add(0.6 * Math.exp(-2 * RATE) * payoff * -Math.expm1(-integral));
    }
    const cva = cvaAt(correlation);
    expectEstimate(cva, tally.mean, tally.standardError);
    expect(cva.value).toBeGreaterThan(1.25 * 0.6 * priceOfA('put', 100, 2) * (1 - cirSurvival(CIR, 2)));
  });

  test('acts through the underlying that it names', () => {
    const withDriver = (correlatedWith) =>
      simulated([put], {}, { counterparties: [dealer('X', { correlation: -0.7, correlatedWith })] }).cva;
    const independent = 0.6 * priceOfA('put', 100, 2) * (1 - cirSurvival(CIR, 2));
    expectEstimate(withDriver('B'), independent);
    expect(withDriver('A').value).toBeGreaterThan(1.25 * independent);
  });

  test('the standard error is the spread of the CVA over seeds', () => {
    const runs = Array.from({ length: 80 }, (_, seed) =>
      cvaAt(-0.7, { simulation: { paths: 400, dates: 6, seed } }),
    );
    const spread = Math.sqrt(variance(runs.map((run) => run.value)));
    expectWithin(spread / mean(runs.map((run) => run.standardError)), 1, 0.25);
  });
});

describe('for any book', () => {
  const signed = fc.integer({ min: -20, max: 20 });
  const small = { paths: 200, dates: 5 };

  test('netting never raises exposure', () => {
    fc.assert(
      fc.property(anyTrades(signed), between(-0.9, 0.9), (trades, correlation) => {
        const more = { counterparties: [dealer('X', { correlation })] };
        const netted = simulated(trades, small, more);
        const apart = simulated(
          trades.map((row, index) => ({ ...row, nettingSet: `${index}` })),
          small,
          more,
        );
        const gross = simulated(trades, { ...small, netting: false }, more);
        expectWithin(gross.cva.value, apart.cva.value, 1e-9);
        expect(netted.cva.value).toBeLessThanOrEqual(gross.cva.value + 1e-9);
        expect(netted.currentExposure).toBeLessThanOrEqual(gross.currentExposure + 1e-9);
        for (const key of ['expected', 'potential'])
          netted.profile[key].forEach((value, k) =>
            expect(value).toBeLessThanOrEqual(gross.profile[key][k] + 1e-9),
          );
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test('contributions add up, whatever the collateral', () => {
    const terms = fc.record(
      {
        threshold: between(0, 200),
        openingBalance: between(-50, 100),
        marginPeriod: fc.constantFrom(0, 14, 120),
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(anyTrades(signed, ['X', 'Y']), terms, (trades, agreement) => {
        const result = simulated(trades, small, {
          counterparties: [dealer('X', { correlation: -0.5 }), dealer('Y')],
          collateral: [{ counterparty: trades[0].counterparty, ...agreement }],
        });
        expectWithin(sum(result.trades.map((row) => row.cva)), result.cva.value, 1e-9);
        expectWithin(sum(result.nettingSets.map((set) => set.cva.value)), result.cva.value, 1e-9);
        expectWithin(sum(result.trades.map((row) => row.adjustment)), result.adjustment, 1e-9);
      }),
      { seed: 2, numRuns: 40 },
    );
  });
});

test('trades that cancel leave no exposure', () => {
  const result = simulated([trade({ quantity: 7 }), trade({ quantity: -7 })], { paths: 200 });
  expect(Math.max(result.cva.value, ...result.profile.potential)).toBe(0);
});

test('one more trade adds the CVA that the book gains by holding it', () => {
  const held = [trade(), trade({ underlying: 'B', type: 'put', quantity: -2, maturity: 1 })];
  const more = {
    counterparties: [dealer('X', { correlation: 0.4 })],
    collateral: [{ counterparty: 'X', threshold: 10 }],
    nextTrade: { type: 'put', strike: 90, maturity: 1, quantity: -3 },
  };
  const before = simulated(held, { paths: 500 }, more);
  const after = simulated([...held, trade(more.nextTrade)], { paths: 500 }, more);
  expectWithin(before.counterparties[0].nextTrade.cva.value, after.cva.value - before.cva.value, 1e-12);
});

test('correlated underlyings give the exposure of an exchange option', () => {
  const shares = [trade({ strike: 1e-6 }), trade({ underlying: 'B', strike: 1e-6, quantity: -1 })];
  const underlyings = [STOCKS[0], { ...STOCKS[1], dividendYield: 0 }, { ...STOCKS[1], name: 'C' }];
  const volatility = Math.sqrt(0.09 + 0.04 - 2 * 0.6 * 0.06);
  for (const more of [
    { underlyingCorrelation: 0.6 },
    { correlations: [{ first: 'B', second: 'a', correlation: 0.6 }] },
  ]) {
    const { times, profile } = simulated(shares, { paths: 20_000, dates: 4 }, { underlyings, ...more });
    times.forEach((time, k) => {
      const margrabe =
        Math.exp(RATE * time) * priceOfA('call', 100 * Math.exp(RATE * time), time, 100, volatility);
      expectWithin(profile.expected[k], margrabe, 4 * profile.standardError[k]);
    });
  }
});

test('periods tile the horizon, and end at the maturities when those are few', () => {
  const periods = periodsFor([2, 0.25, 2, 7], 10);
  expect(periods.map((period) => period.start)).toEqual([
    0,
    ...periods.slice(0, -1).map((period) => period.end),
  ]);
  expect(periods.map((period) => period.end)).toEqual(expect.arrayContaining([0.25, 2, 7]));
  expect(periodsFor([1, 2, 3, 4], 3)).toHaveLength(3);
});
