import { test } from 'vitest';
import { expectOneSample, simulated } from './hedge.ts';
import {
  changed,
  exampleOf,
  expectClose,
  expectEstimate,
  expectHonest,
  expectScatter,
  headlineOf,
  range,
  resultOf,
} from './support.ts';

const KIND = 'mean-variance-bond';
const input = {
  ...exampleOf(KIND),
  stock: { drift: 0.07, volatility: 0.2, spot: 50 },
  investor: { wealth: 200, targetWealth: 330 },
};
const [DISCOUNT, THETA] = [Math.exp(-0.15), 0.2];
const withTarget = (targetWealth) => headlineOf(KIND, changed(input, 'investor.targetWealth', targetWealth));

test('without the bond, the investor follows Markowitz’s plan in continuous time', () => {
  const [gain, growth] = [330 * DISCOUNT - 200, Math.expm1(THETA ** 2 * 5)];
  const stockAmount = ((THETA / 0.2) * gain * (1 + growth)) / growth;
  expectClose(headlineOf(KIND, input), {
    years: 5,
    sharpeRatio: THETA,
    noArbitrage: { lower: 40 * DISCOUNT, upper: 100 * DISCOUNT },
    withoutBond: {
      stockAmount,
      stockShares: stockAmount / 50,
      cash: 200 - stockAmount,
      expectedWealth: 330,
      wealthDeviation: gain / DISCOUNT / Math.sqrt(growth),
    },
  });
});

test.each([
  ['blind', 'price'],
  ['watching', 'priceWatchingDefault'],
])('%s: the plan spends her wealth, and the least targets give the least prices', (strategy, name) => {
  const result = headlineOf(KIND, input);
  const { plan, indifferencePrice, leastTarget } = result[strategy];
  expectClose([indifferencePrice, plan.stockAmount + plan.cash + result[name]], [result[name], 200]);
  expectClose(plan, {
    wealthDeviation: result.withoutBond.wealthDeviation,
    stockShares: plan.stockAmount / 50,
  });
  const keen = changed(input, 'stock.drift', 0.2);
  const { leastTargetInInterval } = headlineOf(KIND, keen)[strategy];
  expectClose(
    headlineOf(KIND, changed(keen, 'investor.targetWealth', leastTargetInInterval))[name],
    40 * DISCOUNT,
    1e-6,
  );
  expectClose(
    [withTarget(leastTarget - 1e-3)[name], typeof withTarget(leastTarget + 1e-3)[name]],
    [null, 'number'],
  );
});

test('the curves are fresh prices, and the stock bought on default makes up for the loss', () => {
  const { byTarget, onDefault } = resultOf(KIND, input);
  for (const point of [byTarget[60], byTarget.at(-1)]) {
    const { price, priceWatchingDefault } = withTarget(point.targetWealth);
    expectClose(point, { price, priceWatchingDefault });
  }
  const lost = (time) => 60 * Math.exp(-(0.03 + 0.04) * (5 - time));
  expectClose(
    onDefault,
    onDefault.map(({ time }) => ({ stockBought: (THETA / 0.2) * lost(time) })),
  );
  expectClose(onDefault.at(-1).time, 5);
});

test('simulated wealth has the moments of each plan', () => {
  const result = simulated(KIND, input, 2000, 8);
  expectOneSample(result, 2000, 8);
  const { expectedPayoff, priceWatchingDefault, blind, watching, withoutBond } = result;
  const { unhedged, defaultRate } = result.simulation;
  expectClose(unhedged.mean.value, DISCOUNT * (100 - 60 * defaultRate) - priceWatchingDefault);
  const mean = expectedPayoff - priceWatchingDefault;
  expectClose(result.simulation.theory, {
    hedged: { mean, deviation: watching.bondRisk },
    unhedged: { mean, deviation: blind.bondRisk },
  });
  for (const { simulatedWealth, expectedWealth, wealthDeviation } of [
    blind.plan,
    watching.plan,
    withoutBond,
  ]) {
    expectEstimate(simulatedWealth.mean, expectedWealth);
    expectEstimate(simulatedWealth.deviation, wealthDeviation);
    expectClose(simulatedWealth.mean.standardError, simulatedWealth.deviation.value / Math.sqrt(1999));
  }
  const results = range(30).map((seed) => simulated(KIND, input, 400, 1, seed));
  for (const plan of ['blind.plan', 'watching.plan', 'withoutBond'])
    expectHonest(results, `${plan}.simulatedWealth.deviation`);
  expectScatter(results, 'simulation.hedged.quantiles.1', 'simulation.hedged.quantileErrors.1', 2);
  for (const path of ['error', 'hedged.deviation', 'unhedged.deviation'])
    expectHonest(results, `simulation.${path}`);
});
