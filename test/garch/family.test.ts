import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitModel } from '../../src-core/calibration/garch/fit.ts';
import { sampleAgainst, sampleAlone } from '../../src-core/calibration/garch/model.ts';
import { LikelihoodProblem } from '../../src-core/calibration/garch/problem.ts';
import { between, logReturns } from '../../src-core/market/series.ts';
import { minimiseNewton } from '../../src-core/numerics/newton.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { mean, variance } from '../../src-core/numerics/statistics.ts';
import { student } from '../../src-core/numerics/student.ts';
import { expectWithin, refusalOf, runJob, sp500 } from '../support/jobs.ts';
import { fit, INDEX, pricesFrom, simulate, simulateStock } from './support.ts';
import { plainFilter, simulateModel, TRUTHS } from './plain-family.ts';

const SP500 = sp500();
const PAPER = { prices: { to: '2018-05-31' } };
const CANDIDATES = Object.keys(TRUTHS).flatMap((model) =>
  ['normal', 'student'].map((shocks) => [model, shocks]),
);
const truthOf = (model, shocks) => ({
  ...TRUTHS[model],
  ...(shocks === 'student' && { degreesOfFreedom: 6 }),
});
const alone = (model, shocks, fixed = {}) => ({ model, shocks, fixed: { ...fixed, marketBeta: 0 } });
const fitReturns = (values, input = {}, dates = null) =>
  runJob(
    'fit-garch',
    { returns: { dataset: 'FX' }, ...input },
    { FX: { type: 'returns', content: { dates, values } } },
  );

describe.each(CANDIDATES)('%s with %s shocks', (model, shocks) => {
  const truth = truthOf(model, shocks);
  const returns = simulateModel(model, truth, 6000, 11);
  const { result } = fit(pricesFrom(returns), { model, shocks });

  test('has the plain sum’s likelihood, gradient and scores', () => {
    const short = returns.slice(0, 400);
    const problem = new LikelihoodProblem(sampleAlone(Float64Array.from(short)), alone(model, shocks));
    const x = problem.startAt([...problem.process.starts.inner, ...problem.process.starts.outer][0]);
    const terms = (at) => plainFilter(model, problem.parametersAt(at), short).terms;
    const { value, gradient } = problem.evaluate(x);
    expectWithin(-value - 200 * Math.log(2 * Math.PI), 400 * mean(terms(x)), 1e-8);
    const free = x.flatMap((_, i) => (problem.lower[i] < problem.upper[i] ? [i] : []));
    const scores = free.map((i) => {
      const [up, down] = [1e-6, -1e-6].map((step) => terms(x.with(i, x[i] + step)));
      return up.map((term, t) => (down[t] - term) / 2e-6);
    });
    const products = problem.scoreProducts(x);
    free.forEach((i, row) => {
      expectWithin(gradient[i], 400 * mean(scores[row]), 1e-5 * Math.sqrt(products[i][i]), `gradient ${i}`);
      free.forEach((j, column) => {
        const plain = 400 * mean(scores[row].map((score, t) => score * scores[column][t]));
        expectWithin(
          products[i][j],
          plain,
          1e-5 * Math.sqrt(products[i][i] * products[j][j]),
          `scores ${i}, ${j}`,
        );
      });
    });
  });

  test('recovers its parameters within 3.5 standard errors, of which both kinds agree', () => {
    const { robust, classical } = result.standardErrors;
    for (const key of Object.keys(truth).filter((name) => robust[name] !== null)) {
      expectWithin(result.parameters[key], truth[key], 3.5 * robust[key], key);
      expectWithin(robust[key] / classical[key], 1, 0.25, key);
    }
    expect(result.diagnostics.jarqueBera.pValue).toBeGreaterThan(0.01);
  });

  test('filters today’s variance, and forecasts it as simulation does', () => {
    const { next } = plainFilter(model, result.parameters, returns);
    expectWithin(result.currentVolatility, Math.sqrt(252 * next), 1e-9);
    const random = new Random(5);
    const ends = Array.from(
      { length: 4000 },
      () => 252 * simulateModel(model, result.parameters, 21, random, next).variance,
    );
    const { steps, volatility } = result.forecast;
    expectWithin(volatility[steps.indexOf(22)] ** 2, mean(ends), 4 * Math.sqrt(variance(ends) / ends.length));
    expectWithin(
      result.termStructure.at(-1).value / result.longRunVolatility,
      1,
      result.pricing ? 0.03 : 1e-6,
    );
  });

  test('keeps its likelihood with any one parameter held at the estimate', () => {
    const sample = sampleAlone(Float64Array.from(returns.slice(0, 1200)));
    const free = fitModel(sample, alone(model, shocks));
    for (const key of Object.keys(truth).filter((name) => model !== 'garch' || name !== 'gamma')) {
      const held = fitModel(sample, alone(model, shocks, { [key]: free.parameters[key] }));
      expectWithin(held.logLikelihood, free.logLikelihood, 1e-3, key);
      expect([held.freeParameters + 1, held.standardErrors.robust[key]]).toEqual([free.freeParameters, null]);
    }
  });
});

