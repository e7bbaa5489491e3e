<!-- A read option that is typed and not chosen, such as the contract size. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { readOptionsSchema } from '../../../src-core/import/reading.ts';
  import type { Field } from '../../../src-core/jobs/framework/form.ts';
  import { readTyped, type Reading } from '../../forms/typed.ts';

  interface Props {
    key: 'counterparty' | 'multiplier' | 'expiry' | 'asOf';
    label: string;
    placeholder: string;
    value: string | number | undefined;
    asked: boolean;
    onset(value: unknown): void;
  }

  let { key, label, placeholder, value, asked, onset }: Props = $props();

  const CONTROLS = { counterparty: 'text', multiplier: 'number', expiry: 'date', asOf: 'date' };
  let text = $state(untrack(() => String(value ?? '')));
  let note = $state('');
  let refused = $state(false);

  function read(typed: string) {
    const field = { key, label, control: CONTROLS[key], ...(key === 'multiplier' && { unit: 'number' }) };
    const reading: Reading = readTyped(typed, field as Field);
    const { error } = readOptionsSchema.shape[key].safeParse(reading.value);
    refused = error !== undefined;
    note = error ? `It ${error.issues[0].message}.` : (reading.note ?? '');
    onset(error ? undefined : reading.value);
  }
</script>

<label class="option">
  <span>{label}</span>
  <input
    aria-invalid={asked || refused}
    {placeholder}
    bind:value={text}
    oninput={({ currentTarget }) => read(currentTarget.value)}
  />
</label>
{#if note}<p class="note" role="status">{note}</p>{/if}

<style>
  p {
    margin-left: 104px;
  }
</style>
