<script lang="ts">
  import { DATA_TYPE_NAMES } from '../../../src-core/market/data-set.ts';
  import type { RunView } from '../../../src-core/report/run.ts';
  import Dialog from '../../components/Dialog.svelte';
  import DataChooser from '../../forms/DataChooser.svelte';
  import { refreshRun } from './refresh.ts';

  let { run, onclose }: { run: RunView; onclose(): void } = $props();

  const successors = $state<Record<string, string | undefined>>({});
  const sets = $derived(
    [...run.dataSets, ...run.inheritedData].filter(
      (set, index, all) => all.findIndex(({ hash }) => hash === set.hash) === index,
    ),
  );
  const replace = $derived(
    Object.entries(successors).flatMap(([old, next]) => (next && next !== old ? [{ old, new: next }] : [])),
  );

  function refresh() {
    void refreshRun(run.id, { replace });
    onclose();
  }
</script>

<Dialog title="Rerun on other data" {onclose}>
  <div class="stack padded">
    <p class="muted">
      This run and every calibration behind it are repeated and saved as new runs. A history then runs to its
      new end, and the valuation date follows it.
    </p>
    {#each sets as set (set.hash)}
      <div>
        <p>
          {set.name}
          <span class="note">{DATA_TYPE_NAMES[set.type]}{set.lastDate ? `, to ${set.lastDate}` : ''}</span>
        </p>
        <DataChooser
          type={set.type}
          label="Replace {set.name}"
          path={set.hash}
          chosen={successors[set.hash]}
          none="Keep it"
          invalid={false}
          onchoose={(hash) => (successors[set.hash] = hash)}
        />
      </div>
    {/each}
  </div>
  {#snippet footer()}
    <button onclick={onclose}>Cancel</button>
    <button class="primary" disabled={replace.length === 0} onclick={refresh}>Rerun</button>
  {/snippet}
</Dialog>
