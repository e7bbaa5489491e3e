import { expect, test } from 'vitest';
import { assetsOf, correlationWithIndex, DATA, EQUITY, history, payoutOf, SOURCES } from './firm.ts';
import {
  cirSurvival,
  each,
  exampleOf,
  expectBetween,
  expectClose,
  headlineOf,
  largest,
  normalCdf,
  resultOf,
} from './support.ts';

const defaultRates = [
  { maturity: 0.5, probability: 0.004 },
  { maturity: 1, probability: 0.012 },
];
const Spreads = history(
  'spreads',
  EQUITY.map((equity) => 0.01 * (EQUITY.at(-1) / equity) ** 0.1),
);
const input = {
  ...SOURCES,
  market: { dataset: 'Index' },
  defaultRates,
  spreadHistory: { spreads: { dataset: 'Spreads' } },
};
const fitted = (more = {}) => resultOf('fit-counterparty', { ...input, ...more }, { ...DATA, Spreads });

test('the firm is fit-firm’s, and its variance is fit-garch’s of the assets with their interest put back', () => {
  const result = fitted({ target: 'trigger' });
  const { assetVolatility, drift, standardErrors } = headlineOf(
    'fit-firm',
    { source: 'history', ...SOURCES },
    DATA,
  );
  const assets = EQUITY.map((equity) => assetsOf(equity, assetVolatility));
  expectClose(
    result,
    {
      stepsPerYear: 252,
      used: { market: { last: DATA.Index.content.values.at(-1) } },
      firm: { drift },
      standardErrors,
      correlation: correlationWithIndex(assets),
    },
    1e-6,
  );

  const payout = payoutOf(assets);
  const Assets = history(
    'prices',
    assets.map((value, t) => value * Math.exp((payout * t) / 252)),
  );
  const garch = headlineOf(
    'fit-garch',
    { prices: { dataset: 'Assets' }, market: input.market, rate: 0.04, peak: 'sound' },
    { ...DATA, Assets },
  );
  expectClose(
    result,
    {
      own: each(Object.keys(result.own), (key) => garch[key]),
      market: garch.market,
      hybrid: { garch: garch.pricing },
    },
    1e-3,
  );

  const { trigger } = headlineOf(
    'fit-intensity',
    {
      model: 'hybrid-trigger',
      defaultRates: result.points.map(({ maturity, target }) => ({ maturity, probability: target })),
      spreadHistory: input.spreadHistory,
    },
    { Spreads },
  );
  const { cir } = headlineOf(
    'fit-intensity',
    { model: 'cir', defaultRates, spreadHistory: input.spreadHistory },
    { Spreads },
  );
  expectClose(result, { cir, hybrid: { intensity: trigger } }, 1e-6, 1e-16);
});

test('its probabilities are those that the hybrid pricer finds for its block', () => {
  const result = fitted();
  const priced = (maturity, rate = 0.04) =>
    headlineOf('hybrid', {
      ...exampleOf('hybrid'),
      option: { type: 'call', strike: 100, maturity },
      rate,
      counterparty: result.hybrid,
      market: { garch: result.market.pricing },
    });
  const { points, curve } = result;
  const [half, whole] = [0.5, 1].map((maturity) => priced(maturity));
  for (const [{ maturity, probability }, { defaultProbability, triggerProbability }] of [
    [defaultRates[0], half],
    [defaultRates[1], whole],
  ]) {
    const wanted = { defaultProbability, triggerProbability, cir: 1 - cirSurvival(result.cir, maturity) };
    const point = points.find((other) => other.maturity === maturity);
    expectClose(point, { ...wanted, target: probability, fitted: defaultProbability }, 1e-4);
    const at = curve.times.findIndex((time) => Math.abs(time - maturity) < 1e-9);
    expectClose(
      each(Object.keys(curve), (key) => curve[key][at]),
      { ...wanted, mostAtDebt: point.mostAtDebt },
      1e-4,
    );
    expectBetween(point.mostAtDebt, 0, 1);
  }
  const errors = points.map(({ fitted, target }) => fitted - target);
  expectClose(
    result,
    { points: errors.map((error) => ({ error })), largestError: largest(errors), firm: { matchedAt: 2 } },
    1e-9,
    0,
  );
  expectClose(whole.lossGivenDefault, 0.6, 1e-3);
  // The lognormal firm meets the curve at the debt's horizon, with the last hazard rate carried on.
  const { assets, debt, volatility, drift } = result.firm;
  const distance = (Math.log(assets / debt) + 2 * drift - volatility ** 2) / (volatility * Math.SQRT2);
  expectClose(normalCdf(distance), 0.988 * (0.988 / 0.996) ** 2, 1e-6);
  expectClose(result.defaultProbabilityAtHigherRate, priced(1, 0.05).defaultProbability, 1e-4);
  expect(result.defaultProbabilityAtHigherRate).toBeLessThan(result.defaultProbability);
});
