<script lang="ts">
  import type { Problem } from '../../src-core/errors.ts';
  import { plainMessage } from './context.ts';

  let { problem, id }: { problem: Problem | undefined; id?: string } = $props();
</script>

{#if problem}<p {id} data-complaint>{plainMessage(problem)}</p>{/if}

<style>
  p {
    padding: 1px 0 3px;
    color: var(--danger);
    font-size: 12px;
    line-height: 1.35;
    overflow-wrap: anywhere;
  }
</style>
