import { describe, expect, test } from 'vitest';
import { coverageTests } from '../../src-core/calibration/garch/diagnostics.ts';
import { nextVariance } from '../../src-core/volatility/heston-nandi/garch.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { Tally } from '../../src-core/numerics/statistics.ts';
import { expectWithin, refusalOf, sp500 } from '../support/jobs.ts';
import { fit, INDEX, pricesFrom, simulate, simulateStock, STOCK } from './support.ts';

const real = fit(sp500(), { prices: { to: '2018-05-31' } });
const meaning = ({ presentation }, name) =>
  presentation.tables.flatMap((table) => table.rows).find((row) => row[0] === name)[3];

test('the statistics on the S&P 500 match those of statsmodels and SciPy', () => {
  const { diagnostics } = real.result;
  const reference = {
    leverage: 449.1636,
    ljungBox: 28.7698,
    ljungBoxSquares: 112.8921,
    archLm: 91.6946,
    signBias: 5.0314,
    jarqueBera: 582.6137,
  };
  for (const [name, value] of Object.entries(reference))
    expectWithin(diagnostics[name].statistic, value, 2e-3, name);
  expectWithin(diagnostics.ljungBox.pValue, 0.001358, 1e-6);
  expectWithin(diagnostics.archLm.pValue / 2.469e-15, 1, 1e-3);
  expect(meaning(real, 'Leverage (likelihood ratio)')).toMatch(/^Falls raise/);
  expect(meaning(real, 'Jarque-Bera')).toMatch(/not normal/);
  expect(meaning(real, 'Sign bias')).toMatch(/curve fits/);
});

test('the tests seldom reject a model that is true', () => {
  const names = ['ljungBox', 'ljungBoxSquares', 'archLm', 'signBias', 'jarqueBera', 'leverage'];
  const symmetric = { ...STOCK, alpha: 2e-5, gamma: 0 };
  const all = Array.from(
    { length: 30 },
    (_, seed) => fit(pricesFrom(simulate(symmetric, 2000, seed).returns)).result.diagnostics,
  );
  // At 5%, more than 5 rejections in 30 have a chance of 0.3%.
  for (const name of names)
    expect(all.filter((tests) => tests[name].pValue < 0.05).length, name).toBeLessThanOrEqual(5);
});

test('the forecast is the mean variance of simulated paths', () => {
  const { parameters, pricing, forecast } = real.result;
  const random = new Random(1);
  const [last, average] = [new Tally(), new Tally()];
  for (let path = 0; path < 20_000; path++) {
    let [h, total] = [pricing.variance, pricing.variance];
    for (let step = 2; step <= 21; step++) total += h = nextVariance(parameters, h, random.normal());
    last.add(252 * h);
    average.add(12 * total);
  }
  const at = forecast.steps.indexOf(21);
  expectWithin(forecast.volatility[at] ** 2, last.mean, 3 * last.standardError);
  expectWithin(forecast.average[at] ** 2, average.mean, 3 * average.standardError);
});

test('the news-impact curve is lowest at a shock of γ√h', () => {
  const { parameters, pricing, newsImpact } = real.result;
  const lowest = newsImpact.fromCurrent.indexOf(Math.min(...newsImpact.fromCurrent));
  expectWithin(newsImpact.shocks[lowest], parameters.gamma * Math.sqrt(pricing.variance), 0.0625);
});

test('thinned charts keep their extremes', () => {
  const { path, quantilePlot, diagnostics, currentVolatility, lastDate } = real.result;
  expect(path.dates.length).toBeLessThanOrEqual(1502);
  expect(path.dates.at(-1)).toBe(lastDate);
  expectWithin(path.volatility.at(-1), currentVolatility, 1e-7);
  expect(path.dates[path.volatility.indexOf(Math.max(...path.volatility))]).toMatch(/^2008-1[01]/);
  expectWithin(quantilePlot.residuals[0], diagnostics.largestShock.size, 1e-7);
});

