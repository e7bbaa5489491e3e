import { describe, expect, test } from 'vitest';
import { underlyingEffects } from '../../src-core/jobs/book/effects.ts';
import { integrate } from '../../src-core/numerics/quadrature.ts';
import { mean, sum, variance } from '../../src-core/numerics/statistics.ts';
import { expectWithin, runJob } from '../support/jobs.ts';
import { dealer, expectEstimate, inputOf, priceOfA, RATE, STOCKS, trade, valued } from './support.ts';

const flat = (more = {}) => ({ counterparties: [dealer('X', { intensity: 0.05, ...more })] });
const simulated = (trades, more = {}, simulation = {}) =>
  valued(trades, {
    ...flat(),
    exposure: true,
    bands: false,
    ...more,
    simulation: { paths: 10_000, ...simulation },
  });
const forward = trade({ type: 'forward' });
/** The expected positive (call) or negative (put) value of that forward, in the money of its date. */
const expected = (type, t) => Math.exp(RATE * t) * priceOfA(type, 100 * Math.exp(-RATE * (2 - t)), t);
const over = (f, years = 2) => integrate(f, [0, years], 1e-6).value;

test('bilateral CVA and DVA count only the first default', () => {
  const { bilateral } = simulated([forward], { own: { intensity: 0.3, lossGivenDefault: 0.5 } });
  expectEstimate(
    bilateral.cva,
    over((t) => 0.6 * 0.05 * Math.exp(-(0.35 + RATE) * t) * expected('call', t)),
  );
  expectEstimate(
    bilateral.dva,
    over((t) => 0.5 * 0.3 * Math.exp(-(0.35 + RATE) * t) * expected('put', t)),
  );
});

test('EPE, effective EPE, peak PFE and a limit', () => {
  const rolling = simulated([trade({ maturity: 0.5, quantity: 3 }), trade()], flat({ pfeLimit: 80 }), {
    dates: 50,
  });
  const [short, long] = [3 * priceOfA('call', 100, 0.5), priceOfA('call', 100, 2)];
  const grown = (years) => Math.expm1(RATE * years) / RATE;
  expectWithin(rolling.epe / (short * grown(0.5) + long * grown(1)), 1, 0.015);
  expectWithin(rolling.effectiveEpe / ((short + long) * (grown(0.5) + 0.5 * Math.exp(RATE / 2))), 1, 0.015);
  const { potential } = rolling.profile;
  expect(rolling.counterparties[0].limit).toEqual({
    limit: 80,
    use: Math.max(...potential) / 80,
    firstBreach: rolling.times[potential.findIndex((exposure) => exposure > 80)],
  });
  expect(rolling.nettingSets[0].peakExposure).toBe(Math.max(...potential));
  expectWithin(simulated([trade({ maturity: 0.5 })]).epe / (short / 3), 2 * grown(0.5), 0.015);
});

test('PFE at an extra date is the quantile there, without bias from the blocks', () => {
  const rows = [trade({ type: 'forward', strike: 1e-9 })];
  const { times, profile } = simulated(
    rows,
    {},
    { paths: 400_000, dates: 2, quantile: 0.99, observe: [0.7] },
  );
  expectWithin(
    profile.potential[times.indexOf(0.7)],
    100 * Math.exp((RATE - 0.045) * 0.7 + 0.3 * Math.sqrt(0.7) * 2.326348),
    0.8,
  );
});

test('a quantile with too few paths beyond it is queried', () => {
  const { caveats } = runJob(
    'book',
    inputOf([forward], { exposure: true, simulation: { paths: 500, quantile: 0.999 } }),
  );
  expect(caveats.map((caveat) => caveat.code)).toEqual(['thin-tail']);
});

test('a mean that rests on rare paths is queried', () => {
  const more = { underlyings: [{ name: 'A', spot: 100, volatility: 1.5 }], simulation: { paths: 500 } };
  const { caveats } = runJob('book', inputOf([{ ...forward, maturity: 30 }], more));
  expect(caveats.map((caveat) => caveat.code)).toEqual(['heavy-tail']);
});

