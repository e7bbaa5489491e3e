import { expect, test } from 'vitest';
import { abbreviatedMeanings } from '../../src-core/import/cells/abbreviations.ts';
import { parseOptionSymbol } from '../../src-core/import/cells/option-symbols.ts';
import { signOfSide } from '../../src-core/import/cells/trade-words.ts';
import { dayNumber } from '../../src-core/market/dates.ts';
import { problemOf } from './support.ts';

test.each([
  'XYZ   270319P00105500',
  'O:XYZ270319P00105500',
  '.XYZ270319P105.5',
  '-XYZ270319P105.5',
  'XYZ 270319P105.5',
  'XYZ_031927P105.5',
  'XYZ2719O105.5',
  'XYZO192710550.U',
  'XYZ19Mar27P105.50',
  'OPTSTKXYZ19-03-2027PE105.50',
  'XYZ 03/19/2027 105.50 P',
  'XYZ 3/19/2027 Put $105.50',
  'XYZ US 03/19/27 P105.5 Equity',
  'XYZ 3/19/27 P105.5 Index',
  'XYZ 19MAR27 105.5 P',
  "XYZ Mar19'27 105.5 PUT",
  "XYZ Mar 19 '27 $105.50 Put",
  'XYZ Mar 19 2027 105.5 Put',
  'XYZ March 19, 2027 105.5 Put',
  'XYZ MAR 19 27 105.5 P',
  'XYZ 100 (Weeklys) 19 MAR 27 105.5 PUT',
  'XYZ 100 19 MAR 27 P 105.5',
  'PUT XYZ CORP $105.5 EXP 03/19/27',
  'XYZ P105.50 19MAR27',
  'XYZ 270319 105.50P',
  'XYZ 270319 P 105.50',
  'XYZ 20270319 P 105.5',
  'XYZ 2027-03-19 105.5 Put',
  'XYZ 19.03.2027 Put 105.5',
  'XYZ 19 MAR 2027 105.5 PE',
  'XYZ-19MAR27-105.5-P',
  'XYZ-USD-270319-105.5-P',
])('%s', (symbol) =>
  expect(parseOptionSymbol(symbol)).toEqual({
    root: 'XYZ',
    expiry: dayNumber('2027-03-19'),
    type: 'put',
    strike: 105.5,
  }),
);

test.each([
  ['C US 03/19/27 P70 Equity', 'C', 'put', 70],
  ['P 03/19/2027 20.00 C', 'P', 'call', 20],
  ['700 HK 03/19/27 C400 Equity', '700', 'call', 400],
  ['BRK/B US 03/19/27 C500 Equity', 'BRK/B', 'call', 500],
  ['SPX 03/19/2027 6,000.00 C', 'SPX', 'call', 6000],
  ['MAR Mar 19 2027 2025 Call', 'MAR', 'call', 2025],
  ['XYZ 19MAR27 2030 C', 'XYZ', 'call', 2030],
])('%s has its own root and strike', (symbol, root, type, strike) =>
  expect(parseOptionSymbol(symbol)).toEqual({ root, type, strike, expiry: dayNumber('2027-03-19') }),
);

test.each([
  'IBM US Equity',
  'US4592001014',
  'EQ-240319-1',
  'XYZ 4.5 03/19/27',
  'XYZ US 03/27 C105 Equity',
  'XYZ 02/30/2027 105 C',
  'BTC-19MAR27',
  'NIFTY25APR22000CE',
  'XYZ 19MAR27 100/110 C',
  'XYZ 03/19/2027 105,50 C',
])('%s names no one option for certain', (text) => expect(parseOptionSymbol(text)).toBeNull());

test.each([
  [
    1,
    ['BUY_TO_OPEN', 'BuyToClose', 'Buy to Cover', 'BTC', 'Bought to open', 'YOU BOUGHT OPENING TRANSACTION'],
  ],
  [-1, ['SELL_TO_CLOSE', 'sell-to-open', 'SELLTOOPEN', 'STC', 'Sell Short', 'SS', 'Sold To Close']],
  [NaN, ['Client buys', 'Close', 'Sell off', 'Assigned']],
])('sides of %d', (sign, words) => expect(words.map(signOfSide)).toEqual(words.map(() => sign)));

test.each([
  ['STRIKE_PR', 'strike'],
  ['StrkPric', 'strike'],
  ['STRKPRC', 'strike'],
  ['XpryDt', 'expiry'],
  ['Mat Dt', 'expiry'],
  ['OptnTp', 'optionType'],
  ['SttlmPric', 'settle'],
  ['UndrlygPric', 'spot'],
  ['TckrSymb', 'underlying'],
  ['Cntrprty', 'counterparty'],
  ['Qnty', 'quantity'],
  ['ADJ_CLS', 'adjusted'],
])('%s is written out', (header, meaning) => expect(abbreviatedMeanings(header)).toContain(meaning));

test.each(['Desk', 'State', 'Cost', 'Cont', 'Trader', 'Notes', 'Delta'])('%s abbreviates nothing', (header) =>
  expect(abbreviatedMeanings(header)).toEqual([]),
);

test.each(['NIFTY24JUN23000CE', 'ESM4 C5000', 'AAPL/21M24C150:xcbf'])(
  '%s is refused as a symbol',
  async (symbol) => {
    for (const lines of [
      ['Symbol,Bid,Ask', `${symbol},5.5,6.5`, `${symbol},5.5,6.5`],
      ['Counterparty,Symbol,Quantity', `Alder,${symbol},5`],
    ])
      expect((await problemOf(lines)).message).toMatch(/looks like an option symbol/);
  },
);
