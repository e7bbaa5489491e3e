<!-- A desk's files and names, where the gaps are mended. -->
<script lang="ts">
  import type { NameRow } from '../../../src-core/jobs/desk/result.ts';
  import { valueAt, type JsonObject } from '../../../src-core/jobs/framework/paths.ts';
  import { childrenOf } from '../../../src-core/jobs/framework/walk.ts';
  import Dialog from '../../components/Dialog.svelte';
  import Notice from '../../components/Notice.svelte';
  import JobForm from '../../forms/JobForm.svelte';
  import NumberInput from '../../forms/NumberInput.svelte';
  import TypedInput from '../../forms/TypedInput.svelte';
  import { withValues } from '../../forms/values.ts';
  import { call } from '../../host/api.ts';
  import { query } from '../../state/query.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import { setDeskDraft, valueDesk, type Draft } from './actions.ts';
  import Files from './Files.svelte';
  import Names from './Names.svelte';

  interface Props {
    draft: Draft;
    isChanged: boolean;
    /** The names of the run that is shown, which know of the calibrations that failed. */
    valued?: NameRow[];
  }

  let { draft, isChanged, valued }: Props = $props();

  const TERMS = [
    'collateral',
    'creditSharpe',
    'lookback',
    'sensitivities',
    'stress',
    'currencies',
    'own',
    'simulation',
    'counterparties',
    'underlyings',
    'omit',
  ];

  const input = $derived(draft.input);
  const loaded = query((options) => call('desk.survey', { input }, options));
  const survey = $derived(loaded.value);
  const problem = $derived(loaded.trouble ?? survey?.problem);
  const form = $derived(workspace.kind('desk')?.form);
  const fields = $derived(form ? childrenOf(form) : []);
  const models = $derived(
    fields.flatMap((field) => (field.key === 'model' && field.control === 'choice' ? field.choices : [])),
  );
  const terms = $derived(
    TERMS.flatMap((key) => fields.filter((field) => field.key === key)).map((field) => ({
      ...field,
      advanced: false,
    })),
  );
  /** The last names that could be read stay while a typed value is refused. */
  let names = $state.raw<NameRow[]>([]);
  $effect(() => {
    if (!isChanged && valued) names = valued;
    else if (survey && !survey.problem) names = survey.names;
  });
  const gaps = $derived(names.filter(({ gap }) => gap).length);
  const lack = $derived(
    input.trades === undefined
      ? 'Add a trade list.'
      : input.rate === undefined
        ? 'Add a curve, or type a flat rate.'
        : null,
  );
  let [working, showsTerms] = $state([false, false]);

  const change = (next: unknown) => setDeskDraft({ ...draft, input: next as JsonObject });
  const set = (values: JsonObject) => change(withValues(input, values));

  async function value() {
    working = true;
    await valueDesk(draft);
    working = false;
  }
</script>

<div class="bar choices">
  <label class="inline narrow">
    As of
    <TypedInput
      field={{ control: 'date', key: 'asOf', label: 'As of', optional: true }}
      inTable
      value={input.asOf}
      placeholder={survey?.asOf ?? 'latest'}
      onreading={({ value }) => set({ asOf: value ?? null })}
    />
  </label>
  <label class="inline">
    Index
    <select
      value={survey?.index ?? ''}
      onchange={({ currentTarget }) =>
        set({ index: survey?.prices.find(({ name }) => name === currentTarget.value)?.reference ?? null })}
    >
      <option value="">{input.index && !survey?.index ? '…' : 'None'}</option>
      {#each new Set( [...(survey?.index ? [survey.index] : []), ...(survey?.prices.map(({ name }) => name) ?? [])] ) as name (name)}<option>
          {name}
        </option>{/each}
    </select>
  </label>
  <label class="inline">
    Model
    <select
      value={input.model ?? 'intensity'}
      onchange={({ currentTarget }) => set({ model: currentTarget.value })}
    >
      {#each models as { value, label } (value)}<option {value}>{label}</option>{/each}
    </select>
  </label>
  {#if typeof input.rate !== 'object'}
    <label class="inline narrow">
      Flat rate <NumberInput
        unit="percent"
        value={input.rate}
        onvalue={(rate) => set({ rate: rate ?? null })}
      />
    </label>
  {/if}
  <input
    class="currency"
    aria-label="Currency"
    placeholder="Currency"
    title="Of the trades and the results, as the report states it"
    value={input.currency ?? ''}
    onchange={({ currentTarget }) => set({ currency: currentTarget.value.trim().toUpperCase() || null })}
  />
  <button onclick={() => (showsTerms = true)}>CSA and more…</button>
  <span class="grow note numeric">
    {lack ?? (gaps > 0 ? `${gaps === 1 ? 'One name' : `${gaps} names`} will be set aside.` : '')}
  </span>
  {#if isChanged}<button onclick={() => setDeskDraft(null)}>Discard</button>{/if}
  <button
    class:primary={isChanged}
    disabled={working || !isChanged || lack !== null || Boolean(problem)}
    onclick={value}
  >
    Value the book
  </button>
</div>
<section class="scroll stack padded" aria-label="Names and files" aria-busy={loaded.loading}>
  <Files {input} files={survey?.files ?? []} {problem} onchange={change} />
  {#if problem}<Notice tone="danger">{problem.message}</Notice>{/if}
  {#if names.length > 0}<Names {input} {names} {survey} onset={set} />{/if}
</section>

{#if showsTerms && form?.control === 'group'}
  <Dialog title="Terms and settings" onclose={() => (showsTerms = false)}>
    <div class="pane terms">
      <JobForm
        root={{ ...form, fields: terms }}
        {input}
        problems={problem && terms.some(({ key }) => valueAt(input, key) && problem.field?.startsWith(key))
          ? [problem, ...(problem.others ?? [])]
          : []}
        purpose="What the files cannot give. All of it is kept from day to day."
        oninput={change}
      />
    </div>
    {#snippet footer()}<button class="primary" onclick={() => (showsTerms = false)}>Done</button>{/snippet}
  </Dialog>
{/if}

<style>
  .choices {
    gap: 6px 12px;
  }
  .terms {
    height: 70vh;
  }
  label {
    white-space: nowrap;
  }
  select {
    width: auto;
    max-width: 150px;
  }
  .currency {
    width: 76px;
  }
  .narrow {
    width: 150px;
  }
</style>
