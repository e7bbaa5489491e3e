<script lang="ts">
  import type { Chart } from '../../src-core/report/presentation.ts';
  import { chartTable } from '../../src-core/report/tables.ts';
  import Dialog from '../components/Dialog.svelte';
  import IconButton from '../components/IconButton.svelte';
  import Menu from '../components/Menu.svelte';
  import { copyTable } from '../host/output.ts';
  import { report } from '../state/toasts.svelte.ts';
  import { saveChart } from './chart-files.ts';
  import ChartCanvas from './ChartCanvas.svelte';

  let { chart }: { chart: Chart } = $props();

  const LONG_HISTORY = 1000;
  let enlarged = $state(false);
  const items = [
    { label: 'Save as SVG', run: () => saveChart(chart, 'svg').catch(report) },
    { label: 'Save as PNG', run: () => saveChart(chart, 'png').catch(report) },
    { label: 'Copy the numbers', run: () => copyTable(chartTable(chart)) },
  ];
  const isCrowded = $derived(
    chart.heat !== undefined || new Set(chart.series.map(({ name }) => name)).size > 6,
  );
  const needsWidth = $derived(
    isCrowded || chart.series.some(({ x }) => x.length > (chart.x.unit === 'category' ? 3 : LONG_HISTORY)),
  );
</script>

<section class="card chart" class:needsWidth>
  <header>
    <h2 class="grow">{chart.title}</h2>
    <IconButton icon="expand" label="Enlarge {chart.title}" onclick={() => (enlarged = true)} />
    <Menu icon="export" label="Save or copy {chart.title}" {items} />
  </header>
  <div class="plot" class:isCrowded><ChartCanvas {chart} /></div>
  {#if chart.note}<p class="note">{chart.note}</p>{/if}
</section>

{#if enlarged}
  <Dialog title={chart.title} large onclose={() => (enlarged = false)}>
    <div class="enlarged"><ChartCanvas {chart} /></div>
  </Dialog>
{/if}

<style>
  .chart {
    display: flex;
    flex-direction: column;
  }
  .plot {
    flex: 1 0 auto;
    display: grid;
    height: clamp(215px, 27vh, 320px);
    margin: 0 8px 6px;
  }
  .isCrowded {
    height: clamp(290px, 36vh, 400px);
  }
  .enlarged {
    display: grid;
    height: 100%;
    padding: 14px;
    background: var(--surface);
  }
</style>
