/** What a run needs in order to be repeated: its inputs in full, the runs and data behind it, and their hashes. */
import { tablesWithRows, type Block } from './blocks.ts';
import type { Cell, Table } from './presentation.ts';
import type { InputRow, RunView } from './run.ts';
import { formatTime, fullName, groupedBy, quantityIn, quantityOf, textColumns } from './tables.ts';

/** No calibration knows a value better than this. A spreadsheet still holds every digit. */
const FITTED_DIGITS = 5;
const TYPED_DIGITS = 13;

/** Whether the request gave this value itself, beside the link that filled its block. */
function isOverridden(request: unknown, path: string): boolean {
  const given = path
    .split('.')
    .reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], request);
  return given !== undefined && typeof given !== 'object';
}

type Inputs = Pick<RunView, 'inputs' | 'links' | 'request'>;

const linkOf = ({ links }: Inputs, { path }: InputRow) =>
  links.findLast(({ field }) => `${path}.`.startsWith(`${field}.`));

/** Typed values as they were typed, and fitted ones cut short. */
export function shownInputs(run: Inputs): InputRow[] {
  const isFitted = (row: InputRow) => linkOf(run, row) && !isOverridden(run.request, row.path);
  return run.inputs.map((row) => (isFitted(row) ? { ...row, digits: FITTED_DIGITS, rounded: true } : row));
}

export function inputsTable(run: Inputs): Table {
  const { links, request } = run;
  const inputs = shownInputs(run);
  const sourceOf = (row: InputRow) => {
    const link = linkOf(run, row);
    if (!link) return '';
    return isOverridden(request, row.path) ? `Overrides run #${link.run}` : `Run #${link.run}`;
  };
  return {
    title: '',
    columns: [
      ...textColumns('Group', 'Input'),
      { label: 'Value', unit: 'number' },
      ...(links.length > 0 ? textColumns('Block from') : []),
    ],
    rows: inputs.map((row, index) => [
      row.group === inputs[index - 1]?.group ? '' : row.group,
      fullName(row),
      quantityIn(row),
      ...(links.length > 0 ? [sourceOf(row)] : []),
    ]),
  };
}

/** In a list that holds links, a number too long to have been typed was fitted. */
function withFittedCut(table: Table): Table {
  const cut = (cell: Cell, at: number): Cell => {
    const quantity = quantityOf(cell, table.columns[at]);
    const isLong =
      typeof quantity.value === 'number' &&
      Number(quantity.value.toPrecision(TYPED_DIGITS)) !== quantity.value;
    return isLong ? { ...quantity, digits: FITTED_DIGITS, rounded: true } : cell;
  };
  return { ...table, rows: table.rows.map((row) => row.map(cut)) };
}

/** Each once. A mere list of data sets is left to the table that gives their dates. */
export function tablesOfInputs({ inputTables, links }: RunView): Table[] {
  const listed = inputTables
    .filter(({ columns }) => columns.length > 1 || columns[0]?.unit)
    .map((table) =>
      links.some(({ field }) => field.startsWith(`${table.path}.`)) ? withFittedCut(table) : table,
    );
  return groupedBy(listed, ({ columns, rows }) => JSON.stringify([columns, rows])).map(([table, ...same]) =>
    same.length > 0
      ? { ...table, note: `The same for: ${same.map(({ title }) => title).join('; ')}.` }
      : table,
  );
}

function linksTable(runs: RunView[]): Table {
  const links = runs.flatMap((run) => run.links.map((link) => ({ ...link, user: `#${run.id}` })));
  const rows = groupedBy(links, (link) => link.run).map((uses) => {
    const [{ run, name, kind }] = uses;
    const [fields, users] = (['field', 'user'] as const).map((key) => [
      ...new Set(uses.map((use) => use[key])),
    ]);
    const usedBy = users.length === runs.length ? 'All' : users.join(', ');
    return [`#${run}`, name, kind, fields.join(', '), ...(runs.length > 1 ? [usedBy] : [])];
  });
  return {
    title: 'Runs drawn on',
    columns: textColumns('Run', 'Name', 'Kind', 'Fills', ...(runs.length > 1 ? ['Used by'] : [])),
    rows,
  };
}

export function sourceBlocks(runs: RunView[]): Block[] {
  const all = runs.flatMap((run) => [...run.dataSets, ...run.inheritedData]);
  const sets = [...new Map(all.map((set) => [set.hash, set])).values()];
  const files = new Map(sets.map((set) => [set.sourceHash, set.sourceFile]));
  return tablesWithRows(
    linksTable(runs),
    {
      title: 'Data sets',
      note: 'Whole, as imported. A run may use only a part of one.',
      columns: [...textColumns('Name', 'File', 'From', 'To'), { label: 'Rows', unit: 'integer' }],
      rows: sets.map((set) => [set.name, set.sourceFile, set.firstDate, set.lastDate, set.observations]),
    },
    {
      title: 'Hashes',
      columns: textColumns('Of', 'SHA-256'),
      rows: [
        ...[...files].map(([hash, file]) => [`File ${file}`, hash]),
        ...sets.map((set) => [`Data set ${set.name} (${set.type})`, set.hash]),
      ],
    },
  );
}

export function recordBlocks(runs: RunView[]): Block[] {
  return tablesWithRows({
    title: 'Record',
    columns: [
      ...textColumns('Run', 'Name', 'Kind', 'Saved', 'Version', 'Seed'),
      { label: 'Computed in (ms)', unit: 'number', digits: 3 },
    ],
    rows: runs.map((run) => [
      `#${run.id}`,
      run.name,
      run.kind,
      formatTime(run.createdAt),
      run.version,
      String(run.seed ?? 'none'),
      run.elapsedMs,
    ]),
  });
}
