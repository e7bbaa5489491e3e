<!-- Any field, drawn by the control that suits it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import type { ControlProps } from './context.ts';
  import DataField from './DataField.svelte';
  import EitherField from './EitherField.svelte';
  import GroupField from './GroupField.svelte';
  import ListField from './ListField.svelte';
  import PlainField from './PlainField.svelte';
  import TableField from './TableField.svelte';

  let { field, ...rest }: ControlProps & { switcher?: Snippet } = $props();

  /** One box takes any of these, and tells them apart by what is typed. */
  const isTyped = ({ control }: Field) => control === 'number' || control === 'date' || control === 'text';
</script>

{#if field.control === 'group'}
  <GroupField {field} {...rest} />
{:else if field.control === 'either' && !field.forms.every(isTyped)}
  <EitherField {field} {...rest} />
{:else if field.control === 'list'}
  <ListField {field} {...rest} />
{:else if field.control === 'table'}
  <TableField {field} {...rest} />
{:else if field.control === 'data'}
  <DataField {field} {...rest} />
{:else}
  <PlainField {field} {...rest} />
{/if}
