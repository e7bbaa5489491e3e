import { describe, expect, test } from 'vitest';
import { DiscountCurve } from '../../src-core/market/discount-curve.ts';
import { contentOf, problemOf, read, warningsOf } from './support.ts';

describe('CDS quotes', () => {
  const ONE = [
    { tenor: '6M', spread: 0.0045 },
    { tenor: '1Y', spread: 0.006 },
    { tenor: '10Y', spread: 0.01205 },
  ];
  const TWO = [
    { name: 'Acme', tenor: '1Y', spread: 0.006 },
    { name: 'Acme', tenor: '5Y', spread: 0.009 },
    { name: 'Bolt Co', tenor: '1Y', spread: 0.03 },
    { name: 'Bolt Co', tenor: '5Y', spread: 0.045 },
  ];
  const type = 'cds-quotes';

  test.each([
    [['Tenor,Spread (bp)', '10Y,120.5', '1Y,60', '6M,45']],
    [['Maturity,Par.spread', '0.5,0.0045', '1.0,0.0060', '10,0.01205']],
    [['Term (months);CDS', '6;0,45%', '12;0,6%', '120;1,205%']],
    [['tenor,bid,ask', '6 Mo,40 bp,50 bp', '1 Yr,55 bp,65 bp', '10 Yr,120 bp,121 bp']],
    [['Tenor,6M,1Y,10Y', 'Spread,45,60,120.5', 'Zero rate,0.01,0.02,0.03']],
    [['Tenor,Spread,Upfront,Coupon', '6M,45,-0.2,100', '1Y,60,-0.4,100', '10Y,120.5,0.9,100']],
  ])('one name: %j', async (file) => expect(await contentOf(file)).toEqual(ONE));

  test.each([
    ['6M\t45\n1Y\t60\n10Y\t120.5'],
    ['0.5\t45\n1\t60\n10\t120.5\n'],
    ['6M\t1Y\t10Y\n45\t60\t120.5'],
  ])('pasted: %j', async (text) => {
    expect(await contentOf(text, { type })).toEqual(ONE);
  });

  test('one pasted row', async () => expect(await contentOf('1Y\t60', { type })).toEqual([ONE[1]]));

  test.each([
    [['Name,Tenor,Spread', 'Acme,1Y,60', 'Bolt Co,1Y,300', 'Acme,5Y,90', 'Bolt Co,5Y,450']],
    [['Issuer,Tenor,Spread', 'Acme,1Y,60', ',5Y,90', 'Bolt Co,1Y,300', ',5Y,450']],
    [['tenor_years,zero_rate,Acme_bp,Bolt Co (bp)', '1,0.02,60,300', '5,0.03,90,450']],
    [['Ticker,Ccy,Spread1y,Spread5y', 'Acme,USD,0.6%,0.9%', 'Bolt Co,EUR,3%,4.5%']],
    [['CDS curves in bp', ',1Y,5Y', 'Acme,60,90', 'Bolt Co,300,450']],
    [['Acme\t1Y\t60', 'Acme\t5Y\t90', 'Bolt Co\t1Y\t300', 'Bolt Co\t5Y\t450']],
    [['Tenor,Acme,Bolt Co', '1Y,60,300', '5Y,90,450']],
  ])('many names: %j', async (file) => {
    expect(await contentOf(file, { type })).toEqual(TWO);
    expect(await contentOf(file, { type, column: 'bolt co' })).toEqual(TWO.slice(2));
  });

  test('the quotes are those of the latest date, or the last up to asOf, and carry it', async () => {
    const file = [
      'Date,Name,1Y,5Y',
      '2024-03-08,Acme,50,80',
      '2024-03-13,Acme,60,90',
      '2024-03-13,Bolt Co,300,450',
    ];
    expect(await contentOf(file, { type })).toEqual(TWO.map((quote) => ({ ...quote, date: '2024-03-13' })));
    const earlier = await read(file, { type, asOf: '2024-03-12' });
    expect(earlier).toMatchObject({
      asOf: '2024-03-08',
      data: { content: [{ spread: 0.005 }, { spread: 0.008 }] },
    });
    expect((await problemOf(file, { type, asOf: '2024-03-07' })).option).toBe('asOf');
  });

  test.each([
    ['Recovery', '40%', '25%'],
    ['Recovery rate', '0.4', '0.25'],
    ['RR (%)', '40', '25'],
    ['Assumed recovery', '40', '25'],
    ['LGD', '0.6', '0.75'],
  ])('each row has its own %s', async (header, senior, junior) => {
    const file = [
      `Ticker,Tier,Spread1y,Spread5y,${header}`,
      `BNK,SNR,30bp,60bp,${senior}`,
      `bnk.,SUB,60bp,120bp,${junior}`,
    ];
    expect((await contentOf(file)).map(({ name, recovery }) => `${name} ${recovery}`)).toEqual([
      'BNK SNR 0.4',
      'BNK SNR 0.4',
      'BNK SUB 0.25',
      'BNK SUB 0.25',
    ]);
  });

  test.each([
    [['Maturity,Spread (bp)', '20-Jun-31,70', '20-Jun-29,60']],
    [['IMM,Spread (bp)', '6/20/2029,60', '6/20/2031,70']],
    [['Tenor,Spread (bp)', '2029-06-20,60', '2031-06-20,70']],
    [['Maturity,Spread (bp)', 'Jun-29,60', 'Jun-31,70']],
    [['CDS,20-Jun-29,20-Jun-31', 'Spread (bp),60,70']],
  ])('maturities on IMM dates stay dates: %j', async (file) => {
    expect(await contentOf(file)).toEqual([
      { tenor: '2029-06-20', spread: 0.006 },
      { tenor: '2031-06-20', spread: 0.007 },
    ]);
  });

  test('a company called Total is no total', async () => {
    expect((await read(['CDS,1Y,5Y', 'Acme,60,90', 'Total,30,45'])).choices).toEqual(['Acme', 'Total']);
  });

  test('upfronts come with their coupons', async () => {
    const quotes = [
      { tenor: '1Y', upfront: -0.005, coupon: 0.01 },
      { tenor: '5Y', upfront: 0.1275, coupon: 0.05 },
    ];
    expect(await contentOf(['Tenor,Points upfront,Coupon', '1Y,(0.5),100', '5Y,12.75,500'])).toEqual(quotes);
    expect(await contentOf('1Y\t-0.5\t100\n5Y\t12.75\t500', { type })).toEqual(quotes);
    expect((await problemOf(['Tenor,Upfront %', '1Y,2', '5Y,3'])).message).toMatch(
      /needs its running coupon/,
    );
  });

  test('spreads and upfronts may be mixed', async () => {
    const quotes = [
      { tenor: '1Y', spread: 0.03 },
      { tenor: '5Y', upfront: 0.12, coupon: 0.05 },
    ];
    expect(await contentOf(['Tenor,Spread,Upfront,Coupon', '1Y,300,,', '5Y,,12%,500'])).toEqual(quotes);
    expect(await contentOf('1Y\t300\t\t\n5Y\t\t12\t500', { type })).toEqual(quotes);
  });

  test('the zero rates beside the quotes are offered', async () => {
    const file = ['Maturity,ED.Zero.Curve,Par.spread', '0.5,-0.0028,0.0063', '1,0.0014,0.0073'];
    expect((await read(file)).otherTypes).toEqual(['curve']);
    expect(await contentOf(file, { type: 'curve' })).toEqual([
      { maturity: 0.5, rate: -0.0028 },
      { maturity: 1, rate: 0.0014 },
    ]);
  });

  test.each([
    [['Tenor,Spread', '1Y,1.2', '5Y,1.9'], 'unit', /1.9% in percent/],
    [['Tenor,Acme', '1Y,60', '5Y,90'], 'type', /Choose the type/],
    [['Tenor,Spread', '1Y,60', '5Y,ninety', '7Y,95'], null, /"ninety" in row 3/],
    [['Tenor,Spread', '1Y,sixty', '5Y,90', '7Y,95'], null, /"sixty" in row 2/],
    [['Tenor,Spread', '1Y,60', '12M,65'], null, /second value/],
    [['Tenor,Spread', '12,60', '36,70', '60,90'], null, /months or in years/],
    [['Tenor,Spread', '1Y,60', '2.37,70'], null, /whole months/],
  ])('refused: %j', async (file, option, message) => {
    expect(await problemOf(file)).toEqual({ option, message: expect.stringMatching(message) });
  });

  test('rates are not taken for spreads', async () => {
    expect((await problemOf(['Tenor,Zero rate', '1Y,0.02', '5Y,0.03'], { type })).option).toBe('valueColumn');
  });
});

