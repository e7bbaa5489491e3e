import { describe, expect, test } from 'vitest';
import { contentOf, problemOf, read, warningsOf, workbook } from './support.ts';

const rowOf = (entries, from) =>
  Object.fromEntries(
    entries.filter((entry) => entry.from === from).map((entry) => [entry.to, entry.probability]),
  );

describe('a transition matrix', () => {
  const HEADER = 'From/to,A,BBB,CCC/C,D,NR';
  const ROWS = [
    'A,90.50,5.00,-,0.10,4.40',
    'BBB,3.50,86.00,4.00,0.50,6.00',
    'CCC/C,-,12.00,46.00,27.00,15.00',
  ];
  const BBB = { A: 0.035, BBB: 0.86, 'CCC/C': 0.04, D: 0.005, NR: 0.06 };
  const LONGER = ['A,70.0,15.0,1.0,1.0,13.0', 'BBB,9.0,65.0,7.0,3.0,16.0', 'CCC/C,1.0,15.0,10.0,46.0,28.0'];

  test.each([
    [
      'under a title',
      ['Average One-Year Transition Rates, 1981-2020 (%)', '', HEADER, ...ROWS, '', 'Source: our records'],
    ],
    ['with its ratings last', [HEADER, ...ROWS].map((row) => row.split(',').reverse().join())],
    ['with no corner', [HEADER.replace('From/to', ''), ...ROWS]],
    ['with deviations beneath', [HEADER, ...ROWS.flatMap((row) => [row, ',(4.1),(2.2),(0.3),(0.2),(1.9)'])]],
    ['among other horizons', [HEADER, 'Three-year', ...LONGER, 'One-year', ...ROWS]],
    ['with its header again', ['One-year', HEADER, ...ROWS, '', 'Five-year', HEADER, ...LONGER]],
    [
      'with a column of horizons',
      [`Horizon,${HEADER}`, ...LONGER.map((row) => `3Y,${row}`), ...ROWS.map((row) => `1Y,${row}`)],
    ],
    [
      'with counts and totals',
      ['From,Issuers,A,BBB,CCC/C,D,NR,Total', ...ROWS.map((row) => `${row.replace(',', ',812,')},100.00`)],
    ],
    ['with decimal commas', [HEADER, ...ROWS].map((row) => row.replaceAll(',', ';').replaceAll('.', ','))],
    ['with percent signs', [HEADER, ...ROWS.map((row) => row.replace(/\.\d+/g, '$&%'))]],
    [
      'in decimals',
      [HEADER, 'A,0.905,0.05,0,0.001,0.044', 'BBB,0.035,0.86,0.04,0.005,0.06', 'CCC/C,0,0.12,0.46,0.27,0.15'],
    ],
    [
      'as a list',
      ['from,to,probability', 'A,A,0.9', 'A,D,0.1', ...Object.entries(BBB).map((cell) => `BBB,${cell}`)],
    ],
  ])('is read %s', async (_, lines) => {
    expect(rowOf(await contentOf(lines), 'BBB')).toEqual(BBB);
  });

  test('is read from a workbook, on Moody’s scale', async () => {
    const share = (v) => ({ t: 'n', v, z: '0.000%' });
    const rows = [
      ['From\\To', 'Baa3', 'Ba1', 'Ca-C', 'WR', 'Def'],
      ['Baa3', ...[0.9, 0.04, 0, 0.058, 0.002].map(share)],
      ['Ba1', ...[0.1, 0.8, 0.01, 0.08, 0.01].map(share)],
      ['Ca-C', ...[0, 0.05, 0.4, 0.2, 0.35].map(share)],
    ];
    const entries = await contentOf(workbook({ Migration: rows }), {}, 'a.xlsx');
    expect(rowOf(entries, 'Ba1')).toEqual({ Baa3: 0.1, Ba1: 0.8, 'Ca-C': 0.01, WR: 0.08, Def: 0.01 });
  });

  test('may hold a bank’s own grades, as counts of issuers', async () => {
    const lines = ['Grade,1,2,3,Default', '1,180,15,5,0', '2,20,340,32,8', '3,0,5,35,10'];
    expect(rowOf(await contentOf(lines), '2')).toEqual({ 1: 0.05, 2: 0.85, 3: 0.08, Default: 0.02 });
    expect(await warningsOf(lines)).toMatch(/counts of issuers/);
  });

  test('whose columns add up is turned round', async () => {
    const lines = [',A,B,D', 'A,90,5,0', 'B,9,80,0', 'D,1,15,100'];
    expect(rowOf(await contentOf(lines), 'B')).toEqual({ A: 0.05, B: 0.8, D: 0.15 });
  });

  test.each([
    [['Five-Year Transition Rates', HEADER, ...LONGER], /one-year matrix/],
    [[HEADER, 'U.S.', ...ROWS, 'Europe', ...LONGER], /Choose one: U.S., Europe/],
    [[HEADER, ...ROWS.with(1, 'BBB,3.50,eighty,4.00,0.50,6.00')], /"eighty" in row 3 of BBB/],
    [[HEADER, ...ROWS, ROWS[1]], /"BBB" in row 5 .* has a row already/],
  ])('that is in doubt is refused: %j', async (lines, reason) => {
    expect((await problemOf(lines)).message).toMatch(reason);
  });
});

