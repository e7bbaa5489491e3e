import { expect, test } from 'vitest';
import { blockResample, historyDraws } from '../../src-core/calibration/garch/bootstrap.ts';
import { volatilityOf } from '../../src-core/calibration/garch/curves.ts';
import { fitReturns } from '../../src-core/calibration/garch/fit-history.ts';
import { normalQuantile } from '../../src-core/numerics/normal.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { mean, sum, variance } from '../../src-core/numerics/statistics.ts';
import { histogram, spreadOf } from '../../src-core/risk/uncertainty.ts';
import { averageVolatility } from '../../src-core/volatility/volatility.ts';
import { plainFilter, simulateModel, TRUTHS } from '../garch/plain-family.ts';
import { INDEX, simulate, simulateStock } from '../garch/support.ts';
import { expectWithin } from '../support/jobs.ts';

const HISTORIES = 80;
const CONFIDENCE = 0.8;
/** Three standard errors of a share of the histories. */
const CHANCE = 3 * Math.sqrt((CONFIDENCE * (1 - CONFIDENCE)) / HISTORIES);

function covers(draws, truth) {
  const { lower, upper } = spreadOf(draws, [], CONFIDENCE);
  return Number(lower <= truth && truth <= upper);
}

// An at-the-money price rises with the average volatility to its maturity, so their intervals cover together.
test.each([
  ['heston-nandi', 'normal', { omega: 0, alpha: 3.4e-6, beta: 0.76, gamma: 250, lambda: -0.5 }],
  ['gjr', 'student', { ...TRUTHS.gjr, alpha: 0, gamma: 0.16, degreesOfFreedom: 7 }],
])(
  'intervals from %s with %s shocks and a parameter on its bound cover a week’s and a year’s volatility',
  (model, shocks, truth) => {
    const hits = Array.from({ length: HISTORIES }, (_, seed) => {
      const random = new Random(seed);
      const returns = simulateModel(model, truth, 1200, random);
      const draw = historyDraws(
        fitReturns({ own: Float64Array.from(returns) }, { model, shocks, fixed: {}, peak: 'sound' }),
      );
      const drawn = Array.from({ length: 24 }, () => draw(random)).flatMap((fits) =>
        fits ? [volatilityOf(fits, 252, true)] : [],
      );
      const real = {
        stepsPerYear: 252,
        factors: [{ loading: 1, process: { model, ...truth, variance: returns.variance } }],
      };
      return [5 / 252, 1].map((time) =>
        covers(
          drawn.map((volatility) => averageVolatility(volatility, time)),
          averageVolatility(real, time),
        ),
      );
    });
    for (const horizon of [0, 1]) expectWithin(mean(hits.map((hit) => hit[horizon])), CONFIDENCE, CHANCE);
  },
);

test('each draw filters today’s variance again, from the real returns', () => {
  const returns = simulateModel('egarch', TRUTHS.egarch, 800, 1);
  const fits = fitReturns(
    { own: Float64Array.from(returns) },
    { model: 'egarch', shocks: 'normal', fixed: {} },
  );
  const { own } = historyDraws(fits)(new Random(1));
  expect(own.parameters.beta).not.toBe(fits.own.parameters.beta);
  expectWithin(own.variances[800] / plainFilter('egarch', own.parameters, returns).next, 1, 1e-12);
});

test('a stock’s beta is drawn around its estimate, as widely as its standard error says', () => {
  const index = simulate(INDEX, 1000, 3);
  const [own, market] = [simulateStock(index, 1.3, 4), index.returns].map((values) =>
    Float64Array.from(values),
  );
  const fits = fitReturns({ own, market }, { model: 'heston-nandi', shocks: 'normal', fixed: {} });
  const [draw, random] = [historyDraws(fits), new Random(2)];
  const betas = Array.from({ length: 150 }, () => draw(random)).flatMap(
    (drawn) => drawn?.own.parameters.marketBeta ?? [],
  );
  const error = fits.own.standardErrors.robust.marketBeta;
  expectWithin(mean(betas), fits.own.parameters.marketBeta, 0.3 * error);
  expectWithin(Math.sqrt(variance(betas)) / error, 1, 0.2);
});

test('blocks of clustered returns cover their constant variance', () => {
  const hits = Array.from({ length: HISTORIES }, (_, seed) => {
    const random = new Random(seed);
    const returns = Float64Array.from(simulateModel('garch', TRUTHS.garch, 2500, random));
    return covers(
      Array.from({ length: 30 }, () => variance(blockResample(returns, random))),
      1e-4,
    );
  });
  expectWithin(mean(hits), CONFIDENCE, CHANCE);
});

test('the interval, shares and histogram of normal draws are the normal ones', () => {
  const draws = (deviation) =>
    Array.from({ length: 999 }, (_, k) => 10 + deviation * normalQuantile((k + 1) / 1000));
  const { lower, upper, shares } = spreadOf(draws(5), [draws(3), draws(4), []], 0.95);
  [lower, upper, ...shares].forEach((found, i) =>
    expectWithin(found, [10 - 9.79982, 10 + 9.79982, 0.36, 0.64, 0][i], 1e-5),
  );
  const { centres, shares: heights } = histogram(draws(5));
  expectWithin(sum(heights), 1, 1e-12);
  expectWithin(sum(heights.map((height, i) => height * centres[i])), 10, 0.01);
});
