import { beforeAll, expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { expectWithin } from '../support/jobs.ts';
import { openWorkstation, saveJobs } from '../support/workstation.ts';

const workstation = openWorkstation();
const chain = { run: 'Chain' };
let fitted;

async function run(job) {
  const [id] = await saveJobs(workstation, job);
  return workstation.call('runs.get', { run: id });
}

beforeAll(async () => {
  const input = { ...findKind('fit-chain').example, jumps: true, factors: 2, selection: { maxDays: 120 } };
  fitted = (await run({ kind: 'fit-chain', name: 'Chain', input })).result;
});

test('links carry the jumps, the second factor and the forward to a price', async () => {
  const { days, steps, forward, smile } = fitted.expiries.at(-1);
  const { type, strike, modelPrice } = smile[10];
  const { counterparty } = findKind('hybrid').example;
  const { input, result } = await run({
    kind: 'hybrid',
    input: {
      option: { type, strike, maturity: steps / 252 },
      rate: 0.04,
      market: chain,
      stock: { ...chain, part: 'index' },
      counterparty,
    },
  });
  const { garch, secondGarch, jumps } = fitted;
  expect(input.market).toEqual({ garch, secondGarch, jumps });
  // Whole steps last a little longer or shorter than the days.
  const gap = Math.abs(steps / 252 - days / 365);
  expectWithin(result.forward / forward, 1, 0.04 * gap);
  expectWithin(result.defaultFree, modelPrice, 0.04 * gap * forward);
});

test('a link carries the smile to a book', async () => {
  const { days, steps, forward, smile } = fitted.expiries.at(-1);
  const { type, strike, modelPrice } = smile[3];
  const { result } = await run({
    kind: 'book',
    input: {
      rate: 0,
      sharpeBound: 1,
      trades: [
        { counterparty: 'Bank', underlying: 'Index', type, strike, maturity: steps / 252, quantity: 1 },
      ],
      counterparties: [{ name: 'Bank', lossGivenDefault: 0.6, intensity: 0.01 }],
      underlyings: [{ name: 'Index', spot: forward, volatility: 0.15, drift: 0, smile: chain }],
    },
  });
  expectWithin((result.defaultFree * Math.exp((-0.04 * days) / 365)) / modelPrice, 1, 1e-3);
});

test('a stock fitted on a linked index brings that index to a price', async () => {
  const input = {
    ...findKind('fit-chain').example,
    market: chain,
    marketBeta: 0.8,
    selection: { maxDays: 60 },
  };
  const stock = await run({ kind: 'fit-chain', input });
  const priced = await run({
    kind: 'hybrid',
    input: {
      ...findKind('hybrid').example,
      option: { type: 'put', strike: 5000, maturity: 0.1 },
      market: undefined,
      stock: { run: stock.id },
    },
  });
  expect(priced.input.market.jumps).toEqual(fitted.jumps);
  expect(priced.input.stock).toMatchObject({ marketBeta: 0.8, garch: stock.result.garch });
});

test('a counterparty that was fitted with the index’s history is queried, as is a maturity far beyond the quotes', async () => {
  const bank = await run({ kind: 'fit-counterparty', input: findKind('fit-counterparty').example });
  const { caveats } = await run({
    kind: 'hybrid',
    input: { ...findKind('hybrid').example, market: chain, counterparty: { run: bank.id } },
  });
  expect(caveats.map(({ code }) => code)).toEqual(
    expect.arrayContaining(['credit-on-other-index', 'beyond-quotes']),
  );
});
