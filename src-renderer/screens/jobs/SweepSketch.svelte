<!-- Rough charts of a job that is still running. They cannot be saved or copied, as a result's can. -->
<script lang="ts">
  import type { Chart } from '../../../src-core/report/presentation.ts';
  import ChartCanvas from '../../results/ChartCanvas.svelte';

  let { charts }: { charts: Chart[] } = $props();
</script>

{#each charts as chart, index (index)}
  <section class="card sketch" aria-label="Preview">
    <header>
      <h2 class="grow">Preview: {chart.title}</h2>
      <span class="muted numeric">{chart.note}</span>
    </header>
    <div class="plot"><ChartCanvas {chart} /></div>
  </section>
{/each}

<style>
  .sketch {
    border-style: dashed;
  }
  header span {
    padding-right: 8px;
  }
  .plot {
    display: grid;
    height: clamp(290px, 46vh, 460px);
    margin: 0 8px 6px;
  }
</style>
