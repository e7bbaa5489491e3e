import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newFolder, openWorkstation, PRICES, saveJobs } from '../support/workstation.ts';
import { csvRows, exported } from './support.ts';

test('a refreshed price says how far it moved, with causes that add up, and a study keeps its job’s currency', async () => {
  const [workstation, file] = [openWorkstation(), join(newFolder(), 'prices.csv')];
  const [header, ...days] = readFileSync(PRICES, 'utf8').trim().split('\n');
  writeFileSync(file, [header, ...days.slice(-400, -5)].join('\n'));
  const input = {
    option: { type: 'call', strike: 100, maturity: 1 },
    rate: 0.03,
    currency: 'SEK',
    stock: { run: 'Fit' },
    counterparty: { lossGivenDefault: 0.6, intensity: 0.02 },
    creditSharpe: 0.3,
  };
  const fit = { kind: 'fit-garch', name: 'Fit', input: { prices: { file, column: 'Stock' } } };
  const [, before] = await saveJobs(workstation, fit, { kind: 'intensity', input });
  writeFileSync(file, [header, ...days.slice(-400)].join('\n'));
  const { id: after } = (await workstation.call('runs.refresh', { run: before })).at(-1);
  const lines = async (run) => csvRows(await exported(workstation, [run], 'csv', { detail: 'summary' }));
  const changeIn = async (run) =>
    (await lines(run)).find(([text]) => text.startsWith('Since the last run'))?.[0];

  expect(await changeIn(before)).toBeUndefined();
  const effects = [...(await changeIn(after)).split('causes:')[1].matchAll(/\(([+−])([\d.]+)\)/g)];
  const [then, now] = await Promise.all([before, after].map((run) => workstation.call('runs.get', { run })));
  const total = effects.reduce((sum, [, sign, size]) => sum + (sign === '+' ? 1 : -1) * size, 0);
  expect(total).toBeCloseTo(now.result.lower - then.result.lower, 1.7);

  const [study] = await saveJobs(workstation, { kind: 'greeks', input: { job: { run: after } } });
  expect(await lines(study)).toContainEqual(['Currency', 'SEK']);
});
