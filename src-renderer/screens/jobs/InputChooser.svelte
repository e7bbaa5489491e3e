<script lang="ts">
  import type { NumericInput } from '../../../src-core/jobs/framework/numeric-inputs.ts';

  interface Props {
    label: string;
    numbers: NumericInput[];
    path: string | undefined;
    /** The name of the choice of no input, where that is allowed. */
    none?: string;
    onchoose(number: NumericInput | undefined): void;
  }

  let { label, numbers, path, none, onchoose }: Props = $props();
</script>

<select
  aria-label={label}
  value={path ?? ''}
  onchange={({ currentTarget }) => onchoose(numbers.find((number) => number.path === currentTarget.value))}
>
  {#if none}<option value="">{none}</option>{/if}
  {#if path && !numbers.some((number) => number.path === path)}<option value={path}>{path}</option>{/if}
  {#each numbers as number (number.path)}<option value={number.path}>{number.label}</option>{/each}
</select>
