import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DiscountCurve } from '../../src-core/market/discount-curve.ts';
import { nextVariance } from '../../src-core/volatility/heston-nandi/garch.ts';
import { defaultProbabilities } from '../../src-core/models/hybrid/default-probability.ts';
import { normalCdf } from '../../src-core/numerics/normal.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { mean, Tally, variance } from '../../src-core/numerics/statistics.ts';
import { INDEX, pricesFrom, simulate, simulateStock } from '../garch/support.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { drawsOf, equityOf, offered, ratesAt } from './support.ts';

const index = simulate(INDEX, 1250, 1);
const assets = pricesFrom(simulateStock(index, 0.6, 2)).content;
const lastAssets = assets.values.at(-1);
const flat = (hazard, maturities = [1, 3, 5]) => ratesAt(maturities, (years) => -Math.expm1(-hazard * years));

/** A firm whose debt is `leverage` of its last assets. The simulated assets have a volatility near 23%. */
function fit(leverage, input, volatility = 0.23) {
  const debt = leverage * lastAssets;
  const values = assets.values.map((value) => equityOf(value, debt, volatility, 0.03));
  const spreads = assets.values.map((value) => (0.012 * lastAssets) / value);
  const data = {
    Bank: { type: 'prices', content: { ...assets, values } },
    Index: pricesFrom(index.returns),
    Spreads: { type: 'spreads', content: { ...assets, values: spreads } },
  };
  const sources = { prices: { dataset: 'Bank' }, market: { dataset: 'Index' } };
  return { ...runJob('fit-counterparty', { ...sources, shares: 1, debt, ...input }, data), data };
}

test('known assets, beta and trigger come back, with the debt as the default point', () => {
  const first = fit(0.85, { defaultRates: flat(0.02) }).result;
  expectWithin(first.assets / lastAssets, 1, 0.01);
  expectWithin(first.firm.volatility, 0.23, 3 * first.standardErrors.volatility);
  expectWithin(first.hybrid.marketBeta, 0.6, 3 * first.own.standardErrors.robust.marketBeta);

  const intensity = { initial: 3e-4, omega: 1e-6, persistence: 0.998, marketLoading: 0, ownLoading: 0 };
  const counterparty = { ...first.hybrid, debt: 0.85 * lastAssets, intensity };
  const model = {
    market: first.market.pricing,
    counterparty,
    curve: new DiscountCurve(0.03),
    stepsPerYear: 252,
  };
  const truth = defaultProbabilities(model, 1260);
  const { result } = fit(0.85, { defaultRates: ratesAt([0.5, 1, 2, 3, 5], (years) => truth[252 * years]) });
  expect(result).toMatchObject({ reachedAtDebt: true, converged: true, hybrid: { debt: counterparty.debt } });
  for (const name of ['initial', 'omega'])
    expectWithin(result.hybrid.intensity[name] / intensity[name], 1, 1e-3, name);
  expectWithin(result.hybrid.intensity.persistence, 0.998, 2e-6);
});

