<!-- The input for one plain value, in a form's row or a table's cell. -->
<script lang="ts">
  import type { HTMLAttributes } from 'svelte/elements';
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import type { Reading } from './typed.ts';
  import TypedInput from './TypedInput.svelte';

  interface Props extends HTMLAttributes<HTMLElement> {
    field: Field;
    value: unknown;
    inTable?: boolean;
    /** For a row of a data set or of a linked run. */
    fixed?: boolean;
    currency?: string;
    spot?: () => number | undefined;
    onreading(reading: Reading): void;
  }

  let { field, value, inTable = false, fixed = false, currency, spot, onreading, ...rest }: Props = $props();

  const isOptional = $derived(field.optional && !field.needed && !inTable && field.control !== 'date');
</script>

{#if field.control === 'switch'}
  <input
    type="checkbox"
    checked={value === true}
    disabled={fixed}
    onchange={({ currentTarget }) => onreading({ value: currentTarget.checked })}
    {...rest}
  />
{:else if field.control === 'choice'}
  <select
    value={value ?? ''}
    disabled={fixed}
    onchange={({ currentTarget }) => onreading({ value: currentTarget.value || undefined })}
    {...rest}
  >
    {#if field.optional || value === undefined}<option value="">
        {field.optional ? 'None' : 'Choose…'}
      </option>{/if}
    {#if value !== undefined && !field.choices.some((choice) => choice.value === value)}<option {value}>
        {value}
      </option>{/if}
    {#each field.choices as choice (choice.value)}<option value={choice.value}>{choice.label}</option>{/each}
  </select>
{:else}
  <TypedInput
    {field}
    {value}
    {inTable}
    {currency}
    {spot}
    {onreading}
    readonly={fixed}
    placeholder={isOptional ? 'optional' : undefined}
    {...rest}
  />
{/if}

<style>
  select {
    width: 100%;
  }
</style>
