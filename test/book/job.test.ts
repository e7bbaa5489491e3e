import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { largeBook } from '../../bench/support/large-book.ts';
import { bookOf } from '../../src-core/jobs/book/book.ts';
import { book } from '../../src-core/jobs/book/index.ts';
import { perform } from '../../src-core/jobs/book/parts.ts';
import { run } from '../../src-core/jobs/book/run.ts';
import { execute, executePart } from '../../src-core/jobs/framework/execute.ts';
import { validate } from '../../src-core/jobs/framework/validate.ts';
import { sum } from '../../src-core/numerics/statistics.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { anyTrades, between, dealer, inputOf, priceOfA, STOCKS, trade, valued } from './support.ts';

const faultsOf = (trades, more = {}) => {
  const refusal = refusalOf(() => valued(trades, more));
  return [refusal, ...refusal.others];
};
const fieldsOf = (trades, more = {}) => faultsOf(trades, more).map((fault) => fault.field);

describe('bad input', () => {
  test('every bad row is listed at once, each with its reason', () => {
    const rows = [
      trade(),
      trade({ counterparty: 'Nobody' }),
      trade({ underlying: 'Q', strike: 'n/a' }),
      trade({ maturity: '2024-06-01' }),
      trade({ type: 'swap' }),
      trade({ quantity: undefined }),
      'not a row',
    ];
    const faults = faultsOf(rows, { valuationDate: '2024-06-28' });
    expect(faults.map((fault) => fault.field).sort()).toEqual([
      'trades.1.counterparty',
      'trades.2.strike',
      'trades.2.underlying',
      'trades.3.maturity',
      'trades.4.type',
      'trades.5.quantity',
      'trades.6',
    ]);
    const messages = faults.map((fault) => fault.message).join('\n');
    expect(messages).toContain(
      'Underlying in row 3 (trades.2.underlying) must be one of the underlyings (A, B), not "Q".',
    );
    expect(messages).toContain('has passed: it must fall after the valuation date, 2024-06-28');
  });

  const pair = { first: 'A', second: 'B', correlation: 0.2 };
  test.each([
    [{ counterparties: [dealer('X'), dealer('x ')] }, ['counterparties.1.name']],
    [
      { counterparties: [{ name: 'X' }] },
      ['counterparties.0.lossGivenDefault', 'counterparties.0.intensity'],
    ],
    [{ counterparties: [dealer('X', { correlatedWith: 'Q' })] }, ['counterparties.0.correlatedWith']],
    [{ model: 'structural' }, ['counterparties.0.firm']],
    [
      { model: 'hybrid', underlyings: [STOCKS[0]] },
      ['underlyings.0.hybrid', 'counterparties.0.hybrid', 'market'],
    ],
    [{ trades: [trade({ maturity: '2030-01-01' })] }, ['valuationDate']],
    [{ trades: 'none' }, ['trades']],
    [{ collateral: [{ counterparty: 'X', nettingSet: 'ISDA', threshold: 0 }] }, ['collateral.0.nettingSet']],
    [{ collateral: [{ counterparty: 'X' }, { counterparty: 'x' }] }, ['collateral.1']],
    [{ correlations: [pair, { ...pair, first: 'B', second: 'A' }] }, ['correlations.1']],
    [{ correlations: [{ ...pair, correlation: 1 }] }, ['correlations']],
    [{ underlyingCorrelation: -1 }, ['underlyingCorrelation']],
    [{ simulation: { paths: 1e8 } }, ['simulation.paths']],
    [{ simulation: { dynamics: 'garch' } }, ['underlyings.0.hybrid', 'underlyings.1.hybrid', 'market']],
    [{ underlyings: [{ ...STOCKS[0], currency: 'EUR' }] }, ['underlyings.0.currency']],
  ])('%j is refused at %j', (more, fields) => {
    expect(fieldsOf([trade()], more)).toEqual(fields);
  });

  test('a what-if trade that cannot be valued blocks nothing', () => {
    const { result, warnings } = runJob('book', inputOf([trade()], { nextTrade: { underlying: 'Q' } }));
    expect([result.nextTrade, result.adjusted]).toEqual([null, valued([trade()]).adjusted]);
    expect(warnings).toEqual(['The what-if trade is left out: Q is not one of the underlyings.']);
  });

  test('a Sharpe bound that the underlyings exceed costs only the band, and names the least that works', () => {
    const rows = [trade(), trade({ nettingSet: 'Sold', type: 'forward', quantity: -1 })];
    const { result, warnings } = runJob('book', inputOf(rows, { sharpeBound: 0.2, jointBound: true }));
    expect(warnings.join()).toContain('at least 0.2007');
    expect([result.lower, result.upper, result.joint, result.adjusted]).toEqual([
      null,
      null,
      null,
      valued(rows).adjusted,
    ]);
    expect(valued([trade()], { sharpeBound: 0.2007 }).lower).toBeGreaterThan(0);
  });
});

