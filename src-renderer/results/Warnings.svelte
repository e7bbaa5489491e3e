<script lang="ts">
  import Notice from '../components/Notice.svelte';

  let { warnings }: { warnings: string[] } = $props();

  const AT_FIRST = 2;
  let showAll = $state(false);
  const isCut = $derived(!showAll && warnings.length > AT_FIRST + 1);
</script>

{#if warnings.length > 0}
  <Notice tone="warning">
    {#each isCut ? warnings.slice(0, AT_FIRST) : warnings as warning, index (index)}<p>{warning}</p>{/each}
    {#if isCut}<button class="link" onclick={() => (showAll = true)}>
        Show {warnings.length - AT_FIRST} more warnings
      </button>{/if}
  </Notice>
{/if}

<style>
  p + p {
    margin-top: 4px;
  }
</style>
