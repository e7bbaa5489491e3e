<script lang="ts">
  import { inWords } from '../../../src-core/report/format.ts';
  import type { RerunCheck } from '../../../src-main/workstation/api.ts';
  import Empty from '../../components/Empty.svelte';
  import IconButton from '../../components/IconButton.svelte';
  import Menu from '../../components/Menu.svelte';
  import Notice from '../../components/Notice.svelte';
  import { call } from '../../host/api.ts';
  import MethodPanel from '../../results/MethodPanel.svelte';
  import Result from '../../results/Result.svelte';
  import TableCard from '../../results/TableCard.svelte';
  import { draftIn, openAsDraft } from '../../state/drafts.ts';
  import { go } from '../../state/navigation.svelte.ts';
  import { offersOf } from '../../state/offers.svelte.ts';
  import { query } from '../../state/query.svelte.ts';
  import { attempt } from '../../state/toasts.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import { deleteRuns } from './actions.ts';
  import ExportMenu from './ExportMenu.svelte';
  import Outdated from './Outdated.svelte';
  import { refreshFromFiles, refreshRun } from './refresh.ts';
  import RefreshDialog from './RefreshDialog.svelte';
  import RunRecord from './RunRecord.svelte';
  import Star from './Star.svelte';
  import UseInPricing from './UseInPricing.svelte';

  let { id }: { id: number } = $props();

  const loaded = query((options) => workspace.fresh(call('runs.get', { run: id }, options)));
  const run = $derived(loaded.value);
  const hasData = $derived(run && run.kind !== 'desk' && run.dataSets.length + run.inheritedData.length > 0);
  let check = $state.raw<RerunCheck>();
  let refreshing = $state(false);

  const reruns = $derived([
    {
      label: 'Check the numbers',
      detail: 'Computes it again from its stored inputs',
      run: async () =>
        (check = await attempt('Rerunning', (options) => call('runs.rerun', { run: id }, options))),
    },
    ...(hasData
      ? [
          {
            label: 'On new files…',
            detail: 'Each takes the place of the file that has its name',
            run: () => refreshFromFiles(id),
          },
          {
            label: 'On other data…',
            detail: 'Repeats it and its calibrations on data sets that you choose',
            run: () => (refreshing = true),
          },
        ]
      : []),
  ]);

  async function remove() {
    await deleteRuns([id]);
    go({ screen: 'runs' });
  }
</script>

{#if run}
  <div class="pane">
    <div class="bar">
      <IconButton icon="left" label="Back to the runs" onclick={() => go({ screen: 'runs' })} />
      <h1 class="clipped" title={run.name}><span class="muted">#{run.id}</span> {run.name}</h1>
      <Star {run} />
      {#if !run.deleted}<IconButton icon="trash" label="Delete this run" onclick={remove} />{/if}
      {#if run.kind === 'desk'}<button onclick={() => go({ screen: 'desk', id })}>Open on the desk</button>
      {:else if draftIn(run).info}<button
          onclick={() => openAsDraft(run, `The form holds a copy of run #${id}.`)}
        >
          Open as a draft
        </button>{/if}
      {#if hasData}<button
          title="Reads its files again, and repeats what they change"
          onclick={() => refreshRun(id)}
        >
          Refresh
        </button>{/if}
      <Menu label="Rerun" items={reruns} />
      <ExportMenu runs={() => [id]} />
      {#if workspace.kind(run.kind)?.provides}<UseInPricing
          offers={offersOf(id)?.offers ?? []}
          run={async () => run}
        />{/if}
    </div>
    <div class="split grow body">
      <section class="pane side" aria-label="Inputs and record"><RunRecord {run} /></section>
      <section class="scroll stack padded" aria-label="Result">
        {#if run.deleted}
          <Notice tone="warning">
            This run is deleted. <button class="link" onclick={() => deleteRuns([id], true)}>
              Restore it
            </button>
          </Notice>
        {/if}
        <Outdated {run} />
        {#if check?.matches}
          <Notice tone="good">
            All {inWords(check.compared, 'integer')} values match. Saved by version {check.savedVersion},
            rerun by {check.version}.
          </Notice>
        {:else if check}
          <Notice tone="danger">
            <p>
              The numbers differ. Saved by version {check.savedVersion}, rerun by {check.version}. The largest
              differences:
            </p>
            {#each check.differences as { field, saved, now } (field)}<p>
                {field}: {saved} then, {now} now
              </p>{/each}
          </Notice>
        {/if}
        <Result
          {...run}
          onfix={run.kind !== 'desk' && run.kind === draftIn(run).info?.kind
            ? (fix) => openAsDraft(run, `The form holds run #${id}, with that change.`, fix)
            : undefined}
        />
        {#each run.inputTables as table (table.path)}<TableCard
            table={{ ...table, title: `Input: ${table.title}` }}
          />{/each}
        <MethodPanel method={run.method} />
      </section>
    </div>
  </div>
  {#if refreshing}<RefreshDialog {run} onclose={() => (refreshing = false)} />{/if}
{:else if loaded.trouble}
  <Empty title="This run cannot be shown" text={loaded.trouble.message}>
    <button onclick={() => go({ screen: 'runs' })}>Back to the runs</button>
  </Empty>
{/if}

<style>
  .body {
    min-height: 0;
  }
</style>
