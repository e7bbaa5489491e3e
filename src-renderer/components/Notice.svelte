<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from './Icon.svelte';

  let { tone, children }: { tone: 'danger' | 'warning' | 'good'; children: Snippet } = $props();
</script>

<div class="notice {tone}" role={tone === 'danger' ? 'alert' : 'status'}>
  <span><Icon name={tone === 'good' ? 'check' : 'warning'} /></span>
  <div class="grow">{@render children()}</div>
</div>

<style>
  .notice {
    display: flex;
    gap: 8px;
    padding: 8px 10px;
    border-radius: 8px;
    overflow-wrap: anywhere;
  }
  span {
    display: flex;
    padding-top: 2px;
  }
  .danger {
    background: var(--danger-soft);
    color: var(--danger);
  }
  .warning {
    background: var(--warning-soft);
    color: var(--warning);
  }
  .good {
    background: var(--good-soft);
    color: var(--good);
  }
</style>
