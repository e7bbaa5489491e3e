import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { app } from 'electron';

const MAX_LOG_BYTES = 1e6;

export const logFile = () => join(app.getPath('logs'), 'counterweight.log');

/** Starts, workspaces and faults. No input or result is logged. */
export function log(message: string): void {
  try {
    const file = logFile();
    mkdirSync(dirname(file), { recursive: true });
    if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES)
      renameSync(file, `${file}.old`);
    appendFileSync(file, `${new Date().toISOString()} ${message.trimEnd()}\n`);
  } catch {
    console.error(message);
  }
}
