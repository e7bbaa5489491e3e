import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { contentHash, sha256 } from '../../src-main/files/hash.ts';
import { MAX_FILE_BYTES, MAX_UNPACKED_BYTES, TABLE_LIMITS } from '../../src-main/files/limits.ts';
import { contentOf, dateCell, problemOf, read, workbook } from './support.ts';

const SERIES = { dates: ['2024-03-11', '2024-03-12', '2024-03-13'], values: [10.5, 11, 10.25] };
const BODY = SERIES.dates.map((date, i) => `\r\n${date},1,${SERIES.values[i]}`).join('');
const hex = (digits) => Buffer.from(digits, 'hex');
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

describe('encodings', () => {
  const text = `Date,Ouverture,Clôture${BODY}`;
  const utf16 = Buffer.from(text, 'utf16le');

  test.each([
    ['utf-8', Buffer.from(`\ufeff${text}`), 'Clôture'],
    ['utf-16le', join([0xff, 0xfe], utf16), 'Clôture'],
    ['utf-16le', utf16, 'Clôture'],
    ['utf-16be', join([0xfe, 0xff], Buffer.from(utf16).swap16()), 'Clôture'],
    ['windows-1252', Buffer.from(text, 'latin1'), 'Clôture'],
    ['windows-1250', join('Data,Najwy', [0xbf], 'szy,Zamkni', [0xea], 'cie', BODY), 'Zamknięcie'],
    ['windows-1251', join(hex('c4e0f2e02ccef2eaf02cd6e5ede0'), BODY), 'Цена'],
    ['shift_jis', join(hex('93fa95742c8e6e926c2c8f49926c'), BODY), '終値'],
    ['gb18030', join(hex('c8d5c6da2cbfaac5cc2ccad5c5cc'), BODY), '收盘'],
    ['euc-kr', join(hex('b3afc2a52cbdc3b0a12cc1beb0a1'), BODY), '종가'],
  ])('%s is found', async (encoding, bytes, column) => {
    expect(await read(bytes)).toMatchObject({
      data: { content: SERIES },
      options: { encoding, column },
      warnings: [],
    });
  });

  test.each([
    ['Société €', join('Soci', [0xe9], 't', [0xe9, 0x20, 0x80])],
    ['Газпром', hex('c3e0e7eff0eeec')],
    ['トヨタ', hex('83678388835e')],
    ['삼성전자', hex('bbefbcbac0fcc0da')],
    ['中国银行', hex('d6d0b9fad2f8d0d0')],
  ])('a guess from the name %s is shown for checking', async (name, bytes) => {
    const { choices, warnings } = await read(join('Date,A,', bytes, BODY));
    expect(choices).toEqual(['A', name]);
    expect(warnings[0]).toContain(`"${name}"`);
  });

  test('a stray byte does not spoil UTF-8', async () => {
    expect((await read(join('Date,Crédit Général,Nestl', [0xe9], BODY))).choices).toEqual([
      'Crédit Général',
      'Nestlé',
    ]);
  });
});

describe('workbooks', () => {
  const table = (first = 45362) => [
    ['Date', 'Close'],
    ...SERIES.values.map((v, i) => [dateCell(first + i), v]),
  ];

  test.each(['xlsx', 'xlsb', 'biff8', 'xlml'])('%s is known by its content', async (bookType) => {
    expect(await contentOf(workbook({ Prices: table() }, bookType), {}, 'misnamed.csv')).toEqual(SERIES);
  });

  test('an HTML table named .xls is read without guesses', async () => {
    const html =
      '<html><table><tr><th>Date</th><th>Close</th></tr><tr><td>11/03/2024</td><td>10,5</td></tr><tr><td>12/03/2024</td><td>11</td></tr><tr><td>13/03/2024</td><td>10,25</td></tr></table></html>';
    expect(await contentOf(html, {}, 'export.xls')).toEqual(SERIES);
  });

  test('the 1904 date system', async () => {
    expect(
      await contentOf(workbook({ Prices: table(43900) }, 'xlsx', { WBProps: { date1904: true } })),
    ).toEqual(SERIES);
  });

  test('the first sheet with data is read, and the others can be chosen', async () => {
    const bytes = workbook({
      Notes: [
        ['Exported on', dateCell(45400)],
        ['By', 'desk'],
      ],
      Empty: [],
      A: table(),
      B: table(45000),
    });
    expect(await read(bytes)).toMatchObject({
      data: { content: SERIES },
      options: { sheet: 'A' },
      sheets: ['Notes', 'Empty', 'A', 'B'],
      warnings: [expect.stringMatching(/B holds data too/)],
    });
    expect((await contentOf(bytes, { sheet: 'b' })).dates[0]).toBe('2023-03-15');
    expect((await problemOf(bytes, { sheet: 'C' })).option).toBe('sheet');
  });

  test('an error where the first date should be loses that row, and says so', async () => {
    const error = { t: 'e', v: 29 };
    const [header, ...rows] = table();
    const reading = await read(
      workbook({
        S: [
          ['Start Date', dateCell(45000)],
          [],
          ['', 'ACME Index'],
          ['', error],
          header,
          [error, 9],
          ...rows,
        ],
      }),
    );
    expect(reading).toMatchObject({
      data: { content: SERIES },
      options: { headerRow: 5 },
      skipped: [{ row: 6 }],
    });
  });

  test('a percent format gives the unit', async () => {
    const rows = [['Tenor', 'Rate'], ...[0.0015, 0.0035].map((v, i) => [i + 1, { t: 'n', v, z: '0.00%' }])];
    expect(await read(workbook({ S: rows }))).toMatchObject({
      data: { content: [{ rate: 0.0015 }, { rate: 0.0035 }] },
      warnings: [],
    });
  });

  test('dates that a spreadsheet has half converted are refused', async () => {
    const dates = [dateCell(45599), dateCell(45629), '13/03/2024', '14/03/2024'];
    const bytes = workbook({ S: [['Date', 'Close'], ...dates.map((date) => [date, 10])] });
    expect((await problemOf(bytes)).message).toMatch(/swapped day and month/);
  });

  test('a damaged one is refused', async () => {
    const bytes = workbook({ Prices: table() });
    expect((await problemOf(bytes.subarray(0, bytes.length - 300))).message).toMatch(/damaged/);
  });
});

