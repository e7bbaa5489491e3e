<!-- How one of a desk's files is read. The choices made here hold for its later versions too. -->
<script lang="ts">
  import type { ReadOptions } from '../../../src-core/import/reading.ts';
  import type { JsonObject } from '../../../src-core/jobs/framework/paths.ts';
  import Dialog from '../../components/Dialog.svelte';
  import Notice from '../../components/Notice.svelte';
  import { call } from '../../host/api.ts';
  import TableCard from '../../results/TableCard.svelte';
  import { query } from '../../state/query.svelte.ts';
  import ReadOptionsForm from '../data/ReadOptionsForm.svelte';

  interface Props {
    reference: JsonObject;
    onclose(): void;
    /** `key` is the field of the desk that takes the file as it is now read. */
    ondone(key: string, reference: JsonObject): void;
  }

  let { reference, onclose, ondone }: Props = $props();

  const { kept, name, ...given } = $derived(reference);
  let changed = $state.raw<ReadOptions>();
  const options = $derived(changed ?? (given as ReadOptions));
  const loaded = query((control) =>
    call('desk.preview', { kept: String(kept), name: String(name), options }, control),
  );
  const preview = $derived(loaded.value);
  const isWide = $derived(
    (preview?.key === 'prices' || preview?.key === 'spreads') && preview.choices.length > 1,
  );
  const problem = $derived(
    loaded.trouble ?? (isWide && preview?.problem?.option === 'column' ? null : preview?.problem),
  );
  const width = $derived(Math.min(Math.max(0, ...(preview?.head.map((row) => row.length) ?? [])), 40));
  const cells = (row: string[]) => Array.from({ length: width }, (_, at) => row[at] ?? '');
</script>

<Dialog title="How {name} is read" large {onclose}>
  <div class="split" aria-busy={loaded.loading}>
    <div class="pane side">
      <ReadOptionsForm
        preview={preview && isWide ? { ...preview, choices: [] } : preview}
        overruled={options}
        series={preview?.options.column === undefined ? [] : [preview.options.column]}
        typeIsFixed={false}
        onoverrule={(next) => (changed = next)}
        onseries={(series) => (changed = { ...options, column: series.at(-1) })}
      />
    </div>
    <div class="scroll stack padded">
      {#if problem}<Notice tone="danger">{problem.message}</Notice>{/if}
      {#each preview?.presentation?.tables.slice(0, 1) ?? [] as table (table.title)}<TableCard
          {table}
        />{/each}
      {#if preview}
        <TableCard
          table={{
            title: 'The start of the file',
            columns: cells([]).map((_, at) => ({ label: String(at + 1) })),
            rows: preview.head.map(cells),
          }}
        />
      {/if}
    </div>
  </div>
  {#snippet footer()}
    <button onclick={onclose}>Cancel</button>
    <button
      class="primary"
      disabled={!preview?.key || Boolean(problem)}
      onclick={() => ondone(String(preview?.key), JSON.parse(JSON.stringify({ ...options, kept, name })))}
    >
      Apply
    </button>
  {/snippet}
</Dialog>
