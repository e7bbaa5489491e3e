<script lang="ts">
  import { DATA_TYPE_NAMES, DATA_TYPES } from '../../../src-core/market/data-set.ts';
  import { inWords } from '../../../src-core/report/format.ts';
  import Empty from '../../components/Empty.svelte';
  import Icon from '../../components/Icon.svelte';
  import { chooseFiles, importFiles, pasted } from '../../state/importing.svelte.ts';
  import { go, show } from '../../state/navigation.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import DataSetView from './DataSetView.svelte';

  let { id }: { id?: number } = $props();

  const FEW = 12;
  let search = $state('');
  const shown = $derived(id ?? workspace.dataSets.at(0)?.id);
  const matching = $derived(
    workspace.dataSets.filter((set) =>
      `${set.name} ${set.sourceFile}`.toLowerCase().includes(search.toLowerCase()),
    ),
  );

  const choose = async () => importFiles(await chooseFiles(true));

  function paste({ target, clipboardData }: ClipboardEvent) {
    if (!clipboardData || document.querySelector('dialog[open]') || target instanceof HTMLInputElement)
      return;
    const text = clipboardData.getData('text/plain');
    void importFiles(text.trim() ? [pasted(text)] : [...clipboardData.files]);
  }
</script>

<svelte:document onpaste={paste} />

<div class="split">
  <section class="pane side" aria-label="Data sets">
    <div class="bar">
      <h1>Data</h1>
      <button class="primary" onclick={choose}><Icon name="import" />Import…</button>
    </div>
    <div class="scroll list">
      {#if workspace.dataSets.length > FEW}<input
          type="search"
          aria-label="Search data sets"
          placeholder="Search"
          bind:value={search}
        />{/if}
      {#each DATA_TYPES as type (type)}
        {@const sets = matching
          .filter((set) => set.type === type)
          .toSorted((a, b) => a.name.localeCompare(b.name))}
        {#if sets.length > 0}<h2 class="note">{DATA_TYPE_NAMES[type]}</h2>{/if}
        {#each sets as set (set.id)}
          <button aria-current={set.id === shown} onclick={() => show({ screen: 'data', id: set.id })}>
            <span class="clipped grow">{set.name}</span>
            {#if set.warnings.length > 0}<span class="warned" role="img" aria-label="Has warnings">
                <Icon name="warning" />
              </span>{/if}
            <span class="note numeric">
              {#if set.firstDate !== set.lastDate}{set.firstDate?.slice(0, 4)}–{set.lastDate?.slice(
                  0,
                  4,
                )}{:else}{set.lastDate ?? `${inWords(set.observations, 'integer')} rows`}{/if}
            </span>
          </button>
        {/each}
      {/each}
    </div>
    <p class="note hint">Drop files anywhere in the window, or paste a table here.</p>
  </section>
  <section class="pane" aria-label="Data set">
    {#if shown === undefined}
      <Empty
        title="Bring your own data"
        text="Import price histories, option chains, CDS quotes, rating tables, yield curves or trades from CSV or Excel, just as your vendor saved them."
      >
        <button class="primary" onclick={choose}>Choose a file…</button>
        <button onclick={() => go({ screen: 'examples' })}>Open an example</button>
      </Empty>
    {:else}
      <DataSetView id={shown} />
    {/if}
  </section>
</div>

<style>
  .list {
    padding: 6px;
  }
  input {
    width: 100%;
  }
  h2 {
    padding: 10px 8px 3px;
  }
  .list button {
    width: 100%;
    padding: 0 8px;
    border-color: transparent;
    text-align: left;
  }
  .list button[aria-current='true'] {
    background: var(--accent-soft);
  }
  .warned {
    display: flex;
    color: var(--warning);
  }
  .hint {
    padding: 8px 14px;
    border-top: 1px solid var(--line);
    background: var(--sunken);
  }
</style>
