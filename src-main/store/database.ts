import { accessSync, constants, existsSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { Refusal } from '../../src-core/errors.ts';
import { damage } from './stored-json.ts';

/** "CWGT", in the header of every workspace. */
const APPLICATION_ID = 0x43574754;
export const BUSY_TIMEOUT_MS = 10_000;
/** Checking a larger file would delay the start; its damage shows when the page is read. */
const LARGEST_CHECKED_BYTES = 32e6;

const sources = import.meta.glob<string>('../../db/*.sql', { query: '?raw', import: 'default', eager: true });

/** The n-th takes a workspace from format n − 1 to format n. */
export const MIGRATIONS = Object.keys(sources)
  .sort()
  .map((path) => sources[path]);

/** The code of the refusal of a workspace that a backup should replace. */
export const DAMAGED = 'damaged-workspace';

const TROUBLES: [RegExp, string, string?][] = [
  [
    /^(SQLITE_FULL|ENOSPC|EDQUOT|EFBIG|SQLITE_IOERR_(WRITE|SHMSIZE|FSYNC|DIR_FSYNC|TRUNCATE))/,
    'cannot be written: the disk is full or failing. Free some space and try again',
  ],
  [
    /^(SQLITE_READONLY|SQLITE_CANTOPEN|SQLITE_PERM|EACCES|EPERM|EROFS|ENOTDIR|EEXIST)/,
    'cannot be opened for writing: it or its folder is read-only or out of reach. Copy it to a folder that you can write to',
  ],
  [/^SQLITE_NOTADB/, 'is not a Counterweight workspace, or its start is damaged', DAMAGED],
  [/^SQLITE_CORRUPT/, 'is damaged. Restore a backup: "counterweight backup --list" shows them', DAMAGED],
  [/^SQLITE_IOERR/, 'cannot be read: its disk is failing or was disconnected'],
  [/^SQLITE_BUSY/, 'is locked by another program. Try again when that has finished'],
];

const codeOf = (error: unknown) => (error instanceof Error && 'code' in error ? String(error.code) : '');

export const isBusy = (error: unknown) => codeOf(error).startsWith('SQLITE_BUSY');

/** Fails at once where SQLite would block the process until another program gives up its lock. */
export function withoutWaiting<Result>(database: Database, work: () => Result): Result {
  database.pragma('busy_timeout = 0');
  try {
    return work();
  } finally {
    database.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
  }
}

/** Windows refuses to make the root of a drive, even though it is there. */
export function makeFolder(folder: string): void {
  if (!existsSync(folder)) mkdirSync(folder, { recursive: true });
}

/** A storage error in plain words. Any other error is returned as it is. */
export function explainStorageError(error: unknown, file: string): unknown {
  const [, trouble, code] = TROUBLES.find(([pattern]) => pattern.test(codeOf(error))) ?? [];
  return trouble
    ? new Refusal(`The workspace ${file} ${trouble}. Nothing in it was changed.`, null, [], code)
    : error;
}

const formatOf = (database: Database) => Number(database.pragma('user_version', { simple: true }));

function refuseUnusable(database: Database, file: string, latest: number, checkedBytes: number): void {
  const isEmpty = database.prepare('SELECT count(*) FROM sqlite_schema').pluck().get() === 0;
  if (!isEmpty && database.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new Refusal(`${file} is not a Counterweight workspace. Nothing in it was changed.`);
  }
  if (formatOf(database) > latest) {
    throw new Refusal(
      `The workspace ${file} was saved by a newer Counterweight (format ${formatOf(database)}; this one reads up to ` +
        `${latest}). Upgrade to open it. Nothing in it was changed.`,
    );
  }
  if (statSync(file).size < checkedBytes && database.pragma('quick_check(1)', { simple: true }) !== 'ok') {
    throw damage('The integrity check failed');
  }
}

/** An earlier backup is kept: it may be of other work, as when an old copy was put back and used for a while. */
function backUp(database: Database, file: string, format: number): void {
  const nameOf = (count: number) => `${file}.format-${format}${count > 1 ? `-${count}` : ''}.backup`;
  let count = 1;
  while (existsSync(nameOf(count))) count++;
  const partial = `${nameOf(count)}.${process.pid}.partial`;
  try {
    database.prepare('VACUUM INTO ?').run(partial);
    // If another process has migrated meanwhile, this copy may be of the new format, and that process made the backup.
    if (formatOf(database) === format) renameSync(partial, nameOf(count));
  } finally {
    rmSync(partial, { force: true });
  }
}

function migrate(database: Database, file: string, migrations: string[]): void {
  const format = formatOf(database);
  if (format === migrations.length) return;
  if (format > 0) backUp(database, file, format);
  database
    .transaction(() => {
      // Another process may have migrated while this one waited for the lock.
      for (const migration of migrations.slice(formatOf(database))) database.exec(migration);
      database.pragma(`application_id = ${APPLICATION_ID}`);
      database.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}

/** Changing the journal mode does not wait for a lock as other statements do, so this waits for it. */
function useWriteAheadLog(database: Database): void {
  for (const deadline = Date.now() + BUSY_TIMEOUT_MS; ;) {
    try {
      database.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
}

/** Opens a workspace, creating or migrating it as needed. One that cannot be used is left as it was. */
export function openDatabase(file: string, migrations = MIGRATIONS): Database {
  let database: Database | undefined;
  try {
    makeFolder(dirname(file));
    // SQLite would open a read-only file, leave read-only logs beside it and fail only at the first save.
    if (existsSync(file)) accessSync(file, constants.W_OK);
    database = new Sqlite(file, { timeout: BUSY_TIMEOUT_MS });
    database.transaction(refuseUnusable)(database, file, migrations.length, LARGEST_CHECKED_BYTES);
    useWriteAheadLog(database);
    database.pragma('synchronous = FULL');
    // Each commit goes on from the log into the file, so that a copy of the file alone is whole.
    database.pragma('wal_autocheckpoint = 1');
    database.pragma('foreign_keys = ON');
    migrate(database, file, migrations);
    return database;
  } catch (error) {
    database?.close();
    throw explainStorageError(error, file);
  }
}

/** Opens a workspace only to be copied, after checking all of it. */
export function checkWorkspace(file: string): Database {
  let database: Database | undefined;
  try {
    database = new Sqlite(file, { fileMustExist: true });
    if (formatOf(database) === 0) throw new Refusal(`${file} is not a Counterweight workspace.`);
    refuseUnusable(database, file, MIGRATIONS.length, Infinity);
    return database;
  } catch (error) {
    database?.close();
    throw explainStorageError(error, file);
  }
}
