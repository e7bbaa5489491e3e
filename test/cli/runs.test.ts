import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { counterweight, start, withFilesUpTo } from '../support/command-line.ts';
import { newFolder, newWorkspace, openWorkstation, quickJob, saveJobs } from '../support/workstation.ts';

let workstation;
const command = (...args) => counterweight(...args, '--workspace', workstation.file);
const listed = async (...flags) => (await command('list', '--json', ...flags)).json().map((run) => run.id);

beforeEach(async () => {
  workstation = openWorkstation();
  await saveJobs(
    workstation,
    quickJob({ quotedSpread: 0.03 }, { name: 'Wide', tags: ['desk'] }),
    quickJob({ quotedSpread: 0.02 }, { name: 'Tight \u001b[2J' }),
  );
});

test('list filters and sorts, and sends no control character to the terminal', async () => {
  expect((await command('list', '--json')).json()).toMatchObject([{ id: 2, kind: 'cds' }, { id: 1 }]);
  expect(await listed('--sort', 'answer', '--kind', 'cds', '--limit', '1')).toEqual([1]);
  const { stdout } = await command('list', '--search', 'tight');
  expect(stdout).toContain('Tight');
  expect(stdout).not.toMatch(/Wide|[^\P{Cc}\n]/u);
});

test('show gives the whole run', async () => {
  const { input, result, uid } = await workstation.call('runs.get', { run: 1 });
  expect((await command('show', 'Wide', '--json')).json()).toMatchObject({ id: 1, uid, input, result });
  expect((await command('show', '1')).stdout).toMatch(/SUMMARY[^]*INPUTS[^]*Quoted spread +300 bp/);
  expect(await command('show', '9')).toMatchObject({ status: 2, stdout: '' });
});

test('compare takes a baseline and a switch for differences only', async () => {
  const { stdout } = await command('compare', '1', '2', '--baseline', '2', '--differences-only');
  expect(stdout).toMatch(/Quoted spread +200 bp +300 bp +100 bp +50\.0/);
  expect(stdout).not.toContain('Notional');
  expect((await command('compare', '1')).status).toBe(2);
});

test('label, delete and restore', async () => {
  const changes = ['--name', 'New', '--tag', 'a', '--untag', 'desk', '--note', 'Seen', '--star'];
  const { json } = await command('label', '1', ...changes, '--json');
  expect(json()).toMatchObject({ name: 'New', tags: ['a'], note: 'Seen', starred: true });
  expect((await command('delete', '1')).stdout).toContain('counterweight restore 1');
  expect(await listed('--deleted')).toEqual([1]);
  await command('restore', '1');
  expect(await listed('--starred', '--tag', 'a')).toEqual([1]);
});

test('rerun exits with 0 when the numbers match and 3 when they do not', async () => {
  expect(await command('rerun', '1')).toMatchObject({ status: 0, stdout: expect.stringContaining('match') });
  const run = workstation.store.runs.get(1);
  workstation.store.runs.add({ ...run, uid: 'older', result: { ...run.result, upfront: 1 } });
  expect(await command('rerun', '3')).toMatchObject({
    status: 3,
    stdout: expect.stringContaining('upfront'),
  });
});

test.each([
  ['pdf', '%PDF-'],
  ['HTML', '<!doctype html>'],
  ['xlsx', 'PK'],
  ['csv', '\uFEFFComparison of 2 runs'],
  ['json', '['],
])('export takes the format %s from the extension', async (extension, opening) => {
  const out = join(newFolder(), `report.${extension}`);
  expect((await command('export', '1', '2', '--out', out)).status).toBe(0);
  expect(readFileSync(out, 'utf8').slice(0, opening.length)).toBe(opening);
});

test('a bundle goes to another workspace and reruns there', async () => {
  const [out, other] = [join(newFolder(), 'desk.cwbundle'), newWorkspace()];
  await command('export', '--tag', 'desk', '--out', out);
  expect((await counterweight('import', out, '--workspace', other)).stdout).toContain('1 added');
  expect((await counterweight('rerun', 'Wide', '--workspace', other)).status).toBe(0);
});

test('a refused export writes nothing and keeps the old file', async () => {
  const folder = newFolder();
  const old = join(folder, 'old.pdf');
  writeFileSync(old, 'Last month');
  mkdirSync(join(folder, 'taken.csv'));
  for (const [message, ...args] of [
    ['no run "9"', '9', '--out', old],
    ['Name the runs', '--out', old],
    ['must end in', '1', '--out', join(folder, 'report.docx')],
    ['no such file or folder', '1', '--out', join(folder, 'absent', 'report.csv')],
    ['Cannot write', '1', '--out', join(folder, 'taken.csv')],
  ])
    expect(await command('export', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  expect(readdirSync(folder).sort()).toEqual(['old.pdf', 'taken.csv']);
  expect(readFileSync(old, 'utf8')).toBe('Last month');
});

test.skipIf(process.platform === 'win32')('an export that runs out of room keeps the old file', async () => {
  const folder = newFolder();
  const out = join(folder, 'report.pdf');
  writeFileSync(out, 'Last month');
  const args = ['export', '1', '--out', out, '--workspace', workstation.file];
  const { status, stderr } = await start(args, { through: withFilesUpTo(10_000) }).ended;
  expect([status, stderr]).toEqual([2, expect.stringContaining(`Cannot write ${out}`)]);
  expect(readdirSync(folder)).toEqual(['report.pdf']);
  expect(readFileSync(out, 'utf8')).toBe('Last month');
});
