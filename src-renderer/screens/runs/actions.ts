import type { RunLabels } from '../../../src-core/report/run.ts';
import { call } from '../../host/api.ts';
import { attempt, toast } from '../../state/toasts.svelte.ts';
import { workspace } from '../../state/workspace.svelte.ts';

export async function relabel(run: number, labels: Partial<RunLabels>): Promise<void> {
  await attempt('Saving', () => call('runs.relabel', { run, ...labels }));
  await workspace.changed();
}

export async function deleteRuns(runs: number[], restore = false): Promise<void> {
  if (!(await attempt('Deleting', () => call('runs.delete', { runs, restore })))) return;
  await workspace.changed();
  const what = runs.length === 1 ? `run #${runs[0]}` : `${runs.length} runs`;
  toast(
    `${restore ? 'Restored' : 'Deleted'} ${what}.`,
    restore ? undefined : { label: 'Undo', run: () => deleteRuns(runs, true) },
  );
}

const LOCAL_TIME = new Intl.DateTimeFormat('sv-SE', { dateStyle: 'short', timeStyle: 'short' });

/** "2024-06-28 14:05", by the user's own clock. */
export const localTime = (iso: string) => LOCAL_TIME.format(new Date(iso));
