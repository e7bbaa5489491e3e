<script lang="ts">
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import { joinPath, valueAt } from '../../src-core/jobs/framework/paths.ts';
  import IconButton from '../components/IconButton.svelte';
  import Complaint from './Complaint.svelte';
  import { getForm, type ControlProps } from './context.ts';
  import FieldView from './FieldView.svelte';
  import MissingEntries from './MissingEntries.svelte';
  import Section from './Section.svelte';
  import { blankValue } from './values.ts';

  let { field, path, value }: ControlProps<'list'> = $props();

  const form = getForm();
  const items = $derived(Array.isArray(value) ? (value as unknown[]) : []);

  let added = $state<number>();

  /** Folded at first, under the item's own name. One that is added is open. */
  const itemField = (item: unknown, index: number): Field => ({
    ...field.item,
    label: String(valueAt(item, 'name') ?? `${field.item.label} ${index + 1}`),
    advanced: index !== added,
  });

  function add() {
    added = items.length;
    form.set(path, [...items, blankValue(field.item)]);
  }

  const remove = (index: number) => form.set(path, items.length > 1 ? items.toSpliced(index, 1) : undefined);
</script>

<Section
  title="{field.label} ({items.length})"
  nested={path.includes('.')}
  startsOpen={!field.advanced}
  hasProblem={form.needsLook(path)}
  onfocus={() => form.explain(field)}
>
  {#snippet actions()}<IconButton icon="plus" label="Add to {field.label}" onclick={add} />{/snippet}
  {#snippet status()}<Complaint problem={form.problems.find((found) => found.field === path)} />{/snippet}
  {#if field.namedIn}<MissingEntries {field} {path} {items} {...field.namedIn} />{/if}
  {#each items as item, index (index)}
    {@const own = itemField(item, index)}
    <FieldView field={own} path={joinPath(path, index)} value={item}>
      {#snippet switcher()}<IconButton
          icon="trash"
          label="Remove {own.label}"
          onclick={() => remove(index)}
        />{/snippet}
    </FieldView>
  {/each}
</Section>
