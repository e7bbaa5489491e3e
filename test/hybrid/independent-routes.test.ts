import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defaultProbabilities } from '../../src-core/models/hybrid/default-probability.ts';
import { priceDefaultFree } from '../../src-core/models/hybrid/series.ts';
import { callsByQuadrature } from '../support/heston-nandi.ts';
import { expectWithin } from '../support/jobs.ts';
import { priceByPlainSum } from '../support/plain-sum.ts';
import { BASE, changed, garchWithin, inputsUpTo, modelOf, price } from './support.ts';

/** Near the money, where a few thousand paths see enough payoffs for a standard error to mean something. */
const nearTheMoney = (input, shortest) => {
  const maturity = Math.max(input.option.maturity, shortest / 252);
  const narrowed = (level) => 100 * (level / 100) ** Math.min(Math.sqrt(maturity) / 2, 1);
  return {
    ...input,
    option: { ...input.option, maturity, strike: narrowed(input.option.strike) },
    counterparty: { ...input.counterparty, debt: narrowed(input.counterparty.debt) },
  };
};

test('the series agrees with simulation, figure by figure and on the whole', () => {
  const scores = fc.sample(inputsUpTo(50), { seed: 1, numRuns: 24 }).flatMap((drawn, seed) => {
    const input = nearTheMoney(drawn, 2);
    const series = price(input);
    const simulated = price({ ...input, engine: 'simulation', paths: 20_000, seed });
    return Object.entries(simulated.standardErrors).flatMap(([name, error]) => {
      const [ours, theirs] = [series, simulated].map((result) =>
        name === 'delta' ? result.delta.defaultFree : result[name],
      );
      expectWithin(ours, theirs, 4.5 * error + 1e-12, `${name} of case ${seed}`);
      return error > 1e-12 ? [(ours - theirs) / error] : [];
    });
  });
  expectWithin(Math.hypot(...scores) / Math.sqrt(scores.length), 1, 0.3, 'root mean square score');
});

test('so does a trigger driven hard by shocks, where the dependence is most of the adjustment', () => {
  const intensity = { initial: 0, omega: 0, persistence: 0.5, marketLoading: 0.02, ownLoading: 0.01 };
  const input = changed({
    option: { type: 'put', strike: 94, maturity: 20 / 252 },
    counterparty: { debt: 96, marketBeta: 2, intensity },
    stock: { marketBeta: 2 },
  });
  const series = price(input);
  const { standardErrors, ...simulated } = price({ ...input, engine: 'simulation', paths: 100_000 });
  for (const name of ['hybridAdjustment', 'reducedFormAdjustment', 'defaultProbability']) {
    expectWithin(series[name], simulated[name], 4 * standardErrors[name], name);
  }
  expect(series.wrongWayAdjustment).toBeGreaterThan(series.hybridAdjustment / 2);
});

test('skipping lanes and dates changes nothing against the plain sum', () => {
  const inputs = [
    changed({ option: { maturity: 0.25 } }),
    ...fc.sample(inputsUpTo(50), { seed: 2, numRuns: 10 }).map((input) => nearTheMoney(input, 1)),
  ];
  for (const input of inputs) {
    const { errors, steps, ...series } = price(input);
    const plain = priceByPlainSum(modelOf(input), { ...input.option, steps }, 1e-9);
    expectWithin(series.hybridAdjustment, plain.hybridAdjustment, errors.adjustment, 'adjustment');
    expectWithin(series.defaultProbability, plain.defaultProbability, errors.probability, 'probability');
    const alone = defaultProbabilities(modelOf(input), steps)[steps];
    expectWithin(alone, plain.defaultProbability, 1e-8, 'probability without a stock');
  }
});

test('default-free prices agree with Lewis’s integral', () => {
  const property = fc.property(garchWithin(0.15, 0.6), fc.integer({ min: 1, max: 300 }), (garch, steps) => {
    const model = modelOf(changed({ rate: 0, stock: { spot: 1, marketBeta: 0, garch } }));
    const strikes = [0.6, 0.95, 1, 1.3];
    const prices = priceDefaultFree(model, { type: 'call', strikes, steps }, 1e-10);
    callsByQuadrature(garch, steps, strikes).forEach((call, index) =>
      expectWithin(prices[index], call, 1.5e-10),
    );
  });
  fc.assert(property, { seed: 3, numRuns: 12 });
});

describe('sensitivities', () => {
  const base = changed({ option: { maturity: 0.5 }, accuracy: 1e-10 });
  const result = price({ ...base, sensitivities: true }, false);
  const moved = (group, change) => price({ ...base, [group]: { ...base[group], ...change } });

  test('delta and gamma match differences of prices', () => {
    const [up, down] = [100.05, 99.95].map((spot) => moved('stock', { spot }));
    for (const model of ['defaultFree', 'hybrid', 'reducedForm']) {
      expectWithin(result.delta[model], (up[model] - down[model]) / 0.1, 1e-6, 'delta');
      expectWithin(
        result.gamma[model],
        (up[model] - 2 * result[model] + down[model]) / 0.05 ** 2,
        1e-6,
        'gamma',
      );
    }
  });

  test('the others match differences of whole jobs, in their stated units', () => {
    const { intensity } = BASE.counterparty;
    const withVolatility = (group, points) => {
      const variance = (Math.sqrt(252 * BASE[group].garch.variance) + points / 100) ** 2 / 252;
      return moved(group, { garch: { ...BASE[group].garch, variance } });
    };
    const moves = {
      marketVolatility: (units) => withVolatility('market', units),
      stockVolatility: (units) => withVolatility('stock', units),
      rate: (units) => price({ ...base, rate: 0.05 + units / 100 }),
      assets: (units) => moved('counterparty', { assets: 100 + units }),
      counterpartyBeta: (units) => moved('counterparty', { marketBeta: 1.15 + units / 10 }),
      recovery: (units) => moved('counterparty', { recovery: 0.5 + units / 100 }),
      intensity: (units) => {
        const scaled = Object.entries(intensity).map(([name, value]) => [name, value * (1 + units / 100)]);
        return moved('counterparty', {
          intensity: { ...Object.fromEntries(scaled), persistence: intensity.persistence },
        });
      },
    };
    const reported = (name) => result.sensitivities.find((found) => found.name === name).hybrid;
    for (const [name, move] of Object.entries(moves)) {
      expectWithin((move(0.1).hybrid - move(-0.1).hybrid) / 0.2 / reported(name), 1, 5e-3, name);
    }
    expectWithin(reported('oneStep'), moved('option', { maturity: 125 / 252 }).hybrid - result.hybrid, 1e-7);
  });
});
