<!-- The text box of a number, a date or a name. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import { UNITS } from '../../src-core/report/format.ts';
  import { formsOf, readTyped, unitOf, type Reading } from './typed.ts';
  import { nudged, numberText } from './values.ts';

  interface Props extends Omit<HTMLInputAttributes, 'value'> {
    field: Field;
    value: unknown;
    inTable?: boolean;
    /** Stands as the unit of an amount. */
    currency?: string;
    spot?: () => number | undefined;
    onreading(reading: Reading): void;
  }

  let { field, value, inTable = false, currency, spot, onreading, ...rest }: Props = $props();

  /** The user's own text, for as long as the value is what it was read as. */
  let typed = $state.raw<{ text: string; value: unknown } | null>(null);
  const unit = $derived(unitOf(field));
  const isDated = $derived(formsOf(field).some(({ control }) => control === 'date'));
  const showsUnit = $derived(unit && !inTable && (field.control === 'number' || typeof value === 'number'));
  const unitName = $derived(unit && showsUnit ? (unit === 'money' && currency) || UNITS[unit].name : '');
  const isTyped = $derived(
    typed && (typed.value === value || typed.value === undefined || Array.isArray(value)),
  );
  const shown = $derived(Array.isArray(value) ? value.join(', ') : numberText(value, unit ?? 'number'));

  function enter(next: string) {
    const reading = readTyped(next, field, { spot: /%|bp/i.test(next) ? spot?.() : undefined });
    typed = { text: next, value: reading.value };
    onreading(reading);
  }

  /** A text box would run the cells of a row or a column together. */
  function paste(event: ClipboardEvent) {
    const cells = (event.clipboardData?.getData('text/plain') ?? '').trim().split(/\s*[\t\r\n]\s*/);
    if (cells.length < 2) return;
    event.preventDefault();
    enter(cells.join('; '));
  }

  function nudge(event: KeyboardEvent) {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!direction || typeof value !== 'number' || !unit || inTable) return;
    event.preventDefault();
    typed = null;
    onreading({ value: nudged(value, unit, direction * (event.shiftKey ? 10 : 1)) });
  }
</script>

<span class="typed">
  <input
    autocomplete="off"
    spellcheck="false"
    title={unit && typeof value === 'number' ? `${numberText(value, unit, true)} ${unitName}` : undefined}
    value={isTyped ? typed?.text : shown}
    oninput={({ currentTarget }) => enter(currentTarget.value)}
    onblur={() => (typed = null)}
    onkeydown={nudge}
    onpaste={paste}
    {...rest}
    class={[rest.class, { numeric: unit, withUnit: showsUnit }]}
    placeholder={rest.placeholder ?? (isDated ? (unit ? '2y, or a date' : 'yyyy-mm-dd') : undefined)}
  />
  {#if unitName}<span class="unit">{unitName}</span>{/if}
</span>

<style>
  .typed {
    position: relative;
    display: flex;
    min-width: 0;
  }
  input {
    width: 100%;
  }
  .typed input.withUnit {
    padding-right: 38px;
    padding-left: 3px;
  }
  .unit {
    position: absolute;
    right: 0;
    width: 34px;
    color: var(--muted);
    font-size: 11px;
    line-height: 27px;
    pointer-events: none;
  }
</style>
