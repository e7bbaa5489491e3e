import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DATA_TYPES } from '../../src-core/market/data-set.ts';
import { fromDayNumber, isIsoDate } from '../../src-core/market/dates.ts';
import { presentData } from '../../src-core/report/data-set.ts';
import { contentOf, read, workbook } from './support.ts';

const seed = Number(process.env.SEED ?? 20240311);
const runs = (count) => ({
  seed,
  includeErrorInReport: true,
  numRuns: count * Number(process.env.TIMES ?? 1),
});
const oneOf = (...values) => fc.constantFrom(...values);

function leaves(value) {
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(leaves) : [value];
}

/** Every reading has data or a problem, and its data keep the promises of their type. */
async function expectSound(source, options = {}) {
  const reading = await read(source, options);
  expect(reading.data === null).toBe(reading.problem !== null);
  if (!reading.data) return;
  const { type, content } = reading.data;
  expect(
    leaves(content).filter(
      (leaf) => leaf === undefined || (typeof leaf === 'number' && !Number.isFinite(leaf)),
    ),
  ).toEqual([]);
  if (type === 'prices' || type === 'spreads') {
    expect(
      content.dates.every((date, i) => isIsoDate(date) && (i === 0 || date > content.dates[i - 1])),
    ).toBe(true);
    expect(content.values.every((value) => value > 0)).toBe(true);
  }
  if (type === 'chain')
    expect(content.quotes.every((quote) => isIsoDate(quote.expiry) && quote.strike > 0)).toBe(true);
  presentData(reading.data);
  expect((await read(source, reading.options)).data).toEqual(reading.data);
}

const options = fc
  .record(
    {
      type: oneOf(...DATA_TYPES),
      column: oneOf('A', 'Close', 'BBB', '2024-03-13', '5Y', ''),
      valueColumn: oneOf('Close', 'Spread', 'Date'),
      dateColumn: oneOf('Date', 'Close', 'Tenor'),
      headerRow: fc.nat(3),
      dateOrder: oneOf('dmy', 'mdy', 'ymd'),
      decimalMark: oneOf('.', ','),
      unit: oneOf('decimal', 'percent', 'bp'),
      quotedAs: oneOf('par', 'discount', 'annual'),
    },
    { requiredKeys: [] },
  )
  .chain((all) =>
    fc
      .subarray(Object.entries(all), { maxLength: Math.min(2, Object.keys(all).length) })
      .map(Object.fromEntries),
  );

const TABLES = [
  'Date,Open,Close\n2024-03-11,1,2\n2024-03-12,1,2.5\n2024-03-13,1,3',
  'Date,Name,Close\n13/03/24,A,2\n14/03/24,A,2.5\n13/03/24,B,3\n14/03/24,B,4',
  'Date,Expiry,Type,Strike,Bid,Ask,Spot,r\n2024-03-13,2024-04-19,C,95,6,7,100,0.05\n2024-03-13,2024-04-19,P,95,1,2,100,0.05',
  'Symbol,Bid,Ask,DTE\nA240419C00095000,6,7,37\nA240419P00095000,1,2,37',
  'Name,Tenor,Spread,Upfront,Coupon\nA,1Y,60,,\nA,5Y,,12,500\nB,1Y,90,,',
  'Date,1 Mo,1 Yr,5 Yr\n2024-03-12,5,4,3\n2024-03-13,5,4,3',
  'rating,1,2,5\nAAA,0,0.03,0.35\nBBB,0.16,0.45,1.58',
  'Counterparty,Underlying,Type,Strike,Maturity,Quantity,Side\nA,X,call,95,2027-03-19,5,buy\nB,X,put,95,0.5,5,sell',
].map((text) => text.split('\n').map((line) => line.split(',')));

const cell = fc.oneof(
  oneOf(...new Set(TABLES.flat(2))),
  oneOf(
    '',
    '"',
    '-1',
    '0',
    '1e308',
    '1e-320',
    '1.234',
    '1,5',
    '5%',
    '#N/A',
    '45000',
    '29/02/00',
    '9999-12-31',
    '0Y',
    '999Y',
    'Total',
    '\n',
    '__proto__',
  ),
  fc.string({ unit: 'binary', maxLength: 6 }),
);

test('no table, however spoilt, and no option gives a crash or unsound data', async () => {
  const edits = fc.array(
    fc.tuple(fc.nat(), fc.nat(), cell, oneOf('cell', 'cell', 'cell', 'column', 'drop', 'row')),
    { maxLength: 4 },
  );
  await fc.assert(
    fc.asyncProperty(
      oneOf(...TABLES),
      edits,
      oneOf(',', ';', '\t'),
      options,
      async (table, changes, separator, chosen) => {
        const rows = table.map((row) => [...row]);
        for (const [r, c, text, kind] of changes) {
          const [row, column] = [r % rows.length, c % table[0].length];
          if (kind === 'cell') rows[row][column] = text;
          if (kind === 'column') rows.slice(1).forEach((each) => (each[column] = text));
          if (kind === 'drop') rows.forEach((each) => each.splice(column, 1));
          if (kind === 'row') rows.splice(row, 1, [text]);
        }
        await expectSound(
          rows.map((row) => row.join(separator)),
          chosen,
        );
      },
    ),
    runs(1500),
  );
}, 600_000);

