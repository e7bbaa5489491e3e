/** Copies of a workspace, in a folder beside it. Each is a whole workspace in one file. */
import { copyFileSync, existsSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { Refusal } from '../../src-core/errors.ts';
import { BUSY_TIMEOUT_MS, checkWorkspace, DAMAGED, makeFolder, openDatabase } from './database.ts';

export const DAILY_BACKUPS = 5;
/** About 16 MB, between which the process attends to other work. */
const PAGES_AT_ONCE = 4096;
const EXTENSION = '.counterweight';
const NAME = /^\d{4}-\d\d-\d\d(?:-\d{6}(?:-\d+)?-(manual|before-restore))?\.counterweight$/;

export interface Backup {
  name: string;
  /** Only daily ones are ever removed. */
  reason: 'daily' | 'manual' | 'before-restore';
  /** ISO 8601, in UTC. */
  madeAt: string;
  bytes: number;
}

export const backupFolder = (file: string) => `${file}.backups`;

/** "2025-03-31-174502", by the user's clock. */
function stamp(time: Date): string {
  const local = new Date(time.getTime() - 60_000 * time.getTimezoneOffset()).toISOString();
  return `${local.slice(0, 10)}-${local.slice(11, 19).replaceAll(':', '')}`;
}

/** The newest first. */
export function listBackups(file: string): Backup[] {
  const folder = backupFolder(file);
  return (existsSync(folder) ? readdirSync(folder) : [])
    .flatMap((name) => {
      const match = NAME.exec(name);
      const status = match && statSync(join(folder, name), { throwIfNoEntry: false });
      const reason = (match?.[1] ?? 'daily') as Backup['reason'];
      return status ? [{ name, reason, madeAt: status.mtime.toISOString(), bytes: status.size }] : [];
    })
    .sort((a, b) => b.madeAt.localeCompare(a.madeAt) || b.name.localeCompare(a.name));
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}

/** A consistent copy, whoever else is writing. It takes its name only when it is complete. */
export async function copyWorkspace(database: Database, target: string): Promise<void> {
  if (['', '-wal', '-shm'].some((suffix) => isSameFile(target, database.name + suffix)))
    throw new Refusal(`${target} is the workspace itself. Name another file.`, 'out');
  // SQLite would replay that log into the copy.
  if (existsSync(`${target}-wal`))
    throw new Refusal(`${target} is a workspace that is in use. Name another file.`, 'out');
  const partial = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.partial`);
  try {
    makeFolder(dirname(target));
    await database.backup(partial, { progress: () => PAGES_AT_ONCE });
    const copy = new Sqlite(partial, { fileMustExist: true });
    try {
      // So that reading the copy leaves no log beside it.
      copy.pragma('journal_mode = DELETE');
    } finally {
      copy.close();
    }
    renameSync(partial, target);
  } catch (error) {
    if (existsSync(partial)) for (const suffix of ['', '-journal']) rmSync(partial + suffix, { force: true });
    throw new Refusal(`The backup ${target} could not be written: ${(error as Error).message}.`, 'out');
  }
}

export async function makeBackup(database: Database, reason: Exclude<Backup['reason'], 'daily'>) {
  const start = join(backupFolder(database.name), stamp(new Date()));
  let path = `${start}-${reason}${EXTENSION}`;
  for (let count = 2; existsSync(path); count++) path = `${start}-${count}-${reason}${EXTENSION}`;
  await copyWorkspace(database, path);
  return path;
}

/** Days on which nothing changed make no backup, so they push out no older one. */
export async function keepDailyBackup(database: Database, now = new Date()): Promise<void> {
  const file = database.name;
  const daily = () => listBackups(file).filter(({ reason }) => reason === 'daily');
  const path = join(backupFolder(file), stamp(now).slice(0, 10) + EXTENSION);
  const [newest] = daily();
  const isUnchanged = newest && Date.parse(newest.madeAt) > statSync(file).mtimeMs + 1;
  const hasWork = database.prepare('SELECT 1 FROM runs UNION ALL SELECT 1 FROM data_sets LIMIT 1').get();
  if (existsSync(path) || isUnchanged || !hasWork) return;
  await copyWorkspace(database, path);
  for (const { name } of daily().slice(DAILY_BACKUPS))
    rmSync(join(backupFolder(file), name), { force: true });
}

/** Null if the workspace is too damaged to be opened. */
function openUnlessDamaged(file: string): Database | null {
  try {
    return openDatabase(file);
  } catch (error) {
    if (error instanceof Refusal && error.code === DAMAGED) return null;
    throw error;
  }
}

/**
 * Puts a backup in the workspace's place, and returns where what was there is kept. The pages are written through
 * SQLite in one transaction, so other processes that have the workspace open see either the old or the new.
 */
export async function restoreBackup(file: string, backup: string): Promise<string> {
  if (!existsSync(backup)) throw new Refusal(`There is no backup ${backup}.`, 'restore');
  if (isSameFile(file, backup)) throw new Refusal(`${backup} is the workspace itself.`, 'restore');
  const source = checkWorkspace(resolve(backup));
  try {
    const present = openUnlessDamaged(file);
    if (present) {
      const kept = await makeBackup(present, 'before-restore').finally(() => present.close());
      await writeInto(source, file);
      return kept;
    }
    const kept = `${file}.damaged-${stamp(new Date())}`;
    copyFileSync(file, kept);
    if (existsSync(`${file}-wal`)) renameSync(`${file}-wal`, `${kept}-wal`);
    rmSync(`${file}-shm`, { force: true });
    await copyWorkspace(source, file);
    return kept;
  } finally {
    source.close();
  }
}

async function writeInto(source: Database, file: string): Promise<void> {
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  // A backup that finds the file locked at its first step reports that it has copied all of no pages.
  while ((await source.backup(file, { progress: () => 2 ** 30 })).totalPages === 0) {
    if (Date.now() > deadline) throw Object.assign(new Error('Locked'), { code: 'SQLITE_BUSY' });
    await new Promise((resume) => setTimeout(resume, 50));
  }
}
