<!-- A desk's files and names, where the gaps are filled. -->
<script lang="ts">
  import type { NameRow } from '../../../src-core/jobs/desk/result.ts';
  import { valueAt, type JsonObject } from '../../../src-core/jobs/framework/paths.ts';
  import { childrenOf } from '../../../src-core/jobs/framework/walk.ts';
  import Dialog from '../../components/Dialog.svelte';
  import JobForm from '../../forms/JobForm.svelte';
  import NumberInput from '../../forms/NumberInput.svelte';
  import TypedInput from '../../forms/TypedInput.svelte';
  import { withValues } from '../../forms/values.ts';
  import { call } from '../../host/api.ts';
  import { COMMON_CURRENCIES, noteCurrency } from '../../state/currency.ts';
  import { chooseFiles } from '../../state/importing.svelte.ts';
  import { query } from '../../state/query.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import { dropOnDesk, setDeskDraft, valueDesk, type Draft } from './actions.ts';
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
  const isValuable = $derived(input.trades !== undefined && input.rate !== undefined);
  /** What is missing, once for each kind of gap. */
  const lacks = $derived.by(() => {
    const gapsOf = (role: NameRow['role'], one: string, many: string, data: string) => {
      const count = names.filter((row) => row.role === role && row.gap).length;
      return count > 0 && `${count === 1 ? `One ${one} lacks` : `${count} ${many} lack`} ${data}.`;
    };
    const gaps = [
      gapsOf('counterparty', 'counterparty', 'counterparties', 'credit data'),
      gapsOf('underlying', 'underlying', 'underlyings', 'usable prices'),
    ];
    return [
      input.trades === undefined && 'Add a trade list.',
      input.rate === undefined && 'Add a curve, or type a flat rate.',
      ...gaps,
      gaps.some(Boolean) && 'Their trades will be set aside.',
    ].filter(Boolean);
  });
  const status = $derived.by(() => {
    if (lacks.length > 0) return lacks.join(' ');
    if (problem) return 'The book cannot be valued until the error above is corrected.';
    if (names.length === 0) return '';
    return isChanged ? 'Every name has its data.' : 'The desk was valued on these names and files.';
  });
  let [working, showsTerms] = $state([false, false]);

  const change = (next: unknown) => setDeskDraft({ ...draft, input: next as JsonObject });
  const set = (values: JsonObject) => change(withValues(input, values));

  function setCurrency(code: string) {
    noteCurrency(code);
    set({ currency: code || null });
  }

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
  <label
    class="inline"
    title="Of the book and its reports. Left empty, it is that of the trades, if they state one."
  >
    Currency
    <input
      class="currency"
      list="currencies"
      value={input.currency ?? ''}
      onchange={({ currentTarget }) => setCurrency(currentTarget.value.trim().toUpperCase())}
    />
    <datalist id="currencies">
      {#each COMMON_CURRENCIES as code (code)}<option value={code}></option>{/each}
    </datalist>
  </label>
  <button onclick={() => (showsTerms = true)}>CSA and more…</button>
</div>
<section class="scroll stack padded" aria-label="Names and files" aria-busy={loaded.loading}>
  <Files {input} files={survey?.files ?? []} {problem} onchange={change} />
  {#if names.length > 0}<Names {input} {names} {survey} onset={set} />{/if}
</section>
<div class="bar foot">
  <p class="grow" class:lacking={lacks.length > 0 || problem} role="status">
    {status}
  </p>
  {#if lacks.length > 0}<button onclick={async () => dropOnDesk(await chooseFiles(true), true)}>
      Add the files…
    </button>{/if}
  {#if isChanged}<button onclick={() => setDeskDraft(null)}>Discard</button>{/if}
  <button
    class:primary={isChanged}
    disabled={working || !isChanged || !isValuable || Boolean(problem)}
    onclick={value}
  >
    Value the book
  </button>
</div>

{#if showsTerms && form?.control === 'group'}
  <Dialog title="CSA terms and settings" onclose={() => (showsTerms = false)}>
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
  .foot {
    border-top: 1px solid var(--line);
    border-bottom: 0;
    color: var(--muted);
  }
  .foot button:not(.primary) {
    color: var(--text);
  }
  .lacking {
    color: var(--warning);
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
