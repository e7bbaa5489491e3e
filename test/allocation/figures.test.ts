/** The figures that stand beside the equilibrium, where it has a closed form and wealth is normal. */
import { expect, test } from 'vitest';
import { normalCdf, normalQuantile } from '../../src-core/numerics/normal.ts';
import { expectWithin, runJob } from '../support/jobs.ts';

const stock = { drift: 0.08, volatility: 0.2, spot: 50 };
const input = { wealth: 100, horizon: 4, rate: 0.03, riskAversion: 0.05, stock, paths: 20_000 };
const { result } = runJob('allocation', input);
/** m²T/v. The equilibrium's mean gain is this / γ, and its variance this / γ². */
const reward = 0.25;
const cash = 100 * Math.exp(0.12);

test('today’s holding under both strategies', () => {
  expectWithin(result.cashWealth, cash, 1e-12);
  expectWithin(result.excessReturn, 0.05, 1e-15);
  expectWithin(result.stockShare, 0.25 * Math.exp(-0.12), 1e-14);
  expectWithin(result.stockUnits, 0.5 * Math.exp(-0.12), 1e-14);
  expectWithin(result.precommitment.stockAmount, result.stockAmount * Math.exp(reward), 1e-10);
  expectWithin(result.precommitment.variance, Math.expm1(reward) / 0.05 ** 2, 1e-9);
});

test('each frontier is a ray from cash with its own Sharpe ratio', () => {
  for (const [key, slope] of Object.entries({
    equilibrium: Math.sqrt(reward),
    precommitment: Math.sqrt(Math.expm1(reward)),
  }))
    for (const { expectedWealth, standardDeviation } of result.frontier[key])
      expectWithin(expectedWealth, cash + slope * standardDeviation, 1e-9);
});

test('the fan, the quantiles and the shortfall are those of normal wealth', () => {
  const { years, fan, quantiles, shortfall, holdings } = result.simulation.equilibrium;
  const quantileAt = (time, level) =>
    Math.exp(0.03 * (time - 4)) *
    (cash + ((reward * time) / 4 + Math.sqrt((reward * time) / 4) * normalQuantile(level)) / 0.05);
  const middle = years.length >> 1;
  for (const level of [5, 25, 50, 75, 95])
    expectWithin(fan[`p${level}`][middle], quantileAt(years[middle], level / 100), 0.35);
  for (const level of [5, 50, 95]) {
    const { value, standardError } = quantiles[`p${level}`];
    expectWithin(value, quantileAt(4, level / 100), 3.5 * standardError);
  }
  expectWithin(shortfall.value, normalCdf(-Math.sqrt(reward)), 3.5 * shortfall.standardError);
  expectWithin(holdings[middle], 25 * Math.exp(0.03 * (years[middle] - 4)), 0.05);
});

test('half-way, the equilibrium ignores wealth and pre-commitment closes on its target', () => {
  const { states, equilibrium, precommitment } = result.holdingByWealth;
  const target = (cash + Math.exp(reward) / 0.05) * Math.exp(-0.06);
  states.forEach((wealth, i) => {
    expectWithin(equilibrium[i], 25 * Math.exp(-0.06), 1e-9);
    expectWithin(precommitment[i], 1.25 * (target - wealth), 1e-9);
  });
});

test('each benchmark is the answer to its simpler question', () => {
  const simpler = (changes) => runJob('allocation', { ...input, ...changes }, {}, true).result;
  const jumping = simpler({ stock: { ...stock, jumps: [{ intensity: 0.1, size: -0.2 }] } });
  expectWithin(jumping.totalVolatility, Math.sqrt(0.044), 1e-15);
  for (const benchmark of [jumping.withoutJumps, simpler({ limits: { maximumShare: 0.1 } }).unrestricted])
    expect(result).toMatchObject({ ...benchmark });
});
