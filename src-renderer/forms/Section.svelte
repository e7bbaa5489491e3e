<!-- A titled part of a form that folds away. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from '../components/Icon.svelte';

  interface Props {
    title: string;
    startsOpen: boolean;
    nested: boolean;
    /** Opens the section, so that the complaint can be seen. */
    hasProblem: boolean;
    /** False where there is nothing to fold. */
    folds?: boolean;
    /** Beside the title while the section is folded: what has been set inside. */
    hint?: string;
    onfocus?: () => void;
    actions?: Snippet;
    /** Shown even while the section is folded. */
    status?: Snippet;
    children: Snippet;
  }

  let {
    title,
    startsOpen,
    nested,
    hasProblem,
    folds = true,
    hint,
    onfocus,
    actions,
    status,
    children,
  }: Props = $props();

  let chosen = $state<boolean>();
  const open = $derived(chosen ?? startsOpen);

  $effect(() => {
    if (hasProblem) chosen = true;
  });
</script>

<div class="section" class:nested role="group" aria-label={title}>
  <div class="row head">
    {#if folds}<button class="title" aria-expanded={open} onclick={() => (chosen = !open)} {onfocus}>
        <Icon name={open ? 'down' : 'right'} /><span class="clipped">{title}</span>
      </button>{:else}<span class="title row fixed">{title}</span>{/if}
    {#if hint && !open}<span class="note clipped hint" title={hint}>Set: {hint}</span>{/if}
    {@render actions?.()}
  </div>
  {@render status?.()}
  {#if open}<div class="body">{@render children()}</div>{/if}
</div>

<style>
  .section:not(.nested) {
    margin: 5px -14px;
    padding: 4px 14px 5px;
    border-block: 1px solid var(--line);
  }
  :global(.section) + .section:not(.nested) {
    margin-top: -6px;
  }
  .section:not(.nested):first-child {
    margin-top: -5px;
    border-top: 0;
  }
  .head {
    gap: 2px;
  }
  .title,
  .title:hover:enabled {
    flex: 1;
    gap: 1px;
    min-width: 0;
    height: 26px;
    margin-left: -4px;
    padding: 0;
    border: 0;
    background: none;
    font-weight: 620;
  }
  .hint {
    max-width: 75%;
  }
  .title.fixed {
    margin-left: 0;
  }
  .nested > .head > .title {
    color: var(--muted);
    font-weight: 520;
  }
  .nested > .body {
    margin-left: 3px;
    padding-left: 9px;
    border-left: 1px solid var(--line);
  }
</style>