test('the vector kernel gives the cost, gradient and information of the plain recursion', () => {
  const index = simulate(INDEX, 900, 3);
  const [stock, market, variances] = [simulateStock(index, 1.3, 4), index.returns, index.variances].map(
    (values) => Float64Array.from(values),
  );
  for (const [sample, fixed] of [
    [sampleAlone(stock), { marketBeta: 0 }],
    [sampleAgainst(stock, market, variances), {}],
  ]) {
    const fast = new LikelihoodProblem(sample, { model: 'heston-nandi', shocks: 'normal', fixed });
    const plain = new LikelihoodProblem(sample, fast.specification, {
      ...fast.process,
      normalCost: undefined,
    });
    for (const start of fast.process.starts.inner) {
      const [found, expected] = [fast, plain].map((problem) =>
        Object.values(problem.evaluate(problem.startAt(start), 4)).flat(2),
      );
      expected.forEach((value, i) => expectWithin(found[i], value, 1e-9 * (1 + Math.abs(value))));
    }
  }
});

test.each([
  ['garch', 'normal', 14976.013, 0.881859],
  ['garch', 'student', 15067.562, 0.895603],
  ['gjr', 'normal', 15076.622, 0.889569],
  ['gjr', 'student', 15147.469, 0.893059],
  ['egarch', 'normal', 15083.084, 0.974137],
  ['egarch', 'student', 15161.24, 0.981762],
])('%s with %s shocks reaches SciPy’s peak on the S&P 500', (model, shocks, logLikelihood, beta) => {
  const { result, caveats } = fit(SP500, { ...PAPER, model, shocks });
  expectWithin(result.logLikelihood, logLikelihood, 0.002);
  expectWithin(result.parameters.beta, beta, 1e-5);
  expect(result.activeBounds).toEqual(model === 'gjr' ? ['alpha'] : []);
  expect(result.diagnostics.leverage?.pValue ?? 0).toBeLessThan(1e-9);
  expect(caveats.map(({ code }) => code)).toEqual(result.persistence > 0.995 ? ['long-run-differs'] : []);
});

test.each([2003, 2008, 2012, 2016])('GJR is not beaten by random starts on two years from %i', (year) => {
  const sample = sampleAlone(logReturns(between(SP500.content, `${year}-01-01`, `${year + 1}-12-31`).values));
  const problem = new LikelihoodProblem(sample, alone('gjr', 'student'));
  const found = fitModel(sample, problem.specification);
  const random = new Random(year);
  for (let start = 0; start < 15; start++) {
    const point = [30, 0.15, 0.2, 1, 0.1, 0.3].map((size) => size * random.uniform());
    const { value } = minimiseNewton(problem.scoring(), problem.startAt(point), { tolerance: 1e-3 });
    expect(value).toBeGreaterThan(problem.evaluate(found.point).value - 1e-3);
  }
});

