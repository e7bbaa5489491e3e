import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { comparisonSummary, comparisonTable } from '../../src-core/report/document.ts';
import { comparisonTables } from '../../src-core/report/comparison-tables.ts';
import { compareRuns } from '../../src-core/report/comparison.ts';
import { formatQuantity } from '../../src-core/report/format.ts';
import { tableText } from '../../src-core/report/tables.ts';
import {
  importPrices,
  openWorkstation,
  PRICES,
  quickJob,
  refused,
  saveJobs,
} from '../support/workstation.ts';

const workstation = openWorkstation();
const compare = (runs, options = {}) => workstation.call('runs.compare', { runs, ...options });
const rowsOf = (groups) => groups.flatMap((group) => group.rows);
const rowOf = (groups, label) => rowsOf(groups).find((row) => row.label === label);
const example = (kind) => ({ kind, input: findKind(kind).example });

test('differences are set against the chosen baseline', async () => {
  const runs = await saveJobs(
    workstation,
    ...[0.02, 0.03, 0.05].map((quotedSpread) => quickJob({ quotedSpread })),
  );
  const [low, middle] = await Promise.all(
    runs.map(async (run) => (await workstation.call('runs.get', { run })).result.upfront),
  );
  const comparison = await compare(runs, { baseline: runs[1] });
  const { differences } = rowOf(comparison.results, 'Upfront');
  expect(differences[0]).toMatchObject({
    absolute: { value: low - middle },
    relative: (low - middle) / middle,
  });
  expect(differences[1]).toBeNull();
  expect(rowOf(comparison.inputs, 'Quoted spread').differences[2].relative).toBeCloseTo(2 / 3, 12);
  expect(comparisonSummary(comparison)).toContain('One input differs: Quoted spread.');
  expect(comparison.charts[0].series.map((series) => series.name)).toEqual(runs.map((run) => `#${run}`));
});

test('of over 100 inputs, the switch leaves the one that differs', async () => {
  const quotes = Array.from({ length: 60 }, (_, i) => ({ tenor: `${6 * (i + 1)}M`, spread: 0.01 }));
  const job = { kind: 'fit-cds', input: { quotes, valuationDate: '2024-06-28', rate: 0.04 } };
  const runs = await saveJobs(workstation, job, withValueAt(job, 'input.quotes.59.spread', 0.01001));
  expect(rowsOf((await compare(runs)).inputs).length).toBeGreaterThan(100);
  const only = await compare(runs, { differencesOnly: true });
  expect(rowsOf(only.inputs).map((row) => row.label)).toEqual(['Row 60: Spread']);
  expect(only.agreeing).toBeGreaterThan(100);
});

test('a value of 0.0001 is not shown as 0, nor is a change in it', async () => {
  for (const unit of ['number', 'money', 'percent', 'bp', 'years', 'perStep'])
    expect(parseFloat(formatQuantity({ value: 0.0001, unit }))).toBeGreaterThan(0);
  const withIntensity = (value) => withValueAt(example('replication'), 'input.counterparty.intensity', value);
  const comparison = await compare(
    await saveJobs(workstation, withIntensity(0.0001), withIntensity(0.0001034)),
    {
      differencesOnly: true,
    },
  );
  expect(tableText(comparisonTable(comparison, comparison.inputs[0]))[1].slice(1)).toEqual([
    '0.0001',
    '0.0001034',
    '3.4e-6',
    '3.40',
  ]);
});

test('GARCH fits differ in standard errors', async () => {
  const fit = (window) => ({
    kind: 'fit-garch',
    input: { prices: { file: 'data/simulated-prices.csv', column: 'Index', ...window }, rate: 0.02 },
  });
  const runs = await saveJobs(workstation, fit({ to: '2019-06-30' }), fit({ from: '2019-07-01' }));
  const [first, second] = await Promise.all(
    runs.map(async (run) => (await workstation.call('runs.get', { run })).result),
  );
  const { standardErrors } = rowOf((await compare(runs)).results, 'GARCH term β').differences[1];
  const error = Math.sqrt(first.standardErrors.robust.beta ** 2 + second.standardErrors.robust.beta ** 2);
  expect(standardErrors).toBeCloseTo((second.parameters.beta - first.parameters.beta) / error, 10);
  // Both halves were simulated from one model.
  expect(Math.abs(standardErrors)).toBeLessThan(3);
});

test('runs of different kinds are compared on the figures that they share', async () => {
  const comparison = await compare(
    await saveJobs(workstation, example('replication'), example('structural')),
  );
  expect(rowOf(comparison.results, 'Default-free price').differences[1]).not.toBeNull();
  expect(rowOf(comparison.results, 'Lower bound').values[0]).toBeNull();
});

test('two to twenty distinct runs are compared, against one of them', async () => {
  const runs = await saveJobs(workstation, ...Array.from({ length: 21 }, () => quickJob()));
  const twenty = await compare(runs.slice(1), { differencesOnly: true });
  expect(twenty).toMatchObject({ runs: { length: 20 }, results: [], inputs: [] });
  for (const wrong of [runs, runs.slice(0, 1), [runs[0], runs[0]]])
    expect((await refused(compare(wrong))).field).toBe('runs');
  expect((await refused(compare(runs.slice(1), { baseline: runs[0] }))).field).toBe('baseline');
});

