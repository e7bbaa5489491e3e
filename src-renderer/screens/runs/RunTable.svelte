<script lang="ts">
  import { formatQuantity } from '../../../src-core/report/format.ts';
  import type { RunSummary } from '../../../src-core/report/run.ts';
  import type { RunQuery } from '../../../src-main/workstation/api.ts';
  import Icon from '../../components/Icon.svelte';
  import { go } from '../../state/navigation.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import { localTime } from './actions.ts';
  import Star from './Star.svelte';

  interface Props {
    runs: RunSummary[];
    chosen: number[];
    order: Pick<RunQuery, 'sort' | 'ascending'>;
  }

  let { runs, chosen = $bindable(), order = $bindable() }: Props = $props();

  const COLUMNS = [
    { sort: 'id', label: 'Run' },
    { sort: 'name', label: 'Name' },
    { sort: 'kind', label: 'Kind' },
    { sort: 'answer', label: 'Answer' },
    { sort: 'createdAt', label: 'Saved' },
  ] as const;

  const allChosen = $derived(runs.every((run) => chosen.includes(run.id)));

  function choose(ids: number[], on: boolean) {
    chosen = [...chosen.filter((id) => !ids.includes(id)), ...(on ? ids : [])];
  }
</script>

<div class="card">
  <table class="grid">
    <thead>
      <tr>
        <th class="tick">
          <input
            type="checkbox"
            aria-label="Choose all on this page"
            checked={allChosen}
            onchange={() =>
              choose(
                runs.map((run) => run.id),
                !allChosen,
              )}
          />
        </th>
        <th class="star"><span class="visually-hidden">Star</span></th>
        {#each COLUMNS as { sort, label } (sort)}
          {@const isSorted = order.sort === sort}
          <th
            class={sort}
            class:numeric={sort === 'answer'}
            aria-sort={isSorted ? (order.ascending ? 'ascending' : 'descending') : undefined}
          >
            <button
              class="link"
              onclick={() =>
                (order = {
                  sort,
                  ascending: isSorted ? !order.ascending : sort === 'name' || sort === 'kind',
                })}
            >
              {label}{isSorted ? (order.ascending ? ' ↑' : ' ↓') : ''}
            </button>
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each runs as run (run.id)}
        {@const [answer] = run.headline}
        {@const isChosen = chosen.includes(run.id)}
        <tr class:chosen={isChosen}>
          <td class="tick">
            <input
              type="checkbox"
              aria-label="Choose run {run.id}"
              checked={isChosen}
              onchange={() => choose([run.id], !isChosen)}
            />
          </td>
          <td class="star"><Star {run} /></td>
          <td class="muted">#{run.id}</td>
          <td>
            <div class="row">
              <button
                class="link clipped name"
                title={run.note || run.name}
                onclick={() => go({ screen: 'run', id: run.id })}
              >
                {run.name}
              </button>
              {#each run.tags.slice(0, 3) as tag (tag)}<span class="tag clipped">{tag}</span>{/each}
              {#if run.warningCount > 0}
                <span
                  class="warned"
                  role="img"
                  aria-label="Has warnings"
                  title="Warnings: {run.warningCount}"
                >
                  <Icon name="warning" />
                </span>
              {/if}
            </div>
          </td>
          <td class="clipped muted">{workspace.kind(run.kind)?.title ?? run.kind}</td>
          <td>
            {#if answer}<div class="row">
                <span class="note clipped grow">{answer.label}</span><span class="numeric">
                  {formatQuantity(answer)}
                </span>
              </div>{/if}
          </td>
          <td class="muted numeric">{localTime(run.createdAt)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  table {
    margin-top: -1px;
    table-layout: fixed;
  }
  table.grid :is(th, td) {
    height: 32px;
    padding-block: 0;
    vertical-align: middle;
  }
  table.grid thead th {
    vertical-align: middle;
  }
  input {
    display: block;
  }
  .tick {
    width: 34px;
  }
  table.grid .star {
    position: relative;
    width: 24px;
    padding: 0;
    line-height: 0;
  }
  th.id {
    width: 76px;
  }
  th.kind {
    width: 19%;
  }
  th.answer {
    width: 23%;
  }
  table.grid th.createdAt {
    width: 150px;
    text-align: right;
  }
  table button.name,
  table button.name:hover:enabled {
    white-space: nowrap;
  }
  .warned {
    display: flex;
    color: var(--warning);
  }
</style>
