<script lang="ts">
  import type { ColumnOption, ReadOptions } from '../../../src-core/import/reading.ts';
  import { DATA_TYPE_NAMES } from '../../../src-core/market/data-set.ts';
  import type { Preview } from '../../../src-main/workstation/api.ts';
  import Section from '../../forms/Section.svelte';
  import TypedOption from './TypedOption.svelte';

  interface Props {
    preview: Preview | undefined;
    overruled: ReadOptions;
    series: string[];
    typeIsFixed: boolean;
    onoverrule(options: ReadOptions): void;
    onseries(series: string[]): void;
  }

  let { preview, overruled, series, typeIsFixed, onoverrule, onseries }: Props = $props();

  const ENCODINGS = [
    'utf-8',
    'utf-16le',
    'utf-16be',
    'windows-1252',
    'windows-1250',
    'windows-1251',
    'shift_jis',
    'gb18030',
    'big5',
    'euc-kr',
  ];
  const USUAL_COLUMNS: [ColumnOption, string][] = [
    ['dateColumn', 'Date column'],
    ['valueColumn', 'Value column'],
  ];
  const TRADE_COLUMNS: [ColumnOption, string][] = [
    ['idColumn', 'Trade id'],
    ['counterpartyColumn', 'Counterparty'],
    ['nettingSetColumn', 'Netting set'],
    ['underlyingColumn', 'Underlying'],
    ['symbolColumn', 'Option symbol'],
    ['typeColumn', 'Type'],
    ['strikeColumn', 'Strike'],
    ['dateColumn', 'Maturity'],
    ['valueColumn', 'Quantity'],
    ['multiplierColumn', 'Multiplier'],
    ['sideColumn', 'Buy or sell'],
    ['currencyColumn', 'Currency'],
    ['ignoredColumn', 'Ignore'],
  ];
  const QUOTATIONS = {
    continuous: 'Zero rates, continuous',
    annual: 'Zero rates, annual',
    semiannual: 'Zero rates, semiannual',
    par: 'Par yields',
    discount: 'Discount factors',
  };
  const HEADER_ROWS = 30;
  const LISTED_SERIES = 200;

  const named = (names: string[]) => names.map((name) => [name, name]);
  let search = $state('');

  type Control = [keyof ReadOptions, string, string[][]];

  const headers = $derived(
    named([...new Set(preview?.columns.map((column) => column.header).filter(Boolean))]),
  );
  const controls = $derived.by((): Control[] => {
    const isTrades = preview?.options.type === 'trades';
    const isWorkbook = Boolean(preview?.sheets.length);
    const rows = Array.from({ length: HEADER_ROWS }, (_, index) => [String(index + 1), `Row ${index + 1}`]);
    return [
      ['type', 'Data type', typeIsFixed ? [] : Object.entries(DATA_TYPE_NAMES)],
      ['sheet', 'Sheet', named(preview?.sheets ?? [])],
      ['section', 'Section', preview && preview.sections.length > 1 ? named(preview.sections) : []],
      ['quotedAs', 'Quoted as', preview?.options.type === 'curve' ? Object.entries(QUOTATIONS) : []],
      [
        'unit',
        'Rates are in',
        preview?.options.type === 'prices' || isTrades
          ? []
          : Object.entries({ decimal: 'Decimals', percent: 'Per cent', bp: 'Basis points' }),
      ],
      [
        'dateOrder',
        'Date order',
        Object.entries({ dmy: 'Day, month, year', mdy: 'Month, day, year', ymd: 'Year, month, day' }),
      ],
      ['decimalMark', 'Decimal mark', Object.entries({ '.': 'Point', ',': 'Comma' })],
      ...(isTrades ? [] : USUAL_COLUMNS).map((column): Control => [...column, headers]),
      ['headerRow', 'Header', [['0', 'None'], ...rows]],
      [
        'separator',
        'Separator',
        isWorkbook
          ? []
          : Object.entries({ ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar', ' ': 'Space' }),
      ],
      ['encoding', 'Encoding', isWorkbook ? [] : named(ENCODINGS)],
    ];
  });
  const typed = $derived.by(() => {
    const type = preview?.options.type;
    if (type === 'trades') {
      return [
        ['counterparty', 'Traded with', 'For rows with none'],
        ['multiplier', 'Contract size', 'For rows with none'],
      ] as const;
    }
    const asOf = ['asOf', 'As of', preview?.asOf ? `${preview.asOf} (found)` : 'The latest date'] as const;
    return type === 'chain' ? ([['expiry', 'Expiry', 'If the file gives none'], asOf] as const) : [asOf];
  });
  const choices = $derived(
    (preview?.choices ?? []).filter((choice) => choice.toLowerCase().includes(search.toLowerCase())),
  );

  function detected(key: keyof ReadOptions, options: string[][]): string {
    const value = key in overruled ? undefined : preview?.options[key];
    if (value === undefined) return preview?.problem?.option === key ? 'Choose…' : 'Automatic';
    return `${options.find(([option]) => option === String(value))?.[1] ?? value} (found)`;
  }

  function set(key: keyof ReadOptions, value: unknown) {
    const others = Object.fromEntries(Object.entries(overruled).filter(([other]) => other !== key));
    const isCleared = value === '' || value === undefined;
    if (isCleared && !(key in overruled)) return;
    onoverrule(isCleared ? others : { ...others, [key]: key === 'headerRow' ? Number(value) : value });
  }

  const allTicked = $derived.by(() => {
    const ticked = new Set(series);
    return choices.length > 0 && choices.every((choice) => ticked.has(choice));
  });

  const tick = (choice: string) =>
    onseries(series.includes(choice) ? series.filter((other) => other !== choice) : [...series, choice]);
</script>

{#snippet selects(some: Control[])}
  {#each some as [key, label, options] (key)}
    {#if options.length > 0}
      <label class="option">
        <span>{label}</span>
        <select
          aria-invalid={preview?.problem?.option === key}
          value={String(overruled[key] ?? '')}
          onchange={({ currentTarget }) => set(key, currentTarget.value)}
        >
          <option value="">{detected(key, options)}</option>
          {#each options as [value, name] (value)}<option {value}>{name}</option>{/each}
        </select>
      </label>
    {/if}
  {/each}
{/snippet}

<div class="scroll padded">
  {#if preview && preview.choices.length > 1}
    <fieldset class:asked={preview.problem?.option === 'column'}>
      <legend>Series</legend>
      <div class="row">
        {#if preview.choices.length > 12}
          <input
            class="grow"
            type="search"
            aria-label="Search the series"
            placeholder="Search"
            bind:value={search}
          />
        {/if}
        <button
          class="link"
          disabled={choices.length === 0}
          onclick={() => onseries(allTicked ? [] : choices)}
        >
          {allTicked ? 'Select none' : 'Select all'}
        </button>
      </div>
      <div class="series">
        {#each choices.slice(0, LISTED_SERIES) as choice, index (index)}
          <label class="inline">
            <input type="checkbox" checked={series.includes(choice)} onchange={() => tick(choice)} /><span
              class="clipped"
            >
              {choice}
            </span>
          </label>
        {/each}
        {#if choices.length > LISTED_SERIES}<p class="note">
            Search to find the other {choices.length - LISTED_SERIES}.
          </p>{/if}
      </div>
    </fieldset>
  {/if}
  {#each typed as [key, label, placeholder] (key)}
    <TypedOption
      {key}
      {label}
      {placeholder}
      value={overruled[key]}
      asked={preview?.problem?.option === key}
      onset={(value) => set(key, value)}
    />
  {/each}
  {@render selects(controls)}
  {#if preview?.options.type === 'trades'}
    <Section
      title="Choose the columns"
      nested
      startsOpen={false}
      hasProblem={Boolean(preview.problem) || TRADE_COLUMNS.some(([key]) => key in overruled)}
    >
      {@render selects(TRADE_COLUMNS.map((column) => [...column, headers]))}
    </Section>
  {/if}
</div>

<style>
  fieldset {
    min-width: 0;
    margin: 0 0 10px;
    padding: 2px 8px 8px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  .asked {
    border-color: var(--warning);
  }
  legend {
    font-weight: 600;
  }
  .series {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    max-height: 204px;
    margin-top: 4px;
    overflow: auto;
  }
  .series label {
    min-height: 24px;
  }
  .series input {
    flex: none;
  }
  .scroll :global(.option) {
    display: grid;
    grid-template-columns: 104px minmax(0, 1fr);
    align-items: center;
    min-height: 30px;
  }
</style>
