import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src-core/contracts/black.ts';
import { Refusal } from '../../src-core/errors.ts';
import { hybrid } from '../../src-core/jobs/price/hybrid/index.ts';
import { bivariateNormalCdf } from '../../src-core/numerics/bivariate-normal.ts';
import { normalCdf } from '../../src-core/numerics/normal.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { covariance, variance } from '../../src-core/numerics/statistics.ts';
import { IndexPath, indexProcess } from '../../src-core/volatility/heston-nandi/index-process.ts';
import { expectWithin, runJob } from '../support/jobs.ts';
import {
  BASE,
  changed,
  constant,
  extremeInputs,
  garchWithin,
  inputsUpTo,
  logWithin,
  price,
  RICHER_MARKET,
  steady,
  within,
} from './support.ts';

const { jumps: JUMPS, secondGarch: SECOND } = RICHER_MARKET;
const rich = (changes = {}) => changed({ market: RICHER_MARKET, ...changes });

const poisson = (mean) => {
  const chances = [Math.exp(-mean)];
  while (chances.length <= mean || chances.at(-1) > 1e-13)
    chances.push((chances.at(-1) * mean) / chances.length);
  return chances;
};

/** With constant variances, and given the numbers of jumps before and after a date, both logs are normal. */
function byPoissonMixture({ rate: perYear, mean, deviation }, type, strike, steps) {
  const [stockBeta, assetBeta, shared, stockOwn, assetOwn] = [1.2, 0.8, 0.15 ** 2 + 0.1 ** 2, 0.01, 0.04];
  const [hazard, leverage, recovery, years] = [2e-3, 0.95, 0.4, steps / 252];
  /** Of a log price, given n jumps in t years. */
  const law = (beta, own, t, n) => ({
    centre:
      n * beta * mean -
      t * ((beta ** 2 * shared + own) / 2 + perYear * Math.expm1(beta * mean + (beta * deviation) ** 2 / 2)),
    width: Math.sqrt(t * (beta ** 2 * shared + own) + n * (beta * deviation) ** 2),
  });
  const k = Math.log(strike / 100);
  const totals = { defaultFree: 0, hybridAdjustment: 0, defaultProbability: 0, lossRate: 0 };
  poisson(perYear * years).forEach((chance, n) => {
    const { centre, width } = law(stockBeta, stockOwn, years, n);
    totals.defaultFree +=
      chance *
      (type === 'put'
        ? blackPrice('put', 100 * Math.exp(centre + width ** 2 / 2), strike, width)
        : normalCdf((k - centre) / width));
  });
  for (let step = 1; step <= steps; step++) {
    const [t, triggered] = [step / 252, Math.exp(-hazard * (step - 1)) * -Math.expm1(-hazard)];
    poisson(perYear * t).forEach((before, n) => {
      const v = law(assetBeta, assetOwn, t, n);
      const fails = (Math.log(leverage) - v.centre) / v.width;
      const cover = Math.exp(v.centre + v.width ** 2 / 2) / leverage;
      totals.defaultProbability += triggered * before * normalCdf(fails);
      totals.lossRate +=
        triggered * before * (normalCdf(fails) - recovery * cover * normalCdf(fails - v.width));
      poisson(perYear * (years - t)).forEach((after, m) => {
        const s = law(stockBeta, stockOwn, years, n + m);
        const rho = (stockBeta * assetBeta * (t * shared + n * deviation ** 2)) / (s.width * v.width);
        const moment = (i, j) =>
          (100 * Math.exp(s.centre + s.width ** 2 / 2)) ** i *
          cover ** j *
          Math.exp(i * j * rho * s.width * v.width) *
          bivariateNormalCdf(
            (k - s.centre) / s.width - i * s.width - j * rho * v.width,
            fails - j * v.width - i * rho * s.width,
            rho,
          );
        const paid = (j) => (type === 'put' ? strike * moment(0, j) - moment(1, j) : moment(0, j));
        totals.hybridAdjustment += triggered * before * after * (paid(0) - recovery * paid(1));
      });
    });
  }
  const input = changed({
    option: { type, strike, maturity: years },
    rate: 0,
    market: { garch: constant(0.15), secondGarch: constant(0.1), jumps: { rate: perYear, mean, deviation } },
    stock: { marketBeta: stockBeta, garch: constant(0.1) },
    counterparty: {
      debt: 95,
      recovery,
      marketBeta: assetBeta,
      garch: constant(0.2),
      intensity: steady(hazard),
    },
  });
  return { input, ...totals };
}

