import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DeviationTracker } from '../../src-core/models/hybrid/deviation-tracker.ts';
import { fitSmiles } from '../../src-core/calibration/chain/fit-smiles.ts';
import { blackPrice, impliedDeviation } from '../../src-core/contracts/black.ts';
import { valueAt, withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { outOfTheMoneyPrices, OptionSurface } from '../../src-core/models/hybrid/market-surface.ts';
import { indexProcess } from '../../src-core/volatility/heston-nandi/index-process.ts';
import { callsByQuadrature } from '../support/heston-nandi.ts';
import { expectWithin } from '../support/jobs.ts';
import { RICH, TRUTH } from './support.ts';

const kinks = [-0.2, -0.08, -0.01, 0, 0.03, 0.15];

test.each([
  ['a usual index', TRUTH],
  ['no constant and no carry-over', { omega: 0, alpha: 2.8e-5, beta: 0, gamma: 173, variance: 6e-5 }],
  ['inverse leverage', { omega: 1e-5, alpha: 2e-5, beta: 0.85, gamma: -60, variance: 1e-3 }],
])('one recursion prices every expiry as quadrature does: %s', (_, garch) => {
  const slices = [1, 10, 11, 60, 252].map((steps) => ({ steps, kinks }));
  const prices = outOfTheMoneyPrices(garch, slices, 1e-11);
  slices.forEach(({ steps }, slice) => {
    const calls = callsByQuadrature(garch, steps, kinks.map(Math.exp));
    kinks.forEach((kink, quote) =>
      expectWithin(
        prices[slice][quote],
        calls[quote] + Math.min(Math.expm1(kink), 0),
        3e-11,
        `${steps} steps`,
      ),
    );
  });
});

const RICH_STOCK = { market: indexProcess(RICH, 252), stock: { marketBeta: 1.3, garch: TRUTH } };

test('so it does for a stock on an index with jumps and two factors', () => {
  const slices = [1, 10, 60].map((steps) => ({ steps, kinks }));
  const { prices } = OptionSurface.of(RICH_STOCK, slices, 1e-11);
  slices.forEach(({ steps }, slice) => {
    const calls = callsByQuadrature(TRUTH, steps, kinks.map(Math.exp), { ...RICH, marketBeta: 1.3 });
    kinks.forEach((kink, quote) =>
      expectWithin(prices[slice][quote], calls[quote] + Math.min(Math.expm1(kink), 0), 3e-11),
    );
  });
});

test('the derivatives on fixed nodes are those of prices computed afresh', () => {
  const slices = [8, 60, 200].map((steps) => ({ steps, kinks }));
  const paths = [
    'market.alpha',
    'market.variance',
    'market.second.gamma',
    'market.jumps.perStep',
    'market.jumps.mean',
    'stock.marketBeta',
    'stock.garch.beta',
  ];
  const moved = (path, share) => withValueAt(RICH_STOCK, path, valueAt(RICH_STOCK, path) * (1 + share));
  const changes = OptionSurface.of(RICH_STOCK, slices, 1e-12).changesTo(
    paths.map((path) => moved(path, 1e-8)),
  );
  paths.forEach((path, p) => {
    const [up, down] = [1e-5, -1e-5].map((share) =>
      OptionSurface.of(moved(path, share), slices, 1e-13).prices.flat(),
    );
    changes[p].forEach((change, i) => expectWithin(change / 1e-8, (up[i] - down[i]) / 2e-5, 2e-7, path));
  });
});

test('a variance too small for the series gives no prices, and no hang', () => {
  const still = { omega: 0, alpha: 0, beta: 0, gamma: 0, variance: 1e-16 };
  expect(outOfTheMoneyPrices(still, [{ steps: 5, kinks }], 1e-11)).toBeNull();
});

test('the tracker inverts Black’s formula along any path of prices', () => {
  const deviation = fc.double({ min: 0.04, max: 1.5, noNaN: true });
  const property = fc.property(
    fc.constantFrom(...kinks),
    deviation,
    fc.array(deviation),
    (kink, start, path) => {
      const tracker = new DeviationTracker(kink, start);
      for (const wanted of path.flatMap((point) => [point, point * 1.00002])) {
        const price = blackPrice(kink < 0 ? 'put' : 'call', 1, Math.exp(kink), wanted);
        expectWithin(tracker.deviationAt(price), wanted, 1e-10);
      }
    },
  );
  fc.assert(property, { seed: 1 });
});

test('a trial step with a non-finite integrand is rejected, and the fit goes on', () => {
  const smiles = [20, 60, 200].map((steps) => {
    const near = kinks.map((kink) => kink / 2);
    const calls = callsByQuadrature(TRUTH, steps, near.map(Math.exp));
    const years = steps / 252;
    const volatilities = near.map(
      (kink, i) => impliedDeviation('call', 1, Math.exp(kink), calls[i]) / Math.sqrt(years),
    );
    return { steps, years, kinks: near, volatilities };
  });
  let [calls, failures] = [0, 0];
  // Call 1 is the first start, so 2 is the first trial step.
  const pricer = (...given) => {
    const surface = OptionSurface.of(...given);
    if (++calls < 2 || calls > 4) return surface;
    return ++failures === 1
      ? null
      : { prices: surface.prices.map((slice) => slice.map(() => (failures === 2 ? NaN : Infinity))) };
  };
  const { market, converged } = fitSmiles(smiles, {}, { pricer });
  expect([failures, converged]).toEqual([3, true]);
  expectWithin(market.gamma, TRUTH.gamma, 0.1);
  expect(fitSmiles(smiles, {}, { pricer: () => null })).toBeNull();
});