test('EGARCH converges on the kink that many unchanged prices put at a mean of zero', () => {
  const returns = simulateModel('egarch', { ...TRUTHS.egarch, mean: 0 }, 2000, 3).map((r, t) =>
    t % 12 ? r : 0,
  );
  const found = fitModel(sampleAlone(Float64Array.from(returns)), alone('egarch', 'normal'));
  expect(found).toMatchObject({ converged: true, identified: true });
  for (const shift of [-1e-5, 1e-5]) {
    const { terms } = plainFilter(
      'egarch',
      { ...found.parameters, mean: found.parameters.mean + shift },
      returns,
    );
    expect(2000 * mean(terms)).toBeLessThan(found.logLikelihood);
  }
});

test.each(['garch', 'gjr', 'egarch', 'heston-nandi'])(
  '%s says which parameters returns with no clustering leave open',
  (model) => {
    const random = new Random(4);
    const { result, caveats } = fit(pricesFrom(Array.from({ length: 1500 }, () => 0.01 * random.normal())), {
      model,
      peak: 'sound',
    });
    expect(result.loose).toContain('beta');
    expect(
      caveats.find(({ code }) => code === 'loose-parameters' || code === 'not-identified').message,
    ).toContain('β');
  },
);

test('Student shocks reach a stock against its index', () => {
  const index = simulate(INDEX, 2500, 3);
  const { result, offers } = fit(
    pricesFrom(simulateStock(index, 1.3, 4)),
    { shocks: 'student' },
    pricesFrom(index.returns),
  );
  expectWithin(result.marketBeta, 1.3, 3 * result.standardErrors.robust.marketBeta);
  expect(result.parameters.degreesOfFreedom).toBeGreaterThan(20);
  expect(offers.map(({ slot }) => slot)).not.toContain('garch-stock');
});

test('the backtest takes its tail from the fitted Student distribution, and from earlier returns alone', () => {
  const returns = simulateModel('gjr', truthOf('gjr', 'student'), 700, 2);
  const input = { model: 'gjr', shocks: 'student' };
  const { backtest } = fitReturns(returns, {
    ...input,
    rollingRefit: true,
    rolling: { window: 600, every: 50 },
  }).result;
  const { parameters, currentVolatility } = fitReturns(returns.slice(0, 600), input).result;
  const quantile = student(parameters.degreesOfFreedom).quantile(0.01);
  expect(backtest.thresholds.dates[0]).toBe(601);
  expectWithin(
    backtest.thresholds.values[0],
    parameters.mean + (quantile * currentVolatility) / Math.sqrt(252),
    1e-7,
  );
});

describe('returns', () => {
  const returns = simulateModel('garch', TRUTHS.garch, 800, 6);
  const prices = pricesFrom(returns);
  const ofPrices = fit(prices, { model: 'garch' }).result;

  test('give the fit that their prices give, whether dated, undated or simple', () => {
    const dated = fitReturns(returns, { model: 'garch' }, prices.content.dates.slice(1));
    const undated = fitReturns(returns.map(Math.expm1), { model: 'garch', simpleReturns: true });
    for (const { result } of [dated, undated])
      expectWithin(result.logLikelihood, ofPrices.logLikelihood, 1e-7);
    expect([dated.result.lastDate, undated.result.lastDate]).toEqual([ofPrices.lastDate, 800]);
    expect(dated.result.path.volatility.at(-1)).toBe(ofPrices.path.volatility.at(-1));
    expect([dated, undated].map(({ caveats }) => caveats.map(({ code }) => code))).toEqual([
      [],
      ['steps-assumed'],
    ]);
    expect(JSON.stringify(undated.presentation)).not.toMatch(/NaN|undefined|"date"/);
  });

  test('stand for a stock only with a last price', () => {
    expect(fitReturns(returns, { model: 'garch' }).offers).toEqual([]);
    expect(fitReturns(returns, { model: 'garch', spot: 50 }).offers[0].value.spot).toBe(50);
  });

  test('in the wrong unit are queried, and undated ones have no window', () => {
    expect(
      fitReturns(
        returns.map((r) => 100 * r),
        { model: 'garch' },
      ).caveats.map(({ code }) => code),
    ).toContain('returns-unit');
    expect(
      refusalOf(() => fitReturns(returns, { returns: { dataset: 'FX', to: '2020-01-01' } })).message,
    ).toMatch(/no dates/);
  });
});

