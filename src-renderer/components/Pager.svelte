<script lang="ts">
  import { inWords } from '../../src-core/report/format.ts';
  import IconButton from './IconButton.svelte';

  let {
    start,
    size,
    total,
    onmove,
  }: { start: number; size: number; total: number; onmove(start: number): void } = $props();

  const count = (value: number) => inWords(value, 'integer');
</script>

{#if total > size}
  <span class="note numeric">
    {count(start + 1)}–{count(Math.min(start + size, total))} of {count(total)}
  </span>
  <IconButton
    icon="left"
    label="Previous page"
    disabled={start === 0}
    onclick={() => onmove(Math.max(start - size, 0))}
  />
  <IconButton
    icon="right"
    label="Next page"
    disabled={start + size >= total}
    onclick={() => onmove(start + size)}
  />
{/if}
