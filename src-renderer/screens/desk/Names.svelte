<!-- One row for each name in the trades: what was found, what that allows, and the way to mend a gap. -->
<script lang="ts">
  import type { NameRow } from '../../../src-core/jobs/desk/result.ts';
  import type { JsonObject } from '../../../src-core/jobs/framework/paths.ts';
  import { formatQuantity } from '../../../src-core/report/format.ts';
  import type { Unit } from '../../../src-core/report/presentation.ts';
  import type { DeskSurvey } from '../../../src-main/workstation/desk/api.ts';
  import Icon from '../../components/Icon.svelte';
  import NumberInput from '../../forms/NumberInput.svelte';

  interface Props {
    input: JsonObject;
    names: NameRow[];
    survey?: DeskSurvey;
    onset(values: JsonObject): void;
  }

  let { input, names, survey, onset }: Props = $props();

  const MODELS: Record<string, string> = {
    intensity: 'Intensity',
    structural: 'Structural',
    hybrid: 'Hybrid',
    lognormal: 'Lognormal',
    garch: 'GARCH',
  };
  const TABLES = { counterparty: 'counterparties', underlying: 'underlyings' };
  const NOTHING = '–';

  const needsFirm = $derived(input.model === 'structural' || input.model === 'hybrid');
  const rowsOf = (key: string) => (input[key] ?? []) as JsonObject[];
  const isOf = (name: string) => (row: JsonObject) =>
    String(row.name).trim().toLowerCase() === name.toLowerCase();
  const termsOf = ({ name, role }: NameRow) => rowsOf(TABLES[role]).find(isOf(name)) ?? { name };
  const orNull = (rows: unknown[]) => (rows.length > 0 ? rows : null);

  function withTerms(row: NameRow, values: JsonObject): JsonObject {
    const terms = Object.entries({ ...termsOf(row), ...values }).filter(([, value]) => value !== undefined);
    const others = rowsOf(TABLES[row.role]).filter((other) => !isOf(row.name)(other));
    return { [TABLES[row.role]]: orNull(terms.length > 1 ? [...others, Object.fromEntries(terms)] : others) };
  }

  /** A name keeps one alias among the prices and one among the credit quotes. */
  function withAlias({ name }: NameRow, among: string[], series: string | undefined): JsonObject {
    const others = rowsOf('aliases').filter(
      (alias) => !isOf(name)(alias) || !among.includes(String(alias.series)),
    );
    return { aliases: orNull(series ? [{ name, series }, ...others] : others) };
  }

  /** An option's value is its kind, a colon and a name. */
  function choose(row: NameRow, among: string[], option: string) {
    const [kind, name] = [option.slice(0, option.indexOf(':')), option.slice(option.indexOf(':') + 1)];
    const setAside = kind === 'aside' || undefined;
    const rating =
      row.role === 'counterparty' && !setAside ? { rating: kind === 'rating' ? name : undefined } : {};
    onset({
      ...withAlias(row, among, kind === 'series' ? name : undefined),
      ...withTerms(row, { setAside, ...rating }),
    });
  }

  const prices = $derived([
    ...new Set([...(survey?.prices.map(({ name }) => name) ?? []), ...(survey?.index ? [survey.index] : [])]),
  ]);
  const credits = $derived([...new Set(survey ? [...survey.spreads, ...survey.credits] : [])]);
</script>

