<!-- Rows that can be typed, pasted, added and removed. Problems show at their cells. -->
<script lang="ts">
  import type { Problem } from '../../src-core/errors.ts';
  import type { Field } from '../../src-core/jobs/framework/form.ts';
  import { valueAt } from '../../src-core/jobs/framework/paths.ts';
  import { inWords, labelWithUnit } from '../../src-core/report/format.ts';
  import Icon from '../components/Icon.svelte';
  import IconButton from '../components/IconButton.svelte';
  import Pager from '../components/Pager.svelte';
  import Complaint from './Complaint.svelte';
  import { getForm } from './context.ts';
  import Control from './Control.svelte';
  import { cellsOf, hintsInWords, hintsOf, widthOf, withBlock } from './paste.ts';
  import Remarks from './Remarks.svelte';
  import { formsOf, type Reading } from './typed.ts';
  import { blankRow } from './values.ts';

  interface Props {
    columns: Field[];
    rows: unknown[];
    path: string;
    problems: Problem[];
    pageSize: number;
    /** The rows are those of a data set or a linked run. */
    fixed: boolean;
    onrows(rows: unknown[]): void;
    oncell(row: number, key: string, value: unknown): void;
    onpasted(rows: unknown[], message: string): void;
    /** Takes a pasted block of several columns, where an importer knows such tables. */
    onblock?: (text: string) => void;
  }

  let { columns, rows, path, problems, pageSize, fixed, onrows, oncell, onpasted, onblock }: Props = $props();

  const form = getForm();
  let last = $state.raw<{ at: string; reading: Reading }>();
  let wantedStart = $state(0);
  /** The rows that had a problem when the filter was set. A row stays in view while it is being mended. */
  let filter = $state.raw<number[] | null>(null);

  const FEW_COLUMNS = 3;
  const MANY_COLUMNS = 6;
  const takesDates = (column: Field) => formsOf(column).some(({ control }) => control === 'date');

  let misfit = $state('');

  const rowOf = ({ field }: Problem) => parseInt(field?.slice(path.length + 1) ?? '');
  const byRow = $derived(
    Map.groupBy(
      problems.filter((problem) => rowOf(problem) >= 0),
      rowOf,
    ),
  );
  const listed = $derived(filter?.filter((row) => row < rows.length) ?? rows.map((_, row) => row));
  const start = $derived(wantedStart < listed.length ? wantedStart : 0);
  const heading = (column: Field) =>
    labelWithUnit(column.label, column.control === 'number' ? column.unit : undefined);

  function paste(event: ClipboardEvent, row: number, column: number) {
    const text = event.clipboardData?.getData('text/plain').replace(/[\r\n]+$/, '') ?? '';
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    if (onblock && /\t|[,;].*\n/.test(text) && row + column === 0) return onblock(text);
    if (fixed)
      return void (misfit = 'Nothing was pasted: these rows are linked. Edit a copy to change them.');
    const block = cellsOf(text);
    const [width, room] = [widthOf(block), columns.length - column];
    misfit =
      width > room
        ? `Nothing was pasted: the block has ${width} columns, and only ${room} fit from here.`
        : '';
    if (misfit) return;
    const shown = listed.slice(listed.indexOf(row)).slice(0, block.length);
    const added = block.slice(shown.length).map((_, index) => rows.length + index);
    filter &&= [...listed, ...added];
    // A cell shows what was typed in it until it is left.
    const cell = event.currentTarget as HTMLElement;
    cell.blur();
    cell.focus();
    const spotFor = (own: unknown, { key }: Field) => form.spot(`${path}.${row}.${key}`, own);
    onpasted(
      withBlock(rows, [...shown, ...added], columns.slice(column), block, spotFor),
      `Pasted ${inWords(block.length, 'integer')} ${block.length === 1 ? 'row' : 'rows'}${hintsInWords(hintsOf(block))}.`,
    );
  }

  function add() {
    filter = null;
    wantedStart = rows.length - (rows.length % pageSize);
    onrows([...rows, blankRow(columns)]);
  }

  function remove(row: number) {
    filter = filter && filter.filter((other) => other !== row).map((other) => other - Number(other > row));
    onrows(rows.toSpliced(row, 1));
  }