describe('default rates', () => {
  const BBB = [
    { maturity: 1, probability: 0.0016 },
    { maturity: 2, probability: 0.0045 },
    { maturity: 5, probability: 0.0158 },
  ];

  test.each([
    [['rating,1,2,5', 'AAA,0.00,0.03,0.35', 'BBB,0.16,0.45,1.58']],
    [
      [
        'Cumulative default rates (%)',
        ',Time horizon (years),,',
        ',1,2,5',
        'AAA,0,0.03,0.35',
        'BBB,0.16,0.45,1.58',
      ],
    ],
    [['Grade;Year 1;Year 2;Year 5', 'BBB;0,0016;0,0045;0,0158', 'B;0,03;0,07;0,17']],
    [['Year,AAA,BBB', '1,0%,0.16%', '2,0.03%,0.45%', '5,0.35%,1.58%']],
    [['rating,horizon,pd', 'BBB,1,0.16', 'BBB,2,0.45', 'BBB,5,1.58', 'AAA,1,0']],
  ])('%j', async (file) => {
    expect((await problemOf(file)).option).toBe('column');
    expect(await contentOf(file, { column: 'BBB' })).toEqual(BBB);
  });

  test('the unit is judged from the whole table', async () => {
    const file = ['rating,1,2', 'AAA,0.01,0.03', 'BB,0.61,1.92'];
    expect((await contentOf(file, { column: 'AAA' }))[1].probability).toBe(0.0003);
    expect((await problemOf(file.slice(0, 2))).option).toBe('unit');
  });

  test('survival is turned into default', async () => {
    expect(await contentOf(['Years,Survival', '1,0.9984', '2,0.9955', '5,0.9842'])).toEqual(BBB);
  });

  test.each(['1\t0.16\n2\t0.45\n5\t1.58', '1Y\t0.16%\n2Y\t0.45%\n5Y\t1.58%'])('pasted: %j', async (text) => {
    expect(await contentOf(text, { type: 'default-rates' })).toEqual(BBB);
  });

  test('a rate that falls is pointed out', async () => {
    expect(await warningsOf(['Year,Default rate', '1,2', '2,1.5'])).toMatch(/falls at 2 years/);
  });
});

