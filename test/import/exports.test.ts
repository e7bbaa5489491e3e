/** Files in the manner of exchanges, brokers and central banks. Each would be easy to misread without a word. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { unicodeText } from '../../src-main/files/unicode.ts';
import { contentOf, problemOf, read, warningsOf } from './support.ts';

const DAY_MS = 86_400_000;
/** Four weeks from Monday 2024-01-08. */
const DATES = Array.from({ length: 28 }, (_, i) => new Date(Date.UTC(2024, 0, 8 + i)))
  .filter((date) => date.getUTCDay() % 6 !== 0)
  .map((date) => date.toISOString().slice(0, 10));
const PRICES = DATES.map((_, i) => 1234.5 + 7.25 * i * (-1) ** i);
const history = (header, line) => [header, ...DATES.map((date, i) => line(date, PRICES[i]))];

describe('histories', () => {
  const arabic = (text) => text.replace(/\d/g, (digit) => '٠١٢٣٤٥٦٧٨٩'[digit]).replace('.', '٫');
  it.each([
    ['Taiwan’s years', '日期,收盤價', (date, price) => `113/${date.slice(5).replace('-', '/')},${price}`],
    ['Buddhist years', 'Date,Close', (date, price) => `${date.slice(8)}/${date.slice(5, 7)}/2567,${price}`],
    ['Japanese eras', '日付,終値', (date, price) => `R6.${+date.slice(5, 7)}.${+date.slice(8)},${price}`],
    ['Arabic digits', 'التاريخ,إغلاق', (date, price) => arabic(`${date},${price}`)],
    ['pence', 'Date,Close', (date, price) => `${date},${price}p`],
    ['the previous close', 'Date,Previous Day Close,Last', (date, price) => `${date},1.5,${price}`],
    ['pre_close', 'trade_date,close,pre_close,amount', (date, price) => `${date},${price},1.5,2.5`],
    ['a closing yield', 'Date,Price,Close Yield', (date, price) => `${date},${price},1.5`],
    ['SDMX', 'KEY,TIME_PERIOD,OBS_VALUE,DECIMALS,UNIT_MULT', (date, price) => `FM.D,${date},${price},2,0`],
    [
      'statistics above',
      'Price,Volume,Share\n1200 - 1300,1000,50%\n1300 - 1400,1000,50%\n\nExchange Date,Close,Net,Open',
      (date, price) => `${date},${price},1.5,2.5`,
    ],
  ])('reads the closes of a file with %s', async (_, header, line) => {
    const file = history(header, line);
    expect(await contentOf(file)).toEqual({ dates: DATES, values: PRICES });
    expect(await warningsOf(file)).toBe('');
  });

  it.each([
    ['Sunday to Thursday', (date) => Date.parse(`${date}T00:00+09:00`) / 1000],
    ['Wednesday to Sunday', (date) => Date.parse(date) / DAY_MS],
    ['Tuesday to Saturday', (date) => (Date.parse(date) - Date.UTC(1960, 0)) / DAY_MS],
  ])('warns of weeks from %s, which another zone or day zero gives', async (week, write) => {
    expect(await warningsOf(history('date,close', (date, price) => `${write(date)},${price}`))).toContain(
      week,
    );
  });

  it('warns of a change of currency', async () => {
    const file = history(
      'Date,Close,Currency',
      (date, price) => `${date},${price},${date < '2024-01-20' ? 'DEM' : 'EUR'}`,
    );
    expect(await warningsOf(file)).toMatch(/Currency changes within the series \(DEM, EUR\)/);
  });

  it('warns when it joins sections with different names, but not pages', async () => {
    const [header, ...rows] = history('Date,Close', (date, price) => `${date},${price}`);
    const under = (first, second) => [
      first,
      header,
      ...rows.slice(0, 9),
      '',
      second,
      header,
      ...rows.slice(9),
    ];
    expect(await warningsOf(under('Acme', 'Bolt'))).toMatch(/sections Acme, Bolt were joined/);
    expect(await warningsOf(under('Page 1', 'Page 2'))).toBe('');
  });
});

