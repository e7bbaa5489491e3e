import { describe, expect, it } from 'vitest';
import { catalogue, findKind } from '../../src-core/jobs/catalogue.ts';
import { validate } from '../../src-core/jobs/framework/validate.ts';
import { impliedDeviation } from '../../src-core/contracts/black.ts';
import { CONTRACT_TYPES } from '../../src-core/contracts/contract.ts';
import { FACTORS } from '../../src-core/market/shock.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';

function exampleOf(kind, changes = {}) {
  const { schema, example, pricer } = findKind(kind);
  const { quote, ...unquoted } = example;
  return validate(schema, { ...(pricer?.options ? unquoted : example), ...changes });
}
const shock = (kind, input, factor, size) => findKind(kind).pricer.shock(input, factor, size);
const resultOf = (kind, input) => runJob(kind, input, {}, true).result;
const pricers = catalogue.filter(({ section }) => section === 'price').concat(findKind('book'));
const optionPricers = pricers.filter(({ pricer }) => pricer?.options).map(({ kind }) => kind);

/** A put so deep in the money that it is a sure payment in five years. */
const SURE = { type: 'digital-put', strike: 1e9, maturity: 5 };
const yieldSpread = (price, defaultFree) => Math.log(defaultFree / price) / 5;
const hazardSpread = (loss, { defaultProbability }) => (-loss * Math.log1p(-defaultProbability)) / 5;

/** Each model's five-year spread, read off its prices and not off the code that shocks it. */
const SPREADS = {
  hybrid(input) {
    const { hybrid, defaultFree } = resultOf('hybrid', { ...input, option: { ...SURE, strike: 1e5 } });
    return yieldSpread(hybrid, defaultFree);
  },
  structural(input) {
    const { complete, defaultFree } = resultOf('structural', { ...input, option: SURE });
    return yieldSpread(complete, defaultFree);
  },
  intensity: (input) =>
    hazardSpread(input.counterparty.lossGivenDefault, resultOf('intensity', { ...input, option: SURE })),
  replication: (input) =>
    hazardSpread(1 - input.counterparty.recovery, resultOf('replication', { ...input, option: SURE })),
  cds: (input) => resultOf('cds', { ...input, maturity: '5Y' }).parSpread,
  'firm-bond': (input) => resultOf('firm-bond', { ...input, bond: { ...input.bond, maturity: 5 } }).spread,
  'mean-variance-bond': (input) =>
    hazardSpread(1 - input.bond.recovery, resultOf('mean-variance-bond', input)),
};

/** A book of one trade, whose counterparty and underlying have what every model needs. */
function bookOf(model, trade) {
  const { market, stock, counterparty: hybrid } = exampleOf('hybrid');
  const firm = exampleOf('structural').counterparty;
  const { marketBeta, garch } = stock;
  return validate(findKind('book').schema, {
    model,
    rate: 0.05,
    market,
    trades: [{ counterparty: 'A', underlying: 'S', quantity: 1, ...trade }],
    underlyings: [{ name: 'S', spot: 100, volatility: 0.3, hybrid: { marketBeta, garch } }],
    counterparties: [
      { name: 'A', lossGivenDefault: 0.6, intensity: 0.03, firm: { ...firm, drift: undefined }, hybrid },
    ],
  });
}

/** The lognormal volatility behind the answer of each job that prices no option. */
const VOLATILITIES = {
  'firm-bond': (input) => (input.proxy.drift - input.rate) / resultOf('firm-bond', input).sharpeRatio,
  'mean-variance-bond': (input) =>
    (input.stock.drift - input.rate) / resultOf('mean-variance-bond', input).sharpeRatio,
  allocation: (input) => resultOf('allocation', input).totalVolatility,
};

