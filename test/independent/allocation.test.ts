import { test } from 'vitest';
import {
  each,
  expectBetween,
  expectClose,
  expectEstimate,
  expectHonest,
  headlineOf,
  integral,
  normalCdf,
  normalQuantile,
  range,
  resultOf,
} from './support.ts';

const [RATE, THETA, AVERSION, HORIZON] = [0.03, 0.25, 0.05, 2];
const input = {
  wealth: 100,
  horizon: HORIZON,
  rate: RATE,
  riskAversion: AVERSION,
  stock: { drift: 0.08, volatility: 0.2, spot: 40 },
};
const LEVELS = { p5: 0.05, p25: 0.25, p50: 0.5, p75: 0.75, p95: 0.95 };
const CASH = 100 * Math.exp(RATE * HORIZON);
const discount = (time) => Math.exp(-RATE * (HORIZON - time));
/** The pre-committed investor aims at this, and her shortfall from it is a geometric Brownian motion. */
const AIM = CASH + Math.exp(THETA ** 2 * HORIZON) / AVERSION;

const LAWS = {
  equilibrium: {
    mean: CASH + (THETA ** 2 * HORIZON) / AVERSION,
    variance: (THETA / AVERSION) ** 2 * HORIZON,
    quantile: (time, z) =>
      discount(time) * (CASH + (THETA ** 2 * time + THETA * Math.sqrt(time) * z) / AVERSION),
    holding: (time) => (discount(time) * THETA) / 0.2 / AVERSION,
    shortfall: normalCdf(-THETA * Math.sqrt(HORIZON)),
  },
  precommitment: {
    mean: AIM - 1 / AVERSION,
    variance: Math.expm1(THETA ** 2 * HORIZON) / AVERSION ** 2,
    quantile: (time, z) =>
      discount(time) *
      (AIM - (AIM - CASH) * Math.exp(-1.5 * THETA ** 2 * time - THETA * Math.sqrt(time) * z)),
    holding: (time) => (THETA / 0.2) * discount(time) * (AIM - CASH) * Math.exp(-(THETA ** 2) * time),
    shortfall: normalCdf(-1.5 * THETA * Math.sqrt(HORIZON)),
  },
};

const figuresOf = ({ mean, variance, holding }) => ({
  value: mean - (AVERSION / 2) * variance,
  variance,
  standardDeviation: Math.sqrt(variance),
  stockShare: holding(0) / 100,
});

test('both strategies have the laws of wealth that their closed forms imply', () => {
  const result = resultOf('allocation', { ...input, paths: 8000 });
  expectClose(result, {
    ...figuresOf(LAWS.equilibrium),
    precommitment: figuresOf(LAWS.precommitment),
    cashWealth: CASH,
    threshold: CASH,
    excessReturn: 0.05,
    stockUnits: LAWS.equilibrium.holding(0) / 40,
  });
  for (const [name, law] of Object.entries(LAWS)) {
    const { years, fan, holdings, quantiles, expectedWealth, standardDeviation, shortfall } =
      result.simulation[name];
    expectClose(years.at(-1), HORIZON);
    expectClose(
      fan,
      each(Object.keys(LEVELS), (key) =>
        years.map((time) => law.quantile(time, normalQuantile(LEVELS[key]))),
      ),
      0.009,
    );
    expectClose(holdings, years.slice(0, -1).map(law.holding), 0.02);
    expectClose(holdings[0], law.holding(0), 2e-3);
    expectClose(
      quantiles,
      each(Object.keys(quantiles), (key) => ({ value: fan[key].at(-1) })),
    );
    expectEstimate(expectedWealth, law.mean);
    expectEstimate(standardDeviation, Math.sqrt(law.variance));
    expectEstimate(shortfall, law.shortfall);
    expectClose(expectedWealth.standardError, standardDeviation.value / Math.sqrt(7999));
    expectClose(shortfall.standardError, Math.sqrt((shortfall.value * (1 - shortfall.value)) / 7999));
  }
  const { states } = result.holdingByWealth;
  expectBetween(LAWS.equilibrium.quantile(1, 0), states[25], states[35]);
  const precommitment = states.map((wealth) => (THETA / 0.2) * (AIM * discount(1) - wealth));
  expectClose(
    result.holdingByWealth,
    { years: 1, equilibrium: states.map(() => LAWS.equilibrium.holding(1)), precommitment },
    2e-3,
  );
});

test('each standard error is the scatter between seeds', () => {
  const results = range(30).map((seed) => resultOf('allocation', { ...input, paths: 200, seed }).simulation);
  for (const name in LAWS)
    for (const path of ['standardDeviation', 'quantiles.p5', 'quantiles.p50', 'quantiles.p95'])
      expectHonest(results, `${name}.${path}`, 1.8);
});

test('ever finer grids close in on the closed form at first order', () => {
  const { grids, errors, standardDeviation, variance } = headlineOf('allocation', {
    ...input,
    solver: { engine: 'grid' },
  });
  const { mean, holding } = LAWS.equilibrium;
  const exact = { ...figuresOf(LAWS.equilibrium), expectedWealth: mean, stockAmount: holding(0) };
  expectClose(
    grids.map(({ steps }) => steps / grids[0].steps),
    [1, 2, 4],
  );
  for (const key of ['stockAmount', 'value', 'expectedWealth', 'variance'])
    expectClose(2 * grids[2][key] - grids[1][key], exact[key], 1e-3);
  expectClose(errors.standardDeviation, errors.variance / (2 * standardDeviation), 1e-3);
  expectClose(variance, exact.variance, 0, errors.variance);
});

test('against a mean-reverting price, today’s holding falls by the return that a higher price gives up', () => {
  const terms = { ...input, horizon: 0.005, stock: { ...input.stock, meanReversion: 0.3 }, paths: 100 };
  const { holdingByPrice, stockAmount, precommitment } = resultOf('allocation', terms);
  // So near the horizon, both strategies are myopic.
  const myopic = holdingByPrice.states.map((price) => (0.05 - 0.3 * Math.log(price)) / 0.04 / AVERSION);
  expectClose(holdingByPrice, { equilibrium: myopic, precommitment: myopic }, 9e-3);
  expectClose([holdingByPrice.states[30], holdingByPrice.equilibrium[30]], [1, stockAmount], 3e-3);
  expectClose(precommitment.stockAmount, myopic[30], 9e-3);
});

test('with logarithmic utility, a committed consumer spends in proportion to today’s discount function', () => {
  const consumer = { discountRate: 0.3, decay: 1, bequest: 1 };
  const { grids, simulation } = resultOf('allocation', {
    ...input,
    objective: 'hyperbolic-discounting',
    riskAversion: undefined,
    consumer,
    paths: 100,
  });
  const weight = (time) => (1 + time) ** -0.3;
  const share = (time) => weight(time) / (integral(weight, time, HORIZON) + weight(HORIZON));
  expectClose(2 * grids[2].consumption - grids[1].consumption, 100 * share(0), 2e-3);
  const { years, spending } = simulation.precommitment;
  expectClose(spending, years.slice(0, -1).map(share), 0.03);
});
