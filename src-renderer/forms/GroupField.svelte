<script lang="ts">
  import type { Snippet } from 'svelte';
  import { isLink, overlay } from '../../src-core/jobs/framework/paths.ts';
  import { blockOf, unlinked } from '../state/offers.svelte.ts';
  import Complaint from './Complaint.svelte';
  import { getForm, type ControlProps } from './context.ts';
  import FieldLabel from './FieldLabel.svelte';
  import Fields from './Fields.svelte';
  import LinkChip from './LinkChip.svelte';
  import LinkPicker from './LinkPicker.svelte';
  import Section from './Section.svelte';
  import { summaryOf } from './summaries.ts';
  import { blankValue } from './values.ts';

  let { field, path, value, inherited, switcher }: ControlProps<'group'> & { switcher?: Snippet } = $props();

  const form = getForm();
  /** What an optional group held before it was switched off. */
  let shelved: unknown;
  const isOff = $derived(value === undefined && inherited === undefined);
  const nested = $derived(path.includes('.'));

  const isLinkOnly = $derived(field.fields.length === 0);
  const summary = $derived(
    field.summary &&
      summaryOf(
        field.summary,
        isLink(value) ? unlinked(field, value) : overlay(inherited, value),
        form.stepsPerYear,
      ),
  );
  const isOverridden = $derived(
    inherited !== undefined && !isLink(value) && Object.keys(value ?? {}).length > 0,
  );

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
  {#if isLink(value)}<LinkChip {field} {path} link={value} />{:else if isLinkOnly}<LinkPicker
      {field}
      {path}
      wide
    />{/if}
  {#if summary}<p class="remark muted summary">{summary}{isOverridden ? ' (overridden)' : ''}</p>{/if}
  <Complaint problem={form.problems.find((found) => found.field === path)} />
{/snippet}

{#snippet actions()}
  {#if field.slots && (isLink(value) || !isLinkOnly)}<LinkPicker
      {field}
      {path}
      compact={nested || switcher !== undefined}
    />{/if}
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
    hasProblem={form.needsLook(path)}
    folds={!isLinkOnly}
    onfocus={() => form.explain(field)}
    {actions}
    {status}
    children={fields}
  />
{/if}

<style>
  .summary {
    margin: -3px 0 0 12px;
  }
  .optional {
    min-height: 29px;
  }
  .inner {
    margin-left: 3px;
    padding-left: 9px;
    border-left: 1px solid var(--line);
  }
</style>
