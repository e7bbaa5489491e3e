import { test } from 'vitest';
import { bandOf, expectCurves, expectDeltaAndGamma, expectSensitivities, MARKET_MOVES } from './band.ts';
import {
  blackScholes,
  changed,
  cirSurvival,
  expectBetween,
  expectClose,
  headlineOf,
  moved,
  normalCdf,
  normalQuantile,
  resultOf,
} from './support.ts';

const cir = { initial: 0.06, meanReversion: 0.3, longRun: 0.1, volatility: 0.15 };
const input = {
  option: { type: 'call', strike: 31, maturity: 1.5 },
  rate: 0.04,
  stock: { spot: 30, volatility: 0.4, drift: 0.1, dividendYield: 0.02 },
  counterparty: { lossGivenDefault: 0.4, intensity: cir },
  sharpeBound: 0.25,
};
const flat = changed(input, 'counterparty.intensity', 0.06);
/** What the stock's Sharpe ratio of 0.15 leaves of the bound. */
const CREDIT_SHARPE = 0.2;

test('with a constant intensity, every Greek and every point of a curve is a fresh price', () => {
  const result = resultOf('intensity', flat);
  expectDeltaAndGamma('intensity', flat, result);
  expectSensitivities('intensity', flat, result, {
    ...MARKET_MOVES,
    intensity: ['counterparty.intensity', 0.001],
    lossGivenDefault: ['counterparty.lossGivenDefault', 0.01],
  });
  expectCurves('intensity', flat, result);
  for (const { distance, ...prices } of result.byDistance.filter((_, i) => i % 10 === 0)) {
    const hazard = -Math.log(normalCdf(distance)) / 1.5;
    expectClose(prices, bandOf('intensity', changed(flat, 'counterparty.intensity', hazard)), 1e-7);
  }
});

test('each bound then discounts at the intensity λ ± y√λ', () => {
  const defaultFree = blackScholes({ ...input.stock, strike: 31, years: 1.5, rate: 0.04 });
  const [high, low] = [1, -1].map((side) => 0.06 + side * CREDIT_SHARPE * Math.sqrt(0.06));
  const measure = (intensity) => ({ intensity, multiple: intensity / 0.06, extraDrift: 0 });
  expectClose(headlineOf('intensity', { ...flat, marketCredit: { intensity: 0.05, recovery: 0.3 } }), {
    stockSharpe: 0.15,
    lower: defaultFree * Math.exp(-0.4 * high * 1.5),
    upper: defaultFree * Math.exp(-0.4 * low * 1.5),
    distanceToDefault: normalQuantile(Math.exp(-0.09)),
    measures: { lower: measure(high), upper: measure(low), minimalMartingale: measure(0.06) },
    marketPrice: { standardCva: 0.7 * (1 - Math.exp(-0.075)) * defaultFree },
  });
});

test('a CIR intensity’s Greeks are differences of fresh prices', () => {
  const result = resultOf('intensity', input);
  expectSensitivities('intensity', input, result, {
    longRunIntensity: ['counterparty.intensity.longRun', 0.001],
    intensityVolatility: ['counterparty.intensity.volatility', 0.01],
  });
  expectClose(result.distanceToDefault, normalQuantile(cirSurvival(cir, 1.5)));
  expectBetween(result.firstOrderError, 0, 1e-4);
});

test('its kernels spend the whole bound, along the price’s exposures to default and to the intensity', () => {
  const today = headlineOf('intensity', input);
  const [down, up] = [-1e-3, 1e-3].map((by) =>
    headlineOf('intensity', moved(input, 'counterparty.intensity.initial', by)),
  );
  for (const [name, side] of [
    ['lower', 1],
    ['upper', -1],
  ]) {
    const toNoise = (cir.volatility * Math.log(down[name] / up[name])) / 2e-3;
    const push = (side * CREDIT_SHARPE * Math.sqrt(cir.initial)) / Math.hypot(0.4, toNoise);
    const { intensityError, driftError, ...measure } = today.measures[name];
    expectClose(
      measure,
      { intensity: cir.initial + 0.4 * push, extraDrift: cir.volatility * toNoise * push },
      2e-3,
    );
    for (const error of [intensityError, driftError]) expectBetween(error, 0, 1e-4);
  }
});

test('a correlated intensity drifts by its share of the stock’s price of risk', () => {
  const { measures } = headlineOf('intensity', { ...input, correlation: -0.5, accuracy: 1e-3 });
  expectClose(measures.minimalMartingale.extraDrift, 0.5 * 0.15 * cir.volatility * Math.sqrt(cir.initial));
});

test('its Greeks in correlation and drift, and those of an exchange option, are differences of fresh prices', () => {
  const secondStock = {
    spot: 28,
    volatility: 0.3,
    drift: 0.07,
    stockCorrelation: 0.4,
    counterpartyCorrelation: 0,
  };
  const exchange = { ...flat, option: { type: 'exchange', maturity: 1.5 }, secondStock };
  expectSensitivities('intensity', exchange, resultOf('intensity', exchange), {
    secondDelta: ['secondStock.spot', 1],
    secondVolatility: ['secondStock.volatility', 0.01],
    stockCorrelation: ['secondStock.stockCorrelation', 0.01],
  });

  const terms = { ...input, correlation: -0.5, accuracy: 1e-3 };
  const { correlation, drift } = resultOf('intensity', { ...terms, sensitivities: true }).sensitivities;
  for (const [found, path] of [
    [correlation, 'correlation'],
    [drift, 'stock.drift'],
  ]) {
    const [down, up] = [-0.005, 0.005].map((by) => bandOf('intensity', moved(terms, path, by)));
    for (const name of ['central', 'lower', 'upper']) {
      expectClose(found[name], up[name] - down[name], 8e-3);
      expectBetween(found.errors[name], 0, 0.1 * Math.abs(found[name]));
    }
  }
});
