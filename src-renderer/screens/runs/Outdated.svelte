<!-- Says so when a run has been refreshed since, or its data has a newer version. -->
<script lang="ts">
  import type { RunView } from '../../../src-core/report/run.ts';
  import Notice from '../../components/Notice.svelte';
  import { call } from '../../host/api.ts';
  import { go } from '../../state/navigation.svelte.ts';
  import { query } from '../../state/query.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';

  let { run }: { run: RunView } = $props();

  const newest = query((options) => workspace.fresh(call('runs.newest', { run: run.id }, options)));
  const renewed = $derived([
    ...new Set([...run.dataSets, ...run.inheritedData].filter((set) => set.newer).map((set) => set.name)),
  ]);
</script>

{#if newest.value && newest.value.id !== run.id}
  {@const { id, name } = newest.value}
  <Notice tone="warning">
    This is an older run. The newest is
    <button class="link" onclick={() => go({ screen: 'run', id })}>#{id} {name}</button>.
  </Notice>
{:else if newest.value && renewed.length > 0}
  <Notice tone="warning">This run used older data: there is a newer version of {renewed.join(', ')}.</Notice>
{/if}
