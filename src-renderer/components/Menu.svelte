<script lang="ts">
  import Icon, { type IconName } from './Icon.svelte';
  import MenuItems, { type MenuItem } from './MenuItems.svelte';
  import Popover from './Popover.svelte';

  interface Props {
    label: string;
    items: MenuItem[];
    /** Shown in place of the label. */
    icon?: IconName;
    primary?: boolean;
    disabled?: boolean;
  }

  let { label, items, icon, primary, disabled }: Props = $props();
</script>

<Popover class={{ icon, primary }} aria-label={label} title={icon && label} {disabled}>
  {#snippet trigger()}
    {#if !icon}{label}{/if}<Icon name={icon ?? 'down'} />
  {/snippet}
  {#snippet children(close)}<MenuItems {items} {close} />{/snippet}
</Popover>
