import { test } from 'vitest';
import { expectHonestErrors, expectOneSample, simulated } from './hedge.ts';
import {
  blackScholes,
  changed,
  each,
  exampleOf,
  expectBetween,
  expectClose,
  headlineOf,
  normalCdf,
  resultOf,
} from './support.ts';

const input = {
  ...exampleOf('firm-bond'),
  bond: { face: 40, maturity: 4 },
  firm: { assets: 120, debt: 100, volatility: 0.2, drift: 0.06 },
};
const atMaturity = (maturity, more = {}) =>
  headlineOf('firm-bond', { ...changed(input, 'bond.maturity', maturity), ...more });

test('the headline follows from Merton’s model and from the price’s definition', () => {
  const result = headlineOf('firm-bond', input);
  const relativeError = result.meanSquaredError / (0.4 * 120) ** 2;
  expectClose(result, {
    years: 4,
    riskAversion: 20,
    sharpeRatio: 0.3,
    // The assets' excess return, less the part that their proxy accounts for.
    alpha: 0.03 - 0.8 * 0.2 * 0.3,
    relativeError,
    price: result.replicationCost * Math.exp(-20 * relativeError),
    merton: 0.4 * (120 - blackScholes({ spot: 120, strike: 100, years: 4, rate: 0.03, volatility: 0.2 })),
    defaultProbability: normalCdf(-(Math.log(1.2) + 0.04 * 4) / 0.4),
  });
  expectBetween(result.errorEstimate, 0, 1e-6 * relativeError);
});

test('each point of each curve is a fresh price', () => {
  const { spreadCurve, byAssets } = resultOf('firm-bond', input);
  for (const point of [spreadCurve[9], spreadCurve.at(-1)]) {
    const fresh = atMaturity(point.maturity);
    expectClose(
      point,
      each(['spread', 'replicationSpread', 'mertonSpread'], (key) => fresh[key]),
      1e-7,
    );
  }
  for (const point of [byAssets[0], byAssets[20]]) {
    const { price, replicationCost, merton, hedge } = headlineOf(
      'firm-bond',
      changed(input, 'firm.assets', point.assets),
    );
    expectClose(point, { price, replicationCost, merton, proxyAmount: hedge.proxyAmount }, 1e-7);
  }
});

test('an observed spread is split into replication’s part and a part for each unit of risk aversion', () => {
  const observedSpreads = [
    { maturity: 2, spread: 0.08 },
    { maturity: 6, spread: 0.05 },
  ];
  const wanted = observedSpreads.map((quote) => {
    const [base, atOne, modelSpread] = [0, 1, 20].map(
      (riskAversion) => atMaturity(quote.maturity, { riskAversion }).spread,
    );
    return { ...quote, base, slope: atOne - base, modelSpread };
  });
  expectClose(headlineOf('firm-bond', { ...input, observedSpreads }).observed, wanted, 1e-7);
});

test('the simulated hedge agrees with the theory and with itself', () => {
  const result = simulated('firm-bond', input, 2000, 8);
  const { price, replicationCost, replicationError, expectedPayoff, unhedgedDeviation } = result;
  expectClose(result.simulation.theory, {
    hedged: { mean: replicationCost - price, deviation: replicationError },
    unhedged: { mean: expectedPayoff - price, deviation: unhedgedDeviation },
  });
  expectOneSample(result, 2000, 8);
  expectHonestErrors('firm-bond', input);
});
