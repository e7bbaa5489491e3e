import { expect, test } from 'vitest';
import { fit, INDEX, pricesFrom, simulate, simulateStock } from '../garch/support.ts';
import { centred, chiSquared, dot, multiplierTest, standardErrors } from './statistics.ts';
import {
  each,
  expectClose,
  integral,
  largest,
  mean,
  normalCdf,
  range,
  resultOf,
  rootMeanSquare,
  sum,
} from './support.ts';

const COUNT = 1500;
const index = simulate(INDEX, COUNT, 3);
const { returns } = index;
const prices = pricesFrom(returns);
const fitted = (input = {}, series = prices, market?) => fit(series, { rate: 0, ...input }, market).result;

const persistence = ({ alpha, beta, gamma }) => beta + alpha * gamma ** 2;
const longRunVariance = (model) => (model.omega + model.alpha) / (1 - persistence(model));
const next = ({ omega, alpha, beta, gamma }, h, z) =>
  omega + beta * h + alpha * (z - gamma * Math.sqrt(h)) ** 2;
const annual = (variance) => Math.sqrt(252 * variance);
const dynamicsOf = ({ parameters }) =>
  each(['omega', 'alpha', 'beta', 'gamma', 'lambda'], (key) => parameters[key]);
/** Charts keep a few digits. */
const DRAWN = 1e-3;

function filter(model, values) {
  const [variances, shocks] = [[longRunVariance(model)], []];
  for (const [t, value] of values.entries()) {
    shocks.push((value - model.lambda * variances[t]) / Math.sqrt(variances[t]));
    variances.push(next(model, variances[t], shocks[t]));
  }
  return {
    variances,
    shocks,
    terms: shocks.map((z, t) => -(Math.log(2 * Math.PI * variances[t]) + z * z) / 2),
  };
}

test('the summary, the forecast and the news impact follow from the parameters', () => {
  const result = fitted();
  const model = dynamicsOf(result);
  const { variances, terms } = filter(model, returns);
  const [today, logLikelihood, pricing] = [
    variances.at(-1),
    sum(terms),
    { ...model, gamma: model.gamma + model.lambda + 0.5 },
  ];
  const expected = (law, step) =>
    longRunVariance(law) + persistence(law) ** (step - 1) * (today - longRunVariance(law));
  const average = (law) =>
    result.forecast.steps.map((steps) => annual(mean(range(steps).map((i) => expected(law, i + 1)))));
  expectClose(
    result,
    {
      logLikelihood,
      aic: 10 - 2 * logLikelihood,
      bic: 5 * Math.log(COUNT) - 2 * logLikelihood,
      halfLife: Math.log(0.5) / Math.log(persistence(model)),
      longRunVolatility: annual(longRunVariance(model)),
      pricingPersistence: persistence(pricing),
      forecast: {
        volatility: result.forecast.steps.map((step) => annual(expected(model, step))),
        average: average(model),
        pricingAverage: average(pricing),
      },
    },
    1e-7,
  );
  const impact = (h) => result.newsImpact.shocks.map((z) => annual(next(model, h, z)));
  expectClose(
    result.newsImpact,
    { fromLongRun: impact(longRunVariance(model)), fromCurrent: impact(today) },
    DRAWN,
  );
  const volatility = annual(rootMeanSquare(centred(returns)) ** 2);
  expectClose(result.lognormal, { volatility, drift: 252 * mean(returns) + volatility ** 2 / 2 }, 1e-3);
  expectClose(
    result.standardErrors,
    standardErrors((at) => filter(at, returns).terms, model, { persistence, longRunVariance }),
    5e-3,
  );
});

