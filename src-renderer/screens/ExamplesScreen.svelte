<script lang="ts">
  import { call } from '../host/api.ts';
  import { setDraft } from '../state/drafts.ts';
  import { go } from '../state/navigation.svelte.ts';
  import { query } from '../state/query.svelte.ts';
  import { attempt, toast } from '../state/toasts.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';
  import { loadSample, SAMPLE } from './desk/actions.ts';

  const PRICED = 'calibrated-put';

  const examples = query((options) => call('examples.list', {}, options));
  const papers = $derived([
    ...Map.groupBy(
      examples.value?.filter(({ name }) => name !== SAMPLE && name !== PRICED) ?? [],
      (example) => example.topic,
    ),
  ]);
  let working = $state(false);

  function withoutTopic(title: string, topic: string): string {
    const rest = title.replace(`${topic}, `, '');
    return rest.charAt(0).toUpperCase() + rest.slice(1);
  }

  async function run(name: string) {
    working = true;
    const runs = await attempt('Running the example', (options) => call('examples.run', { name }, options));
    await workspace.changed();
    working = false;
    return runs ?? [];
  }

  async function open(name: string) {
    const runs = await run(name);
    const last = runs.at(-1);
    if (!last) return;
    go({ screen: 'run', id: last.id });
    const panels = runs.filter(({ kind }) => kind === last.kind).length;
    if (panels > 1)
      toast(`This is the last of the example’s ${panels} panels. Each is a run.`, {
        label: 'List them',
        run: () => go({ screen: 'runs' }),
      });
  }

  /** Ends on its last two prices side by side, with the pricer's form ready to carry on from the first. */
  async function openPriced() {
    const runs = await run(PRICED);
    const ids = runs.slice(-2).map(({ id }) => id);
    const priced = ids.length > 0 && (await attempt('Opening', () => call('runs.get', { run: ids[0] })));
    if (!priced) return;
    setDraft(priced.kind, priced.request);
    go({ screen: 'compare', ids });
    toast(`The example added ${runs.length} runs. Here are two of them, to explain or export.`, {
      label: 'Open the pricer',
      run: () => go({ screen: 'job', kind: priced.kind }),
    });
  }
</script>

<div class="pane">
  <div class="scroll">
    <div class="page stack">
      <h1>Examples</h1>
      <p class="muted">
        Each adds its runs to this workspace. Their data are simulated, or are a paper’s own.
      </p>
      <div class="examples">
        <button class="card" disabled={working} onclick={loadSample}>
          <strong>The sample desk</strong><span class="note">
            Eight trades with three counterparties, and a month of history.
          </span>
        </button>
        <button class="card" disabled={working} onclick={openPriced}>
          <strong>One price, from its calibrations</strong><span class="note">
            A put bought from a bank, before and after a sell-off.
          </span>
        </button>
      </div>
      {#each papers as [topic, own] (topic)}
        <h2>{topic}</h2>
        <div class="examples">
          {#each own as { name, title, note } (name)}
            <button class="card" disabled={working} onclick={() => open(name)}>
              <strong>{withoutTopic(title, topic)}</strong><span class="note">{note}</span>
            </button>
          {/each}
        </div>
      {/each}
    </div>
  </div>
</div>

<style>
  .page {
    max-width: 1040px;
    margin: 0 auto;
    padding: 34px 28px;
  }
  h1 {
    font-size: 23px;
    letter-spacing: -0.015em;
  }
  h2 {
    margin-top: 14px;
    font-size: 14px;
  }
  strong {
    font-weight: 600;
  }
  .examples {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(270px, 1fr));
    gap: 10px;
  }
  .examples button {
    display: grid;
    gap: 2px;
    align-content: start;
    height: auto;
    padding: 9px 12px;
    text-align: left;
    white-space: normal;
  }
</style>
