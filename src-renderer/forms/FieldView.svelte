<!-- Any field, drawn by the control that suits it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { ControlProps } from './context.ts';
  import DataField from './DataField.svelte';
  import EitherField from './EitherField.svelte';
  import GroupField from './GroupField.svelte';
  import ListField from './ListField.svelte';
  import PlainField from './PlainField.svelte';
  import TableField from './TableField.svelte';

  let { field, ...rest }: ControlProps & { switcher?: Snippet } = $props();
</script>

{#if field.control === 'group'}
  <GroupField {field} {...rest} />
{:else if field.control === 'either'}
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