test('the diagnostics are the textbook tests of the filtered shocks', () => {
  const result = fitted({ lags: 3 });
  const { shocks } = filter(dynamicsOf(result), returns);
  const squares = shocks.map((z) => z * z);
  const correlogram = (x) => range(20).map((k) => dot(x.slice(k + 1), x) / dot(x, x));
  const [plain, ofSquares] = [shocks, squares].map(centred).map(correlogram);
  const ljungBox = (rho) =>
    chiSquared(COUNT * (COUNT + 2) * sum(range(3).map((k) => rho[k] ** 2 / (COUNT - k - 1))), 3);
  const moment = (power) => mean(centred(shocks).map((z) => z ** power));
  const [skewness, kurtosis] = [moment(3) / moment(2) ** 1.5, moment(4) / moment(2) ** 2];
  const before = shocks.slice(0, -1);
  expectClose(
    result.diagnostics,
    {
      autocorrelations: { residuals: plain, squares: ofSquares },
      ljungBox: ljungBox(plain),
      ljungBoxSquares: ljungBox(ofSquares),
      archLm: multiplierTest(
        squares.slice(3),
        [1, 2, 3].map((lag) => squares.slice(3 - lag, -lag)),
      ),
      signBias: multiplierTest(
        squares.slice(1),
        [(z) => Number(z < 0), (z) => Math.min(z, 0), (z) => Math.max(z, 0)].map((f) => before.map(f)),
      ),
      jarqueBera: {
        skewness,
        kurtosis,
        ...chiSquared(COUNT * (skewness ** 2 / 6 + (kurtosis - 3) ** 2 / 24), 2),
      },
      largestShock: { size: shocks.find((z) => Math.abs(z) === largest(shocks)) },
      leverage: chiSquared(2 * (result.logLikelihood - fitted({ fixed: { gamma: 0 } }).logLikelihood), 1),
    },
    1e-4,
    0,
  );
  const sorted = shocks.toSorted((a, b) => a - b);
  const { normal, residuals } = result.quantilePlot;
  expectClose(
    residuals,
    normal.map((z) => sorted[Math.floor(normalCdf(z) * COUNT)]),
    DRAWN,
  );
});

test('against an index, the index is fitted alone and the stock on what it leaves', () => {
  const own = simulateStock(index, 0.8, 4);
  const stock = pricesFrom(own);
  const [result, alone] = [fitted({}, stock, prices), fitted()];
  expectClose(
    result.market,
    { ...each(Object.keys(result.market), (key) => alone[key]), name: 'Index' },
    1e-6,
  );
  const { variances } = filter(dynamicsOf(alone), returns);
  const ofStock = (at) =>
    filter(
      at,
      own.map((value, t) => value - at.marketBeta * (returns[t] + (variances[t] * (1 - at.marketBeta)) / 2)),
    );
  const model = { ...dynamicsOf(result), marketBeta: result.marketBeta };
  expectClose(
    result.standardErrors,
    standardErrors((at) => ofStock(at).terms, model, {}),
    5e-3,
  );
  const [path, shared] = [
    ofStock(model).variances,
    model.marketBeta ** 2 * longRunVariance(alone.parameters),
  ];
  expectClose(
    result.path.own,
    result.path.dates.map((date) => annual(path[stock.content.dates.indexOf(date)])),
    DRAWN,
  );
  expectClose(result.total.marketShare, shared / (shared + longRunVariance(model)), 1e-7);
});

test('every other peak has the likelihood, persistence and volatility of its parameters', () => {
  const series = [5, 6, 7].map((seed) => simulate({ ...INDEX, alpha: 1e-7 }, 400, seed).returns);
  const peaks = series.flatMap((values) =>
    fitted({}, pricesFrom(values)).otherPeaks.map((peak) => [peak, values]),
  );
  expect(peaks.length).toBeGreaterThan(0);
  for (const [peak, values] of peaks) {
    const model = dynamicsOf(peak);
    expectClose(
      peak,
      {
        logLikelihood: sum(filter(model, values).terms),
        persistence: persistence(model),
        longRunVolatility: annual(longRunVariance(model)),
      },
      1e-6,
    );
  }
});

