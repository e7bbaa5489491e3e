<!-- The fields of a group that are in force. Advanced values wait under "More". -->
<script lang="ts">
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import { isObject, joinPath, valueAt } from '../../src-core/jobs/framework/paths.ts';
  import { applies } from '../../src-core/jobs/framework/walk.ts';
  import { getForm } from './context.ts';
  import FieldView from './FieldView.svelte';
  import Section from './Section.svelte';

  let {
    fields,
    path,
    value,
    inherited,
  }: { fields: Field[]; path: string; value: unknown; inherited?: unknown } = $props();

  const form = getForm();
  const shown = $derived.by(() => {
    const values = { ...(isObject(inherited) && inherited), ...(isObject(value) && value) };
    return fields.filter((field) => applies(field, fields, values));
  });
  const isFolded = (field: Field) => field.advanced && field.control !== 'group' && field.control !== 'list';
  const folded = $derived(shown.filter(isFolded));
  const hasProblem = $derived(folded.some((field) => form.needsLook(joinPath(path, field.key))));
  const filled = $derived(
    folded.filter(
      ({ key, default: usual, start }) => ![undefined, usual, start].includes(valueAt(value, key)),
    ),
  );
</script>

{#snippet views(some: Field[])}
  {#each some as field (field.key)}
    <FieldView
      {field}
      path={joinPath(path, field.key)}
      value={valueAt(value, field.key)}
      inherited={valueAt(inherited, field.key)}
    />
  {/each}
{/snippet}

{@render views(shown.filter((field) => !isFolded(field)))}
{#if folded.length > 0}
  <Section
    title="More"
    startsOpen={false}
    {hasProblem}
    nested={path !== ''}
    hint={filled.map(({ label }) => label).join(', ')}
  >
    {@render views(folded)}
  </Section>
{/if}