test('other data under the same name is a difference of inputs', async () => {
  const earlier = Buffer.from(readFileSync(PRICES, 'utf8').split('\n').slice(0, -200).join('\n'));
  const sets = [
    await importPrices(workstation, 'Index', 'Index', earlier),
    await importPrices(workstation, 'Index', 'Index'),
  ];
  expect(sets[0].name).toBe(sets[1].name);
  const jobs = sets.map(({ hash }) => ({ kind: 'fit-garch', input: { prices: { dataset: hash } } }));
  expect(comparisonSummary(await compare(await saveJobs(workstation, ...jobs)))).toContain(
    'One input differs: Prices.',
  );
});

async function viewsShowing(...presentations) {
  const view = await workstation.call('runs.get', { run: (await saveJobs(workstation, quickJob()))[0] });
  const empty = { summary: '', headline: [], details: [], tables: [], charts: [] };
  return presentations.map((shown, id) => ({ ...view, id, presentation: { ...empty, ...shown } }));
}

test('figures match by key, and by label where there is no key or it is only a position', async () => {
  const headlines = [
    [
      ['cva', 'CVA', 1],
      ['epe', 'Exposure', 2],
      [undefined, 'Old', 3],
      ['names.0.cva', 'Ash', 4],
      ['names.1.cva', 'Birch', 5],
    ],
    [
      ['cva', 'Standard CVA', 10],
      ['pfe', 'Exposure', 20],
      ['old', 'Old', 30],
      ['names.0.cva', 'Birch', 50],
    ],
  ].map((figures) => ({ headline: figures.map(([key, label, value]) => ({ key, label, value })) }));
  const { results } = compareRuns(await viewsShowing(...headlines), 0, false);
  expect(
    results[0].rows.map(({ label, values }) => [label, ...values.map((one) => one?.value ?? null)]),
  ).toEqual([
    ['CVA', 1, 10],
    ['Exposure', 2, null],
    ['Old', 3, 30],
    ['Ash', 4, null],
    ['Birch', 5, 50],
    ['Exposure', null, 20],
  ]);
});

test.each([2, 5])(
  'the charts of %i runs drop no counterparty, even one that a single run has',
  async (count) => {
    const axis = { label: 'Exposure', unit: 'money' };
    const chartOf = (names) => ({
      charts: [
        {
          title: 'EPE',
          x: axis,
          y: axis,
          series: names.map((name) => ({ name, style: 'line', x: [0], y: [1] })),
        },
      ],
    });
    const names = ['Ash', 'Birch', 'Cedar'];
    const views = await viewsShowing(
      ...Array(count - 1).fill(chartOf(names)),
      chartOf(['Birch', 'Ash', 'Cedar', 'Elm']),
    );
    const { charts } = compareRuns(views, 0, false);
    expect(charts.map(({ title, series }) => [title, series.length])).toEqual([
      ...names.map((name) => [`EPE: ${name}`, count]),
      [`EPE: Elm (#${count - 1} only)`, 1],
    ]);
  },
);

test('the summary of two books gives each counterparty’s change, and follows a figure out of the headline', async () => {
  const cva = (value) => ({ value, unit: 'money', typicalError: 250 });
  const book = (rows) => [
    {
      title: 'Names',
      placement: 'front',
      columns: [{ label: 'Name' }, { label: 'CVA', unit: 'money' }],
      rows,
    },
  ];
  const figures = (value) => [{ key: 'value', label: 'Value', value }];
  const views = await viewsShowing(
    {
      headline: figures(1),
      tables: book([
        ['Ash', cva(37_010)],
        ['Birch', cva(500)],
      ]),
    },
    {
      details: [{ title: 'More', figures: figures(3) }],
      tables: book([
        ['Elm', cva(9)],
        ['Ash', cva(35_040)],
      ]),
    },
  );
  const [, headline, changes] = comparisonTables(compareRuns(views, 0, false), false).answer.map(tableText);
  expect(headline[1].slice(0, 4)).toEqual(['Value', '1.0000', '3.0000', '2.000']);
  expect(changes.slice(1)).toEqual([
    ['Ash', '-2,000'],
    ['Birch', 'Only #0'],
    ['Elm', 'Only #1'],
  ]);
});

test('a list of data sets differs when their contents do, though their names are the same', async () => {
  const inputTables = [{ path: 'prices', title: 'Prices', columns: [{ label: 'History' }], rows: [['Ash']] }];
  const views = (await viewsShowing({}, {})).map((view) => ({
    ...view,
    inputTables,
    dataSets: [{ field: 'prices.0', name: 'Ash', hash: `hash of day ${view.id}` }],
  }));
  expect(comparisonSummary(compareRuns(views, 0, false))).toContain('Prices › Digest of the data');
});

test('two books are charted for every counterparty, and not only for those that each draws itself', async () => {
  const axis = { label: 'Exposure', unit: 'money' };
  const chart = { title: 'Exposure', x: axis, y: axis };
  const line = (name) => ({ name, style: 'line', x: [0], y: [1] });
  const book = (names) => ({
    charts: [{ ...chart, title: 'The largest', series: [line(names[0])] }],
    drill: {
      chart,
      x: [0],
      root: { rows: names.map((name) => ({ cells: [name], profile: [line('EE'), line('PFE')] })) },
    },
  });
  const { charts } = compareRuns(
    await viewsShowing(book(['Ash', 'Birch']), book(['Birch', 'Ash', 'Elm'])),
    0,
    false,
  );
  expect(charts.map(({ title, series }) => [title, series.length])).toEqual([
    ['Exposure: Ash', 4],
    ['Exposure: Birch', 4],
    ['Exposure: Elm (#1 only)', 2],
  ]);
});