test('no bytes give a crash', async () => {
  const start = oneOf(
    '',
    '\xff\xfe',
    '\xef\xbb\xbf',
    'PK\x03\x04',
    '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1',
    '<table>',
    'Date,Close\n',
  );
  await fc.assert(
    fc.asyncProperty(start, fc.uint8Array({ maxLength: 600, size: 'max' }), options, (first, rest, chosen) =>
      expectSound(Buffer.concat([Buffer.from(first, 'latin1'), rest]), chosen),
    ),
    runs(300),
  );
}, 600_000);

test.each(['xlsx', 'biff8'])(
  'no damage to an %s workbook gives a crash',
  async (bookType) => {
    const sound = workbook({ Prices: TABLES[0] }, bookType);
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 }),
        (changes) => {
          const bytes = Buffer.from(sound);
          for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
          return expectSound(bytes);
        },
      ),
      runs(100),
    );
  },
  600_000,
);

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const DATE_FORMS = [
  (y, m, d) => `${y}-${m}-${d}`,
  (y, m, d) => `${d}/${m}/${y}`,
  (y, m, d) => `${Number(m)}/${Number(d)}/${y}`,
  (y, m, d) => `${d}.${m}.${y}`,
  (y, m, d) => `${y}${m}${d}`,
  (y, m, d) => `${MONTHS[m - 1]} ${d}, ${y}`,
  (y, m, d) => `${d}-${MONTHS[m - 1]}-${y.slice(2)}`,
  (y, m, d) => `${y}-${m}-${d}T17:30:00+01:00`,
  (y, m, d) => String(Date.UTC(y, m - 1, d) / 86_400_000 + 25_569),
];

const style = fc.record({
  separator: oneOf(',', ';', '\t', '|'),
  newline: oneOf('\n', '\r\n', '\r'),
  encoding: oneOf('utf8', 'utf16le', 'latin1'),
  locale: oneOf('en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN'),
  currency: oneOf('#', '$#', '# EUR'),
  dateForm: fc.nat(DATE_FORMS.length - 1),
  header: oneOf(
    ['Date', 'Close', 'Volume'],
    ['DATUM', 'Schlusskurs', 'Umsatz'],
    ['date ', ' Clôture', 'Vol.'],
  ),
  titles: oneOf([], [['Price history']], [['Exported on', '2024-01-31'], ['Currency', 'EUR'], []]),
  footer: oneOf([], [[], ['Source: the exchange, all rights reserved']], [['Total', '1', '2']]),
  gap: oneOf('', 'null', '#N/A', '-'),
  quoteAll: fc.boolean(),
  reversed: fc.boolean(),
  mirrored: fc.boolean(),
  headerAgain: fc.boolean(),
});

test('a messy rendering of a history reads as the clean one', async () => {
  const cents = fc.array(fc.option(fc.integer({ min: 1, max: 99_999_999 }), { freq: 10 }), {
    minLength: 25,
    maxLength: 40,
  });
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 0, max: 25_000 }), cents, style, async (start, prices, s) => {
      const days = prices.map((price, i) => ({
        date: fromDayNumber(start + i),
        value: price && price / 100,
      }));
      const written = (value) =>
        s.currency.replace('#', () =>
          value
            .toLocaleString(s.locale, { minimumFractionDigits: 2 })
            .replace('\u202f', '\u00a0')
            .replace('’', "'"),
        );
      const body = days.map(({ date, value }) => [
        DATE_FORMS[s.dateForm](...date.split('-')),
        value ? written(value) : s.gap,
        '100',
      ]);
      if (s.reversed) body.reverse();
      if (s.headerAgain) body.splice(10, 0, [], s.header);
      const table = [s.header, ...body].map((row) => (s.mirrored ? row.toReversed() : row));
      const field = (text) => (s.quoteAll || text.includes(s.separator) ? `"${text}"` : text);
      const text = [...s.titles, ...table, ...s.footer]
        .map((row) => row.map(field).join(s.separator))
        .join(s.newline);
      const kept = days.filter((day) => day.value);
      expect(await contentOf(Buffer.from(text, s.encoding))).toEqual({
        dates: kept.map((day) => day.date),
        values: kept.map((day) => day.value),
      });
    }),
    runs(300),
  );
}, 600_000);
