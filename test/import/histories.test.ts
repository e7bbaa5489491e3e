import { describe, expect, test } from 'vitest';
import { openData } from '../../src-main/files/read-data.ts';
import { contentOf, problemOf, read, warningsOf } from './support.ts';

const DATES = ['2024-03-11', '2024-03-12', '2024-03-13'];
const SERIES = { dates: DATES, values: [1234.5, 1240, 1229.25] };
const dated = (dates) => ['Date;Close', ...dates.map((date, i) => `${date};${SERIES.values[i]}`)];
const priced = (prices) => ['Date\tClose', ...prices.map((price, i) => `${DATES[i]}\t${price}`)];
const days = (write) => [11, 12, 13].map(write);
const rows = (write) => DATES.map((date, i) => write(date, SERIES.values[i], i));

describe('dates', () => {
  test.each(
    [
      (d) => `${d}/03/2024`,
      (d) => `3/${d}/2024`,
      (d) => `${d}.03.24`,
      (d) => `2024/3/${d}`,
      (d) => `2024. 03. ${d}.`,
      (d) => `202403${d}`,
      (d) => `202403${d} 16:00:00`,
      (d) => `${d}-Mar-24`,
      (d) => `${d}MAR2024`,
      (d) => `March ${d}th, 2024`,
      (d) => `Mon Mar ${d} 16:00:00 EDT 2024`,
      (d) => `${d}. März 2024`,
      (d) => `mar. ${d} mars 2024`,
      (d) => `${d} de marzo de 2024`,
      (d) => `${d} марта 2024 г.`,
      (d) => `2024年3月${d}日`,
      (d) => `2024-03-${d}T23:30:00-05:00`,
      (d) => `2024-03-${d} 00:00:00+09:00`,
      (d) => `2024-03-${d}T00:00:00.000Z`,
      (d) => `3/${d}/2024 4:00:00 PM`,
      (d) => String(45351 + d),
      (d) => `${45351 + d},75`,
      (d) => String(Date.UTC(2024, 2, d) / 1000),
      (d) => String(Date.UTC(2024, 2, d, 21)),
    ].map((write) => [write(11), write]),
  )('%s', async (_, write) => {
    expect(await contentOf(dated(days(write)))).toEqual(SERIES);
  });

  test('03/04/2020 is decided from the whole column, and shown in ISO form', async () => {
    const dayFirst = await read(dated(['03/04/2020', '06/04/2020', '14/04/2020']));
    expect(dayFirst.columns[0]).toMatchObject({
      role: 'date',
      format: 'day/month/year',
      sample: ['2020-04-03', '2020-04-06', '2020-04-14'],
    });
    expect((await contentOf(dated(['03/04/2020', '03/05/2020', '03/13/2020']))).dates[0]).toBe('2020-03-04');
  });

  test('03/04/2020 is asked about when no row settles it', async () => {
    const file = dated(['03/04/2020', '04/04/2020', '05/04/2020']);
    expect(await problemOf(file)).toEqual({
      option: 'dateOrder',
      message: expect.stringMatching(/row 2 is 2020-04-03 .* 2020-03-04/),
    });
    expect((await contentOf(file, { dateOrder: 'mdy' })).dates).toEqual([
      '2020-03-04',
      '2020-04-04',
      '2020-05-04',
    ]);
  });

  test('a two-digit year that may stand first is asked about', async () => {
    const file = dated(days((d) => `24/03/${d}`));
    expect((await problemOf(file)).option).toBe('dateOrder');
    expect(await contentOf(file, { dateOrder: 'ymd' })).toEqual(SERIES);
  });

  test('two-digit years cross the century', async () => {
    expect((await contentOf(dated(['30/12/99', '31/12/99', '03/01/00']))).dates).toEqual([
      '1999-12-30',
      '1999-12-31',
      '2000-01-03',
    ]);
  });

  test('dates in both orders name a row of each', async () => {
    expect((await problemOf(dated(['13/03/2024', '03/14/2024', '15/03/2024']))).message).toMatch(
      /row 3.*row 2/,
    );
  });

  test('a day that does not exist is not rolled over', async () => {
    const reading = await read(dated(['2023-02-27', '2023-02-28', '2023-02-29']));
    expect(reading.data.content.dates).toHaveLength(2);
    expect(reading.warnings[0]).toMatch(/row 4: "2023-02-29" is not a date/);
  });
});