</script>

<table oninput={() => (misfit = '')}>
  <thead hidden={rows.length === 0 && columns.length <= FEW_COLUMNS}>
    <tr>
      {#if rows.length > pageSize}<th class="position">Row</th>{/if}
      {#each columns as column (column.key)}<th
          title={column.help}
          class:dated={columns.length > MANY_COLUMNS && takesDates(column)}
        >
          {heading(column)}
        </th>{/each}
      <th class="end"><span class="visually-hidden">Remove</span></th>
    </tr>
  </thead>
  <tbody>
    {#each listed.slice(start, start + pageSize) as row (row)}
      {@const own = byRow.get(row) ?? []}
      <tr>
        {#if rows.length > pageSize}<td class="note numeric position">{row + 1}</td>{/if}
        {#each columns as column, position (column.key)}
          {@const at = `${path}.${row}.${column.key}`}
          <td>
            <Control
              field={column}
              value={valueAt(rows[row], column.key) ?? column.default}
              inTable
              data-path={at}
              aria-label="{column.label}, row {row + 1}"
              aria-invalid={own.some((problem) => problem.field === at)}
              class={{ example: form.examples.includes(at) }}
              {fixed}
              spot={() => form.spot(at)}
              onreading={(reading) => {
                last = { at, reading };
                oncell(row, column.key, reading.value);
              }}
              onpaste={(event) => paste(event, row, position)}
            />
          </td>
        {/each}
        <td>
          {#if !fixed}<IconButton
              icon="close"
              label="Remove row {row + 1}"
              onclick={() => remove(row)}
            />{/if}
        </td>
      </tr>
      <tr class="remarks">
        <td colspan={columns.length + (rows.length > pageSize ? 2 : 1)}>
          {#each columns as column (column.key)}
            {@const at = `${path}.${row}.${column.key}`}
            <Remarks
              field={column}
              path={at}
              value={fixed ? undefined : valueAt(rows[row], column.key)}
              last={last?.at === at ? last.reading : undefined}
              problem={own.find((problem) => problem.field === at)}
            />
          {/each}
          {#each own.filter(({ field }) => !columns.some(({ key }) => field === `${path}.${row}.${key}`)) as problem, index (index)}
            <Complaint {problem} />
          {/each}
        </td>
      </tr>
    {/each}
  </tbody>
</table>
{#if misfit}<Complaint problem={{ message: misfit, field: null }} />{/if}
<div class="row foot">
  {#if !fixed}<button class="quiet" onclick={add}><Icon name="plus" />Add a row</button>{/if}
  {#if filter || (byRow.size > 0 && rows.length > pageSize)}
    <label class="inline note">
      <input
        type="checkbox"
        checked={filter !== null}
        onchange={() => (filter = filter ? null : [...byRow.keys()].sort((a, b) => a - b))}
      />
      Only rows with errors ({byRow.size})
    </label>
  {/if}
  <span class="grow"></span>
  <Pager {start} size={pageSize} total={listed.length} onmove={(to) => (wantedStart = to)} />
</div>

<style>
  table {
    width: 100%;
    border-spacing: 0;
    table-layout: fixed;
  }
  th {
    padding: 2px 6px;
    color: var(--muted);
    font-size: 11.5px;
    font-weight: 500;
    line-height: 1.2;
    text-align: left;
    vertical-align: bottom;
  }
  td {
    padding: 1px;
  }
  .remarks td {
    padding: 0 1px;
  }
  .dated {
    width: 112px;
  }
  .position {
    width: 48px;
    padding-right: 8px;
    text-align: right;
  }
  .end {
    position: relative;
    width: 26px;
    padding: 0;
  }
  .foot {
    flex-wrap: wrap;
    gap: 2px 6px;
    margin-top: 2px;
  }
</style>
