import { expect, test } from 'vitest';
import { marketPrice } from '../../src-core/credit/standard-cva.ts';
import { expectWithin, runJob } from '../support/jobs.ts';
import { offered, TRANSITIONS } from './support.ts';

const TRADE = {
  option: { type: 'call', strike: 100, maturity: 2 },
  rate: 0.04,
  stock: { spot: 100, volatility: 0.2, drift: 0.08 },
};
const cds = runJob('fit-cds', {
  valuationDate: '2024-06-28',
  rate: 0.04,
  recovery: 0,
  quotes: [{ tenor: '5Y', spread: 0.015 }],
});
const marketCredit = offered(cds, 'market-credit');
const rated = runJob('fit-ratings', { transitions: TRANSITIONS, rating: 'BBB', recovery: 0 });

test('with nothing recovered, the CDS-implied price is the intensity model’s on that curve', () => {
  const { result } = runJob(
    'intensity',
    { ...TRADE, counterparty: offered(cds, 'intensity-counterparty'), creditSharpe: 0.1 },
    {},
    true,
  );
  expectWithin(result.marketPrice.price, result.minimalMartingale, 1e-12);
  expectWithin(result.marketPrice.defaultProbability, result.defaultProbability, 1e-15);
  expectWithin(result.marketPrice.spread, cds.result.pillars[0].hazard, 1e-15);
});

test('the bound fitted to a name’s CDS holds its price, and half of it does not', () => {
  const { creditSharpe } = runJob('fit-sharpe', {
    realWorld: offered(rated, 'step-intensity'),
    market: marketCredit.intensity,
    horizon: 2,
  }).result;
  const at = (share) =>
    runJob('intensity', {
      ...TRADE,
      counterparty: offered(rated, 'intensity-counterparty'),
      marketCredit,
      creditSharpe: share * creditSharpe,
    });
  const { result, presentation } = at(1);
  const { position, price } = result.marketPrice;
  expect(position).toBeGreaterThan(0);
  expectWithin(result.lower + position * (result.upper - result.lower), price, 1e-12);
  expect(presentation.summary).toMatch(/CDS-implied price is .*, \d+% of the way up the band/);
  expect(presentation.charts[1].series.at(-1)).toMatchObject({ name: 'CDS-implied', y: [price, price] });
  expect(at(0.5).presentation.summary).toMatch(/below the band/);
  expect(at(0).result.marketPrice.position).toBeNull();
});

test('a firm that recovers nothing and is independent of the stock has the standard CVA of its own curve', () => {
  const counterparty = { assets: 130, debt: 100, volatility: 0.2, drift: 0.04, deadweightCost: 1 };
  const input = { ...TRADE, counterparty, correlation: 0, sharpeBound: 1 };
  const intensity = -Math.log(1 - runJob('structural', input, {}, true).result.defaultProbability) / 2;
  const { result } = runJob('structural', { ...input, marketCredit: { intensity, recovery: 0 } }, {}, true);
  expectWithin(result.marketPrice.standardCva, result.defaultFree - result.complete, 1e-10);
  expect(
    runJob('structural', { ...input, marketCredit: offered(rated, 'hazard-counterparty') }, {}, true).caveats,
  ).toMatchObject([{ about: 'marketCredit' }]);
});

test('standard CVA sums a profile of exposure', () => {
  const exposures = Array.from({ length: 1000 }, (_, i) => ({
    until: (i + 1) / 200,
    exposure: (i + 0.5) / 200,
  }));
  const { standardCva } = marketPrice({ intensity: 0.1, recovery: 0.4 }, exposures, {
    defaultFree: 0,
    lower: null,
    upper: null,
  });
  expectWithin(standardCva, 6 * (1 - 1.5 * Math.exp(-0.5)), 1e-7);
});

test('in a book, a counterparty’s CDS-implied value is that of its trades', () => {
  const counterparty = offered(rated, 'intensity-counterparty');
  const single = runJob('intensity', { ...TRADE, counterparty, marketCredit, creditSharpe: 0.3 }, {}, true)
    .result.marketPrice;
  const { result } = runJob('book', {
    rate: 0.04,
    creditSharpe: 0.3,
    underlyings: [{ name: 'A', ...TRADE.stock }],
    counterparties: [
      { name: 'Quoted', ...counterparty, marketCredit },
      { name: 'Rated', ...counterparty },
    ],
    trades: ['Quoted', 'Rated'].map((name) => ({
      counterparty: name,
      underlying: 'A',
      quantity: 10,
      ...TRADE.option,
    })),
  });
  expectWithin(result.counterparties[0].marketPrice.price, 10 * single.price, 1e-9);
  expectWithin(result.counterparties[0].marketPrice.position, single.position, 1e-9);
});
