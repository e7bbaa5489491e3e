import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src-core/contracts/black.ts';
import { evenlySpaced } from '../../src-core/numerics/grids.ts';
import { normalCdf, normalDensity } from '../../src-core/numerics/normal.ts';
import { integrate } from '../../src-core/numerics/quadrature.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import {
  accumulated,
  anyRate,
  anySimulation,
  between,
  CURVE,
  expectEstimate,
  forAllInputs,
  forwardRate,
  logBetween,
} from './support.ts';

const BASE = {
  bond: { face: 100, maturity: 5 },
  rate: 0.03,
  firm: { assets: 110, volatility: 0.2, drift: 0.06 },
  proxy: { drift: 0.1, volatility: 0.2 },
  correlation: 0.7,
  riskAversion: 10,
};

const run = (changes = {}, brief = true) => runJob('firm-bond', { ...BASE, ...changes }, {}, brief);
const price = (changes = {}) => run(changes).result;
const firm = (changes) => ({ firm: { ...BASE.firm, ...changes } });

/** To a relative error of about 1e-10. */
function quadrature(f: (x: number) => number, breaks: number[]): number {
  return integrate(f, breaks, 1e-10 * integrate(f, breaks, Infinity).value).value;
}

/** Theorem 3(c) as it stands: an integral over time and over the assets at that time. */
function errorByDoubleQuadrature(
  { assets, volatility, drift },
  years: number,
  rate: (time: number) => number,
) {
  const theta = (time) => (BASE.proxy.drift - rate(time)) / BASE.proxy.volatility;
  const left = (f, time) => accumulated(f, years) - accumulated(f, time);
  const debt = 100 * Math.exp(-accumulated(rate, years));
  const atTime = (time) => {
    const growth = Math.exp(left((t) => drift - rate(t) - BASE.correlation * volatility * theta(t), time));
    const deviation = volatility * Math.sqrt(years - time);
    const trend = (drift - volatility ** 2 / 2) * time - accumulated(rate, time);
    const squaredExposure = (z) => {
      const forward = assets * growth * Math.exp(trend + volatility * Math.sqrt(time) * z);
      return (
        (forward * normalCdf(Math.log(debt / forward) / deviation - deviation / 2)) ** 2 * normalDensity(z)
      );
    };
    return Math.exp(-left((t) => theta(t) ** 2, time)) * quadrature(squaredExposure, evenlySpaced(-12, 9, 8));
  };
  return volatility ** 2 * (1 - BASE.correlation ** 2) * quadrature(atTime, [0, 1, 3, years]);
}

describe('the price', () => {
  test.each([
    ['on a curve', {}, 5, CURVE],
    ['for a very safe firm', { assets: 1500 }, 5, 0.03],
    ['for wild assets over a long time', { volatility: 1 }, 30, 0.03],
  ])('has the error of a double quadrature %s', (_, changes, maturity, rate) => {
    const { meanSquaredError } = price({ ...firm(changes), rate, bond: { face: 100, maturity } });
    const plain = errorByDoubleQuadrature(
      firm(changes).firm,
      maturity,
      rate === CURVE ? forwardRate : () => 0.03,
    );
    expectWithin(meanSquaredError / plain, 1, 1e-8);
  });

  test('is Merton’s when the proxy is the assets', () => {
    const result = price({ correlation: 1, proxy: { drift: 0.06, volatility: 0.2 }, rate: CURVE });
    const merton =
      110 - blackPrice('call', 110, 100 * Math.exp(-accumulated(forwardRate, 5)), 0.2 * Math.sqrt(5));
    expectWithin(result.merton, merton, 1e-11);
    expectWithin(result.price, merton, 1e-11);
    expect(result.meanSquaredError).toBe(0);
  });

  test('leaves the payoff’s whole variance when the proxy is of no use', () => {
    const result = price({ correlation: 0, proxy: { drift: 0.03, volatility: 0.2 } });
    expectWithin(result.replicationError, result.unhedgedDeviation, 1e-9);
    expectWithin(result.replicationCost, result.expectedPayoff, 1e-11);
  });

  test('of a part of the debt is that part of the whole', () => {
    const [whole, part] = [price(), price(firm({ assets: 110e9, debt: 100e9 }))];
    for (const key of ['price', 'spread', 'meanSquaredError', 'relativeError', 'merton'])
      expectWithin(part[key] / whole[key], 1, 1e-12, key);
  });

  test('is hedged by the slope of the replication cost', () => {
    const cost = (assets) => price(firm({ assets })).replicationCost;
    const { hedge } = price({ proxy: { ...BASE.proxy, spot: 40 } });
    expectWithin(hedge.proxyAmount, (0.7 * 110 * (cost(110.001) - cost(109.999))) / 0.002, 1e-6);
    expectWithin(40 * hedge.proxyShares + hedge.cash, cost(110), 1e-10);
  });

  test('ends its spread curve at its own spread', () => {
    const { spreadCurve, spread, defaultFree, price: value } = run({}, false).result;
    expectWithin(spreadCurve.at(-1).spread, spread, 1e-12);
    expectWithin(spread, Math.log(defaultFree / value) / 5, 1e-14);
  });

  test('warns where no-arbitrage is unproved, and names the return that would prove it', () => {
    expect(run(firm({ drift: 0.05 })).warnings).toEqual([expect.stringContaining('above 5.9%')]);
    expect(run(firm({ drift: 0.0591 })).warnings).toEqual([]);
  });

  test('stays within its bounds for any input', () => {
    const inputs = fc.record({
      bond: fc.record({ face: logBetween(1e-3, 1e9), maturity: logBetween(1e-4, 100) }),
      rate: anyRate,
      firm: fc.record({
        assets: logBetween(1e-2, 1e6),
        debt: fc.constant(100),
        volatility: logBetween(0.001, 3),
        drift: between(-2, 3),
      }),
      proxy: fc.record({ drift: between(-0.3, 0.5), volatility: logBetween(0.02, 3) }),
      correlation: between(-1, 1),
      riskAversion: logBetween(1e-3, 1e6),
      observedSpreads: fc.option(
        fc.tuple(fc.record({ maturity: logBetween(0.01, 30), spread: between(0, 0.2) })),
        { nil: undefined },
      ),
      simulation: anySimulation,
    });
    const check = (result) => {
      expect(result.price).toBeGreaterThanOrEqual(0);
      expect(result.price).toBeLessThanOrEqual(result.replicationCost);
      expect(result.replicationCost).toBeLessThanOrEqual(result.defaultFree * (1 + 1e-14));
      expect(result.errorEstimate).toBeLessThanOrEqual(1e-7 * result.relativeError + 1e-20);
      // Doing nothing is one of the hedges that the best one beats.
      expect(result.replicationError).toBeLessThanOrEqual(
        result.unhedgedDeviation * (1 + 1e-5) + 1e-7 * result.defaultFree,
      );
    };
    forAllInputs('firm-bond', inputs, check, 150);
  });
});

