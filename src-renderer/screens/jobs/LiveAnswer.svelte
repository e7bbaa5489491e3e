<!-- The answer to a live job, with what can be done with it. -->
<script lang="ts">
  import { tick, type Snippet } from 'svelte';
  import type { Fix, Problem } from '../../../src-core/errors.ts';
  import type { RunSummary } from '../../../src-core/report/run.ts';
  import { inWords } from '../../../src-core/report/format.ts';
  import Icon from '../../components/Icon.svelte';
  import Notice from '../../components/Notice.svelte';
  import { gathered, plainMessage } from '../../forms/context.ts';
  import Result from '../../results/Result.svelte';
  import { saveRequests } from '../../state/commands.ts';
  import type { LiveJob } from '../../state/live-job.svelte.ts';
  import { go } from '../../state/navigation.svelte.ts';
  import { attempt } from '../../state/toasts.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import ExportMenu from '../runs/ExportMenu.svelte';
  import UseInPricing from '../runs/UseInPricing.svelte';
  import SweepSketch from './SweepSketch.svelte';

  interface Props {
    live: LiveJob;
    tabs: Snippet;
    controls?: Snippet;
    /** In place of the job's own name for its run. */
    suggestedName?: string;
    /** In place of the job's own, where its form is another's. */
    problems?: Problem[];
    onfix?: (fix: Fix) => void;
  }

  let { live, tabs, controls, suggestedName, problems: own, onfix }: Props = $props();

  const LISTED_PROBLEMS = 6;
  let name = $state('');
  const problems = $derived(
    gathered(own ?? (live.trouble ? [live.trouble, ...(live.trouble.others ?? [])] : [])),
  );
  const sketch = $derived(live.progress?.sketch);
  const isUsable = $derived(live.answer !== null && live.trouble === null);

  async function save(): Promise<RunSummary | undefined> {
    const run = await attempt('Saving', (options) =>
      live.save(name.trim() || (!live.saved && suggestedName) || '', options),
    );
    if (run) name = '';
    return run ?? undefined;
  }

  async function showField() {
    await tick();
    const complaint = document.querySelector('[data-complaint]');
    complaint?.scrollIntoView({ block: 'center' });
    document.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }

  $effect(() => {
    saveRequests.addEventListener('save', save);
    return () => saveRequests.removeEventListener('save', save);
  });
</script>

<div class="bar">
  {@render tabs()}
  <input
    class="name"
    aria-label="Name of the run"
    maxlength="200"
    placeholder={live.saved?.name ?? suggestedName ?? live.answer?.name ?? 'Name'}
    bind:value={name}
    onkeydown={({ key }) => key === 'Enter' && save()}
  />
  {#if live.saved && !name}
    {@const { id } = live.saved}
    <button class="saved" title="Open the saved run" onclick={() => go({ screen: 'run', id })}>
      <Icon name="check" />Saved as #{id}
    </button>
  {:else}
    <button
      class:primary={!workspace.kind(live.kind)?.provides}
      disabled={!isUsable}
      title="Keep this run (Ctrl+S)"
      onclick={save}
    >
      Save
    </button>
  {/if}
  <ExportMenu disabled={!isUsable} runs={async () => [await save()].flatMap((run) => run?.id ?? [])} />
  {#if workspace.kind(live.kind)?.provides}
    <UseInPricing offers={isUsable ? (live.answer?.offers ?? []) : []} run={save} />
  {/if}
</div>

{#if live.progress}
  <div class="bar working" role="status">
    <span>{live.progress.stage}…</span>
    <progress class="grow" value={live.progress.fraction} aria-label={live.progress.stage}></progress>
    <span class="numeric">{Math.floor(100 * live.progress.fraction)}%</span>
    <button onclick={() => live.cancel()}>Cancel</button>
  </div>
{/if}

<div class="scroll stack padded" aria-busy={live.busy}>
  {@render controls?.()}
  {#if live.trouble?.cancelled && !sketch}
    <Notice tone="warning">
      Cancelled. <button class="link" onclick={() => live.again()}>Run again</button>
    </Notice>
  {:else if live.trouble && !sketch}
    <Notice tone="danger">
      {#each problems.slice(0, LISTED_PROBLEMS) as [first, ...alike], index (index)}
        {@const fix = [first, ...alike].find((problem) => problem.fix)?.fix}
        <p>
          {plainMessage(first)}
          {#if alike.length > 0}{alike.length === 1
              ? 'One more error is'
              : `${inWords(alike.length, 'integer')} more errors are`} of this kind.{/if}
          {#if fix && onfix}<button class="fix" onclick={() => onfix(fix)}>{fix.label}</button>{/if}
        </p>
      {/each}
      {#if problems.length > LISTED_PROBLEMS}<p>And {problems.length - LISTED_PROBLEMS} more.</p>{/if}
      {#if !live.trouble.field}
        <button class="link" onclick={() => live.again()}>Try again</button>
      {:else if onfix}
        <button class="link" onclick={showField}>Go to the field</button>
      {/if}
    </Notice>
  {/if}
  {#if sketch?.length}
    <SweepSketch charts={sketch} />
  {:else if live.answer}
    <div class="answer" class:waiting={live.busy} class:outdated={live.trouble} inert={live.trouble !== null}>
      <Result {...live.answer} {onfix} />
    </div>
  {:else if live.busy}
    <p class="muted">Computing…</p>
  {/if}
</div>

<style>
  .name {
    flex: 2 1 90px;
    width: 90px;
  }
  .bar input.name {
    height: 28px;
  }
  .saved {
    border-color: var(--good);
    color: var(--good);
  }
  .working {
    min-height: 38px;
    padding-block: 4px;
  }
  /* An answer to an earlier input fades, but not for the instant that a quick job takes. */
  .waiting {
    opacity: 0.45;
    transition: opacity 0.15s 0.25s;
  }
  .outdated {
    filter: blur(3px) grayscale(1);
    opacity: 0.3;
  }
</style>
