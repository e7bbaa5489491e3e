<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { UNITS } from '../../src-core/report/format.ts';
  import type { Unit } from '../../src-core/report/presentation.ts';
  import { nudged, numberText, parseNumber } from './values.ts';

  interface Props extends Omit<HTMLInputAttributes, 'value'> {
    value: unknown;
    unit: Unit;
    showUnit?: boolean;
    onvalue(value: number | string | undefined): void;
  }

  let { value, unit, showUnit = true, onvalue, ...rest }: Props = $props();

  /** While the field is being edited, the text is the user's own. */
  let typed = $state<string | null>(null);
  const unitName = $derived(showUnit ? UNITS[unit].name : '');

  function nudge(event: KeyboardEvent) {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!direction || typeof value !== 'number' || !showUnit) return;
    event.preventDefault();
    typed = null;
    onvalue(nudged(value, unit, direction * (event.shiftKey ? 10 : 1)));
  }
</script>

<span class="number">
  <input
    class="numeric"
    class:withUnit={showUnit}
    inputmode="decimal"
    autocomplete="off"
    spellcheck="false"
    title={typeof value === 'number' ? `${numberText(value, unit, true)} ${unitName}` : undefined}
    value={typed ?? numberText(value, unit)}
    oninput={({ currentTarget }) => onvalue(parseNumber((typed = currentTarget.value), unit))}
    onblur={() => (typed = null)}
    onkeydown={nudge}
    {...rest}
  />
  {#if unitName}<span class="unit">{unitName}</span>{/if}
</span>

<style>
  .number {
    position: relative;
    display: flex;
    min-width: 0;
  }
  input {
    width: 100%;
  }
  .number input.withUnit {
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
