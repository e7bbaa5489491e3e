import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { comparisonDocument, listDocument, runDocument } from '../../src-core/report/document.ts';
import { EXAMPLES, openWorkstation, quickJob, refused, saveJobs } from '../support/workstation.ts';
import { allCells, csvRows, exported, pdfPages, sheetRows, workbookOf } from './support.ts';

const workstation = openWorkstation();
const get = (run) => workstation.call('runs.get', { run });
const QUOTES = 'data/simulated-cds-quotes.csv';
const [CURVE, SWAP] = [1, 2];

beforeAll(() =>
  saveJobs(
    workstation,
    { kind: 'fit-cds', input: { quotes: { file: QUOTES }, valuationDate: '2024-06-28', rate: 0.04 } },
    quickJob({ quote: 'curve', quotedSpread: undefined, curve: { run: CURVE }, maturity: '30Y' }),
  ),
);

test('a report leads with the answer, and names the file behind the run that it drew on', async () => {
  const { sections } = runDocument(await get(SWAP));
  expect([sections[0].title, sections.at(-1).title]).toEqual(['Summary', 'Appendix: record and hashes']);
  const html = (await exported(workstation, [SWAP], 'html')).toString();
  const hash = createHash('sha256')
    .update(readFileSync(join(EXAMPLES, QUOTES)))
    .digest('hex');
  for (const text of [hash, 'simulated-cds-quotes.csv', 'ISDA', '0.0.0-test']) expect(html).toContain(text);
});

test('a report gives the seed of a simulation', async () => {
  const input = { ...findKind('hybrid').example, engine: 'simulation', paths: 200, seed: 4711 };
  const rows = csvRows(
    await exported(workstation, await saveJobs(workstation, { kind: 'hybrid', input }), 'csv'),
  );
  const at = rows.findIndex((row) => row.includes('Version'));
  expect(rows[at + 1][rows[at].indexOf('Seed')]).toBe('4711');
});

describe('PDF', () => {
  test('is a whole file with its fonts and no bitmaps', async () => {
    const pdf = (await exported(workstation, [SWAP], 'pdf')).toString('latin1');
    expect(pdf).toMatch(/^%PDF-[^]*\/FontFile2[^]*%%EOF\s*$/);
    expect(pdf).not.toContain('/Subtype /Image');
  });

  test('repeats the headings of a table on each of its pages', async () => {
    const run = await get(SWAP);
    const pages = await pdfPages(runDocument(run));
    const withCoupons = pages.filter((page) =>
      run.result.coupons.some(({ start }) => page.text.includes(start)),
    );
    expect(withCoupons.slice(-3).map((page) => page.text.includes('Accrues from'))).toEqual([
      true,
      true,
      true,
    ]);
  });

  test('wraps the longest name and note, and loses none of them', async () => {
    const labels = { name: 'W'.repeat(200), note: 'Ω long note. '.repeat(1500), tags: ['M'.repeat(200)] };
    const runs = await saveJobs(workstation, quickJob({}, labels), quickJob({}, labels));
    const views = await Promise.all(runs.map(get));
    const comparison = await workstation.call('runs.compare', { runs });
    const [report, ...others] = [
      await pdfPages(runDocument(views[0])),
      await pdfPages(comparisonDocument(comparison, views)),
      await pdfPages(listDocument(views), true),
    ];
    for (const pages of [report, ...others]) {
      expect(pages.flatMap(({ lines, width }) => lines.filter((line) => line.right > width - 47))).toEqual(
        [],
      );
      expect(pages.map((page) => page.text.replace(/\s/g, '')).join('')).toContain(labels.name);
    }
    expect(report.flatMap((page) => page.text.match(/Ω/g) ?? [])).toHaveLength(1500);
  });

  test('gives each of twenty runs its figures', async () => {
    const spreads = Array.from({ length: 20 }, (_, i) => 0.011 + i / 1000);
    const runs = await saveJobs(workstation, ...spreads.map((quotedSpread) => quickJob({ quotedSpread })));
    const comparison = await workstation.call('runs.compare', { runs });
    const views = await Promise.all(runs.map(get));
    const [first] = await pdfPages(comparisonDocument(comparison, views));
    for (const { result } of views)
      expect(first.text).toContain(result.upfront.toLocaleString('en-US', { maximumFractionDigits: 2 }));
  });
});

