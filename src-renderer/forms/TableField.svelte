<script lang="ts">
  import type { Snippet } from 'svelte';
  import { isDataReference, isLink, valueAt, withValueAt } from '../../src-core/jobs/framework/paths.ts';
  import { isUnder } from '../../src-core/jobs/framework/walk.ts';
  import { inWords } from '../../src-core/report/format.ts';
  import { delimitedLine } from '../../src-core/report/spreadsheet-text.ts';
  import Dialog from '../components/Dialog.svelte';
  import IconButton from '../components/IconButton.svelte';
  import { call } from '../host/api.ts';
  import { saveFile } from '../host/output.ts';
  import { importFile, pasted } from '../state/importing.svelte.ts';
  import { blockOf } from '../state/offers.svelte.ts';
  import { query } from '../state/query.svelte.ts';
  import { report } from '../state/toasts.svelte.ts';
  import Complaint from './Complaint.svelte';
  import { getForm, isInRow, isWithin, type ControlProps } from './context.ts';
  import DataChooser from './DataChooser.svelte';
  import FieldLabel from './FieldLabel.svelte';
  import LinkChip from './LinkChip.svelte';
  import LinkPicker from './LinkPicker.svelte';
  import Remarks from './Remarks.svelte';
  import TableEditor from './TableEditor.svelte';
  import { blankValue } from './values.ts';

  let { field, path, value, inherited, switcher }: ControlProps<'table'> & { switcher?: Snippet } = $props();

  const INLINE_COLUMNS = 3;
  const INLINE_ROWS = 12;
  const INLINE_LINKED_ROWS = 5;
  const TEMPLATE_ROWS = 5;

  const form = getForm();
  let enlarged = $state(false);
  /** It can be undone until the next change. */
  let lastPaste = $state.raw<{ message: string; before: unknown; after: unknown }>();

  const dataSet = $derived(isDataReference(value) ? (value.dataset as string) : undefined);
  const stored = query((options) =>
    dataSet === undefined ? undefined : call('data.rows', { dataSet }, options),
  );
  const rows = $derived.by((): unknown[] => {
    const found = isLink(value)
      ? blockOf(field, value)
      : dataSet === undefined
        ? (value ?? inherited ?? field.default)
        : stored.value;
    return Array.isArray(found) ? found : [];
  });
  const fixed = $derived(dataSet !== undefined || isLink(value));
  const problems = $derived(form.problems.filter((found) => isWithin(found, path)));
  const ofRows = $derived(problems.filter((found) => isInRow(found.field?.slice(path.length) ?? '')));
  /** Optional columns that no row uses are left to the large editor. */
  const used = $derived(
    field.columns.filter(
      (column) =>
        !column.optional ||
        rows.some((row) => valueAt(row, column.key) !== undefined) ||
        ofRows.some((found) => found.field?.endsWith(`.${column.key}`)),
    ),
  );
  /** With no file to fill it, a table shows all its everyday columns, or none. */
  const hidesColumns = $derived(
    !field.data && field.columns.filter(({ advanced }) => !advanced).length > INLINE_COLUMNS,
  );
  const fitsInline = $derived(
    !hidesColumns &&
      used.length <= INLINE_COLUMNS &&
      rows.length <= (fixed ? INLINE_LINKED_ROWS : INLINE_ROWS),
  );

  const onrows = (next: unknown[]) => form.set(path, next.length > 0 ? next : undefined);

  function keepPaste(after: unknown, message: string) {
    lastPaste = { message, before: value, after };
    form.set(path, after);
  }

  /** Rows that came with a link or a default become the user's own at the first change. */
  const oncell = (row: number, key: string, cell: unknown) =>
    Array.isArray(value)
      ? form.set(`${path}.${row}.${key}`, cell)
      : onrows(rows.with(row, withValueAt(rows[row], key, cell)));

  /** A pasted table goes through the importer's preview, where its columns and units can be checked. */
  async function importBlock(text: string) {
    const [set] = await importFile(pasted(text), field.data);
    if (set) keepPaste({ dataset: set.hash }, 'The pasted table replaced every row.');
  }

  function saveTemplate() {
    const samples = rows
      .slice(0, TEMPLATE_ROWS)
      .map((row) => field.columns.map(({ key }) => (valueAt(row, key) ?? null) as string | null));
    const lines = [field.columns.map((column) => column.label), ...samples].map((cells) =>
      delimitedLine(cells, ','),
    );
    saveFile(`${field.label} template.csv`, `${lines.join('\r\n')}\r\n`).catch(report);
  }

  const editor = $derived({
    rows,
    path,
    problems,
    fixed,
    onrows,
    oncell,
    onpasted: keepPaste,
    onblock: field.data && importBlock,
  });
