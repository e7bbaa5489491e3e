<!-- A button that opens a panel beside it. Arrow keys move between the panel's buttons. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  interface Props extends Omit<HTMLButtonAttributes, 'children'> {
    trigger: Snippet;
    children: Snippet<[close: () => void]>;
  }

  let { trigger, children, ...rest }: Props = $props();

  const GAP = 4;
  const id = $props.id();
  let button: HTMLButtonElement;
  let panel: HTMLElement;
  let anchor = $state.raw<DOMRect | null>(null);
  const opensUp = $derived(anchor !== null && anchor.top > 0.6 * innerHeight);
  const opensLeft = $derived(anchor !== null && anchor.left > innerWidth - 380);

  function step(event: KeyboardEvent) {
    const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!direction || !anchor) return;
    event.preventDefault();
    const stops = [...panel.querySelectorAll<HTMLElement>('button:enabled, input')];
    const now = stops.findIndex((stop) => stop === document.activeElement);
    stops.at(now < 0 ? Math.min(direction, 0) : (now + direction) % stops.length)?.focus();
  }
</script>

<button bind:this={button} popovertarget={id} onkeydown={step} {...rest}>{@render trigger()}</button>
<!-- svelte-ignore a11y_no_static_element_interactions -->
<div
  {id}
  popover
  bind:this={panel}
  onkeydown={step}
  onbeforetoggle={(event) => (anchor = event.newState === 'open' ? button.getBoundingClientRect() : null)}
  style:top={anchor && !opensUp ? `${anchor.bottom + GAP}px` : 'auto'}
  style:bottom={anchor && opensUp ? `${innerHeight - anchor.top + GAP}px` : 'auto'}
  style:left={anchor && !opensLeft ? `${anchor.left}px` : 'auto'}
  style:right={anchor && opensLeft ? `${innerWidth - anchor.right}px` : 'auto'}
  style:max-height={anchor && `${(opensUp ? anchor.top : innerHeight - anchor.bottom) - 3 * GAP}px`}
>
  {#if anchor}{@render children(() => panel.hidePopover())}{/if}
</div>

<style>
  div {
    min-width: 190px;
    max-width: 370px;
    margin: 0;
    padding: 4px;
    border: 1px solid var(--line);
    border-radius: 8px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: var(--text);
    font-size: 13px;
    font-weight: 400;
  }
</style>
