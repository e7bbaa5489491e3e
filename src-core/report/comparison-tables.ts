/** A comparison as a sentence and as tables. */
import {
  HEADLINE,
  SOURCES,
  type Comparison,
  type ComparisonGroup,
  type ComparisonRow,
  type Difference,
} from './comparison.ts';
import { formatQuantity, inWords } from './format.ts';
import { FEW_RUNS } from './overlaid-charts.ts';
import type { Cell, Chart, Column, Table } from './presentation.ts';
import { UNGROUPED } from './run.ts';
import { formatTime, fullName, groupedBy, textColumns } from './tables.ts';

const INPUTS_NAMED = 3;
/** With more differing inputs than this, their table is too long to stand with the answer. */
const INPUTS_WITH_THE_ANSWER = 8;
/** So many runs fit across a page, without their differences. */
const RUNS_ACROSS = 6;

const changeColumns = (prefix: string): Column[] =>
  [
    { label: 'Change', unit: 'number' as const },
    { label: 'Relative change', unit: 'percent' as const, digits: 3, accuracy: 5e-5 },
    { label: 'Change in std. errors', unit: 'number' as const, digits: 2 },
  ].map((column) => (prefix ? { ...column, label: `${prefix} ${column.label.toLowerCase()}` } : column));

const changeCells = (change: Difference | null): Cell[] => [
  change?.absolute ?? '',
  change?.relative ?? '',
  change?.standardErrors ?? '',
];

/** How many of the change columns these rows fill. */
function changeCount(rows: ComparisonRow[]): number {
  const changes = rows.flatMap((row) => row.differences);
  return changes.some((change) => change?.standardErrors) ? 3 : changes.some(Boolean) ? 2 : 0;
}

const isInPoints = ({ differences }: ComparisonRow) =>
  differences.some((change) => change?.absolute.unit === 'percent');

/** The positions of the runs, with the baseline first. */
const inOrder = ({ runs, baseline }: Comparison) => [
  baseline,
  ...[...runs.keys()].filter((run) => run !== baseline),
];
const runLabel = ({ runs, baseline }: Comparison, run: number) =>
  `#${runs[run].id}${run === baseline ? ' (baseline)' : ''}`;

/** A column for each run. Each but the baseline is followed by its differences. */
export function comparisonTable(comparison: Comparison, { title, rows }: ComparisonGroup): Table {
  const order = inOrder(comparison);
  const count = (run: number) => (run === comparison.baseline ? 0 : changeCount(rows));
  return {
    title,
    note: rows.some(isInPoints) ? 'The change in a percentage is in points.' : undefined,
    frozen: 2,
    columns: [
      { label: '' },
      ...order.flatMap((run): Column[] => [
        { label: runLabel(comparison, run), unit: 'number' },
        ...changeColumns(order.length > 2 ? runLabel(comparison, run) : '').slice(0, count(run)),
      ]),
    ],
    rows: rows.map((row) => [
      fullName(row),
      ...order.flatMap((run) => [row.values[run], ...changeCells(row.differences[run]).slice(0, count(run))]),
    ]),
  };
}

/** A row for each run, which suits many runs. A figure with standard errors is followed by its change in them. */
function tableByRun(comparison: Comparison, { title, rows }: ComparisonGroup): Table {
  const hasErrors = (row: ComparisonRow) => changeCount([row]) === 3;
  return {
    title,
    columns: [
      { label: 'Run' },
      ...rows.flatMap((row): Column[] => [
        { label: fullName(row), unit: row.values.find(Boolean)?.unit ?? 'number' },
        ...(hasErrors(row) ? changeColumns(row.symbol ?? row.label).slice(2) : []),
      ]),
    ],
    rows: inOrder(comparison).map((run) => [
      runLabel(comparison, run),
      ...rows.flatMap((row) => [
        row.values[run],
        ...(hasErrors(row) ? changeCells(row.differences[run]).slice(2) : []),
      ]),
    ]),
  };
}

/** A column for each run and no differences, for more figures than runs. */
function valuesTable(comparison: Comparison, { title, rows }: ComparisonGroup): Table {
  const plain = rows.map((row) => ({ ...row, differences: row.differences.map(() => null) }));
  return { ...comparisonTable(comparison, { title, rows: plain }), frozen: 1 };
}

/** The first headline figure, where every run has it as a number. */
function sharedAnswer({ results }: Comparison): ComparisonRow | undefined {
  const row = results.find((group) => group.title === HEADLINE)?.rows[0];
  return row?.values.every((quantity) => typeof quantity?.value === 'number') ? row : undefined;
}

/** Among many runs, bars show what overlaid lines cannot. */
export function answerCharts(comparison: Comparison): Chart[] {
  const row = sharedAnswer(comparison);
  if (!row?.differs || comparison.runs.length <= FEW_RUNS) return [];
  const order = inOrder(comparison);
  const x = order.map((run) => `#${comparison.runs[run].id}`);
  return [
    {
      title: `${row.label} by run`,
      x: { label: 'Run', unit: 'category' },
      y: { label: row.label, unit: row.values[0]?.unit ?? 'number' },
      series: [{ name: row.label, style: 'bars', x, y: order.map((run) => Number(row.values[run]?.value)) }],
    },
  ];
}