describe('files that cannot be read', () => {
  test('one that fails to parse still reaches a preview, where options mend it', async () => {
    const file = ['Report', 'When~Level', '03/04/2020~1.234', '06/04/2020~1.250'];
    const options = {};
    for (const [option, value] of [
      ['separator', '~'],
      ['dateOrder', 'dmy'],
      ['decimalMark', ','],
    ]) {
      const reading = await read(file, options);
      expect(reading.problem.option).toBe(option);
      expect(reading.head).toHaveLength(4);
      expect(reading.columns.length).toBeGreaterThan(0);
      options[option] = value;
    }
    expect(await contentOf(file, options)).toEqual({
      dates: ['2020-04-03', '2020-04-06'],
      values: [1234, 1250],
    });
    expect(
      (await contentOf(`${file.join('\n')}\n07/04/2020~1.300`, { ...options, headerRow: 3 })).values,
    ).toEqual([1250, 1300]);
  });

  test.each([
    ['', /empty/],
    ['Date,Close\n', /no rows of data/],
    ['%PDF-1.7', /PDF/],
    ['{"chart": []}', /JSON/],
    ['<!DOCTYPE html><html><body>Too many requests</body></html>', /web page/],
    [gzipSync('Date,Close'), /compressed/],
    [Buffer.from(Array.from({ length: 999 }, (_, i) => (i * i) % 251)), /neither text nor/],
  ])('%#: the cause is named', async (file, message) =>
    expect((await problemOf(file)).message).toMatch(message),
  );

  test.each([{ encoding: 'martian' }, { separator: '::' }, { headerRow: 99 }, { dateColumn: 'X' }])(
    'a wrong option is named: %j',
    async (options) => {
      expect((await problemOf(`Date,Open,Close${BODY}`, options)).option).toBe(Object.keys(options)[0]);
    },
  );
});

describe('limits', () => {
  test.each([
    ['200 MB', () => new Uint8Array(MAX_FILE_BYTES + 1)],
    ['5,000,000 rows', () => '1,1\n'.repeat(TABLE_LIMITS.rows + 1)],
    ['16,384 columns', () => '1,'.repeat(TABLE_LIMITS.columns + 1)],
    ['20,000,000 cells', () => `1${','.repeat(9999)}\n`.repeat(2001)],
  ])('%s', async (limit, make) => expect((await problemOf(make())).message).toContain(limit));

  test('a workbook that says it unpacks to too much', async () => {
    const bytes = workbook({ S: [[1]] });
    bytes.writeUInt32LE(MAX_UNPACKED_BYTES + 1, bytes.indexOf('PK\x01\x02') + 24);
    expect((await problemOf(bytes)).message).toMatch(/unpacks to more than/);
  });
});

test.each([0, 1, 500, 1201])('a list of %i rows has the hash of its JSON', (length) => {
  const content = Array.from({ length }, (_, i) => ({ id: `é${i}`, strike: i / 7 }));
  expect(contentHash({ type: 'trades', content })).toBe(sha256(JSON.stringify(['trades', content])));
});
