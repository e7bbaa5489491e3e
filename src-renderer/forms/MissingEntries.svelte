<!-- Adds to a list, in one click, the names that a table refers to and the list lacks. -->
<script lang="ts">
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import { isDataReference, valueAt } from '../../src-core/jobs/framework/paths.ts';
  import { childrenOf, slotsOf } from '../../src-core/jobs/framework/walk.ts';
  import { call } from '../host/api.ts';
  import { linkFor } from '../state/linking.ts';
  import { query } from '../state/query.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';
  import { getForm } from './context.ts';
  import { blankValue } from './values.ts';

  interface Props {
    field: Field & { control: 'list' };
    path: string;
    items: unknown[];
    table: string;
    column: string;
  }

  let { field, path, items, table, column }: Props = $props();

  const NAMES_LISTED = 4;
  const form = getForm();
  const keyOf = (name: unknown) => String(name).trim().toLowerCase();

  const given = $derived(valueAt(form.input, table));
  const dataSet = $derived(isDataReference(given) ? (given.dataset as string) : undefined);
  const stored = query((options) =>
    dataSet === undefined ? undefined : call('data.rows', { dataSet }, options),
  );
  const named = $derived.by(() => {
    const rows = dataSet === undefined ? given : stored.value;
    const names = (Array.isArray(rows) ? rows : []).map((row) => valueAt(row, column));
    return [...new Map(names.filter((name) => typeof name === 'string').map((name) => [keyOf(name), name]))];
  });
  /** A name may also be in a list that has no column of its own, as a currency is that stands as an underlying. */
  const known = $derived(
    new Set(
      childrenOf(form.root)
        .filter(({ control, key, namedIn }) => control === 'list' && (key === path || !namedIn))
        .flatMap(({ key }) => valueAt(form.input, key) ?? [])
        .map((entry) => keyOf(valueAt(entry, 'name'))),
    ),
  );
  const missing = $derived(named.flatMap(([key, name]) => (known.has(key) ? [] : name)));
  const more = $derived(missing.length - NAMES_LISTED);

  /** Linked to the newest calibration of exactly that name, where there is one. */
  async function entryFor(name: string) {
    const slots = slotsOf(field.item);
    for (const { run, offers } of await call('runs.providers', { slots, search: name })) {
      const offer = offers.find((candidate) => !candidate.secondary && keyOf(candidate.name) === keyOf(name));
      if (offer) return { ...linkFor(field.item, await call('runs.offers', { run: run.id }), offer), name };
    }
    return { ...(blankValue(field.item) as object), name };
  }

  async function add() {
    const entries = await attempt('Adding', () => Promise.all(missing.map(entryFor)));
    if (entries) form.set(path, [...items, ...entries]);
  }
</script>

{#if missing.length > 0}
  <button class="fix" onclick={add}>
    Add {missing.slice(0, NAMES_LISTED).join(', ')}{more > 0 ? ` and ${more} more` : ''}
  </button>
{/if}
