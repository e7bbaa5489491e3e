/** Files in the layouts of exchanges, central banks and office suites. */
import { crc32 } from 'node:zlib';
import { CFB } from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import { DiscountCurve } from '../../src-core/market/discount-curve.ts';
import { codesOf, contentOf, dateCell, problemOf, read, workbook } from './support.ts';

describe('curves', () => {
  const ZEROS = [
    { maturity: 0.25, rate: 0.0231 },
    { maturity: 1.5, rate: 0.021 },
    { maturity: 10, rate: 0.0265 },
  ];
  const RATES = { '3M': 2.31, '1Y6M': 2.1, '10Y': 2.65 };
  const key = (code) => `YC.B.U2.EUR.4F.G_N_A.SV_C_YM.${code}`;
  const listed = (kind, date, shift = 0) =>
    Object.entries(RATES).map(
      ([tenor, rate]) => `${key(`${kind}_${tenor}`)},B,${kind}_${tenor},${date},${rate + shift},6`,
    );
  const LIST = 'KEY,FREQ,DATA_TYPE_FM,TIME_PERIOD,OBS_VALUE,DECIMALS';

  test.each([
    [[LIST, ...listed('SR', '2025-05-05', 1), ...listed('SR', '2025-05-06')]],
    [
      [
        'DATA_TYPE_FM,TIME_PERIOD,OBS_VALUE',
        ...Object.entries(RATES).map(([tenor, rate]) => `SR_${tenor},2025-05-06,${rate}`),
      ],
    ],
    [[`DATE,${Object.keys(RATES).map((tenor) => key(`SR_${tenor}`))}`, '2025-05-06,2.31,2.1,2.65']],
    [
      [
        `DATE,TIME PERIOD,${['3-month', '1-year 6-month', '10-year'].map((tenor) => `"AAA yield curve - ${tenor} spot rate (YC.B.U2)"`)}`,
        '2025-05-06,06 May 2025,2.31,2.1,2.65',
      ],
    ],
    [
      [
        `,${['0.25', '1.5', '10.0'].map((years) => `Term structure of spot rates / residual maturity of ${years} years`)}`,
        'Series,WT1,WT2,WT3',
        '2025-05-06,2.31,2.1,2.65',
      ],
    ],
    [
      [
        'Title,Zero rate 3 months,Zero rate 18 months,Zero rate 10 years',
        'Published,2025-05-07,2025-05-07,2025-05-07',
        'Series ID,ZC3D,ZC18D,ZC10D',
        ...['01', '02', '05', '06'].map((day) => `2025-05-${day},2.31,2.1,2.65`),
      ],
    ],
    [['Nominal spot curve', 'years:,0.25,1.5,10', '02 May 25,2,2,2', '06 May 25,2.31,2.1,2.65']],
  ])('tenors in codes and titles: %j', async (file) => {
    expect(await contentOf(file)).toEqual(ZEROS);
    expect((await read(file)).asOf).toBe('2025-05-06');
  });

  test('a full download has several curves, of which the forward rates are none', async () => {
    const file = [
      LIST,
      `${key('BETA0')},B,BETA0,2025-05-06,1.2,6`,
      ...listed('IF', '2025-05-06', 1),
      ...listed('SR', '2025-05-06'),
    ];
    const { choices, problem } = await read(file);
    expect(problem.option).toBe('column');
    expect((await problemOf(file, { column: choices[0] })).message).toMatch(/forward rates/);
    expect(await contentOf(file, { column: choices[1] })).toEqual(ZEROS);
  });

  const title = (tenor, more = '') =>
    `"Market yield on U.S. Treasury securities at ${tenor}   constant maturity, quoted on investment basis${more}"`;
  const CODES = 'RIFLGFCM06_N.B,RIFLGFCY01_N.B,RIFLGFCY05_N.B';
  const TITLES = ['6-month', '1-year', '5-year'].map((tenor) => title(tenor));
  test.each([
    [
      [
        `Series Description,${TITLES}`,
        'Unit:,Percent:_Per_Year,Percent:_Per_Year,Percent:_Per_Year',
        'Multiplier:,1,1,1',
        `Time Period,${CODES}`,
        '2025-05-23,4,4,4',
        '2025-05-26,ND,ND,ND',
      ],
    ],
    [[`Date,${TITLES}`, '2025-05-23,4,4,4']],
    [[`Date,${CODES}`, '2025-05-23,4,4,4']],
    [[`Date,${CODES},RIFLGFCY05_XII_N.B`, '2025-05-23,4,4,4,1.5']],
    [
      [
        `Date,${TITLES},${title('5-year', ', inflation-indexed')},${title('10-year', ', inflation-indexed')}`,
        '2025-05-23,4,4,4,1.5,2',
      ],
    ],
    [['series_id,date,value', 'DGS6MO,2025-05-23,4', 'DGS1,2025-05-23,4', 'DGS5,2025-05-23,4']],
  ])('a flat par curve of 4 percent is 2 ln 1.02 throughout: %j', async (file) => {
    const zeros = await contentOf(file);
    expect(zeros.map((zero) => zero.maturity)).toEqual([0.5, 1, 5]);
    expect(new DiscountCurve(zeros).discount(5)).toBeCloseTo(1.02 ** -10, 10);
  });

  test('as of a date, the curve is the last one that was known', async () => {
    const file = [LIST, ...listed('SR', '2025-05-02'), ...listed('SR', '2025-05-06', 1)];
    expect(await read(file, { asOf: '2025-05-05' })).toMatchObject({
      asOf: '2025-05-02',
      warnings: [],
      data: { content: ZEROS },
    });
    const titled = ['Zero curve as of 2 May 2025', 'Tenor,Rate (%)', '1Y,2', '5Y,3'];
    expect((await read(titled)).asOf).toBe('2025-05-02');
    expect((await problemOf(titled, { asOf: '2025-05-01' })).option).toBe('asOf');
  });
});