describe('numbers', () => {
  test.each([
    ['1,234.50', '1,240', '1,229.25'],
    ['1.234,50', '1.240', '1.229,25'],
    ['1\u00a0234,5', '1\u202f240', '1 229,25'],
    ["1'234.50", '1’240.00', "1'229.25"],
    ['$1,234.50', '$ 1,240', 'US$1229.25'],
    ['1234,5 €', '1240 EUR', '1229,25€'],
    ['1.2345E+03', '1.24e3', '１２２９．２５'],
    ['="1234.5"', "'1240", '+1229.25'],
  ])('%s', async (...prices) => expect(await contentOf(priced(prices))).toEqual(SERIES));

  test('3.000 beside 2.987,50 is three thousand, whatever another column does', async () => {
    const file = ['Date;A;B', '2024-03-11;3.000;3.000', '2024-03-12;2.987,50;2.98'];
    expect((await contentOf(file, { column: 'A' })).values).toEqual([3000, 2987.5]);
    expect((await contentOf(file, { column: 'B' })).values).toEqual([3, 2.98]);
  });

  test('1.234 alone is asked about, unless another column settles it', async () => {
    const file = priced(['1.234', '1.240', '998']);
    expect((await problemOf(file)).option).toBe('decimalMark');
    expect((await contentOf(file, { decimalMark: ',' })).values).toEqual([1234, 1240, 998]);
    const settled = ['Date;Close;Change', '2024-03-11;1.234;0,5%', '2024-03-12;1.240;0,4%'];
    expect((await contentOf(settled)).values).toEqual([1234, 1240]);
  });

  test('lakhs and crores', async () => {
    expect((await contentOf(priced(['1,23,456.5', '1,24,000']))).values).toEqual([123456.5, 124000]);
  });

  test.each([
    [['Date,Close', '2024-03-11,999.5', '2024-03-12,1,240.5', '2024-03-13,998']],
    [['Date,Close', '2024-03-11,12,5', '2024-03-12,12,75']],
    [['Date,Close,Note', '2024-03-11,999.5,a', '2024-03-12,1,240.5,b', '2024-03-13,998,c']],
    [['Date,Close,Note', '2024-03-11,999.5,', '2024-03-12,1,240.5,', '2024-03-13,998,']],
    [['2024-03-11,999.5', '2024-03-12,1,240.5', '2024-03-13,998']],
  ])('a number split at its comma is refused: %j', async (file) => {
    expect((await problemOf(file)).message).toMatch(/split at a comma/);
  });
});

