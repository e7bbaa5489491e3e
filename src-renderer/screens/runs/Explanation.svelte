<script lang="ts">
  import IconButton from '../../components/IconButton.svelte';
  import { LiveJob } from '../../state/live-job.svelte.ts';
  import { call } from '../../host/api.ts';
  import { query } from '../../state/query.svelte.ts';
  import FigureChooser from '../jobs/FigureChooser.svelte';
  import LiveAnswer from '../jobs/LiveAnswer.svelte';

  let {
    from,
    candidates,
    onback,
  }: { from: number; candidates: { id: number; name: string }[]; onback(): void } = $props();

  let chosen = $state<number>();
  let figure = $state<string>();
  const to = $derived(chosen ?? candidates[0].id);
  const baseline = query((options) => call('runs.get', { run: from }, options));
  const figures = $derived(baseline.value?.headline.filter(({ value }) => typeof value === 'number') ?? []);
  const live = new LiveJob(() => ({
    kind: 'explain',
    input: { from: { run: from }, to: { run: to }, ...(figure && { figure }) },
  }));
</script>

<LiveAnswer {live}>
  {#snippet tabs()}
    <IconButton icon="left" label="Back to the comparison" onclick={onback} />
    <h1>Explain the difference</h1>
  {/snippet}
  {#snippet controls()}
    <div class="row">
      <label class="inline">
        <span class="muted">From #{from} to</span>
        <select value={to} onchange={({ currentTarget }) => (chosen = Number(currentTarget.value))}>
          {#each candidates as { id, name } (id)}<option value={id}>#{id} {name}</option>{/each}
        </select>
      </label>
      {#if figures.length > 0}<FigureChooser {figures} {figure} onchoose={(key) => (figure = key)} />{/if}
    </div>
  {/snippet}
</LiveAnswer>

<style>
  select {
    max-width: 360px;
  }
</style>
