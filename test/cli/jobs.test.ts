import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { catalogue, findKind } from '../../src-core/jobs/catalogue.ts';
import { withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { counterweight, jobFile, start } from '../support/command-line.ts';
import { runJob, sp500, SP500_FILE } from '../support/jobs.ts';
import { EXAMPLES, newFolder, newWorkspace, PRICES, quickJob } from '../support/workstation.ts';

function fileOf(name, content) {
  const path = join(newFolder(), name);
  writeFileSync(path, content);
  return path;
}

test('run --json prints the outcome and nothing else', async () => {
  const { status, stderr, json } = await counterweight('run', jobFile(quickJob()), '--json');
  expect([status, stderr]).toEqual([0, '']);
  expect(json()).toMatchObject({ id: 1, kind: 'cds', warnings: [], elapsedMs: expect.any(Number) });
  expect(json().result).toEqual(runJob('cds', quickJob().input).result);
});

test('run prints tables, and --no-save leaves no workspace', async () => {
  const workspace = newWorkspace();
  const { status, stdout } = await counterweight(
    'run',
    jobFile(quickJob()),
    '--no-save',
    '--workspace',
    workspace,
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/not saved[^]*Upfront +256,518\.05/);
  expect(existsSync(workspace)).toBe(false);
});

test('a refused job gives status 2 and its field, and the others still run in order', async () => {
  const jobs = [quickJob(), quickJob({ recovery: 2 }), { kind: 'swap' }, 7, quickJob({ maturity: '1Y' })];
  const { status, json } = await counterweight('run', jobFile(jobs), '--json');
  expect(status).toBe(2);
  expect(json()).toMatchObject([
    { id: 1 },
    { kind: 'cds', error: { field: 'recovery', message: expect.stringContaining('not 2') } },
    { kind: 'swap', error: { field: 'kind' } },
    { kind: null, error: {} },
    { id: 2, result: { maturity: '2025-06-20' } },
  ]);
});

test('files are found beside the job file, and later jobs draw on earlier ones by name', async () => {
  const path = jobFile([
    {
      kind: 'fit-cds',
      name: 'Curve',
      input: { quotes: { file: 'q.csv' }, valuationDate: '2024-06-28', rate: 0.04 },
    },
    quickJob({ quote: 'curve', quotedSpread: undefined, curve: { run: 'Curve' } }),
  ]);
  copyFileSync(join(EXAMPLES, 'data', 'simulated-cds-quotes.csv'), join(dirname(path), 'q.csv'));
  const [curve, swap] = (await counterweight('run', path, '--json', '--no-save')).json();
  const pillar = curve.result.pillars.find(({ maturity }) => maturity === swap.result.maturity);
  expect(swap.result.parSpread).toBeCloseTo(pillar.parSpread, 10);
});

test('an unsaved batch keeps its files for the jobs that refit them', async () => {
  const prices = { file: PRICES, column: 'Stock' };
  const input = { ...findKind('intensity').example, stock: { run: 'Stock' }, sharpeBound: 5 };
  const path = jobFile([
    { kind: 'fit-garch', name: 'Stock', input: { prices, model: 'garch' } },
    { kind: 'uncertainty', input: { draws: 20, job: { kind: 'intensity', input } } },
    { kind: 'hybrid', input: { ...findKind('hybrid').example, market: { run: 'Stock' } } },
  ]);
  const [, drawn, refused] = (await counterweight('run', path, '--json', '--no-save')).json();
  const { lower, upper } = drawn.result.figures.defaultFree;
  expect(upper).toBeGreaterThan(lower);
  expect(refused.error.message).toContain('Heston-Nandi with normal shocks');
});

test('bad input is named, and changes nothing stored', async () => {
  const workspace = newWorkspace();
  await counterweight('run', jobFile(quickJob()), '--workspace', workspace);
  const before = readFileSync(workspace);
  const hybrid = { kind: 'hybrid', input: findKind('hybrid').example };
  const fit = (prices) => ({ kind: 'fit-garch', input: { prices, rate: 0.02 } });
  const cases = [
    [withValueAt(hybrid, 'input.stock.garch.beta', 0.999), /^stock\.garch/, /below 1/],
    [withValueAt(hybrid, 'input.stock.spot', -1), /^stock\.spot$/, /not -1/],
    [withValueAt(hybrid, 'input.option.strik', 1), /^option\.strik$/, /Unknown field/],
    [fit({ file: PRICES, column: 'Missing' }), /^prices\.column$/, /Missing/],
    [fit({ file: PRICES, column: 'Index', from: '2024-06-01' }), /^prices/, /at least|need/],
    [fit({ file: 'absent.csv' }), /^prices\.file$/, /no such file/],
    [withValueAt(hybrid, 'input.stock', { run: 99 }), /^stock$/, /no run 99/],
  ];
  const { status, json } = await counterweight(
    'run',
    jobFile(cases.map(([job]) => job)),
    '--json',
    '--workspace',
    workspace,
  );
  expect(status).toBe(2);
  expect(json().map((outcome) => outcome.error)).toMatchObject(
    cases.map(([, field, message]) => ({
      field: expect.stringMatching(field),
      message: expect.stringMatching(message),
    })),
  );
  expect(readFileSync(workspace).equals(before)).toBe(true);
});

test('a negative price in a long history is left out, and the run names its row', async () => {
  const file = fileOf('negative.csv', readFileSync(PRICES, 'utf8').replace('2015-01-02,', '$&-'));
  const job = { kind: 'fit-garch', input: { prices: { file, column: 'Index' }, rate: 0.02 } };
  const { warnings } = (await counterweight('run', jobFile(job), '--json')).json();
  expect(warnings).toContainEqual(expect.stringMatching(/row 136: .* is not a positive price/));
});

test('a job file may be UTF-16, and one that is not JSON is refused', async () => {
  const utf16 = Buffer.from(`\uFEFF${JSON.stringify(quickJob())}`, 'utf16le');
  expect((await counterweight('run', fileOf('job.json', utf16))).status).toBe(0);
  const { status, json } = await counterweight('run', fileOf('job.json', '{"kind": '), '--json');
  expect([status, json().error.message]).toEqual([2, expect.stringContaining('not valid JSON')]);
});

test('a batch is saved whole when its reader stops early', async () => {
  const workspace = newWorkspace();
  const { child, ended } = start(['run', jobFile(Array(30).fill(quickJob())), '--workspace', workspace]);
  child.stdout.destroy();
  expect((await ended).status).toBe(0);
  expect((await counterweight('list', '--json', '--workspace', workspace)).json()).toHaveLength(30);
});

test('kinds gives each kind a JSON Schema that accepts its example', async () => {
  const kinds = (await counterweight('kinds', '--json')).json();
  expect(kinds.map(({ kind }) => kind)).toEqual(catalogue.map(({ kind }) => kind));
  for (const { kind, schema, example } of kinds) {
    const check = z.fromJSONSchema(schema);
    expect([kind, check.safeParse(example.input).error?.issues]).toEqual([kind, undefined]);
    expect(check.safeParse({ ...example.input, unknown: 1 }).success).toBe(false);
  }
  expect((await counterweight('kinds', 'hybrid')).stdout).toMatch(/option\.strike .*Strike/);
});

test('inspect says how real prices are read', async () => {
  const { dates, values } = sp500().content;
  const { status, json } = await counterweight(
    'inspect',
    fileURLToPath(SP500_FILE),
    '--column',
    'adjclose',
    '--json',
  );
  expect(status).toBe(0);
  expect(json()).toMatchObject({
    ...{ type: 'prices', column: 'adjclose', observations: dates.length, warnings: expect.any(Array) },
    ...{ firstDate: dates[0], lastDate: dates.at(-1), first: values[0], last: values.at(-1) },
  });
});

test('an ambiguous file is refused with the flag that settles it', async () => {
  const path = fileOf('prices.csv', 'Date,Close\n03/04/2020,10\n05/07/2020,11\n');
  expect(await counterweight('import', path)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--date-order'),
  });
  const [set] = (await counterweight('import', path, '--date-order', 'dmy', '--json')).json();
  expect(set.firstDate).toBe('2020-04-03');
});