</script>

{#snippet undo()}
  {#if fixed && rows.length > 0}
    <p class="note">
      Linked, and read-only.
      <button
        class="link"
        onclick={() => keepPaste(rows, 'This is a copy, which a refresh will not update.')}
      >
        Edit a copy
      </button>
    </p>
  {/if}
  {#if lastPaste && lastPaste.after === value}
    {@const { message, before } = lastPaste}
    <p class="note" role="status">
      {message} <button class="link" onclick={() => form.set(path, before)}>Undo</button>
    </p>
  {/if}
{/snippet}

<div class="table" role="group" aria-label={field.label} onfocusin={() => form.explain(field)}>
  <div class="row head">
    <span class="grow" title={field.help}><FieldLabel {field} /></span>
    {#if field.slots}<LinkPicker {field} {path} compact={switcher !== undefined} />{/if}
    {@render switcher?.()}
    {#if fitsInline}<IconButton
        icon="expand"
        label="Edit {field.label} in a large table"
        onclick={() => (enlarged = true)}
      />{/if}
  </div>
  {#if isLink(value)}
    <LinkChip {field} {path} link={value} />
  {:else if field.data}
    <DataChooser
      type={field.data}
      label={field.label}
      {path}
      chosen={dataSet}
      none="Typed or pasted"
      invalid={false}
      onchoose={(dataset) => form.set(path, dataset ? { dataset } : blankValue(field))}
    />
  {/if}
  {#if fitsInline}
    <TableEditor
      {...editor}
      columns={rows.length > 0 ? used : field.columns.slice(0, INLINE_COLUMNS)}
      pageSize={INLINE_ROWS}
    />
  {:else}
    <button class="open" onclick={() => (enlarged = true)}>
      {#if rows.length === 0 && !fixed}Type or paste rows…{:else}
        {fixed ? 'View' : 'Edit'}
        {inWords(rows.length, 'integer')}
        {rows.length === 1 ? 'row' : 'rows'}…{/if}
    </button>
    {#if ofRows.length > 0}
      <Complaint
        problem={{
          message: `${ofRows.length === 1 ? '1 cell has an error' : `${ofRows.length} cells have errors`}.`,
          field: path,
        }}
      />
    {/if}
    {#each form.queries.filter(({ about = '' }) => isUnder(about, path)) as { about = '' } (about)}
      <Remarks {field} path={about} value={undefined} />
    {/each}
  {/if}
  {#if !enlarged}{@render undo()}{/if}
  <Complaint problem={problems.find((found) => !ofRows.includes(found))} />
</div>

{#if enlarged}
  <Dialog title={field.label} large onclose={() => (enlarged = false)}>
    <div class="padded">
      <TableEditor
        {...editor}
        columns={fixed && rows.length > 0 ? used : field.columns}
        pageSize={INLINE_ROWS + 3}
      />{@render undo()}
    </div>
    {#snippet footer()}
      <span class="grow note">
        {#if !fixed}Paste from a spreadsheet into any cell{field.data
            ? ', or a whole table with its headings into the first, to replace every row'
            : ''}.{/if}
        {field.help ?? ''}
      </span>
      {#if field.data === 'trades'}<button onclick={saveTemplate}>Save a template</button>{/if}
      <button class="primary" onclick={() => (enlarged = false)}>Done</button>
    {/snippet}
  </Dialog>
{/if}

<style>
  .table {
    margin-bottom: 6px;
  }
  .head {
    gap: 2px;
    min-height: 29px;
  }
  .open {
    justify-content: center;
    width: 100%;
  }
</style>
