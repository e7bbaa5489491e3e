<!-- One kind of job: its form, and beside it the answer, its studies and its method. -->
<script lang="ts">
  import { numericInputs } from '../../../src-core/jobs/framework/numeric-inputs.ts';
  import { valueAt, withValueAt } from '../../../src-core/jobs/framework/paths.ts';
  import { childrenOf, fieldAt, isUnder } from '../../../src-core/jobs/framework/walk.ts';
  import type { KindInfo } from '../../../src-main/workstation/api.ts';
  import Empty from '../../components/Empty.svelte';
  import Icon from '../../components/Icon.svelte';
  import IconButton from '../../components/IconButton.svelte';
  import { inForce } from '../../forms/conditions.ts';
  import { isInRow, plainMessage } from '../../forms/context.ts';
  import JobForm from '../../forms/JobForm.svelte';
  import { withValues } from '../../forms/values.ts';
  import { call } from '../../host/api.ts';
  import MethodPanel from '../../results/MethodPanel.svelte';
  import { blankDraft, draftOf, setDraft, startDraft, studyKey } from '../../state/drafts.ts';
  import { exampleValues, noteSet } from '../../state/examples.ts';
  import { withoutStaleSource } from '../../state/linking.ts';
  import { LiveJob } from '../../state/live-job.svelte.ts';
  import { show } from '../../state/navigation.svelte.ts';
  import { resolved } from '../../state/offers.svelte.ts';
  import { remember } from '../../state/settings.svelte.ts';
  import { attempt } from '../../state/toasts.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import AllModelsStudy from './AllModelsStudy.svelte';
  import GreeksStudy from './GreeksStudy.svelte';
  import LiveAnswer from './LiveAnswer.svelte';
  import { kindsStudiedBy } from './studies.ts';
  import StressStudy from './StressStudy.svelte';
  import SweepStudy from './SweepStudy.svelte';
  import UncertaintyPanel, { hasLinks } from './UncertaintyPanel.svelte';

  let { info, tab = 'answer' }: { info: KindInfo; tab?: string } = $props();

  const STUDIES = [
    { key: 'greeks', label: 'Greeks', Panel: GreeksStudy },
    { key: 'sweep', label: 'Sweep', Panel: SweepStudy },
    { key: 'stress', label: 'Stress', Panel: StressStudy },
    { key: 'all-models', label: 'All models', Panel: AllModelsStudy },
    { key: 'uncertainty', label: 'Uncertainty', Panel: UncertaintyPanel, suits: hasLinks },
  ];

  const TABS_IN_BAR = 6;

  const draft = $derived(draftOf(info));
  const job = $derived({ kind: info.kind, input: inForce(info.form, draft) });
  const live = new LiveJob(() => job);

  const studies = $derived(
    STUDIES.filter(
      ({ key, suits }) => kindsStudiedBy(key).includes(info.kind) && (suits?.(job.input) ?? true),
    ),
  );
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
  const isEmpty = (path: string) => !isInRow(path) && valueAt(resolved(info.form, draft), path) === undefined;

  /** Before the first answer, an empty field is a step still to take and not a mistake. */
  const isIncomplete = $derived(
    !live.answer && problems.length > 0 && problems.every(({ field }) => field && isEmpty(field)),
  );
  const labelAt = (path: string) => fieldAt(info.form, draft, path)?.label ?? path;
  const stillNeeded = $derived(
    problems.length > 1
      ? `Still needed: ${[...new Set(problems.map(({ field }) => labelAt(field?.split('.')[0] ?? '')))].join(', ')}.`
      : problems.map(plainMessage).join(),
  );

  async function loadExample() {
    const example = await attempt('Loading the example', (options) =>
      call('examples.draft', { kind: info.kind }, options),
    );
    if (!example) return;
    await workspace.changed();
    startDraft(info, example, 'The form holds the example.', 'example');
  }

  const example = $derived(exampleValues(info, draft));
  const leftOfExample = $derived(
    childrenOf(info.form).flatMap(({ key, label }) =>
      example.paths.some((path) => isUnder(path, key)) ? label : [],
    ),
  );
  /** Each start has a form and an answer of its own. */
  let starts = $state(0);

  function startEmpty() {
    startDraft(info, blankDraft(info), 'The form is empty.');
    live.answer = null;
    starts++;
  }

  function change(next: unknown, paths: string[]) {
    noteSet(info, paths);
    setDraft(info.kind, withoutStaleSource(next, paths));
  }

  /** The field keeps the first of the values. */
  function sweep(path: string, values: number[]) {
    change(withValueAt(draft, path, values[0]), [path]);
    remember(studyKey('sweep', info.kind), { x: { field: path, values } });
    show({ screen: 'job', kind: info.kind, tab: 'sweep' });
  }
</script>

{#snippet tabs()}
  <div class="row tabs grow" class:ownRow={views.length > TABS_IN_BAR} role="group" aria-label="View">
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
      <button class="quiet" title="Empty the form" onclick={startEmpty}><Icon name="plus" />New</button>
      <IconButton icon="examples" label="Reset to the example" onclick={loadExample} />
    </div>
    {#if example.paths.length > 0}
      <p class="example-note" role="note">
        {#if example.isWhole}<strong>Example.</strong> These values are invented. Press New to enter your own.
        {:else}<strong>Partly an example.</strong> Dashed values are invented, in {leftOfExample.join(
            ', ',
          )}.{/if}
      </p>
    {/if}
    {#key starts}
      <JobForm
        root={info.form}
        input={draft}
        problems={isIncomplete ? [] : problems}
        purpose={info.purpose}
        {example}
        onsweep={studies.some(({ key }) => key === 'sweep') ? sweep : undefined}
        oninput={change}
      />
    {/key}
  </section>
  <section class="pane" aria-label="Result">
    {#if tab === 'method'}
      <div class="bar">{@render tabs()}</div>
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <div class="scroll padded" tabindex="0"><MethodPanel method={info.method} /></div>
    {:else if isIncomplete}
      <div class="bar">{@render tabs()}</div>
      <Empty title="Fill in the form on the left" text="{stillNeeded} The result updates as you type.">
        <button onclick={loadExample}>Try the example</button>
      </Empty>
    {:else if study && live.answer}
      <study.Panel
        {job}
        {tabs}
        numbers={numericInputs(info.form, resolved(info.form, job.input))}
        figures={live.answer.presentation.headline.filter((figure) => typeof figure.value !== 'string')}
      />
    {:else}
      <LiveAnswer {live} {tabs} onfix={({ set }) => change(withValues(draft, set), Object.keys(set))} />
    {/if}
  </section>
</div>

<style>
  .example-note {
    padding: 5px 14px;
    border-bottom: 1px solid var(--line);
    background: var(--warning-soft);
    color: var(--warning);
    font-size: 12px;
    line-height: 1.35;
  }
  .tabs {
    flex: 1 0 auto;
    gap: 2px;
  }
  .ownRow {
    flex-basis: 100%;
    min-height: 35px;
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