describe('layouts', () => {
  test.each(
    Object.entries({
      'no header': rows((d, v) => `${d},${v}`),
      'a title and no header': ['Closing prices', ...rows((d, v) => `${d},${v}`)],
      'an unnamed index': [',ACME', ...rows((d, v) => `${d},${v}`)],
      'a row counter': [',Date,ACME', ...rows((d, v, i) => `${i},${d},${v}`)],
      'row names without a label': ['"ACME.Open","ACME.Close"', ...rows((d, v) => `"${d}",1.5,${v}`)],
      'a number for a ticker': ['Date,7203', ...rows((d, v) => `${d},${v}`)],
      'titles, units and footers': [
        'Fund report',
        'Start Date,2024-03-11',
        'Currency,USD',
        '',
        'Date,NAV',
        '(day),(USD)',
        ...rows((d, v) => `${d},${v}`),
        'Total,3703.75',
        '',
        'Source: the administrator',
      ],
      'a header of three rows': [
        'Price,Close,High,Volume',
        'Ticker,ACME,ACME,ACME',
        'Date,,,',
        ...rows((d, v) => `${d},${v},2000,5`),
      ],
      'the adjusted close before the close': [
        'Date,Open,Close,Adj Close,Volume',
        ...rows((d, v) => `${d},1,2,${v},3`),
      ],
      'the previous close beside the close': [
        'DATE,PREV. CLOSE,ltp,close ',
        ...rows((d, v) => `${d},1,2,${v}`),
      ],
      'newest first, quoted, with a mark': [
        '\ufeff"Fecha","Último","Apertura","Vol.","% var."',
        ...rows((d, v) => `"${d}","${String(v).replace('.', ',')}","1,0","1,2M","0,1%"`).reverse(),
      ],
      'angle brackets': [
        '<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>,<VOL>',
        ...rows((d, v) => `ACME,D,${d.replaceAll('-', '')},000000,1,${v},0`),
      ],
      'Japanese headers': ['日付,始値,高値,安値,終値', ...rows((d, v) => `${d},1,2,3,${v}`)],
      'a separator line': ['sep=|', 'Date|Close', ...rows((d, v) => `${d}|${v}`)],
      'a Markdown table': [
        '```',
        '| Date | Close |',
        '|---|---:|',
        ...rows((d, v) => `| ${d} | ${v} |`),
        '```',
      ],
      'columns set apart by spaces': [
        'Date        Adj Close  Volume',
        ...rows((d, v) => `${d}  ${v}     100`),
      ],
      'single spaces': rows((d, v) => `${d} ${v}`),
      'each line in quotes': ['"Date,""Close"""', ...rows((d, v) => `"${d},""${v}"""`)],
      'a stray quote': ['Date,Close,Note', ...rows((d, v, i) => `${d},${v},${i === 0 ? '"odd' : ''}`)],
      'a space before each quote': ['Date, Close', ...rows((d, v) => `${d}, "${v.toLocaleString('en-US')}"`)],
      'the header again, in another order': [
        'Date,Open,Close',
        '2024-03-11,1,1234.5',
        'Date,Close,Volume,Open',
        '2024-03-12,1240,5,1',
        '2024-03-13,1229.25,5,1',
      ],
      'dividends among the prices': [
        'Date,Open,Close',
        '2024-03-11,1,1234.5',
        '2024-03-12,0.24 Dividend',
        '2024-03-12,1,1240',
        '2024-03-13,1,1229.25',
      ],
      'year, month and day apart': [
        'Year,Month,Day,Close',
        ...rows((d, v) => `${d.replaceAll('-', ',')},${v}`),
      ],
      'dates across the top': [`Name,${DATES}`, `ACME,${SERIES.values}`],
    }),
  )('%s', async (_, file) => expect(await contentOf(file)).toEqual(SERIES));

  test.each(['', '.', '-', 'null', 'NaN', 'n/a', '#N/A N/A', '#NV', '#VALUE!', 'ND'])(
    'the gap mark "%s" is listed, with no warning',
    async (mark) => {
      const reading = await read([...priced(SERIES.values), `2024-03-14\t${mark}`]);
      expect(reading).toMatchObject({ data: { content: SERIES }, skipped: [{ row: 5 }], warnings: [] });
    },
  );

  const wide = ['Date,K,T,NAV,Volume', ...rows((d, v) => `${d},1,${v},3,4`)];
  test('series side by side are asked about', async () => {
    expect(await read(wide)).toMatchObject({ problem: { option: 'column' }, choices: ['K', 'T', 'NAV'] });
    expect(await contentOf(wide, { column: 't' })).toEqual(SERIES);
    expect((await problemOf(wide, { column: 'X' })).message).toMatch(/"X" is not among.*K, T, NAV/);
  });

  test('tickers that are also header words stay among the choices', async () => {
    const tickers = ['AAPL', 'DAY', 'GE', 'JPM', 'KO', 'LOW', 'NET', 'PFE'];
    expect(
      (await read([`Date,${tickers}`, ...rows((d) => `${d},${tickers.map(() => 1.5)}`)])).choices,
    ).toEqual(tickers);
  });

  test('a ticker in another header row picks its close', async () => {
    const file = [
      'Price,Close,Close,Open,Open',
      'Ticker,A,B,A,B',
      'Date,,,,',
      ...rows((d, v) => `${d},1,${v},3,4`),
    ];
    expect((await read(file)).choices).toEqual(['A Close', 'B Close', 'A Open', 'B Open']);
    expect(await contentOf(file, { column: 'B' })).toEqual(SERIES);
  });

  test('series side by side keep their own dates', async () => {
    const file = [
      'A Equity,,,B Equity,',
      'Date,PX_LAST,,Date,PX_LAST',
      ...rows((d, v, i) => `2020-01-0${i + 1},5,,${d},${v}`),
      '2020-01-06,5,,,',
    ];
    expect(await contentOf(file, { column: 'B Equity' })).toEqual(SERIES);
  });

  const stacked = [
    'date,PERMNO,SHRCD,PRC,RET',
    ...rows((d, v, i) => `${d},10001,11,5,0.1\n${d},10002,11,${i ? v : -v},C`),
  ];
  test('stacked series are told apart, and a signed midpoint is a price', async () => {
    expect(await read(stacked)).toMatchObject({
      choices: ['10001', '10002'],
      options: { valueColumn: 'PRC' },
    });
    expect(await contentOf(stacked, { column: '10002' })).toEqual(SERIES);
    expect(await warningsOf(stacked, { column: '10002' })).toMatch(/midpoint/);
  });

  test('several series come from one parse', async () => {
    const readings = ['10002', '10001', 'none'].map(
      await openData(Buffer.from(stacked.join('\n')), 'f.csv', {}),
    );
    expect(readings.map(({ data }) => data?.content.values[1])).toEqual([1240, 5, undefined]);
  });

  test('stacked series with no names are refused', async () => {
    expect((await problemOf(['Date,Close', ...rows((d, v) => `${d},${v}\n${d},7`)])).message).toMatch(
      /no column tells the series apart/,
    );
  });

  test.each([' ', ','])('the last time of each day is kept (joined by "%s")', async (joint) => {
    const file = [
      `Date${joint === ',' ? ',Time' : ''},Close`,
      ...rows((d, v) => `${d}${joint}16:00,${v}\n${d}${joint}9:30,7`),
    ];
    expect(await contentOf(file)).toEqual(SERIES);
  });

  test('returns are not taken for prices', async () => {
    const returns = ['Date,ACME', ...[1, -2, 3, -1, -2].map((r, i) => `2024-03-1${i},${r / 100}`)];
    expect((await problemOf(returns, { type: 'prices' })).message).toMatch(/as returns are/);
  });

  test('an opening price is not taken for the close unasked', async () => {
    expect((await problemOf(['Date,Open,Close', ...rows((d, v) => `${d},${v},`)])).option).toBe('column');
  });
});

