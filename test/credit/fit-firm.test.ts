import { SurvivalCurve } from '../../src-core/credit/survival-curve.ts';
import { fromDayNumber } from '../../src-core/market/dates.ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src-core/contracts/black.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { Tally, variance } from '../../src-core/numerics/statistics.ts';
import { expectWithin, refusalOf, runJob, sp500 } from '../support/jobs.ts';
import { drawsOf, equityOf, history, offered } from './support.ts';

const fit = (input, data?) => runJob('fit-firm', { rate: 0.05, ...input }, data);

describe('from two numbers', () => {
  test.each([1, 1e6, 1e-6])('the unit of money does not matter: × %f', (scale) => {
    const { result } = fit({ equity: 45.63 * scale, equityVolatility: 0.7306, debt: 100 * scale });
    expectWithin(result.assets / scale, 140, 0.005);
    expectWithin(result.assetVolatility, 0.25, 5e-5);
  });

  test('the debt’s value and recovery agree with simulation', () => {
    const { result, offers } = fit({ equity: 3, equityVolatility: 0.8, debt: 10, drift: 0.12 });
    const { assets, assetVolatility: volatility } = result;
    const [random, paid, recovered, real] = [new Random(1), new Tally(), new Tally(), new Tally()];
    for (let path = 0; path < 200_000; path++) {
      const growth = Math.exp(volatility * random.normal() - volatility ** 2 / 2);
      const end = assets * growth * Math.exp(0.05);
      paid.add(Math.exp(-0.05) * Math.min(end, 10));
      if (end < 10) recovered.add(end / 10);
      real.add(Number(assets * growth * Math.exp(0.12) < 10));
    }
    expectWithin(result.debtValue, paid.mean, 3 * paid.standardError);
    expectWithin(result.expectedRecovery, recovered.mean, 3 * recovered.standardError);
    expectWithin(result.realWorld.defaultProbability, real.mean, 3 * real.standardError);
    expectWithin(10 * Math.exp(-0.05 - result.creditSpread), assets - 3, 1e-12);
    expect(offers[0]).toEqual({ slot: 'firm', value: { assets, debt: 10, volatility, drift: 0.12 } });
  });

  test('any equity, however thin or wild, is repriced', () => {
    const firms = fc.record({
      equity: fc.integer({ min: -59, max: 59 }).map((power) => 10 ** (power / 10)),
      equityVolatility: fc.constantFrom(0.001, 0.05, 0.3, 1, 2.5, 5),
      horizon: fc.constantFrom(0.01, 1, 10, 50),
      rate: fc.constantFrom(-0.02, 0, 0.1),
    });
    fc.assert(
      fc.property(firms, (firm) => {
        const { result } = fit({ ...firm, debt: 1 });
        const deviation = result.assetVolatility * Math.sqrt(firm.horizon);
        const equity = blackPrice('call', result.assets, Math.exp(-firm.rate * firm.horizon), deviation);
        expectWithin(equity / firm.equity, 1, 1e-8);
        expectWithin(result.equityVolatility / firm.equityVolatility, 1, 1e-8);
        expect(result.creditSpread).toBeGreaterThanOrEqual(0);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test('equity in millions against debt in full is caught', () => {
    expect(refusalOf(() => fit({ equity: 4e5, equityVolatility: 0.3, debt: 3e12 })).field).toBe('equity');
    expect(fit({ equity: 4e5, equityVolatility: 0.3, debt: 4e8 }).warnings.join()).toMatch(/millions/);
  });
});

describe('from share prices', () => {
  const TERMS = { source: 'history', prices: { dataset: 'Firm' }, shares: 10, debt: 100, lookback: 200 };

  /** Assets of 115 with a drift of 6% and a volatility of 20%, and a stock whose correlation with them is 0.6. */
  function simulate(days, seed) {
    const random = new Random(seed);
    const [assets, stock] = [[115], [50]];
    for (let day = 0; day < days; day++) {
      const shock = random.normal();
      assets.push(assets[day] * Math.exp(0.04 / 252 + (0.2 * shock) / Math.sqrt(252)));
      stock.push(stock[day] * Math.exp(0.02 * (0.6 * shock + 0.8 * random.normal())));
    }
    const prices = assets.map((value) => equityOf(value, 100, 0.2, 0.05) / 10);
    return { assets, data: { Firm: history('prices', prices), Stock: history('prices', stock) } };
  }

  test('known assets, volatility, drift and correlation come back', () => {
    const { assets, data } = simulate(2520, 1);
    const { result, offers } = fit({ ...TERMS, stock: { dataset: 'Stock' } }, data);
    const errors = result.standardErrors;
    expectWithin(result.assetVolatility, 0.2, 3 * errors.volatility);
    expectWithin(result.history.growth, 0.06, 3 * errors.drift);
    expectWithin(result.assets, assets.at(-1), 3 * errors.assets + 1e-9);
    expectWithin(result.correlation.value, 0.6, 3 * result.correlation.standardError);
    expect(errors.volatility).toBeLessThan(0.006);
    expect(offers.map((offer) => offer.slot)).toEqual(['firm', 'asset-correlation', 'credit-curve']);
  });

  test('prices on every day of the week are counted at 365 a year', () => {
    const { content } = simulate(500, 3).data.Firm;
    const daily = {
      type: 'prices',
      content: { ...content, dates: content.dates.map((_, day) => fromDayNumber(15_000 + day)) },
    };
    const { result, caveats } = fit(TERMS, { Firm: daily });
    expect(caveats.map(({ code }) => code)).toContain('steps-from-dates');
    expect(result).toEqual(fit({ ...TERMS, stepsPerYear: 365 }, { Firm: daily }).result);
    expect(result.history).toMatchObject({ stepsPerYear: 365, lastPrice: content.values.at(-1) });
  });

  test('its Merton curve has the default probability of each horizon', () => {
    const run = fit(TERMS, simulate(252, 4).data);
    const { assets, assetVolatility: volatility } = run.result;
    const curve = new SurvivalCurve(offered(run, 'credit-curve').intensity);
    expectWithin(curve.defaultProbability(1), run.result.defaultProbability, 1e-12);
    const slope =
      (equityOf(assets, 100.001, volatility / 2, 0.0125) - equityOf(assets, 99.999, volatility / 2, 0.0125)) /
      0.002;
    expectWithin(curve.survival(0.25), -slope * Math.exp(0.0125), 1e-7);
  });

  test('draws scatter by the standard errors, and keep today’s equity', () => {
    const run = fit({ ...TERMS, stock: { dataset: 'Stock' } }, simulate(504, 1).data);
    const draws = drawsOf('fit-firm', run, 2000);
    const scatter = (read) => Math.sqrt(variance(draws.map(read)));
    const { standardErrors, correlation, equity } = run.result;
    expectWithin(scatter((draw) => draw.assetVolatility) / standardErrors.volatility, 1, 0.06);
    expectWithin(scatter((draw) => draw.assets) / standardErrors.assets, 1, 0.1);
    expectWithin(scatter((draw) => draw.drift) / standardErrors.drift, 1, 0.06);
    expectWithin(scatter((draw) => draw.correlation.value) / correlation.standardError, 1, 0.06);
    expectWithin(equityOf(draws[0].assets, 100, draws[0].assetVolatility, 0.05), equity, 1e-9);
  });

  test('the volatility is unbiased, and its standard error is its scatter', () => {
    const [misses, squares] = [new Tally(), new Tally()];
    for (let seed = 0; seed < 100; seed++) {
      const { result } = fit(TERMS, simulate(252, seed).data);
      misses.add(result.assetVolatility - 0.2);
      squares.add(((result.assetVolatility - 0.2) / result.standardErrors.volatility) ** 2);
    }
    expectWithin(misses.mean, 0, 3 * misses.standardError);
    expectWithin(squares.mean, 1, 3 * squares.standardError);
  });

  test('equity that earns the interest rate gives assets that earn it too, whatever the debt', () => {
    const prices = Array.from(
      { length: 253 },
      (_, day) => 10 * Math.exp((0.05 * day) / 252 + 1e-4 * (day % 2)),
    );
    const { result } = fit({ ...TERMS, debt: 900 }, { Firm: history('prices', prices) });
    expect(result.history.growth).toBeLessThan(0.01);
    expectWithin(result.drift, 0.05, 1e-5);
  });

  test('with almost no debt, the assets are the equity', () => {
    const data = { Firm: sp500() };
    const { result } = fit({ ...TERMS, debt: 1, lookback: undefined }, data);
    expect(result.history).toMatchObject({ firstDate: '2018-04-17', lastDate: '2020-04-17' });
    const prices = data.Firm.content.values.slice(-result.history.observations - 1);
    const returns = prices.slice(1).map((price, i) => Math.log(price / prices[i]));
    const average = returns.reduce((total, value) => total + value) / returns.length;
    const spread = returns.reduce((total, value) => total + (value - average) ** 2, 0) / returns.length;
    expectWithin(result.assetVolatility / Math.sqrt(252 * spread), 1, 1e-4);
    expectWithin(
      result.history.logLikelihood,
      (-returns.length / 2) * (Math.log(2 * Math.PI * spread) + 1),
      0.01,
    );
  });

  test('a From date overrules the usual two years', () => {
    const prices = { dataset: 'Firm', from: '2015-01-01' };
    const { result } = fit({ ...TERMS, prices, debt: 1e5, lookback: undefined }, { Firm: sp500() });
    expect(result.history.firstDate).toBe('2015-01-02');
  });

  test.each([
    ['constant', Array(300).fill(5)],
    ['too few', [5, 6, 5, 7]],
    ['negative', Array.from({ length: 300 }, (_, i) => 200 - i)],
  ])('%s prices are refused', (_, prices) => {
    expect(refusalOf(() => fit(TERMS, { Firm: history('prices', prices) })).field).toBe('prices');
  });
});
