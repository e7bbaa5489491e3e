<!-- Any result: headline figures first, then charts, then tables. -->
<script lang="ts">
  import type { Caveat, Fix } from '../../src-core/errors.ts';
  import { originTables, substitutionTables } from '../../src-core/report/origin-tables.ts';
  import type { Origin } from '../../src-core/report/run.ts';
  import type { Cell, Presentation, Table } from '../../src-core/report/presentation.ts';
  import ChartCard from './ChartCard.svelte';
  import DrillCard from './DrillCard.svelte';
  import FiguresCard from './FiguresCard.svelte';
  import Headline from './Headline.svelte';
  import Origins from './Origins.svelte';
  import TableCard from './TableCard.svelte';
  import Warnings from './Warnings.svelte';

  interface Props {
    presentation: Presentation;
    warnings: string[];
    caveats?: Caveat[];
    origins?: Origin[];
    onfix?: (fix: Fix) => void;
  }

  let { presentation, warnings, caveats, origins = [], onfix }: Props = $props();

  const isShown = ({ title }: { title: string }) => !presentation.drill?.replaces.includes(title);
  const charts = $derived(presentation.charts.filter(isShown));
  const tables = $derived(presentation.tables.filter(isShown));
  /** One that belongs on a report's first page is part of the answer, and stands above the charts. */
  const isFront = ({ placement }: Table) => placement === 'front';
  const front = $derived(tables.filter(isFront));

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

{#snippet remarks()}
  {#each presentation.remarks ?? [] as remark, index (index)}<p class="summary">{remark}</p>{/each}
{/snippet}

{#snippet cards(shown: Table[])}
  {#each shown as table, index (index)}
    {#if table.rows.length > 0}
      <TableCard
        table={narrowed(table)}
        chosen={drill?.from === table.title ? drill.first : undefined}
        onchoose={chooser(table)}
      />
    {/if}
  {/each}
{/snippet}

<div class="result stack">
  <Origins {origins} />
  {#if presentation.headline.length > 0}<Headline
      figures={presentation.headline}
      currency={presentation.subject?.currency}
    />{/if}
  {#if presentation.summary}<p class="summary">{presentation.summary}</p>{/if}
  {#if front.length === 0}{@render remarks()}{/if}
  <Warnings {warnings} {caveats} {onfix} />
  {#if presentation.drill}<DrillCard drill={presentation.drill} />{/if}
  {@render cards([...front, ...substitutionTables(presentation)])}
  {#if front.length > 0}{@render remarks()}{/if}
  {#if charts.length > 0}
    <div class="tiles">
      {#each charts as chart, index (index)}<ChartCard {chart} />{/each}
    </div>
  {/if}
  {#if presentation.details.length > 0}
    <div class="details">
      {#each presentation.details as group, index (index)}<FiguresCard {group} />{/each}
    </div>
  {/if}
  {@render cards([...tables.filter((table) => !isFront(table)), ...originTables(origins)])}
</div>

<style>
  .result {
    container-type: inline-size;
  }
  /* In columns, so that a short card leaves no hole beside a long one. */
  .details {
    margin-bottom: -12px;
    columns: 330px 2;
    column-gap: 12px;
  }
  .details:has(> :global(:only-child)) {
    columns: auto;
  }
  .details > :global(.card) {
    display: inline-block;
    width: 100%;
    margin-bottom: 12px;
    vertical-align: top;
  }
  .summary {
    padding: 0 2px;
    overflow-wrap: anywhere;
  }
</style>
