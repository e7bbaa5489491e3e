import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { expect, openApp } from './app.ts';

describe('studies, runs and exports in the example of one price', () => {
  let app;
  const rows = () => app.page.locator('main tbody tr');
  const numberIn = async (locator) => Number((await locator.innerText()).replaceAll(',', ''));
  const effect = (name) =>
    numberIn(
      app.page
        .getByRole('row', { name: new RegExp(`^${name}`) })
        .locator('td')
        .nth(1),
    );
  beforeAll(async () => {
    app = await openApp({ permissions: ['clipboard-read'] });
    await app.open('Examples');
    await app.button(/^One price/).click();
  });
  afterAll(() => app.close());

  test('compares against a chosen baseline, with differences only', async () => {
    await expect(app.page.getByRole('row', { name: /^Strike/ })).toBeVisible();
    await app.page.getByLabel('Differences only').check();
    await expect(app.page.getByRole('row', { name: /^Strike/ })).toHaveCount(0);
    await expect(app.page.getByRole('row', { name: /^Spot/ })).toContainText('-10 · -10%');
    await app.page.getByLabel('Baseline').selectOption('5');
    await expect(app.page.getByRole('row', { name: /^Spot/ })).toContainText('+10 · +11.1%');
  });

  test.each([
    ['PDF', '%PDF'],
    ['HTML', '<!doctype html>'],
    ['Excel', 'PK'],
    ['CSV', '\uFEFFComparison'],
    ['JSON', '['],
    ['Bundle', '{"format":"counterweight-bundle"'],
  ])('exports the comparison as %s', async (format, start) => {
    const { bytes } = await app.download(() => app.choose('Export', new RegExp(`^${format}`)));
    expect(String(bytes).slice(0, start.length)).toBe(start);
    expect(bytes.length).toBeGreaterThan(3000);
  });

  test('explains the difference with effects that add up', async () => {
    await app.button('Explain the difference').click();
    expect((await effect('Stock’s spot')) + (await effect('Counterparty’s recovery'))).toBeCloseTo(
      await numberIn(app.figure('Difference')),
      3,
    );
  });

  test('saves a chart as SVG and PNG, and copies a table', async () => {
    const save = (format) => app.download(() => app.choose(/^Save or copy/, `Save as ${format}`));
    expect(String((await save('SVG')).bytes)).toContain('Cause');
    expect(String((await save('PNG')).bytes.subarray(1, 4))).toBe('PNG');
    await app.button('Copy Effects').click();
    const copied = await app.page.evaluate(() => navigator.clipboard.readText());
    const [, inFull] = /^Cause\tEffect.*\nStock’s spot\t(-\d\.\d{10,})\t/.exec(copied);
    expect(Number(inFull)).toBeCloseTo(await effect('Stock’s spot'), 4);
  });

  test('sweeps one input as lines and two as a heat map, and opens the saved sweep as a draft', async () => {
    await app.open('Hybrid GARCH option');
    await app.button('Sweep').click();
    await expect(app.page.getByText(/Hybrid price falls with stock spot/)).toBeVisible();
    await app.field('x.points').fill('3');
    await app.page.getByLabel('Second input').selectOption('counterparty.recovery');
    await app.field('y.points').fill('9');
    await expect(app.figure('Points priced')).toHaveText('27');
    await app.button('Save').click();
    await expect(app.button('Saved as #6')).toBeVisible();
    await app.field('y.points').fill('2');
    await app.open('Runs');
    await app.button(/^Hybrid price by/).click();
    await app.button('Open as a draft').click();
    await expect(app.field('y.points')).toHaveValue('9');
  });

  test('stresses a price, and sets it beside the other models', async () => {
    await app.button('Stress').click();
    await expect(app.page.getByRole('row', { name: /^Market falls/ }).first()).toContainText('Spot 100 → 80');
    await app.button('All models').click();
    for (const name of [/^Structural/, /^Intensity/, /^Default replication/])
      await app.page.getByRole('checkbox', { name }).check();
    for (const model of ['Hybrid', 'Structural', 'Intensity', 'Replication'])
      await expect(app.page.getByRole('cell', { name: model, exact: true })).toBeVisible();
  });

  test('names, tags, stars, finds, sorts, deletes and restores runs', async () => {
    await app.open('Runs');
    await app.button('Two-year put from the bank').click();
    await app.page.getByLabel('Tags').fill('desk, q2');
    await app.page.getByLabel('Note').fill('For the committee');
    await app.button('Star run 4').click();
    await expect(app.button('Star run 4')).toHaveAttribute('aria-pressed', 'true');
    await app.open('Runs');
    await app.page.getByLabel('Search runs').fill('committee');
    await expect(rows()).toHaveCount(1);
    await app.page.getByLabel('Search runs').fill('');
    await app.page.getByLabel('Tag', { exact: true }).selectOption('q2');
    await expect(rows()).toHaveText([/Two-year put/]);
    await app.page.getByLabel('Tag', { exact: true }).selectOption('');
    await app.button('Name').click();
    await expect(rows().last()).toContainText('Two-year put');

    await app.page.getByLabel('Choose run 4').check();
    await app.button('Delete').click();
    await expect(rows()).toHaveCount(5);
    await app.button('Undo').last().click();
    await expect(rows()).toHaveCount(6);
  });

  test('reruns a whole chain on newer data', async () => {
    const quotes = readFileSync('examples/data/simulated-cds-quotes.csv', 'utf8').replace(
      /[\d.]+$/gm,
      (spread) => String(2 * spread),
    );
    await app.import({ name: 'wider.csv', mimeType: 'text/csv', buffer: Buffer.from(quotes) });
    await app.page.getByLabel('Name of the data set').fill('Wider');
    await app.open('Runs');
    await app.button('Two-year put from the bank').click();
    await app.choose('Rerun', /^On other data/);
    await app.page
      .getByRole('dialog')
      .getByRole('combobox')
      .filter({ hasText: 'Wider' })
      .selectOption({ label: 'Wider' });
    await app.button('Rerun', app.page.getByRole('dialog')).click();
    await expect(app.page.getByText('Saved 3 new runs')).toBeVisible();
    await expect(app.page.getByRole('row', { name: /^Value adjustment/ }).first()).toContainText(
      /\+(8|9|10)\d(\.\d)?%/,
    );
  });

  test('carries a bundle into another workspace', async () => {
    const { name, bytes } = await app.download(() => app.choose('Export', /^Bundle/));
    const other = await openApp();
    try {
      const [chooser] = await Promise.all([
        other.page.waitForEvent('filechooser'),
        other.button('Choose files…').click(),
      ]);
      await chooser.setFiles({ name, mimeType: 'application/json', buffer: bytes });
      await expect(other.page.locator('main tbody tr')).toHaveCount(7);
    } finally {
      await other.close();
    }
  });

  test('offers a job that a crash cut short', async () => {
    await app.open('Hybrid GARCH option');
    await app.field('engine').selectOption('simulation');
    await app.field('paths').fill('9m');
    await expect(app.page.getByRole('progressbar', { name: 'Simulating' })).toBeVisible();
    await app.page.waitForTimeout(1500);
    await app.restart('SIGKILL');
    await app.open(/^Runs/);
    await expect(app.page.getByText(/Interrupted: Hybrid GARCH option/)).toBeVisible();
    expect(app.faults).toEqual([]);
  });
});