describe('curves', () => {
  const TREASURY = [
    'Date,1 Mo,2 Mo,6 Mo,1 Yr,2 Yr,5 Yr,30 Yr',
    '05/15/2023,5.6,,5.2,4.7,4.0,3.5,3.8',
    'Date,1 Mo,2 Mo,4 Mo,6 Mo,1 Yr,2 Yr,5 Yr,30 Yr',
    '05/12/2023,4,4,4,4,4,4,4,4',
  ];

  test('each par bond of the latest date is worth par on the curve', async () => {
    const curve = new DiscountCurve(await contentOf(TREASURY));
    for (const [years, coupon] of [
      [0.5, 0.052],
      [1, 0.047],
      [2, 0.04],
      [5, 0.035],
      [30, 0.038],
    ]) {
      const coupons = Array.from({ length: 2 * years }, (_, i) => (coupon / 2) * curve.discount((i + 1) / 2));
      expect(coupons.reduce((a, b) => a + b) + curve.discount(years)).toBeCloseTo(1, 13);
    }
    expect(curve.discount(1 / 12)).toBeCloseTo(1 / (1 + 0.056 / 12), 14);
    expect(await warningsOf(TREASURY)).toMatch(/latest, 2023-05-15[^]*par yields/);
  });

  test('flat par yields give their continuous equivalent, in columns that changed mid-file', async () => {
    const zeros = await contentOf(TREASURY, { column: '2023-05-12' });
    expect(zeros.map((zero) => 12 * zero.maturity)).toEqual([1, 2, 4, 6, 12, 24, 60, 360]);
    for (const { rate } of zeros.slice(3)) expect(rate).toBeCloseTo(2 * Math.log(1.02), 13);
  });

  test('a day without a curve names the one before', async () => {
    expect((await problemOf(TREASURY, { column: '2023-05-13' })).message).toMatch(/before it is 2023-05-12/);
  });

  test('yields near zero are in percent, as the rest of their file is', async () => {
    const zeros = await contentOf([
      'DATE,DGS1MO,DGS1,DGS10',
      '2019-01-02,2.4,2.6,2.66',
      '2021-01-04,0.09,0.1,.',
    ]);
    expect(zeros[1].rate).toBeCloseTo(0.001, 5);
  });

  const rate = 0.03;
  test.each([
    [['Tenor,Zero rate (%)', '6M,3', '2Y,3'], {}],
    [['0.5\t3', '2\t3'], { type: 'curve' }],
    [['Years,Discount factor', '0,1', `0.5,${Math.exp(-rate / 2)}`, `2,${Math.exp(-2 * rate)}`], {}],
    [['Years,Zero rate,Discount factor,Forward rate', '0.5,3,0.9,4', '2,3,0.8,5'], {}],
    [['Years,Zero rate (annual compounding)', `0.5,${Math.expm1(rate)}`, `2,${Math.expm1(rate)}`], {}],
    [
      ['Years,Rate', `0.5,${2 * Math.expm1(rate / 2)}`, `2,${2 * Math.expm1(rate / 2)}`],
      { quotedAs: 'semiannual' },
    ],
    [['Date,Maturity,Zero rate', '2025-01-01,2027-01-01,3%', '2025-01-01,2025-07-02 12:00,3%'], {}],
  ])('%j', async (file, options) => {
    const curve = await contentOf(file, options);
    expect(curve).toEqual(
      [0.5, 2].map((years) => ({ maturity: expect.closeTo(years, 2), rate: expect.closeTo(rate, 14) })),
    );
  });

  test('rates that could be decimals or percent are asked about', async () => {
    expect((await problemOf(['Tenor,Rate', '1Y,0.15', '5Y,0.35'])).option).toBe('unit');
  });
});

test('a tenor with no value is named', async () =>
  expect(await warningsOf(['Tenor,Zero rate (%)', '1Y,#N/A', '2Y,3', '5Y,3.5'])).toBe(
    'A tenor with no value was left out: row 2.',
  ));
