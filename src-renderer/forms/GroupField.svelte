<script lang="ts">
  import type { Snippet } from 'svelte';
  import { isLink } from '../../src-core/jobs/framework/paths.ts';
  import { blockOf } from '../state/offers.svelte.ts';
  import Complaint from './Complaint.svelte';
  import { getForm, isWithin, type ControlProps } from './context.ts';
  import FieldLabel from './FieldLabel.svelte';
  import Fields from './Fields.svelte';
  import LinkChip from './LinkChip.svelte';
  import LinkPicker from './LinkPicker.svelte';
  import Section from './Section.svelte';
  import { blankValue } from './values.ts';

  let { field, path, value, inherited, switcher }: ControlProps<'group'> & { switcher?: Snippet } = $props();

  const form = getForm();
  /** What an optional group held before it was switched off. */
  let shelved: unknown;
  const isOff = $derived(value === undefined && inherited === undefined);
  const nested = $derived(path.includes('.'));

  function toggle() {
    const next = isOff ? (shelved ?? blankValue(field)) : undefined;
    shelved = value;
    form.set(path, next);
  }
</script>

{#snippet fields()}
  <Fields
    fields={field.fields}
    {path}
    {value}
    inherited={isLink(value) ? blockOf(field, value) : (inherited ?? field.default)}
  />
{/snippet}

{#snippet status()}
  {#if isLink(value)}<LinkChip {field} {path} link={value} />{/if}
  <Complaint problem={form.problems.find((found) => found.field === path)} />
{/snippet}

{#snippet actions()}
  {#if field.slots}<LinkPicker {field} {path} {value} compact={nested || switcher !== undefined} />{/if}
  {@render switcher?.()}
{/snippet}

{#if field.optional && !field.needed}
  <div role="group" aria-label={field.label}>
    <div class="row optional">
      <label class="row grow" title={field.help}>
        <span class="grow"><FieldLabel {field} /></span>
        <input
          type="checkbox"
          data-path={path}
          checked={!isOff}
          onchange={toggle}
          onfocus={() => form.explain(field)}
        />
      </label>
      {#if !isOff}{@render actions()}{/if}
    </div>
    {@render status()}
    {#if !isOff}<div class="inner">{@render fields()}</div>{/if}
  </div>
{:else}
  <Section
    title={field.label}
    {nested}
    startsOpen={!field.advanced}
    hasProblem={form.problems.some((found) => isWithin(found, path))}
    onfocus={() => form.explain(field)}
    {actions}
    {status}
    children={fields}
  />
{/if}

<style>
  .optional {
    min-height: 29px;
  }
  .inner {
    margin-left: 3px;
    padding-left: 9px;
    border-left: 1px solid var(--line);
  }
</style>
