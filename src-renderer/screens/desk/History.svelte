<script lang="ts">
  import { dayNumber, fromDayNumber } from '../../../src-core/market/dates.ts';
  import type { Presentation } from '../../../src-core/report/presentation.ts';
  import Menu from '../../components/Menu.svelte';
  import Notice from '../../components/Notice.svelte';
  import { call } from '../../host/api.ts';
  import Result from '../../results/Result.svelte';
  import { go } from '../../state/navigation.svelte.ts';
  import { query } from '../../state/query.svelte.ts';
  import { attempt, toast } from '../../state/toasts.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';

  let { run, asOf }: { run: number; asOf: string } = $props();

  const RANGES = {
    'The last week': 7,
    'The last month': 31,
    'The last three months': 92,
    'The last year': 366,
  };

  const history = query((options) => workspace.fresh(call('runs.history', { run }, options)));
  const days = $derived(history.value?.runs ?? []);
  let tested = $state.raw<Presentation>();

  async function fill(span: number) {
    const from = fromDayNumber(dayNumber(asOf) - span);
    const added = await attempt('Filling in', (options) => call('desk.fill', { run, from }, options));
    tested = undefined;
    await workspace.changed();
    if (added)
      toast(
        added.length > 0
          ? `Days added: ${added.length}. Each uses only the data up to its own date.`
          : 'The history has those days already.',
      );
  }

  async function test() {
    tested = (await attempt('Backtesting', (options) => call('desk.backtest', { run }, options)))
      ?.presentation;
  }
</script>

<section class="scroll stack padded" aria-label="History">
  <div class="row">
    <Menu
      label="Fill in past dates"
      items={Object.entries(RANGES).map(([label, span]) => ({ label, run: () => fill(span) }))}
    />
    <button disabled={days.length < 2} onclick={test}>Backtest PFE</button>
    <span class="grow"></span>
    <select
      aria-label="Open a day"
      value=""
      onchange={({ currentTarget }) => go({ screen: 'desk', id: Number(currentTarget.value) })}
    >
      <option value="" disabled>Open a day…</option>
      {#each days.toReversed() as day (day.id)}<option value={day.id}>{day.asOf}</option>{/each}
    </select>
  </div>
  {#if tested}
    <h2>Backtest</h2>
    <Result presentation={tested} warnings={[]} />
    <h2>History</h2>
  {/if}
  {#if history.value}
    {@const { presentation } = history.value}
    <!-- One day makes no chart. -->
    <Result presentation={days.length > 1 ? presentation : { ...presentation, charts: [] }} warnings={[]} />
  {:else if history.trouble}<Notice tone="danger">{history.trouble.message}</Notice>{/if}
</section>

<style>
  select {
    width: auto;
  }
</style>
