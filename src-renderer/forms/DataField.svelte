<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import { joinPath, valueAt } from '../../src-core/jobs/framework/paths.ts';
  import { workspace } from '../state/workspace.svelte.ts';
  import Complaint from './Complaint.svelte';
  import { getForm, isWithin, type ControlProps } from './context.ts';
  import DataChooser from './DataChooser.svelte';
  import FieldLabel from './FieldLabel.svelte';
  import Remarks from './Remarks.svelte';
  import type { Reading } from './typed.ts';
  import TypedInput from './TypedInput.svelte';

  let { field, path, value, switcher }: ControlProps<'data'> & { switcher?: Snippet } = $props();

  const form = getForm();
  const chosen = $derived(valueAt(value, 'dataset'));
  const set = $derived(workspace.dataSet(chosen));
  const problem = $derived(form.problems.find((found) => isWithin(found, path)));
  const DATE: Field = { control: 'date', key: '', label: 'Date', optional: true };
  const omitted = $derived((valueAt(value, 'omit') ?? []) as string[]);
  let last = $state.raw<Reading>();
  const ends = $derived([
    { key: 'from', label: 'From', usual: set?.firstDate },
    { key: 'to', label: 'To', usual: set?.lastDate },
  ]);
</script>

<div class="data" role="group" aria-label={field.label} onfocusin={() => form.explain(field)}>
  <div class="row head">
    <span class="grow" title={field.help}><FieldLabel {field} /></span>{@render switcher?.()}
  </div>
  <DataChooser
    type={field.data}
    label={field.label}
    {path}
    {chosen}
    none={field.optional && !field.needed ? 'None' : 'Choose a data set…'}
    invalid={problem?.field === path}
    onchoose={(dataset) => form.set(path, dataset && { dataset })}
  />
  {#if field.windowed && chosen !== undefined}
    <div class="row">
      {#each ends as { key, label, usual } (key)}
        <label class="inline grow">
          <span class="note">{label}</span>
          <TypedInput
            field={DATE}
            data-path={joinPath(path, key)}
            placeholder={usual ?? 'yyyy-mm-dd'}
            aria-invalid={problem?.field === joinPath(path, key)}
            value={valueAt(value, key)}
            onreading={(reading) => form.set(joinPath(path, key), (last = reading).value)}
          />
        </label>
      {/each}
    </div>
    {#each ends as { key } (key)}
      <Remarks field={DATE} path={joinPath(path, key)} value={valueAt(value, key)} {last} />
    {/each}
  {/if}
  {#if omitted.length > 0}
    <p class="remark muted">
      Left out: {omitted.join(', ')}.
      <button class="link" onclick={() => form.set(joinPath(path, 'omit'), undefined)}>Put back</button>
    </p>
  {/if}
  <Complaint {problem} />
</div>

<style>
  .data {
    margin-bottom: 6px;
  }
  .head {
    min-height: 25px;
  }
</style>