describe('a shock in market terms', () => {
  it('is tested below for every pricer that takes it', () => {
    const untested = (factor, tested) =>
      pricers
        .filter(({ kind }) => typeof shock(kind, exampleOf(kind), factor, 0.01) !== 'string')
        .filter(({ kind }) => !tested.includes(kind))
        .map(({ kind }) => kind);
    expect(untested('spread', [...Object.keys(SPREADS), 'book'])).toEqual([]);
    expect(untested('volatility', [...optionPricers, ...Object.keys(VOLATILITIES), 'book'])).toEqual([]);
  });

  it.each(['intensity', 'structural', 'hybrid'])(
    'moves the spread and the volatility of a book under %s',
    (model) => {
      const change = (input, factor, size, read) =>
        read(resultOf('book', shock('book', input, factor, size).state)) - read(resultOf('book', input));
      // The intensity model's spread is LGD × the hazard rate, which a flat one's price shows as its yield.
      const spread = ({ adjusted, defaultFree }) => yieldSpread(adjusted, defaultFree);
      expectWithin(change(bookOf(model, { ...SURE, strike: 1e5 }), 'spread', 0.01, spread), 0.01, 2e-7);
      const forward = 100 * Math.exp(0.05);
      const implied = ({ defaultFree }) =>
        impliedDeviation('call', forward, forward, defaultFree * Math.exp(0.05));
      const atTheMoney = bookOf(model, { type: 'call', strike: forward, maturity: 1 });
      expectWithin(change(atTheMoney, 'volatility', 0.1, implied), 0.1, 1e-7);
    },
  );

  it.each(Object.keys(VOLATILITIES))('of +10 points moves the volatility of %s’s stock by 10', (kind) => {
    const input = exampleOf(kind);
    expectWithin(
      VOLATILITIES[kind](shock(kind, input, 'volatility', 0.1).state) - VOLATILITIES[kind](input),
      0.1,
      1e-9,
    );
  });

  it.each(pricers.map(({ kind }) => kind))('is taken by %s, or it says why not', (kind) => {
    for (const factor of Object.keys(FACTORS)) {
      const moved = shock(kind, exampleOf(kind), factor, 0.01);
      if (typeof moved === 'string') expect(moved).toMatch(/^[A-Z].*\.$/);
      else expect(validate(findKind(kind).schema, moved.state)).not.toEqual(exampleOf(kind));
    }
  });

  it.each(Object.keys(SPREADS))('of +100 bp widens the five-year spread of %s by 100 bp', (kind) => {
    const input = exampleOf(kind);
    for (const size of [0.01, -0.001]) {
      const { state } = shock(kind, input, 'spread', size);
      expectWithin(SPREADS[kind](state) - SPREADS[kind](input), size, 2e-7, kind);
    }
  });

  it('reaches 100 bp for a hybrid name whose assets lie far above its debt', () => {
    const base = exampleOf('hybrid');
    const quiet = { ...base.counterparty.garch, variance: 1e-5, omega: 1e-7, alpha: 1e-7 };
    const counterparty = { ...base.counterparty, debt: 30, marketBeta: 0.3, garch: quiet };
    const input = { ...base, counterparty };
    const { state } = shock('hybrid', input, 'spread', 0.01);
    expectWithin(SPREADS.hybrid(state) - SPREADS.hybrid(input), 0.01, 2e-7);
  });

  it.each(optionPricers)('of +10 points moves the at-the-money implied volatility of %s by 10', (kind) => {
    const base = exampleOf(kind);
    const steps = [
      { until: 0.5, value: 0.2 },
      { until: 2, value: 0.5 },
    ];
    const stock = findKind(kind).pricer.options.barriers ? { ...base.stock, volatility: steps } : base.stock;
    const forward = stock.spot * Math.exp(2 * base.rate);
    const input = { ...base, stock, option: { type: 'call', strike: forward, maturity: 2 } };
    const implied = (own) =>
      impliedDeviation('call', forward, forward, resultOf(kind, own).defaultFree * Math.exp(2 * base.rate)) /
      Math.SQRT2;
    for (const size of [0.1, -0.1])
      expectWithin(implied(shock(kind, input, 'volatility', size).state) - implied(input), size, 1e-7, kind);
  });

  it('moves the hybrid correlation and leaves the assets’ volatility', () => {
    const input = exampleOf('hybrid');
    const [before, after] = [input, shock('hybrid', input, 'correlation', 0.1).state].map((own) =>
      resultOf('hybrid', own),
    );
    expectWithin(after.correlation - before.correlation, 0.1, 1e-12);
    expectWithin(after.assetVolatility, before.assetVolatility, 1e-12);
  });

  it('moves rates without changing the stock’s Sharpe ratio', () => {
    const input = exampleOf('structural');
    const { state } = shock('structural', input, 'rate', 0.01);
    expectWithin(state.rate, 0.05, 1e-15);
    expectWithin(resultOf('structural', state).stockSharpe, 0.06 / 0.45, 1e-14);
  });
});

