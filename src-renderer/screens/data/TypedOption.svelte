<!-- A read option that is typed and not chosen, such as the contract size. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { isIsoDate } from '../../../src-core/market/dates.ts';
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

  function faultIn(read: unknown): string {
    if (key === 'counterparty') return '';
    if (key === 'multiplier') return typeof read === 'number' && read > 0 ? '' : 'Give a number above zero.';
    return isIsoDate(String(read)) ? '' : 'Give a date such as 2024-06-28.';
  }

  function read(typed: string) {
    const field = { key, label, control: CONTROLS[key], ...(key === 'multiplier' && { unit: 'number' }) };
    const reading: Reading = readTyped(typed, field as Field);
    const fault = reading.value === undefined ? '' : faultIn(reading.value);
    refused = fault !== '';
    note = fault || (reading.note ?? '');
    onset(refused ? undefined : reading.value);
  }
</script>

<label class="option">
  <span>{label}</span>
  <input
    aria-invalid={asked || refused}
    {placeholder}
    maxlength="200"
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