describe.each(['put', 'digital-put'])('a %s under constant variances and jumps', (type) => {
  test.each([
    ['crashes', JUMPS, 95, 40],
    ['one day, which only a crash reaches', JUMPS, 85, 1],
    ['rare ruin', { rate: 0.02, mean: -1, deviation: 0.4 }, 80, 15],
    [
      'many jumps of one size, whose series fades and revives',
      { rate: 60, mean: -0.08, deviation: 0 },
      95,
      25,
    ],
    ['rallies', { rate: 4, mean: 0.1, deviation: 0.05 }, 105, 20],
  ])('is a Poisson mixture of bivariate normals: %s', (_, jumps, strike, steps) => {
    const exact = byPoissonMixture(jumps, type, strike, steps);
    const { errors, crash, ...result } = price(exact.input, false);
    expectWithin(result.defaultFree, exact.defaultFree, errors.defaultFree);
    expectWithin(result.hybridAdjustment, exact.hybridAdjustment, errors.adjustment);
    expectWithin(result.defaultProbability, exact.defaultProbability, errors.probability);
    expectWithin(
      result.standardCva,
      exact.lossRate * exact.defaultFree,
      errors.probability * exact.defaultFree,
    );
    expectWithin(
      result.wrongWayAdjustment,
      exact.hybridAdjustment - exact.lossRate * exact.defaultFree,
      2 * errors.adjustment,
    );
    expectWithin(result.lossGivenDefault, exact.lossRate / exact.defaultProbability, 5e-3);
    const calm = byPoissonMixture({ ...jumps, rate: 0 }, type, strike, steps);
    expectWithin(crash.adjustment, exact.hybridAdjustment - calm.hybridAdjustment, crash.error);
  });
});

test.each(['put', 'digital-call'])(
  'both engines agree on a %s with jumps, two factors and a loaded trigger',
  (type) => {
    const intensity = { initial: 2e-3, omega: 0, persistence: 0.8, marketLoading: 2e-3, ownLoading: 1e-3 };
    const input = rich({
      option: { type, strike: 98, maturity: 20 / 252 },
      counterparty: { debt: 96, intensity },
    });
    const series = price(input, false);
    const { standardErrors, ...simulated } = price({ ...input, engine: 'simulation', paths: 40_000 }, false);
    for (const [name, error] of Object.entries(standardErrors)) {
      const [ours, theirs] = [series, simulated].map((result) =>
        name === 'delta' ? result.delta.defaultFree : result[name],
      );
      expectWithin(ours, theirs, 4 * error, name);
    }
    expectWithin(series.crash.adjustment, simulated.crash.adjustment, 4 * simulated.crash.error);
    expectWithin(series.standardCva, simulated.standardCva, 4 * standardErrors.hybridAdjustment);
    for (const name of ['hybridAdjustment', 'triggerProbability', 'defaultProbability']) {
      expectWithin(
        series.profile[10][name],
        simulated.profile[10][name],
        4 * standardErrors[name],
        `profile of ${name}`,
      );
      expectWithin(series.profile.at(-1)[name], series[name], 1e-12);
    }
  },
);