{#snippet source(row: NameRow, found: string | null, among: string[], ratings: string[])}
  {@const isRated = row.source === 'rating' || row.source === 'peers'}
  {@const chosen = termsOf(row).setAside
    ? 'aside:'
    : found === null
      ? ':'
      : `${isRated ? 'rating' : 'series'}:${found}`}
  <td>
    <select
      aria-label="Data for {row.name}"
      aria-invalid={chosen === ':' && row.gap !== null}
      value={chosen}
      onchange={({ currentTarget }) => choose(row, among, currentTarget.value)}
    >
      <option value=":">
        {found === null ? (row.source === 'typed' ? 'Typed spread' : 'Not found: choose…') : 'Match by name'}
      </option>
      {#each new Set([...(found && !isRated ? [found] : []), ...among]) as name (name)}<option
          value="series:{name}"
        >
          {name}
        </option>{/each}
      {#each new Set([...(found && isRated ? [found] : []), ...ratings]) as name (name)}<option
          value="rating:{name}"
        >
          Rated {name}
        </option>{/each}
      <option value="aside:">Set aside</option>
    </select>
  </td>
{/snippet}

{#snippet term(row: NameRow, key: string, label: string, unit: Unit, placeholder = NOTHING)}
  <td class="term">
    <NumberInput
      {unit}
      {placeholder}
      showUnit={false}
      aria-label="{label} of {row.name}"
      value={termsOf(row)[key]}
      onvalue={(value) => onset(withTerms(row, { [key]: value }))}
    />
  </td>
{/snippet}

{#snippet start(row: NameRow)}
  <th scope="row">
    <span class="row">
      <span class={row.gap ? 'gap' : 'good'}><Icon name={row.gap ? 'warning' : 'check'} /></span>{row.name}
    </span>
  </th>
  <td class="numeric">{row.tradeCount}</td>
{/snippet}

{#snippet latest(row: NameRow, unit: Unit)}
  <td class="numeric">{formatQuantity({ value: row.value, unit })}</td>
  <td class="numeric" class:gap={row.date !== null && row.date < (survey?.asOf ?? '')}>
    {row.date ?? NOTHING}
  </td>
{/snippet}

{#snippet end(row: NameRow)}
  <td class={row.gap ? 'gap' : 'muted'}>{row.gap ?? row.models.map((model) => MODELS[model]).join(', ')}</td>
{/snippet}

<div class="card">
  <table class="grid" aria-label="Names">
    <thead>
      <tr>
        <th>Counterparty</th><th class="numeric">Trades</th><th>Credit curve from</th><th class="numeric">
          5Y spread
        </th><th class="numeric">Date</th>
        <th class="numeric">Recovery (%)</th><th class="numeric">PFE limit</th>
        {#if needsFirm}<th class="numeric">Shares</th><th class="numeric">Debt</th>{/if}
        <th>Models available</th>
      </tr>
    </thead>
    <tbody>
      {#each names
        .filter(({ role }) => role === 'counterparty')
        .toSorted((a, b) => Number(!a.gap) - Number(!b.gap)) as row (row.name)}
        <tr>
          {@render start(row)}
          {@render source(row, row.credit, credits, survey?.ratings ?? [])}
          {#if row.credit === null}
            {@render term(row, 'spread', 'Spread', 'bp', 'or bp')}
            <td class="numeric">{NOTHING}</td>
          {:else}{@render latest(row, 'bp')}{/if}
          {@render term(row, 'recovery', 'Recovery', 'percent', '40')}
          {@render term(row, 'pfeLimit', 'PFE limit', 'money')}
          {#if needsFirm}{@render term(row, 'shares', 'Shares', 'money')}{@render term(
              row,
              'debt',
              'Debt',
              'money',
            )}{/if}
          {@render end(row)}
        </tr>
      {/each}
    </tbody>
    <thead>
      <tr>
        <th>Underlying</th><th class="numeric">Trades</th><th>Prices from</th><th class="numeric">Spot</th><th
          class="numeric"
        >
          Date
        </th>
        <th class="numeric">Dividend (%)</th><th class="numeric">Volatility (%)</th>
        {#if needsFirm}<th colspan="2"></th>{/if}
        <th>Paths available</th>
      </tr>
    </thead>
    <tbody>
      {#each names
        .filter(({ role }) => role === 'underlying')
        .toSorted((a, b) => Number(!a.gap) - Number(!b.gap)) as row (row.name)}
        <tr>
          {@render start(row)}
          {@render source(row, row.prices, prices, [])}
          {@render latest(row, 'money')}
          {@render term(row, 'dividendYield', 'Dividend yield', 'percent', '0')}
          {@render term(row, 'volatility', 'Volatility', 'percent', 'fitted')}
          {#if needsFirm}<td colspan="2"></td>{/if}
          {@render end(row)}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .card {
    overflow-x: auto;
  }
  table.grid :is(td, tbody th) {
    padding: 3px 8px;
    vertical-align: middle;
  }
  table.grid thead th {
    padding: 4px 8px;
    white-space: nowrap;
  }
  table.grid tbody th {
    font-weight: 560;
  }
  th .row {
    gap: 6px;
  }
  th .row span {
    display: flex;
  }
  select {
    width: 176px;
  }
  .term {
    width: 100px;
    min-width: 84px;
  }
  .good {
    color: var(--good);
  }
  .gap {
    color: var(--warning);
  }
</style>
