<!-- Any result: headline figures first, then charts, then tables. -->
<script lang="ts">
  import type { Cell, Presentation, Table } from '../../src-core/report/presentation.ts';
  import ChartCard from './ChartCard.svelte';
  import FiguresCard from './FiguresCard.svelte';
  import Headline from './Headline.svelte';
  import TableCard from './TableCard.svelte';
  import Warnings from './Warnings.svelte';

  let { presentation, warnings }: { presentation: Presentation; warnings: string[] } = $props();

  let drill = $state.raw<{ from: string; into: string; first: Cell } | null>(null);

  function narrowed(table: Table): Table {
    if (drill?.into !== table.title) return table;
    const { first } = drill;
    return {
      ...table,
      title: `${table.title}: ${String(first)}`,
      rows: table.rows.filter((row) => row.includes(first)),
    };
  }

  function chooser({ title, drillsInto }: Table) {
    if (!drillsInto) return undefined;
    return (first: Cell) =>
      (drill =
        drill?.from === title && drill.first === first ? null : { from: title, into: drillsInto, first });
  }
</script>

<div class="result stack">
  <Headline figures={presentation.headline} />
  {#if presentation.summary}<p class="summary">{presentation.summary}</p>{/if}
  <Warnings {warnings} />
  {#if presentation.charts.length > 0}
    <div class="tiles">
      {#each presentation.charts as chart, index (index)}<ChartCard {chart} />{/each}
    </div>
  {/if}
  {#if presentation.details.length > 0}
    <div class="tiles">
      {#each presentation.details as group, index (index)}<FiguresCard {group} />{/each}
    </div>
  {/if}
  {#each presentation.tables as table, index (index)}
    {#if table.rows.length > 0}
      <TableCard
        table={narrowed(table)}
        chosen={drill?.from === table.title ? drill.first : undefined}
        onchoose={chooser(table)}
      />
    {/if}
  {/each}
</div>

<style>
  .result {
    container-type: inline-size;
  }
  .summary {
    padding: 0 2px;
    overflow-wrap: anywhere;
  }
</style>
