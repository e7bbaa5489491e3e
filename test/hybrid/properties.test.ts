import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Refusal } from '../../src-core/errors.ts';
import { Lanes } from '../../src-core/volatility/heston-nandi/lanes.ts';
import { forgetEarlierWork } from '../../src-core/numerics/reuse.ts';
import { priceBySeries } from '../../src-core/models/hybrid/series.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { priceByPlainSum } from '../support/plain-sum.ts';
import { BASE, changed, extremeInputs, inputsUpTo, modelOf, price } from './support.ts';

function expectNoArbitrage(result, { option, stock, rate }) {
  const share = stock.spot * Math.exp(-(stock.dividendYield ?? 0) * result.years);
  const cash = option.strike * Math.exp(-rate * result.years);
  const [pays, costs] = option.type === 'call' ? [share, cash] : [cash, share];
  expect(result.defaultFree).toBeGreaterThanOrEqual(Math.max(pays - costs - 1e-12 * pays, 0));
  expect(result.defaultFree).toBeLessThanOrEqual(pays * (1 + 1e-12));
  for (const vulnerable of [result.hybrid, result.reducedForm]) {
    expect(vulnerable).toBeGreaterThanOrEqual(0);
    expect(vulnerable).toBeLessThanOrEqual(result.defaultFree);
  }
  expect(result.defaultProbability).toBeGreaterThanOrEqual(0);
  expect(result.defaultProbability).toBeLessThanOrEqual(result.triggerProbability);
  expect(result.triggerProbability).toBeLessThanOrEqual(1);
}

