<!-- A contract and a counterparty, under every model that applies. -->
<script lang="ts">
  import { nounOf, type Contract } from '../../../src-core/contracts/contract.ts';
  import type { Fix, Problem } from '../../../src-core/errors.ts';
  import type { Field } from '../../../src-core/jobs/framework/form.ts';
  import { isLink, valueAt, withValueAt } from '../../../src-core/jobs/framework/paths.ts';
  import type { Slot } from '../../../src-core/jobs/framework/slots.ts';
  import { childrenOf, slotsOf } from '../../../src-core/jobs/framework/walk.ts';
  import { inWords } from '../../../src-core/report/format.ts';
  import Empty from '../../components/Empty.svelte';
  import Icon from '../../components/Icon.svelte';
  import { inForce, missingFrom } from '../../forms/conditions.ts';
  import { plainMessage } from '../../forms/context.ts';
  import JobForm from '../../forms/JobForm.svelte';
  import { withValues } from '../../forms/values.ts';
  import { noteCurrency } from '../../state/currency.ts';
  import { replaceDrafts, startDraft } from '../../state/drafts.ts';
  import { LiveJob } from '../../state/live-job.svelte.ts';
  import { go } from '../../state/navigation.svelte.ts';
  import { resolved } from '../../state/offers.svelte.ts';
  import {
    childOf,
    optionPricers,
    OVERVIEW_KEY,
    overviewDraft,
    sharedForm,
  } from '../../state/overview-form.ts';
  import { candidateFor, nameOf, namesIn, type Candidate } from '../../state/overview.ts';
  import { remember } from '../../state/settings.svelte.ts';
  import { creditProblems, type TypedCredit } from '../../state/typed-credit.ts';
  import LiveAnswer from './LiveAnswer.svelte';

  /** What would give a model a block that it lacks. */
  const WANTED: Partial<Record<Slot, string>> = {
    'garch-stock': 'a GARCH fit',
    'garch-market': 'a GARCH fit',
    'hybrid-counterparty': 'a Counterparty fit',
    firm: 'a fit of its shares and debt',
    'hazard-counterparty': 'a CDS spread',
    'intensity-counterparty': 'a credit curve',
  };

  const draft = $derived(overviewDraft());
  const shared = $derived(sharedForm(draft));
  const credit = $derived((draft.counterparty ?? {}) as TypedCredit);
  const hasCredit = $derived(isLink(credit) || (credit.spread ?? credit.rating) !== undefined);
  const ownProblems = $derived(creditProblems(credit));
  const lacking = $derived(missingFrom(shared, resolved(shared, draft)));
  const missing = $derived((lacking ? childrenOf(lacking) : []).filter(({ key }) => key !== 'counterparty'));
  const labelsOf = (field: Field): string[] =>
    field.control === 'group' && field.key !== 'secondStock' ? field.fields.flatMap(labelsOf) : [field.label];
  const needed = $derived([...(hasCredit ? [] : ['CDS spread or rating']), ...missing.flatMap(labelsOf)]);
  const isFilled = $derived(needed.length === 0 && ownProblems.length === 0);
  const candidates = $derived(optionPricers().map((info) => candidateFor(info, shared, draft)));
  const priced = $derived(candidates.filter(({ takesContract, isComplete }) => takesContract && isComplete));
  const hasNames = $derived(
    hasCredit && !missing.some(({ key }) => key === 'stock' || key === 'secondStock'),
  );
  const extras = $derived(
    hasNames ? candidates.flatMap(({ takesContract, extra }) => (takesContract && extra) || []) : [],
  );
  const root = $derived.by((): Field => {
    const models: Field = {
      key: 'models',
      label: 'Needed by one model',
      help: 'What the form above does not give these models. A model is left out until it has them.',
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

  const isReady = $derived(isFilled && priced.length > 0);
  /** As text, so that only a change in it starts the job again. */
  const request = $derived(
    JSON.stringify({
      jobs: priced.map(({ info, input }) => ({ kind: info.kind, input })),
      ...namesIn(shared, draft),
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
    return [...(own && childOf(own, rest[0]) ? ['models', own.key] : []), ...rest].join('.');
  }

  /** Each model finds the same fault in a shared field. */
  const problems = $derived.by(() => {
    if (!isReady || !live.trouble || live.trouble.cancelled) return ownProblems;
    const found = [live.trouble, ...(live.trouble.others ?? [])].map((problem): Problem => ({
      ...problem,
      message: plainMessage(problem),
      field: problem.field && ownPath(problem.field),
    }));
    return [...Map.groupBy(found, ({ field }) => field).values()].map(([first]) => first);
  });

  /** What one model needed was for the names that were there. */
  function change(next: unknown, paths: string[] = []) {
    if (paths.includes('currency')) noteCurrency(valueAt(next, 'currency'));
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

  const isUnfitted = ({ control, slots }: Field) => control === 'group' && slots;

  /** A model that lacks only a number or two is completed here. */
  function open({ info, input, isComplete, extra }: Candidate) {
    const asked = document.querySelector<HTMLElement>(`input[data-path^="models.${info.kind}."]`);
    if (!isComplete && asked && extra && !childrenOf(extra).some(isUnfitted)) return asked.focus();
    startDraft(info, input, `${info.title} now holds this contract.`);
    go({ screen: 'job', kind: info.kind });
  }

  function stateOf({ takesContract, isComplete, extra }: Candidate): string {
    if (!takesContract) return 'Does not price this contract';
    if (isComplete || !extra) return 'Open';
    const fields = childrenOf(extra);
    const slots = fields.filter(isUnfitted).flatMap(slotsOf);
    if (slots.length === 0) return `Needs ${[...new Set(fields.flatMap(labelsOf))].join(', ').toLowerCase()}`;
    const wanted = new Set(slots.flatMap((slot) => WANTED[slot] ?? []));
    return `Needs ${[...wanted].join(' and ') || 'its own calibration'}`;
  }

  const suggestedName = $derived.by(() => {
    const [stock, counterparty] = ['stock', 'counterparty'].map((key) => nameOf(shared, draft, key));
    const { type, strike } = inForce(childOf(shared, 'option') ?? shared, draft.option) as Contract;
    const terms = [
      stock,
      nounOf(type),
      typeof strike === 'number' && `at ${inWords(strike, 'money')}`,
      counterparty && `with ${counterparty}`,
    ];
    return `All models: ${terms.filter(Boolean).join(' ')}`.slice(0, 200);
  });
  const bandless = $derived(priced.find(({ lacksBand }) => lacksBand));
  const takesRating = $derived(childOf(childOf(shared, 'counterparty'), 'rating') !== undefined);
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
      <LiveAnswer {live} {tabs} {suggestedName} {problems} onfix={fix}>
        {#snippet controls()}
          {@render models()}
          {#if bandless}
            <p class="note">
              A market spread already holds the premium for default risk, so {bandless.info.title} has no band.
              {#if takesRating}Choose a rating for one.{/if}
            </p>
          {:else if credit.rating && priced.length > 1}
            <p class="note">
              The band starts from the rating’s real-world PD. Replication and standard CVA use the spread.
            </p>
          {/if}
        {/snippet}
      </LiveAnswer>
    {:else}
      <div class="bar">{@render tabs()}</div>
      {#if !isFilled}
        <Empty
          title="Choose a counterparty and a contract"
          text={needed.length > 0
            ? `Still needed: ${needed.join(', ')}. Type them, or press “From a run” to take a calibration.`
            : ownProblems[0].message}
        />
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
