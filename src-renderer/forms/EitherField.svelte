<script lang="ts">
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import { isLink } from '../../src-core/jobs/framework/paths.ts';
  import { formIndex, slotsOf } from '../../src-core/jobs/framework/walk.ts';
  import { blockOf } from '../state/offers.svelte.ts';
  import { getForm, type ControlProps } from './context.ts';
  import FieldView from './FieldView.svelte';
  import { blankValue } from './values.ts';

  let { field, path, value, inherited }: ControlProps<'either'> = $props();

  const form = getForm();
  /** What each form held when it was last shown. */
  const shelved: unknown[] = [];
  let lastIndex = 0;

  const shown = $derived(
    isLink(value) ? (blockOf(field, value) ?? value) : (value ?? inherited ?? field.default),
  );
  // Text that is not yet a number, or an empty field, must not flip the form under the user's hands.
  const isUnclear = $derived(
    shown === undefined || (typeof shown === 'string' && !/^\d{4}-\d\d-\d\d$/.test(shown)),
  );
  let index = $derived.by(() => {
    if (!isUnclear) lastIndex = Math.max(formIndex(field.forms, shown), 0);
    return lastIndex;
  });

  const own = $derived.by(() => {
    const { control, forms, default: fallback, ...notes } = field;
    const slots = slotsOf(field);
    const fitsDefault = formIndex(forms, fallback) === index;
    return {
      ...forms[index],
      ...notes,
      slots: slots.length > 0 ? slots : undefined,
      default: fitsDefault ? fallback : undefined,
    } as Field;
  });

  function choose(next: number) {
    shelved[index] = value;
    index = lastIndex = next;
    const blank =
      blankValue(field.forms[next]) ??
      (inherited === undefined && field.default === undefined ? undefined : '');
    form.set(path, shelved[next] ?? blank);
  }
</script>

<FieldView
  field={own}
  {path}
  {value}
  inherited={formIndex(field.forms, inherited) === index ? inherited : undefined}
>
  {#snippet switcher()}
    <select
      aria-label="Form of {field.label}"
      value={index}
      onchange={({ currentTarget }) => choose(Number(currentTarget.value))}
    >
      {#each field.forms as { label }, position (position)}<option value={position}>{label}</option>{/each}
    </select>
  {/snippet}
</FieldView>

<style>
  select {
    flex: none;
    max-width: 112px;
    height: 24px;
    padding: 0;
    border-color: transparent;
    color: var(--muted);
    field-sizing: content;
    font-size: 12px;
    cursor: pointer;
  }
</style>
