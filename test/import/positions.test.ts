import { describe, expect, test } from 'vitest';
import { codesOf, contentOf, problemOf, read, workbook } from './support.ts';

const CALL = {
  counterparty: 'Acct',
  underlying: 'QRS',
  type: 'call',
  strike: 55,
  maturity: '2027-06-18',
  quantity: 500,
};
const PUT = { ...CALL, type: 'put', strike: 40, quantity: -200 };
const whole = { counterparty: 'Acct', multiplier: 100 };
const [C, P] = ['QRS   270618C00055000', 'QRS   270618P00040000'];

describe('each position counts once', () => {
  test.each(
    Object.entries({
      'a level of detail': [
        'Symbol,Quantity,LevelOfDetail',
        `${C},5,SUMMARY`,
        `${C},1,LOT`,
        `${C},4,LOT`,
        `${P},-2,SUMMARY`,
        `${P},-2,LOT`,
      ],
      'lots first, and one position in lots alone': [
        'Symbol,Qty,Row',
        `${C},1,Lot`,
        `${C},4,Lot`,
        `${C},5,Summary`,
        `${P},-2,Lot`,
      ],
      'orders and their executions': [
        'Symbol,Quantity,Detail',
        `${C},5,ORDER`,
        `${C},2,EXECUTION`,
        `${C},3,EXECUTION`,
        `${P},-2,ORDER`,
        `${P},-2,EXECUTION`,
      ],
      'lots with a date': [
        'Symbol,Quantity,Date acquired',
        `${C},5,Various`,
        `${C},1,2026-01-14`,
        `${C},4,2026-02-17`,
        `${P},-2,`,
        `${P},-2,2026-03-18`,
      ],
      'lots with no symbol': [
        'Symbol,Quantity,Cost',
        `${C},5,900`,
        ',1,200',
        ',4,700',
        `${P},-2,-300`,
        ',-2,-300',
      ],
      'labelled subtotals': [
        'Symbol,Quantity,Cost',
        `${C},5,900`,
        'QRS calls total,5,900',
        `${P},-2,-300`,
        'Subtotal: puts,-2,-300',
        'Account Total,3,600',
      ],
      'a total that repeats its contract': [
        'Book,Symbol,Quantity',
        `A,${C},5`,
        `Subtotal,${C},5`,
        `B,${P},-2`,
        `B total,${P},-2`,
      ],
      'totals as a level, one with no lots': [
        'Level,Symbol,Quantity',
        `Total,${C},5`,
        `Lot,${C},1`,
        `Lot,${C},4`,
        `Total,${P},-2`,
      ],
      'a deposit among the orders': [
        'Type,Symbol,Quantity',
        `Trade,${C},5`,
        'Money Movement,,0',
        `Trade,${P},-2`,
      ],
      'a clearing house’s list': [
        'Product,Contract Month,P/C,Strike,Long Position,Short Position',
        'QRS,JUN27,C,55,5,0',
        'QRS,JUN27,P,40,0,2',
      ],
      'a bare sum': ['Symbol,Quantity,Cost', `${C},5,900`, `${P},-2,-300`, ',3,600'],
      'long and short columns': ['Symbol,Long,Short', `${C},5,`, `${P},1,3`],
      'long and short quantities, with dashes': ['Symbol,Long Qty,Short Qty', `${C},5,-`, `${P},-,(2)`],
      'orders’ sides': ['Symbol,Action,Quantity', `${C},BUY_TO_OPEN,5`, `${P},SELL_TO_CLOSE,2`],
      'a holding period is no side': ['Symbol,Quantity,Term', `${C},5,Short`, `${P},-2,Long`],
      'headings for sides': [
        'Symbol,Contracts,Cost',
        'Options purchased',
        `${C},5,900`,
        'Options written',
        `${P},2,300`,
      ],
      'Bloomberg’s tickers': [
        'Security,Position',
        'QRS US 06/18/27 C55 Equity,5',
        'QRS US 06/18/27 P40 Equity,-2',
      ],
      'the day first': ['Description,Qty', 'QRS 18/06/2027 55 Call,5', 'QRS 18/06/2027 40 Put,-2'],
      'abbreviated headers': [
        'Undrlyg,Optn Tp,Strk Prc,Xpry Dt,Qnty',
        'QRS,C,55,270618,5',
        'QRS,P,40,270618,-2',
      ],
      'shares and cash': [
        'Symbol,Quantity,Asset Type',
        'QRS,70,Equity',
        'ABC,10,ETFs & Closed End Funds',
        'DEF,5,Equity',
        `${C},5,Option`,
        `${P},-2,Option`,
        'Cash & Cash Investments,--,Cash and Money Market',
      ],
      'a tagged statement': [
        'Statement,Header,Field Name,Field Value',
        'Statement,Data,Period,"December 23, 2026"',
        'Mark-to-Market Performance Summary,Header,Asset Category,Symbol,Quantity,P/L',
        'Mark-to-Market Performance Summary,Data,Options,QRS 18JUN27 55 C,5,12',
        'Open Positions,Header,DataDiscriminator,Asset Category,Symbol,Quantity,Cost Price',
        'Open Positions,Data,Summary,Stocks,QRS,70,48.5',
        'Open Positions,Total,,Stocks,,,',
        'Open Positions,Header,DataDiscriminator,Asset Category,Symbol,Open,Quantity,Cost Price',
        'Open Positions,Data,Summary,Equity and Index Options,QRS 18JUN27 55 C,-,5,1.8',
        'Open Positions,Data,Lot,Equity and Index Options,QRS 18JUN27 55 C,2026-11-17,5,1.8',
        'Open Positions,Data,Summary,Equity and Index Options,QRS 18JUN27 40 P,-,-2,1.5',
        'Open Positions,Total,,Equity and Index Options,,,,',
        'Trades,Header,DataDiscriminator,Asset Category,Symbol,Quantity',
        'Trades,Data,Order,Equity and Index Options,QRS 18JUN27 55 C,5',
        'Codes,Header,Code,Meaning',
        'Codes,Data,O,Opening trade',
      ],
      'a statement with titles': [
        'Account Statement for 1234 since 12/1/26',
        '',
        'Cash Balance',
        'DATE,TIME,TYPE,DESCRIPTION,AMOUNT,BALANCE',
        '12/21/26,10:00:00,TRD,BOT +5 QRS,-900.00,4100.00',
        '',
        'Account Trade History',
        ',Exec Time,Side,Qty,Symbol,Exp,Strike,Type,Price',
        ',12/21/26 10:00:00,BUY,+5,QRS,18 JUN 27,55,CALL,1.80',
        '',
        'Equities',
        'Symbol,Description,Qty,Trade Price',
        'ABC,ABC CORP,+70,48.50',
        '',
        'Options',
        'Symbol,Option Code,Exp,Strike,Type,Qty,Trade Price',
        'QRS,QRS270618C55,18 JUN 27,55,CALL,+5,1.80',
        'QRS,QRS270618P40,18 JUN 27,40,PUT,-2,1.50',
        ',OVERALL TOTALS,,,,,',
        '',
        'Profits and Losses',
        'Symbol,Description,P/L Open',
        'QRS,QRS CORP,$12.00',
      ],
    }),
  )('%s', async (_, file) => {
    expect(await contentOf(file, whole)).toEqual([CALL, PUT]);
    expect(await codesOf(file, whole)).not.toContain('total-differs');
  });

  test('another section of a statement can be chosen', async () => {
    const file = [
      'Positions',
      'Symbol,Quantity,Cost',
      `${C},5,900`,
      '',
      'Trades',
      'Date,Symbol,Quantity',
      `2026-12-21,${P},-2`,
    ];
    expect(await read(file, whole)).toMatchObject({
      sections: ['Positions', 'Trades'],
      data: { content: [CALL] },
    });
    expect(await codesOf(file, whole)).toContain('other-sections');
    expect(await contentOf(file, { ...whole, section: 'trades' })).toEqual([PUT]);
    expect((await problemOf(file, { section: 'Cash' })).option).toBe('section');
  });

  test.each([
    [['Symbol,Quantity,Level', `${C},5,SUMMARY`, `${C},1,LOT`, `${C},3,LOT`], 'total-differs'],
    [['Symbol,Quantity', `${C},5`, `${P},-2`, 'Total,9'], 'total-differs'],
    [['Symbol,Quantity', `${C},5`, `${C},1`, `${C},4`], 'possible-total'],
    [['Trade ID,Symbol,Quantity', `T1,${C},5`, `T1,${C},5`], 'repeated-trades'],
  ])('a doubt is named: %j', async (file, code) => expect(await codesOf(file, whole)).toContain(code));

  test('trades with their own ids are all kept, however they add up', async () => {
    const file = ['Trade ID,Symbol,Quantity', `T1,${C},5`, `T2,${C},1`, `T3,${C},4`];
    expect(await contentOf(file, whole)).toHaveLength(3);
    expect(await codesOf(file, whole)).toEqual(['listed-american']);
  });
});

