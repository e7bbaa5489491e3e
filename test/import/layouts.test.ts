import { expect, test } from 'vitest';
import { codesOf, contentOf } from './support.ts';

const cds = { type: 'cds-quotes' };
const SENIOR_AND_SUB = [
  [0.003, 0.4],
  [0.006, 0.4],
  [0.007, 0.2],
  [0.012, 0.2],
];

test.each([
  [
    'named columns',
    'Tenor,Senior Spread,Sub Spread,Sub Recovery,Senior Recovery|1Y,30,70,20%,40%|5Y,60,120,20%,40%',
  ],
  ['blocks', ',Senior,,Sub,|Tenor,Spread,Recovery,Spread,Recovery|1Y,30,40%,70,20%|5Y,60,40%,120,20%'],
  ['a last row', 'Tenor,Senior,Sub|1Y,30,70|5Y,60,120|Recovery,40%,20%'],
  ['first rows only', 'Name,Tenor,Spread,Recovery|A,1Y,30,40%|,5Y,60,|B,1Y,70,20%|,5Y,120,'],
  ['a short header', 'Name,Tenor,Spread,CDS Assumed Rec.|A,1Y,30,0.4|A,5Y,60,0.4|B,1Y,70,0.2|B,5Y,120,0.2'],
  ['maturities across', 'Name,20-Jun-26,20-Jun-30,Recovery|A,30,60,40%|B,70,120,20%'],
])('each curve keeps its recovery, from %s', async (_, text) => {
  const quotes = await contentOf(text.split('|'), cds);
  expect(quotes.map(({ spread, recovery }) => [spread, recovery])).toEqual(SENIOR_AND_SUB);
});

test('a title gives the recovery, and a choice between two columns is told', async () => {
  const [quote] = await contentOf(['Acme CDS (recovery 25%)', 'Tenor,Spread (bp)', '1Y,60', '5Y,90'], cds);
  expect(quote.recovery).toBe(0.25);
  const two = ['Tenor,Spread (bp),RealRecovery,AssumedRecovery', '5Y,60,0.35,0.4'];
  expect(await codesOf(two, cds)).toEqual(['several-recoveries']);
});

test.each(['R', 'R (%)'])('a column headed %s is queried, and not taken for a recovery', async (header) => {
  const lines = [`Tenor,Spread (bp),${header}`, '1Y,60,25', '5Y,90,25'];
  expect(await codesOf(lines, cds)).toEqual(['unclear-recovery']);
  expect(await contentOf(lines, cds)).toEqual([
    { tenor: '1Y', spread: 0.006 },
    { tenor: '5Y', spread: 0.009 },
  ]);
});

test('IMM months across the header are maturities, and no spread is taken for a tenor', async () => {
  expect(await contentOf(['Date,Name,Jun-26,Jun-30', '2025-04-03,A,30,60'], cds)).toEqual([
    { name: 'A', date: '2025-04-03', tenor: '2026-06-20', spread: 0.003 },
    { name: 'A', date: '2025-04-03', tenor: '2030-06-20', spread: 0.006 },
  ]);
});

const blotter = (header, first, second, underlying = 'X') => [
  `Counterparty,Underlying,Type,Strike,Expiry,Quantity,${header}`,
  `A,${underlying},Call,105,2027-03-19,10,${first}`,
  `A,${underlying},Put,90,2027-03-19,20,${second}`,
];

test.each([
  ['Strike Type', 'Absolute', 'Percent'],
  ['Qty Unit', 'Shares', 'Contracts'],
  ['Ratio', '1', '0.1'],
  ['Underlying 2', '', 'Y'],
  ['Notes', 'hedge', 'KO 120'],
])('%s stops only the trade that it changes', async (header, first, second) => {
  const trades = await contentOf(blotter(header, first, second));
  expect(trades.map(({ problem }) => problem !== undefined)).toEqual([false, true]);
});

test('KO in a remark on that share is its ticker', async () => {
  const trades = await contentOf(blotter('Notes', 'KO 105 call', 'KO 90 put', 'KO'));
  expect(trades.map(({ problem }) => problem)).toEqual([undefined, undefined]);
});

test('the currency of settlement serves where there is no other, and that of a fee does not', async () => {
  const currencies = async (header) =>
    (await contentOf(blotter(header, 'USD', 'EUR'))).map((t) => t.currency);
  expect(await currencies('Settlement Ccy')).toEqual(['USD', 'EUR']);
  expect(await currencies('Fee Ccy')).toEqual([undefined, undefined]);
});

test('a column of the client’s sides is queried', async () => {
  expect(await codesOf(blotter('Client Side', 'Buy', 'Sell'))).toEqual(['whose-side']);
});

const [CALL, PUT] = ['XYZ270319C00105000', 'XYZ270319P00090000'];
const listed = { counterparty: 'A', multiplier: 100 };

test.each([
  [
    'above their total',
    `Symbol,Lot,Quantity|${CALL},1,1|${CALL},2,2|${CALL},All,3|${PUT},1,-2|${PUT},All,-2`,
  ],
  ['dated under the symbol', `Symbol,Qty #|${CALL},3|10/01/2026,1|11/02/2026,2|${PUT},-2|10/05/2026,-2`],
])('lots %s count once', async (_, text) => {
  const trades = await contentOf(text.split('|'), listed);
  expect(trades.map(({ strike, quantity }) => [strike, quantity])).toEqual([
    [105, 300],
    [90, -200],
  ]);
});

test.each(['PUT XYZ 03/19/27 92.5', 'P XYZ 20270319 92.5', 'XYZ 19Mar27P92.50'])(
  '%s is read',
  async (symbol) => {
    expect(await contentOf(['Symbol,Quantity', `${symbol},3`], listed)).toMatchObject([
      { underlying: 'XYZ', type: 'put', strike: 92.5, maturity: '2027-03-19' },
    ]);
  },
);

test('a statistical office’s value is the curve, and swap tickers are par rates', async () => {
  const rows = ['TENOR,DECIMALS,TIME_PERIOD,OBS_VALUE', '3Y,3,2025-03-03,3.5', '5Y,3,2025-03-03,3.75'];
  expect((await contentOf(rows, { type: 'curve' })).map(({ rate }) => rate)).toEqual([0.035, 0.0375]);
  const swaps = await contentOf(['Ticker,PX_LAST', 'USSW1 Curncy,4', 'USSW2 Curncy,4'], { type: 'curve' });
  for (const { rate } of swaps) expect(rate).toBeCloseTo(2 * Math.log(1.02), 10);
});

test('of o, h, l and c, the last is the close', async () => {
  const bars = Array.from({ length: 30 }, (_, i) => `${1704171600000 + 86_400_000 * i},10,50,9,${11 + i}`);
  const { dates, values } = await contentOf(['t,o,h,l,c', ...bars]);
  expect([dates[0], values[0], values[29]]).toEqual(['2024-01-02', 11, 40]);
});