describe('chains', () => {
  const QUOTES = [95, 100, 105].flatMap((strike, i) => [
    { expiry: '2025-06-26', type: 'call', strike, bid: 7 - 2 * i, ask: 8 - 2 * i },
    { expiry: '2025-06-26', type: 'put', strike, bid: 1 + 2 * i, ask: [9, 4, 9][i] },
  ]);
  const SIDES = [
    'OI,BID,ASK,STRIKE,BID,ASK,OI',
    '10,7,8,95,1,9,10',
    '10,5,6,100,3,4,10',
    '10,3,4,105,5,9,10',
  ];
  const chain = ['CALLS,,PUTS', ...SIDES];

  test.each([
    ['option-chain-ED-QRS-26-Jun-2025.csv', [], null],
    ['qrs_26JUN25.csv', [], null],
    ['qrs_20250626.csv', [], null],
    ['qrs-options-exp-2025-06-26-side-by-side-05-14-2025.csv', [], null],
    ['qrs_2025-05-14.csv', ['Expiration: June 26, 2025'], null],
    ['chain.csv', ['QRS options for 26-Jun-2025'], null],
    ['chain.csv', ['QRS 26 Jun 2025 options as of 14 May 2025'], '2025-05-14'],
    ['chain.csv', ['Quotes of 2025-05-14. Expiry date: 2025-06-26'], '2025-05-14'],
  ])('the expiry in %s %j', async (name, titles, quoteDate) =>
    expect(await contentOf([...titles, ...chain], {}, name)).toMatchObject({ quotes: QUOTES, quoteDate }),
  );

  test('the expiry can be given, and the date of the quotes is not taken for it', async () => {
    const file = ['As of 14 May 2025', ...chain];
    expect((await problemOf(file, {}, 'qrs_2025-05-14.csv')).option).toBe('expiry');
    expect((await contentOf(file, { expiry: '2025-06-26' })).quotes).toEqual(QUOTES);
    expect(await codesOf(chain, {}, 'qrs_20250626.csv')).toEqual(['expiry-from-name']);
  });

  test.each(['Calls,Puts', ',,Call options,,,Put options', 'Calls,,,,Puts'])(
    'the sides %s',
    async (sides) => {
      expect((await contentOf([sides, ...SIDES], { expiry: '2025-06-26' })).quotes).toEqual(QUOTES);
      const swapped = sides.replace(/Call|Put/g, (word) => (word === 'Put' ? 'Call' : 'Put'));
      const belied = await read([swapped, ...SIDES], { expiry: '2025-06-26' });
      expect(belied.data.content.quotes).toEqual(QUOTES);
      expect(belied.caveats[0].code).toBe('type-by-prices');
      expect((await contentOf([swapped, ...SIDES.slice(0, 2)], { expiry: '2025-06-26' })).quotes[0].bid).toBe(
        1,
      );
    },
  );

  test.each([
    'QRS,101.86,+0.4',
    'May 14 2025,Bid,101.86,Ask,101.9,Size,1x1',
    'Today,Bid: 101,Ask: 102',
    'Options,QRS,Delayed',
  ])('the title %s stays out of the columns’ names', async (title) => {
    const { columns } = await read([title, ...SIDES]);
    expect(
      columns.filter(({ header }) => !/^(?:OI|BID|ASK|STRIKE)(?: \(column \d\))?$/.test(header)),
    ).toEqual([]);
  });

  test('an exchange’s daily file: many underlyings, futures, abbreviations and settlement prices', async () => {
    const file = [
      'TradDt,FinInstrmTp,TckrSymb,XpryDt,StrkPric,OptnTp,OpnPric,ClsPric,UndrlygPric,SttlmPric,OpnIntrst,TtlTradgVol',
      '2025-05-14,STF,QRS,2025-06-26,,,100,101,100.5,101,5,5',
      ...['ABC', 'DEF', 'GHI', 'QRS'].flatMap((name) =>
        QUOTES.map(
          ({ type, strike, bid }) =>
            `2025-05-14,STO,${name},2025-06-26,${strike},${type[0].toUpperCase()}E,0,55.5,100.5,${bid},5,0`,
        ),
      ),
    ];
    expect((await read(file)).choices).toHaveLength(4);
    const options = { column: 'QRS 2025-05-14' };
    const quotes = QUOTES.map((quote) => ({ ...quote, ask: quote.bid }));
    expect(await contentOf(file, options)).toMatchObject({ underlying: 'QRS', spot: 100.5, quotes });
    expect(await codesOf(file, options)).toEqual(['single-price']);
  });

  test('CLS and STRK are tickers in a table of prices', async () =>
    expect(
      (await read(['Date,CLS,STRK,IBM', '2024-03-13,1.5,2.5,3.5', '2024-03-14,1.6,2.6,3.6'])).choices,
    ).toEqual(['CLS', 'STRK', 'IBM']));
});