test('import stores each series once, in the workspace that the environment names', async () => {
  const env = { COUNTERWEIGHT_WORKSPACE: newWorkspace() };
  await start(['import', PRICES, '--column', 'Index'], { env }).ended;
  await start(['import', PRICES, '--all'], { env }).ended;
  const { json } = await counterweight('data', '--json', '--workspace', env.COUNTERWEIGHT_WORKSPACE);
  expect(json()).toMatchObject(Array(3).fill({ type: 'prices', observations: 2610 }));
});

test.runIf(process.platform === 'linux')(
  'with no setting, the workspace is made in the data folder',
  async () => {
    const folder = newFolder();
    await start(['run', jobFile(quickJob())], { env: { COUNTERWEIGHT_WORKSPACE: '', XDG_DATA_HOME: folder } })
      .ended;
    expect(existsSync(join(folder, 'counterweight', 'workspace.counterweight'))).toBe(true);
  },
);

test.each([
  [['--help'], 0],
  [['--version'], 0],
  [['price'], 2],
  [['run'], 2],
  [['list', '--limit', 'many'], 2],
  [['kinds', 'swap'], 2],
])('%j exits with %i', async (args, expected) => {
  const { status, stdout, stderr } = await counterweight(...args);
  expect(status).toBe(expected);
  expect(expected === 0 ? stdout : stderr).toMatch(/\w/);
  expect(stderr).not.toMatch(/^\s+at /m);
});