describe('chains', () => {
  const ROWS = [
    [90, 11, 1],
    [100, 4, 4],
    [110, 1, 11],
  ];
  const quotes = (expiry) =>
    ROWS.flatMap(([strike, call, put]) => [
      { expiry, type: 'call', strike, bid: call, ask: call + 0.5 },
      { expiry, type: 'put', strike, bid: put, ask: put + 0.5 },
    ]);
  const sideBySide = ROWS.map(([strike, call, put]) => `${call},${call}.5,${strike},${put},${put}.5`);
  const oneToARow = (line) => quotes('2024-03-15').map(line);

  it.each([',,Calls,,,Puts', 'CALLS,,PUTS'])(
    'tells the sides apart under the caption %s',
    async (caption) => {
      const file = [
        caption,
        'Expiry,OI,IV,Bid,Ask,Strike,Bid,Ask',
        ...sideBySide.map((row) => `2024-03-15,5,9,${row}`),
      ];
      expect((await contentOf(file)).quotes).toEqual(quotes('2024-03-15'));
    },
  );

  const header = 'Call Bid,Call Ask,Strike,Put Bid,Put Ask';
  it.each([
    [
      'over each header',
      ['Expiry: 2024-03-15', header, ...sideBySide, '', 'Expiry: 2024-06-21', header, ...sideBySide],
    ],
    ['between the rows', [header, 'March 15 2024', ...sideBySide, 'June 21 2024', ...sideBySide]],
    [
      'in merged cells',
      [
        `Expiry,${header}`,
        ...['2024-03-15', '2024-06-21'].flatMap((date) =>
          sideBySide.map((row, i) => `${i ? '' : date},${row}`),
        ),
      ],
    ],
  ])('takes each expiry from %s', async (_, file) => {
    expect((await contentOf(file)).quotes).toEqual([...quotes('2024-03-15'), ...quotes('2024-06-21')]);
  });

  it('reads a section of calls and one of puts', async () => {
    const file = ['Calls', 'Puts'].flatMap((title, side) => [
      title,
      'Expiry,Strike,Bid,Ask',
      ...ROWS.map(([strike, ...bids]) => `2024-03-15,${strike},${bids[side]},${bids[side]}.5`),
    ]);
    expect((await contentOf(file)).quotes).toEqual(quotes('2024-03-15'));
  });

  it.each([
    ['Mrz 2024', '2024-03-15'],
    ['202406', '2024-06-21'],
    ['2024-09', '2024-09-20'],
  ])('takes the month %s for its third Friday, and says so', async (month, expiry) => {
    const file = [
      'Expiry,Type,Strike,Bid,Ask',
      ...oneToARow((q) => [month, q.type, q.strike, q.bid, q.ask].join()),
    ];
    expect((await contentOf(file)).quotes).toEqual(quotes(expiry));
    expect(await warningsOf(file)).toMatch(/third Friday/);
  });

  it('takes no volatility for a price, and no moneyness for a strike', async () => {
    const file = (header, line) => [
      `Expiry,Type,${header}`,
      ...oneToARow((q) => `${q.expiry},${q.type},${line(q)}`),
    ];
    const beside = file('Strike,Bid (IV),Ask (IV),Bid,Ask', (q) => `${q.strike},21.5,22.5,${q.bid},${q.ask}`);
    expect((await contentOf(beside)).quotes).toEqual(quotes('2024-03-15'));
    expect((await problemOf(file('Strike,Bid,Ask', (q) => `${q.strike},21%,22%`))).message).toMatch(
      /"21%" in row 2/,
    );
    expect((await problemOf(file('Strike,Bid,Ask', (q) => `${q.strike}%,1,2`))).message).toMatch(
      /"90%" in row 2/,
    );
  });
});

describe('tables by tenor', () => {
  const maturities = async (file) => (await contentOf(file)).map(({ maturity }) => maturity);

  it('reads tenors in two cells, in words and in hundredths', async () => {
    expect(await maturities(['Term,Unit,Zero rate (%)', '6,MO,5.1', '2,YR,4.2', '2,MO,5.3'])).toEqual([
      1 / 6,
      0.5,
      2,
    ]);
    expect(await maturities(['Maturity,Spot rate (%)', '1 year,3.1', '1 year 6 months,2.8'])).toEqual([
      1, 1.5,
    ]);
    expect(await maturities(['Date, ZC025YR, ZC100YR', '2024-01-05,0.0501,0.047'])).toEqual([0.25, 1]);
    expect(await maturities(['(%),Year One,Year Two', 'BBB,0.12,0.4'])).toEqual([1, 2]);
  });

  it('keeps every tenor when a caption covers only some', async () => {
    const file = ['国債金利情報,,,(単位 : %)', '基準日,1年,2年,5年,10年', 'R6.1.4,-0.02,0.05,0.21,0.63'];
    expect((await contentOf(file)).map(({ rate }) => rate)).toEqual([-0.0002, 0.0005, 0.0021, 0.0063]);
  });

  it.each([[[1, 3, 6, 12, 24]], [[1, 7, 30, 91]]])('does not take %j for years', async (tenors) => {
    const { message } = await problemOf(['Term,Zero rate (%)', ...tenors.map((tenor) => `${tenor},5.3`)]);
    expect(message).toMatch(/may be in days, in months or in years/);
  });

  it('takes neither discount factors nor forward rates for zero rates', async () => {
    const under = (header) => [`Tenor;${header}`, '1Y;0,96', '2Y;0,925'];
    for (const header of ['Discount', 'Diskontfaktor'])
      expect((await contentOf(under(header)))[0].rate).toBeCloseTo(-Math.log(0.96), 15);
    expect((await problemOf(under('Discount curve'))).option).toBe('quotedAs');
    expect((await contentOf(under('Rate (%)')))[0].rate).toBe(0.0096);
    expect((await problemOf(under('Forward rate (%)'))).message).toMatch(/forward rates/);
  });

  it('keeps the quotes of each section under its name', async () => {
    const header = 'Tenor,Spread (bp)';
    expect(await contentOf(['Acme', header, '1Y,50', '5Y,120', '', 'Bolt', header, '3Y,350'])).toEqual([
      { name: 'Acme', tenor: '1Y', spread: 0.005 },
      { name: 'Acme', tenor: '5Y', spread: 0.012 },
      { name: 'Bolt', tenor: '3Y', spread: 0.035 },
    ]);
  });

  it('says what it leaves unread or cannot convert', async () => {
    expect(await warningsOf(['Tenor,Zero rate (quarterly) %', 'TN,4', '1Y,4'])).toMatch(/read as continuous/);
    expect((await problemOf(['Rating (‰),1,2', 'BBB,1.6,4.5'])).message).toMatch(/per thousand/);
    expect((await problemOf(['Year,Annual default rate (%)', '1,0.16', '2,0.29'])).message).toMatch(
      /not a cumulative/,
    );
  });

  it('heeds the title of a rating table', async () => {
    const under = (title, row) => [title, 'Rating,1,2', row];
    expect(await contentOf(under('Survival probabilities (%)', 'BBB,99.84,99.55'))).toEqual([
      { maturity: 1, probability: 0.0016 },
      { maturity: 2, probability: 0.0045 },
    ]);
    for (const title of ['Marginal default rates (%)', 'Recovery rates (%)'])
      expect((await problemOf(under(title, 'BBB,1.6,2.9'))).message).toContain(title);
    const conditional = under('Cumulative default rates, conditional on survival (%)', 'BBB,1.6,2.9');
    expect((await contentOf(conditional))[0].probability).toBe(0.016);
  });
});

