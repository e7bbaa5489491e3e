import type { Parameters } from '../../../src-main/workstation/api.ts';
import { call } from '../../host/api.ts';
import { chooseFiles } from '../../state/importing.svelte.ts';
import { go } from '../../state/navigation.svelte.ts';
import { openFiles } from '../../state/open-files.ts';
import { attempt, toast } from '../../state/toasts.svelte.ts';
import { workspace } from '../../state/workspace.svelte.ts';

/** Repeats a run on newer data, and shows the new run beside the old. */
export async function refreshRun(
  run: number,
  { replace, files = [] }: Pick<Parameters<'runs.refresh'>, 'replace'> & { files?: File[] } = {},
): Promise<void> {
  const runs = await attempt('Refreshing', async (options) =>
    call('runs.refresh', { run, replace, files: await openFiles(files, options) }, options),
  );
  if (!runs) return;
  if (runs.length === 0)
    return toast('Nothing is newer than the data of the last run.', {
      label: 'Choose new files…',
      run: () => refreshFromFiles(run),
    });
  await workspace.changed();
  toast(
    `Saved ${runs.length === 1 ? 'one new run' : `${runs.length} new runs`}. Here is the last beside the old one.`,
  );
  go({ screen: 'compare', ids: [run, runs[runs.length - 1].id] });
}

export async function refreshFromFiles(run: number): Promise<void> {
  const files = await chooseFiles(true);
  if (files.length > 0) await refreshRun(run, { files });
}
