<!-- A contract and a counterparty, under every model that applies. -->
<script lang="ts">
  import type { Fix, Problem } from '../../../src-core/errors.ts';
  import type { Field } from '../../../src-core/jobs/framework/form.ts';
  import { isLink, valueAt, withValueAt } from '../../../src-core/jobs/framework/paths.ts';
  import { childrenOf } from '../../../src-core/jobs/framework/walk.ts';
  import { inWords } from '../../../src-core/report/format.ts';
  import Empty from '../../components/Empty.svelte';
  import Icon from '../../components/Icon.svelte';
  import { missingFrom } from '../../forms/conditions.ts';
  import { plainMessage } from '../../forms/context.ts';
  import JobForm from '../../forms/JobForm.svelte';
  import { withValues } from '../../forms/values.ts';
  import { replaceDrafts, startDraft } from '../../state/drafts.ts';
  import { LiveJob } from '../../state/live-job.svelte.ts';
  import { go, goToSection } from '../../state/navigation.svelte.ts';
  import { offerOf, resolved } from '../../state/offers.svelte.ts';
  import {
    candidateFor,
    optionPricers,
    OVERVIEW_KEY,
    overviewDraft,
    sharedForm,
    type Candidate,
  } from '../../state/overview.ts';
  import { remember } from '../../state/settings.svelte.ts';
  import LiveAnswer from './LiveAnswer.svelte';

  const WITHOUT_A_FIT =
    'A counterparty comes from a calibration. To type a model’s parameters yourself, open it from the list under Price.';
  const shared = sharedForm();
  const draft = $derived(overviewDraft());
  const missing = $derived(
    childrenOf(missingFrom(shared, resolved(shared, draft)) ?? { ...shared, control: 'group', fields: [] }),
  );
  /** A group is named whole only while nothing is in it. */
  const labelsOf = (field: Field): string[] =>
    field.control === 'group' && !(field.slots && Object.keys(draft[field.key] ?? {}).length === 0)
      ? field.fields.flatMap(labelsOf)
      : [field.label];
  const needed = $derived([
    ...new Set([...(isLink(draft.counterparty) ? [] : ['Counterparty']), ...missing.flatMap(labelsOf)]),
  ]);
  const hasNames = $derived(isLink(draft.counterparty) && !missing.some(({ key }) => key === 'stock'));
  const candidates = $derived(optionPricers().map((info) => candidateFor(info, shared, draft)));
  const priced = $derived(candidates.filter(({ takesContract, isComplete }) => takesContract && isComplete));
  const extras = $derived(
    hasNames ? candidates.flatMap(({ takesContract, extra }) => (takesContract && extra) || []) : [],
  );
  const root = $derived.by((): Field => {
    const help =
      'What the calibrations above do not give these models. A model is left out until it has them.';
    const models: Field = {
      key: 'models',
      label: 'Needed by one model',
      help,
      optional: false,
      control: 'group',
      fields: extras,
    };
    return {
      ...shared,
      control: 'group',
      fields: [...childrenOf(shared), ...(extras.length > 0 ? [models] : [])],
    };
  });

  const isReady = $derived(needed.length === 0 && priced.length > 0);
  /** As text, so that only a change in it starts the job again. */
  const request = $derived(
    JSON.stringify({
      jobs: priced.map(({ info, input }) => ({ kind: info.kind, input })),
      matchVolatility: draft.matchVolatility,
    }),
  );
  const live = new LiveJob(() =>
    isReady ? { kind: 'all-models', input: JSON.parse(request) as unknown } : null,
  );

  /** Where a path of the study, or of one of its jobs, lies in this form. */
  function ownPath(path: string): string {
    const [first, index, , ...rest] = path.split('.');
    if (first !== 'jobs') return path;
    const own = priced.at(Number(index))?.extra;
    const isExtra = own && childrenOf(own).some(({ key }) => key === rest[0]);
    return [...(isExtra ? ['models', own.key] : []), ...rest].join('.');
  }

  const problems = $derived(
    (isReady && live.trouble && !live.trouble.cancelled
      ? [live.trouble, ...(live.trouble.others ?? [])]
      : []
    ).map((problem): Problem => ({
      ...problem,
      message: plainMessage(problem),
      field: ownPath(problem.field ?? ''),
    })),
  );

  /** What one model needed was for the names that were there. */
  function change(next: unknown, paths: string[] = []) {
    const isNewName = paths.includes('counterparty') || paths.includes('stock');
    remember(OVERVIEW_KEY, isNewName ? withValueAt(next, 'models', undefined) : next);
  }

  const fix = ({ set }: Fix) =>
    change(
      withValues(
        draft,
        Object.fromEntries(Object.entries(set).map(([path, value]) => [ownPath(path), value])),
      ),
    );

  function open({ info, input }: Candidate) {
    startDraft(info, input, `${info.title} now holds this contract.`);
    go({ screen: 'job', kind: info.kind });
  }

  function stateOf({ takesContract, isComplete, extra }: Candidate): string {
    if (!takesContract) return 'Does not price this contract';
    if (isComplete || !extra) return 'Open';
    const fields = childrenOf(extra);
    const unfitted = fields.filter(({ control, slots }) => control === 'group' && slots);
    const names = (some: Field[]) => some.map(({ label }) => label.toLowerCase()).join(', ');
    return unfitted.length > 0 ? `Needs its own fit: ${names(unfitted)}` : `Needs ${names(fields)}`;
  }

  const suggestedName = $derived.by(() => {
    const [stock, counterparty] = ['stock', 'counterparty'].map((key) => {
      const [field, link] = [childrenOf(shared).find((child) => child.key === key), draft[key]];
      return field && isLink(link) ? offerOf(field, link)?.name : undefined;
    });
    const { type, strike } = draft.option as { type: string; strike?: number };
    const terms = [
      stock,
      type.replaceAll('-', ' '),
      strike && `at ${inWords(strike, 'money')}`,
      counterparty && `with ${counterparty}`,
    ];
    return `All models: ${terms.filter(Boolean).join(' ')}`.slice(0, 200);
  });
  const isMatched = $derived(valueAt(draft, 'matchVolatility') !== false);
