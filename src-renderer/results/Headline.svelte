<script lang="ts">
  import { formatQuantity } from '../../src-core/report/format.ts';
  import type { Figure } from '../../src-core/report/presentation.ts';
  import { standardErrorOf } from '../../src-core/report/tables.ts';

  let { figures }: { figures: Figure[] } = $props();

  const LONG_TEXT = 12;
</script>

<dl class="headline card" class:six={figures.length === 6}>
  {#each figures as figure, index (index)}
    {@const shown = formatQuantity(figure)}
    <div>
      <dt class="note">
        {figure.label}
        {#if figure.symbol}<span class="symbol">{figure.symbol}</span>{/if}
      </dt>
      <dd class="value" class:first={index === 0} class:long={shown.length > LONG_TEXT}>{shown}</dd>
      {#if figure.standardError}<dd class="note">± {formatQuantity(standardErrorOf(figure))}</dd>{/if}
      {#if figure.note}<dd class="note">{figure.note}</dd>{/if}
    </div>
  {/each}
</dl>

<style>
  dl {
    display: flex;
    flex-wrap: wrap;
  }
  div {
    flex: 1 1 130px;
    padding: 9px 12px;
    box-shadow: -1px -1px var(--line);
  }
  @container (width < 1000px) {
    .six div {
      flex-basis: 30%;
    }
  }
  .value {
    font-size: 20px;
    font-weight: 600;
    font-variant-numeric: tabular-nums;
    letter-spacing: -0.01em;
    line-height: 28px;
  }
  .first {
    color: var(--accent);
  }
  .long {
    font-size: 15px;
  }
  dd.note {
    font-size: 11.5px;
    line-height: 1.3;
  }
</style>
