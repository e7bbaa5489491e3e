import { expect, test } from 'vitest';
import { contentOf, dateCell, read, warningsOf, workbook } from './support.ts';

const HEADER = 'Counterparty,Netting set,Underlying,Type,Strike,Maturity,Quantity';
const LONG = {
  counterparty: 'Bank',
  underlying: 'Index',
  type: 'call',
  strike: 5100.5,
  maturity: '2027-03-19',
  quantity: 1200,
};
const SHORT = {
  counterparty: 'Bolt',
  underlying: 'Stock',
  type: 'put',
  strike: 95,
  maturity: 0.5,
  quantity: -30,
};
const type = 'trades';

test.each([
  [[HEADER, 'Bank,,Index,call,5100.5,2027-03-19,1200', 'Bolt,,Stock,put,95,0.5,-30']],
  [
    [
      'Line,B/S,Qty,C/P,Ticker,K,Expiry,Cpty',
      '1,Buy,"1,200",C,Index,"5,100.50",19-Mar-27,Bank',
      '2,SELL,30,P,Stock,95,6M,Bolt',
    ],
  ],
  [
    [
      'Kontrahent;Basiswert;Typ;Basispreis;Fälligkeit;Menge;Richtung',
      'Bank;Index;Call;5.100,50;19.03.2027;1.200;Kauf',
      'Bolt;Stock;Put;95;0,5;-30;Verkauf',
    ],
  ],
  [
    [
      'dealer,asset,type,strike,expiry,position,units',
      'Bank,Index,call,5100.5,20270319,long,1200',
      'Bolt,Stock,put,95,0.5,short,30',
    ],
  ],
  [
    [
      'Book at close',
      '',
      HEADER,
      'Bank,,Index,call,5100.5,3/19/2027,1200',
      '',
      'Bolt,,Stock,put,95,0.5,(30)',
      'Total,,,,,,1170',
      'Printed today',
    ],
  ],
  [['Bank\tIndex\tcall\t5100.5\t2027-03-19\t1200', 'Bolt\tStock\tput\t95\t0.5\t-30']],
  [['Bank\t\tIndex\tcall\t5100.5\t2027-03-19\t1200', 'Bolt\t\tStock\tput\t95\t0.5\t-30']],
])('%j', async (file) => expect(await contentOf(file)).toEqual([LONG, SHORT]));

test('a workbook mixes dates and years', async () => {
  const rows = [
    HEADER.split(','),
    ['Bank', 'ISDA', 'Index', 'Call', 5100.5, dateCell(46465), 1200],
    ['Bolt', '', 'Stock', 'Put', 95, 0.5, -30],
  ];
  expect(await contentOf(workbook({ Book: rows }))).toEqual([{ ...LONG, nettingSet: 'ISDA' }, SHORT]);
});

test.each([[[HEADER]], [[]]])(
  'every bad row stays, with its cells as written (header %j)',
  async (header) => {
    const lines = [
      'Bank,,Index,swap,dear,soon,many',
      'Bolt',
      ',,Stock,put,95,31/02/2027,',
      'Total,,Stock,put,95,0.5,-30',
      'Bolt,,Stock,put,95,0.5,-30',
    ];
    const reading = await read([...header, ...lines], { type });
    expect(reading.data.content).toEqual([
      {
        counterparty: 'Bank',
        underlying: 'Index',
        type: 'swap',
        strike: 'dear',
        maturity: 'soon',
        quantity: 'many',
      },
      { counterparty: 'Bolt' },
      { underlying: 'Stock', type: 'put', strike: 95, maturity: '31/02/2027' },
      { ...SHORT, counterparty: 'Total' },
      SHORT,
    ]);
    expect(reading.warnings[0]).toMatch(/in 3 trades/);
  },
);

test('a side that contradicts the sign, or is not known, is left to the user', async () => {
  const file = [`${HEADER},Side`, ...['-5,buy', '5,hold', '5,'].map((end) => `Bank,,Index,call,1,1,${end}`)];
  expect((await contentOf(file)).map((trade) => trade.quantity)).toEqual(['buy -5', 'hold 5', '(no side) 5']);
});

