import { test } from 'vitest';
import { offered } from '../credit/support.ts';
import { runJob } from '../support/jobs.ts';
import { DATA, SOURCES } from './firm.ts';
import { dot } from './statistics.ts';
import {
  changed,
  exampleOf,
  expectBetween,
  expectClose,
  headlineOf,
  resultOf,
  sum,
  valueAt,
} from './support.ts';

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

const stock = { spot: 100, volatility: 0.3, drift: 0.08 };
const option = { type: 'call', strike: 100, maturity: 0.1 };
const party = { lossGivenDefault: 0.6, intensity: 0.03 };
const book = {
  rate: 0.04,
  exposure: false,
  underlyings: [{ name: 'A', ...stock }],
  counterparties: [{ name: 'X', ...party }],
  trades: [{ counterparty: 'X', underlying: 'A', quantity: 1, ...option }],
};

test.each([
  ['hybrid', 'market', 'garch-market', { ...exampleOf('hybrid'), option }],
  [
    'intensity',
    'stock',
    'stepped-stock',
    { option, rate: 0.04, stock, counterparty: party, creditSharpe: 0.1 },
  ],
  ['book', 'underlyings.0', 'stepped-stock', book],
])(
  '%s: each figure is the job’s own on the fitted values, inside its interval',
  (kind, field, slot, given) => {
    const job = { kind: 'fit-garch', input: { prices: { dataset: 'Index' }, peak: 'sound' } };
    const block = offered(runJob(job.kind, job.input, DATA, true), slot);
    const input = changed(given, field, (typed) => ({ ...typed, ...block }));
    input.option &&= { ...option, strike: input.stock.spot };
    const calibrations = [{ fills: [{ field }], job }];
    const { figures, headline } = resultOf(
      'uncertainty',
      { job: { kind, input }, calibrations, draws: 20 },
      DATA,
    );
    const own = headlineOf(kind, input);
    for (const { key } of headline) {
      const { value, lower, upper, standardDeviation, shares } = valueAt(figures, key);
      expectClose([value, shares], [valueAt(own, key), [Number(upper - lower > 1e-12)]]);
      expectBetween(value, lower - 1e-12, upper + 1e-12);
      expectBetween(upper - lower, 2 * standardDeviation, 6 * standardDeviation + 1e-12);
    }
  },
);