test('names match in any case, and dates count calendar days', () => {
  const dated = valued([trade({ counterparty: ' x', underlying: 'a', maturity: '2027-01-01' })], {
    valuationDate: '2025-01-01',
  });
  expect(dated).toEqual(valued([trade()]));
});

test('a set with short positions has its simulated CVA as its adjustment, and a band around it', () => {
  const rows = [
    trade(),
    trade({ nettingSet: 'Spread' }),
    trade({ nettingSet: 'Spread', strike: 120, quantity: -1 }),
  ];
  const result = valued(rows);
  const [long, spread] = result.nettingSets;
  expect([spread.basis, result.cva, long.cva]).toEqual(['short', null, null]);
  expect(spread.lower).toBeLessThan(spread.adjusted);
  expectWithin(result.lower, long.lower + spread.lower, 1e-12);
  expectWithin(spread.adjustment, spread.cva.value, 1e-12);
  expect(result.standardError).toBe(spread.cva.standardError);
  expect(result.bounded.lower).toBe(long.lower);
  expect(valued(rows, { exposure: true }).adjustment).toBe(result.adjustment);
});

test('each stress is the book revalued with its inputs moved', () => {
  const flat = (intensity) => [dealer('X', { intensity })];
  const rows = [trade(), trade({ type: 'put', quantity: -0.5 })];
  const settings = {
    exposure: true,
    simulation: { paths: 300 },
    underlyings: [STOCKS[0]],
    counterparties: flat(0.03),
  };
  const result = valued(rows, { ...settings, stress: true, shocks: { spreadRise: 0.012 } });
  const wider = { counterparties: flat(0.05) };
  const stock = (change) => ({ underlyings: [{ ...STOCKS[0], ...change }] });
  const moved = [
    wider,
    stock({ spot: 80 }),
    stock({ volatility: 0.4 }),
    { ...wider, ...stock({ spot: 80, volatility: 0.4 }) },
  ];
  result.stress.scenarios.forEach((scenario, index) => {
    const direct = valued(rows, { ...settings, ...moved[index] });
    expectWithin(scenario.change, direct.adjusted - result.adjusted, 1e-9);
    expectWithin(scenario.cva.value, direct.cva.value, 1e-9);
  });
  const owed = priceOfA('call', 100, 2) - 0.5 * priceOfA('put', 100, 2);
  expectWithin(result.stress.defaults[0].loss, 0.6 * owed, 1e-9);
});

describe('sharing the work', () => {
  const raw = {
    ...largeBook(120, { underlyings: 5, counterparties: 6, mixed: true }),
    exposure: true,
    simulation: { paths: 300, dates: 6 },
  };

  test('cutting the counterparties and the paths into pieces changes no number', () => {
    const input = validate(book.schema, { ...raw, simulation: { paths: 8000, dates: 4 } });
    const inPieces = (pieces) => {
      const tasks = ['values', 'paths'].flatMap((task) =>
        Array.from({ length: pieces }, (_, piece) => ({ task, piece, pieces })),
      );
      const result = run(
        input,
        { warn() {} },
        tasks.map((task) => perform(bookOf(input), task, () => {})),
      );
      return JSON.stringify(result)
        .match(/-?\d[\d.]*(e[+-]?\d+)?/g)
        .map(Number);
    };
    const [whole, cut] = [inPieces(1), inPieces(3)];
    expect(cut).toHaveLength(whole.length);
    expect(
      Math.max(...cut.map((value, at) => Math.abs(value - whole[at]) / (1 + Math.abs(value)))),
    ).toBeLessThan(1e-11);
  });

  test('parts done in any order and sent between processes give the same result, with steady progress', () => {
    const input = validate(book.schema, { ...raw, stress: true, jointBound: true });
    const count = book.split.count(input);
    expect(count).toBeGreaterThan(1);
    const parts = [];
    for (let index = count - 1; index >= 0; index--) {
      const fractions = [];
      parts[index] = structuredClone(
        executePart(book, input, index, { progress: (done) => fractions.push(done) }),
      );
      expect(fractions.length).toBeGreaterThan(5);
      fractions.forEach((done, k) => expect(done).toBeGreaterThanOrEqual((fractions[k - 1] ?? 0) - 1e-12));
    }
    expect(execute(book, input, { parts })).toEqual(execute(book, input, { parts: [] }));
  });
});

