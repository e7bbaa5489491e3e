/** What the Desk screen does. A desk that is being put together, or changed, is a draft until it is valued. */
import type { JsonObject } from '../../../src-core/jobs/framework/paths.ts';
import type { RunSummary } from '../../../src-core/report/run.ts';
import { call, troubleOf, type CallOptions } from '../../host/api.ts';
import { importFiles } from '../../state/importing.svelte.ts';
import { currentRoute, go } from '../../state/navigation.svelte.ts';
import { openFile, type Incoming } from '../../state/open-files.ts';
import { remember, setting } from '../../state/settings.svelte.ts';
import { attempt, report, toast } from '../../state/toasts.svelte.ts';
import { workspace } from '../../state/workspace.svelte.ts';

export interface Draft {
  input: JsonObject;
  /** The run whose history it will join. */
  after?: number;
}

export const SAMPLE = 'sample-workspace';

/** It ends a day before the sample's files do, so that there is a day to refresh. */
const SAMPLE_MONTH = { from: '2024-05-28', to: '2024-06-27' };

export const deskDraft = () => setting<Draft | null>('desk:draft', null);
export const setDeskDraft = (draft: Draft | null) => remember('desk:draft', draft);

async function showNew(run: RunSummary | undefined): Promise<void> {
  if (!run) return;
  setDeskDraft(null);
  remember('desk:shown', run.id);
  const newest = await call('runs.newest', { run: run.id }).catch(() => run);
  await workspace.changed();
  go({ screen: 'desk', ...(newest.id !== run.id && { id: run.id }) });
}

/** The run that the route names, or else the newest of the desk that was last valued or chosen. */
export async function shownDesk(
  options?: CallOptions,
): Promise<{ desks: RunSummary[]; id: number | undefined }> {
  const [route, last] = [currentRoute(), setting('desk:shown', 0)];
  const desks = await call('desk.list', {}, options);
  if (route.screen === 'desk' && route.id) return { desks, id: route.id };
  const newest =
    last && desks.length > 1 ? await call('runs.newest', { run: last }, options).catch(() => null) : null;
  return { desks, id: (desks.find(({ id }) => id === newest?.id) ?? desks.at(0))?.id };
}

export async function valueDesk(draft: Draft): Promise<void> {
  await showNew(await attempt('Valuing the desk', (options) => call('desk.run', draft, options)));
}

/** The desk shows as soon as it has two days. The rest of its month follows. */
export async function loadSample(): Promise<void> {
  const run = await attempt('Building the sample', async (options) => {
    const [{ id }] = await call('examples.run', { name: SAMPLE }, options);
    return (await call('runs.refresh', { run: id, asOf: SAMPLE_MONTH.to }, options)).at(-1);
  });
  await showNew(run);
  if (!run) return;
  await attempt('Filling in its history', (options) =>
    call('desk.fill', { run: run.id, ...SAMPLE_MONTH }, options),
  );
  await workspace.changed();
}

async function refresh(run: number, files: number[], options: CallOptions): Promise<void> {
  const runs = await call('runs.refresh', { run, files }, options);
  if (runs.length > 0) return showNew(runs.at(-1));
  toast(
    files.length > 0
      ? 'Those files hold nothing new.'
      : 'Nothing is newer. If there are new files, drop them here.',
  );
}

export const refreshDesk = (run: number) => attempt('Refreshing', (options) => refresh(run, [], options));

/** Files that are named like a desk's own refresh it. Any others go into its draft, or start one. */
export async function dropOnDesk(sources: (File | Incoming)[], isAdding = false): Promise<void> {
  const bundles: typeof sources = [];
  await attempt('Reading the files', async (options) => {
    const files: number[] = [];
    for (const source of sources) {
      const { file, isBundle } = await openFile(source, options);
      if (isBundle) bundles.push(source);
      else files.push(file);
    }
    if (files.length === 0) return;
    let draft = deskDraft();
    const { id } = await shownDesk(options);
    if (!draft && id) {
      try {
        if (!isAdding) return await refresh(id, files, options);
      } catch (error) {
        if (troubleOf(error).code !== 'unknown-file') throw error;
      }
      const newest = await call('runs.get', { run: (await call('runs.newest', { run: id })).id });
      const { asOf, ...input } = newest.request as JsonObject;
      draft = { input, after: newest.id };
    }
    const { input, unplaced } = await call('desk.add', { input: draft?.input ?? {}, files }, options);
    for (const { name, reason } of unplaced) report(`${name} was left out. ${reason}`);
    if (unplaced.length === files.length) return;
    setDeskDraft({ ...draft, input: input as JsonObject });
    go({ screen: 'desk', tab: 'names' });
  });
  await importFiles(bundles);
}