describe('the contract size', () => {
  const file = ['Account,Symbol,Quantity', `Acct,${C},5`, `Acct,${P},-2`];
  const counterpartyColumn = 'Account';

  test('is asked for', async () => {
    expect((await problemOf(file, { counterpartyColumn })).option).toBe('multiplier');
    expect(await contentOf(file, { counterpartyColumn, multiplier: 100 })).toEqual([CALL, PUT]);
    const spelt = ['Cpty,Underlying,Type,Strike,Expiry,Lots', 'Acct,QRS,C,55,2027-06-18,5'];
    expect(await codesOf(spelt)).toEqual(['no-multiplier']);
  });

  test('follows from the market values, which also check one that is given', async () => {
    const valued = ['Symbol,Quantity,Last Price,Market Value', `${C},5,1.83,$915.00`, `${P},-2,1.5,-$300.00`];
    expect(await contentOf(valued, { counterparty: 'Acct' })).toEqual([CALL, PUT]);
    expect(await codesOf(valued, { ...whole, multiplier: 10 })).toContain('doubtful-multiplier');
  });
});

describe('a column that changes a trade is used, or stops it', () => {
  const HEADER = 'Counterparty,Underlying,Type,Strike,Expiry,Quantity';
  const second = async (header, plain, cells, type = 'Call', options = {}) => {
    const row = (kind, more) => `Acct,QRS,${kind},55,2027-06-18,500,${more}`;
    const [first, other] = await contentOf(
      [`${HEADER},${header}`, row('Call', plain), row(type, cells)],
      options,
    );
    expect(first).toMatchObject(CALL);
    expect(first.problem ?? first.barrierType ?? first.barrierLevel).toBeUndefined();
    return other;
  };

  test.each([
    ['Trade ID', 'T-1', 'T-2', { id: 'T-2' }],
    ['Ccy', 'USD', 'eur', { currency: 'EUR' }],
    ['Currency', 'GBP', 'GBp', { currency: 'GBX' }],
    ['Style', 'E', 'A', { exercise: 'american' }],
    ['Exercise', 'European', 'Bermudan', { exercise: 'bermudan' }],
    ['Barrier', '', '45', { barrierLevel: 45 }],
    ['Barrier', '0', 'DO 45', { barrierType: 'down-and-out', barrierLevel: 45 }],
    ['Barrier type,Barrier level', 'None,', 'Up & In,70', { barrierType: 'up-and-in', barrierLevel: 70 }],
    ['KO level', 'n/a', '70', { barrierType: 'knock-out', barrierLevel: 70 }],
    ['Barrier direction,Knock,Barrier', ',,', 'Down,In,45', { barrierType: 'down-and-in', barrierLevel: 45 }],
    ['Product,Barrier', 'Vanilla,', 'UOC,70', { barrierType: 'up-and-out', barrierLevel: 70 }],
    ['Product,Payout', 'Vanilla,', 'Digital,10', { type: 'digital-call', quantity: 5000 }],
    ['Comment', 'American Airlines hedge', 'Digital Realty hedge', {}],
    ['Status', 'Live', 'Confirmed', {}],
    ['Description', 'Quarry Systems', 'Western Digital', {}],
    ['Region', 'Nordic', 'Latin American', {}],
  ])('%s: %s, %s', async (header, plain, cells, changes) =>
    expect(await second(header, plain, cells)).toEqual({ ...CALL, ...changes }),
  );

  test.each([
    ['Equity Forward', { type: 'forward' }],
    ['Binary put', { type: 'digital-put' }],
    ['American Put', { type: 'put', exercise: 'american' }],
    ['Down-and-out call', { barrierType: 'down-and-out' }],
    ['Call spread', { type: 'Call spread' }],
    ['Asian call', { type: 'Asian call' }],
    ['Future', { type: 'Future' }],
  ])('the type %s', async (type, changes) =>
    expect(await second('Desk', 'A', 'A', type)).toEqual({ ...CALL, ...changes }),
  );

  test('a forward needs no word in the column of calls and puts', async () =>
    expect(await second('Product', 'Option', 'Forward', '')).toEqual({ ...CALL, type: 'forward' }));

  test.each([
    ['Product', 'Vanilla', 'Asian'],
    ['Product', 'Vanilla', 'Himalaya'],
    ['Product', 'Vanilla', 'Barrier'],
    ['Product', 'Option', 'Forward'],
    ['Asset Class', 'OPT', 'FOP'],
    ['Rebate', '0', '1.5'],
    ['Averaging dates', '', 'Monthly'],
    ['Cap', '', '70'],
    ['Participation', '100%', '150%'],
    ['Barrier', '', '80%'],
    ['Lower barrier,Upper barrier', ',', '45,70'],
    ['Barrier,Barrier observation', ',', 'DO 45,At expiry'],
    ['Ccy,Settlement ccy', 'USD,USD', 'USD,EUR'],
    ['Status', 'Live', 'Cancelled'],
    ['Instrument', 'Quarry call', 'Western Digital call'],
    ['Barrier,Knocked', ',No', 'DO 45,Yes'],
    ['Comment', '', 'knock out at 70'],
    ['Symbol', C, P],
  ])('stopped by %s: %s, %s', async (header, plain, cells) => {
    const trade = await second(header, plain, cells);
    // The book stops a barrier that lacks its direction.
    expect(trade.problem ?? trade.barrierType).toMatch(/\.$|^knock-out$/);
  });

  test.each([
    ['Digital options', ['terms-in-title']],
    ['Futures and options', []],
    ['Short Hills Capital', []],
  ])('the title %s changes no trade', async (title, codes) => {
    const file = [title, HEADER, 'Acct,QRS,Call,55,2027-06-18,500'];
    expect([await contentOf(file), await codesOf(file)]).toEqual([[CALL], codes]);
  });

  test('a column can be ignored', async () =>
    expect(await second('Cap', '', 'Large', 'Call', { ignoredColumn: 'Cap' })).toEqual(CALL));

  test('strikes in different currencies keep them', async () => {
    const file = [HEADER, 'Acct,QRS,Call,$55,2027-06-18,500', 'Acct,QRS,Call,€55,2027-06-18,500'];
    expect((await contentOf(file)).map((trade) => trade.currency)).toEqual(['USD', 'EUR']);
  });
});

