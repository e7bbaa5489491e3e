<!-- Fills a block from a saved calibration. -->
<script lang="ts">
  import { slotsOf } from '../../src-core/jobs/framework/walk.ts';
  import Icon from '../components/Icon.svelte';
  import Popover from '../components/Popover.svelte';
  import { linkTo } from '../state/drafts.ts';
  import { getForm, type ControlProps } from './context.ts';
  import Providers from './Providers.svelte';

  let { field, path, value, compact = false }: ControlProps & { compact?: boolean } = $props();

  const form = getForm();
</script>

<Popover
  class={compact ? 'icon' : 'quiet'}
  aria-label="From a run: {field.label}"
  title="Take {field.label} from a saved calibration"
>
  {#snippet trigger()}
    <Icon name="link" />{#if !compact}<span class="note">From a run</span>{/if}
  {/snippet}
  {#snippet children(close)}
    <Providers
      slots={slotsOf(field)}
      {close}
      onchoose={(run, offer) => form.set(path, linkTo(field, value, run, offer))}
    />
  {/snippet}
</Popover>
