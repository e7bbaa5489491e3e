<script lang="ts">
  import { comparisonSummary } from '../../../src-core/report/document.ts';
  import Empty from '../../components/Empty.svelte';
  import IconButton from '../../components/IconButton.svelte';
  import { call } from '../../host/api.ts';
  import ChartCard from '../../results/ChartCard.svelte';
  import Warnings from '../../results/Warnings.svelte';
  import { go } from '../../state/navigation.svelte.ts';
  import { query } from '../../state/query.svelte.ts';
  import { remember, setting } from '../../state/settings.svelte.ts';
  import { kindsStudiedBy } from '../jobs/studies.ts';
  import ComparisonCard from './ComparisonCard.svelte';
  import Explanation from './Explanation.svelte';
  import ExportMenu from './ExportMenu.svelte';

  let { ids }: { ids: number[] } = $props();

  let chosenBaseline = $state<number>();
  let explaining = $state(false);
  const baseline = $derived(chosenBaseline ?? ids[0]);
  const differencesOnly = $derived(setting('differencesOnly', false));
  const loaded = query((options) => call('runs.compare', { runs: ids, baseline, differencesOnly }, options));
  const comparison = $derived(loaded.value);

  /** Each once, after the runs that have it. */
  const warnings = $derived(
    [
      ...Map.groupBy(
        comparison?.runs.flatMap(({ id, warnings: own }) => own.map((text) => ({ id, text }))) ?? [],
        ({ text }) => text,
      ),
    ].map(([text, found]) => `${found.map(({ id }) => `#${id}`).join(', ')}: ${text}`),
  );

  const base = $derived(comparison?.runs[comparison.baseline]);
  /** The runs whose difference from the baseline can be split. */
  const explainable = $derived(
    comparison?.runs.filter(
      (run) => run !== base && run.kind === base?.kind && kindsStudiedBy('explain').includes(run.kind),
    ) ?? [],
  );
</script>

{#if comparison && explaining && explainable.length > 0}
  <div class="pane">
    <Explanation from={baseline} candidates={explainable} onback={() => (explaining = false)} />
  </div>
{:else if comparison}
  <div class="pane">
    <div class="bar">
      <IconButton icon="left" label="Back to the runs" onclick={() => go({ screen: 'runs' })} />
      <h1>Comparison of {ids.length} runs</h1>
      <label class="inline">
        <span class="muted">Baseline</span>
        <select
          value={baseline}
          onchange={({ currentTarget }) => (chosenBaseline = Number(currentTarget.value))}
        >
          {#each comparison.runs as { id, name } (id)}<option value={id}>#{id} {name}</option>{/each}
        </select>
      </label>
      <label class="inline">
        <input
          type="checkbox"
          checked={differencesOnly}
          onchange={() => remember('differencesOnly', !differencesOnly)}
        />Differences only
      </label>
      <ExportMenu runs={() => ids} {baseline} {differencesOnly} />
      {#if explainable.length > 0}<button class="primary" onclick={() => (explaining = true)}>
          Explain the difference
        </button>{/if}
    </div>
    <div class="scroll stack padded">
      <p>
        {comparisonSummary(comparison)}{comparison.agreeing > 0
          ? ` ${comparison.agreeing} equal rows are hidden.`
          : ''}
      </p>
      <ComparisonCard title="Results" {comparison} groups={comparison.results.slice(0, 1)} />
      <Warnings {warnings} />
      {#if comparison.charts.length > 0}
        <div class="tiles">
          {#each comparison.charts as chart, index (index)}<ChartCard {chart} />{/each}
        </div>
      {/if}
      <ComparisonCard title="Inputs" {comparison} groups={comparison.inputs} />
      <ComparisonCard title="Details" {comparison} groups={comparison.results.slice(1)} />
    </div>
  </div>
{:else if loaded.trouble}
  <Empty title="These runs cannot be compared" text={loaded.trouble.message}>
    <button onclick={() => go({ screen: 'runs' })}>Back to the runs</button>
  </Empty>
{/if}

<style>
  select {
    max-width: 220px;
  }
</style>
