<script lang="ts">
  import type { Figure } from '../../../src-core/report/presentation.ts';
  import { keyOf } from './studies.ts';

  let {
    figures,
    figure,
    onchoose,
  }: { figures: Figure[]; figure: string | undefined; onchoose(figure: string): void } = $props();
</script>

<label class="inline">
  <span class="muted">Figure</span>
  <select value={figure ?? keyOf(figures[0])} onchange={({ currentTarget }) => onchoose(currentTarget.value)}>
    {#each figures as own (keyOf(own))}<option value={keyOf(own)}>{own.label}</option>{/each}
  </select>
</label>