test('the backtest counts and tests the breaches of its own rolling fits', () => {
  const { backtest } = fitted({
    rollingRefit: true,
    rolling: { window: 1000, every: 250, confidence: 0.9, shocks: 'model' },
  });
  const breached = backtest.refits.flatMap((refit, i) => {
    const model = dynamicsOf(refit);
    expectClose(
      refit,
      { persistence: persistence(model), longRunVolatility: annual(longRunVariance(model)) },
      1e-7,
    );
    return filter(model, returns.slice(250 * i, 250 * i + 1250))
      .shocks.slice(1000)
      .map((z) => Number(normalCdf(z) < 0.1));
  });
  const likelihood = (flags, chance = mean(flags)) =>
    sum(flags.map((flag) => Math.log(flag ? chance : 1 - chance)));
  const after = (state) => breached.slice(1).filter((_, t) => breached[t] === state);
  const [coverage, clustering] = [
    likelihood(breached) - likelihood(breached, 0.1),
    likelihood(after(0)) + likelihood(after(1)) - likelihood(breached.slice(1)),
  ];
  expectClose(
    backtest,
    {
      breaches: sum(breached),
      expectedBreaches: 50,
      repeats: sum(after(1)),
      kupiec: chiSquared(2 * coverage, 1),
      independence: chiSquared(2 * clustering, 1),
      conditionalCoverage: chiSquared(2 * (coverage + clustering), 2),
    },
    1e-6,
  );
  for (const { dates, values } of [backtest.returns, backtest.breachReturns])
    expectClose(
      values,
      dates.map((date) => returns[prices.content.dates.indexOf(date) - 1]),
      DRAWN,
    );
});

test('the comparison holds each model’s own fit, and its losses on returns that it has not seen', () => {
  const short = returns.slice(0, 756);
  const { models, forecasts } = fitted({ compare: true }, pricesFrom(short)).comparison;
  const standing = models.find(({ model, shocks }) => model === 'heston-nandi' && shocks === 'normal');
  const { logLikelihood, aic, bic, diagnostics } = fitted({}, pricesFrom(short));
  const tests = each(Object.keys(standing.tests), (name) => diagnostics[name].pValue);
  expectClose([forecasts, standing], [252, { logLikelihood, aic, bic, freeParameters: 5, tests }], 1e-6);

  const rolling = { window: 504, every: 63, confidence: 0.99, shocks: 'model' };
  const { refits, breaches, kupiec } = fitted({ rollingRefit: true, rolling }, pricesFrom(short)).backtest;
  const lossOver = (days) =>
    mean(
      refits.flatMap((refit, i) => {
        const [model, seen] = [dynamicsOf(refit), short.slice(63 * i, 63 * i + 567)];
        const [{ variances }, level] = [filter(model, seen), longRunVariance(model)];
        return range(63 / days).map((k) => {
          const start = 504 + k * days;
          const expected = sum(
            range(days).map((day) => level + persistence(model) ** day * (variances[start] - level)),
          );
          return (
            Math.log(expected) + sum(seen.slice(start, start + days).map((value) => value ** 2)) / expected
          );
        });
      }),
    );
  expectClose(
    standing.outOfSample,
    { loss: lossOver(1), longLoss: lossOver(21), breaches, coverage: kupiec.pValue },
    1e-6,
  );
  const lowest = Math.min(...models.map(({ outOfSample }) => outOfSample.loss));
  for (const { outOfSample } of models)
    expect(Math.sign(outOfSample.behindBest)).toBe(Math.sign(outOfSample.loss - lowest));
});

