<script lang="ts" module>
  export interface MenuItem {
    label: string;
    detail?: string;
    run(): unknown;
  }
</script>

<script lang="ts">
  let { items, close }: { items: MenuItem[]; close: () => void } = $props();
</script>

{#each items as item, index (index)}
  <button
    onclick={() => {
      const { run } = item;
      close();
      run();
    }}
  >
    <span>{item.label}</span>
    {#if item.detail}<span class="note">{item.detail}</span>{/if}
  </button>
{/each}

<style>
  button {
    display: grid;
    gap: 0;
    width: 100%;
    height: auto;
    padding: 5px 9px;
    border: 0;
    text-align: left;
    white-space: normal;
    overflow-wrap: anywhere;
  }
</style>
