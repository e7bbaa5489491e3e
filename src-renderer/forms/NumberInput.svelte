<!-- A number outside a job's form, such as the end of a sweep. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import type { Unit } from '../../src-core/report/presentation.ts';
  import TypedInput from './TypedInput.svelte';

  interface Props extends Omit<HTMLInputAttributes, 'value'> {
    value: unknown;
    unit: Unit;
    showUnit?: boolean;
    onvalue(value: number | string | undefined): void;
  }

  let { unit, showUnit = true, onvalue, ...rest }: Props = $props();
</script>

<TypedInput
  field={{ control: 'number', unit, key: '', label: '', optional: false }}
  inTable={!showUnit}
  onreading={({ value }) => onvalue(value as number | string | undefined)}
  {...rest}
/>
