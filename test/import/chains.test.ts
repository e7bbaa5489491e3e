import { expect, test } from 'vitest';
import { contentOf, problemOf, read, warningsOf } from './support.ts';

const quote = (type, strike, bid, ask) => ({ expiry: '2024-04-19', type, strike, bid, ask });
const QUOTES = [
  quote('call', 95, 6, 6.2),
  quote('put', 95, 0, 0.9),
  quote('call', 102.5, 1.5, 1.6),
  quote('put', 102.5, 3.8, 4),
];
const PLAIN = ['expiry,type,strike,bid,ask', ...QUOTES.map((q) => Object.values(q).join())];
const UNSAID = {
  underlying: null,
  quoteDate: null,
  spot: null,
  exercise: null,
  rate: null,
  dividendYield: null,
};

test('a plain table leaves unsaid what it does not say', async () => {
  expect(await contentOf(PLAIN)).toEqual({ ...UNSAID, quotes: QUOTES });
});

test('calls and puts side by side, with the contract inside a description', async () => {
  const file = [
    'XSP (MINI INDEX),100.25,+0.24,',
    'Mar 13 2024 @ 14:03 ET,',
    'Calls,Last Sale,Net,Bid,Ask,Vol,Open Int,Puts,Last Sale,Net,Bid,Ask,Vol,Open Int,',
    '24 Apr 95.00 (XSP2419D95-E),0.0,0.0,6.00,6.20,0,0,24 Apr 95.00 (XSP2419P95-E),0.5,-0.1,0.0,0.90,1,5,',
    '24 Apr 102.50 (XSP2419D102.5-E),0.0,0.0,1.50,1.60,0,0,24 Apr 102.50 (XSP2419P102.5-E),4,0.1,3.80,4.00,6,8,',
  ];
  expect(await contentOf(file)).toEqual({
    ...UNSAID,
    underlying: 'XSP',
    quoteDate: '2024-03-13',
    spot: 100.25,
    exercise: 'european',
    quotes: QUOTES,
  });
});

test('calls and puts around a strike, under a quote of the share', async () => {
  const file = [
    '',
    'Acme Trust,Last: 100.25,Change:  -3.05',
    '"Date: March 13, 2024 at 9:05 PM EDT",Bid: 100.2,Ask: 100.3,Size: 1*4,"Volume: 89,468"',
    'Expiration Date,Calls,Last Sale,Bid,Ask,IV,Strike,Puts,Last Sale,Bid,Ask,IV',
    'Fri Apr 19 2024,ACME240419C00095000,0,6,6.2,0.2,95.00,ACME240419P00095000,0,0,0.9,0.2',
    'Fri Apr 19 2024,ACME240419C00102500,0,1.5,1.6,0.2,102.50,ACME240419P00102500,0,3.8,4,0.2',
  ];
  expect(await contentOf(file)).toEqual({
    ...UNSAID,
    underlying: 'ACME',
    quoteDate: '2024-03-13',
    spot: 100.25,
    exercise: 'american',
    quotes: QUOTES,
  });
});

const symbol = (q) => `ACME240419${q.type[0].toUpperCase()}${String(1000 * q.strike).padStart(8, '0')}`;

test('a data frame with only symbols takes its day from the latest trade, and says so', async () => {
  const file = [
    ',contractSymbol,lastTradeDate,strike,lastPrice,bid,ask',
    ...QUOTES.map((q, i) => `${i},${symbol(q)},2024-03-1${i} 19:37:33+00:00,${q.strike},9,${q.bid},${q.ask}`),
  ];
  expect(await contentOf(file)).toMatchObject({ quoteDate: '2024-03-13', spot: null, quotes: QUOTES });
  expect(await warningsOf(file)).toMatch(/latest trade, 2024-03-13/);
});

test('days to expiry give the day', async () => {
  const file = [
    'symbol,bid,ask,spotPrice,timetoMaturity',
    ...QUOTES.map((q) => `${symbol(q)},${q.bid},${q.ask},100.25,37`),
  ];
  expect(await contentOf(file)).toMatchObject({ quoteDate: '2024-03-13', spot: 100.25, quotes: QUOTES });
});

const database = (extra, cells) => [
  `secid,date,symbol,exdate,cp_flag,strike_price,best_bid,best_offer,ticker,exercise_style${extra}`,
  ...['20240312', '20240313'].flatMap((day, d) =>
    QUOTES.map(
      (q, i) =>
        `1,${day},AC.${i},20240419,${q.type[0].toUpperCase()},${1000 * q.strike},${q.bid},${d === 0 ? 7.2 : q.ask},ACME,E${cells}`,
    ),
  ),
];

test('a database of many days gives the latest, with strikes in thousandths', async () => {
  const file = database(',spindx,r,q', ',100.25,0.05,0.02');
  expect(await contentOf(file)).toEqual({
    underlying: 'ACME',
    quoteDate: '2024-03-13',
    spot: 100.25,
    exercise: 'european',
    rate: 0.05,
    dividendYield: 0.02,
    quotes: QUOTES,
  });
  expect(await read(file)).toMatchObject({
    choices: ['2024-03-12', '2024-03-13'],
    warnings: [expect.stringMatching(/latest, 2024-03-13/)],
  });
  expect((await contentOf(file, { column: '2024-03-12' })).quotes[0].ask).toBe(7.2);
});

test('thousandths are seen without a spot', async () => {
  expect((await contentOf(database('', ''))).quotes).toEqual(QUOTES);
});

test.each([
  [['Expiry;Call Bid;Call Ask;Strike;Put Bid;Put Ask']],
  [['[EXPIRE_DATE];[C_BID];[C_ASK];[STRIKE];[P_BID];[P_ASK]']],
  [[';Calls;;;Puts;', 'Verfall;Geld;Brief;Basispreis;Geld;Brief']],
  [['Expiry;Bid;Ask;Strike;Bid.1;Ask.1']],
])('sides under %j', async (header) => {
  const file = [...header, '19.04.2024;6;6,2;95;-;0,9', '19.04.2024;1,5;1,6;102,5;3,8;4'];
  expect((await contentOf(file)).quotes).toEqual(QUOTES);
});

test('calls and puts that nothing tells apart are refused', async () => {
  const untyped = PLAIN.map((line) => line.replace(/,(?:type|call|put)/, ''));
  expect((await problemOf(untyped)).message).toMatch(/which options are calls/);
});

test('two underlyings are asked about', async () => {
  const file = PLAIN.map((line, i) => `${['underlying', 'A', 'A', 'B', 'B'][i]},${line}`);
  expect(await read(file)).toMatchObject({ problem: { option: 'column' }, choices: ['A', 'B'] });
  expect((await contentOf(file, { column: 'B' })).quotes).toEqual(QUOTES.slice(2));
});

test('one price stands for bid and ask, with a warning', async () => {
  const file = ['expiry,type,strike,last', '2024-04-19,C,95,6.1', '2024-04-19,P,95,0.8'];
  expect((await contentOf(file)).quotes[0]).toEqual(quote('call', 95, 6.1, 6.1));
  expect(await warningsOf(file)).toMatch(/no bids and asks/);
});

test('a bad quote is skipped and named', async () => {
  const reading = await read([...PLAIN, '2024-04-19,call,lots,1,2']);
  expect(reading.data.content.quotes).toEqual(QUOTES);
  expect(reading.warnings[0]).toMatch(/row 6: The strike cannot be read from "lots"/);
});
