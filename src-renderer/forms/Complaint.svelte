<script lang="ts">
  import type { Problem } from '../../src-core/errors.ts';
  import { plainMessage } from './context.ts';

  let { problem, id }: { problem: Problem | undefined; id?: string } = $props();
</script>

{#if problem}<p {id} class="remark" data-complaint>{plainMessage(problem)}</p>{/if}

<style>
  p {
    color: var(--danger);
  }
</style>