</script>

{#snippet tabs()}<h2 class="grow">All models</h2>{/snippet}

{#snippet models()}
  <div class="models" role="group" aria-label="Models">
    {#each candidates as candidate (candidate.info.kind)}
      <button
        title={candidate.info.purpose}
        disabled={!candidate.takesContract}
        onclick={() => open(candidate)}
      >
        <strong>{candidate.info.title}</strong>
        <span class="note" class:ready={priced.includes(candidate)}>{stateOf(candidate)}</span>
      </button>
    {/each}
  </div>
{/snippet}

<div class="split">
  <section class="pane side" aria-label="Inputs">
    <div class="bar">
      <h1>Price a contract</h1>
      <button
        class="quiet"
        title="Empty the form"
        onclick={() => replaceDrafts('The form is empty.', [], { [OVERVIEW_KEY]: null })}
      >
        <Icon name="plus" />New
      </button>
    </div>
    <JobForm
      {root}
      input={draft}
      {problems}
      purpose="Choose a counterparty, an underlying and a contract. Every model that applies prices it."
      oninput={change}
    />
  </section>
  <section class="pane" aria-label="Result">
    {#if isReady}
      <LiveAnswer {live} {tabs} {suggestedName} onfix={fix}>
        {#snippet controls()}
          {@render models()}
          <label class="row note">
            <input
              type="checkbox"
              checked={isMatched}
              onchange={() => change({ ...draft, matchVolatility: !isMatched })}
            />
            Give every model the same default-free price. Opened alone, each uses its own volatility.
          </label>
        {/snippet}
      </LiveAnswer>
    {:else}
      <div class="bar">{@render tabs()}</div>
      {#if needed.length > 0}
        <Empty
          title="Choose a counterparty and a contract"
          text="Still needed: {needed.join(', ')}. {isLink(draft.counterparty) ? '' : WITHOUT_A_FIT}"
        >
          {#if !isLink(draft.counterparty)}<button onclick={() => goToSection('calibrate')}>
              Calibrate
            </button>{/if}
        </Empty>
      {:else}
        <div class="scroll stack padded">
          {@render models()}
          <p class="muted">
            No model has all that it needs. Complete one at the foot of the form, or open it.
          </p>
        </div>
      {/if}
    {/if}
  </section>
</div>

<style>
  .models {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(150px, 1fr));
    gap: 8px;
  }
  .models button {
    display: grid;
    gap: 0;
    align-content: start;
    height: auto;
    padding: 5px 10px;
    text-align: left;
    white-space: normal;
  }
  strong {
    font-weight: 580;
  }
  .ready {
    color: var(--accent);
  }
</style>
