import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from '../../src-core/numerics/statistics.ts';
import { expectWithin, runJob } from '../support/jobs.ts';
import { CIR } from './support.ts';

const oneOf = fc.constantFrom;
const CALM = { omega: 1e-6, alpha: 1e-6, beta: 0.9, gamma: 100, variance: 1e-4 };
const garch = oneOf(
  CALM,
  { ...CALM, omega: 0, alpha: 3e-5, beta: 0, gamma: 170 },
  { ...CALM, alpha: 0, beta: 0, variance: 4e-3 },
);
const loading = { marketBeta: oneOf(0, 1.2, -0.5), garch };
const trigger = { omega: 5e-6, persistence: 0.95, marketLoading: 2e-5, ownLoading: 1e-5, initial: 3e-4 };

const trade = fc
  .record({
    counterparty: oneOf('X', 'Y'),
    underlying: oneOf('A', 'B', 'EUR'),
    type: oneOf('call', 'put', 'forward', 'digital-call', 'digital-put'),
    strike: oneOf(1e-3, 90, 100, 120, 1e5),
    maturity: oneOf(1e-4, 0.02, 0.3, 0.31, 0.6),
    quantity: oneOf(0, 1, -2, 1e6),
    barrier: fc.option(
      fc.record({
        type: oneOf('up-and-out', 'up-and-in', 'down-and-out', 'down-and-in'),
        level: oneOf(1, 99, 100, 110, 1e4),
      }),
      { nil: undefined },
    ),
  })
  .map((row) => (row.type === 'forward' ? { ...row, barrier: undefined } : row));

const stock = (name, currency) =>
  fc.record({
    name: oneOf(name),
    currency: oneOf(currency),
    spot: oneOf(100),
    volatility: oneOf(0.001, 0.3, 3),
    hybrid: fc.record(loading),
  });

const party = (name) =>
  fc.record({
    name: oneOf(name),
    lossGivenDefault: oneOf(0, 0.6),
    intensity: oneOf(0, 0.05, 30, CIR, { ...CIR, initial: 0, volatility: 2 }),
    correlation: oneOf(0, -1, 0.5),
    pfeLimit: oneOf(10),
    firm: oneOf({ assets: 100, debt: 90, volatility: 0.2, correlation: 0.5 }),
    hybrid: fc.record({
      ...loading,
      assets: oneOf(1),
      debt: oneOf(0.01, 0.95, 3),
      recovery: oneOf(0.5, 1),
      intensity: oneOf(trigger),
    }),
  });

const agreement = fc.record(
  {
    threshold: oneOf(0, 5),
    ownThreshold: oneOf(0, 5),
    minimumTransfer: oneOf(1),
    independentAmount: oneOf(-3, 3),
    marginPeriod: oneOf(0, 1, 14, 365),
  },
  { requiredKeys: [] },
);

const books = fc.record({
  model: oneOf('intensity', 'structural', 'hybrid'),
  rate: oneOf(-0.02, 0.04, [
    { maturity: 0.1, rate: 0.2 },
    { maturity: 1, rate: 0 },
  ]),
  creditSharpe: oneOf(0, 0.3, 5),
  trades: fc.array(trade, { minLength: 1, maxLength: 5 }),
  underlyings: fc.tuple(stock('A', undefined), stock('B', 'EUR')),
  currencies: oneOf([{ name: 'EUR', spot: 100, rate: 0.01, volatility: 0.1 }]),
  correlations: oneOf([{ first: 'B', second: 'EUR', correlation: 0.9 }]),
  counterparties: fc.tuple(party('X'), party('Y')),
  market: fc.record({ garch, jumps: oneOf(undefined, { rate: 2, mean: -0.1, deviation: 0.1 }) }),
  own: oneOf({ lossGivenDefault: 0.6, intensity: CIR }),
  sensitivities: fc.boolean(),
  nextTrade: oneOf({ type: 'forward' }),
  simulation: fc.record({
    dynamics: oneOf('lognormal', 'garch'),
    netting: fc.boolean(),
    paths: oneOf(100),
    dates: oneOf(2, 7),
    observe: oneOf(undefined, [0.001, 0.3]),
  }),
});

test('no mix of contracts, currencies, collateral and dynamics gives a figure out of order', () => {
  fc.assert(
    fc.property(books, agreement, (book, terms) => {
      const collateral = [{ counterparty: book.trades[0].counterparty, ...terms }];
      const { result, presentation } = runJob('book', JSON.parse(JSON.stringify({ ...book, collateral })));
      expect(JSON.stringify(presentation)).not.toMatch(/NaN|undefined|Infinity/);
      const slack =
        1e-9 * (1 + result.cva.value + sum(result.trades.map((row) => Math.abs(row.defaultFree)))) +
        result.error;
      const ascends = (...values) =>
        values.slice(1).forEach((value, k) => expect(value).toBeGreaterThanOrEqual(values[k] - slack));
      ascends(
        result.lower ?? result.adjusted,
        result.adjusted,
        result.upper ?? result.adjusted,
        result.defaultFree,
      );
      ascends(0, result.bilateral.cva.value, result.cva.value);
      ascends(0, result.bilateral.dva.value);
      ascends(0, result.epe, result.effectiveEpe);
      expectWithin(sum(result.trades.map((row) => row.cva)), result.cva.value, slack);
    }),
    { seed: 1, numRuns: 15 },
  );
});