describe('dates as numbers', () => {
  const SERIES = {
    dates: ['2024-01-30', '2024-01-31', '2024-02-01', '2024-02-02'],
    values: [10.5, 11, 10.25, 10],
  };
  const lines = (write) => SERIES.dates.map((date, i) => `${write(date)},${SERIES.values[i]}`);
  const seconds = (date) => Date.parse(date) / 1000 + 52_200;
  const yymmdd = (date) => date.replaceAll('-', '').slice(2);

  test.each([
    ['t,c', seconds],
    ['open_time,close', (date) => 1000 * seconds(date)],
    ['unix,Close', (date) => seconds(date) + 7.25],
    ['', seconds],
    ['Date,Close', yymmdd],
    ['<DTYYMMDD>,<CLOSE>', yymmdd],
    ['', yymmdd],
  ])('under "%s"', async (header, write) =>
    expect(await contentOf([header, ...lines(write)])).toEqual(SERIES),
  );

  test('large volumes are no Unix times', async () => {
    const file = ['Shares,Close', '1200000000,10.5', '900000000,11', '1500000000,10', '1100000000,12'];
    expect((await problemOf(file)).message).toMatch(/No column holds dates/);
  });

  test.each(['xlsx', 'xls', 'xlsb'])('bare serial numbers of a 1904 workbook, in .%s', async (format) => {
    const rows = SERIES.values.map((value, i) => [45_321 - 1462 + i, value]);
    const bytes = workbook({ S: [['Date', 'Close'], ...rows] }, format, { WBProps: { date1904: true } });
    expect(await contentOf(bytes)).toEqual(SERIES);
  });
});

