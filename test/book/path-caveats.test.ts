import { expect, test } from 'vitest';
import { runJob } from '../support/jobs.ts';

const barrier = { type: 'up-and-out', level: 150 };
const book = (volatility, input = {}) =>
  runJob('book', {
    rate: 0.08,
    trades: [
      { counterparty: 'D', underlying: 'A', type: 'call', strike: 100, maturity: 2, quantity: 1, barrier },
    ],
    underlyings: [{ name: 'A', spot: 100, volatility }],
    counterparties: [{ name: 'D', lossGivenDefault: 0.6, intensity: 0.04 }],
    exposure: true,
    bands: false,
    simulation: { paths: 2000 },
    ...input,
  });
const caveat = ({ caveats }, code) => caveats.find((found) => found.code === code);

test('a barrier under changing rates says how far its early exposure is off', () => {
  const rate = [
    { maturity: 1, rate: 0.3 },
    { maturity: 2, rate: 0.05 },
  ];
  const run = book(0.15, { rate, simulation: { paths: 2000, dates: 100 } });
  const { profile, defaultFree } = run.result;
  const said = Number(/off by ([\d.]+)%/.exec(caveat(run, 'barriers-at-averages').message)[1]) / 100;
  expect(said).toBeCloseTo(Math.abs(1 - profile.expected[0] / defaultFree), 1);
  expect(caveat(book(0.25), 'barriers-at-averages')).toBeUndefined();
  expect(caveat(book(0.15, { rate, exposure: false }), 'barriers-at-averages')).toBeUndefined();
});

test('a minimum transfer on few dates is called approximate', () => {
  const collateral = [{ counterparty: 'D', threshold: 0, minimumTransfer: 1 }];
  const at = (dates) => book(0.25, { collateral, simulation: { paths: 200, dates } });
  expect(caveat(at(25), 'margin-on-few-dates').fix.set).toEqual({ 'simulation.dates': 100 });
  expect(caveat(at(100), 'margin-on-few-dates')).toBeUndefined();
});

test('a set past its threshold with no opening balance says that it starts unsecured', () => {
  const under = (terms) =>
    caveat(
      book(0.25, { collateral: [{ counterparty: 'D', ...terms }], simulation: { paths: 200 } }),
      'no-opening-balance',
    );
  expect(under({ threshold: 0 }).message).toContain('from D');
  expect([under({ threshold: 50 }), under({ threshold: 0, openingBalance: 3 })]).toEqual([
    undefined,
    undefined,
  ]);
});

test('offsetting trades that expire between the dates say that their CVA can be low', () => {
  const terms = { counterparty: 'D', underlying: 'A', type: 'forward', strike: 100 };
  const trades = [0.3, 0.6, 0.8, 1.1, 1.4, 1.6, 2].map((maturity, row) => ({
    ...terms,
    maturity,
    quantity: row % 2 ? -1 : 1,
  }));
  const [few, enough] = [3, 7].map((dates) => book(0.25, { trades, simulation: { paths: 2000, dates } }));
  expect(caveat(few, 'expiries-between-dates').fix.set).toEqual({ 'simulation.dates': 100 });
  expect(caveat(enough, 'expiries-between-dates')).toBeUndefined();
  const bought = trades.map((row) => ({ ...row, type: 'call', quantity: 1 }));
  expect(
    caveat(book(0.25, { trades: bought, simulation: { paths: 200, dates: 3 } }), 'expiries-between-dates'),
  ).toBeUndefined();
});