describe('collateral', () => {
  const under = (terms, quantity = 1) =>
    simulated(
      [{ ...forward, quantity }],
      { collateral: [{ counterparty: 'X', ...terms }], own: { intensity: 0.05, lossGivenDefault: 0.6 } },
      { paths: 2000 },
    );

  test('our DVA is the CVA of the other side of the same agreement', () => {
    const ours = under({
      threshold: 10,
      ownThreshold: 4,
      independentAmount: 2,
      minimumTransfer: 3,
      openingBalance: 1,
    });
    const theirs = under(
      { threshold: 4, ownThreshold: 10, independentAmount: -2, minimumTransfer: 3, openingBalance: -1 },
      -1,
    );
    expectWithin(ours.bilateral.dva.value, theirs.bilateral.cva.value, 1e-10);
    expectWithin(ours.currentExposure, 100 - 100 * Math.exp(-2 * RATE) - 3, 1e-10);
  });

  test('what we post is exposure too', () => {
    expect(under({ threshold: 0, ownThreshold: 0 }).cva.value).toBeGreaterThan(
      1.3 * under({ threshold: 0 }).cva.value,
    );
  });

  test('a minimum transfer leaves at most itself uncovered, and one too large for any call leaves all', () => {
    const terms = { threshold: 0, ownThreshold: 0, marginPeriod: 0 };
    const { peakExposure } = under({ ...terms, minimumTransfer: 5 });
    expect(peakExposure).toBeGreaterThan(3);
    expect(Math.max(...under({ ...terms, minimumTransfer: 5 }).profile.potential)).toBeLessThan(5);
    expectWithin(under({ ...terms, minimumTransfer: 1e9 }).cva.value, under({}).cva.value, 1e-12);
  });
});

describe('sensitivities', () => {
  const rows = [
    forward,
    trade({
      underlying: 'B',
      type: 'put',
      quantity: 2,
      maturity: 4,
      barrier: { type: 'down-and-in', level: 80 },
    }),
    trade({ underlying: 'EUR', type: 'forward', strike: 1.1, quantity: -50 }),
  ];
  const euro = { name: 'EUR', spot: 1.1, rate: 0.02, volatility: 0.1 };
  const terms = {
    currencies: [euro],
    underlyings: [STOCKS[0], { ...STOCKS[1], currency: 'EUR' }],
    correlations: [{ first: 'B', second: 'EUR', correlation: 0.4 }],
    collateral: [{ counterparty: 'X', threshold: 20, ownThreshold: 5 }],
  };
  const run = (more) => simulated(rows, { ...terms, ...more }, { paths: 1000 });
  const result = run({ sensitivities: true });
  const moved = (list, at, change) => ({
    [list]: terms[list].map((entry, i) => (i === at ? { ...entry, ...change } : entry)),
  });

  test.each([
    ['underlyings', 0],
    ['underlyings', 1],
    ['currencies', 0],
  ])('delta and vega of %s %d are what revaluing gives', (list, at) => {
    const { spot, volatility } = terms[list][at];
    const cvaAt = (change) => run(moved(list, at, change)).cva.value;
    expectWithin(
      result[list][at].cvaDelta,
      (cvaAt({ spot: 1.01 * spot }) - cvaAt({ spot: 0.99 * spot })) / (0.02 * spot),
      1e-9,
    );
    expectWithin(result[list][at].cvaVega, cvaAt({ volatility: volatility + 0.01 }) - result.cva.value, 1e-9);
  });

  test('each name’s effect on the adjusted value is that of moving it alone', () => {
    const book = { ...terms, ...flat(), exposure: true, simulation: { paths: 500 } };
    const all = [...rows, trade({ underlying: 'B', nettingSet: 'Long' })];
    const changes = [
      moved('underlyings', 0, { spot: 95 }),
      moved('underlyings', 1, { volatility: 0.25 }),
      moved('currencies', 0, { spot: 1.2 }),
    ];
    const before = runJob('book', inputOf(all, book));
    const afters = changes.map((change) => runJob('book', inputOf(all, { ...book, ...change })));
    const underlyings = [0, 1].map((at) => afters[at].input.underlyings[at]);
    underlyingEffects(before.input, { ...afters[2].input, underlyings }).forEach(({ cva, adjusted }, at) => {
      expectWithin(cva, afters[at].result.cva.value - before.result.cva.value, 1e-9);
      expectWithin(adjusted, afters[at].result.adjusted - before.result.adjusted, 1e-9);
    });
  });

  test('the CDS hedge makes good a move of the intensity at any tenor', () => {
    const [{ cvaSpread01, spreadRisk }] = result.counterparties;
    expectWithin(
      cvaSpread01 / (run(flat({ intensity: 0.05 + 1e-4 / 0.6 })).cva.value - result.cva.value),
      1,
      2e-3,
    );
    expectWithin(sum(spreadRisk.map((tenor) => tenor.spread01)) / cvaSpread01, 1, 1e-6);
    // An intensity 10 bp higher from the first year to the second.
    const steps = [
      { until: 1, value: 0.05 },
      { until: 2, value: 0.051 },
      { until: 9, value: 0.05 },
    ];
    const gain = (tenor) =>
      tenor < 2 ? 0 : integrate((t) => 0.6 * 0.001 * Math.exp(-(0.05 + RATE) * t), [1, 2]).value;
    const hedged = sum(spreadRisk.map(({ tenor, notional }) => notional * gain(tenor)));
    expectWithin(hedged / (run(flat({ intensity: { steps } })).cva.value - result.cva.value), 1, 0.01);
  });

  test('the standard errors of the band and of delta are their spread over seeds', () => {
    const runs = Array.from({ length: 60 }, (_, seed) =>
      simulated([forward], { sensitivities: true, bands: true }, { paths: 400, dates: 5, seed }),
    );
    const ratio = (value, error) => Math.sqrt(variance(runs.map(value))) / mean(runs.map(error));
    expectWithin(
      ratio(
        (own) => own.lower,
        (own) => own.bandError.lower,
      ),
      1,
      0.3,
    );
    expectWithin(
      ratio(
        (own) => own.underlyings[0].cvaDelta,
        (own) => own.underlyings[0].standardErrors.cvaDelta,
      ),
      1,
      0.3,
    );
  });
});

