import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitModel } from '../../src-core/calibration/garch/fit.ts';
import { hestonNandiProcess } from '../../src-core/calibration/garch/processes/heston-nandi.ts';
import { sampleAgainst, sampleAlone } from '../../src-core/calibration/garch/model.ts';
import { plainLogLikelihood } from '../support/plain-likelihood.ts';
import { LikelihoodProblem } from '../../src-core/calibration/garch/problem.ts';
import { between, logReturns } from '../../src-core/market/series.ts';
import { minimiseNewton } from '../../src-core/numerics/newton.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { mean, variance } from '../../src-core/numerics/statistics.ts';
import { expectWithin, refusalOf, runJob, sp500 } from '../support/jobs.ts';
import { fit, INDEX, pricesFrom, simulate, simulateStock, STOCK } from './support.ts';

const hestonNandi = (fixed) => ({ model: 'heston-nandi', shocks: 'normal', fixed });
const fitSample = (sample, fixed) => fitModel(sample, hestonNandi(fixed));
const startFrom = (problem, shape) =>
  problem.startAt(hestonNandiProcess(problem.sample, problem.specification.fixed).locate(shape));

const SP500 = sp500();
const PAPER = { prices: { to: '2018-05-31' } };
const realReturns = (from, to) => logReturns(between(SP500.content, from, to).values);
const index = simulate(INDEX, 2500, 3);
const [indexPrices, stockPrices] = [index.returns, simulateStock(index, 1.3, 4)].map((r) => pricesFrom(r));

describe('the likelihood', () => {
  const sample = sampleAgainst(
    Float64Array.from(simulateStock(index, 1.3, 4)),
    Float64Array.from(index.returns),
    Float64Array.from(index.variances),
  );

  test.each([[{}], [{ beta: 0.8 }], [{ omega: 1e-6, gamma: 40 }]])(
    'and its gradient agree with the plain sum, with %o fixed',
    (fixed) => {
      const problem = new LikelihoodProblem(sample, hestonNandi(fixed));
      const plainCost = (x) => {
        const parameters = problem.parametersAt(x);
        const b = parameters.marketBeta;
        const own = sample.excess.map(
          (r, t) => r - b * sample.shock[t] + (b * b * sample.shockVariance[t]) / 2,
        );
        return -plainLogLikelihood(own, parameters) - (own.length * Math.log(2 * Math.PI)) / 2;
      };
      const x = startFrom(problem, { level: 1.2, persistence: 0.95, news: 0.7, leverage: 0.3, drift: 0.05 });
      const { value, gradient } = problem.evaluate(x);
      expectWithin(value, plainCost(x), 1e-7);
      gradient.forEach((slope, i) => {
        const expected = (plainCost(x.with(i, x[i] + 1e-5)) - plainCost(x.with(i, x[i] - 1e-5))) / 2e-5;
        if (problem.lower[i] < problem.upper[i]) expectWithin(slope, expected, 1e-4, `coordinate ${i}`);
      });
    },
  );
});

describe('the search', () => {
  test.each([
    ['2000-01-03', '2018-05-31', 4631, 15026.0367],
    ['2006-01-01', '2008-06-30', 626, 2099.631],
  ])('reaches the best of 40 starts in SciPy on the S&P 500 from %s to %s', (from, to, count, peak) => {
    const { result } = fit(SP500, { prices: { from, to } });
    expect(result.observations).toBe(count);
    expectWithin(result.logLikelihood, peak, 0.01);
  });

  test('runs through 4,631 returns fewer than 400 times', () => {
    expect(
      fitSample(sampleAlone(realReturns('2000-01-03', '2018-05-31')), { marketBeta: 0 }).passes,
    ).toBeLessThan(400);
  });

  test.each([2000, 2003, 2006, 2009, 2012, 2015, 2018])(
    'is not beaten by 40 random starts on two years from %i',
    (year) => {
      const sample = sampleAlone(realReturns(`${year}-01-01`, `${year + 1}-12-31`));
      const problem = new LikelihoodProblem(sample, hestonNandi({ marketBeta: 0 }));
      const found = fitSample(sample, { marketBeta: 0 }).logLikelihood;
      const random = new Random(year);
      for (let start = 0; start < 40; start++) {
        const [level, memory, news, leverage] = Array.from({ length: 4 }, () => random.uniform());
        const shape = {
          level: 0.4 * 10 ** level,
          persistence: 1 - Math.exp(-8 * memory),
          news,
          leverage: 2 * leverage - 1,
        };
        const { x } = minimiseNewton(problem.scoring(), startFrom(problem, shape), { tolerance: 1e-3 });
        expect(plainLogLikelihood(sample.excess, problem.parametersAt(x))).toBeLessThan(found + 1e-3);
      }
    },
  );

  test.each([1, 2, 4, 6])(
    'finds a peak at β = 0 with γ in the thousands, and warns of it (seed %i)',
    (seed) => {
      // With ω = 0 too, the variance can all but vanish for a step, and the peak is then a needle.
      const truth = { omega: 1e-7, alpha: 1.2e-7, beta: 0, gamma: 2880, lambda: 0 };
      const { returns } = simulate(truth, 1500, seed);
      const { result, warnings } = fit(pricesFrom(returns));
      expect(result.logLikelihood).toBeGreaterThan(plainLogLikelihood(Float64Array.from(returns), truth));
      expect(result.parameters.gamma).toBeGreaterThan(1000);
      expect(warnings.join()).toMatch(/β at or near 0/);
    },
  );
});

