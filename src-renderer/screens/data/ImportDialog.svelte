<!-- Shows how a file is read, and lets the user overrule it, before anything is stored. -->
<script lang="ts">
  import type { ReadOptions } from '../../../src-core/import/reading.ts';
  import type { Table } from '../../../src-core/report/presentation.ts';
  import Dialog from '../../components/Dialog.svelte';
  import Notice from '../../components/Notice.svelte';
  import { call, troubleOf } from '../../host/api.ts';
  import ChartCard from '../../results/ChartCard.svelte';
  import Headline from '../../results/Headline.svelte';
  import TableCard from '../../results/TableCard.svelte';
  import Warnings from '../../results/Warnings.svelte';
  import type { PendingImport } from '../../state/importing.svelte.ts';
  import { query } from '../../state/query.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import ReadOptionsForm from './ReadOptionsForm.svelte';

  let { pending }: { pending: PendingImport } = $props();

  let overruled = $state.raw<ReadOptions>({});
  /** The series to import. The last one ticked is previewed. */
  let ticked = $state.raw<string[] | null>(null);
  let name = $state('');
  let working = $state(false);
  let failure = $state('');

  const options = $derived<ReadOptions>({ type: pending.type, ...overruled });
  const loaded = query((control) =>
    call('files.preview', { file: pending.file, options: { ...options, column: ticked?.at(-1) } }, control),
  );
  const preview = $derived(loaded.value);
  const series = $derived(ticked ?? (preview?.options.column === undefined ? [] : [preview.options.column]));
  const problem = $derived(failure || loaded.trouble?.message || preview?.problem?.message);
  const labelled = (...labels: string[]) => labels.map((label) => ({ label }));

  const tables = $derived.by((): Table[] => {
    if (!preview) return [];
    const width = Math.max(0, ...preview.head.map((row) => row.length));
    const head: Table = {
      title: 'The start of the file',
      columns: labelled(
        'Row',
        ...Array.from({ length: Math.min(width, 40) }, (_, index) => String(index + 1)),
      ),
      rows: preview.head.map((row, index) => [
        String(index + 1),
        ...Array.from({ length: width }, (_, at) => row[at] ?? ''),
      ]),
    };
    const columns: Table = {
      title: 'How each column is read',
      columns: labelled('Column', 'Used as', 'Read as', 'First values'),
      rows: preview.columns
        .toSorted((a, b) => Number(!a.role) - Number(!b.role))
        .map(({ header, role, format, sample }) => [
          header,
          role ?? (series.includes(header) ? 'another series' : 'not used'),
          format,
          sample.slice(0, 3).join('  ·  '),
        ]),
    };
    const skipped: Table = {
      title: `Skipped rows: ${preview.skippedCount}`,
      columns: labelled('Row', 'Reason'),
      rows: preview.skipped.map(({ row, reason }) => [String(row), reason]),
    };
    const own = preview.presentation?.tables.slice(0, 1) ?? [];
    return (preview.problem ? [head, columns, skipped] : [columns, ...own, skipped, head]).filter(
      (table) => table.rows.length > 0,
    );
  });

  function overrule(next: ReadOptions) {
    // Another sheet, type or layout has other series.
    const reshaped = (
      ['type', 'sheet', 'section', 'asOf', 'headerRow', 'separator', 'encoding'] as const
    ).some((key) => next[key] !== overruled[key]);
    [overruled, ticked, failure] = [next, reshaped ? null : ticked, ''];
  }

  async function store() {
    working = true;
    try {
      const request = {
        file: pending.file,
        options,
        columns: ticked?.length ? ticked : undefined,
        name: name.trim() || undefined,
      };
      const sets = await call('data.import', request);
      await workspace.changed();
      pending.finish(sets);
    } catch (error) {
      failure = troubleOf(error).message;
    }
    working = false;
  }
</script>

<Dialog title="Import {pending.name}" large onclose={() => pending.finish([])}>
  <div class="columns">
    <section class="pane side" aria-label="How to read the file">
      <ReadOptionsForm
        {preview}
        {overruled}
        {series}
        typeIsFixed={pending.type !== undefined}
        onoverrule={overrule}
        onseries={(next) => ([ticked, failure] = [next, ''])}
      />
    </section>
    <section class="scroll stack padded" aria-label="Preview" aria-busy={loaded.loading}>
      {#if problem}<Notice tone={preview?.problem?.option && !failure ? 'warning' : 'danger'}>
          {problem}
        </Notice>{/if}
      {#if preview?.presentation}
        {#if series.length > 1}<p class="note">
            Preview of {series.at(-1)}, one of {series.length} series.
          </p>{/if}
        <Headline figures={preview.presentation.headline} />
        <Warnings warnings={preview.warnings} caveats={preview.caveats} />
        {#each preview.presentation.charts.slice(0, 1) as chart, index (index)}<ChartCard {chart} />{/each}
      {:else if !preview && !problem}
        <p class="muted">Reading…</p>
      {/if}
      {#each tables as table (table.title)}<TableCard {table} />{/each}
    </section>
  </div>
  {#snippet footer()}
    <input
      aria-label="Name"
      placeholder={series.length > 1 ? 'Prefix for the names (optional)' : 'Name (optional)'}
      size="30"
      maxlength="150"
      bind:value={name}
    />
    <button onclick={() => pending.finish([])}>Cancel</button>
    <button class="primary" disabled={!preview?.summary || loaded.loading || working} onclick={store}>
      {series.length > 1 ? `Import ${series.length} series` : 'Import'}
    </button>
  {/snippet}
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template-columns: 310px minmax(0, 1fr);
    grid-template-rows: minmax(0, 1fr);
    height: 100%;
  }
</style>
