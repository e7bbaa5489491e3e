<script lang="ts">
  import type { RunSummary } from '../../../src-core/report/run.ts';
  import Icon from '../../components/Icon.svelte';
  import { relabel } from './actions.ts';

  let { run }: { run: RunSummary } = $props();
</script>

<button
  class="icon"
  aria-label="Star run {run.id}"
  aria-pressed={run.starred}
  onclick={() => relabel(run.id, { starred: !run.starred })}
>
  <Icon name="star" filled={run.starred} />
</button>

<style>
  button[aria-pressed='true'] {
    color: #c98a00;
  }
</style>
