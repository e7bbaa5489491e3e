import { describe, expect, test } from 'vitest';
import { meanOverError } from '../../src-core/calibration/garch/compare.ts';
import { frequencyOf } from '../../src-core/calibration/garch/frequency.ts';
import { fromDayNumber } from '../../src-core/market/dates.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { mean, variance } from '../../src-core/numerics/statistics.ts';
import { expectWithin, sp500 } from '../support/jobs.ts';
import { plainFilter, simulateModel, TRUTHS } from './plain-family.ts';
import { fit, INDEX, pricesFrom, simulate } from './support.ts';

const codesOf = ({ caveats }) => caveats.map(({ code }) => code);
const days = (count, keep: (day: number) => boolean = () => true) =>
  Array.from({ length: count }, (_, t) => 18_000 + t)
    .filter(keep)
    .map(fromDayNumber);

describe('steps per year', () => {
  test.each([
    ['seven days', days(400), 365],
    ['seven days, with a month missing', days(400, (day) => day < 18_100 || day > 18_130), 365],
    ['six days', days(400, (day) => day % 7 !== 3), 313],
    ['Sunday to Thursday', days(400, (day) => day % 7 !== 1 && day % 7 !== 2), 252],
    ['an exchange’s weekdays', sp500().content.dates, 252],
    ['weeks', days(2000, (day) => day % 7 === 0), 52],
    ['months', days(5000).filter((date) => date.endsWith('-01')), 12],
    ['every third day', days(900, (day) => day % 3 === 0), 122],
  ])('come from dates on %s', (_, dates, expected) => {
    expect(frequencyOf(dates).stepsPerYear).toBe(expected);
  });

  const weekdays = pricesFrom(simulate(INDEX, 900, 2).returns);
  const everyDay = { type: 'prices', content: { ...weekdays.content, dates: days(901) } };

  test('annualise seven-day prices, are said aloud, and go with the offers', () => {
    const [usual, outcome] = [fit(weekdays), fit(everyDay)];
    expectWithin(
      outcome.result.longRunVolatility / usual.result.longRunVolatility,
      Math.sqrt(365 / 252),
      1e-12,
    );
    expect([codesOf(usual), codesOf(outcome)]).toEqual([[], ['steps-from-dates']]);
    expect(outcome.warnings[0]).toContain('365');
    expect(outcome.offers[0].implies).toEqual({ stepsPerYear: 365 });
  });

  test('that are given are used, and queried when the dates disagree', () => {
    const outcome = fit(everyDay, { stepsPerYear: 252 });
    expect([outcome.result.stepsPerYear, codesOf(outcome)]).toEqual([252, ['steps-differ-from-dates']]);
    expect(codesOf(fit(weekdays, { stepsPerYear: 260 }))).toEqual([]);
  });
});

test('a bad tick reaches the result by its date, and its fix leaves it out', () => {
  const prices = pricesFrom(simulate(INDEX, 900, 2).returns);
  const clean = fit(prices).result;
  prices.content.values[400] *= 1.4;
  const { about, fix } = fit(prices).caveats.find(({ code }) => code === 'bad-tick');
  expect(about).toBe(prices.content.dates[400]);
  const mended = fit(prices, { prices: { omit: fix.set['prices.omit'] } });
  expect(mended.warnings).toEqual([]);
  expectWithin(mended.result.lognormal.volatility, clean.lognormal.volatility, 0.001);
});

