import { beforeAll, expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { valueAt } from '../../src-core/jobs/framework/paths.ts';
import { expectWithin } from '../support/jobs.ts';
import { openWorkstation, refused, saveJobs } from '../support/workstation.ts';

const workstation = openWorkstation();
const prices = (column, window = {}) => ({ file: 'data/simulated-prices.csv', column, ...window });
const counterparty = { lossGivenDefault: 0.6, intensity: 0.02 };
const call = (stock) => ({
  kind: 'intensity',
  input: {
    option: { type: 'call', strike: 100, maturity: 1 },
    rate: 0.03,
    stock,
    counterparty,
    creditSharpe: 0.3,
  },
});

async function run(job) {
  const [id] = await saveJobs(workstation, job);
  return workstation.call('runs.get', { run: id });
}
const study = (job, input = {}) => run({ kind: 'uncertainty', input: { job, draws: 20, ...input } });

beforeAll(() =>
  saveJobs(
    workstation,
    { kind: 'fit-garch', name: 'Long', input: { prices: prices('Stock'), model: 'gjr' } },
    { kind: 'fit-garch', name: 'Pair', input: findKind('fit-garch').example },
    { kind: 'fit-garch', name: 'Short', input: { prices: prices('Bank', { from: '2023-01-01' }) } },
  ),
);

test('a linked price gets an interval around its own value, and a saved one the same', async () => {
  const price = await run(call({ run: 'Long', spot: 100 }));
  const { result, presentation, caveats } = await study(call({ run: 'Long', spot: 100 }));
  const { value, lower, upper, shares } = result.figures.defaultFree;
  expect([value, shares]).toEqual([price.result.defaultFree, [1]]);
  expect(caveats.map(({ code }) => code)).toContain('few-draws');
  expect(lower < value && value < upper).toBe(true);
  expect(presentation.summary).toMatch(
    /: [\d.]+, between [\d.]+ and [\d.]+; all of that from the stock’s fit\./,
  );
  expect((await study({ run: price.id })).result).toEqual(result);
});

test('a value that overrides its link is held', async () => {
  const { result } = await study(call({ run: 'Long', spot: 100, volatility: 0.2 }));
  expect(result.figures.defaultFree).toMatchObject({ standardDeviation: 0, shares: [0] });
});

test('one run that fills two inputs is one calibration', async () => {
  const { example } = findKind('hybrid');
  const input = {
    ...example,
    option: { type: 'call', strike: 100, maturity: 0.1 },
    market: { run: 'Pair' },
    stock: { run: 'Pair', spot: 100 },
  };
  const { result } = await study({ kind: 'hybrid', input });
  expect(result.calibrations).toMatchObject([{ name: 'Pair', drawn: true }]);
  expect(result.calibrations[0].subjects).toHaveLength(2);
  expect(result.figures.hybrid.upper).toBeGreaterThan(result.figures.hybrid.lower);
});

test('shares are those of the variances that each calibration gives alone', async () => {
  const trade = (underlying) => ({
    counterparty: 'C',
    underlying,
    type: 'call',
    strike: 100,
    maturity: 1,
    quantity: 1,
  });
  const book = (held) => ({
    kind: 'book',
    input: {
      rate: 0.03,
      exposure: false,
      trades: [trade('A'), trade('B')],
      underlyings: [
        { name: 'A', run: 'Pair', spot: 100, ...(held === 'A' && { volatility: 0.25 }) },
        { name: 'B', run: 'Short', spot: 100, ...(held === 'B' && { volatility: 0.25 }) },
      ],
      counterparties: [{ name: 'C', ...counterparty }],
    },
  });
  async function figureOf(held) {
    const { result } = await study(book(held), { draws: 120 });
    return valueAt(result.figures, result.headline[0].key);
  }
  const [both, a, b] = [await figureOf(null), await figureOf('B'), await figureOf('A')];
  const [ofA, ofB] = [a, b].map(({ standardDeviation }) => standardDeviation ** 2);
  expectWithin(both.standardDeviation ** 2 / (ofA + ofB), 1, 0.3);
  expectWithin(both.shares[0], ofA / (ofA + ofB), 0.15);
  expectWithin(both.shares[0] + both.shares[1], 1, 1e-12);
});

test('a chain’s quotes are drawn inside their spreads', async () => {
  await saveJobs(workstation, { kind: 'fit-chain', name: 'Chain', input: findKind('fit-chain').example });
  const { example } = findKind('hybrid');
  const input = {
    ...example,
    option: { type: 'call', strike: 100, maturity: 0.1 },
    market: { run: 'Chain' },
  };
  const { result } = await study({
    kind: 'hybrid',
    input: { ...input, stock: { ...example.stock, spot: 100 } },
  });
  const { value, lower, upper } = result.figures.defaultFree;
  expect(result.calibrations).toMatchObject([{ drawn: true, subjects: ['the market index'] }]);
  expect(upper).toBeGreaterThan(lower);
  expectWithin((lower + upper) / 2, value, upper - lower);
});

test('draws that the pricer refuses are counted aloud', async () => {
  const { kind, input } = call({ run: 'Long', spot: 100 });
  const { stock } = (await run({ kind, input })).input;
  const sharpeBound =
    Math.abs(stock.drift - 0.03) / Math.min(...stock.volatility.map(({ value }) => value)) + 0.2;
  const { caveats, result } = await study(
    { kind, input: { ...input, creditSharpe: undefined, sharpeBound } },
    { draws: 40 },
  );
  expect(caveats.find(({ code }) => code === 'draws-not-priced').message).toContain(
    `${40 - result.draws} of the 40`,
  );
});

test('a job with typed parameters is refused, with what to do', async () => {
  expect(await refused(study(call({ spot: 100, volatility: 0.2, drift: 0.05 })))).toMatchObject({
    code: 'no-calibrations',
    field: 'job',
  });
});