describe('coverage tests', () => {
  const breachesAt = (count, days) => Array.from({ length: count }, (_, t) => days.includes(t));

  test('with no breach give −2n ln(1 − p), and no verdict on independence', () => {
    const tests = coverageTests(breachesAt(250, []), 0.01);
    expectWithin(tests.kupiec.statistic, -500 * Math.log(0.99), 1e-12);
    expect(tests.independence).toBeNull();
  });

  test('of independence equal the G statistic of the table of transitions', () => {
    const tests = coverageTests(breachesAt(101, [10, 11, 12, 50, 80]), 0.05);
    const cells = [
      [92, 95, 95],
      [3, 95, 5],
      [3, 5, 95],
      [2, 5, 5],
    ];
    const g =
      2 * cells.reduce((sum, [seen, row, column]) => sum + seen * Math.log((100 * seen) / (row * column)), 0);
    expectWithin(tests.independence.statistic, g, 1e-10);
    expectWithin(tests.conditionalCoverage.pValue, Math.exp(-(g + tests.kupiec.statistic) / 2), 1e-12);
  });
});

describe('the rolling refit', () => {
  const rolling = (settings) => ({ rollingRefit: true, rolling: settings });
  const index = simulate(INDEX, 5000, 11);

  test.each(['normal', 'empirical'])(
    'passes its backtest with %s shocks when the model is true',
    (shocks) => {
      const input = rolling({ window: 1500, every: 700, confidence: 0.95, shocks });
      const { result, presentation } = fit(
        pricesFrom(simulateStock(index, 1.3, 12)),
        input,
        pricesFrom(index.returns),
      );
      expect(result.backtest.forecasts).toBe(3500);
      expect(result.backtest.refits).toHaveLength(5);
      expect(result.backtest.conditionalCoverage.pValue).toBeGreaterThan(0.05);
      expect(presentation.summary).toMatch(/passes the backtest/);
    },
  );

  test('forecasts each return from earlier ones alone', () => {
    const returns = index.returns.slice(0, 700);
    const [calm, crash] = [returns, returns.with(620, -0.08)].map(
      (history) => fit(pricesFrom(history), rolling({ window: 500, every: 60 })).result.backtest,
    );
    expect(crash.thresholds.values.slice(0, 121)).toEqual(calm.thresholds.values.slice(0, 121));
    expect(crash.thresholds.values[121]).toBeLessThan(calm.thresholds.values[121]);
    expect(crash.breachReturns.dates).toContain(crash.thresholds.dates[120]);
  });

  test('starts each stretch from the plain fit to its window', () => {
    const prices = pricesFrom(index.returns.slice(0, 700));
    const { dates } = prices.content;
    const { backtest } = fit(prices, { rate: 0.03, ...rolling({ window: 500, every: 100 }) }).result;
    const { parameters, pricing } = fit(prices, {
      rate: 0.03,
      prices: { from: dates[100], to: dates[600] },
    }).result;
    expect(backtest.refits[1]).toMatchObject({ date: dates[600], parameters });
    const quantile =
      0.03 / 252 + parameters.lambda * pricing.variance - 2.326348 * Math.sqrt(pricing.variance);
    expectWithin(backtest.thresholds.values[100], quantile, 1e-7);
  });

  test('shows that normal shocks understate the S&P 500’s tail', () => {
    const outcome = fit(sp500(), rolling({ every: 500 }));
    expect(meaning(outcome, 'Kupiec')).toMatch(/understates/);
    expect(outcome.presentation.charts.map((chart) => chart.title)).toContain('Drift of the persistence');
  });

  test('refuses a window that leaves nothing to test on', () => {
    expect(refusalOf(() => fit(pricesFrom(index.returns.slice(0, 1020)), rolling({}))).field).toBe(
      'rolling.window',
    );
  });
});
