/** The workspace file alone is whole, however the program stops and whoever else has it open. */
import { once } from 'node:events';
import { copyFileSync, existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { describe, expect, onTestFinished, test } from 'vitest';
import { jobFile, serve, start } from '../support/command-line.ts';
import { endlessJob, newWorkspace, openWorkstation, quickJob } from '../support/workstation.ts';

function inCopy(file, sql = 'SELECT count(*) FROM runs') {
  const copy = newWorkspace();
  copyFileSync(file, copy);
  const database = new Sqlite(copy);
  try {
    expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
    return database.prepare(sql).pluck().get();
  } finally {
    database.close();
  }
}

const save = async (workstation) =>
  workstation.call('runs.save', { ticket: (await workstation.call('jobs.run', quickJob())).ticket });

function otherProgram(file, sql) {
  const database = new Sqlite(file).exec(sql);
  onTestFinished(() => void database.close());
  return database;
}

test('a copy of the file holds each run as soon as it is saved', async () => {
  const workstation = openWorkstation();
  for (let count = 1; count <= 5; count++) {
    await save(workstation);
    expect(inCopy(workstation.file)).toBe(count);
  }
});

test('a save that a reader held up reaches the file when the reader has gone', async () => {
  const workstation = openWorkstation();
  await save(workstation);
  const reader = otherProgram(workstation.file, 'BEGIN; SELECT * FROM runs');
  await save(workstation);
  expect(inCopy(workstation.file)).toBe(1);
  reader.exec('COMMIT');
  await expect.poll(() => inCopy(workstation.file), { timeout: 10_000 }).toBe(2);
});

test('while another program holds the write lock, calls are answered, and drafts and saves follow', async () => {
  const workstation = openWorkstation();
  await save(workstation);
  const writer = otherProgram(workstation.file, 'BEGIN IMMEDIATE');
  // The lock is held by this very process, so a write that blocked would never get it.
  for (const value of [1, 2]) await workstation.call('workspace.remember', { key: 'draft', value });
  const saving = save(workstation);
  await setTimeout(200);
  expect(await workstation.call('workspace.describe', {})).toMatchObject({ runs: 1, settings: { draft: 2 } });
  writer.exec('COMMIT');
  expect((await saving).id).toBe(2);
  expect(inCopy(workstation.file, 'SELECT value FROM settings')).toBe('2');
});

describe.skipIf(process.platform === 'win32')('a signal', () => {
  test.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGKILL'])(
    '%s, sent three times, leaves the app’s file whole',
    async (signal) => {
      const workspace = newWorkspace();
      const app = await serve(workspace);
      await app.call('runs.save', { ticket: (await app.call('jobs.run', quickJob())).value.ticket });
      for (let count = 0; count < 3; count++) app.child.kill(signal);
      await app.ended;
      expect([inCopy(workspace), existsSync(`${workspace}-wal`)]).toEqual([1, signal === 'SIGKILL']);
    },
  );

  test('stops a batch between two saves', async () => {
    const workspace = newWorkspace();
    const batch = jobFile(Array(3000).fill(quickJob()));
    const { child, ended } = start(['run', batch, '--workspace', workspace, '--workers', '1']);
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    const reported = (await ended).stdout.match(/saved as run/g).length;
    expect([child.signalCode, existsSync(`${workspace}-wal`)]).toEqual(['SIGINT', false]);
    expect(inCopy(workspace)).toBe(reported);
  });

  test('stops a long job at once', async () => {
    const { child, ended } = start(['run', jobFile(endlessJob()), '--workers', '1']);
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    await ended;
    expect(child.signalCode).toBe('SIGINT');
  });
});