describe('trades', () => {
  const book = (header, ...cells) => [
    `Counterparty,Underlying,Type,Strike,Expiry,Quantity,${header}`,
    ...cells.map((cell) => `Acme,SPX,call,5000,2025-12-19,10,${cell}`),
  ];
  const quantities = async (file) => (await contentOf(file)).map(({ quantity }) => quantity);

  it.each([
    ['Trans', 'BOT', 'SLD'],
    ['Trans', 'Buy to Open', 'Sell to Open'],
    ['K/V', 'K', 'V'],
  ])('finds the sales in %s: %s and %s', async (...cells) => {
    expect(await quantities(book(...cells))).toEqual([10, -10]);
  });

  it('counts units of the underlying', async () => {
    expect(await quantities(book('Multiplier', 100, 50))).toEqual([1000, 500]);
    expect(await warningsOf(book('Multiplier', 100, 50))).toMatch(/Quantity times Multiplier/);
  });

  it('takes contracts before an amount, and tells of terms that it cannot use', async () => {
    const renamed = (from, to) => book('Contracts', 3).map((line) => line.replace(from, to));
    expect(await quantities(renamed('Quantity', 'Amount'))).toEqual([3]);
    expect(await warningsOf(renamed('Strike', 'Strike (%)'))).toMatch(/cannot value 1 trade.*in percent/);
    expect(await quantities(renamed('Quantity', "Quantity ('000)"))).toEqual([10_000]);
  });

  it('reads a name in Shift JIS, whose bytes are symbols in a Western code page', async () => {
    const name = Buffer.from('89d18eb9955c83588349834f8341', 'hex');
    const [header, row] = book('Note', 'x');
    const { data } = await read(Buffer.concat([Buffer.from(`${header}\n`), name, Buffer.from(row.slice(4))]));
    expect(data.content[0].counterparty).toBe('禾嫉表スオグア');
  });
});

it('reads a job file in any form of Unicode, and refuses a code page by its line', () => {
  const text = '{\n"name": "Société"\n}';
  for (const form of ['utf8', 'utf16le'])
    for (const mark of ['', '\ufeff'])
      expect(unicodeText(Buffer.from(mark + text, form), 'job.json')).toBe(text);
  expect(() => unicodeText(Buffer.from(text, 'latin1'), 'job.json')).toThrow(
    'Line 2 of job.json is not in UTF-8',
  );
});

it('reads each table in docs/file-formats.md as its type, with no warning', async () => {
  const tables = readFileSync('docs/file-formats.md', 'utf8').matchAll(/```csv\n(.*?)```/gs);
  const readings = await Promise.all(
    [...tables].map(([, table]) => read(table, table.includes('BBB') ? { column: 'BBB' } : {})),
  );
  expect(readings.map(({ data }) => data?.type)).toEqual([
    'prices',
    'chain',
    'cds-quotes',
    'default-rates',
    'curve',
    'trades',
  ]);
  expect(readings.flatMap(({ warnings }) => warnings)).toEqual([]);
});
