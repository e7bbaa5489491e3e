<!-- The window's home: the newest run of a desk, its names and files, and its history. -->
<script lang="ts">
  import type { DeskResult } from '../../../src-core/jobs/desk/result.ts';
  import type { JsonObject } from '../../../src-core/jobs/framework/paths.ts';
  import Empty from '../../components/Empty.svelte';
  import Menu from '../../components/Menu.svelte';
  import { call } from '../../host/api.ts';
  import { chooseFiles } from '../../state/importing.svelte.ts';
  import { go } from '../../state/navigation.svelte.ts';
  import { query } from '../../state/query.svelte.ts';
  import { remember } from '../../state/settings.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import ExportMenu from '../runs/ExportMenu.svelte';
  import { deskDraft, dropOnDesk, refreshDesk, setDeskDraft, shownDesk } from './actions.ts';
  import History from './History.svelte';
  import Setup from './Setup.svelte';
  import Today from './Today.svelte';
  import Welcome from './Welcome.svelte';

  let { id, tab = 'today' }: { id?: number; tab?: string } = $props();

  const TABS = { today: 'Today', names: 'Names and files', history: 'History' };

  const shown = query((options) => workspace.fresh(shownDesk(options)));
  const shownId = $derived(shown.value?.id);
  const loaded = query((options) => (shownId ? call('runs.get', { run: shownId }, options) : undefined));
  const run = $derived(shownId ? loaded.value : undefined);
  const draft = $derived(deskDraft());
  const isNew = $derived(draft !== null && draft.after === undefined);
  const trouble = $derived(shown.trouble ?? loaded.trouble);
  let working = $state(false);

  async function refresh(of: number) {
    working = true;
    await refreshDesk(of);
    working = false;
  }

  function choose(desk: number) {
    remember('desk:shown', desk);
    setDeskDraft(null);
    go({ screen: 'desk', tab });
  }

  const others = $derived([
    {
      label: 'Choose new files…',
      detail: 'The same as dropping them here',
      run: async () => dropOnDesk(await chooseFiles(true)),
    },
    {
      label: 'Open the run',
      detail: 'Its record, its calibrations and its book',
      run: () => run && go({ screen: 'run', id: run.id }),
    },
    { label: 'New desk', detail: 'For another trade list', run: () => setDeskDraft({ input: {} }) },
    ...(shown.value?.desks ?? [])
      .filter((desk) => desk.id !== shownId && !id)
      .map((desk) => ({
        label: desk.name,
        detail: `Another desk, run #${desk.id}`,
        run: () => choose(desk.id),
      })),
  ]);
</script>

{#if draft && isNew}
  <div class="pane">
    <div class="bar"><h1>New desk</h1></div>
    <Setup {draft} isChanged />
  </div>
{:else if run}
  {@const { asOf } = run.result as DeskResult}
  <div class="pane">
    <div class="bar">
      <h1 class="clipped" title="Run #{run.id}">
        {run.name}{#if !run.name.includes(asOf)}<span class="muted">&ensp;{asOf}</span>{/if}
      </h1>
      <div class="row tabs grow" role="group" aria-label="Views of the desk">
        {#each Object.entries(TABS) as [key, label] (key)}
          <button aria-pressed={tab === key} onclick={() => go({ screen: 'desk', id, tab: key })}>
            {label}{key === 'names' && draft ? ' •' : ''}
          </button>
        {/each}
      </div>
      <Menu label="More" icon="more" items={others} />
      <ExportMenu runs={() => [run.id]} />
      <button
        class="primary"
        disabled={working}
        title="Reads the files again, and values the next date"
        onclick={() => refresh(run.id)}
      >
        Refresh
      </button>
    </div>
    {#if tab === 'names'}
      <Setup
        draft={draft ?? { input: run.request as JsonObject, after: run.id }}
        isChanged={draft !== null}
        valued={(run.result as DeskResult).names}
      />
    {:else if tab === 'history'}
      <History run={run.id} {asOf} />
    {:else}
      {#key run.id}<Today {run} />{/key}
    {/if}
  </div>
{:else if trouble}
  <Empty title="The desk cannot be shown" text={trouble.message} />
{:else if shown.value && !shownId}
  <Welcome />
{/if}

<style>
  .bar > h1 {
    flex: 0 1 auto;
    margin-right: 12px;
  }
  .tabs {
    gap: 2px;
  }
  .tabs button {
    padding: 0 9px;
    border-color: transparent;
    color: var(--muted);
    font-weight: 520;
  }
  .tabs button[aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent);
  }
</style>
