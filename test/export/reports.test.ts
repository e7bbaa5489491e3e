/** A price on linked calibrations, read as a committee and a validator would. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { chartOptions } from '../../src-core/report/chart-options.ts';
import { LIGHT_CHART } from '../../src-core/report/chart-theme.ts';
import { runDocument } from '../../src-core/report/document.ts';
import { formatQuantity } from '../../src-core/report/format.ts';
import { tableText } from '../../src-core/report/tables.ts';
import { counterweight } from '../support/command-line.ts';
import { newFolder, openWorkstation, quickJob, saveJobs } from '../support/workstation.ts';
import { exported, pdfPages, sheetRows, workbookOf } from './support.ts';

const workstation = openWorkstation();
const get = (run) => workstation.call('runs.get', { run });
const column = (name) => ({ file: 'data/simulated-prices.csv', column: name });
const squeezed = (text) => text.replace(/\s/g, '');
const textOf = (html) =>
  html
    .toString()
    .replace(/<[^>]+>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const [STOCK, BANK, PRICE, SWAP] = [1, 2, 3, 4];

beforeAll(() =>
  saveJobs(
    workstation,
    {
      kind: 'fit-garch',
      name: 'Stock fit',
      input: { prices: column('Stock'), market: column('Index'), rate: 0.03 },
    },
    {
      kind: 'fit-counterparty',
      name: 'Bank fit',
      input: {
        name: 'Birch Bank',
        prices: column('Bank'),
        market: column('Index'),
        shares: 1e9,
        debt: 1e11,
        spreadHistory: { spreads: { file: 'data/simulated-cds-history.csv' } },
      },
    },
    {
      kind: 'hybrid',
      input: {
        option: { type: 'put', strike: 100, maturity: 1 },
        rate: 0.03,
        stock: { run: STOCK },
        market: { run: STOCK },
        counterparty: { run: BANK, recovery: 0.17 },
      },
    },
    quickJob(),
  ),
);

const withCaveats = (run, caveats) => ({ ...run, caveats });

describe('page 1', () => {
  test('says what, with whom, as of when and in which currency, with every caveat and no hash', async () => {
    const price = await get(PRICE);
    const run = withCaveats(price, [...price.caveats, { code: 'fragile', message: 'The fit is fragile.' }]);
    const [first, second] = await pdfPages(
      runDocument(run, { currency: 'CHF', firm: 'Ash & Co', comment: 'For March.' }),
    );
    const quote = run.origins.flatMap(({ evidence }) => evidence).find(({ type }) => type === 'spreads');
    const facts = [
      'Put',
      'Stock',
      'Birch Bank',
      '2024-06-28',
      'CHF',
      'Ash & Co',
      'For March.',
      quote.detail,
      'Birch Bank is 17% in place of',
    ];
    for (const text of [...facts, ...run.caveats.map(({ message }) => message)])
      expect(squeezed(first.text)).toContain(squeezed(text));
    expect(first.text).not.toMatch(/[0-9a-f]{20}|Results in detail/);
    expect(second.text).toContain('Results in detail');
  });

  test('never passes off the day of the run as its date, nor guesses a currency', async () => {
    const swap = await get(SWAP);
    const [facts] = runDocument({ ...swap, presentation: { ...swap.presentation, subject: {} } }).sections[0]
      .blocks;
    expect(facts.figures.map(({ value }) => value)).toEqual([
      expect.stringMatching(/^Undated/),
      expect.stringMatching(/^Not given: that of the notional/),
    ]);
  });

  test('gathers many caveats of one kind, and gives each in full later, even in a summary', async () => {
    const stale = (name) => ({
      code: 'stale',
      message: `The spreads of name ${name} stop ten days before the as-of date.`,
      remedy: 'Refresh.',
    });
    const run = withCaveats(
      await get(SWAP),
      Array.from({ length: 40 }, (_, name) => stale(name)),
    );
    const pages = await pdfPages(runDocument(run));
    expect(squeezed(pages[0].text)).toContain('39morelikethis');
    for (const shown of [pages, await pdfPages(runDocument(run, { detail: 'summary' }))])
      expect(shown.slice(1).flatMap(({ text }) => text.match(/The spreads of name/g) ?? [])).toHaveLength(40);
  });
});

test('a linked counterparty brings the market’s curve, on which the standard CVA stands', async () => {
  const [{ result, presentation }, bank] = await Promise.all([PRICE, BANK].map(get));
  const { target } = bank.result.points.find(({ maturity }) => maturity === 1);
  const standard = presentation.headline.find(({ label }) => label === 'Standard CVA');
  // The market's recovery of 40%, and not the 17% typed over the model's.
  expect(standard.value).toBeCloseTo(0.6 * target * result.defaultFree, 10);
});

test('a study that swaps a saved price’s counterparty takes the new one’s market curve', async () => {
  const other = {
    kind: 'fit-counterparty',
    name: 'Other',
    input: { ...(await get(BANK)).request, recovery: 0.2 },
  };
  const job = { run: PRICE, input: { counterparty: { run: 'Other' } } };
  const [, study] = await saveJobs(workstation, other, { kind: 'explain', input: { from: job, to: job } });
  expect((await get(study)).input.to.input.marketCredit.recovery).toBe(0.2);
});

test('the evidence holds each calibration, its quotes and what was typed, before the appendix', async () => {
  const [evidence, appendix] = textOf(await exported(workstation, [PRICE], 'html')).split('Appendix: inputs');
  for (const run of [STOCK, BANK]) expect(evidence).toContain((await get(run)).presentation.summary);
  for (const text of ['Ljung-Box', 'simulated-cds-history.csv', '17%', 'Numerical errors'])
    expect(evidence).toContain(text);
  expect(evidence).not.toMatch(/[0-9a-f]{64}/);
  expect(appendix).toMatch(/100,000,000,000[^]*[0-9a-f]{64}/);
});

test('many calibrations share tables, and a value that was replaced stands beside the one typed', async () => {
  const bank = await get(BANK);
  const substitutions = [
    {
      label: 'Debt',
      typed: { value: 450, unit: 'money' },
      used: { value: 541.2, digits: 3 },
      reason: 'Why.',
    },
  ];
  const calibrations = Array.from({ length: 7 }, (_, id) => ({
    ...bank,
    id,
    presentation: { ...bank.presentation, substitutions },
  }));
  const { sections } = runDocument(await get(PRICE), { calibrations });
  const firstTable = (title) =>
    tableText(sections.find((section) => section.title === title).blocks.find(({ table }) => table).table);
  expect(firstTable('Calibrations').map(([name]) => name)).toEqual([
    'Calibration',
    ...calibrations.map(({ id }) => `#${id} Birch Bank`),
  ]);
  expect(firstTable('Typed against used')).toContainEqual(['#6 Bank fit', 'Debt', '450', '541', 'Why.']);
});

test('digits stop where the error starts', () => {
  expect(formatQuantity({ value: 12345.678, unit: 'money', standardError: 234 })).toBe('12,350');
  expect(formatQuantity({ value: 5_940_000, unit: 'money', typicalError: 83_000 })).toBe('5,940,000');
  expect(formatQuantity({ value: 8361.11, unit: 'money', typicalError: 120 })).toBe('8,400');
  expect(formatQuantity({ value: 0.4563825, unit: 'percent', standardError: 0.031 })).toBe('45.6%');
});

test('an axis of exposure starts at zero', () => {
  const chart = {
    x: { label: 'Date', unit: 'date' },
    y: { label: 'PFE', unit: 'money', fromZero: true },
    series: [],
  };
  expect(chartOptions(chart, LIGHT_CHART, 700).yAxis.scale).toBe(false);
});

test('no length of table leaves a page with a stray row', async () => {
  for (let count = 42; count < 50; count++) {
    const table = {
      title: 'Rows',
      note: 'A note.',
      columns: [{ label: 'Name' }],
      rows: Array.from({ length: count }, (_, row) => [`Row ${row}`]),
    };
    const sections = [[{ text: 'Short.' }], [{ table }]].map((blocks) => ({ title: 'Part', blocks }));
    const pages = await pdfPages({ title: 'Title', subtitle: '', sections });
    const rows = pages.slice(1).map(({ text }) => text.match(/Row \d/g)?.length ?? 0);
    expect(Math.min(...rows), `${count} rows`).toBeGreaterThan(3);
  }
});

test('the workbook gives each table a sheet, with unique headings in row 1 and no gap in its first column', async () => {
  const { Sheets, SheetNames } = workbookOf(await exported(workstation, [PRICE], 'xlsx'));
  const listed = sheetRows(Sheets.Contents)
    .slice(1)
    .map(([name]) => name.v);
  expect(SheetNames).toEqual(['Summary', 'Contents', ...listed, 'Method and notes']);
  for (const name of listed) {
    const [headings, ...rows] = sheetRows(Sheets[name]);
    expect(new Set(headings.map((cell) => cell.v).filter(Boolean)).size, name).toBe(headings.length);
    expect(
      rows.filter((row) => row[0]?.v === undefined || row.length > headings.length),
      name,
    ).toEqual([]);
  }
});

test.each([
  ['Société Générale Ω Сбер', []],
  ['中国银行 and ธนาคาร', [expect.stringContaining('“中国银行”, “ธนาคาร”')]],
])('a PDF of %s warns of what it cannot print', async (name, warnings) => {
  const runs = await saveJobs(workstation, quickJob({}, { name }));
  const request = { runs, detail: 'summary' };
  expect((await workstation.call('runs.export', { ...request, format: 'pdf' })).warnings).toEqual(warnings);
  expect(textOf(await exported(workstation, runs, 'html', request))).toContain(name);
});

test('the command line takes the summary alone, with a title, firm and comment', async () => {
  const out = join(newFolder(), 'report.html');
  const flags = ['--summary', '--title', 'Q2 <review>', '--firm', 'Ash & Co', '--comment', 'Approved.'];
  await counterweight('export', String(PRICE), '--out', out, ...flags, '--workspace', workstation.file);
  const text = textOf(readFileSync(out));
  for (const words of ['Q2 <review>', 'Ash & Co', 'Approved.', 'Birch Bank']) expect(text).toContain(words);
  expect(text).not.toContain('Appendix');
});
