import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Random } from '../../src-core/numerics/random.ts';
import { counterweight, jobFile, serve, start } from '../support/command-line.ts';
import { endlessJob, newWorkspace, openWorkstation, quickJob } from '../support/workstation.ts';

const PATIENCE = { timeout: 60_000, interval: 50 };

function rowsOf(file, sql) {
  const database = new Sqlite(file);
  try {
    return database.prepare(sql).pluck().all();
  } finally {
    database.close();
  }
}

function expectSound(file) {
  expect(rowsOf(file, 'PRAGMA integrity_check')).toEqual(['ok']);
  expect(rowsOf(file, 'PRAGMA foreign_key_check')).toEqual([]);
  expect(rowsOf(file, 'SELECT id FROM runs')).toHaveLength(rowsOf(file, 'SELECT 1 FROM run_contents').length);
}

test('killing a batch at any moment loses no run that it reported as saved', async () => {
  const workspace = newWorkspace();
  const random = new Random(5);
  const batch = jobFile(Array(2000).fill(quickJob()));
  const reported = [];
  for (let round = 0; round < 5; round++) {
    const { child, ended } = start(['run', batch, '--workspace', workspace, '--workers', '1']);
    // The first kill comes as the workspace is being made.
    if (round === 0) await expect.poll(() => existsSync(workspace), { ...PATIENCE, interval: 1 }).toBe(true);
    else await once(child.stdout, 'data').then(() => setTimeout(100 * random.uniform()));
    child.kill('SIGKILL');
    const { status, stdout } = await ended;
    expect(status).toBeNull();
    reported.push(...[...stdout.matchAll(/saved as run (\d+)\)/g)].map(([, id]) => Number(id)));
  }
  expectSound(workspace);
  expect(new Set(reported).size).toBe(reported.length);
  expect(reported.length).toBeGreaterThan(3);
  const workstation = openWorkstation(workspace);
  for (const run of reported)
    expect((await workstation.call('runs.get', { run })).result.maturity).toBe('2029-06-20');
  expect((await workstation.call('runs.rerun', { run: reported.at(-1) })).matches).toBe(true);
});

test('a job that the command line was killed in shows as interrupted, and not before', async () => {
  const workstation = openWorkstation();
  const command = (...args) => counterweight(...args, '--workspace', workstation.file);
  await workstation.call('workspace.describe', {});
  const { child, ended, output } = start(['run', jobFile(endlessJob()), '--workspace', workstation.file]);
  await expect
    .poll(() => rowsOf(workstation.file, 'SELECT kind FROM unfinished_jobs'), PATIENCE)
    .toEqual(['hybrid']);
  expect(await workstation.call('jobs.interrupted', {})).toEqual([]);
  child.kill('SIGKILL');
  await ended;
  expect([output.stdout, output.stderr]).toEqual(['', expect.stringMatching(/: \d+%/)]);
  expect((await command('list')).stdout).toMatch(/Interrupted: hybrid.*dismiss 1/);
  expect((await command('dismiss', '1')).status).toBe(0);
  expect((await command('list', '--interrupted', '--json')).json()).toEqual([]);
});

test('killing the app keeps its runs, shows its job as interrupted and leaves no worker', async () => {
  const workspace = newWorkspace();
  const app = await serve(workspace);
  const { ticket } = (await app.call('jobs.run', quickJob())).value;
  await app.call('runs.save', { ticket, name: 'Kept' });
  const lost = app.call('jobs.run', endlessJob()).catch(() => 'lost');
  await expect
    .poll(() => rowsOf(workspace, 'SELECT kind FROM unfinished_jobs'), PATIENCE)
    .toEqual(['hybrid']);
  app.child.kill('SIGKILL');
  // Workers share the app's standard error, so it closes only when they too have gone.
  await app.ended;
  expect(await lost).toBe('lost');

  const again = await serve(workspace);
  expect((await again.call('runs.list')).value.runs).toMatchObject([{ name: 'Kept' }]);
  expect((await again.call('jobs.interrupted')).value).toMatchObject([endlessJob()]);
  expectSound(workspace);
});

test('the window and two command lines make and fill one workspace at once', async () => {
  const workspace = newWorkspace();
  const batch = jobFile(Array(60).fill(quickJob()));
  const batches = [1, 2].map(() =>
    counterweight('run', batch, '--json', '--workers', '1', '--workspace', workspace),
  );
  const app = await serve(workspace);
  let isBusy = true;
  const outcomes = Promise.all(batches).finally(() => (isBusy = false));
  const ids = [];
  do {
    const { ticket } = (await app.call('jobs.run', quickJob())).value;
    ids.push((await app.call('runs.save', { ticket })).value.id);
  } while (isBusy);
  for (const { status, json } of await outcomes) {
    expect(status).toBe(0);
    ids.push(...json().map(({ id }) => id));
  }
  expect(new Set(ids).size).toBe(ids.length);
  expect((await app.call('runs.list', { limit: 0 })).value.total).toBe(ids.length);
  expectSound(workspace);
});