describe('bond quotes', () => {
  const TERMS = [
    { maturity: '2029-06-15', coupon: 0.04125, price: 99.5 },
    { maturity: '2054-02-28', coupon: 0.06, price: 104.25 },
  ];

  test.each([
    [['Maturity,Coupon (%),Clean Price', '2029-06-15,4.125,99.50', '2054-02-28,6,104.25']],
    [['maturity,coupon,price,ytm', '2029-06-15,0.04125,99.5,0.042', '2054-02-28,0.06,104.25,0.057']],
    [
      [
        'Maturity\tCoupon\tPrice',
        '2029-06-15\t4.125\t99.500',
        '2031-01-15\t5.000\t',
        '2054-02-28\t6.000\t104.250',
      ],
    ],
    [['Security,PX_LAST', 'ACME 4 1/8 06/15/29 Corp,99.5', 'ACME 6 02/28/54 Corp,104.25']],
    [['CPN,MATURITY,Bid,Ask', '4⅛,06/15/29,99-08,99-24', '6,02/28/54,104-00,104-16']],
    [['Emittent;Kupon;Fälligkeit;Kurs', 'Acme;4,125 %;15.06.2029;99,50', 'Acme;6,000 %;28.02.2054;104,25']],
  ])('are read from %j', async (lines) => {
    expect(await contentOf(lines)).toMatchObject(TERMS);
  });

  const SCREEN = [
    'As of,Issuer Name,CUSIP,Callable,Coupon Type,Coupon,Maturity,Cpn Freq,Day Count,Rank,Last Sale Price,Last Sale Yield',
    '2024-03-07,Acme,A1,No,Fixed,5.0,2026-06-15,S/A,30/360,Sr Unsecured,100.1,4.9',
    '2024-03-08,Acme,A1,No,Fixed,5.0,2026-06-15,S/A,30/360,Sr Unsecured,100.7,4.7',
    '2024-03-08,Acme,A2,Yes,Fixed,7.0,2030-06-15,S/A,30/360,Sr Unsecured,101.0,6.8',
    '2024-03-08,Acme,A3,No,Floating,6.1,2028-06-15,Quarterly,ACT/360,Sr Unsecured,100.0,6.1',
    '2024-03-08,Acme,A4,No,Fixed,6.0,2031-06-15,Annual,ACT/ACT,Subordinated,,6.5',
    '2024-03-08,Birch,B1,No,Fixed,3.0,2027-01-15,S/A,30/360,Sr Unsecured,93.0,5.7',
  ];

  test('keep to one day, to fixed payments, and to one rank a curve', async () => {
    const bonds = await contentOf(SCREEN);
    expect(bonds.map(({ name, id }) => `${name} ${id}`)).toEqual([
      'Acme A1',
      'Acme subordinated A4',
      'Birch B1',
    ]);
    expect(bonds[0]).toMatchObject({ price: 100.7, frequency: 2, dayCount: '30/360', date: '2024-03-08' });
    expect(bonds[1]).toMatchObject({ yield: 0.065, frequency: 1, dayCount: 'ACT/ACT' });
    expect(await warningsOf(SCREEN)).toMatch(/A2 \(callable\), A3 \(floating\)/);
    expect(await contentOf(SCREEN, { column: 'birch' })).toMatchObject([{ id: 'B1' }]);
    expect(await contentOf(SCREEN, { asOf: '2024-03-07' })).toMatchObject([{ price: 100.1 }]);
  });

  test.each([
    [['Maturity,Coupon,Price', '2029-06-15,4.125,995.0'], /per 100/],
    [['Maturity,Coupon,Dirty Price', '2029-06-15,4.125,101.3'], /clean price/],
    [['Maturity,Coupon,Yield to Worst', '2029-06-15,4.125,4.3'], /yield to maturity/],
  ])('that would be misread are refused: %j', async (lines, reason) => {
    expect((await problemOf(lines, { type: 'bond-quotes' })).message).toMatch(reason);
  });
});

describe('peer spreads', () => {
  test('with no tenor are taken at five years', async () => {
    const lines = [
      'Name,S&P,Sector,Region,CDS (bp)',
      'Acme,BBB+,Energy,NA,85',
      'Birch,NR,Banks,EU,60',
      'Cedar,Ba1,,EU,210',
    ];
    expect(await contentOf(lines)).toEqual([
      { name: 'Acme', rating: 'BBB+', sector: 'Energy', region: 'NA', tenor: '5Y', spread: 0.0085 },
      { name: 'Cedar', rating: 'Ba1', region: 'EU', tenor: '5Y', spread: 0.021 },
    ]);
    expect(await warningsOf(lines)).toMatch(/no rating .* Birch[^]*five years/);
  });

  test('in a vendor’s composite file keep the senior quotes and the agencies’ rating', async () => {
    const lines = [
      'Date,Ticker,Tier,Spread1y,Spread5y,Recovery,Sector,Region,ImpliedRating,AvRating',
      '03-Mar-25,ACM,SNRFOR,0.30%,0.60%,40%,Financials,Europe,AA,A',
      '03-Mar-25,ACM,SUBLT2,0.60%,1.20%,20%,Financials,Europe,A,BBB',
      '03-Mar-25,BIR,SNRFOR,,2.50%,40%,Energy,Asia,B,BB',
    ];
    const peers = await contentOf(lines, { type: 'peers' });
    expect(peers.map(({ name, rating, tenor, spread }) => [name, rating, tenor, spread])).toEqual([
      ['ACM', 'A', '1Y', 0.003],
      ['ACM', 'A', '5Y', 0.006],
      ['BIR', 'BB', '5Y', 0.025],
    ]);
    expect(await read(lines)).toMatchObject({ data: { type: 'cds-quotes' }, otherTypes: ['peers'] });
  });

  test('are read a tenor to a row', async () => {
    const lines = ['Entity,Rating,Tenor,Spread (bp)', 'Acme,A,1Y,30', 'Acme,A,5Y,60', 'Birch,BB,5Y,250'];
    expect((await contentOf(lines)).map(({ tenor }) => tenor)).toEqual(['1Y', '5Y', '5Y']);
  });
});
