/** A book of fifty counterparties: its summary keeps to one page, and no table or chart loses a name. */
import { beforeAll, expect, test } from 'vitest';
import { comparisonDocument, runDocument } from '../../src-core/report/document.ts';
import { withShortSummary } from '../../src-main/export/first-page.ts';
import { printable } from '../../src-main/export/paging.ts';
import { openWorkstation, saveJobs } from '../support/workstation.ts';
import { exported, pdfPages, sheetRows, workbookOf } from './support.ts';

const workstation = openWorkstation();
const NAMES = Array.from({ length: 50 }, (_, at) => `Name${100 + at}`);

const book = (intensityOf) => ({
  kind: 'book',
  input: {
    rate: 0.03,
    creditSharpe: 0.3,
    underlyings: [{ name: 'Ash', spot: 100, volatility: 0.3 }],
    counterparties: NAMES.map((name, at) => ({ name, lossGivenDefault: 0.6, intensity: intensityOf(at) })),
    trades: NAMES.map((counterparty) => ({
      counterparty,
      underlying: 'Ash',
      type: 'call',
      strike: 100,
      maturity: 1,
      quantity: 1e5,
    })),
  },
});

let runs;
beforeAll(async () => {
  const ids = await saveJobs(
    workstation,
    book((at) => 0.001 * (1 + at)),
    book((at) => 0.001 * (50 - at)),
  );
  runs = await Promise.all(ids.map((run) => workstation.call('runs.get', { run })));
});

test('page 1 holds the totals, the largest names and every caveat, and every name follows', async () => {
  const caveats = ['first', 'second', 'last'].map((code) => ({ code, message: `The ${code} doubt.` }));
  const [first, ...rest] = await pdfPages(runDocument({ ...runs[0], caveats }, { detail: 'summary' }));
  for (const text of ['Adjusted value', 'Name149', ...caveats.map(({ message }) => message)])
    expect(first.text).toContain(text);
  const shown = first.text.match(/^Name\d+$/gm).length;
  expect(shown).toBeGreaterThan(10);
  expect(first.text).toContain(`${50 - shown} more`);
  expect(new Set(rest.flatMap(({ text }) => text.match(/Name\d+/g) ?? []))).toEqual(new Set(NAMES));
});

test('an unnamed currency is traced to the prices that it is the currency of', () => {
  const [{ figures }] = runDocument(runs[0]).sections[0].blocks;
  expect(figures.at(-1)).toEqual({ label: 'Currency', value: 'Not given: that of the prices of Ash' });
});

test('a comparison’s bars keep every counterparty of both runs, in parts on one scale', async () => {
  const comparison = await workstation.call('runs.compare', { runs: runs.map(({ id }) => id) });
  const { chart } = comparisonDocument(comparison, runs)
    .sections.flatMap(({ blocks }) => blocks)
    .find((block) => block.chart?.x.unit === 'category');
  const parts = printable(chart);
  expect(parts).toHaveLength(2);
  expect(parts[0].y.upTo).toBe(parts[1].y.upTo);
  runs.forEach(({ result }, run) => {
    const drawn = parts.flatMap(({ series }) => series[run].x.map((name, at) => [name, series[run].y[at]]));
    expect(Object.fromEntries(drawn)).toEqual(
      Object.fromEntries(result.counterparties.map(({ name, adjustment }) => [name, adjustment])),
    );
  });
});

test('a comparison’s workbook gives each name and figure its own column, for a pivot', async () => {
  const { Sheets } = workbookOf(
    await exported(
      workstation,
      runs.map(({ id }) => id),
      'xlsx',
    ),
  );
  const [headings, ...rows] = sheetRows(Sheets.Counterparties).map((row) => row.map((cell) => cell?.v));
  expect(headings.slice(0, 4)).toEqual(['Name', 'Figure', '#1 (baseline)', '#2']);
  const total = rows.filter((row) => row[1] === 'Adjustment').reduce((sum, row) => sum + row[3], 0);
  expect(total).toBeCloseTo(runs[1].result.adjustment, 6);
});

test('a total is bold, and none of its numbers breaks across lines', async () => {
  const columns = [{ label: 'Name' }, ...Array(8).fill({ label: 'CVA', unit: 'money' })];
  const rows = ['One', 'Whole book'].map((name) => [name, ...Array(8).fill(88_888_888)]);
  const blocks = [{ table: { title: '', hasTotal: true, columns, rows } }];
  const [page] = await pdfPages({ title: 'Title', subtitle: '', sections: [{ title: 'Summary', blocks }] });
  expect(page.text.match(/^88,888,888$/gm)).toHaveLength(16);
});

test('the rows that page 1 leaves out are added up, where they add', () => {
  const columns = [
    { label: 'Name' },
    { label: 'CVA', unit: 'money', adds: true },
    { label: 'PFE', unit: 'money' },
  ];
  const table = {
    title: '',
    hasTotal: true,
    columns,
    rows: [1, 2, 3, 4, 10].map((size) => ['A', size, size]),
  };
  const [{ blocks }] = withShortSummary({ sections: [{ blocks: [{ table }] }] }, 2).sections;
  expect(blocks[0].table.rows.slice(2)).toMatchObject([
    ['2 more', { value: 7 }, ''],
    ['A', 10, 10],
  ]);
});

test('a section’s heading is never left behind by a long first group of rows', async () => {
  const rows = (count, first) => Array.from({ length: count }, (_, at) => [first(at), `Row ${at}`]);
  const table = (rows) => ({ table: { title: '', columns: [{ label: 'Group' }, { label: 'Name' }], rows } });
  for (const count of [24, 30, 34]) {
    const sections = [
      { title: 'Summary', blocks: [{ text: 'Short.' }] },
      { title: 'Before', blocks: [table(rows(count, () => 'Own'))] },
      { title: 'Heading', blocks: [table(rows(24, (at) => (at > 0 ? '' : 'Shared')))] },
    ];
    const pages = await pdfPages({ title: 'Title', subtitle: '', sections });
    expect(pages.find(({ text }) => text.includes('Heading')).text, `${count} rows`).toContain('Shared');
  }
});
