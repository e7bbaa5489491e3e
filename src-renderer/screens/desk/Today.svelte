<!-- One run of a desk: the headline, why it moved and what needs a look, then the book. -->
<script lang="ts">
  import { caveatText, type Caveat, type Fix } from '../../../src-core/errors.ts';
  import type { DeskResult } from '../../../src-core/jobs/desk/result.ts';
  import type { JsonObject } from '../../../src-core/jobs/framework/paths.ts';
  import { formatBare } from '../../../src-core/report/format.ts';
  import type { RunView } from '../../../src-core/report/run.ts';
  import Notice from '../../components/Notice.svelte';
  import { withValues } from '../../forms/values.ts';
  import { call } from '../../host/api.ts';
  import Headline from '../../results/Headline.svelte';
  import Result from '../../results/Result.svelte';
  import { go } from '../../state/navigation.svelte.ts';
  import { query } from '../../state/query.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import { valueDesk } from './actions.ts';

  let { run }: { run: RunView } = $props();

  const AT_FIRST = 6;
  /** What stays true from day to day is a note on the method, and needs no look. */
  const STANDING = [
    'data-file',
    'unit-by-size',
    'par-yields',
    'assumed-zero-rates',
    'approximate-revaluation',
    'measure-mismatch',
    'lognormal-paths',
    'real-world-curve',
    'steps-from-dates',
    'filled-in',
  ];

  const newest = query((options) => workspace.fresh(call('runs.newest', { run: run.id }, options)));
  const { presentation } = $derived(run);
  const { change } = $derived(run.result as DeskResult);
  const causes = $derived(change?.causes ?? []);
  const largest = $derived(Math.max(...causes.map(({ cva }) => Math.abs(cva))) || 1);
  /** The largest amount has three digits, as in the sentence above, and the others end where it does. */
  const accuracy = $derived(
    10 ** (Math.floor(Math.log10(Math.max(largest, Math.abs(change?.cva ?? 0)))) - 2) / 2,
  );
  const shownCauses = $derived(causes.slice(0, AT_FIRST).filter(({ cva }) => Math.abs(cva) >= accuracy));
  const { looks = [], notes = [] } = $derived(
    Object.groupBy(run.caveats, ({ code }) => (STANDING.includes(code) ? 'notes' : 'looks')),
  );
  let showAll = $state(false);

  const calibrationOf = ({ about }: Caveat) =>
    run.links.find(({ field }) => field === `volatility of ${about}` || field === `credit of ${about}`);
  const apply = (fix: Fix) =>
    valueDesk({ input: withValues(run.request, fix.set) as JsonObject, after: run.id });
</script>

<section class="scroll stack padded" aria-label="Result">
  {#if newest.value && newest.value.id !== run.id}
    <Notice tone="warning">
      This is an older run. The newest is
      <button class="link" onclick={() => go({ screen: 'desk', id: newest.value?.id })}>
        run #{newest.value.id}
      </button>.
    </Notice>
  {/if}
  <p class="lead">{presentation.summary}</p>
  <div class="figures">
    <Headline figures={presentation.headline} currency={presentation.subject?.currency} />
  </div>
  <div class="tiles">
    {#if shownCauses.length > 0}
      <section class="card" aria-label="Why it moved">
        <header>
          <h2 class="grow">Why it moved</h2>
          <span class="note">Change in CVA&ensp;</span>
        </header>
        <table class="grid">
          <tbody>
            {#each shownCauses as { text, cva }, index (index)}
              <tr>
                <th scope="row">{text}</th>
                <td class="scale">
                  <span class:down={cva < 0} style:width="{(50 * Math.abs(cva)) / largest}%"></span>
                </td>
                <td class="numeric">
                  {cva < 0 ? '−' : '+'}{formatBare({ value: Math.abs(cva), unit: 'money', accuracy })}
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
      </section>
    {/if}
    <section class="card" aria-label="Alerts">
      <header>
        <h2 class="grow">Alerts</h2>
        {#if looks.length > 0}<span class="count">{looks.length}</span>{/if}
      </header>
      <ul>
        {#each showAll ? looks : looks.slice(0, AT_FIRST - 2) as caveat, index (index)}
          {@const { fix } = caveat}
          {@const calibration = calibrationOf(caveat)}
          <li>
            {caveatText(caveat)}
            {#if fix}<button class="fix" onclick={() => apply(fix)}>{fix.label}</button>
            {:else if calibration && caveat.code !== 'limit-breached'}<button
                class="link"
                onclick={() => go({ screen: 'run', id: calibration.run })}
              >
                Open the fit
              </button>
            {:else if caveat.code === 'name-set-aside'}<button
                class="link"
                onclick={() => go({ screen: 'desk', id: run.id, tab: 'names' })}
              >
                Choose its data
              </button>
            {/if}
          </li>
        {:else}
          <li class="muted">None: no stale or jumping data, no fit in doubt, and no limit breached.</li>
        {/each}
        {#if showAll}{#each notes as note, index (index)}<li class="muted">{caveatText(note)}</li>{/each}
        {:else if notes.length > 0 || looks.length > AT_FIRST - 2}
          <li>
            <button class="link" onclick={() => (showAll = true)}>
              {looks.length > AT_FIRST - 2
                ? `Show all ${run.caveats.length}`
                : `Show ${notes.length === 1 ? 'one note' : `${notes.length} notes`} on the data and method`}
            </button>
          </li>
        {/if}
      </ul>
    </section>
  </div>
  <Result presentation={{ ...presentation, summary: '', headline: [], remarks: [] }} warnings={[]} />
  {#each presentation.remarks ?? [] as remark (remark)}<p class="note">{remark}</p>{/each}
</section>

<style>
  .lead {
    padding: 2px 2px 0;
    font-size: 15px;
    font-weight: 500;
    line-height: 1.4;
    overflow-wrap: anywhere;
  }
  .figures {
    container-type: inline-size;
  }
  th::first-letter {
    text-transform: uppercase;
  }
  table.grid td.scale {
    width: 24%;
    padding: 0;
    background: linear-gradient(var(--line-strong), var(--line-strong)) center / 1px 100% no-repeat;
    vertical-align: middle;
  }
  .scale span {
    display: block;
    height: 9px;
    margin-left: 50%;
    background: var(--warning);
  }
  .scale span.down {
    margin: 0 50% 0 auto;
    background: var(--accent);
  }
  .count {
    margin-right: 4px;
    padding: 0 7px;
    border-radius: 9px;
    background: var(--warning-soft);
    color: var(--warning);
    font-size: 11.5px;
  }
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  li {
    padding: 4px 10px;
    border-top: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
</style>
