<script lang="ts">
  import { dismiss, toasts } from '../state/toasts.svelte.ts';
  import IconButton from './IconButton.svelte';

  /** Shown again for each toast, so as to lie above any dialog that has opened since. */
  function onTop(region: HTMLElement) {
    if (toasts.length === 0) return undefined;
    region.showPopover();
    return () => region.isConnected && region.hidePopover();
  }
</script>

<div class="toasts" popover="manual" role="status" {@attach onTop}>
  {#each toasts as { id, message, isError, progress, action } (id)}
    <div class="toast row" class:isError>
      <span class="grow">{message}</span>
      {#if progress}<progress value={progress.fraction || undefined} aria-label={message}></progress>{/if}
      {#if action}
        <button
          class="link"
          onclick={() => {
            action.run();
            dismiss(id);
          }}
        >
          {action.label}
        </button>
      {/if}
      {#if !progress}<IconButton icon="close" label="Dismiss" onclick={() => dismiss(id)} />{/if}
    </div>
  {/each}
</div>

<style>
  .toasts {
    inset: auto 16px 10px auto;
    padding: 0;
    overflow: visible;
    border: 0;
    background: none;
    color: var(--text);
  }
  .toast {
    width: fit-content;
    max-width: 520px;
    min-height: 38px;
    margin: 0 0 6px auto;
    padding: 6px 8px 6px 12px;
    border: 1px solid var(--line-strong);
    border-radius: 8px;
    background: var(--surface);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
  }
  .toast button.link {
    flex: none;
  }
  .isError {
    border-color: var(--danger);
    background: var(--danger-soft);
    color: var(--danger);
  }
</style>
