/** What the desktop remembers outside any workspace. Drafts are kept in the workspace itself. */
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { app } from 'electron';
import { z } from 'zod';
import { log } from './log.ts';

const schema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional(),
  maximized: z.boolean().default(false),
  /** The newest first. */
  workspaces: z.array(z.string()).default([]),
  /** Where the last file was opened or saved. */
  folder: z.string().optional(),
});

type Preferences = z.infer<typeof schema>;

const file = () => join(app.getPath('userData'), 'preferences.json');

export function preferences(): Preferences {
  try {
    return schema.parse(JSON.parse(readFileSync(file(), 'utf8')));
  } catch {
    return schema.parse({});
  }
}

export function remember(changes: Partial<Preferences>): void {
  try {
    mkdirSync(dirname(file()), { recursive: true });
    writeFileSync(`${file()}.partial`, JSON.stringify({ ...preferences(), ...changes }));
    renameSync(`${file()}.partial`, file());
  } catch (error) {
    log(`Preferences were not saved: ${String(error)}`);
  }
}
