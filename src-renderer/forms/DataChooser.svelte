<script lang="ts">
  import type { DataType } from '../../src-core/market/data-set.ts';
  import IconButton from '../components/IconButton.svelte';
  import { chooseFiles, importFile } from '../state/importing.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';

  interface Props {
    type: DataType;
    label: string;
    path: string;
    /** The hash, id or name of the chosen data set. */
    chosen: unknown;
    /** Stands for no data set. */
    none: string;
    invalid: boolean;
    onchoose(hash: string | undefined): void;
  }

  let { type, label, path, chosen, none, invalid, onchoose }: Props = $props();

  const set = $derived(workspace.dataSet(chosen));
  const sets = $derived(workspace.dataSets.filter((candidate) => candidate.type === type));

  async function importOne() {
    const [file] = await chooseFiles(false);
    const [imported] = file ? await importFile(file, type) : [];
    if (imported) onchoose(imported.hash);
  }
</script>

<div class="row">
  <select
    class="grow"
    aria-label={label}
    aria-invalid={invalid}
    data-path={path}
    value={set?.hash ?? chosen ?? ''}
    onchange={({ currentTarget }) => onchoose(currentTarget.value || undefined)}
  >
    <option value="">{none}</option>
    {#if chosen !== undefined && !set}<option value={chosen}>A data set that was removed</option>{/if}
    {#each sets as { hash, name, lastDate } (hash)}<option value={hash}>
        {name}{lastDate ? `, to ${lastDate}` : ''}
      </option>{/each}
  </select>
  <IconButton icon="import" label="Import a file for {label}" onclick={importOne} />
</div>

<style>
  div {
    gap: 3px;
    margin-bottom: 3px;
  }
</style>
