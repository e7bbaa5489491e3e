import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { backupFolder, keepDailyBackup, listBackups } from '../../src-main/store/backups.ts';
import { counterweight, jobFile } from '../support/command-line.ts';
import {
  newFolder,
  newWorkspace,
  openWorkstation,
  quickJob,
  refused,
  saveJobs,
} from '../support/workstation.ts';

const names = async (workstation) => (await workstation.call('runs.list', {})).runs.map(({ name }) => name);

async function withRun(name = 'First') {
  const workstation = openWorkstation();
  await saveJobs(workstation, quickJob({}, { name }));
  return workstation;
}

test('the last five days of work are kept, and an idle day or a second call adds none', async () => {
  const workstation = await withRun();
  const { file, store } = workstation;
  await workstation.call('backups.make', {});
  for (let day = 1; day <= 7; day++) {
    const [morning, noon] = [9, 12].map((hour) => new Date(2025, 2, day, hour));
    await saveJobs(workstation, quickJob());
    utimesSync(file, morning, morning);
    await keepDailyBackup(store.database, noon);
    utimesSync(join(backupFolder(file), `2025-03-0${day}.counterweight`), noon, noon);
  }
  for (const day of [7, 8]) await keepDailyBackup(store.database, new Date(2025, 2, day, 15));
  const [manual, ...daily] = listBackups(file);
  expect(manual.reason).toBe('manual');
  expect(daily.map(({ name }) => name.slice(8, 10))).toEqual(['07', '06', '05', '04', '03']);
  expect(await names(openWorkstation(join(backupFolder(file), daily[0].name)))).toHaveLength(8);
});

test('a command makes the day’s backup, and only warns if it cannot', async () => {
  const [workspace, blocked] = [newWorkspace(), newWorkspace()];
  writeFileSync(backupFolder(blocked), 'A file in the folder’s place');
  const run = (file) => counterweight('run', jobFile(quickJob()), '--workspace', file);
  expect(await run(workspace)).toMatchObject({ status: 0, stderr: '' });
  expect(listBackups(workspace)).toMatchObject([{ reason: 'daily' }]);
  expect(await run(blocked)).toMatchObject({ status: 0, stderr: expect.stringMatching(/Warning: .*backup/) });
});

test('backup --out writes one whole file while the workspace is in use, and never over it', async () => {
  const { file } = await withRun();
  const out = join(newFolder(), 'nightly', 'copy.counterweight');
  const backUp = (to, from = file) => counterweight('backup', '--out', to, '--workspace', from);
  expect((await backUp(out)).status).toBe(0);
  expect(readdirSync(dirname(out))).toEqual(['copy.counterweight']);
  expect((await openWorkstation(out).call('runs.rerun', { run: 'First' })).matches).toBe(true);
  expect((await backUp(file)).stderr).toContain('the workspace itself');
  expect((await backUp(out)).stderr).toContain('in use');
  expect((await backUp(out, newWorkspace())).stderr).toContain('There is no workspace');
});

test('a restore reaches every process, drops unsaved results, and can be undone', async () => {
  const workstation = await withRun();
  const other = openWorkstation(workstation.file);
  await workstation.call('backups.make', {});
  await saveJobs(other, quickJob({}, { name: 'Second' }));
  const { ticket } = await workstation.call('jobs.run', quickJob());
  const restoreNewest = () =>
    workstation.call('backups.restore', { name: listBackups(workstation.file)[0].name });
  await restoreNewest();
  expect([await names(workstation), await names(other)]).toEqual([['First'], ['First']]);
  await refused(workstation.call('runs.save', { ticket }));
  expect(listBackups(workstation.file)[0].reason).toBe('before-restore');
  await restoreNewest();
  expect(await names(workstation)).toEqual(['Second', 'First']);
  expect(await saveJobs(workstation, quickJob())).toEqual([3]);
});

test('a damaged backup, or a path in place of a name, changes nothing', async () => {
  const workstation = await withRun();
  const { file } = await workstation.call('backups.make', {});
  writeFileSync(file, readFileSync(file).fill(0xff, 8192, 12288));
  const restore = (name) => refused(workstation.call('backups.restore', { name }));
  expect((await restore(listBackups(workstation.file)[0].name)).message).toContain('is damaged');
  expect((await restore('../test.counterweight')).message).toContain('There is no backup');
  expect(await names(workstation)).toEqual(['First']);
});

test('the command line restores a workspace that no longer opens, and keeps the damaged file', async () => {
  const workstation = await withRun();
  await workstation.backUpDaily();
  workstation.close();
  const { file } = workstation;
  writeFileSync(file, readFileSync(file).subarray(0, 20_000));
  const command = (...args) => counterweight('backup', ...args, '--json', '--workspace', file);
  const [{ name }] = (await command('--list')).json();
  expect(existsSync((await command('--restore', name)).json().kept)).toBe(true);
  expect(await names(openWorkstation(file))).toEqual(['First']);
});