describe('archives', () => {
  const ROWS = [
    ['Date', 'Close'],
    [dateCell(45_321), 10.5],
    [dateCell(45_322), 11],
  ];
  const SERIES = { dates: ['2024-01-30', '2024-01-31'], values: [10.5, 11] };

  /** Little-endian fields, each given as [bytes, value]. */
  const fields = (...pairs) =>
    Buffer.concat(
      pairs.map(([size, value]) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, size)),
    );

  /** An archive with every size and offset in its ZIP64 fields. */
  function zip64(parts) {
    const [bodies, directory] = [[], []];
    let offset = 0;
    for (const [path, content] of parts) {
      const [name, data] = [Buffer.from(path), Buffer.from(content)];
      const common = fields(
        [2, 45],
        [2, 0],
        [2, 0],
        [4, 0],
        [4, crc32(data)],
        [4, 0xffffffff],
        [4, 0xffffffff],
        [2, name.length],
        [2, 28],
      );
      const extra = fields([2, 1], [2, 24], [8, data.length], [8, data.length], [8, offset]);
      directory.push(
        fields([4, 0x02014b50], [2, 45]),
        common,
        fields([6, 0], [4, 0], [4, 0xffffffff]),
        name,
        extra,
      );
      bodies.push(Buffer.concat([fields([4, 0x04034b50]), common, name, extra, data]));
      offset += bodies.at(-1).length;
    }
    const { length } = Buffer.concat(directory);
    return Buffer.concat([
      ...bodies,
      ...directory,
      fields(
        [4, 0x06064b50],
        [8, 44],
        [2, 45],
        [2, 45],
        [8, 0],
        [8, parts.length],
        [8, parts.length],
        [8, length],
        [8, offset],
      ),
      fields([4, 0x07064b50], [4, 0], [8, offset + length], [4, 1]),
      fields([4, 0x06054b50], [4, 0], [2, 0xffff], [2, 0xffff], [4, 0xffffffff], [4, 0xffffffff], [2, 0]),
    ]);
  }

  test('a ZIP64 workbook', async () => {
    const { FullPaths, FileIndex } = CFB.read(workbook({ S: ROWS }), { type: 'buffer' });
    const parts = FullPaths.map((path, i) => [path.replace('Root Entry/', ''), FileIndex[i].content]);
    expect(await contentOf(zip64(parts.filter(([path]) => /\.(?:xml|rels)$/.test(path))))).toEqual(SERIES);
  });

  test.each(['ods', 'fods'])('.%s', async (format) =>
    expect(await contentOf(workbook({ S: ROWS }, format))).toEqual(SERIES),
  );

  const openDocument = (rows) =>
    zip64([
      ['META-INF/manifest.xml', '<manifest:manifest/>'],
      [
        'content.xml',
        `<office:document-content><office:body><office:spreadsheet><table:table table:name="S">${rows}</table:table></office:spreadsheet></office:body></office:document-content>`,
      ],
    ]);
  const cell = (text, attributes = 'office:value-type="string"') =>
    `<table:table-cell ${attributes}><text:p>${text}</text:p></table:table-cell>`;
  const row = (cells, repeats = 1) =>
    `<table:table-row table:number-rows-repeated="${repeats}">${cells}</table:table-row>`;

  test('an .ods file as LibreOffice writes it, with bare percentages and a million empty rows', async () => {
    const rate = (share) => cell('', `office:value-type="percentage" office:value="${share}"`);
    const empty = row('<table:table-cell table:number-columns-repeated="16384"/>', 1_048_000);
    const bytes = openDocument(
      row(cell('Tenor') + cell('Zero rate (%)')) +
        row(cell('1Y') + rate(0.02125)) +
        row(cell('5Y') + rate(0.03)) +
        empty,
    );
    expect(await contentOf(bytes)).toEqual([
      { maturity: 1, rate: 0.02125 },
      { maturity: 5, rate: 0.03 },
    ]);
  });

  test('an .ods file whose repeated cells pass the limit', async () => {
    const bytes = openDocument(
      row(
        cell('1', 'office:value-type="float" office:value="1" table:number-columns-repeated="1000"'),
        1_000_000,
      ),
    );
    expect((await problemOf(bytes)).message).toMatch(/20,000,000 cells/);
  });

  test('a zip of something else, and a workbook with a changed byte', async () => {
    expect((await problemOf(zip64([['prices.csv', 'Date,Close']]))).message).toMatch(
      /zip archive and not a workbook/,
    );
    const bytes = openDocument(row(cell('Tenor')));
    bytes.write('Tenon', bytes.indexOf('Tenor'));
    expect((await problemOf(bytes)).message).toMatch(/damaged/);
  });
});
