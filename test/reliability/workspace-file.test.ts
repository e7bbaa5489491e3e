import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MIGRATIONS, openDatabase } from '../../src-main/store/database.ts';
import { boundByPermissions, counterweight, jobFile, start, withFilesUpTo } from '../support/command-line.ts';
import { newFolder, openWorkstation, quickJob, refused, saveJobs } from '../support/workstation.ts';

async function savedWorkspace() {
  const workstation = openWorkstation();
  await saveJobs(workstation, quickJob({}, { name: 'Kept' }), quickJob({ maturity: '1Y' }));
  workstation.close();
  return workstation.file;
}

/** Every file beside the workspace, itself included. */
const folderOf = (file) =>
  Object.fromEntries(
    readdirSync(dirname(file)).map((name) => [name, readFileSync(join(dirname(file), name), 'base64')]),
  );

function withDatabase(file, use) {
  const database = new Sqlite(file);
  try {
    return use(database);
  } finally {
    database.close();
  }
}

const rewrite = (file, change) => writeFileSync(file, change(readFileSync(file)));

test.each([
  [
    'from a newer release',
    (file) => withDatabase(file, (db) => db.pragma('user_version = 99')),
    'newer Counterweight',
  ],
  [
    'of another program',
    (file) => withDatabase(file, (db) => db.pragma('application_id = 7')),
    'not a Counterweight',
  ],
  ['that is text', (file) => writeFileSync(file, 'Date,Close\n'.repeat(100)), 'not a Counterweight'],
  [
    'that is cut short',
    (file) => rewrite(file, (bytes) => bytes.subarray(0, bytes.length / 2)),
    'is damaged',
  ],
  [
    'with a page overwritten',
    (file) => rewrite(file, (bytes) => bytes.fill(0xff, 8192, 12288)),
    'is damaged',
  ],
])('a file %s is refused and left untouched', async (_, spoil, message) => {
  const file = await savedWorkspace();
  spoil(file);
  const before = folderOf(file);
  const { status, stderr } = await counterweight('run', jobFile(quickJob()), '--workspace', file);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).toContain(file);
  expect(folderOf(file)).toEqual(before);
});

test('damage inside one run is reported as damage, and the others still open', async () => {
  const file = await savedWorkspace();
  const spoil = (text) => text.replaceAll('"maturity":"1Y"', '"maturity"?"1Y"');
  rewrite(file, (bytes) => Buffer.from(spoil(bytes.toString('latin1')), 'latin1'));
  const workstation = openWorkstation(file);
  expect((await refused(workstation.call('runs.get', { run: 2 }))).message).toContain('is damaged');
  expect((await workstation.call('runs.get', { run: 1 })).name).toBe('Kept');
});

test('a folder is not taken for a workspace', async () => {
  const refusal = await refused(openWorkstation(newFolder()).call('runs.list', {}));
  expect(refusal.message).toContain('cannot be opened');
});

test.skipIf(process.platform === 'win32')(
  'a full disk refuses the save, and keeps every earlier run',
  async () => {
    const file = await savedWorkspace();
    const args = [
      'run',
      jobFile(Array(80).fill(quickJob())),
      '--json',
      '--workers',
      '1',
      '--workspace',
      file,
    ];
    const { status, json } = await start(args, { through: withFilesUpTo(statSync(file).size) }).ended;
    const saved = json().filter((outcome) => outcome.id);
    expect(status).toBe(2);
    expect(json().at(-1).error.message).toContain('the disk is full');

    const workstation = openWorkstation(file);
    expect((await workstation.call('runs.list', {})).total).toBe(2 + saved.length);
    expect(withDatabase(file, (database) => database.pragma('integrity_check', { simple: true }))).toBe('ok');
    expect(await saveJobs(workstation, quickJob())).toEqual([3 + saved.length]);
  },
);

describe.runIf(boundByPermissions())('without permission to write', () => {
  test.each([
    ['the folder', (file) => [dirname(file), file]],
    ['the file', (file) => [file, file]],
    ['the folder of a new workspace', (file) => [dirname(file), `${file}.new`]],
  ])('to %s, the message says so and nothing changes', async (_, paths) => {
    const file = await savedWorkspace();
    const [locked, workspace] = paths(file);
    const before = folderOf(file);
    chmodSync(locked, 0o555);
    onTestFinished(() => chmodSync(locked, 0o755));
    const args = ['run', jobFile(quickJob()), '--workspace', workspace];
    const { status, stderr } = await start(args, { through: boundByPermissions() }).ended;
    expect([status, stderr]).toEqual([2, expect.stringContaining('read-only')]);
    expect(folderOf(file)).toEqual(before);
  });
});

describe('a migration', () => {
  const format = MIGRATIONS.length;
  const addColumn = 'ALTER TABLE runs ADD COLUMN desk TEXT;';
  const state = (file) =>
    withDatabase(file, (database) => ({
      format: database.pragma('user_version', { simple: true }),
      hasColumn: 'desk' in database.prepare('SELECT * FROM runs').get(),
    }));

  test('first makes a backup that the earlier release opens, and never overwrites one', async () => {
    const file = await savedWorkspace();
    writeFileSync(`${file}.format-${format}.backup`, 'An earlier backup');
    openDatabase(file, [...MIGRATIONS, addColumn]).close();
    expect(state(file)).toEqual({ format: format + 1, hasColumn: true });
    expect(readFileSync(`${file}.format-${format}.backup`, 'utf8')).toBe('An earlier backup');
    const backup = openWorkstation(`${file}.format-${format}-2.backup`);
    expect((await backup.call('runs.rerun', { run: 'Kept' })).matches).toBe(true);
  });

  test('that fails half way leaves the old format whole', async () => {
    const file = await savedWorkspace();
    expect(() => openDatabase(file, [...MIGRATIONS, addColumn, 'DROP TABLE absent;'])).toThrow('absent');
    expect(state(file)).toEqual({ format, hasColumn: false });
  });
});
