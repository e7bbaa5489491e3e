<!-- A run's labels, which can be changed, and its sources and inputs, which cannot. -->
<script lang="ts">
  import { inputsTable } from '../../../src-core/report/document.ts';
  import { formatQuantity, inWords } from '../../../src-core/report/format.ts';
  import type { RunLabels, RunView } from '../../../src-core/report/run.ts';
  import IconButton from '../../components/IconButton.svelte';
  import { call } from '../../host/api.ts';
  import { copyTable } from '../../host/output.ts';
  import { saveRequests } from '../../state/commands.ts';
  import { go } from '../../state/navigation.svelte.ts';
  import { query } from '../../state/query.svelte.ts';
  import { localTime, relabel } from './actions.ts';
  import Sources from './Sources.svelte';

  let { run }: { run: RunView } = $props();

  const lineage = query((options) => call('runs.lineage', { run: run.id }, options));
  const { name, note } = $derived(run);
  const tags = $derived(run.tags.join(', '));
  const groups = $derived([...Map.groupBy(run.inputs, (row) => row.group)]);
  const tagsIn = (text: string) =>
    text
      .split(',')
      .map((tag) => tag.trim())
      .filter(Boolean);

  /** The stored text, which must not replace what is still being typed. */
  const showing = (text: string) => (field: HTMLInputElement | HTMLTextAreaElement) => {
    if (field !== document.activeElement) field.value = text;
  };

  /** What is being typed. It is also kept when the field never loses the focus. */
  let typed: { id: number; labels: Partial<RunLabels> } | null = null;
  const type = (labels: Partial<RunLabels>) => (typed = { id: run.id, labels });

  function keep() {
    if (typed) void relabel(typed.id, typed.labels);
    typed = null;
  }

  $effect(() => {
    saveRequests.addEventListener('save', keep);
    return () => {
      saveRequests.removeEventListener('save', keep);
      keep();
    };
  });
</script>

<svelte:window onbeforeunload={keep} />

<div class="scroll stack padded" onchange={keep}>
  <label class="stacked">
    <span>Name</span>
    <input
      {@attach showing(name)}
      maxlength="200"
      oninput={({ currentTarget }) => type({ name: currentTarget.value.trim() || name })}
    />
  </label>
  <label class="stacked">
    <span>Tags</span>
    <input
      {@attach showing(tags)}
      placeholder="Separated by commas"
      oninput={({ currentTarget }) => type({ tags: tagsIn(currentTarget.value) })}
    />
  </label>
  <label class="stacked">
    <span>Note</span>
    <textarea
      rows={note ? 4 : 2}
      {@attach showing(note)}
      oninput={({ currentTarget }) => type({ note: currentTarget.value })}></textarea>
  </label>
  <p class="note">
    {run.title}. Saved {localTime(run.createdAt)} by version {run.version}, and computed in {inWords(
      run.elapsedMs,
      'number',
      2,
    )} ms{run.seed === null ? '' : ` with seed ${run.seed}`}.
  </p>

  {#if lineage.value && lineage.value.sources.length + lineage.value.dataSets.length > 0}
    <div>
      <h2>Sources</h2>
      <Sources lineage={lineage.value} />
    </div>
  {/if}
  {#if lineage.value?.usedBy.length}
    <div>
      <h2>Used by</h2>
      {#each lineage.value.usedBy as { id, name: title } (id)}
        <p><button class="link" onclick={() => go({ screen: 'run', id })}>#{id} {title}</button></p>
      {/each}
    </div>
  {/if}

  <div>
    <div class="row">
      <h2 class="grow">Inputs</h2>
      <IconButton icon="copy" label="Copy the inputs" onclick={() => copyTable(inputsTable(run))} />
    </div>
    {#each groups as [title, rows] (title)}
      <h3 class="note">{title}</h3>
      <dl>
        {#each rows as row (row.path)}
          <dt>
            {row.label}
            {#if row.symbol}<span class="symbol">{row.symbol}</span>{/if}
          </dt>
          <dd>{formatQuantity(row)}</dd>
        {/each}
      </dl>
    {/each}
  </div>
</div>

<style>
  .stack {
    gap: 9px;
  }
  h3 {
    margin: 7px 0 2px;
    border-bottom: 1px solid var(--line);
  }
  dl {
    display: grid;
    grid-template-columns: auto minmax(90px, auto);
    gap: 2px 12px;
  }
  dd {
    font-variant-numeric: tabular-nums;
    text-align: right;
    overflow-wrap: anywhere;
  }
</style>
