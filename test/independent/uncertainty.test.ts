import { test } from 'vitest';
import { DATA, SOURCES } from './firm.ts';
import { dot } from './statistics.ts';
import { exampleOf, expectBetween, expectClose, headlineOf, resultOf, sum } from './support.ts';

test('a figure that is nearly linear in one drawn parameter has that parameter’s normal interval', () => {
  const fit = { source: 'history', ...SOURCES, stock: undefined };
  const { assets, assetVolatility, drift, standardErrors } = headlineOf('fit-firm', fit, DATA);
  const counterparty = {
    assets,
    debt: SOURCES.debt,
    volatility: assetVolatility,
    drift,
    deadweightCost: 0.3,
  };
  const input = { ...exampleOf('structural'), quote: undefined, counterparty };
  const calibrations = [{ fills: [{ field: 'counterparty' }], job: { kind: 'fit-firm', input: fit } }];
  const { figures, histogram, headline, chosen } = resultOf(
    'uncertainty',
    { job: { kind: 'structural', input }, calibrations, draws: 1000, figure: 'complete' },
    DATA,
  );

  // The complete-market price ignores the drift. A higher volatility needs lower assets to give the same equity.
  const [down, level, up] = [1.96, 0, -1.96].map((z) =>
    headlineOf('structural', {
      ...input,
      counterparty: {
        ...counterparty,
        volatility: assetVolatility + z * standardErrors.volatility,
        assets: assets - z * standardErrors.assets,
      },
    }),
  );
  const width = up.complete - down.complete;
  expectClose(figures.complete, { lower: down.complete, upper: up.complete }, 0, 0.1 * width);
  expectClose(figures.complete.standardDeviation, width / 3.92, 0.1);
  for (const { key, accuracy } of headline) {
    const { value, lower, upper, standardDeviation, shares } = figures[key];
    expectClose([value, shares], [level[key], [Number(key !== 'defaultFree')]]);
    expectBetween(value, lower, upper);
    expectBetween(upper - lower, 2 * standardDeviation, 4.5 * standardDeviation);
    expectBetween(accuracy, 0, 1e-6);
  }
  expectClose([headline[chosen].key, sum(histogram.shares)], ['complete', 1]);
  expectClose(dot(histogram.centres, histogram.shares), level.complete, 0, 0.05 * width);
});
