/** The figures that stand beside each bond model's price, each from a formula or from another job. */
import { describe, expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { normalCdf, normalDensity } from '../../src-core/numerics/normal.ts';
import { sum } from '../../src-core/numerics/statistics.ts';
import { expectWithin, runJob } from '../support/jobs.ts';

const resultOf = (kind, changes = {}) => runJob(kind, { ...findKind(kind).example, ...changes }).result;

describe('replication', () => {
  const digital = (type, changes) =>
    resultOf('replication', { option: { type, strike: 100, maturity: 2 }, ...changes });

  test('a digital is the discounted chance of exercise, hedged by its slope', () => {
    const deviation = 0.25 * Math.SQRT2;
    const d2 = 0.06 / deviation - deviation / 2;
    const paid = 1 - 0.6 * -Math.expm1(-0.08);
    const { price, defaultFree, adjustment, holdings, defaultProbability } = digital('digital-call');
    expectWithin(defaultFree, Math.exp(-0.06) * normalCdf(d2), 1e-14);
    expectWithin(price, paid * defaultFree, 1e-14);
    expectWithin(adjustment, (1 - paid) * defaultFree, 1e-14);
    expectWithin(holdings[0].value, (paid * Math.exp(-0.06) * normalDensity(d2)) / deviation, 1e-14);
    expectWithin(defaultProbability, -Math.expm1(-0.08), 1e-15);
  });

  test.each([false, true])(
    'the two digitals make a zero, when the stock defaults too: %s',
    (stockDefaults) => {
      const both = sum(['digital-call', 'digital-put'].map((type) => digital(type, { stockDefaults }).price));
      expectWithin(both, Math.exp(-0.06) * (0.4 + 0.6 * Math.exp(-0.08)), 1e-14);
    },
  );

  test('a digital’s simulated hedge has no mean profit, and less risk than none', () => {
    const { hedged, unhedged } = digital('digital-put', {
      stockDefaults: true,
      simulation: { paths: 2000 },
    }).simulation;
    for (const { mean } of [hedged, unhedged]) expectWithin(mean.value, 0, 3 * mean.standardError);
    expect(hedged.deviation.value).toBeLessThan(unhedged.deviation.value / 2);
  });

  test('a point of the profile is the portfolio at that spot', () => {
    const point = resultOf('replication').profile[20];
    const moved = resultOf('replication', { stock: { spot: point.at, volatility: 0.25 } });
    expectWithin(point.defaultFree, moved.defaultFree, 1e-12);
    for (const { instrument, value } of moved.holdings) expectWithin(point.held[instrument], value, 1e-12);
  });

  test('a bond’s clean price leaves out the coupon accrued, and its cash is the recovery', () => {
    const bond = { face: 100, maturity: 1.25, coupon: 0.06 };
    const result = resultOf('replication', { claim: 'bond', bond, option: undefined, stock: undefined });
    expectWithin(result.bond.cleanPrice, result.price - 1.5, 1e-12);
    for (const { held, price } of result.profile) {
      expectWithin(held.cash, 40, 1e-12);
      expectWithin(held.cash + held.defaultableZero, price, 1e-10);
    }
    expectWithin(result.profile.at(-1).defaultFree, 103, 1e-6);
  });
});

describe('firm-bond', () => {
  const { example } = findKind('firm-bond');
  const result = resultOf('firm-bond', {
    observedSpreads: [{ maturity: 4, spread: 0.02 }],
    simulation: { paths: 2000 },
  });

  test('its market figures are those of their definitions', () => {
    expectWithin(result.sharpeRatio, 0.3, 1e-15);
    expectWithin(result.alpha, 0.03 - 0.8 * 0.15 * 0.3, 1e-15);
    expectWithin(result.mertonSpread, Math.log(result.defaultFree / result.merton) / 10, 1e-12);
  });

  test('each point of its curves is the bond at those assets or that maturity', () => {
    const { assets, proxyAmount, ...prices } = result.byAssets[12];
    const moved = resultOf('firm-bond', { firm: { ...example.firm, assets } });
    for (const [key, value] of Object.entries(prices)) expectWithin(value, moved[key], 1e-9, key);
    expectWithin(proxyAmount, moved.hedge.proxyAmount, 1e-9);
    const atMaturity = (maturity) => resultOf('firm-bond', { bond: { face: 100, maturity } });
    const { maturity, ...spreads } = result.spreadCurve[25];
    for (const [key, value] of Object.entries(spreads))
      expectWithin(value, atMaturity(maturity)[key], 1e-12, key);
    expectWithin(result.observed[0].modelSpread, atMaturity(4).spread, 1e-12);
    expectWithin(result.observed[0].base, atMaturity(4).replicationSpread, 1e-12);
  });

  test('its simulated histograms, quantiles and theory describe the same paths', () => {
    const { histogram, theory, hedged, unhedged, rebalances, convergence } = result.simulation;
    expect([rebalances, convergence.at(-1).rebalancesPerYear]).toEqual([520, 52]);
    const width = histogram.centres[1] - histogram.centres[0];
    [hedged, unhedged].forEach((side, i) => {
      const exact = i === 0 ? theory.hedged : theory.unhedged;
      expectWithin(side.mean.value, exact.mean, 3 * side.mean.standardError);
      expectWithin(side.deviation.value, exact.deviation, 4 * side.deviation.standardError);
      expectWithin(sum(histogram.shares[i]), 1, 1e-12);
      const below = (level) => sum(histogram.shares[i].filter((_, bin) => histogram.centres[bin] < level));
      expect(below(side.quantiles[1] - width)).toBeLessThanOrEqual(0.051);
      expect(below(side.quantiles[1] + width)).toBeGreaterThanOrEqual(0.049);
      expect(side.worst).toBeLessThan(side.quantiles[0]);
    });
  });
});

describe('mean-variance-bond', () => {
  const result = resultOf('mean-variance-bond');
  const [sharpe, discount] = [0.07 / 0.18, Math.exp(-0.15)];

  test('without the bond the investor follows Zhou and Li’s rule', () => {
    const aim = (280 * discount - 200 * Math.exp(-5 * sharpe ** 2)) / -Math.expm1(-5 * sharpe ** 2);
    expectWithin(result.sharpeRatio, sharpe, 1e-15);
    expectWithin(result.withoutBond.stockAmount, (sharpe / 0.18) * (aim - 200), 1e-9);
    expectWithin(result.withoutBond.cash + result.withoutBond.stockAmount, 200, 1e-9);
    const { plan } = result.watching;
    expectWithin(plan.cash + plan.stockAmount + result.priceWatchingDefault, 200, 1e-9);
  });

  test('its interval, chance of default and purchase on default are those of their definitions', () => {
    expectWithin(result.noArbitrage.lower, 40 * discount, 1e-12);
    expectWithin(result.defaultProbability, -Math.expm1(-0.2), 1e-15);
    const { time, stockBought } = result.onDefault[30];
    expectWithin(stockBought, (sharpe / 0.18) * 60 * Math.exp(-0.07 * (5 - time)), 1e-10);
  });

  test('each point of its chart is the price at that target', () => {
    const { targetWealth, price, priceWatchingDefault } = result.byTarget[90];
    const moved = resultOf('mean-variance-bond', { investor: { wealth: 200, targetWealth } });
    expectWithin(price, moved.price, 1e-9);
    expectWithin(priceWatchingDefault, moved.priceWatchingDefault, 1e-9);
  });
});
