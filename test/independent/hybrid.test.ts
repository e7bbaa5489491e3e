import { test } from 'vitest';
import {
  changed,
  each,
  exampleOf,
  expectBetween,
  expectClose,
  expectScatter,
  headlineOf,
  moved,
  range,
  resultOf,
} from './support.ts';

const MODELS = ['defaultFree', 'hybrid', 'reducedForm'];
const STEPS = 30;
const { stock, counterparty, market } = exampleOf('hybrid');
const input = {
  option: { type: 'put', strike: 103, maturity: STEPS / 252 },
  rate: 0.05,
  stock: { ...stock, dividendYield: 0.02 },
  counterparty: {
    ...counterparty,
    debt: 98,
    marketBeta: 0.7,
    intensity: { ...counterparty.intensity, initial: 0.004, omega: 2e-5 },
  },
  market,
};
const priced = (terms) => headlineOf('hybrid', { ...terms, accuracy: 1e-9 });

test('delta and gamma of each price are differences in spot', () => {
  const [down, level, up] = [-0.1, 0, 0.1].map((by) => priced(moved(input, 'stock.spot', by)));
  const delta = each(MODELS, (name) => (up[name] - down[name]) / 0.2);
  const gamma = each(MODELS, (name) => (up[name] - 2 * level[name] + down[name]) / 0.01);
  expectClose(level, { delta, gamma }, 1e-3);
});

test('the other sensitivities are differences of fresh prices', () => {
  const byPoints = (path) => (units) =>
    changed(input, path, (variance) => (Math.sqrt(252 * variance) + units / 100) ** 2 / 252);
  const scaled = (trigger, by) => ({
    ...each(Object.keys(trigger), (key) => trigger[key] * by),
    persistence: trigger.persistence,
  });
  const moves = {
    marketVolatility: byPoints('market.garch.variance'),
    stockVolatility: byPoints('stock.garch.variance'),
    rate: (units) => moved(input, 'rate', units / 100),
    assets: (units) => moved(input, 'counterparty.assets', units),
    counterpartyBeta: (units) => moved(input, 'counterparty.marketBeta', units / 10),
    intensity: (units) =>
      changed(input, 'counterparty.intensity', (trigger) => scaled(trigger, 1 + units / 100)),
    recovery: (units) => moved(input, 'counterparty.recovery', units / 100),
  };
  for (const { name, error, ...found } of resultOf('hybrid', { ...input, sensitivities: true })
    .sensitivities) {
    const ends =
      name === 'oneStep' ? [input, moved(input, 'option.maturity', -1 / 252)] : [-0.1, 0.1].map(moves[name]);
    const [[from, to], width] = [ends.map(priced), name === 'oneStep' ? 1 : 0.2];
    expectClose(
      found,
      each(MODELS, (model) => (to[model] - from[model]) / width),
      2e-3,
      1e-6,
    );
    expectBetween(error, 0, 0.02 * Math.abs(found.hybrid));
  }
});

test('the profile holds the probabilities of shorter options, and ends in the adjustment', () => {
  const { profile, hybridAdjustment, errors, errorEstimate } = resultOf('hybrid', input);
  for (const point of [profile[7], profile[22]]) {
    const { years, triggerProbability, defaultProbability } = priced(
      changed(input, 'option.maturity', point.years),
    );
    expectClose(point, { years, triggerProbability, defaultProbability }, 1e-4);
  }
  expectClose(profile.at(-1), { years: STEPS / 252, hybridAdjustment }, 1e-5);
  expectClose(errorEstimate, errors.defaultFree + errors.adjustment, 1e-9, 0);
});

test('volatilities and correlation follow from the loadings on the index', () => {
  const variance = (beta, own) => beta ** 2 * market.garch.variance + own.garch.variance;
  const [ofStock, ofAssets] = [variance(1.15, stock), variance(0.7, counterparty)];
  expectClose(priced(input), {
    forward: 100 * Math.exp((0.03 * STEPS) / 252),
    stockVolatility: Math.sqrt(252 * ofStock),
    assetVolatility: Math.sqrt(252 * ofAssets),
    correlation: (1.15 * 0.7 * market.garch.variance) / Math.sqrt(ofStock * ofAssets),
  });
});

test('each standard error is the scatter between seeds', () => {
  const results = range(40).map((seed) =>
    headlineOf('hybrid', { ...input, engine: 'simulation', paths: 400, seed }),
  );
  for (const name of Object.keys(results[0].standardErrors))
    expectScatter(results, name === 'delta' ? 'delta.hybrid' : name, `standardErrors.${name}`);
});

test.each([0, 1])(
  'at a recovery of %d its sensitivity is one-sided, and the price is linear in it',
  (recovery) => {
    const at = (share) => ({
      ...changed(input, 'counterparty.recovery', share),
      option: { ...input.option, maturity: 4 / 252 },
    });
    const { sensitivities } = resultOf('hybrid', { ...at(recovery), sensitivities: true });
    expectClose(
      sensitivities.find(({ name }) => name === 'recovery').hybrid,
      (priced(at(1)).hybrid - priced(at(0)).hybrid) / 100,
      1e-3,
    );
  },
);

test.each(['digital-call', 'digital-put'])(
  'a %s has the same delta by series, by difference and by simulation',
  (type) => {
    const digital = changed(input, 'option.type', type);
    const [down, level, up] = [-0.1, 0, 0.1].map((by) => priced(moved(digital, 'stock.spot', by)));
    expectClose(level.delta.hybrid, (up.hybrid - down.hybrid) / 0.2, 1e-3);
    const { delta, standardErrors } = headlineOf('hybrid', { ...digital, engine: 'simulation', paths: 8000 });
    expectClose(delta.hybrid, level.delta.hybrid, 0.02, 4 * standardErrors.delta);
  },
);