describe('estimates', () => {
  test('recover the parameters of an index and a stock', () => {
    const long = simulate(INDEX, 20_000, 1);
    const { result } = fit(pricesFrom(simulateStock(long, 1.3, 2)), {}, pricesFrom(long.returns));
    for (const [found, truth] of [
      [result.market, INDEX],
      [result, { ...STOCK, marketBeta: 1.3 }],
    ]) {
      for (const key of Object.keys(truth)) {
        expectWithin(found.parameters[key], truth[key], 3 * found.standardErrors.robust[key], key);
      }
    }
  });

  test('and their errors match Nelder-Mead and numerical derivatives in SciPy', () => {
    const { parameters, standardErrors } = fit(SP500, PAPER).result;
    const reference = {
      alpha: [3.418834e-6, 3.72628e-7, 6.69295e-7],
      beta: [0.7567986, 0.015495, 0.0228486],
      gamma: [251.3628, 19.9348, 35.3124],
      lambda: [0.436853, 1.34053, 1.6447],
    };
    for (const [key, [value, classical, robust]] of Object.entries(reference)) {
      expectWithin(parameters[key] / value, 1, 2e-5, key);
      expectWithin(standardErrors.classical[key] / classical, 1, 1e-3, key);
      expectWithin(standardErrors.robust[key] / robust, 1, 1e-3, key);
    }
  });

  test('scatter over repeated samples as their standard errors say', () => {
    const [market, variances] = [index.returns, index.variances].map((values) => Float64Array.from(values));
    const fits = Array.from({ length: 50 }, (_, seed) =>
      fitSample(
        sampleAgainst(Float64Array.from(simulateStock(index, 1.3, 100 + seed)), market, variances),
        {},
      ),
    );
    for (const key of ['marketBeta', 'lambda', 'longRunVariance']) {
      const scatter = Math.sqrt(variance(fits.map((found) => found.parameters[key] ?? found[key])));
      // The deviation of 50 draws has a standard error of 10%.
      expectWithin(mean(fits.map((found) => found.standardErrors.robust[key])) / scatter, 1, 0.3, key);
    }
  });

  test('take the interest rate out of each return', () => {
    const earning = fit(pricesFrom(index.returns.map((r) => r + 0.05 / 252)), { rate: 0.05 }).result;
    expectWithin(earning.logLikelihood, fit(indexPrices).result.logLikelihood, 1e-6);
  });

  test('use only the dates that both histories have', () => {
    const thin = (values) => values.filter((_, t) => t % 100 !== 50);
    const gappy = (set) => ({
      type: 'prices',
      content: { dates: thin(set.content.dates), values: thin(set.content.values) },
    });
    const { result } = fit(stockPrices, {}, gappy(indexPrices));
    expect(result.observations).toBe(2475);
    expect(result.logLikelihood).toBe(fit(gappy(stockPrices), {}, gappy(indexPrices)).result.logLikelihood);
  });
});

