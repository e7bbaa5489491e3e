<!-- Fills a block from a saved calibration. -->
<script lang="ts">
  import { slotsOf } from '../../src-core/jobs/framework/walk.ts';
  import Icon from '../components/Icon.svelte';
  import Popover from '../components/Popover.svelte';
  import { getForm, type ControlProps } from './context.ts';
  import Providers from './Providers.svelte';

  interface Props extends Pick<ControlProps, 'field' | 'path'> {
    compact?: boolean;
    /** As the only way to fill the field. */
    wide?: boolean;
  }

  let { field, path, compact = false, wide = false }: Props = $props();

  const form = getForm();
</script>

<Popover
  class={wide ? 'wide' : compact ? 'icon' : 'quiet'}
  aria-label="{wide ? 'Choose a calibration' : 'From a run'}: {field.label}"
  title="Take {field.label} from a saved calibration"
>
  {#snippet trigger()}
    <Icon name="link" />{#if wide}Choose a calibration…{:else if !compact}<span class="note">
        From a run
      </span>{/if}
  {/snippet}
  {#snippet children(close)}
    <Providers
      slots={slotsOf(field)}
      {close}
      onchoose={(source, offer) => form.link(field, path, source, offer)}
    />
  {/snippet}
</Popover>
