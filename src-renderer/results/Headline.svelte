<script lang="ts">
  import { formatQuantity } from '../../src-core/report/format.ts';
  import type { Figure } from '../../src-core/report/presentation.ts';
  import { standardErrorOf } from '../../src-core/report/tables.ts';

  let { figures, currency }: { figures: Figure[]; currency?: string } = $props();

  const LONG_TEXT = 12;
</script>

<dl class="headline card" style:--count={figures.length} class:many={figures.length > 5}>
  {#each figures as figure, index (index)}
    {@const shown = formatQuantity(figure)}
    {@const error = figure.standardError ? `± ${formatQuantity(standardErrorOf(figure))}` : ''}
    <div>
      <dt class="note">
        {figure.label}
        {#if figure.symbol}<span class="symbol">{figure.symbol}</span>{/if}
      </dt>
      <dd
        class="value"
        class:number={typeof figure.value === 'number'}
        class:first={index === 0}
        data-currency={figure.unit === 'money' && figure.value !== null ? currency : undefined}
        class:long={shown.length > LONG_TEXT}
      >
        {shown}
      </dd>
      <dd class="note">
        {[error, figure.note].filter(Boolean).join(' · ')}
      </dd>
    </div>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: repeat(var(--count), minmax(min-content, 1fr));
  }
  div {
    display: grid;
    grid-row: span 3;
    grid-template-rows: subgrid;
    padding: 9px 12px;
    box-shadow: -1px -1px var(--line);
  }
  @container (width < 1000px) {
    .many {
      grid-template-columns: repeat(3, 1fr);
    }
  }
  @container (width < 640px) {
    dl {
      grid-template-columns: repeat(3, 1fr);
    }
  }
  .value {
    font-size: 20px;
    font-weight: 600;
    letter-spacing: -0.01em;
    line-height: 28px;
  }
  .number {
    font-variant-numeric: tabular-nums;
  }
  [data-currency]::after {
    color: var(--muted);
    font-size: 11px;
    font-weight: 450;
    content: ' ' attr(data-currency);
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
