/** The figures that stand beside the four prices, each from a formula or from another job. */
import { expect, test } from 'vitest';
import { valueAt, withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { normalCdf } from '../../src-core/numerics/normal.ts';
import { expectWithin, runJob } from '../support/jobs.ts';
import { CIR, INTENSITY, priceOf, STRUCTURAL } from './support.ts';

const withParty = (input, change) => ({ ...input, counterparty: { ...input.counterparty, ...change } });

test('each structural measure has its drifts, and Merton’s chance of default at them', () => {
  const { result } = runJob('structural', STRUCTURAL);
  const sharpe = 0.06 / 0.45;
  const hedged = 0.1 - 0.5 * 0.2 * sharpe;
  const free = 0.2 * Math.sqrt(0.75 * (1 - sharpe ** 2));
  const distance = (drift) => (Math.log(32 / 30) + drift - 0.02) / 0.2;
  const drifts = {
    realWorld: [0.1, 0.1],
    complete: [0.04, 0.04],
    lower: [0.04, hedged - free],
    upper: [0.04, hedged + free],
  };
  for (const [name, [stock, assets]] of Object.entries(drifts)) {
    expectWithin(result.measures[name].stockDrift, stock, 1e-14, name);
    expectWithin(result.measures[name].assetDrift, assets, 1e-14, name);
    expectWithin(result.measures[name].defaultProbability, normalCdf(-distance(assets)), 1e-14, name);
  }
  expectWithin(result.distanceToDefault, distance(0.1), 1e-14);
  expectWithin(result.defaultProbability, normalCdf(-distance(0.1)), 1e-14);
  expectWithin(result.stockSharpe, sharpe, 1e-15);
  expect([result.years, result.sharpeBound]).toEqual([1, 1]);

  const point = result.byDistance[17];
  const assets = 30 * Math.exp(0.2 * point.distance - 0.08);
  const moved = priceOf('structural', withParty(STRUCTURAL, { assets }));
  expectWithin(point.lower, moved.lower, 1e-12);
  expectWithin(point.central, moved.complete, 1e-12);
});

test('a point of the intensity’s chart by distance is the price at the intensity that has that distance', () => {
  const flat = withParty(INTENSITY, { intensity: 0.05 });
  const { distance, lower, upper, central } = runJob('intensity', flat).result.byDistance[9];
  const moved = priceOf('intensity', withParty(flat, { intensity: -Math.log(normalCdf(distance)) }));
  [lower - moved.lower, upper - moved.upper, central - moved.minimalMartingale].forEach((gap) =>
    expectWithin(gap, 0, 1e-10),
  );
});

test('the first-order expansion is the bounds’ tangent at y = 0, on both sides', () => {
  const input = { ...withParty(INTENSITY, { intensity: CIR }), sharpeBound: undefined, creditSharpe: 0.002 };
  const { lower, upper, firstOrderLower, firstOrderUpper } = runJob('intensity', input).result;
  expectWithin(firstOrderLower, lower, 2e-3 * (upper - lower));
  expectWithin(firstOrderUpper, upper, 2e-3 * (upper - lower));
});

test.each([
  ['structural', 'assetVolatility', 'counterparty.volatility', 0.01],
  ['structural', 'assetDrift', 'counterparty.drift', 0.01],
  ['structural', 'deadweightCost', 'counterparty.deadweightCost', 0.01],
  ['structural', 'assets', 'counterparty.assets', 0.32],
  ['structural', 'correlation', 'correlation', 0.01],
  ['structural', 'drift', 'stock.drift', 0.01],
  ['structural', 'rate', 'rate', 0.01],
  ['structural', 'sharpeBound', 'sharpeBound', 0.1],
  ['structural', 'oneDay', 'option.maturity', -1 / 365],
  ['intensity', 'intensity', 'counterparty.intensity.initial', 0.001],
  ['intensity', 'longRunIntensity', 'counterparty.intensity.longRun', 0.001],
  ['intensity', 'intensityVolatility', 'counterparty.intensity.volatility', 0.01],
  ['intensity', 'lossGivenDefault', 'counterparty.lossGivenDefault', 0.01],
])('the %s sensitivity %s is the change for a move of %s', (kind, name, path, size) => {
  const input = kind === 'structural' ? STRUCTURAL : INTENSITY;
  const [down, up] = [-0.5, 0.5].map((side) =>
    priceOf(kind, withValueAt(input, path, valueAt(input, path) + side * size)),
  );
  const { lower, errors } = runJob(kind, input).result.sensitivities[name];
  expectWithin(lower, up.lower - down.lower, errors.lower + up.errors.lower + down.errors.lower);
});