test('the example ranks its counterparties, drills into its trades, and matches the template', () => {
  const { presentation } = runJob('book', book.example);
  const [ranking] = presentation.tables;
  const trades = presentation.tables.find((table) => table.title === ranking.drillsInto);
  expect(ranking.rows.map((row) => row[0])).toEqual(['Cedar Capital', 'Birch Securities', 'Alder Bank']);
  expect(ranking.rows.map(([name]) => trades.rows.filter((row) => row.includes(name)).length)).toEqual([
    2, 4, 3,
  ]);
  const birch = presentation.drill.root.rows[1];
  expect(birch.rows.map((set) => [set.cells[0], set.rows.map((row) => row.cells[0])])).toEqual([
    ['Listed', ['Row 4', 'Row 5']],
    ['Spreads', ['Row 6', 'Row 7']],
  ]);
  const template = readFileSync(new URL('../../examples/data/trades-template.csv', import.meta.url), 'utf8');
  const lines = book.example.trades.map(({ counterparty, nettingSet = '', ...rest }) =>
    [counterparty, nettingSet, ...Object.values(rest)].join(),
  );
  expect(template.trim().split(/\r?\n/).slice(1)).toEqual(lines);
});

test('no valid book gives a number that is not finite or is outside its bounds', () => {
  const cir = fc.record({
    initial: fc.constantFrom(0, 1e-6, 0.03, 5),
    meanReversion: fc.constantFrom(0, 0.5, 30),
    longRun: fc.constantFrom(0, 0.05, 3),
    volatility: fc.constantFrom(0, 0.1, 2),
  });
  const party = (name) =>
    fc.record({
      name: fc.constant(name),
      lossGivenDefault: fc.constantFrom(0, 0.5, 1),
      intensity: fc.oneof(
        cir,
        fc.constantFrom(0, 0.02, 100, {
          steps: [
            { until: 1, value: 0 },
            { until: 2, value: 0.1 },
          ],
        }),
      ),
      correlation: fc.constantFrom(0, -1, 0.5),
      firm: fc.record({
        assets: fc.constantFrom(1, 100, 1e6),
        debt: fc.constant(90),
        volatility: fc.constantFrom(0.001, 0.2, 3),
        correlation: fc.constantFrom(-1, 0, 0.5, 1),
      }),
    });
  const stock = (name) =>
    fc.record({
      name: fc.constant(name),
      spot: fc.constantFrom(0.01, 100, 1e6),
      volatility: fc.constantFrom(0.001, 0.3, 3),
    });
  const inputs = fc.record({
    model: fc.constantFrom('intensity', 'structural'),
    rate: between(-0.05, 0.3),
    sharpeBound: fc.constantFrom(0, 1, 5),
    trades: anyTrades(fc.constantFrom(0, 1, 1, 1e9, -3), ['X', 'Y']),
    counterparties: fc.tuple(party('X'), party('Y')),
    underlyings: fc.tuple(stock('A'), stock('B')),
    nextTrade: fc.record({ quantity: fc.constantFrom(-1, 0, 1) }),
    exposure: fc.boolean(),
    jointBound: fc.boolean(),
    stress: fc.constantFrom(false, false, false, true),
  });
  fc.assert(
    fc.property(inputs, fc.constantFrom(1e-4, 1, 1, 30), (input, stretch) => {
      const trades = input.trades.map((row) => ({ ...row, maturity: stretch * row.maturity }));
      const { result, presentation } = runJob('book', {
        ...input,
        trades,
        simulation: { paths: 100, dates: 4 },
      });
      expect(JSON.stringify(presentation)).not.toMatch(/NaN|undefined|Infinity/);
      const slack = 1e-9 * sum(result.trades.map((row) => Math.abs(row.defaultFree))) + result.error;
      const { bounded, joint } = result;
      const order = bounded
        ? [
            0,
            bounded.lower,
            joint?.lower ?? bounded.lower,
            bounded.adjusted,
            bounded.upper,
            bounded.defaultFree,
          ]
        : [];
      order.slice(1).forEach((value, k) => expect(value).toBeGreaterThanOrEqual(order[k] - slack));
      expect(result.adjustment).toBeGreaterThanOrEqual(-slack);
    }),
    { seed: 4, numRuns: 60 },
  );
});
