<script lang="ts">
  import type { Snippet } from 'svelte';
  import { isLink, valueAt } from '../../src-core/jobs/framework/paths.ts';
  import IconButton from '../components/IconButton.svelte';
  import { currencyCode } from '../state/currency.ts';
  import { blockOf } from '../state/offers.svelte.ts';
  import { getForm, isInRow, isWithin, type ControlProps } from './context.ts';
  import Control from './Control.svelte';
  import FieldLabel from './FieldLabel.svelte';
  import LinkChip from './LinkChip.svelte';
  import LinkPicker from './LinkPicker.svelte';
  import Remarks from './Remarks.svelte';
  import { siblingPath } from './values.ts';
  import type { Reading } from './typed.ts';

  let { field, path, value, inherited, switcher }: ControlProps & { switcher?: Snippet } = $props();

  const LONG_CHOICE = 16;
  const form = getForm();
  const id = $props.id();
  const problem = $derived(form.problems.find((found) => isWithin(found, path)));
  const shown = $derived(isLink(value) ? blockOf(field, value) : (value ?? inherited ?? field.default));
  const isOverridden = $derived(value !== undefined && inherited !== undefined);
  let last = $state.raw<Reading>();
  const isWide = $derived(
    field.control === 'choice' && field.choices.some(({ label }) => label.length > LONG_CHOICE),
  );

  /** A value replaces the sibling that says the same in another way. */
  function take(reading: Reading) {
    last = reading;
    if (!field.insteadOf || reading.value === undefined) return form.set(path, reading.value);
    form.apply({
      label: field.label,
      set: { [siblingPath(path, field.insteadOf)]: null, [path]: reading.value },
    });
  }
</script>

<div
  class="field"
  class:isWide
  class:isSwitch={field.control === 'switch'}
  onfocusin={() => form.explain(field)}
>
  <span class="row name">
    <label for={id} class="grow" title={field.help}><FieldLabel {field} /></label>
    {#if isOverridden}
      <span class="tag">overridden</span>
      <IconButton
        icon="undo"
        label="Go back to the run’s {field.label}"
        onclick={() => form.set(path, undefined)}
      />
    {/if}
    {#if field.slots}<LinkPicker {field} {path} compact />{/if}
    {@render switcher?.()}
  </span>
  <Control
    {id}
    {field}
    value={shown}
    data-path={path}
    aria-invalid={problem !== undefined}
    aria-describedby={problem && `${id}-problem`}
    class={{ example: form.examples.includes(path), overridden: isOverridden }}
    currency={isInRow(path) ? undefined : currencyCode(valueAt(form.input, 'currency'))}
    spot={() => form.spot(path)}
    onreading={take}
  />
</div>
{#if isLink(value)}<LinkChip {field} {path} link={value} />{/if}
<Remarks {field} {path} {value} {last} {problem} id="{id}-problem" />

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
