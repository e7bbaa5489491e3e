<script lang="ts">
  import type { Problem } from '../../../src-core/errors.ts';
  import { isObject, withValueAt, type JsonObject } from '../../../src-core/jobs/framework/paths.ts';
  import { inWords } from '../../../src-core/report/format.ts';
  import type { DeskSurvey } from '../../../src-main/workstation/desk/api.ts';
  import IconButton from '../../components/IconButton.svelte';
  import Notice from '../../components/Notice.svelte';
  import { isWithin, plainMessage } from '../../forms/context.ts';
  import { chooseFiles } from '../../state/importing.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';
  import { dropOnDesk } from './actions.ts';
  import ReadDialog from './ReadDialog.svelte';

  interface Props {
    input: JsonObject;
    files: DeskSurvey['files'];
    problem?: Problem | null;
    onchange(input: unknown): void;
  }

  let { input, files, problem, onchange }: Props = $props();

  const ROLES = {
    trades: ['Trades', 'trade', 'trades'],
    prices: ['Prices', 'series', 'series'],
    index: ['Index', 'series', 'series'],
    spreads: ['CDS spreads', 'series', 'series'],
    quotes: ['CDS quotes', 'quote', 'quotes'],
    bonds: ['Bonds', 'bond', 'bonds'],
    transitions: ['Rating transitions', 'rate', 'rates'],
    peers: ['Peer spreads', 'quote', 'quotes'],
    rate: ['Curve', 'tenor', 'tenors'],
  };

  const isFile = (value: unknown): value is JsonObject =>
    isObject(value) && ('kept' in value || 'dataset' in value);
  const uses = $derived(
    Object.entries(ROLES).flatMap(([key, words]) => {
      const value = input[key];
      const entries = Array.isArray(value)
        ? value.map((entry: unknown, position) => [`${key}.${position}`, entry] as const)
        : [[key, value] as const];
      return entries.flatMap(([field, reference]) =>
        isFile(reference) ? [{ key, field, words, reference }] : [],
      );
    }),
  );
  type Use = (typeof uses)[number];
  /** An index that is a series of a price file needs no tile of its own. */
  const tiles = $derived(
    uses.filter(
      ({ key, reference }) =>
        key !== 'index' ||
        !uses.some((other) => other.key === 'prices' && other.reference.kept === reference.kept),
    ),
  );
  const isSame = (a: Use, b: Use) =>
    a === b || (a.reference.kept !== undefined && a.reference.kept === b.reference.kept);
  const faulty = $derived(
    problem?.code === 'unreadable-file' ? uses.find(({ field }) => isWithin(problem, field)) : undefined,
  );
  let reading = $state.raw<Use>();

  function without(use: Use): unknown {
    return uses
      .filter((other) => isSame(use, other))
      .toReversed()
      .reduce((own: unknown, { key, field, reference }) => {
        const rest = key === field ? [] : (input[key] as unknown[]).filter((entry) => entry !== reference);
        return withValueAt(own, key, rest.length > 0 ? rest : undefined);
      }, input);
  }

  /** A file that is read as another type moves to the field for that. */
  function reread(use: Use, key: string, reference: JsonObject) {
    reading = undefined;
    if (key === use.key || use.key === 'index') return onchange(withValueAt(input, use.field, reference));
    const rest = without(use) as JsonObject;
    const isList = key === 'prices' || key === 'spreads';
    onchange({ ...rest, [key]: isList ? [...((rest[key] as unknown[]) ?? []), reference] : reference });
  }
</script>

<ul aria-label="Files">
  {#each tiles as use (use.field)}
    {@const { field, words, reference } = use}
    {@const name = String(reference.name ?? workspace.dataSet(reference.dataset)?.name)}
    {@const found = files.find((file) => file.field === field)}
    <li class="card" class:faulty={faulty && isSame(use, faulty)}>
      <div class="row">
        <strong class="grow clipped">
          {found?.count === 1 && uses.some((other) => other.key === 'index' && isSame(use, other))
            ? 'Index'
            : words[0]}
        </strong><IconButton icon="close" label="Remove {name}" onclick={() => onchange(without(use))} />
      </div>
      <button
        class="link clipped"
        title="How {name} is read"
        disabled={!reference.kept}
        onclick={() => (reading = use)}
      >
        {name}
      </button>
      <span class="note clipped">
        {#if found}{inWords(found.count, 'integer')}
          {words[found.count === 1 ? 1 : 2]}{found.date ? `, ${found.date}` : ''}{:else}&nbsp;{/if}
      </span>
    </li>
  {/each}
  <li class="add">
    <button onclick={async () => dropOnDesk(await chooseFiles(true), true)}>Add files…</button>
  </li>
</ul>
{#if problem}
  <Notice tone="danger">
    {plainMessage(problem)}
    {#if faulty?.reference.kept}<button class="fix" onclick={() => (reading = faulty)}>
        Choose how to read it…
      </button>{/if}
  </Notice>
{/if}

{#if reading}
  {@const use = reading}
  <ReadDialog
    reference={use.reference}
    onclose={() => (reading = undefined)}
    ondone={(key, reference) => reread(use, key, reference)}
  />
{/if}

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(164px, 1fr));
    gap: 8px;
    max-height: 250px;
    margin: 0;
    padding: 0;
    overflow: auto;
    list-style: none;
  }
  .card {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    padding: 2px 2px 6px 10px;
  }
  .card > button.link {
    display: block;
    text-align: left;
    white-space: nowrap;
  }
  .faulty {
    border-color: var(--danger);
  }
  strong {
    font-weight: 600;
  }
  .add button {
    justify-content: center;
    width: 100%;
    height: 100%;
    min-height: 70px;
    border-style: dashed;
    background: none;
    color: var(--muted);
  }
</style>