test('a lognormal pricer takes the forecast: its price is Black-Scholes at the forecast’s average', () => {
  const { result, offers } = fit(SP500, { model: 'egarch', shocks: 'student' });
  const stock = offers.find(({ slot, part }) => slot === 'stepped-stock' && !part).value;
  const priced = (volatility) =>
    runJob(
      'intensity',
      {
        option: { type: 'call', strike: stock.spot, maturity: 0.5 },
        rate: 0.02,
        stock: { ...stock, volatility },
        counterparty: { lossGivenDefault: 0.6, intensity: 0.02 },
        sharpeBound: 2,
      },
      {},
      true,
    ).result.defaultFree;
  expectWithin(
    priced(stock.volatility) / priced(result.forecast.average[result.forecast.steps.indexOf(126)]),
    1,
    1e-9,
  );
  const flat = offers.find(({ slot }) => slot === 'lognormal-stock');
  expectWithin(flat.value.volatility, result.forecast.average.at(-1), 1e-12);
  expect(flat.caution).toMatch(/next year/);
});

test.each([
  [{ model: 'garch', fixed: { gamma: 0.1 } }, 'fixed.gamma'],
  [{ model: 'gjr', fixed: { alpha: 0.3, beta: 0.9 } }, 'fixed'],
  [{ model: 'gjr', fixed: { alpha: 0.1, gamma: -0.2 } }, 'fixed'],
  [{ model: 'egarch', fixed: { beta: 1 } }, 'fixed'],
  [{ fixed: { degreesOfFreedom: 5 } }, 'fixed.degreesOfFreedom'],
  [{ fixed: { omega: -1 } }, 'fixed.omega'],
])('%j is refused', (input, field) => {
  expect(refusalOf(() => fit(SP500, input)).field).toBe(field);
});

test('any history gives a stationary fit or a refusal that names a field', () => {
  const cases = fc.record({
    candidate: fc.constantFrom(...CANDIDATES),
    seed: fc.nat(1000),
    count: fc.integer({ min: 100, max: 300 }),
    scale: fc.constantFrom(1e-3, 1, 20),
    zeros: fc.constantFrom(0, 0, 0.5, 0.97),
    jump: fc.constantFrom(0, 0, -0.7, 5),
    fixed: fc.constantFrom({}, {}, { alpha: 0 }, { beta: 0.9 }, { omega: 1e-6 }, { gamma: 0 }),
  });
  const property = fc.property(
    cases,
    ({ candidate: [model, shocks], seed, count, scale, zeros, jump, fixed }) => {
      const random = new Random(seed, 1);
      const returns = simulateModel('gjr', TRUTHS.gjr, count, seed).map((r) =>
        random.uniform() < zeros ? 0 : scale * r,
      );
      returns[count >> 1] += jump;
      let outcome;
      try {
        outcome = fit(pricesFrom(returns), { model, shocks, fixed });
      } catch (error) {
        return void expect(error).toMatchObject({ name: 'Refusal', field: expect.any(String) });
      }
      expect(outcome.result.persistence).toBeLessThan(1);
      expect(JSON.stringify(outcome.presentation)).not.toMatch(/NaN|undefined|Infinity/);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});
