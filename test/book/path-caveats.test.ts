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

test('a barrier under changing volatility says how far its early exposure is off', () => {
  const steps = [
    { until: 0.5, value: 0.5 },
    { until: 2, value: 0.1 },
  ];
  const run = book(steps);
  const { profile, defaultFree } = run.result;
  const said = Number(/off by ([\d.]+)%/.exec(caveat(run, 'barriers-at-averages').message)[1]) / 100;
  expect(said).toBeCloseTo(1 - profile.expected[0] / defaultFree, 1);
  expect(caveat(book(0.25), 'barriers-at-averages')).toBeUndefined();
  expect(caveat(book(steps, { exposure: false }), 'barriers-at-averages')).toBeUndefined();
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
