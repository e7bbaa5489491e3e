<script lang="ts">
  import { formatQuantity } from '../../src-core/report/format.ts';
  import type { FigureGroup } from '../../src-core/report/presentation.ts';
  import { figuresTable, standardErrorOf } from '../../src-core/report/tables.ts';
  import IconButton from '../components/IconButton.svelte';
  import { copyTable } from '../host/output.ts';

  let { group }: { group: FigureGroup } = $props();

  const hasErrors = $derived(group.figures.some((figure) => figure.standardError !== undefined));
</script>

<section class="card">
  <header>
    <h2 class="grow">{group.title}</h2>
    <IconButton icon="copy" label="Copy {group.title}" onclick={() => copyTable(figuresTable(group))} />
  </header>
  <table class="grid">
    <tbody>
      {#each group.figures as figure, index (index)}
        <tr>
          <th scope="row">
            {figure.label}
            {#if figure.symbol}<span class="symbol">{figure.symbol}</span>{/if}
            {#if figure.note}<p class="note">{figure.note}</p>{/if}
          </th>
          <td class="numeric" class:words={typeof figure.value === 'string' && figure.value.length > 14}>
            {formatQuantity(figure)}
          </td>
          {#if hasErrors}
            <td class="numeric note" title="Standard error">
              {figure.standardError === undefined ? '' : `± ${formatQuantity(standardErrorOf(figure))}`}
            </td>
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if group.note}<p class="note">{group.note}</p>{/if}
</section>

<style>
  /* A value must stay within sight of its label. */
  section {
    max-width: 760px;
  }
  .words {
    white-space: normal;
  }
</style>
