<script lang="ts">
  import type { Snippet } from 'svelte';
  import { isLink } from '../../src-core/jobs/framework/paths.ts';
  import IconButton from '../components/IconButton.svelte';
  import { blockOf } from '../state/offers.svelte.ts';
  import Complaint from './Complaint.svelte';
  import { getForm, isWithin, type ControlProps } from './context.ts';
  import Control from './Control.svelte';
  import FieldLabel from './FieldLabel.svelte';
  import LinkChip from './LinkChip.svelte';
  import LinkPicker from './LinkPicker.svelte';

  let { field, path, value, inherited, switcher }: ControlProps & { switcher?: Snippet } = $props();

  const LONG_CHOICE = 17;
  const form = getForm();
  const id = $props.id();
  const problem = $derived(form.problems.find((found) => isWithin(found, path)));
  const shown = $derived(isLink(value) ? blockOf(field, value) : (value ?? inherited ?? field.default));
  const isWide = $derived(
    field.control === 'choice' && field.choices.some(({ label }) => label.length > LONG_CHOICE),
  );
</script>

<div
  class="field"
  class:isWide
  class:isSwitch={field.control === 'switch'}
  onfocusin={() => form.explain(field)}
>
  <span class="row name">
    <label for={id} class="grow" title={field.help}><FieldLabel {field} /></label>
    {#if value !== undefined && inherited !== undefined}
      <IconButton
        icon="undo"
        label="Go back to the run’s {field.label}"
        onclick={() => form.set(path, undefined)}
      />
    {/if}
    {#if field.slots}<LinkPicker {field} {path} {value} compact />{/if}
    {@render switcher?.()}
  </span>
  <Control
    {id}
    {field}
    value={shown}
    data-path={path}
    aria-invalid={problem !== undefined}
    aria-describedby={problem && `${id}-problem`}
    onvalue={(next) => form.set(path, next)}
  />
</div>
{#if isLink(value)}<LinkChip {field} {path} link={value} />{/if}
<Complaint {problem} id="{id}-problem" />

<style>
  .field {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 138px;
    gap: 6px;
    align-items: center;
    min-height: 29px;
  }
  .name {
    gap: 2px;
    line-height: 1.2;
  }
  .isWide {
    grid-template-columns: minmax(max-content, 1fr) minmax(138px, max-content);
  }
  .isSwitch {
    grid-template-columns: minmax(0, 1fr) auto;
  }
</style>