describe('fixed parameters', () => {
  const free = fit(stockPrices, {}, indexPrices).result;
  const names = Object.keys(free.parameters);

  test.each([...names.map((name) => [[name]]), [['beta', 'gamma']], [names]])(
    '%j held at the estimate leave the fit as it is',
    (keys) => {
      const fixed = Object.fromEntries(keys.map((key) => [key, free.parameters[key]]));
      const { result } = fit(stockPrices, { fixed }, indexPrices);
      expect(result.parameters).toMatchObject(fixed);
      expectWithin(result.logLikelihood, free.logLikelihood, 1e-5);
      expectWithin(result.aic, free.aic - 2 * keys.length, 1e-4);
      expectWithin(result.bic, free.bic - Math.log(2500) * keys.length, 1e-4);
      for (const key of keys) expect(result.standardErrors.robust[key]).toBeNull();
    },
  );

  test('α = 0 gives the normal sample’s own mean, variance and standard error', () => {
    const { parameters, standardErrors } = fit(indexPrices, { fixed: { alpha: 0 } }).result;
    const h = variance(index.returns) * (1 - 1 / 2500);
    expectWithin(parameters.omega / h, 1, 1e-6);
    expectWithin(parameters.lambda * h, mean(index.returns), 1e-9);
    expectWithin(standardErrors.classical.omega / h, Math.sqrt(2 / 2500), 1e-6);
  });

  test.each([
    [{ alpha: 1e-5, gamma: 400 }, 'fixed', /not stationary.*1\.6/],
    [{ omega: 0, alpha: 0 }, 'fixed', /cannot both be 0/],
    [{ marketBeta: 1 }, 'market', /required/],
  ])('%o is refused', (fixed, field, message) => {
    expect(refusalOf(() => fit(indexPrices, { fixed }))).toMatchObject({
      field,
      message: expect.stringMatching(message),
    });
  });
});

describe('offers', () => {
  test('price an option as they stand, under the pricing measure', () => {
    const { result, offers } = fit(stockPrices, {}, indexPrices);
    const offered = Object.fromEntries(offers.map((offer) => [offer.slot, offer.value]));
    expect(new Set(offers.map((offer) => offer.asOf))).toEqual(new Set([result.lastDate]));
    const { gamma, lambda } = result.market.parameters;
    expect(offered['garch-market'].garch.gamma).toBe(gamma + lambda + 0.5);
    const stock = offered['garch-stock'];
    const priced = runJob('hybrid', {
      option: { type: 'call', strike: stock.spot, maturity: 0.25 },
      rate: 0,
      stock,
      market: offered['garch-market'],
      counterparty: {
        assets: 100,
        debt: 90,
        recovery: 0.5,
        marketBeta: 1,
        garch: offered['own-garch'],
        intensity: { initial: 1e-4, omega: 1e-6, persistence: 0.99, marketLoading: 0, ownLoading: 0 },
      },
    }).result;
    const volatility = result.forecast.pricingAverage[result.forecast.steps.indexOf(63)];
    expectWithin(priced.defaultFree / ((stock.spot * volatility * 0.5) / Math.sqrt(2 * Math.PI)), 1, 0.02);
  });

  test('come with a warning when the pricing measure makes the variance explosive', () => {
    const { result, warnings } = fit(indexPrices, {
      fixed: { alpha: 3e-6, beta: 0.89, gamma: 190, lambda: 5 },
    });
    expect(result.forecast.pricingAverage).toBeNull();
    expect(warnings.join()).toMatch(/explosive/);
  });
});

test('any history and any fixed parameters give a stationary fit or a refusal that names a field', () => {
  const histories = fc.record({
    seed: fc.nat(1000),
    count: fc.integer({ min: 100, max: 400 }),
    scale: fc.constantFrom(1e-3, 0.3, 1, 20),
    zeros: fc.constantFrom(0, 0, 0.5, 0.97),
    jump: fc.constantFrom(0, 0, -0.7, 5),
    againstIndex: fc.boolean(),
    fixed: fc.record(
      {
        omega: fc.constantFrom(0, 1e-6, 1),
        alpha: fc.constantFrom(0, 1e-12, 3e-6, 1),
        beta: fc.constantFrom(0, 0.9, 0.9998),
        gamma: fc.constantFrom(0, -50, 1e7),
        lambda: fc.constantFrom(-0.5, 1e4),
      },
      { requiredKeys: [] },
    ),
    useFixed: fc.boolean(),
  });
  const property = fc.property(
    histories,
    ({ seed, count, scale, zeros, jump, againstIndex, fixed, useFixed }) => {
      const random = new Random(seed, 1);
      const returns = simulate(STOCK, count, seed).returns.map((r) =>
        random.uniform() < zeros ? 0 : scale * r,
      );
      returns[count >> 1] += jump;
      let outcome;
      try {
        outcome = fit(pricesFrom(returns), useFixed ? { fixed } : {}, againstIndex ? indexPrices : undefined);
      } catch (error) {
        expect(error).toMatchObject({ name: 'Refusal', field: expect.any(String) });
        return;
      }
      expect(outcome.result.persistence).toBeLessThan(1);
      for (const key of ['omega', 'alpha', 'beta'])
        expect(outcome.result.parameters[key]).toBeGreaterThanOrEqual(0);
      expect(JSON.stringify(outcome.presentation)).not.toMatch(/NaN|undefined|Infinity/);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 80 });
});