describe('a sound firm', () => {
  const curve = { defaultRates: flat(0.02, [1, 2]) };

  test('gives the curve and its recovery when simulated', () => {
    const { hybrid, market, reachedAtDebt, reached } = fit(0.3, curve).result;
    expect([reachedAtDebt, reached, hybrid.debt]).toEqual([false, true, hybrid.assets]);
    const [random, defaults, recovered] = [new Random(5), new Tally(), new Tally()];
    for (let path = 0; path < 4000; path++) {
      let [shared, own, level] = [market.pricing.variance, hybrid.garch.variance, hybrid.intensity.initial];
      let [cover, survival, chance, paid] = [hybrid.assets / hybrid.debt, 1, 0, 0];
      for (let step = 0; step < 504; step++) {
        const [common, alone] = [random.normal(), random.normal()];
        const shock = hybrid.marketBeta * Math.sqrt(shared) * common + Math.sqrt(own) * alone;
        cover *= Math.exp(0.03 / 252 + shock - (hybrid.marketBeta ** 2 * shared + own) / 2);
        const triggered = -survival * Math.expm1(-level);
        if (cover < 1) [chance, paid] = [chance + triggered, paid + triggered * hybrid.recovery * cover];
        survival -= triggered;
        level = hybrid.intensity.omega + hybrid.intensity.persistence * level;
        [shared, own] = [
          nextVariance(market.pricing, shared, common),
          nextVariance(hybrid.garch, own, alone),
        ];
      }
      defaults.add(chance);
      recovered.add(paid - 0.4 * chance);
    }
    expectWithin(defaults.mean, curve.defaultRates[1].probability, 3 * defaults.standardError);
    expectWithin(recovered.mean, 0, 3 * recovered.standardError);
  });

  test('shows the gap when its debt is held', () => {
    const { result, warnings, presentation } = fit(0.5, { ...curve, fitDebt: false });
    expect(result).toMatchObject({
      reached: false,
      hybrid: { debt: 0.5 * lastAssets },
      firm: { debt: 0.5 * lastAssets },
    });
    expect(result.points[0].mostAtDebt).toBeLessThan(result.points[0].target / 2);
    for (const point of result.points) expect(point.fitted).toBeLessThanOrEqual(point.mostAtDebt + 1e-6);
    expect(warnings.join()).toMatch(/out of reach/);
    expect(presentation.charts[0].series.map((series) => series.name)).toContain('Most at the typed debt');
  });

  test('is warned that a matched trigger understates its default', () => {
    const { result, warnings } = fit(0.5, { ...curve, target: 'trigger' });
    expect(result.largestError).toBeLessThan(1e-6);
    expect(result.defaultProbability).toBeLessThan(result.triggerProbability / 10);
    expect(warnings.join()).toMatch(/Only some triggers/);
  });
});

test('the latest spread is a curve, and every pricer’s block agrees with it', () => {
  const run = fit(0.5, { spreadHistory: { spreads: { dataset: 'Spreads' } }, stock: { dataset: 'Index' } });
  const inOneYear = -Math.expm1((-0.012 * 365) / 360 / 0.6);
  const garch = { variance: 1e-4, omega: 1e-6, alpha: 4e-6, beta: 0.93, gamma: 50 };
  const priceAt = (rate) =>
    runJob('hybrid', {
      option: { type: 'put', strike: 100, maturity: 1 },
      rate,
      stock: { spot: 100, marketBeta: 1, garch },
      market: offered(run, 'garch-market'),
      counterparty: offered(run, 'hybrid-counterparty'),
    }).result;
  const price = priceAt(0.03);
  expectWithin(priceAt(0.04).defaultProbability, run.result.defaultProbabilityAtHigherRate, 1e-7);
  expectWithin(price.triggerProbability, run.result.triggerProbability, 1e-12);
  expectWithin(price.defaultProbability, run.result.defaultProbability, 1e-7);
  expectWithin(price.defaultProbability / inOneYear, 1, 0.05);
  expect(price.wrongWayAdjustment).toBeGreaterThan(0);

  const { assets: value, debt, volatility } = offered(run, 'firm');
  expectWithin(normalCdf((Math.log(debt / value) - 0.03) / volatility + volatility / 2), inOneYear, 1e-12);
  expect(offered(run, 'asset-correlation')).toBeGreaterThan(0.2);
  expect(offered(run, 'intensity-counterparty')).toMatchObject({
    lossGivenDefault: 0.6,
    intensity: { measure: 'risk-neutral' },
  });
  const { price: bond } = runJob('replication', {
    claim: 'bond',
    bond: { face: 1, maturity: 1 },
    rate: 0,
    counterparty: offered(run, 'hazard-counterparty'),
  }).result;
  expectWithin(bond, 1 - 0.6 * run.result.points.find(({ maturity }) => maturity === 1).cir, 1e-10);
  expect(run.result).toMatchObject({ name: 'Bank', sources: { cir: { volatility: 'estimated' } } });
  expect(run.result.used).toMatchObject({
    prices: { name: 'Bank', lastDate: assets.dates.at(-1), last: run.result.equity },
    market: { name: 'Index' },
    spreads: { name: 'Spreads', lastDate: assets.dates.at(-1), last: expect.closeTo(0.012, 12), tenor: 5 },
  });
});