test('the two factors may change places when the trigger loads on neither, and jumps at no rate are none', () => {
  const shorter = { option: { maturity: 0.5 }, counterparty: { intensity: steady(1e-3) } };
  const one = price(rich(shorter));
  const other = price(
    rich({ ...shorter, market: { garch: SECOND, secondGarch: BASE.market.garch, jumps: JUMPS } }),
  );
  expectWithin(one.hybrid, other.hybrid, one.errorEstimate);
  expect(price(changed({ market: { jumps: { ...JUMPS, rate: 0 } } }))).toEqual(price(BASE));
});

test('a digital is the slope of a vanilla in its strike, and a call and a put together pay 1', () => {
  const at = (type, strike) => price(rich({ option: { type, strike, maturity: 0.25 }, accuracy: 1e-9 }));
  const [call, put, below, above] = [
    at('digital-call', 105),
    at('digital-put', 105),
    at('call', 104.99),
    at('call', 105.01),
  ];
  for (const model of ['defaultFree', 'hybrid', 'reducedForm']) {
    expectWithin(call[model], (below[model] - above[model]) / 0.02, 2e-7, model);
    expectWithin(
      call.delta[model],
      (below.delta[model] - above.delta[model]) / 0.02,
      1e-7,
      `delta of ${model}`,
    );
  }
  expectWithin(call.defaultFree + put.defaultFree, Math.exp(-0.05 / 4), 1e-11);
  expectWithin(call.wrongWayAdjustment + put.wrongWayAdjustment, 0, 1e-8);
  expect(call.impliedVolatility.defaultFree).toBeNull();
});

test('in any market, prices keep their bounds and the error estimate covers the true error', () => {
  const additions = fc.record({
    jumps: fc.record({ rate: logWithin(0.02, 10), mean: within(-0.3, 0.05), deviation: within(0, 0.2) }),
    secondGarch: fc.option(garchWithin(0.03, 0.2), { nil: undefined }),
  });
  const types = fc.constantFrom('call', 'put', 'digital-call', 'digital-put');
  const property = fc.property(inputsUpTo(400), additions, types, (plain, added, type) => {
    const input = { ...plain, option: { ...plain.option, type }, market: { ...plain.market, ...added } };
    const [rough, fine] = [1e-6, 1e-9].map((accuracy) => price({ ...input, accuracy }));
    const error = (name) => rough.errors[name] + fine.errors[name];
    expectWithin(rough.hybridAdjustment, fine.hybridAdjustment, error('adjustment'), 'adjustment');
    expectWithin(rough.defaultProbability, fine.defaultProbability, error('probability'), 'probability');
    expectWithin(rough.defaultFree, fine.defaultFree, error('defaultFree'), 'default-free');
    expect(rough.hybrid).toBeGreaterThanOrEqual(0);
    expect(rough.hybrid).toBeLessThanOrEqual(rough.defaultFree);
    if (type.startsWith('digital'))
      expect(rough.defaultFree).toBeLessThanOrEqual(Math.exp(-input.rate * rough.years));
  });
  fc.assert(property, { seed: 7, numRuns: 25, endOnFailure: true });
});

