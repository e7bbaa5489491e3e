import { uptime } from 'node:os';
import type { Database } from 'better-sqlite3';
import type { InterruptedJob } from '../workstation/api.ts';
import { withoutWaiting } from './database.ts';
import { parseStored } from './stored-json.ts';

interface Row {
  id: number;
  kind: string;
  started_at: string;
  process_id: number | null;
  input: string;
}

function isRunning({ process_id: processId, started_at: startedAt }: Row): boolean {
  if (processId === null) return false;
  // Process ids are used again after a restart of the machine, or of a container.
  const secondsAlive = processId === process.pid ? process.uptime() : uptime();
  if (Date.now() - Date.parse(startedAt) > 1000 * (secondsAlive + 1)) return false;
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Long jobs while they run, so that one cut short by a crash can be found and run again. */
export class UnfinishedJobs {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  add(kind: string, input: unknown, startedAt: string): number {
    const insert = this.database.prepare(
      'INSERT INTO unfinished_jobs (kind, started_at, process_id, input) VALUES (?, ?, ?, ?)',
    );
    // The note is not worth a frozen window.
    const added = withoutWaiting(this.database, () =>
      insert.run(kind, startedAt, process.pid, JSON.stringify(input)),
    );
    return Number(added.lastInsertRowid);
  }

  markInterrupted(id: number): void {
    this.database.prepare('UPDATE unfinished_jobs SET process_id = NULL WHERE id = ?').run(id);
  }

  remove(id: number): void {
    this.database.prepare('DELETE FROM unfinished_jobs WHERE id = ?').run(id);
  }

  interrupted(): InterruptedJob[] {
    return this.database
      .prepare<[], Row>('SELECT * FROM unfinished_jobs ORDER BY id DESC')
      .all()
      .filter((row) => !isRunning(row))
      .map(({ id, kind, started_at, input }) => ({
        id,
        kind,
        startedAt: started_at,
        input: parseStored(input),
      }));
  }
}