describe('the risk aversion implied by spreads', () => {
  const spreadAt = (maturity, riskAversion) => price({ bond: { face: 100, maturity }, riskAversion }).spread;
  const implied = (observedSpreads, changes = {}) =>
    run({ observedSpreads, riskAversion: undefined, ...changes });

  test('is the one that made them, and prices the bond', () => {
    const { result } = implied([7, 1, 3].map((maturity) => ({ maturity, spread: spreadAt(maturity, 25) })));
    for (const quote of result.observed) expectWithin(quote.riskAversion, 25, 1e-9);
    expectWithin(result.impliedRiskAversion, 25, 1e-9);
    expectWithin(result.price, price({ riskAversion: 25 }).price, 1e-9);
  });

  test('has the least squared error when the spreads disagree', () => {
    const quotes = [
      { maturity: 2, spread: spreadAt(2, 5) },
      { maturity: 8, spread: spreadAt(8, 40) },
    ];
    const best = implied(quotes).result.impliedRiskAversion;
    const miss = (aversion) =>
      Math.hypot(...quotes.map((quote) => spreadAt(quote.maturity, aversion) - quote.spread));
    expect(miss(best)).toBeLessThan(Math.min(miss(best - 0.01), miss(best + 0.01)));
  });

  test('is missing for too low a spread, with the return that would admit it', () => {
    const { result, warnings } = implied([{ maturity: 5, spread: 0.005 }]);
    const [{ riskAversion, driftNeeded }] = result.observed;
    expect(riskAversion).toBeNull();
    expect(result.riskAversion).toBe(0);
    expect(warnings[0]).toMatch(/No risk aversion gives 50 bp at 5 years.*would admit one/);
    expectWithin(price(firm({ drift: driftNeeded })).replicationSpread, 0.005, 1e-9);
  });

  test('is refused when the hedge is perfect or nothing is observed', () => {
    const perfect = refusalOf(() => implied([{ maturity: 5, spread: 0.1 }], { correlation: 1 }));
    expect(perfect.message).toContain('no measurable risk');
    expect(refusalOf(() => implied(undefined)).field).toBe('riskAversion');
  });
});

describe('the simulated hedge', () => {
  test.each([
    ['at a flat rate', {}],
    ['on a curve, against the proxy', { rate: CURVE, correlation: -0.9, ...firm({ assets: 70 }) }],
  ])('converges to the replication error %s', (_, changes) => {
    const { result } = run({ ...changes, simulation: { paths: 20_000, rebalancesPerYear: 40 } }, false);
    const { error, hedged, unhedged, convergence, defaultRate } = result.simulation;
    expectEstimate(error, result.replicationError, 'hedging error');
    expect(error.standardError).toBeLessThan(0.015 * error.value);
    expect(convergence[0].value).toBeGreaterThan(error.value + 3 * error.standardError);
    expectEstimate(hedged.mean, result.replicationCost - result.price, 'hedged mean');
    expectEstimate(unhedged.mean, result.expectedPayoff - result.price, 'unhedged mean');
    expectEstimate(unhedged.deviation, result.unhedgedDeviation, 'unhedged deviation');
    expectWithin(defaultRate, result.defaultProbability, 0.012);
  });
});
