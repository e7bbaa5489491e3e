<!-- Nested tables, one level at a time, under the profile of the row that was opened. -->
<script lang="ts">
  import type { Cell, Drill, DrillRow } from '../../src-core/report/presentation.ts';
  import Icon from '../components/Icon.svelte';
  import ChartCard from './ChartCard.svelte';
  import TableCard from './TableCard.svelte';

  let { drill }: { drill: Drill } = $props();

  const nameOf = ({ cells: [first] }: DrillRow) => String(typeof first === 'object' ? first?.value : first);

  /** By name as well as position, so that a new answer keeps the place only where the row is still there. */
  let opened = $state.raw<{ name: string; index: number }[]>([]);
  const trail = $derived.by(() => {
    const rows = [drill.root];
    for (const { name, index } of opened) {
      const below = rows[rows.length - 1].rows ?? [];
      const row = [below[index], ...below].find((candidate) => candidate && nameOf(candidate) === name);
      if (!row) break;
      rows.push(row);
    }
    return rows;
  });
  const current = $derived(trail[trail.length - 1]);
  /** A row with nothing below it is shown among its siblings. */
  const depth = $derived(trail.length - (current.rows?.length || trail.length === 1 ? 1 : 2));
  const rows = $derived(trail[depth].rows ?? []);
  const opens = $derived(rows.some((row) => row.rows?.length || row.profile));

  function open(_: Cell, cells: Cell[]) {
    const index = rows.findIndex((row) => row.cells === cells);
    opened = [...opened.slice(0, depth), { name: nameOf(rows[index]), index }];
  }
</script>

<div class="stack" role="group" aria-label="Drill-down">
  <ol class="row">
    {#each trail as row, level (level)}
      <li class="row">
        {#if level > 0}<Icon name="right" />{/if}
        {#if row === current}<strong aria-current="location">{nameOf(row)}</strong>
        {:else}<button class="link" onclick={() => (opened = opened.slice(0, level))}>
            {nameOf(row)}
          </button>{/if}
      </li>
    {/each}
  </ol>
  {#key depth}
    <TableCard
      table={{ ...drill.levels[depth], rows: rows.map(({ cells }) => cells) }}
      chosen={trail[depth + 1]?.cells[0]}
      onchoose={opens ? open : undefined}
    />
  {/key}
  {#if current.profile}
    <ChartCard
      chart={{
        ...drill.chart,
        title: `${drill.chart.title}: ${nameOf(current)}`,
        series: current.profile.map((series) => ({ ...series, x: drill.x })),
      }}
    />
  {/if}
</div>

<style>
  .stack {
    gap: 8px;
  }
  ol,
  li {
    flex-wrap: wrap;
    gap: 4px;
  }
  ol {
    margin: 0;
    padding: 0 2px;
    list-style: none;
  }
</style>