describe('XLSX', () => {
  test('holds numbers and dates as such, with formats and widths', async () => {
    const { result } = await get(SWAP);
    const { Sheets } = workbookOf(await exported(workstation, [SWAP], 'xlsx'));
    const rowFor = (sheet, label) => sheetRows(sheet).find((row) => row?.[0]?.v === label);
    expect(rowFor(Sheets.Headline, 'Upfront')[1]).toMatchObject({ t: 'n', v: result.upfront, z: '#,##0.00' });
    const probability = rowFor(Sheets.Headline, 'Default probability')[1];
    expect(probability).toMatchObject({ v: result.defaultProbability, z: '#,##0.00%' });
    // Excel counts days from the end of 1899.
    const valuation = sheetRows(Sheets.Inputs).find((row) => row?.[1]?.v === 'Valuation date')[2];
    expect(valuation).toMatchObject({ t: 'n', v: 45471, z: 'yyyy-mm-dd', w: '2024-06-28' });
    for (const sheet of Object.values(Sheets))
      for (const row of sheetRows(sheet))
        row?.forEach((cell, column) => {
          if (cell?.t === 'n') expect(sheet['!cols'][column].width).toBeGreaterThan(cell.w.length);
        });
  });

  test('gives every difference of a comparison as a number', async () => {
    const runs = await saveJobs(
      workstation,
      ...[0.02, 0.03].map((quotedSpread) => quickJob({ quotedSpread })),
    );
    const [from, to] = (await Promise.all(runs.map(get))).map((run) => run.result.upfront);
    const { Sheets } = workbookOf(await exported(workstation, runs, 'xlsx', { baseline: runs[1] }));
    const row = sheetRows(Sheets.Headline).find((cells) => cells?.[0]?.v === 'Upfront');
    expect(row.slice(1).map((cell) => cell.v)).toEqual([to, from, from - to, (from - to) / to]);
  });
});

describe.each([
  '=1+1',
  '@SUM(A1)',
  '-2+3',
  '<script>alert(1)</script>',
  '"><svg onload=1>',
  'a,"b";c\td',
  '{x|$&}',
])('the name %s stays text', (name) => {
  const subjects = {};
  beforeAll(async () => {
    // As a quote's name it also reaches tables, legends and axes.
    const quotes = [name, 'Other'].map((owner) => ({ name: owner, tenor: '5Y', spread: 0.01 }));
    const input = { quotes, valuationDate: '2024-06-28', rate: 0.04 };
    const job = { kind: 'fit-cds', name, note: name, tags: [name], input };
    const runs = await saveJobs(workstation, job, job);
    Object.assign(subjects, { run: runs.slice(0, 1), comparison: runs, list: { tag: name } });
  });

  test.each(['run', 'comparison', 'list'])('in a %s', async (subject) => {
    const as = (format) => exported(workstation, subjects[subject], format);
    const fields = csvRows(await as('csv')).flat();
    expect(fields).toContain(/^[=@-]/.test(name) ? `'${name}` : name);
    expect(fields.filter((field) => /^\s*[=@+-]/.test(field) && Number.isNaN(Number(field)))).toEqual([]);

    const cells = allCells(workbookOf(await as('xlsx')));
    expect(cells.some((cell) => cell.t === 's' && cell.v === name)).toBe(true);
    expect(cells.filter((cell) => cell.f)).toEqual([]);

    const html = (await as('html')).toString();
    expect(html).not.toMatch(/<script|<svg onload/);
    expect(html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toContain(`>${name}<`);

    expect([JSON.parse(await as('json'))].flat()[0].name).toBe(name);
  });

  test('in a PDF and in the name of its file', async () => {
    const { fileName, bytes } = await workstation.call('runs.export', { runs: subjects.run, format: 'pdf' });
    expect(fileName).toMatch(/^run-[\w-]+\.pdf$/);
    expect(bytes.length).toBeGreaterThan(10_000);
    const [first] = await pdfPages(runDocument(await get(subjects.run[0])));
    expect(first.lines[0].text.replace(/\s/g, '')).toBe(name.replace(/\s/g, ''));
  });
});

test('an export of nothing is refused', async () => {
  const refusal = await refused(exported(workstation, { search: 'no such run' }, 'csv'));
  expect(refusal.message).toContain('nothing to export');
});

test('a page cuts a large sweep and says so, and a spreadsheet holds all of it', async () => {
  const input = {
    job: { kind: 'replication', input: findKind('replication').example },
    x: { field: 'stock.spot', from: 51, to: 150, points: 70 },
    y: { field: 'counterparty.intensity', from: 0, to: 0.1, points: 10 },
  };
  const runs = await saveJobs(workstation, { kind: 'sweep', input });
  const html = (await exported(workstation, runs, 'html')).toString();
  expect(html).toContain('The first 500 of 700 rows');
  expect(html).toContain('Drawn from 60 × 10 of the 70 × 10 points');
  const numbers = new Set(
    csvRows(await exported(workstation, runs, 'csv'))
      .flat()
      .map(Number),
  );
  const prices = (await get(runs[0])).result.figures[0].values.flat();
  expect(prices.filter((price) => numbers.has(price))).toHaveLength(700);
});