describe('a pricer of options', () => {
  const second = { spot: 90, volatility: 0.3, drift: 0.05, stockCorrelation: 0.4 };
  const pieces = [{ fromRatio: 0.5, firstShares: 1, secondShares: 0 }];
  const barrier = { type: 'up-and-in', level: 120 };

  it.each(optionPricers)('such as %s prices just the contracts that it says it does', (kind) => {
    const { schema, pricer } = findKind(kind);
    const base = exampleOf(kind);
    const secondStock = 'correlation' in schema.shape ? { ...second, counterpartyCorrelation: 0 } : second;
    const contracts = Object.entries(CONTRACT_TYPES).flatMap(([type, { family }]) =>
      family === 'exchange'
        ? [{ family, secondStock, option: { type, ...(type === 'piecewise-linear' && { pieces }) } }]
        : [{}, { barrier }].map((more) => ({ family, option: { type, strike: 100, ...more } })),
    );
    for (const { family, option, ...more } of contracts) {
      const input = {
        ...base,
        ...more,
        stock: { ...base.stock, spot: 100 },
        option: { ...option, maturity: 0.25 },
      };
      const { families, barriers, values } = pricer.options;
      if (!families.includes(family) || (option.barrier && !barriers)) {
        expect(refusalOf(() => resultOf(kind, input)).code).toBe('invalid-input');
        continue;
      }
      const [{ price, defaultFree }] = values(resultOf(kind, input), input);
      expect(price, option.type).toBeGreaterThan(defaultFree / 2);
      expect(price, option.type).toBeLessThan(defaultFree);
    }
  });
});