describe('the sound peak', () => {
  test('is the highest where that is sound', () => {
    expect(fit(sp500(), { peak: 'sound' }).result.parameters).toEqual(fit(sp500()).result.parameters);
  });

  test.each([1, 2, 4, 6])('passes over a fragile one, for a process that can be priced (seed %i)', (seed) => {
    const prices = pricesFrom(
      simulate({ omega: 1e-7, alpha: 1.2e-7, beta: 0, gamma: 2880, lambda: 0 }, 1500, seed).returns,
    );
    const highest = fit(prices);
    const { fix } = highest.caveats.find(({ code }) => code === 'fragile-peak');
    const sound = fit(prices, fix.set);
    expect(codesOf(sound)).not.toContain('fragile-peak');
    expect(sound.result.pricingPersistence).toBeLessThan(1);
    expect(codesOf(sound).includes('no-sound-peak')).toBe(sound.result.parameters.gamma === 0);
    expectWithin(sound.result.otherPeaks[0].logLikelihood, highest.result.logLikelihood, 1e-4);
  });
});

describe('comparing models', () => {
  const returns = simulateModel('gjr', { ...TRUTHS.gjr, degreesOfFreedom: 5 }, 1800, 8);
  const { result, presentation } = fit(pricesFrom(returns), { compare: true });
  const { models, forecasts } = result.comparison;

  test('ranks the true shocks and an asymmetric model first, and says what to use', () => {
    expect(models).toHaveLength(8);
    expect(models[0]).toMatchObject({ model: 'gjr', shocks: 'student', freeParameters: 6 });
    expect(presentation.summary).toMatch(
      /GJR with Student shocks describes the history best.*need Heston-Nandi with normal shocks/,
    );
    expect(presentation.tables[0].rows.map((row) => row[3])).toEqual(
      models.map(({ bic }) => bic - models[0].bic).sort((a, b) => a - b),
    );
  });

  test('lists each model as its own fit has it', () => {
    for (const { model, shocks, logLikelihood, aic, bic, tests } of models.slice(0, 3)) {
      const own = fit(pricesFrom(returns), { model, shocks }).result;
      expect(own).toMatchObject({ logLikelihood, aic, bic });
      expect(tests.archLm).toBe(own.diagnostics.archLm.pValue);
    }
  });

  test('scores forecasts that see only earlier returns', () => {
    const [losses, longLosses] = [[], []];
    let breaches = 0;
    for (let start = 0; start < forecasts; start += 150) {
      const seen = returns.slice(start, start + 1350);
      const { parameters, persistence } = fit(pricesFrom(seen.slice(0, 1200)), { model: 'garch' }).result;
      const { variances } = plainFilter('garch', parameters, seen, 1200);
      const longRun = parameters.omega / (1 - persistence);
      for (let t = 1200; t < 1350; t++) {
        losses.push(Math.log(variances[t]) + seen[t] ** 2 / variances[t]);
        breaches += seen[t] < parameters.mean - 2.326348 * Math.sqrt(variances[t]);
        if ((t - 1200) % 21 > 0 || t + 21 > 1350) continue;
        const expected =
          21 * longRun + ((variances[t] - longRun) * (1 - persistence ** 21)) / (1 - persistence);
        longLosses.push(Math.log(expected) + (21 * mean(seen.slice(t, t + 21).map((r) => r * r))) / expected);
      }
    }
    const { outOfSample } = models.find(({ model, shocks }) => model === 'garch' && shocks === 'normal');
    expectWithin(outOfSample.loss, mean(losses), 1e-6);
    expectWithin(outOfSample.longLoss, mean(longLosses), 1e-6);
    expect(outOfSample.breaches).toBe(breaches);
  });

  test('judges a difference of losses by a t that has unit variance when they are autocorrelated', () => {
    const random = new Random(3);
    const statistics = Array.from({ length: 1500 }, () => {
      let last = 0;
      return meanOverError(new Float64Array(1000).map(() => (last = 0.3 * last + random.normal())));
    });
    expectWithin(variance(statistics), 1, 0.25);
  });

  test('does without forecasts on a short history', () => {
    const short = fit(pricesFrom(returns.slice(0, 200)), { compare: true });
    expect(short.result.comparison.forecasts).toBe(0);
    expect(JSON.stringify(short.presentation)).not.toMatch(/NaN|undefined|Infinity/);
  });
});