describe('no arbitrage', () => {
  test('prices are within bounds, monotone and convex in the strike', () => {
    const property = fc.property(inputsUpTo(756), (input) => {
      const result = price(input, false);
      expectNoArbitrage(result, input);
      const slack = 4 * result.errorEstimate;
      for (const model of ['defaultFree', 'hybrid', 'reducedForm']) {
        const rises = result.ladder.slice(1).map((rung, i) => rung[model] - result.ladder[i][model]);
        expect(
          Math.min(...rises.map((rise) => (input.option.type === 'put' ? rise : -rise))),
        ).toBeGreaterThan(-slack);
        expect(Math.min(...rises.slice(1).map((rise, i) => rise - rises[i]))).toBeGreaterThan(-slack);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 60 });
  });

  test.each([
    [1 / 252, 200],
    [0.1, 150],
  ])('far from the money: %f years, strike %i', (maturity, strike) => {
    for (const type of ['call', 'put']) {
      const input = changed({ option: { type, strike, maturity } });
      const result = price(input, false);
      expectNoArbitrage(result, input);
      if (type === 'call') expect(result.defaultFree).toBeLessThan(1e-3);
    }
  });

  test('extreme inputs are priced within bounds, or refused at a field', () => {
    let priced = 0;
    const property = fc.property(extremeInputs(60), (input) => {
      try {
        const { result, presentation } = runJob('hybrid', input);
        expectNoArbitrage(result, input);
        expect(presentation.summary).not.toMatch(/NaN|–/);
        priced++;
      } catch (error) {
        if (!(error instanceof Refusal && error.field)) throw error;
      }
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
    expect(priced).toBeGreaterThan(50);
  });

  test('a process that is not stationary is refused at its field', () => {
    const garch = { ...BASE.market.garch, beta: 0.9 };
    expect(refusalOf(() => price(changed({ market: { garch } }))).field).toBe('market.garch');
  });
});

test('the error estimate covers the true error, and meets the accuracy asked for', () => {
  const property = fc.property(
    inputsUpTo(1260),
    fc.constantFrom(1e-4, 1e-6, 1e-7, 1e-7),
    (input, accuracy) => {
      const [rough, fine] = [accuracy, 1e-10].map((wanted) => price({ ...input, accuracy: wanted }));
      const error = (name) => rough.errors[name] + fine.errors[name];
      expectWithin(rough.hybridAdjustment, fine.hybridAdjustment, error('adjustment'), 'adjustment');
      expectWithin(rough.defaultProbability, fine.defaultProbability, error('probability'), 'probability');
      expectWithin(rough.defaultFree, fine.defaultFree, error('defaultFree'), 'default-free');
      expectWithin(rough.reducedForm, fine.reducedForm, error('defaultFree'), 'reduced form');
      expectWithin(rough.hybrid, fine.hybrid, 100 * accuracy, 'hybrid');
    },
  );
  fc.assert(property, { seed: 6, numRuns: 120, endOnFailure: true });
});

test('on a curve with kinks, thinly capitalised, it still meets its accuracy and agrees with the plain sum', () => {
  const rate = [0.0385, 0.0431, 0.0444, 0.0469, 0.0425].map((zero, i) => ({
    maturity: 0.06 * (i + 1),
    rate: zero,
  }));
  const garch = { variance: 3.9e-6, omega: 1e-7, alpha: 1.8e-7, beta: 0.93, gamma: -4 };
  const counterparty = { debt: 100, marketBeta: 0.1, garch };
  const long = price(changed({ rate, counterparty, option: { type: 'put' }, accuracy: 1e-9 }));
  expect(long.errorEstimate).toBeLessThan(1.5e-7);
  const input = changed({ rate, counterparty, option: { type: 'put', maturity: 80 / 252 } });
  const plain = priceByPlainSum(modelOf(input), { ...input.option, steps: 80 }, 1e-9);
  const { hybridAdjustment, errors } = price(input);
  expectWithin(hybridAdjustment, plain.hybridAdjustment, errors.adjustment);
});

describe('reuse', () => {
  function laneSteps(action) {
    let total = 0;
    for (const name of ['stepBack', 'leapBack']) {
      const original = Lanes.prototype[name];
      vi.spyOn(Lanes.prototype, name).mockImplementation(function (...given) {
        total += this.count * given[1];
        original.apply(this, given);
      });
    }
    action();
    vi.restoreAllMocks();
    return total;
  }
  const cold = (action) => {
    forgetEarlierWork();
    return action();
  };

  test('a result is the same to the last bit whatever was priced before', () => {
    const { garch, intensity } = BASE.counterparty;
    const inputs = [
      ...[90, 99, 100, 101, 140].flatMap((strike) =>
        ['call', 'put'].map((type) => ({ option: { strike, type } })),
      ),
      ...[
        { recovery: 0 },
        { recovery: 1 },
        { debt: 91 },
        { debt: 60 },
        { debt: 140 },
        { assets: 101 },
        { marketBeta: 1.1 },
      ].map((counterparty) => ({ counterparty })),
      { counterparty: { garch: { ...garch, gamma: 90 } } },
      { counterparty: { intensity: { ...intensity, ownLoading: 1e-9 } } },
      ...[
        { spot: 101 },
        { dividendYield: 0.01 },
        { marketBeta: 1.151 },
        { garch: { ...garch, gamma: 90 } },
      ].map((stock) => ({ stock })),
      { market: { garch: { ...BASE.market.garch, variance: 1.3e-4 } } },
      { rate: 0.0501 },
      { accuracy: 1.01e-7 },
      { option: { maturity: 503 / 252 } },
      { stepsPerYear: 251, option: { maturity: 504 / 251 } },
    ].map(changed);
    const alone = inputs.map((input) => cold(() => price(input)));
    expect(inputs.map((input) => price(input))).toEqual(alone);
    expect(cold(() => inputs.toReversed().map((input) => price(input))).reverse()).toEqual(alone);
  });

  test('a sweep of strikes, recoveries or debts costs a fraction of its prices taken alone', () => {
    const one = cold(() => laneSteps(() => price(BASE)));
    const sweep = (change) =>
      cold(() => laneSteps(() => Array.from({ length: 41 }, (_, i) => price(changed(change(i))))));
    expect(sweep((i) => ({ option: { strike: 80 + i } }))).toBeLessThan(9 * one);
    expect(sweep((i) => ({ counterparty: { recovery: i / 40 } }))).toBeLessThan(6 * one);
    expect(sweep((i) => ({ counterparty: { debt: 70 + i } }))).toBeLessThan(6 * one);
  });

  test('a ladder of 41 strikes costs little more than one, and gives the same prices', () => {
    const ladder = (strikes) => priceBySeries(modelOf(BASE), { type: 'call', strikes, steps: 504 }, 1e-7);
    const strikes = Array.from({ length: 41 }, (_, i) => 60 + 2.5 * i);
    const [many, one] = [strikes, [100]].map((list) => cold(() => laneSteps(() => ladder(list))));
    expect(many).toBeLessThan(1.5 * one);
    const { prices, errors } = ladder(strikes);
    for (const index of [0, 16, 40]) {
      expectWithin(
        prices[index].hybridAdjustment,
        ladder([strikes[index]]).prices[0].hybridAdjustment,
        errors.adjustment,
      );
    }
  });
});
