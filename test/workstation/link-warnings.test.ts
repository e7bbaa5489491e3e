import { beforeAll, expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { expectWithin } from '../support/jobs.ts';
import { openWorkstation, saveJobs } from '../support/workstation.ts';

const workstation = openWorkstation();
const prices = (column, window = {}) => ({ file: 'data/simulated-prices.csv', column, ...window });
const [stock, index, bank] = ['Stock', 'Index', 'Bank'].map((run) => ({ run }));
const ONE_YEAR_DEFAULT = 0.02;

async function run(kind, input) {
  const [id] = await saveJobs(workstation, { kind, input });
  return workstation.call('runs.get', { run: id });
}
const warningsOf = async (kind, input) => (await run(kind, input)).warnings.join('\n');

const put = (maturity = 1) => ({ option: { type: 'put', strike: 100, maturity }, rate: 0.03 });
const structural = { ...put(), stock, counterparty: bank, correlation: bank, sharpeBound: 1.5 };

beforeAll(() =>
  saveJobs(
    workstation,
    { kind: 'fit-garch', name: 'Stock', input: findKind('fit-garch').example },
    { kind: 'fit-garch', name: 'Index', input: { prices: prices('Index'), rate: 0.03 } },
    {
      kind: 'fit-counterparty',
      name: 'Bank',
      input: {
        ...findKind('fit-counterparty').example,
        spreadHistory: undefined,
        defaultRates: [{ maturity: 1, probability: ONE_YEAR_DEFAULT }],
      },
    },
  ),
);

test('links that belong together draw no warning, and a real-world default rate comes back as one', async () => {
  const { result, warnings } = await run('structural', structural);
  expect(warnings).toEqual([]);
  expectWithin(result.defaultProbability, ONE_YEAR_DEFAULT, 1e-12);
});

test('a structural firm is warned of away from the maturity at which it was matched', async () => {
  expect(await warningsOf('structural', { ...structural, ...put(0.25) })).toMatch(/curve at 1 year only/);
});

test('a correlation is warned of beside another stock, in a study too', async () => {
  const input = { ...structural, stock: index };
  const message = /measured against .*Stock, but is applied to .*Index/;
  expect(await warningsOf('structural', input)).toMatch(message);
  const x = { field: 'stock.spot', values: [90, 100] };
  expect(await warningsOf('sweep', { job: { kind: 'structural', input }, x })).toMatch(message);
});

test('a book must say which underlying a linked correlation is with', async () => {
  const book = (terms, maturity = 1) => ({
    model: 'structural',
    rate: 0.03,
    sharpeBound: 3,
    underlyings: [
      { ...index, name: 'A' },
      { ...stock, name: 'B' },
    ],
    counterparties: [{ name: 'Bank', firm: { ...bank, correlation: bank }, ...terms }],
    trades: [{ counterparty: 'Bank', underlying: 'B', type: 'put', strike: 100, maturity, quantity: 1 }],
  });
  expect(await warningsOf('book', book({}))).toMatch(/applied to all the underlyings/);
  expect(await warningsOf('book', book({ correlatedWith: 'B' }))).toBe('');
  expect(await warningsOf('book', book({ correlatedWith: 'B' }, 3))).toMatch(/^Bank meets its credit curve/);
});

test('an option on the index has its wrong-way risk, and the same default-free price', async () => {
  const on = (link) =>
    run('hybrid', { ...put(), stock: { ...link, spot: 100 }, counterparty: bank, market: index });
  const [apart, itself] = [await on(index), await on({ ...index, part: 'index' })];
  expect(apart.warnings.join()).toMatch(/both the market index and a stock independent of it/);
  expect(itself.warnings).toEqual([expect.stringMatching(/real-world default rates/)]);
  expectWithin(itself.result.defaultFree, apart.result.defaultFree, 1e-7);
  expectWithin(apart.result.wrongWayAdjustment, 0, 1e-5);
  expect(itself.result.wrongWayAdjustment).toBeGreaterThan(0.01);
});

test('a credit curve is warned of on another date', async () => {
  const on = (valuationDate) =>
    warningsOf('replication', { ...put(), stock, counterparty: bank, valuationDate });
  expect(await on('2024-07-01')).not.toMatch(/valuation date/);
  expect(await on('2026-06-28')).toMatch(/on 2024-06-28 is used as if of the valuation date, 2026-06-28/);
});

test('a stock that outlasts its index says where its fit ends', async () => {
  const input = { prices: prices('Stock'), market: prices('Index', { to: '2022-06-30' }), rate: 0.02 };
  expect(await warningsOf('fit-garch', input)).toMatch(/runs to 2024-06-28, .* after 2022-06-30/);
});

test('a sweep of the steps in a year says that nothing is refitted', async () => {
  const job = { kind: 'hybrid', input: findKind('hybrid').example };
  const x = { field: 'stepsPerYear', values: [252, 365] };
  expect(await warningsOf('sweep', { job, x })).toMatch(/per step and are not refitted/);
});
