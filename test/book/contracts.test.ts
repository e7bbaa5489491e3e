import { describe, expect, test } from 'vitest';
import { normalCdf } from '../../src-core/numerics/normal.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { dealer, expectEstimate, inputOf, priceOfA, RATE, STOCKS, trade, valued } from './support.ts';

const flat = { counterparties: [dealer('X', { intensity: 0.05 })], underlyings: [STOCKS[0]] };
const lossRate = (years) => -0.6 * Math.expm1(-0.05 * years);
const simulated = (trades, more = {}, simulation = {}) =>
  valued(trades, {
    ...flat,
    exposure: true,
    bands: false,
    ...more,
    simulation: { paths: 20_000, dates: 10, ...simulation },
  });
const CURVE = [0.25, 0.5, 1, 2].map((maturity) => ({ maturity, rate: 0.08 - 0.03 * maturity }));
const STEPS = [
  { until: 0.3, value: 0.45 },
  { until: 1.1, value: 0.2 },
  { until: 5, value: 0.3 },
];
const BARRIERS = [
  ['up-and-out', 150],
  ['up-and-in', 130],
  ['down-and-out', 80],
  ['down-and-in', 85],
];

describe('barriers', () => {
  test.each(BARRIERS)('%s options keep their price along the paths', (type, level) => {
    const rows = ['call', 'put', 'digital-put'].map((kind) =>
      trade({ type: kind, nettingSet: kind, barrier: { type, level } }),
    );
    for (const set of simulated(rows).nettingSets) expectEstimate(set.cva, lossRate(2) * set.defaultFree);
  });

  test.each(BARRIERS)('a %s put under a curve and volatility steps has the grid’s price', (type, level) => {
    const option = { type: 'put', strike: 100, maturity: 2, barrier: { type, level } };
    const stock = { spot: 100, volatility: STEPS, drift: 0.05 };
    const counterparty = { lossGivenDefault: 0.6, intensity: 0.05 };
    const onGrid = runJob(
      'intensity',
      { option, stock, counterparty, rate: CURVE, sharpeBound: 1 },
      {},
      true,
    ).result;
    const result = valued([trade(option)], { ...flat, rate: CURVE, underlyings: [{ name: 'A', ...stock }] });
    expectWithin(result.defaultFree, onGrid.defaultFree, 2e-4 + onGrid.errorEstimate);
  });

  test('one that is already crossed is a plain option or nothing, and says so', () => {
    const rows = ['up-and-in', 'up-and-out'].map((barrierType) => trade({ barrierType, barrierLevel: 90 }));
    const { result, caveats } = runJob(
      'book',
      inputOf(rows, { ...flat, exposure: true, simulation: { paths: 200 } }),
    );
    expectWithin(result.trades[0].defaultFree, priceOfA('call', 100, 2), 1e-12);
    expectWithin(result.trades[1].cva, 0, 1e-14);
    expect([result.trades[1].defaultFree, caveats[0].code]).toEqual([0, 'barrier-crossed']);
  });
});

test('a digital is worth its discounted chance, and volatility steps act through their variance', () => {
  const deviation = Math.sqrt(0.3 * 0.45 ** 2 + 0.8 * 0.04 + 0.9 * 0.09);
  const result = simulated([trade({ type: 'digital-call' })], {
    underlyings: [{ ...STOCKS[0], volatility: STEPS }],
  });
  expectWithin(
    result.defaultFree,
    Math.exp(-2 * RATE) * normalCdf((2 * RATE) / deviation - deviation / 2),
    1e-14,
  );
  expectEstimate(result.cva, lossRate(2) * result.defaultFree);
});

test('without netting, a forward counts while it is in our favour, and its DVA while it is not', () => {
  const pair = [trade({ type: 'forward' }), trade({ type: 'forward', quantity: -1 })];
  const own = { own: { intensity: 0.03, lossGivenDefault: 0.5 } };
  const gross = simulated(pair, own, { netting: false, paths: 4000 });
  const apart = simulated(
    pair.map((row, i) => ({ ...row, nettingSet: `${i}` })),
    own,
    { paths: 4000 },
  );
  expectWithin(gross.cva.value / apart.cva.value, 1, 2e-3);
  expectWithin(gross.bilateral.dva.value / apart.bilateral.dva.value, 1, 2e-3);
});

