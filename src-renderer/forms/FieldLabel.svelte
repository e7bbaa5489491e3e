<script lang="ts">
  import type { Field } from '../../src-core/jobs/framework/form.ts';

  let { field }: { field: Field } = $props();
</script>

{field.label}
{#if field.symbol}<span class="symbol">{field.symbol}</span>{/if}