test('a name takes its commonest spelling, whatever its case or full stop', async () => {
  const file = [HEADER, ...['MAIN', 'Main.', 'Main', 'Main'].map((set) => `Bank,${set},Index,call,1,1,1`)];
  expect((await contentOf(file)).map((trade) => trade.nettingSet)).toEqual(Array(4).fill('Main'));
});

test('names that differ only in case are one name', async () => {
  const file = [HEADER, 'Bank,Main,Index,call,1,1,1', 'BANK,main ,Index,call,1,1,1'];
  const [first, second] = await contentOf(file);
  expect(second).toEqual(first);
});

test('expiries that could have day or month first are asked about', async () => {
  expect((await read([HEADER, 'Bank,,Index,call,1,03/04/2027,1'])).problem.option).toBe('dateOrder');
});

test('a maturity of 2056 is not taken for 1956', async () => {
  expect((await contentOf([HEADER, 'Bank,,Index,call,1,20-Jun-56,1']))[0].maturity).toBe('2056-06-20');
});

const withLastColumn = (header, first, second) => [
  `Counterparty,Underlying,Type,Strike,Maturity,Quantity,${header}`,
  `Bank,Index,call,5000,1,20,${first}`,
  `Bank,Index,put,4500,2,30,${second}`,
];
const quantitiesOf = async (lines, options) =>
  (await contentOf(lines, { type, ...options })).map((trade) => trade.quantity);

test.each([
  ['Buyer', 'Seller'],
  ['Holder', 'Writer'],
  ['Held', 'Written'],
  ['Acquisto', 'Vendita'],
  ['Käufer', 'Verkäufer'],
  ['+', '-'],
])('%s and %s sign the quantity, under any heading', async (bought, sold) => {
  expect(await quantitiesOf(withLastColumn('Our role', bought, sold))).toEqual([20, -30]);
});

test('an unread column that may mark sales is warned of, and can be named', async () => {
  expect(await warningsOf(withLastColumn('Leg', 'Rec', 'Pay'), { type })).toMatch(/read as bought. If Leg/);
  const allSold = withLastColumn('Pos', 'S', 'S');
  expect(await warningsOf(allSold, { type })).toMatch(/read as bought. If Pos/);
  expect(await quantitiesOf(allSold, { sideColumn: 'Pos' })).toEqual([-20, -30]);
  expect(await warningsOf(withLastColumn('Desk', 'Paris', 'Paris'), { type })).toBe('');
});

test('every column can be named', async () => {
  const options = {
    counterpartyColumn: 'Who',
    underlyingColumn: 'What',
    typeColumn: 'Sort',
    strikeColumn: 'Level',
    dateColumn: 'When',
    valueColumn: 'How many',
  };
  const lines = ['How many,When,Level,Sort,What,Who', '-30,0.5,95,put,Stock,Bolt'];
  expect(await contentOf(lines, { type, headerRow: 1, ...options })).toEqual([SHORT]);
});

test('a maturity may be the days left', async () => {
  const lines = ['Counterparty,Underlying,Type,Strike,Days to expiry,Quantity', 'Bolt,Stock,put,95,73,-30'];
  expect(await contentOf(lines, { type })).toEqual([{ ...SHORT, maturity: 0.2 }]);
});

test('1 and -1 sign the quantity under a heading for sides, and are warned of under any other', async () => {
  expect(await quantitiesOf(withLastColumn('Direction', '1', '-1'))).toEqual([20, -30]);
  expect(await quantitiesOf(withLastColumn('Direction', '1', '2'))).toEqual([20, '2 30']);
  expect(await warningsOf(withLastColumn('Phi', '1', '-1'), { type })).toMatch(/read as bought. If Phi/);
  expect(await warningsOf(withLastColumn('Position', 'Owned', 'Issued'), { type })).toMatch(/If Position/);
});

test('a quantity that is named is scaled only by a multiplier that is named too', async () => {
  const lines = withLastColumn('Multiplier', '100', '10');
  const named = { valueColumn: 'Quantity' };
  expect(await quantitiesOf(lines)).toEqual([2000, 300]);
  expect(await quantitiesOf(lines, named)).toEqual([20, 30]);
  expect(await warningsOf(lines, { type, ...named })).toMatch(/Multiplier was not applied/);
  expect(await quantitiesOf(lines, { ...named, multiplierColumn: 'Multiplier' })).toEqual([2000, 300]);
});
