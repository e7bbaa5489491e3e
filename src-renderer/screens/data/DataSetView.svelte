<script lang="ts">
  import Empty from '../../components/Empty.svelte';
  import IconButton from '../../components/IconButton.svelte';
  import Menu from '../../components/Menu.svelte';
  import Notice from '../../components/Notice.svelte';
  import { call } from '../../host/api.ts';
  import Result from '../../results/Result.svelte';
  import { setDraft, withDataSet } from '../../state/drafts.ts';
  import { go, show } from '../../state/navigation.svelte.ts';
  import { query } from '../../state/query.svelte.ts';
  import { attempt, toast } from '../../state/toasts.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import { setDeskDraft } from '../desk/actions.ts';
  import { localTime } from '../runs/actions.ts';

  let { id }: { id: number } = $props();

  const loaded = query((options) => call('data.get', { dataSet: id }, options));
  const set = $derived(loaded.value);
  const name = $derived(workspace.dataSet(set?.hash)?.name ?? set?.name ?? '');

  const uses = $derived(
    workspace.kinds.flatMap((info) => {
      if (info.kind === 'desk')
        return set?.type === 'trades' ? [{ label: 'A new desk', run: () => startDesk(set.hash) }] : [];
      const draft = set && withDataSet(info, set);
      const run = () => {
        setDraft(info.kind, draft);
        go({ screen: 'job', kind: info.kind });
      };
      return draft ? [{ label: info.title, run }] : [];
    }),
  );

  function startDesk(dataset: string) {
    setDeskDraft({ input: { trades: { dataset } } });
    go({ screen: 'desk' });
  }

  async function update(changes: { id: number; name?: string; deleted?: boolean }) {
    const updated = await attempt('Saving', () => call('data.update', changes));
    await workspace.changed();
    return updated;
  }

  async function remove() {
    const removed = await update({ id, deleted: true });
    if (!removed) return;
    toast(`Removed ${removed.name}. Runs that used it keep their copy.`, {
      label: 'Undo',
      run: () => update({ id: removed.id, deleted: false }),
    });
    show({ screen: 'data' });
  }
</script>

{#if set}
  <div class="bar">
    <input
      class="grow"
      aria-label="Name of the data set"
      maxlength="200"
      value={name}
      onchange={({ currentTarget }) => update({ id, name: currentTarget.value.trim() || name })}
    />
    <IconButton icon="trash" label="Remove this data set" onclick={remove} />
    {#if uses.length > 0}<Menu label="Use in" items={uses} primary />{/if}
  </div>
  <div class="scroll stack padded">
    {#if set.newer !== null}
      {@const newer = set.newer}
      <Notice tone="warning">
        This is version {set.version}.
        <button class="link" onclick={() => show({ screen: 'data', id: newer })}>Open the newest</button>
      </Notice>
    {/if}
    {#if set.revision}<Notice tone="warning">{set.revision}</Notice>{/if}
    <Result presentation={set.presentation} warnings={set.warnings} />
    <p class="note">
      {set.version > 1 ? `Version ${set.version}, imported` : 'Imported'}
      {localTime(set.importedAt)} from {set.path ?? set.sourceFile}. SHA-256 of the content: {set.hash}
    </p>
  </div>
{:else if loaded.trouble}
  <Empty title="This data set cannot be shown" text={loaded.trouble.message} />
{/if}

<style>
  .bar input {
    height: 30px;
    margin-left: -7px;
    font-size: 16px;
    font-weight: 620;
  }
  .bar input:not(:hover, :focus) {
    border-color: transparent;
  }
  p {
    overflow-wrap: anywhere;
  }
</style>