test('the assets’ variance is fitted to their total return, with the interest on the debt put back', () => {
  const { result, data } = fit(0.85, { defaultRates: flat(0.02, [1]), lookback: 1.9 });
  const { dates, values } = result.path;
  const equity = data.Bank.content.values.slice(-dates.length);
  const interest = (0.03 * mean(values.map((value, t) => 1 - equity[t] / value))) / 252;
  const Assets = {
    type: 'prices',
    content: { dates, values: values.map((value, t) => value * Math.exp(interest * t)) },
  };
  const alone = runJob(
    'fit-garch',
    { prices: { dataset: 'Assets' }, market: { dataset: 'Index' }, rate: 0.03, peak: 'sound' },
    { ...data, Assets },
    true,
  ).result;
  expectWithin(result.own.logLikelihood, alone.logLikelihood, 1e-6);
  expectWithin(result.own.parameters.lambda, alone.parameters.lambda, 1e-3);
});

test('what was typed stands beside what was used, to three digits', () => {
  const { result, presentation } = fit(0.3, { defaultRates: flat(0.02, [1, 2]) });
  const [debt, recovery] = presentation.substitutions;
  expect(debt).toMatchObject({
    typed: { value: 0.3 * lastAssets },
    used: { value: Number(result.assets.toPrecision(3)) },
  });
  expect(debt.reason).toMatch(/at most a 0.0\d+% PD by 2 years, and the credit curve has 3.9%/);
  expect(recovery).toMatchObject({
    typed: { value: 0.4 },
    used: { value: result.hybrid.recovery, digits: 3 },
  });
  const held = fit(0.85, { defaultRates: flat(0.02, [1]), fitDebt: false, recovery: 0 });
  expect(held.presentation.substitutions).toEqual([]);
});

test('draws scatter by the standard errors, and still meet the curve', () => {
  const run = fit(0.3, { defaultRates: flat(0.02, [1]) });
  const draws = drawsOf('fit-counterparty', run, 30, run.data);
  const scatter = Math.sqrt(variance(draws.map(({ hybrid }) => hybrid.marketBeta)));
  expectWithin(scatter / run.result.own.standardErrors.robust.marketBeta, 1, 0.4);
  for (const { hybrid: counterparty, market } of draws.slice(0, 3)) {
    const model = { market: market.pricing, counterparty, curve: new DiscountCurve(0.03), stepsPerYear: 252 };
    expectWithin(defaultProbabilities(model, 252)[252], -Math.expm1(-0.02), 1e-4);
  }
});

test.each([
  ['no credit curve', {}, 'defaultRates'],
  ['no default in reach', { defaultRates: ratesAt([5, 10], (_, i) => i / 100) }, 'longestMaturity'],
  ['shares in millions', { defaultRates: flat(0.02), shares: 1e-7 }, 'shares'],
  [
    'an index on other dates',
    { defaultRates: flat(0.02), market: { dataset: 'Index', to: '1980-03-01' } },
    'market',
  ],
])('%s is refused', (_, input, field) => {
  expect(refusalOf(() => fit(0.5, input)).field).toBe(field);
});

test('any firm and curve give a counterparty, which meets the curve when its default point is free', () => {
  const cases = fc.record({
    leverage: fc.constantFrom(0.02, 0.3, 0.8, 1.2),
    hazard: fc.constantFrom(1e-4, 0.01, 0.5),
    maturities: fc.constantFrom([0.25], [10], [1, 2], [0.5, 1, 3, 5]),
    rate: fc.constantFrom(-0.01, 0.03, 0.1),
    fitDebt: fc.boolean(),
  });
  fc.assert(
    fc.property(cases, ({ leverage, hazard, maturities, ...input }) => {
      const { result } = fit(leverage, {
        ...input,
        longestMaturity: 3,
        defaultRates: flat(hazard, maturities),
      });
      expect(result.reached || !input.fitDebt).toBe(true);
      for (const point of result.points) {
        expect(point.defaultProbability).toBeLessThanOrEqual(point.triggerProbability + 1e-7);
        if (result.reached) expectWithin(point.error, 0, 0.05 * point.target + 2e-5);
      }
    }),
    { seed: 1, numRuns: 20 },
  );
}, 60_000);
