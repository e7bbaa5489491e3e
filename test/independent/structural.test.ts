import { expect, test } from 'vitest';
import { bandOf, expectCurves, expectDeltaAndGamma, expectSensitivities, MARKET_MOVES } from './band.ts';
import { blackScholes, changed, expectClose, headlineOf, normalCdf, resultOf } from './support.ts';

const input = {
  option: { type: 'call', strike: 31, maturity: 1.5 },
  rate: 0.04,
  stock: { spot: 30, volatility: 0.45, drift: 0.1, dividendYield: 0.02 },
  counterparty: { assets: 34, debt: 30, volatility: 0.2, drift: 0.07, deadweightCost: 0.3 },
  correlation: 0.4,
  sharpeBound: 0.8,
};
const FIRM_MOVES = {
  correlation: ['correlation', 0.01],
  assets: ['counterparty.assets', 0.34],
  assetVolatility: ['counterparty.volatility', 0.01],
  assetDrift: ['counterparty.drift', 0.01],
  deadweightCost: ['counterparty.deadweightCost', 0.01],
};
const distanceAt = (assets, drift) => (Math.log(assets / 30) + (drift - 0.02) * 1.5) / (0.2 * Math.sqrt(1.5));

test('every Greek of every price is a difference of fresh prices', () => {
  const result = resultOf('structural', input);
  expectDeltaAndGamma('structural', input, result);
  expectSensitivities('structural', input, result, { ...MARKET_MOVES, ...FIRM_MOVES });
});

test('so are those of an exchange option', () => {
  const secondStock = {
    spot: 28,
    volatility: 0.3,
    drift: 0.07,
    stockCorrelation: 0.4,
    counterpartyCorrelation: -0.2,
  };
  const exchange = { ...input, option: { type: 'exchange', maturity: 1.5 }, secondStock };
  expectSensitivities('structural', exchange, resultOf('structural', exchange), {
    secondDelta: ['secondStock.spot', 1],
    secondVolatility: ['secondStock.volatility', 0.01],
    stockCorrelation: ['secondStock.stockCorrelation', 0.01],
  });
});

test('each point of each curve is a fresh price', () => {
  const result = resultOf('structural', input);
  expectCurves('structural', input, result);
  for (const { distance, ...prices } of result.byDistance.filter((_, i) => i % 10 === 0)) {
    const assets = 30 * Math.exp((distance - distanceAt(30, 0.07)) * 0.2 * Math.sqrt(1.5));
    expectClose(prices, bandOf('structural', changed(input, 'counterparty.assets', assets)), 1e-8);
  }
});

test('the measures have the drifts of the projection, and Merton’s default probabilities', () => {
  const theta = 0.06 / 0.45;
  const [centre, width] = [
    0.07 - 0.4 * 0.2 * theta,
    0.2 * Math.sqrt((1 - 0.4 ** 2) * (0.8 ** 2 - theta ** 2)),
  ];
  const measure = (stockDrift, assetDrift) => ({
    stockDrift,
    assetDrift,
    defaultProbability: normalCdf(-distanceAt(34, assetDrift)),
  });
  expectClose(headlineOf('structural', input), {
    stockSharpe: theta,
    distanceToDefault: distanceAt(34, 0.07),
    measures: {
      realWorld: measure(0.1, 0.07),
      complete: measure(0.04, 0.04),
      lower: measure(0.04, centre - width),
      upper: measure(0.04, centre + width),
    },
  });
});

test('a flat market curve gives LGD × PD × price, and its place in the band', () => {
  const { marketPrice, defaultFree, lower, upper } = headlineOf('structural', {
    ...input,
    marketCredit: { intensity: 0.05, recovery: 0.3 },
  });
  const defaultProbability = 1 - Math.exp(-0.05 * 1.5);
  const standardCva = 0.7 * defaultProbability * defaultFree;
  const price = defaultFree - standardCva;
  expect(upper).toBeGreaterThan(lower);
  expectClose(marketPrice, {
    spread: 0.035,
    defaultProbability,
    standardCva,
    price,
    position: (price - lower) / (upper - lower),
  });
});

test('with a volatility in steps, the stock’s Sharpe ratio is that of its calmest stretch', () => {
  const volatility = [
    { until: 0.5, value: 0.5 },
    { until: 1.5, value: 0.2 },
  ];
  expectClose(headlineOf('structural', changed(input, 'stock.volatility', volatility)).stockSharpe, 0.3);
});

test('without default, an exchange option between two stocks that pay dividends has Margrabe’s price', () => {
  const secondStock = {
    spot: 28,
    volatility: 0.3,
    drift: 0.07,
    dividendYield: 0.05,
    stockCorrelation: 0.4,
    counterpartyCorrelation: 0,
  };
  const volatility = Math.sqrt(0.45 ** 2 + 0.3 ** 2 - 2 * 0.4 * 0.45 * 0.3);
  const { defaultFree } = headlineOf('structural', {
    ...input,
    option: { type: 'exchange', maturity: 1.5 },
    secondStock,
  });
  expectClose(defaultFree, blackScholes({ ...input.stock, strike: 28, years: 1.5, rate: 0.05, volatility }));
});

test('an untraded stock with no Sharpe budget and a safe counterparty grows at its drift less its dividends', () => {
  const terms = {
    ...changed(input, 'counterparty.deadweightCost', 0),
    stock: { ...input.stock, traded: false },
    sharpeBound: 0,
  };
  const { lower, upper } = headlineOf('structural', changed(terms, 'counterparty.assets', 300));
  const price = Math.exp(0.06 * 1.5) * blackScholes({ ...input.stock, strike: 31, years: 1.5, rate: 0.1 });
  expectClose([lower, upper], [price, price], 1e-3);
});
