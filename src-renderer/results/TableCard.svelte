<script lang="ts">
  import type { Cell, Table } from '../../src-core/report/presentation.ts';
  import { formatCell, headingOf, quantityOf } from '../../src-core/report/tables.ts';
  import IconButton from '../components/IconButton.svelte';
  import Pager from '../components/Pager.svelte';
  import { copyTable } from '../host/output.ts';

  interface Props {
    table: Table;
    /** The first cell of the row that has been drilled into. */
    chosen?: Cell;
    onchoose?: (first: Cell, row: Cell[]) => void;
  }

  let { table, chosen, onchoose }: Props = $props();

  const PAGE = 25;
  /** A shorter table is read in its own order. */
  const SORTABLE_ROWS = 6;
  const SHORT_TEXT = 24;

  let wantedStart = $state(0);
  let order = $state<{ column: number; sign: number } | null>(null);

  const rows = $derived.by(() => {
    if (!order || order.column >= table.columns.length) return table.rows;
    const { column, sign } = order;
    const key = (row: Cell[]) => quantityOf(row[column] ?? null, table.columns[column]).value;
    return table.rows.toSorted((first, second) => {
      const [a, b] = [key(first), key(second)];
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      return (
        sign *
        (typeof a === 'number' && typeof b === 'number'
          ? a - b
          : String(a).localeCompare(String(b), 'en', { numeric: true }))
      );
    });
  });
  const start = $derived(wantedStart < rows.length ? wantedStart : 0);

  /** Highest first, then lowest first, then as given. */
  function sortBy(column: number) {
    order = order?.column !== column ? { column, sign: -1 } : order.sign < 0 ? { column, sign: 1 } : null;
    wantedStart = 0;
  }
</script>

<section class="card">
  <header>
    <h2 class="grow">{table.title}</h2>
    <Pager {start} size={PAGE} total={rows.length} onmove={(to) => (wantedStart = to)} />
    <IconButton icon="copy" label="Copy {table.title}" onclick={() => copyTable({ ...table, rows })} />
  </header>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="wide" tabindex="0" role="group" aria-label={table.title}>
    <table class="grid">
      <thead>
        <tr>
          {#each table.columns as column, index (index)}
            {@const sign = order?.column === index ? order.sign : 0}
            <th
              class:numeric={column.unit}
              aria-sort={sign ? (sign > 0 ? 'ascending' : 'descending') : undefined}
            >
              {#if !column.label}
                <span class="visually-hidden">Name</span>
              {:else if rows.length >= SORTABLE_ROWS}
                <button class="link" onclick={() => sortBy(index)}>
                  {headingOf(column)}{sign ? (sign > 0 ? ' ↑' : ' ↓') : ''}
                </button>
              {:else}{headingOf(column)}{/if}
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each rows.slice(start, start + PAGE) as row, index (index)}
          <tr class:chosen={onchoose && row[0] === chosen}>
            {#each table.columns as column, position (position)}
              {@const text = formatCell(row[position] ?? null, column)}
              <td class:numeric={column.unit} class:short={text.length <= SHORT_TEXT}>
                {#if onchoose && position === 0}
                  <button class="link" aria-pressed={row[0] === chosen} onclick={() => onchoose(row[0], row)}>
                    {text}
                  </button>
                {:else}{text}{/if}
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  {#if table.note}<p class="note">{table.note}</p>{/if}
</section>

<style>
  .wide {
    position: relative;
    overflow-x: auto;
  }
  /* The names stay in view while a wide table scrolls. */
  tr > :first-child {
    position: sticky;
    left: 0;
  }
  tbody tr:not(:hover, .chosen) {
    background: var(--surface);
  }
  td:first-child {
    background: inherit;
  }
  .short,
  .short button.link {
    white-space: nowrap;
  }
</style>