describe('currencies', () => {
  const euro = {
    currency: 'USD',
    currencies: [{ name: 'EUR', spot: 1.1, rate: RATE, volatility: 0.2 }],
    underlyings: [{ ...STOCKS[0], currency: 'EUR' }],
    rate: 0.01,
    correlations: [{ first: 'A', second: 'EUR', correlation: -0.6 }],
  };

  test('a foreign share is worth a share whose volatility is that of the product', () => {
    const rows = [trade({ type: 'forward', strike: 1e-9 })];
    const collateral = [{ counterparty: 'X', openingBalance: 110 }];
    const { profile, times, defaultFree } = simulated(rows, { ...euro, collateral });
    expectWithin(defaultFree, 110, 1e-8);
    times.forEach((time, k) => {
      const call =
        1.1 *
        priceOfA('call', 100 * Math.exp(RATE * time), time, 100, Math.sqrt(0.09 + 0.04 - 2 * 0.6 * 0.06));
      expectWithin(profile.expected[k], call * Math.exp(0.01 * time), 4 * profile.standardError[k]);
    });
  });

  test('an option on a currency is Garman and Kohlhagen’s, in a book with no stocks', () => {
    const currencies = [{ name: 'EUR', spot: 100, rate: 0.02, volatility: 0.3 }];
    const result = simulated([trade({ underlying: 'eur' })], { currencies, underlyings: [] });
    expectWithin(result.defaultFree, priceOfA('call', 100, 2, 100 * Math.exp(-0.04)), 1e-12);
    expectEstimate(result.cva, lossRate(2) * result.defaultFree);
  });

  test('under the structural model, a foreign option has the bounds that it has in its own currency', () => {
    const firm = { assets: 100, debt: 85, volatility: 0.15, drift: 0.07, correlation: 0.5 };
    const terms = { model: 'structural', creditSharpe: 0.4, counterparties: [{ name: 'X', firm }] };
    const stock = { name: 'A', spot: 100, volatility: 0.3 };
    const abroad = valued([trade()], { ...euro, ...terms, underlyings: [{ ...stock, currency: 'EUR' }] });
    // Counting in euros adds the firm's covariance with the euro to its drift.
    const counterparties = [{ name: 'X', firm: { ...firm, drift: 0.07 + 0.15 * 0.2 * 0.5 * -0.6 } }];
    const atHome = valued([trade()], { ...terms, counterparties, underlyings: [stock] });
    for (const key of ['adjusted', 'lower', 'upper']) expectWithin(abroad[key], 1.1 * atHome[key], 1e-10);
  });
});

describe('trades that cannot be valued', () => {
  const rows = [
    trade({ id: 'good', currency: 'usd', exercise: 'European' }),
    trade({ id: 'expired', maturity: '2024-01-01' }),
    trade({ id: 'euro', currency: 'EUR' }),
    trade({ id: 'unclear', barrier: { level: 130 } }),
    trade({ id: 'american', exercise: 'american' }),
    trade({ id: 'swap', type: 'swap', strike: 'n/a', nettingSet: 'Swaps' }),
    trade({ counterparty: 'Nobody' }),
    trade({ id: 'asian', problem: 'It has an averaging period.' }),
    trade({ id: 'knocked', type: 'forward', barrierType: 'up-and-out', barrierLevel: 130 }),
  ];
  const more = {
    valuationDate: '2024-06-28',
    currency: 'USD',
    collateral: [{ counterparty: 'X', nettingSet: 'Swaps', threshold: 0 }],
  };

  test('refuse the job, with a fix that sets them aside', () => {
    const refusal = refusalOf(() => valued(rows, more));
    expect([refusal.code, refusal.fix.set, refusal.others.length]).toEqual([
      'unvalued-trade',
      { setAside: true },
      8,
    ]);
  });

  test('are then listed by name, and every total says that it is partial', () => {
    const { result, presentation, caveats } = runJob(
      'book',
      inputOf(rows, { ...more, setAside: true, exposure: true }),
    );
    expect(result.setAside.map(({ id, row }) => [id, row])).toEqual(
      rows.slice(1).map(({ id = null }, i) => [id, i + 2]),
    );
    expect(result.setAside[1].reason).toBe('Currency must be USD, in which A is priced, not "EUR".');
    expect([result.partial, result.trades.map((row) => row.id), caveats[0].code]).toEqual([
      true,
      ['good'],
      'trades-set-aside',
    ]);
    expect(result.adjusted).toBe(valued([trade()]).adjusted);
    for (const { note } of [...presentation.headline, presentation.tables[0], ...presentation.charts])
      expect(note).toContain('Partial: 8 trades');
  });

  test('a book of nothing else is refused', () => {
    expect(refusalOf(() => valued(rows.slice(1), { ...more, setAside: true })).code).toBe('no-trades');
  });

  test('mixed currencies stop the odd ones out, even where the book names none', () => {
    const mixed = ['USD', 'EUR', 'USD'].map((currency) => trade({ currency }));
    const { setAside, currency } = valued(mixed, { setAside: true });
    expect([setAside.map(({ row }) => row), currency]).toEqual([[2], 'USD']);
  });
});

test('a row of an unknown type is set aside like any other', () => {
  const { setAside, trades } = valued([trade(), trade({ id: 'S1', type: 'swaption' })], { setAside: true });
  expect([setAside.map(({ id }) => id), trades.length]).toEqual([['S1'], 1]);
});
