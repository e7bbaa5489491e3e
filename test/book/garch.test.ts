import { describe, expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { hybrid } from '../../src-core/jobs/price/hybrid/index.ts';
import { normalDensity } from '../../src-core/numerics/normal.ts';
import { expectWithin, runJob } from '../support/jobs.ts';
import { dealer, expectEstimate, inputOf, trade, valued } from './support.ts';

const { stock, counterparty, market } = hybrid.example;
const RICHER = {
  ...market,
  secondGarch: { omega: 1e-7, alpha: 1e-6, beta: 0.9, gamma: 280, variance: 3e-5 },
  jumps: { rate: 1.5, mean: -0.1, deviation: 0.08 },
};
const weak = {
  ...counterparty,
  debt: 0.95 * counterparty.assets,
  intensity: { ...counterparty.intensity, initial: 3e-4, omega: 5e-6 },
};
const base = {
  rate: 0.05,
  market,
  underlyings: [{ name: 'A', spot: 100, hybrid: stock }],
  exposure: true,
  bands: false,
};
const paths = (more = {}) => ({ simulation: { dynamics: 'garch', paths: 20_000, dates: 20, ...more } });
const byIntensity = { ...base, counterparties: [dealer('X', { intensity: 0.05 })] };
const byTrigger = { ...base, model: 'hybrid', counterparties: [{ name: 'X', hybrid: weak }] };
const series = (option, more) =>
  runJob('hybrid', { ...hybrid.example, counterparty: weak, option, ...more }, {}, true).result;
const lossRate = (years) => -0.6 * Math.expm1(-0.05 * years);

describe.each([
  ['one factor', market],
  ['jumps and a second factor', RICHER],
])('with %s', (_, index) => {
  const options = [
    { type: 'put', strike: 90, maturity: 0.25 },
    { type: 'call', strike: 115, maturity: 0.25 },
    { type: 'digital-put', strike: 95, maturity: 0.25 },
  ];
  const apart = options.map((option) => trade({ ...option, nettingSet: option.type }));

  test('today’s prices are the series’, from one day to five years', () => {
    const all = [
      ...options,
      { type: 'call', strike: 101, maturity: 1 / 252 },
      { type: 'put', strike: 60, maturity: 5 },
    ];
    const { trades } = valued(all.map(trade), { ...byIntensity, market: index, exposure: false, ...paths() });
    all.forEach((option, row) =>
      expectWithin(trades[row].defaultFree, series(option, { market: index }).defaultFree, 2e-6),
    );
  });

  test('revalued options keep their price along the paths, within the error that is reported', () => {
    const { nettingSets, revaluation } = valued(apart, { ...byIntensity, market: index, ...paths() });
    for (const set of nettingSets) expectEstimate(set.cva, lossRate(0.25) * set.defaultFree);
    expect(Math.max(revaluation.vanilla, revaluation.digital)).toBeLessThan(0.03);
  });

  test('under the hybrid model’s own default, one bought option’s CVA is the series’ adjustment', () => {
    for (const set of valued(apart, { ...byTrigger, market: index, ...paths() }).nettingSets)
      expectEstimate(set.cva, set.adjustment);
  });
});

test('a foreign GARCH stock keeps its value in the book’s currency, and its stated correlation with it', () => {
  const withCorrelation = (correlation) =>
    valued([trade({ type: 'forward', strike: 1e-9, maturity: 0.25 })], {
      ...byIntensity,
      currency: 'USD',
      currencies: [{ name: 'EUR', spot: 1, rate: 0, volatility: 0.3 }],
      underlyings: [{ ...base.underlyings[0], currency: 'EUR' }],
      correlations: [{ first: 'A', second: 'EUR', correlation }],
      ...paths({ paths: 8000, dates: 4 }),
    });
  const [against, along] = [-0.8, 0.8].map(withCorrelation);
  for (const result of [against, along]) expectEstimate(result.cva, 100 * lossRate(0.25));
  expect(along.peakExposure - 100).toBeGreaterThan(2.5 * (against.peakExposure - 100));
});

test('a smile prices each option at its own strike, and lognormal paths keep that price', () => {
  const options = [80, 100, 120].map((strike) => ({
    type: strike < 100 ? 'put' : 'call',
    strike,
    maturity: 0.5,
  }));
  const result = valued(
    options.map((option) => trade({ ...option, nettingSet: `${option.strike}` })),
    {
      ...byIntensity,
      market: undefined,
      underlyings: [{ name: 'A', spot: 100, smile: RICHER }],
      simulation: { paths: 40_000, dates: 6 },
    },
  );
  const index = { spot: 100, marketBeta: 1, garch: { omega: 0, alpha: 0, beta: 0, gamma: 0, variance: 0 } };
  result.nettingSets.forEach((set, row) => {
    expectWithin(set.defaultFree, series(options[row], { market: RICHER, stock: index }).defaultFree, 2e-6);
    expectEstimate(set.cva, lossRate(0.5) * set.defaultFree);
  });
});

test('a stress moves the hybrid model’s own spread by 100 bp, and implied volatility by 10 points', () => {
  const option = { type: 'call', strike: 100 * Math.exp(0.025), maturity: 0.5 };
  const { pricer } = findKind('book');
  const { input, result } = runJob('book', inputOf([trade(option)], { ...byTrigger, exposure: false }));
  const wider = runJob('book', pricer.shock(input, 'spread', 0.01).state).result;
  expectWithin(wider.counterparties[0].spread - result.counterparties[0].spread, 0.01, 1e-6);
  const [{ hybrid: moved }] = pricer.shock(input, 'volatility', 0.1).state.underlyings;
  const [before, after] = [stock, moved].map(
    (own) => series(option, { stock: { ...own, spot: 100 } }).impliedVolatility.defaultFree,
  );
  expectWithin(after - before, 0.1, 1e-6);
});

test('on GARCH paths, a bought option’s CVA Greeks are its own, times loss × default probability', () => {
  const option = { type: 'call', strike: 100 * Math.exp(0.05 / 4), maturity: 0.25 };
  const [{ cvaDelta, cvaVega, standardErrors }] = valued([trade(option)], {
    ...byIntensity,
    sensitivities: true,
    ...paths({ paths: 8000, dates: 5 }),
  }).underlyings;
  const { delta, impliedVolatility } = series(option);
  const vega = 100 * 0.5 * normalDensity(impliedVolatility.defaultFree / 4) * 0.01;
  expectEstimate(
    { value: cvaDelta, standardError: standardErrors.cvaDelta },
    lossRate(0.25) * delta.defaultFree,
  );
  expectEstimate({ value: cvaVega, standardError: standardErrors.cvaVega }, lossRate(0.25) * vega);
});

test('an intensity that follows the index is wrong-way for a put, as it is on lognormal paths', () => {
  const index = { garch: { omega: 0.09 / 252, alpha: 0, beta: 0, gamma: 0, variance: 0.09 / 252 } };
  const underlyings = [
    {
      name: 'A',
      spot: 100,
      volatility: 0.3,
      hybrid: { marketBeta: 1, garch: { ...index.garch, omega: 0, variance: 0 } },
    },
  ];
  const [garch, lognormal] = ['garch', 'lognormal'].map((dynamics) => {
    const more = {
      ...base,
      market: index,
      underlyings,
      counterparties: [dealer('X', { correlation: -0.9 })],
    };
    return valued([trade({ type: 'put', maturity: 1 })], {
      ...more,
      ...paths({ dynamics, paths: 8000, dates: 8 }),
    });
  });
  expectEstimate(garch.cva, lognormal.cva.value, lognormal.cva.standardError);
  expect(garch.cva.value).toBeGreaterThan(1.2 * garch.standardCva);
});

test('under its own default, a large book is simulated, and 1 bp costs 1 bp a year of what survives', () => {
  const safe = [{ name: 'X', hybrid: { ...weak, debt: 1e-6 } }];
  const rows = Array.from({ length: 402 }, (_, i) =>
    trade({ type: i % 2 ? 'call' : 'put', strike: 100, maturity: (1 + (i >> 1)) / 252 }),
  );
  const result = valued(rows, {
    ...byTrigger,
    counterparties: safe,
    sensitivities: true,
    ...paths({ paths: 2000, dates: 6 }),
  });
  expect([result.nettingSets[0].basis, result.adjustment]).toEqual(['size', 0]);
  const weighted = result.trades.reduce(
    (total, { defaultFree }, row) => total + defaultFree * rows[row].maturity,
    0,
  );
  expectWithin(result.counterparties[0].cvaSpread01 / (1e-4 * weighted), 1, 0.03);
});