test.each([
  [
    [
      'Counterparty: Acct',
      'Underlying,Type,Strike,Expiry,Quantity',
      'QRS,Call,55,2027-06-18,500',
      '',
      'Counterparty: Bolt',
      'Underlying,Type,Strike,Expiry,Quantity',
      'QRS,Put,40,2027-06-18,-200',
    ],
  ],
  [
    [
      'Counterparty,Underlying,Type,Strike,Expiry,Quantity',
      'Acct',
      ',QRS,Call,55,2027-06-18,500',
      'Acct Total,,,,,500',
      'Bolt',
      ',QRS,Put,40,2027-06-18,-200',
      'Bolt Total,,,,,-200',
      'Grand Total,,,,,300',
    ],
  ],
])('a counterparty may head its section: %j', async (file) => {
  for (const source of [file, workbook({ Book: file.map((line) => line.split(',')) })]) {
    expect(await contentOf(source)).toEqual([CALL, { ...PUT, counterparty: 'Bolt' }]);
    expect(await codesOf(source)).toEqual([]);
  }
});

test('a currency pair is its first currency, priced in its second', async () => {
  const file = [
    'Cpty,Ccy Pair,Product,B/S,Notional,Forward Rate,Value Date',
    'Acct,EUR/USD,FX Forward,Sell,500000,1.0850,2027-06-18',
  ];
  expect(await contentOf(file)).toEqual([
    { ...CALL, underlying: 'EUR', currency: 'USD', type: 'forward', strike: 1.085, quantity: -500_000 },
  ]);
});