/** Names the runs. With `row`, it also gives that figure of each and its change. */
function keyTable(comparison: Comparison, row?: ComparisonRow): Table {
  const { runs } = comparison;
  const hasModels = runs.some((run) => run.kind !== runs[0].kind);
  const count = row ? changeCount([row]) : 0;
  return {
    title: '',
    columns: [
      ...textColumns('Run', 'Name', ...(hasModels ? ['Model'] : []), ...(row ? [] : ['Saved'])),
      ...(row ? [{ label: row.label, unit: 'number' as const }, ...changeColumns('').slice(0, count)] : []),
    ],
    rows: inOrder(comparison).map((run) => [
      runLabel(comparison, run),
      runs[run].name,
      ...(hasModels ? [runs[run].title] : []),
      ...(row
        ? [row.values[run], ...changeCells(row.differences[run]).slice(0, count)]
        : [formatTime(runs[run].createdAt)]),
    ]),
  };
}

/** The rows on which all runs agree, each given once. */
function commonTable(title: string, groups: ComparisonGroup[]): Table {
  return {
    title,
    columns: [...textColumns('Group', 'Name'), { label: 'Value', unit: 'number' }],
    rows: groups.flatMap((group) =>
      group.rows
        .filter((row) => !row.differs)
        .map((row, index) => [index === 0 ? group.title : '', fullName(row), row.values[0]]),
    ),
  };
}

/** The cells of a compared table, in its own rows and columns. */
function gridOf({ rows }: ComparisonGroup) {
  const cells = rows.flatMap((row) => (row.cell ? [{ ...row, name: row.cell[0], column: row.cell[1] }] : []));
  const columns = groupedBy(cells, ({ column }) => column).map((own) => {
    const [unit, ...others] = new Set(own.map(({ values }) => values.find(Boolean)?.unit));
    return { label: own[0].column, unit: (others.length === 0 && unit) || 'number' };
  });
  const lines = groupedBy(cells, ({ name }) => name).map((own) => ({
    name: own[0].name,
    cells: columns.map(({ label }) => own.find(({ column }) => column === label)),
  }));
  return { columns, lines };
}

/** A front table, such as a book's counterparties, holding the change between two runs. */
function changesTable({ runs, baseline }: Comparison, group: ComparisonGroup): Table {
  const [other, { columns, lines }] = [1 - baseline, gridOf(group)];
  const changeIn = (row?: ComparisonRow): Cell => {
    if (!row) return null;
    if (!row.values[baseline] || !row.values[other])
      return `Only #${runs[row.values[other] ? other : baseline].id}`;
    return row.differences[other]?.absolute ?? 0;
  };
  return {
    title: `${group.title}: change from #${runs[baseline].id} to #${runs[other].id}`,
    columns: [{ label: '' }, ...columns],
    rows: lines.map(({ name, cells }) => [name, ...cells.map(changeIn)]),
  };
}

/** Each row of a table once for each run that has it, and then its change where there are two. */
function inOwnShape(comparison: Comparison, group: ComparisonGroup): Table {
  const [order, { columns, lines }] = [inOrder(comparison), gridOf(group)];
  const rows = lines.flatMap(({ name, cells }) => {
    const own: Cell[][] = order
      .filter((run) => cells.some((cell) => cell?.values[run]))
      .map((run) => [`#${comparison.runs[run].id}`, ...cells.map((cell) => cell?.values[run] ?? null)]);
    const changes = cells.map((cell) => cell?.differences[order[1]]?.absolute ?? '');
    if (order.length === 2 && changes.some(Boolean)) own.push(['Change', ...changes]);
    return own.map((row, index) => [index === 0 ? name : '', ...row]);
  });
  return { title: group.title, frozen: 2, columns: [...textColumns('', 'Run'), ...columns], rows };
}

/** A table's cells go by the names of their row and their column, apart. */
function forPivot(comparison: Comparison, group: ComparisonGroup): Table {
  const table = comparisonTable(comparison, group);
  if (!group.rows[0].cell) return table;
  const columns = [...textColumns('Name', 'Figure'), ...table.columns.slice(1)];
  return {
    ...table,
    columns,
    rows: table.rows.map(([label, ...rest], at) => [...(group.rows[at].cell ?? [label, '']), ...rest]),
  };
}

/** A book gives a counterparty's figure in several tables. A comparison gives it in the first. */
function withoutRepeats(groups: ComparisonGroup[]): ComparisonGroup[] {
  const seen = new Set<string>();
  const isNew = ({ cell, values }: ComparisonRow) => {
    const key = JSON.stringify([cell, values.map((quantity) => quantity?.value)]);
    return !cell || (!seen.has(key) && Boolean(seen.add(key)));
  };
  return groups
    .map((group) => {
      const fresh = new Set(group.rows.filter(isNew).map(({ cell }) => cell?.[1]));
      return { ...group, rows: group.rows.filter(({ cell }) => fresh.has(cell?.[1])) };
    })
    .filter(({ rows }) => rows.length > 0);
}

