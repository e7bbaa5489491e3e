import type { Store } from '../store/store.ts';
import type { Pool, TaskOptions } from '../workers/pool.ts';
import type { BackupHandlers } from './backup-api.ts';

/** What the parts of the workstation share. */
export interface Services {
  /** Opened on first use, so that a job that is not saved needs no workspace. */
  readonly store: Store;
  readonly pool: Pool;
  readonly backups: BackupHandlers;
  readonly version: string;
  readonly examplesFolder: string;
}

/** Goes with one call. */
export type Call = Pick<TaskOptions, 'signal' | 'onProgress'>;
