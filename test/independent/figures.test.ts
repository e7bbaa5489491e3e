/** The figures that are worked out for the screen, and are no field of the result. */
import { test } from 'vitest';
import { history } from '../credit/support.ts';
import { runJob } from '../support/jobs.ts';
import { DATA, SOURCES } from './firm.ts';
import { exampleOf, expectClose, range } from './support.ts';

/** `wanted` gives, from the result, each key's value or some fields of its figure. */
function expectShown(kind, input, data, wanted) {
  const { result, presentation } = runJob(kind, input, data);
  const figures = [...presentation.headline, ...presentation.details.flatMap((group) => group.figures)];
  for (const [key, want] of Object.entries(wanted(result)))
    expectClose(
      { [key]: figures.find((figure) => figure.key === key) },
      { [key]: typeof want === 'number' ? { value: want } : want },
      1e-6,
    );
}

test('the pricers’ differences and ratios', () => {
  const marketCredit = { intensity: 0.05, recovery: 0.3 };
  expectShown(
    'structural',
    { ...exampleOf('structural'), marketCredit },
    {},
    ({ defaultFree, complete, lower, upper }) => ({
      modelAdjustment: defaultFree - complete,
      width: upper - lower,
      lowerAdjustment: defaultFree - lower,
    }),
  );
  expectShown('cds', exampleOf('cds'), {}, ({ upfront }) => ({ cleanPrice: 1 - upfront / 1e7 }));
  expectShown('replication', exampleOf('replication'), {}, ({ defaultFree }) => ({
    promised: defaultFree * Math.exp(-0.08),
  }));
  // Jumps of −20% once a decade take 2% off the return, and add 0.004 to its variance.
  expectShown('allocation', { ...exampleOf('allocation'), paths: 100 }, {}, ({ stockAmount }) => ({
    cash: 100 - stockAmount,
    sharpeRatio: 0.05 / Math.sqrt(0.18 ** 2 + 0.004),
  }));
});

test('the calibrations’ ratios, and their errors by the delta method', () => {
  expectShown('fit-firm', { source: 'history', ...SOURCES }, DATA, ({ assets }) => ({
    leverage: SOURCES.debt / assets,
  }));
  const market = { dataset: 'Index' };
  const defaultRates = [{ maturity: 1, probability: 0.01 }];
  expectShown(
    'fit-counterparty',
    { ...SOURCES, market, target: 'trigger', defaultRates },
    DATA,
    ({ assets }) => ({
      leverage: SOURCES.debt / assets,
      defaultPointShare: SOURCES.debt / assets,
      lossGivenDefault: 0.6,
    }),
  );
  expectShown(
    'fit-garch',
    { prices: SOURCES.prices, market },
    DATA,
    ({ longRunVolatility, total, standardErrors, lognormal }) => ({
      'total.ownShare': (longRunVolatility / total.longRunVolatility) ** 2,
      longRunVolatility: { standardError: (126 * standardErrors.robust.longRunVariance) / longRunVolatility },
      'lognormal.drift': { standardError: lognormal.volatility / Math.sqrt(750 / 252) },
    }),
  );
  expectShown('fit-sharpe', { realWorld: 0.01, market: 0.03 }, {}, () => ({ multiple: 3 }));
  const Spreads = history(
    'spreads',
    range(253).map((day) => 0.02 + 1e-4 * Math.sin(day ** 2)),
  );
  expectShown(
    'fit-intensity',
    { model: 'cir', spreadHistory: { spreads: { dataset: 'Spreads' } } },
    { Spreads },
    ({ history: moves }) => {
      const value = Math.sqrt(moves.variancePerYear) / moves.meanHazard;
      return { spreadVolatility: { value, standardError: value * moves.relativeError } };
    },
  );
});