test('extreme jumps are priced within bounds, or refused at a field', () => {
  const jumps = fc.record({ rate: logWithin(1e-6, 100), mean: within(-3, 1), deviation: within(0, 1) });
  let priced = 0;
  const property = fc.property(
    extremeInputs(12),
    jumps,
    fc.constantFrom('put', 'call', 'digital-call'),
    (input, added, type) => {
      try {
        const given = {
          ...input,
          option: { ...input.option, type },
          market: { ...input.market, jumps: added },
        };
        const { result, presentation } = runJob('hybrid', given);
        expect(result.hybrid).toBeGreaterThanOrEqual(0);
        expect(result.hybrid).toBeLessThanOrEqual(result.defaultFree);
        expect([presentation.summary, ...presentation.remarks].join()).not.toMatch(/NaN|–/);
        priced++;
      } catch (error) {
        if (!(error instanceof Refusal && error.field)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 8, numRuns: 14, endOnFailure: true });
  expect(priced).toBeGreaterThan(10);
});

test('the volatilities and the correlation are those of one simulated step', () => {
  const input = rich({
    stock: { marketBeta: 1.6 },
    counterparty: { marketBeta: -0.7 },
    market: { secondGarch: SECOND, jumps: { rate: 20, mean: -0.03, deviation: 0.02 } },
  });
  const [random, index] = [new Random(1), new IndexPath(indexProcess(input.market, 252))];
  const [stock, assets] = [[], []];
  for (let draw = 0; draw < 200_000; draw++) {
    index.restart();
    index.step(random.normal(), random);
    for (const [returns, { marketBeta, garch }] of [
      [stock, input.stock],
      [assets, input.counterparty],
    ]) {
      returns.push(index.logReturn(marketBeta, 0) + Math.sqrt(garch.variance) * random.normal());
    }
  }
  const result = price({ ...input, option: { ...input.option, maturity: 0.1 } });
  expectWithin(result.stockVolatility / Math.sqrt(252 * variance(stock)), 1, 0.01);
  expectWithin(result.assetVolatility / Math.sqrt(252 * variance(assets)), 1, 0.01);
  expectWithin(
    result.correlation,
    covariance(stock, assets) / Math.sqrt(variance(stock) * variance(assets)),
    0.01,
  );
});

test('the forward, the ladder and each implied volatility reprice by Black’s formula', () => {
  const input = rich({ option: { type: 'put', maturity: 0.501 }, stock: { dividendYield: 0.02 } });
  const { forward, years, steps, ladder, ...result } = price(input, false);
  expect([steps, years]).toEqual([126, 0.5]);
  expectWithin(forward, 100 * Math.exp(0.015), 1e-12);
  const alone = price({ ...input, option: { ...input.option, strike: ladder[5].strike } });
  for (const model of ['defaultFree', 'hybrid', 'reducedForm']) {
    expectWithin(ladder[5][model], alone[model], 2 * result.errorEstimate);
    for (const rung of [{ ...result, strike: 100 }, ...ladder.slice(0, 30)]) {
      const black = blackPrice('put', forward, rung.strike, rung.impliedVolatility[model] * Math.sqrt(years));
      expectWithin(black * Math.exp(-0.025), rung[model], 1e-8);
    }
  }
});

test('the standard CVA stands beside the adjustment with the reason for the gap, also for a saved result that lacks it', () => {
  const { result, input, presentation } = runJob('hybrid', rich({ option: { type: 'put', maturity: 0.5 } }));
  expect(presentation.headline.map(({ key }) => key).slice(2, 4)).toEqual([
    'hybridAdjustment',
    'standardCva',
  ]);
  expect(presentation.remarks.join(' ')).toMatch(/Standard CVA.*Wrong-way risk adds.*crash risk/);
  const older = { ...result, standardCva: undefined, lossGivenDefault: undefined, crash: undefined };
  expectWithin(hybrid.present(older, input).headline[3].value, result.standardCva, 1e-12);
});

test('shocks reach their size in the richer market', () => {
  const { input, result } = runJob(
    'hybrid',
    rich({ option: { strike: 100 * Math.exp(0.025), maturity: 0.5 } }),
    {},
    true,
  );
  const after = (factor, size) => price(hybrid.pricer.shock(input, factor, size).state);
  expectWithin(
    after('volatility', 0.1).impliedVolatility.defaultFree - result.impliedVolatility.defaultFree,
    0.1,
    1e-6,
  );
  expectWithin(after('correlation', -0.2).correlation - result.correlation, -0.2, 1e-9);
  const spreadOf = (given) => {
    const { standardCva, defaultFree } = price({ ...given, option: { ...given.option, maturity: 5 } });
    return -Math.log1p(-standardCva / defaultFree) / 5;
  };
  expectWithin(spreadOf(hybrid.pricer.shock(input, 'spread', 0.01).state) - spreadOf(input), 0.01, 2e-6);
});
