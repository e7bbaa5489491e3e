<script lang="ts" module>
  import type { RunQuery } from '../../../src-main/workstation/api.ts';

  /** Kept while a run is open, so that the list comes back as it was left. */
  const view = $state({
    filter: { search: '', kind: '', tag: '', starred: false, deleted: false },
    start: 0,
    chosen: [] as number[],
  });
  let order = $state.raw<Pick<RunQuery, 'sort' | 'ascending'>>({ sort: 'id' });
</script>

<script lang="ts">
  import { inWords } from '../../../src-core/report/format.ts';
  import { STEP_TAG } from '../../../src-core/report/run.ts';
  import Empty from '../../components/Empty.svelte';
  import Notice from '../../components/Notice.svelte';
  import Pager from '../../components/Pager.svelte';
  import { call } from '../../host/api.ts';
  import { go, goToSection } from '../../state/navigation.svelte.ts';
  import { query } from '../../state/query.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import { deleteRuns } from './actions.ts';
  import ExportMenu from './ExportMenu.svelte';
  import Interrupted from './Interrupted.svelte';
  import RunTable from './RunTable.svelte';

  const PAGE = 50;
  const MAX_COMPARED = 20;

  const isFiltered = $derived(Object.values(view.filter).some(Boolean));
  /** A desk saves many runs a day. They are listed only when they are searched for. */
  const matching = $derived.by((): RunQuery => {
    const { kind, tag, ...rest } = view.filter;
    return {
      ...rest,
      ...order,
      kinds: kind ? [kind] : undefined,
      tag: tag || undefined,
      withoutTag: isFiltered ? undefined : STEP_TAG,
    };
  });
  const list = query((options) =>
    workspace.fresh(call('runs.list', { ...matching, limit: PAGE, offset: view.start }, options)),
  );
  const facets = query((options) => workspace.fresh(call('runs.facets', {}, options)));
  const count = $derived(view.chosen.length);

  /** A filter stays on offer after its last run has gone, so that it can be seen and taken off. */
  const offered = (found: string[] = [], chosen = '') => [...new Set([...found, chosen])].filter(Boolean);

  $effect(() => {
    if (list.value?.runs.length === 0) view.start = 0;
  });

  async function removeChosen() {
    await deleteRuns([...view.chosen], view.filter.deleted);
    view.chosen = [];
  }
</script>

<div class="pane">
  <div class="bar" oninput={() => (view.start = 0)}>
    <h1>Runs</h1>
    <input
      type="search"
      aria-label="Search runs"
      placeholder="Search names, tags and notes"
      size="30"
      bind:value={view.filter.search}
    />
    <select aria-label="Kind" bind:value={view.filter.kind}>
      <option value="">All kinds</option>
      {#each offered(facets.value?.kinds, view.filter.kind) as kind (kind)}<option value={kind}>
          {workspace.kind(kind)?.title ?? kind}
        </option>{/each}
    </select>
    <select aria-label="Tag" bind:value={view.filter.tag}>
      <option value="">All tags</option>
      {#each offered(facets.value?.tags, view.filter.tag) as tag (tag)}<option>{tag}</option>{/each}
    </select>
    <label class="inline"><input type="checkbox" bind:checked={view.filter.starred} />Starred</label>
    <label class="inline">
      <input type="checkbox" bind:checked={view.filter.deleted} onchange={() => (view.chosen = [])} />Deleted
    </label>
  </div>
  <div class="bar">
    <button
      class="primary"
      disabled={count < 2 || count > MAX_COMPARED}
      onclick={() => go({ screen: 'compare', ids: view.chosen.toSorted((a, b) => a - b) })}
    >
      Compare
    </button>
    <ExportMenu
      label={count > 0 ? 'Export' : 'Export all that match'}
      disabled={count === 0 && !list.value?.total}
      runs={() => (count > 0 ? view.chosen.toSorted((a, b) => a - b) : matching)}
    />
    <button disabled={count === 0} onclick={removeChosen}>
      {view.filter.deleted ? 'Restore' : 'Delete'}
    </button>
    <span class="muted grow" role="status">
      {#if count > 0}
        {count} chosen{count > MAX_COMPARED ? `: at most ${MAX_COMPARED} can be compared` : ''}.
        <button class="link" onclick={() => (view.chosen = [])}>Clear</button>
      {:else if list.value?.total}
        {inWords(list.value.total, 'integer')}
        {list.value.total === 1 ? 'run' : 'runs'}. Tick two or more to compare them.
        {#if !isFiltered && facets.value?.tags.includes(STEP_TAG)}
          <button class="link" onclick={() => (view.filter.tag = STEP_TAG)}>
            List the desks’ calibrations
          </button>{/if}
      {/if}
    </span>
    <Pager
      start={view.start}
      size={PAGE}
      total={list.value?.total ?? 0}
      onmove={(start) => (view.start = start)}
    />
  </div>
  <div class="scroll stack padded">
    <Interrupted />
    {#if list.trouble}
      <Notice tone="danger">{list.trouble.message}</Notice>
    {:else if list.value?.total === 0 && isFiltered}
      <Empty title="No run matches" text="Try fewer words, or take off a filter." />
    {:else if list.value?.total === 0}
      <Empty
        title="No runs yet"
        text="Save keeps a calibration or a price here, with its inputs and data, to compare, repeat and export."
      >
        <button class="primary" onclick={() => goToSection('price')}>Price an option</button>
        <button onclick={() => go({ screen: 'examples' })}>Open an example</button>
      </Empty>
    {:else if list.value}
      <RunTable runs={list.value.runs} bind:chosen={view.chosen} bind:order />
    {/if}
  </div>
</div>

<style>
  select {
    max-width: 190px;
  }
</style>
