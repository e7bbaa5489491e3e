import { describe, expect, test } from 'vitest';
import { catalogue } from '../../src-core/jobs/catalogue.ts';
import { runDocument } from '../../src-core/report/document.ts';
import { formatQuantity } from '../../src-core/report/format.ts';
import { tableText } from '../../src-core/report/tables.ts';
import { shortened } from '../../src-main/export/paging.ts';
import { openWorkstation, saveJobs } from '../support/workstation.ts';
import { allCells, csvRows, exported, pdfPages, workbookOf } from './support.ts';

const PAGE_MARGIN = 47;
const workstation = openWorkstation();
const squeezed = (text) => text.replace(/\s/g, '');

describe.each(catalogue.map(({ kind, example }) => [kind, example]))('a report of %s', (kind, input) => {
  let saved;
  const view = async () =>
    workstation.call('runs.get', { run: (await (saved ??= saveJobs(workstation, { kind, input })))[0] });

  test('prints every cell, inside the margins, on numbered pages', async () => {
    const run = await view();
    const document = runDocument(run);
    const pages = await pdfPages(document);
    pages.forEach(({ text, lines, width, height }, index) => {
      expect(text).toContain(`Page ${index + 1} of ${pages.length}`);
      expect(lines.filter((line) => line.right > width - PAGE_MARGIN || line.bottom > height)).toEqual([]);
      expect(lines.flatMap((line) => line.unprintable)).toEqual([]);
    });
    const titles = document.sections.map(({ title }) => title);
    const lastLines = pages.map(({ lines, height }) =>
      lines.findLast(({ text, bottom }) => text.trim() && bottom < height - 40),
    );
    expect(lastLines.filter((line) => titles.includes(line.text))).toEqual([]);
    expect(pages[0].text).toContain(formatQuantity(run.presentation.headline[0]));
    const printed = squeezed(pages.map((page) => page.text).join(''));
    const cells = document.sections
      .flatMap((section) => section.blocks)
      .flatMap((block) => ('table' in block ? tableText(shortened(block.table)).flat() : []));
    const wanted = new Set([...cells, ...run.method.equations, run.method.source, ...run.warnings]);
    expect([...wanted].filter((text) => !printed.includes(squeezed(text)))).toEqual([]);
  });

  test('draws each chart as a vector, in HTML that loads nothing', async () => {
    const { id, presentation } = await view();
    const html = (await exported(workstation, [id], 'html')).toString();
    expect(html.match(/<svg /g) ?? []).toHaveLength(presentation.charts.length);
    expect(html).not.toMatch(/<script|<link|<img|\ssrc=|@import|NaN|undefined/);
  });

  test('holds every digit of the answer in XLSX, CSV and JSON', async () => {
    const { id, presentation, input: stored, result } = await view();
    const numbers = presentation.headline
      .map(({ value }) => value)
      .filter((value) => typeof value === 'number');
    const cells = allCells(workbookOf(await exported(workstation, [id], 'xlsx')));
    expect(cells.filter((cell) => cell.t === 'n').map((cell) => cell.v)).toEqual(
      expect.arrayContaining(numbers),
    );
    const fields = csvRows(await exported(workstation, [id], 'csv')).flat();
    expect(fields.map(Number)).toEqual(expect.arrayContaining(numbers));
    const json = JSON.parse(await exported(workstation, [id], 'json'));
    expect([json.input, json.result]).toEqual([stored, result]);
  });
});
