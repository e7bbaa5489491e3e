/** The API's methods on the workspace file itself. A request names a backup, and never a path. */
import { z } from 'zod';
import type { Backup } from '../store/backups.ts';

export { DAMAGED } from '../store/database.ts';

export const backupParameters = {
  'backups.list': z.strictObject({}),
  'backups.make': z.strictObject({}),
  'backups.restore': z.strictObject({ name: z.string().max(200) }),
};

export interface BackupResults {
  /** The newest first. `warning` says what is unsafe about the workspace's place, or why the last backup failed. */
  'backups.list': { folder: string; backups: Backup[]; warning: string | null };
  'backups.make': { file: string };
  /** Where the workspace as it was is kept. */
  'backups.restore': { kept: string };
}

export type BackupHandlers = {
  [Name in keyof BackupResults]: (
    parameters: z.infer<(typeof backupParameters)[Name]>,
  ) => Promise<BackupResults[Name]> | BackupResults[Name];
};