const ownInputs = ({ inputs }: Comparison) => inputs.filter((group) => group.title !== SOURCES);

function changedInputs(comparison: Comparison): ComparisonRow[] {
  return ownInputs(comparison).flatMap(({ title, rows }) =>
    rows
      .filter((row) => row.differs)
      .map((row) => ({ ...row, label: title === UNGROUPED ? row.label : `${title} › ${row.label}` })),
  );
}

/** The tables of a report's three parts. With `everyDifference`, each group is one table, however wide. */
export function comparisonTables(comparison: Comparison, everyDifference: boolean) {
  const inColumns = (group: ComparisonGroup) => comparisonTable(comparison, group);
  const byRun = (group: ComparisonGroup) => {
    const { length } = comparison.runs;
    if (group.rows.length === 0) return [];
    const isLong = length <= RUNS_ACROSS && group.rows.length > length && changeCount(group.rows) < 3;
    return [(isLong ? valuesTable : tableByRun)(comparison, group)];
  };
  const differing = ({ title, rows }: ComparisonGroup) => ({
    title,
    rows: rows.filter((row) => row.differs),
  });
  const headline = comparison.results.find((group) => group.title === HEADLINE) ?? {
    title: HEADLINE,
    rows: [],
  };
  const details = comparison.results.filter((group) => group !== headline);
  const changed = { title: 'Inputs that differ', rows: changedInputs(comparison) };
  // The cells of a table of inputs are read in that table, which the report adds.
  const scalars = ownInputs(comparison).filter(({ rows }) => !rows[0].cell);
  const common = commonTable('Inputs in common', scalars);

  if (everyDifference || comparison.runs.length <= FEW_RUNS) {
    const isShort = changed.rows.length <= INPUTS_WITH_THE_ANSWER;
    const front = details.filter(
      ({ isFront, rows }) => isFront && (comparison.runs.length === 2 || !rows[0].cell),
    );
    const later = details.filter((group) => group.rows[0].cell || !front.includes(group));
    return {
      answer: [
        keyTable(comparison),
        {
          ...inColumns(headline),
          note: `Changes are taken before rounding. ${inColumns(headline).note ?? ''}`.trim(),
        },
        ...front.map((group) => (group.rows[0].cell ? changesTable(comparison, group) : inColumns(group))),
        ...(isShort ? [inColumns(changed)] : []),
      ],
      inputs: [...(isShort ? [] : [inColumns(changed)]), common],
      details: everyDifference
        ? later.map((group) => forPivot(comparison, group))
        : withoutRepeats(later).map((group) =>
            gridOf(group).columns.length > 1 ? inOwnShape(comparison, group) : inColumns(group),
          ),
    };
  }
  const first = sharedAnswer(comparison);
  const others = first ? { title: 'Other headline figures', rows: headline.rows.slice(1) } : headline;
  return {
    answer: [keyTable(comparison, first), ...byRun(others)],
    inputs: [...byRun(changed), common],
    details: [...details.map(differing).flatMap(byRun), commonTable('Results in common', details)],
  };
}

function inputsInWords(comparison: Comparison): string {
  const labels = changedInputs(comparison).map((row) => row.label);
  if (labels.length === 0) return 'The inputs are the same.';
  if (labels.length > INPUTS_NAMED) return `${labels.length} of the inputs differ.`;
  return `${labels.length === 1 ? 'One input differs' : `${labels.length} inputs differ`}: ${labels.join('; ')}.`;
}

export function answerInWords(comparison: Comparison): string {
  const { runs, baseline } = comparison;
  const row = sharedAnswer(comparison);
  if (!row) return `${runs.length} runs against #${runs[baseline].id}.`;
  const at = (run: number) => `${formatQuantity(row.values[run] ?? { value: null })} in #${runs[run].id}`;
  const valueOf = (run: number) => row.values[run]?.value;
  if (!row.differs)
    return `${row.label} is ${at(baseline)}, and the same in the other${runs.length > 2 ? 's' : ''}.`;
  if (runs.length > 2) {
    const sorted = [...runs.keys()].sort((a, b) => Number(valueOf(a)) - Number(valueOf(b)));
    return `${row.label} ranges from ${at(sorted[0])} to ${at(sorted[runs.length - 1])}.`;
  }
  const relative = row.differences[1 - baseline]?.relative;
  const change = relative ? ` (${relative > 0 ? '+' : ''}${inWords(relative, 'percent', 3)})` : '';
  return `${row.label} goes from ${at(baseline)} to ${at(1 - baseline)}${change}.`;
}

export function comparisonSummary(comparison: Comparison): string {
  return `${answerInWords(comparison)} ${inputsInWords(comparison)}`;
}
