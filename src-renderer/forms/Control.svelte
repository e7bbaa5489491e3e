<!-- The input for one plain value, in a form's row or a table's cell. -->
<script lang="ts">
  import type { HTMLAttributes } from 'svelte/elements';
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import NumberInput from './NumberInput.svelte';
  import { parseCell } from './values.ts';

  interface Props extends HTMLAttributes<HTMLElement> {
    field: Field;
    value: unknown;
    inTable?: boolean;
    onvalue(value: unknown): void;
  }

  let { field, value, inTable = false, onvalue, ...rest }: Props = $props();

  let typed = $state<string | null>(null);
  const placeholder = $derived(
    field.control === 'date'
      ? 'yyyy-mm-dd'
      : field.optional && !field.needed && !inTable
        ? 'optional'
        : undefined,
  );
  const parseNumbers = (text: string) =>
    text.trim()
      ? text
          .trim()
          .split(/[\s,;]+/)
          .filter(Boolean)
          .map(Number)
      : undefined;
</script>

{#if field.control === 'number'}
  <NumberInput {value} unit={field.unit} showUnit={!inTable} {onvalue} {placeholder} {...rest} />
{:else if field.control === 'switch'}
  <input
    type="checkbox"
    checked={value === true}
    onchange={({ currentTarget }) => onvalue(currentTarget.checked)}
    {...rest}
  />
{:else if field.control === 'choice'}
  <select
    value={value ?? ''}
    onchange={({ currentTarget }) => onvalue(currentTarget.value || undefined)}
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
  <input
    class:numeric={field.control === 'either'}
    autocomplete="off"
    spellcheck="false"
    {placeholder}
    value={typed ?? (Array.isArray(value) ? value.join(', ') : (value ?? ''))}
    oninput={({ currentTarget }) => {
      typed = currentTarget.value;
      onvalue(field.control === 'numbers' ? parseNumbers(typed) : parseCell(typed, field));
    }}
    onblur={() => (typed = null)}
    {...rest}
  />
{/if}

<style>
  select,
  input:not([type='checkbox']) {
    width: 100%;
  }
</style>
