<script lang="ts">
  import type { Lineage } from '../../../src-main/workstation/api.ts';
  import { go } from '../../state/navigation.svelte.ts';
  import Sources from './Sources.svelte';

  let { lineage }: { lineage: Lineage } = $props();
</script>

<ul>
  {#each lineage.sources as source (source.run.id)}
    <li>
      <button class="link" onclick={() => go({ screen: 'run', id: source.run.id })}>
        #{source.run.id}
        {source.run.name}
      </button>
      <span class="note">for {source.labels.join(', ')}</span>
      {#if source.sources.length + source.dataSets.length > 0}<Sources lineage={source} />{/if}
    </li>
  {/each}
  {#each lineage.dataSets as set (set.field)}
    <li>
      <button class="link" onclick={() => go({ screen: 'data', id: set.id })}>{set.name}</button>
      <span class="note">in {set.sourceFile}</span>
    </li>
  {/each}
</ul>

<style>
  ul {
    margin: 2px 0 2px 3px;
    padding: 0 0 0 10px;
    border-left: 1px solid var(--line);
    list-style: none;
    overflow-wrap: anywhere;
  }
</style>