describe('studies in market terms', () => {
  const job = (kind, changes) => ({ kind, input: exampleOf(kind, changes) });
  const flat = job('intensity', { counterparty: { lossGivenDefault: 0.4, intensity: 0.03 } });

  it('stress every pricer with the same scenarios, and say what does not apply', () => {
    const { result } = runJob('stress', { job: flat, figure: 'minimalMartingale' });
    const credit = result.scenarios.find(({ name }) => name === 'Credit worsens');
    expectWithin(credit.values[result.chosen], result.base[result.chosen] * Math.exp(-0.01), 1e-12);
    const ofBond = runJob('stress', { job: job('firm-bond') }).result.scenarios;
    expect(ofBond.map(({ name }) => name)).toEqual(result.scenarios.map(({ name }) => name));
    expect(ofBond[0].changes[0]).toMatch(/not shocked. The bond is not on a stock/);
  });

  it('say how far a shock got', () => {
    const scenarios = [{ name: 'Rally', field: 'shock.spread', change: 'add', value: -0.02 }];
    const { caveats } = runJob('stress', { job: flat, scenarios });
    expect(caveats).toMatchObject([
      { code: 'shock-fell-short', message: expect.stringMatching(/[-−]120 bp, not [-−]200 bp/) },
    ]);
    expect(
      refusalOf(() => runJob('stress', { job: flat, scenarios: [{ ...scenarios[0], change: 'multiply' }] }))
        .field,
    ).toBe('scenarios.0.change');
  });

  it('sweep a spread, and a maturity that is a date', () => {
    const x = { field: 'shock.spread', values: [0, 0.02] };
    const { result } = runJob('sweep', { job: flat, x, figure: 'minimalMartingale' });
    const [[given, wider]] = result.figures[result.chosen].values;
    expectWithin(wider / given, Math.exp(-0.02), 1e-12);

    const option = { type: 'call', strike: 30, maturity: '2027-12-24' };
    const dated = job('structural', { option, valuationDate: '2026-12-24' });
    const swept = runJob('sweep', { job: dated, x: { field: 'option.maturity', values: [1, 2] } }).result;
    expect(swept.x.base).toBe(1);
    expect(swept.figures[0].values[0][0]).toBe(resultOf('structural', dated.input).lower);
  });

  it('give Black and Scholes’s Greeks', () => {
    const { result } = runJob('greeks', { job: flat });
    const change = (name, key) =>
      result.greeks.find((greek) => greek.name === name).changes[
        result.figures.findIndex((figure) => figure.key === key)
      ].value;
    // S = K = 30, r = 4%, σ = 40%, T = 1: d₁ = 0.3 and d₂ = −0.1.
    const [cdf1, cdf2, density] = [0.617911422, 0.460172163, 0.381387815];
    expectWithin(change('delta', 'defaultFree'), 0.3 * cdf1, 1e-5);
    expectWithin(change('gamma', 'defaultFree'), (0.09 * density) / 12, 1e-7);
    expectWithin(change('vega', 'defaultFree'), 0.3 * density, 1e-5);
    expectWithin(change('rho', 'defaultFree'), 30e-4 * Math.exp(-0.04) * cdf2, 1e-9);
    expectWithin(
      change('cs01', 'minimalMartingale'),
      -1e-4 * resultOf('intensity', flat.input).minimalMartingale,
      1e-10,
    );
    expect(result.greeks.at(-1)).toMatchObject({
      changes: null,
      reason: expect.stringMatching(/not stochastic/),
    });
  });

  it('name the causes of a difference, which add up', () => {
    const from = job('structural');
    const { stock, counterparty } = from.input;
    const to = job('structural', {
      stock: { ...stock, spot: 31 },
      rate: 0.05,
      correlation: 0.2,
      counterparty: { ...counterparty, assets: 30, deadweightCost: 0.5 },
    });
    const { result } = runJob('explain', { from, to });
    expect(result.causes.map(({ name }) => name)).toEqual([
      'Interest rate',
      'Stock’s spot',
      'Counterparty’s spread',
      'Counterparty’s recovery',
      'Correlation',
    ]);
    expectWithin(
      result.causes.reduce((sum, { effect }) => sum + effect, 0),
      result.to - result.from,
      1e-12,
    );
    const alone = resultOf('structural', { ...from.input, correlation: 0.2 }).lower - result.from;
    expectWithin(result.causes.at(-1).alone, alone, 1e-12);
  });

  it('name the counterparty and the underlying that moved a book', () => {
    const bookOf = (spot, intensity) => ({
      kind: 'book',
      input: {
        rate: 0.04,
        trades: ['Alder', 'Birch'].map((counterparty) => ({
          counterparty,
          underlying: 'IBM',
          type: 'call',
          strike: 100,
          maturity: 1,
          quantity: 1,
        })),
        underlyings: [{ name: 'IBM', spot, volatility: 0.3 }],
        counterparties: [
          { name: 'Alder', lossGivenDefault: 0.6, intensity: 0.01 },
          { name: 'Birch', lossGivenDefault: 0.6, intensity },
        ],
      },
    });
    const { causes } = runJob('explain', { from: bookOf(100, 0.02), to: bookOf(103, 0.03) }).result;
    expect(causes.map(({ name }) => name)).toEqual(['IBM’s spot', 'Birch’s spread']);
  });

  it('lose only the band to a Sharpe bound that is too low', () => {
    const { result, caveats } = runJob('all-models', {
      jobs: [job('structural', { sharpeBound: 0.01 }), flat],
    });
    expect(result.models[0]).toMatchObject({
      price: resultOf('structural', exampleOf('structural')).complete,
      lower: null,
    });
    expect(result.models[1].lower).toBeGreaterThan(0);
    expect(caveats.map(({ code }) => code)).toEqual(['sharpe-bound-too-low']);
  });

  it('price a digital under every model of options', () => {
    const option = { type: 'digital-call', strike: 100, maturity: 1 };
    const { result } = runJob('all-models', {
      jobs: ['hybrid', 'structural', 'intensity', 'replication'].map((kind) => job(kind, { option })),
    });
    expect(result.leftOut).toEqual([]);
    const free = result.models.map(({ defaultFree }) => defaultFree);
    for (const lognormal of free.slice(3)) expectWithin(lognormal, free[2], 1e-12);
    expectWithin(free[0], free[2], 0.03);
  });
});

describe('a credit Sharpe ratio', () => {
  it.each(['structural', 'intensity'])('gives %s the band of C = √(θ² + y²)', (kind) => {
    const input = exampleOf(kind);
    const sharpe = (input.stock.drift - input.rate) / input.stock.volatility;
    const byBound = runJob(kind, { ...input, sharpeBound: Math.hypot(sharpe, 0.3) }).result;
    const byCredit = runJob(kind, { ...input, sharpeBound: undefined, creditSharpe: 0.3 }).result;
    expectWithin(byCredit.lower, byBound.lower, 1e-9);
    expectWithin(byCredit.sensitivities.sharpeBound.upper, byBound.sensitivities.sharpeBound.upper, 1e-7);
    expect(refusalOf(() => runJob(kind, { ...input, creditSharpe: 0.3 })).code).toBe('two-sharpe-bounds');
  });
});