test.each([
  { type: 'forward', quantity: -2 },
  { type: 'digital-put', quantity: 30 },
  { type: 'put', quantity: 2, barrier: { type: 'down-and-in', level: 80 } },
])('what %j would add is what holding it adds', (terms) => {
  const nextTrade = { strike: 100, maturity: 2, ...terms };
  const [before, after] = [[forward], [forward, trade(nextTrade)]].map((rows) =>
    simulated(rows, { nextTrade }, { paths: 400 }),
  );
  expectWithin(before.counterparties[0].nextTrade.adjustment, after.adjustment - before.adjustment, 1e-10);
});

test('standard CVA is on the market’s curve where there is one, and its price is placed in the band', () => {
  const price = priceOfA('call', 100, 2);
  expectWithin(valued([trade()], flat()).standardCva, -0.6 * price * Math.expm1(-0.1), 1e-12);
  const independent = simulated([forward], {}, { paths: 400 });
  expectWithin(independent.standardCva, independent.cva.value, 1e-12);
  const [party] = valued(
    [trade()],
    flat({ marketCredit: { intensity: 0.08, recovery: 0.3 } }),
  ).counterparties;
  expectWithin(party.marketPrice.price, price * (1 + 0.7 * Math.expm1(-0.16)), 1e-12);
  expectWithin(
    party.lower + party.marketPrice.position * (party.upper - party.lower),
    party.marketPrice.price,
    1e-12,
  );
  expectWithin(party.spread, 0.03, 1e-15);
});

test('the trades’ profiles add up to their set’s', () => {
  const { trades, profile } = simulated(
    [forward, trade({ type: 'put', underlying: 'B', maturity: 1 })],
    {},
    { paths: 400 },
  );
  profile.expected.forEach((exposure, k) =>
    expectWithin(trades[0].profile[k] + trades[1].profile[k], exposure, 1e-10),
  );
});

test('at extreme intensities, each side’s first default has its exact chance', () => {
  const [theirs, ours] = [30, 20];
  const first = -Math.expm1(-2 * (theirs + ours)) / (theirs + ours);
  const more = {
    underlyings: [{ name: 'A', spot: 100, volatility: 1e-3 }],
    counterparties: [dealer('X', { intensity: theirs })],
    own: { lossGivenDefault: 0.5, intensity: ours },
    simulation: { paths: 500, dates: 5 },
  };
  const [bought, sold] = [1, -1].map((quantity) =>
    valued([trade({ type: 'forward', strike: 1e-9, quantity })], more),
  );
  expectWithin(bought.bilateral.cva.value, 60 * theirs * first, 1e-3);
  expectWithin(sold.bilateral.dva.value, 50 * ours * first, 1e-3);
});