describe('warnings', () => {
  const daily = (price, step = 1) => [
    'Date,Close',
    ...Array.from(
      { length: 40 },
      (_, i) => `${new Date(Date.UTC(2024, 0, 1 + step * i)).toISOString().slice(0, 10)},${price(i)}`,
    ),
  ];
  const calm = (i) => 100 + (i % 3);

  test.each([
    [
      'a duplicate date',
      [...daily(calm), '2024-02-09,99'],
      /1 duplicate date: 2024-02-09. The values differ/,
    ],
    ['a row out of order', [...daily(calm), '2023-12-31,100'], /not in date order, first at row 42/],
    ['a gap', [...daily(calm), '2024-06-03,100'], /gap in the dates: 2024-02-09 to 2024-06-03/],
    ['a split', daily((i) => calm(i) / (i < 20 ? 1 : 2)), /split on 2024-01-21 \(2-for-1\)/],
    ['stale prices', daily((i) => 100 + (i >> 2)), /stale/],
    ['monthly prices', daily(calm, 30), /monthly, not daily/],
    ['a word for a price', [...daily(calm), '2024-02-10,about 100'], /row 42: "about 100"/],
    ['a negative price', [...daily(calm), '2024-02-10,-37.63'], /"-37.63" in Close is not a positive price/],
  ])('%s', async (_, file, warning) => expect(await warningsOf(file)).toMatch(warning));

  test('a clean file has none', async () => expect(await warningsOf(daily(calm))).toBe(''));
});

describe('spread histories', () => {
  const spreads = (header, values) => [`Date;${header}`, ...values.map((value, i) => `${DATES[i]};${value}`)];

  test.each([
    ['CDS (bp)', [7, 8.5]],
    ['Spread %', [0.07, 0.085]],
    ['spread', ['7 bp', '8.5bps']],
    ['spread', ['0,07%', '0,085 %']],
    ['spread', [0.0007, 0.00085]],
  ])('%s: %j', async (header, values) => {
    expect((await read(spreads(header, values))).data).toEqual({
      type: 'spreads',
      content: { dates: DATES.slice(0, 2), values: [0.0007, 0.00085] },
    });
  });

  test('a unit judged by size is reported, and one that size leaves open is asked about', async () => {
    expect(await warningsOf(spreads('spread', [70, 85]))).toMatch(/read as basis points/);
    expect((await problemOf(spreads('spread', [1.5, 1.6]))).option).toBe('unit');
    expect((await contentOf(spreads('spread', [1.5, 1.6]), { unit: 'percent' })).values).toEqual([
      0.015, 0.016,
    ]);
  });

  test('the name of the file tells spreads from prices', async () => {
    const typeOf = async (name) => (await read(spreads('ACME', [70, 85]), {}, name)).options.type;
    expect([await typeOf('cds_daily.csv'), await typeOf('stocks_for_cds.csv')]).toEqual([
      'spreads',
      'prices',
    ]);
  });

  test('series are named by every column that tells them apart', async () => {
    const lines = ['Senior,6  months', 'Senior,1 year', 'Junior,6 months'].flatMap((key, k) =>
      rows((d) => `${d},0.00${k + 1},ACME,${key}`),
    );
    const file = ['date,spread,name,seniority,horizon', ...lines];
    expect((await contentOf(file, { type: 'spreads', column: 'ACME Senior 1 year' })).values).toEqual([
      0.002, 0.002, 0.002,
    ]);
  });
});