test('GARCH with Student’s shocks has the errors of its likelihood, and Student’s quantiles', () => {
  const fat = returns.map((value, t) => 3e-4 + value * [0.5, 1, 1.6][(t * t + (t >> 3)) % 3]);
  const { parameters, quantilePlot, ...result } = fitted(
    { model: 'garch', shocks: 'student' },
    pricesFrom(fat),
  );
  // With z = √(ν − 2) tan θ, the density of θ is in proportion to a power of its cosine.
  const mass = (degrees, upTo = Math.PI / 2) =>
    integral((angle) => Math.cos(angle) ** (degrees - 1), -Math.PI / 2, upTo);
  function terms({ omega, alpha, beta, mean: centre, degreesOfFreedom: degrees }) {
    const [squares, scale] = [fat.map((value) => (value - centre) ** 2), Math.log(mass(degrees))];
    let h = omega + (alpha + beta) * mean(squares);
    return squares.map((square) => {
      const term =
        -scale - (Math.log((degrees - 2) * h) + (degrees + 1) * Math.log1p(square / h / (degrees - 2))) / 2;
      h = omega + alpha * square + beta * h;
      return term;
    });
  }
  const model = each(['omega', 'alpha', 'beta', 'mean', 'degreesOfFreedom'], (key) => parameters[key]);
  expectClose(result.logLikelihood, sum(terms(model)), 1e-8);
  expectClose(result.standardErrors, standardErrors(terms, model, {}), 8e-3);
  const degrees = model.degreesOfFreedom;
  for (const i of [0, 10, 60])
    expectClose(
      mass(degrees, Math.atan(quantilePlot.student[i] / Math.sqrt(degrees - 2))) / mass(degrees),
      normalCdf(quantilePlot.normal[i]),
      5e-3,
    );
});

test('returns without dates go by their position, from 1', () => {
  const terms = {
    returns: { dataset: 'R' },
    model: 'gjr',
    rate: 0,
    rollingRefit: true,
    rolling: { window: 1000, every: 250 },
  };
  const undated = (values, more) =>
    resultOf(
      'fit-garch',
      { ...terms, ...more },
      { R: { type: 'returns', content: { dates: null, values } } },
    );
  const crashed = returns.with(699, -0.09);
  const { backtest, ...result } = undated(crashed);
  expectClose(result, { firstDate: 1, lastDate: COUNT, diagnostics: { largestShock: { date: 700 } } });
  expectClose(result.path.dates[result.path.volatility.indexOf(largest(result.path.volatility))], 700);
  for (const { dates, values } of [backtest.returns, backtest.breachReturns])
    expectClose(
      values,
      dates.map((date) => returns[date - 1]),
      DRAWN,
    );
  const { parameters } = undated(crashed.slice(250, 1250), { rollingRefit: false });
  expectClose(backtest.refits, [{ date: 1000 }, { date: 1250, parameters }], 5e-3, 1e-9);
});

test('returns are taken over the interest rate, as prices are', () => {
  const R = { type: 'returns', content: { dates: null, values: returns } };
  const { parameters } = resultOf('fit-garch', { returns: { dataset: 'R' }, rate: 0.05 }, { R });
  expectClose(
    parameters,
    fitted({}, pricesFrom(returns.map((value) => value - 0.05 / 252))).parameters,
    1e-4,
  );
});

test('the backtest shows whole returns, with the interest put back', () => {
  const { backtest } = fitted({ rate: 0.2, rollingRefit: true, rolling: { window: 1400, every: 100 } });
  const { dates, values } = backtest.returns;
  expectClose(
    values,
    dates.map((date) => returns[prices.content.dates.indexOf(date) - 1]),
    DRAWN,
  );
});

test('a rolling fit against an index is the plain fit of its window, Student’s shocks included', () => {
  const fat = (values) =>
    values.slice(0, 850).map((value, t) => value * [0.5, 1, 1.6][(t * t + (t >> 3)) % 3]);
  const [own, market] = [simulateStock(index, 0.8, 4), returns].map(fat);
  const over = (count, more) =>
    fitted(
      { shocks: 'student', ...more },
      pricesFrom(own.slice(0, count)),
      pricesFrom(market.slice(0, count)),
    );
  const { backtest } = over(850, { rollingRefit: true, rolling: { window: 800, every: 50 } });
  const plain = over(800);
  expectClose(backtest.refits[0].parameters, plain.parameters, 5e-3, 1e-9);
  expectClose(
    plain.market.parameters,
    fitted({ shocks: 'student' }, pricesFrom(market.slice(0, 800))).parameters,
    1e-6,
  );
});
