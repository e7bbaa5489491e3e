import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BARRIER_TYPES } from '../../src-core/contracts/contract.ts';
import { orRefusal, Refusal } from '../../src-core/errors.ts';
import { sum } from '../../src-core/numerics/statistics.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { between, CURVE, expectEstimate, HAZARD, logBetween } from './support.ts';

const STOCK = { spot: 95, volatility: 0.25, dividendYield: 0.01 };
const STEPS = [
  { until: 0.5, value: 0.4 },
  { until: 1, value: 0.2 },
];
const SECOND = { spot: 90, volatility: STEPS, dividendYield: 0.03, stockCorrelation: 0.4 };
const FLAT = { rate: 0.03, stock: STOCK, counterparty: { intensity: 0.2, recovery: 0.4 } };
const CURVES = { ...FLAT, rate: CURVE, counterparty: { intensity: HAZARD, recovery: 0.4 } };

const barrier = (type, kind, level) => ({
  ...FLAT,
  option: { type, strike: 100, maturity: 1.5, barrier: { type: kind, level } },
});
const onTwo = (type, pieces?) => ({
  ...CURVES,
  option: { type, maturity: 1.5, pieces },
  secondStock: SECOND,
});

const CONTRACTS = {
  'down-and-out call': barrier('call', 'down-and-out', 80),
  'down-and-in put': barrier('put', 'down-and-in', 80),
  'down-and-out put': barrier('put', 'down-and-out', 70),
  'up-and-out call': barrier('call', 'up-and-out', 140),
  'up-and-in digital': barrier('digital-call', 'up-and-in', 120),
  'call that has knocked in': barrier('call', 'down-and-in', 99),
  'put with steps of volatility': {
    ...CURVES,
    option: { type: 'put', strike: 100, maturity: 1.5 },
    stock: { ...STOCK, volatility: STEPS },
  },
  exchange: onTwo('exchange'),
  'best of two': onTwo('best-of'),
  'custom payoff': onTwo('piecewise-linear', [
    { fromRatio: 0, firstShares: 0, secondShares: 0.5 },
    { fromRatio: 1.1, firstShares: 1, secondShares: 0 },
  ]),
};
const price = (input) => runJob('replication', input, {}, !input.simulation).result;

function structuralDefaultFree(input) {
  const { option, rate, stock, secondStock } = input;
  const { defaultFree } = runJob(
    'structural',
    {
      option,
      rate,
      stock: { ...stock, drift: 0.05 },
      secondStock: secondStock && { ...secondStock, drift: 0.05, counterpartyCorrelation: 0 },
      counterparty: { assets: 2, debt: 1, volatility: 0.2, drift: 0.05 },
      correlation: 0,
      creditSharpe: 0,
    },
    {},
    true,
  ).result;
  return defaultFree;
}

describe.each(Object.entries(CONTRACTS))('a %s', (_, input) => {
  test('has the structural model’s default-free price, less the expected loss', () => {
    const defaultFree = structuralDefaultFree(input);
    const result = price(input);
    expectWithin(result.defaultFree, defaultFree, 1e-10);
    expectWithin(result.price, defaultFree * (1 - 0.6 * result.defaultProbability), 1e-10);
  });

  test.each([false, true])('holds its deltas, and costs its price: stock defaults %s', (stockDefaults) => {
    const result = price({ ...input, stockDefaults });
    expectWithin(sum(result.holdings.map((held) => held.value)), result.price, 1e-10);
    for (const { instrument: key, units } of result.holdings.filter(({ maturity }) => maturity === null)) {
      const at = (move) =>
        price({ ...input, stockDefaults, [key]: { ...input[key], spot: input[key].spot + move } });
      expectWithin(units, (at(1e-3).price - at(-1e-3).price) / 2e-3, 1e-7, key);
    }
  });

  test.each([false, true])('is worth its mean payoff, and is hedged: stock defaults %s', (stockDefaults) => {
    const simulation = { paths: 3000, rebalancesPerYear: 32 };
    const { unhedged, hedged, convergence } = price({ ...input, stockDefaults, simulation }).simulation;
    expectEstimate(unhedged.mean, 0);
    expectEstimate(hedged.mean, 0);
    expect(convergence.at(-1).value).toBeLessThan(0.75 * convergence[0].value);
  });
});

test('a barrier whose hedge has no formula is refused, with the reason', () => {
  const refusal = (changes, contract = barrier('put', 'up-and-out', 120)) =>
    refusalOf(() => price({ ...contract, ...changes }));
  expect(refusal({ rate: CURVE })).toMatchObject({
    field: 'option.barrier',
    message: expect.stringContaining('flat rate'),
  });
  expect(refusal({ stockDefaults: true }).message).toContain('Set the recovery to 0');
  expect(refusal({ stock: { ...STOCK, volatility: 0.002 } }).message).toContain('higher volatility');
  expect(refusal({ secondStock: undefined }, onTwo('exchange')).field).toBe('secondStock');
});

test('any barrier that is not refused has the structural model’s default-free price', () => {
  const terms = fc.record({
    type: fc.constantFrom('call', 'put', 'digital-call', 'digital-put'),
    kind: fc.constantFrom(...Object.keys(BARRIER_TYPES)),
    level: logBetween(30, 300),
    volatility: logBetween(0.005, 2),
    rate: between(-0.05, 0.2),
  });
  fc.assert(
    fc.property(terms, ({ type, kind, level, volatility, rate }) => {
      const input = { ...barrier(type, kind, level), rate, stock: { ...STOCK, volatility } };
      const result = orRefusal(() => runJob('replication', input).result);
      if (result instanceof Refusal) expect(result.field).toBe('option.barrier');
      else expectWithin(result.defaultFree, structuralDefaultFree(input), 1e-9);
    }),
    { seed: 1, numRuns: 150 },
  );
});
