import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { execute } from '../../src-core/jobs/framework/execute.ts';
import { withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { counterweight, jobFile } from '../support/command-line.ts';
import { refusalOf } from '../support/jobs.ts';
import { importBundle, openWorkstation, quickJob, refused } from '../support/workstation.ts';

const axis = (field, points) => ({ field, from: 1, to: 2, points });
const hedging = { paths: 1_000_000, rebalancesPerYear: 2000 };

test.each([
  ['hybrid', { 'option.maturity': 51 }, 'option.maturity', '50 years'],
  ['hybrid', { engine: 'simulation', paths: 10_000_001 }, 'paths', '10000000'],
  ['hybrid', { engine: 'simulation', paths: 10_000_000 }, 'paths', 'at this maturity'],
  ['structural', { 'option.maturity': 101 }, 'option.maturity', '100'],
  ['structural', { accuracy: 1e-9 }, 'accuracy', '0.000001'],
  ['intensity', { 'option.maturity': 101 }, 'option.maturity', '100'],
  ['intensity', { accuracy: 1e-9 }, 'accuracy', '0.000001'],
  ['intensity', { simulate: true, paths: 10_000_000, 'option.maturity': 30 }, 'paths', 'at most'],
  ['cds', { maturity: '500Y' }, 'maturity', '100'],
  ['firm-bond', { 'bond.maturity': 101 }, 'bond.maturity', '100'],
  ['firm-bond', { simulation: hedging }, 'simulation.paths', 'at most'],
  ['replication', { simulation: hedging }, 'simulation.paths', 'at most'],
  ['mean-variance-bond', { simulation: hedging }, 'simulation.paths', 'at most'],
  ['allocation', { horizon: 101 }, 'horizon', '100'],
  ['allocation', { paths: 200_001 }, 'paths', '200000'],
  ['book', { simulation: { dates: 501 } }, 'simulation.dates', '500'],
  ['book', { simulation: { paths: 10_000_001 } }, 'simulation.paths', '10000000'],
  ['sweep', { x: axis('stock.spot', 1001) }, 'x.points', '1000'],
  ['sweep', { x: axis('stock.spot', 1000), y: axis('option.strike', 41) }, 'y.points', '40,000'],
])('%s with %j is refused before any work', (name, changes, field, limit) => {
  const kind = findKind(name);
  const input = Object.entries(changes).reduce((job, change) => withValueAt(job, ...change), kind.example);
  const progress = (fraction, stage) => expect(fraction, stage).toBe(0);
  const refusal = refusalOf(() => execute(kind, input, { progress }));
  expect([refusal.field, refusal.message]).toEqual([field, expect.stringContaining(limit)]);
});

const DEEP = `${'{"a":['.repeat(100_000)}${']}'.repeat(100_000)}`;

test('a job nested 200,000 deep is refused with the limit, and the next one runs', async () => {
  const file = jobFile([]);
  writeFileSync(file, `[{"kind":"cds","input":${DEEP}},${JSON.stringify(quickJob())}]`);
  const { status, json } = await counterweight('run', file, '--json', '--workers', '1');
  expect([status, json()[0].error.message, json()[1].id]).toEqual([
    2,
    expect.stringContaining('64 levels'),
    1,
  ]);
});

test('so are a request and a bundle', async () => {
  const workstation = openWorkstation();
  const request = workstation.call('jobs.run', { kind: 'cds', input: JSON.parse(DEEP) });
  expect((await refused(request)).code).toBe('too-deep');
  const bundle = Buffer.from(`{"format":"counterweight-bundle","runs":${DEEP}}`);
  expect((await refused(importBundle(workstation, bundle))).code).toBe('too-deep');
});
