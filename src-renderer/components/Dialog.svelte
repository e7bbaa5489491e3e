<script lang="ts">
  import type { Snippet } from 'svelte';
  import IconButton from './IconButton.svelte';

  interface Props {
    title: string;
    large?: boolean;
    onclose(): void;
    children: Snippet;
    footer?: Snippet;
  }

  let { title, large = false, onclose, children, footer }: Props = $props();

  function open(dialog: HTMLDialogElement) {
    const opener = document.activeElement as HTMLElement | null;
    dialog.showModal();
    return () => opener?.focus();
  }
</script>

<dialog class:large aria-label={title} {onclose} {@attach open}>
  <div class="bar">
    <h2 class="grow clipped">{title}</h2>
    <IconButton icon="close" label="Close" onclick={onclose} />
  </div>
  <div class="body">{@render children()}</div>
  {#if footer}<div class="bar foot">{@render footer()}</div>{/if}
</dialog>

<style>
  dialog[open] {
    display: flex;
    flex-direction: column;
    width: 560px;
    padding: 0;
    border: 1px solid var(--line);
    border-radius: 10px;
    background: var(--page);
    box-shadow: var(--shadow);
    color: var(--text);
    font-weight: 400;
  }
  dialog.large {
    width: min(94vw, 1400px);
    height: min(92vh, 900px);
  }
  dialog::backdrop {
    background: rgb(10 15 25 / 45%);
  }
  h2 {
    font-size: 15px;
  }
  .body {
    flex: 1 1 auto;
    min-height: 0;
    overflow: auto;
  }
  .foot {
    justify-content: end;
    border-top: 1px solid var(--line);
    border-bottom: 0;
  }
</style>
