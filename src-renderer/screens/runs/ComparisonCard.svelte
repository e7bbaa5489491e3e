<script lang="ts">
  import {
    HEADLINE,
    type Comparison,
    type ComparisonGroup,
    type Difference,
  } from '../../../src-core/report/comparison.ts';
  import { comparisonTable } from '../../../src-core/report/document.ts';
  import { formatQuantity, inWords } from '../../../src-core/report/format.ts';
  import IconButton from '../../components/IconButton.svelte';
  import { copyTable } from '../../host/output.ts';
  import { go } from '../../state/navigation.svelte.ts';

  let { title, comparison, groups }: { title: string; comparison: Comparison; groups: ComparisonGroup[] } =
    $props();

  /** With more runs than this, a difference goes below its value and not beside it. */
  const SIDE_BY_SIDE = 3;
  const order = $derived([
    comparison.baseline,
    ...comparison.runs.map((_, index) => index).filter((index) => index !== comparison.baseline),
  ]);
  const beside = $derived(order.length <= SIDE_BY_SIDE);

  function inFigures({ absolute, relative, standardErrors }: Difference): string {
    const plus = Number(absolute.value) > 0 ? '+' : '';
    return [
      plus + formatQuantity(absolute),
      relative !== null && plus + inWords(relative, 'percent', 3),
      standardErrors !== null && `${plus}${inWords(standardErrors, 'number', 2)} s.e.`,
    ]
      .filter(Boolean)
      .join(' · ');
  }

  function copy() {
    const rows = groups.flatMap((group) =>
      group.rows.map((row) => ({ ...row, label: `${group.title}: ${row.label}` })),
    );
    copyTable(comparisonTable(comparison, { title, rows }));
  }
</script>

{#if groups.length > 0}
  <section class="card">
    <header>
      <h2 class="grow">{title}</h2>
      <IconButton icon="copy" label="Copy {title}" onclick={copy} />
    </header>
    <div class="wide">
      <table class="grid" class:beside>
        <thead>
          <tr>
            <th class="label"><span class="visually-hidden">Name</span></th>
            {#each order as index, position (index)}
              {@const { id, name } = comparison.runs[index]}
              <th class="numeric">
                <button class="link" onclick={() => go({ screen: 'run', id })}>
                  #{id}
                  {name}{position === 0 ? ' (baseline)' : ''}
                </button>
              </th>
              {#if beside && position > 0}<th>Change</th>{/if}
            {/each}
          </tr>
        </thead>
        {#each groups as group, groupIndex (groupIndex)}
          <tbody>
            {#if group.title !== HEADLINE}
              <tr>
                <th class="group" scope="rowgroup" colspan={beside ? 2 * order.length : order.length + 1}>
                  {group.title}
                </th>
              </tr>
            {/if}
            {#each group.rows as row, rowIndex (rowIndex)}
              <tr class:differs={row.differs}>
                <th class="label" scope="row">
                  {row.label}
                  {#if row.symbol}<span class="symbol">{row.symbol}</span>{/if}
                </th>
                {#each order as index, position (index)}
                  {@const [value, difference] = [row.values[index], row.differences[index]]}
                  <td class="numeric" class:words={typeof value?.value === 'string'}>
                    {formatQuantity(value ?? { value: null })}
                    {#if !beside && difference}<p class="note change">{inFigures(difference)}</p>{/if}
                  </td>
                  {#if beside && position > 0}<td class="note change">
                      {difference ? inFigures(difference) : ''}
                    </td>{/if}
                {/each}
              </tr>
            {/each}
          </tbody>
        {/each}
      </table>
    </div>
  </section>
{/if}

<style>
  .wide {
    position: relative;
    overflow-x: auto;
  }
  .beside {
    table-layout: fixed;
  }
  table:not(.beside) thead th {
    min-width: 130px;
  }
  tbody .label {
    background: var(--surface);
  }
  .label {
    position: sticky;
    left: 0;
    min-width: 200px;
  }
  table.grid tbody th.group {
    padding-top: 10px;
    font-weight: 600;
  }
  .differs .label {
    box-shadow: inset 3px 0 var(--accent);
  }
  .words {
    white-space: normal;
    overflow-wrap: anywhere;
  }
  .change {
    font-variant-numeric: tabular-nums;
  }
</style>
