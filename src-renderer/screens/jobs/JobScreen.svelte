<!-- One kind of job: its form, and beside it the answer, its studies and its method. -->
<script lang="ts">
  import { numericInputs } from '../../../src-core/jobs/framework/numeric-inputs.ts';
  import { valueAt } from '../../../src-core/jobs/framework/paths.ts';
  import { fieldAt } from '../../../src-core/jobs/framework/walk.ts';
  import type { KindInfo } from '../../../src-main/workstation/api.ts';
  import Empty from '../../components/Empty.svelte';
  import IconButton from '../../components/IconButton.svelte';
  import { inForce } from '../../forms/conditions.ts';
  import { plainMessage } from '../../forms/context.ts';
  import JobForm from '../../forms/JobForm.svelte';
  import { call } from '../../host/api.ts';
  import MethodPanel from '../../results/MethodPanel.svelte';
  import { draftOf, replaceDrafts, setDraft } from '../../state/drafts.ts';
  import { LiveJob } from '../../state/live-job.svelte.ts';
  import { show } from '../../state/navigation.svelte.ts';
  import { resolved } from '../../state/offers.svelte.ts';
  import { attempt } from '../../state/toasts.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import AllModelsStudy from './AllModelsStudy.svelte';
  import LiveAnswer from './LiveAnswer.svelte';
  import { kindsStudiedBy } from './studies.ts';
  import StressStudy from './StressStudy.svelte';
  import SweepStudy from './SweepStudy.svelte';

  let { info, tab = 'answer' }: { info: KindInfo; tab?: string } = $props();

  const STUDIES = [
    { key: 'sweep', label: 'Sweep', Panel: SweepStudy },
    { key: 'stress', label: 'Stress', Panel: StressStudy },
    { key: 'all-models', label: 'All models', Panel: AllModelsStudy },
  ];

  const draft = $derived(draftOf(info));
  const job = $derived({ kind: info.kind, input: inForce(info.form, draft) });
  const live = new LiveJob(() => job);

  const studies = $derived(STUDIES.filter(({ key }) => kindsStudiedBy(key).includes(info.kind)));
  const study = $derived(studies.find(({ key }) => key === tab));
  const views = $derived([
    { key: 'answer', label: info.section === 'calibrate' ? 'Fit' : 'Answer' },
    ...studies,
    { key: 'method', label: 'Method' },
  ]);
  const problems = $derived(
    live.trouble && !live.trouble.cancelled ? [live.trouble, ...(live.trouble.others ?? [])] : [],
  );

  /** A row of a chosen data set is not in the draft, but it is no empty field. */
  const isEmpty = (path: string) =>
    !/\.\d+(\.|$)/.test(path) && valueAt(resolved(info.form, draft), path) === undefined;

  /** Before the first answer, an empty field is a step still to take and not a mistake. */
  const isIncomplete = $derived(
    !live.answer && problems.length > 0 && problems.every(({ field }) => field && isEmpty(field)),
  );
  const stillNeeded = $derived(
    problems.length > 1
      ? `Still needed: ${problems.map(({ field }) => fieldAt(info.form, draft, field ?? '')?.label ?? field).join(', ')}.`
      : problems.map(plainMessage).join(),
  );

  async function loadExample() {
    const example = await attempt('Loading the example', (options) =>
      call('examples.draft', { kind: info.kind }, options),
    );
    if (!example) return;
    await workspace.changed();
    replaceDrafts('The form holds the example.', [[info, example]]);
  }
</script>

{#snippet tabs()}
  <div class="row tabs grow" role="group" aria-label="View">
    {#each views as { key, label } (key)}
      <button aria-pressed={key === tab} onclick={() => show({ screen: 'job', kind: info.kind, tab: key })}>
        {label}
      </button>
    {/each}
  </div>
{/snippet}

<div class="split">
  <section class="pane side" aria-label="Inputs">
    <div class="bar">
      <h1>{info.title}</h1>
      <IconButton icon="undo" label="Reset to the example" onclick={loadExample} />
    </div>
    <JobForm
      root={info.form}
      input={draft}
      problems={isIncomplete ? [] : problems}
      purpose={info.purpose}
      oninput={(next) => setDraft(info.kind, next)}
    />
  </section>
  <section class="pane" aria-label="Result">
    {#if tab === 'method'}
      <div class="bar">{@render tabs()}</div>
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <div class="scroll padded" tabindex="0"><MethodPanel method={info.method} /></div>
    {:else if isIncomplete}
      <div class="bar">{@render tabs()}</div>
      <Empty title="Fill in the form on the left" text="{stillNeeded} The answer then follows by itself.">
        <button onclick={loadExample}>Try the example</button>
      </Empty>
    {:else if study && live.answer}
      <study.Panel
        {job}
        {tabs}
        numbers={numericInputs(info.form, resolved(info.form, job.input))}
        figures={live.answer.presentation.headline
          .filter((figure) => typeof figure.value !== 'string')
          .map((figure) => figure.label)}
      />
    {:else}
      <LiveAnswer {live} {tabs} />
    {/if}
  </section>
</div>

<style>
  .tabs {
    flex: 1 0 auto;
    gap: 2px;
  }
  .tabs button {
    padding: 0 9px;
    border-color: transparent;
    color: var(--muted);
    font-weight: 520;
  }
  .tabs button[aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent);
  }
</style>
