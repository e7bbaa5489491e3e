import { expect, test } from 'vitest';
import { newFolder, openWorkstation, saveJobs } from '../support/workstation.ts';
import { deskJob, edit, writeDay } from './support.ts';

const workstation = openWorkstation();

async function withTrades(rows) {
  const folder = newFolder();
  writeDay(folder, '2024-06-25');
  edit(folder, 'trades', (text) => text + rows.join('\n'));
  return workstation.call('runs.get', { run: (await saveJobs(workstation, deskJob(folder)))[0] });
}

const EXPIRED = 'OLD,Birch Bank,ALDR,Call,Buy,100,125,2024-06-21,USD';
const codesOf = ({ caveats }) => caveats.map(({ code }) => code);

test('an expired trade is named as such, and makes no total partial', async () => {
  const run = await withTrades([EXPIRED]);
  expect(run.result.setAside).toMatchObject([{ id: 'OLD' }]);
  expect(run.warnings).toContain('1 trade has expired: OLD. Take it off the trade list once settled.');
  expect(codesOf(run)).not.toContain('trades-set-aside');
  expect(JSON.stringify(run.presentation)).not.toMatch(/partial/i);
});

test('beside it, a trade that cannot be valued still does', async () => {
  const run = await withTrades([EXPIRED, 'BAD,Birch Bank,ALDR,Swaption,Buy,100,125,2025-06-20,USD']);
  expect(codesOf(run)).toEqual(expect.arrayContaining(['trades-expired', 'trades-set-aside']));
  expect(run.presentation.summary).toContain('partial');
});
