/** Reports as plain content. Each export format and the command line only lay it out. */
import type { Comparison, ComparisonGroup } from './comparison.ts';
import { formatQuantity, inWords } from './format.ts';
import type { Cell, Chart, Column, Figure, Method, Presentation, Table } from './presentation.ts';
import type { RunSummary, RunView } from './run.ts';
import { figuresTable, fullName, quantityIn } from './tables.ts';

export type Block =
  | { text: string }
  | { items: string[] }
  | { equations: string[] }
  | { figures: Figure[] }
  | { chart: Chart }
  | { table: Table };

export interface Section {
  title: string;
  blocks: Block[];
}

export interface Document {
  title: string;
  subtitle: string;
  sections: Section[];
}

const CHARTS_WITH_THE_ANSWER = 2;

const textColumns = (...labels: string[]): Column[] => labels.map((label) => ({ label }));
const tablesWithRows = (...tables: Table[]): Block[] =>
  tables.filter((table) => table.rows.length > 0).map((table) => ({ table }));
const withContent = (sections: Section[]) => sections.filter((section) => section.blocks.length > 0);

export function formatTime(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;
}

export function detailBlocks({ details, tables }: Presentation): Block[] {
  return tablesWithRows(...details.map(figuresTable), ...tables);
}

export function inputsTable({ inputs, links }: RunView): Table {
  const sourceOf = (path: string) => links.findLast((link) => `${path}.`.startsWith(`${link.field}.`));
  return {
    title: '',
    columns: [
      ...textColumns('Group', 'Input'),
      { label: 'Value', unit: 'number' },
      ...(links.length > 0 ? textColumns('Block from') : []),
    ],
    rows: inputs.map((row, index) => {
      const source = sourceOf(row.path);
      const group = row.group === inputs[index - 1]?.group ? '' : row.group;
      return [
        group,
        fullName(row),
        quantityIn(row),
        ...(links.length > 0 ? [source ? `Run #${source.run}` : ''] : []),
      ];
    }),
  };
}

function sourceBlocks(runs: RunView[]): Block[] {
  const sets = new Map(
    runs.flatMap((run) => [...run.dataSets, ...run.inheritedData]).map((set) => [set.hash, set]),
  );
  const links = runs.flatMap((run) =>
    run.links.map((link) => [`#${run.id}`, link.field, `#${link.run} ${link.name}`, link.kind]),
  );
  return tablesWithRows(
    {
      title: 'Data sets',
      columns: [
        ...textColumns('Name', 'File', 'From', 'To'),
        { label: 'Rows', unit: 'integer' },
        { label: 'SHA-256 of content' },
      ],
      rows: [...sets.values()].map((set) => [
        set.name,
        set.sourceFile,
        set.firstDate,
        set.lastDate,
        set.observations,
        set.hash,
      ]),
    },
    { title: 'Runs drawn on', columns: textColumns('Run', 'Field', 'Taken from', 'Kind'), rows: links },
  );
}

function methodBlocks({ use, assumptions, equations, source }: Method): Block[] {
  return [{ text: use }, { items: assumptions }, { equations }, { text: `Source: ${source}` }];
}

function recordBlocks(runs: RunView[]): Block[] {
  return tablesWithRows({
    title: '',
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

function warningsNotice(count: number): Block[] {
  return count === 0
    ? []
    : [
        {
          text: `Read this with the ${count === 1 ? 'warning' : `${count} warnings`} at the end of the report.`,
        },
      ];
}

export function runDocument(run: RunView): Document {
  const { presentation, warnings } = run;
  const charts = presentation.charts.map((chart) => ({ chart }));
  return {
    title: run.name,
    subtitle: [run.title, `Run #${run.id}`, formatTime(run.createdAt), ...run.tags].join(' · '),
    sections: withContent([
      {
        title: 'Answer',
        blocks: [
          { text: presentation.summary },
          { figures: presentation.headline },
          ...warningsNotice(warnings.length),
          ...(run.note ? [{ text: `Note: ${run.note}` }] : []),
          ...charts.slice(0, CHARTS_WITH_THE_ANSWER),
        ],
      },
      { title: 'Inputs', blocks: tablesWithRows(inputsTable(run), ...run.inputTables) },
      { title: 'Sources', blocks: sourceBlocks([run]) },
      { title: 'Method', blocks: methodBlocks(run.method) },
      { title: 'Details', blocks: [...detailBlocks(presentation), ...charts.slice(CHARTS_WITH_THE_ANSWER)] },
      { title: 'Warnings', blocks: warnings.length > 0 ? [{ items: warnings }] : [] },
      { title: 'Record', blocks: recordBlocks([run]) },
    ]),
  };
}

/** The baseline comes first. Each other run has its value, then its differences. */
export function comparisonTable({ runs, baseline }: Comparison, { title, rows }: ComparisonGroup): Table {
  const others = runs.map((_, index) => index).filter((index) => index !== baseline);
  const hasChanges = rows.some((row) => row.differences.some(Boolean));
  const hasErrors = rows.some((row) => row.differences.some((difference) => difference?.standardErrors));
  const width = hasErrors ? 4 : hasChanges ? 3 : 1;
  const columnsOf = (name: string): Column[] => [
    { label: name, unit: 'number' },
    { label: `${name} change`, unit: 'number' },
    { label: `${name} change`, unit: 'percent', digits: 3 },
    { label: `${name} change in std. errors`, unit: 'number', digits: 2 },
  ];
  return {
    title,
    frozen: 2,
    columns: [
      { label: '' },
      { label: `#${runs[baseline].id} (baseline)`, unit: 'number' },
      ...others.flatMap((index) => columnsOf(`#${runs[index].id}`).slice(0, width)),
    ],
    rows: rows.map((row) => [
      fullName(row),
      row.values[baseline],
      ...others.flatMap((index): Cell[] => {
        const change = row.differences[index];
        return [
          row.values[index],
          change?.absolute ?? '',
          change?.relative ?? '',
          change?.standardErrors ?? '',
        ].slice(0, width);
      }),
    ]),
  };
}

export function comparisonSummary({ runs, baseline, results, inputs }: Comparison): string {
  const changed = inputs
    .filter((group) => group.title !== 'Sources')
    .flatMap((group) => group.rows.filter((row) => row.differs));
  const inputsInWords =
    changed.length === 0
      ? 'The inputs are the same.'
      : `${changed.length} of the inputs differ${changed.length === 1 ? 's' : ''}.`;
  const row = results[0]?.rows[0];
  const [base, change] = [row?.values[baseline], row?.differences[1 - baseline]];
  const other = runs.length === 2 ? row?.values[1 - baseline] : null;
  if (!base || !other || !change)
    return `${runs.length} runs against #${runs[baseline].id}. ${inputsInWords}`;
  const relative =
    change.relative === null
      ? ''
      : ` (${change.relative > 0 ? '+' : ''}${inWords(change.relative, 'percent', 3)})`;
  return `${row.label} goes from ${formatQuantity(base)} in #${runs[baseline].id} to ${formatQuantity(other)} in #${runs[1 - baseline].id}${relative}. ${inputsInWords}`;
}

export function comparisonDocument(comparison: Comparison, runs: RunView[]): Document {
  const tables = (groups: ComparisonGroup[]) =>
    tablesWithRows(...groups.map((group) => comparisonTable(comparison, group)));
  const warnings = runs.flatMap((run) => run.warnings.map((warning) => `#${run.id}: ${warning}`));
  const methods = [...new Map(runs.map((run) => [run.kind, run.method])).values()];
  const key: Table = {
    title: '',
    columns: textColumns('Run', 'Name', 'Model'),
    rows: runs.map((run) => [`#${run.id}`, run.name, run.title]),
  };
  return {
    title: `Comparison of ${runs.length} runs`,
    subtitle: `Against run #${runs[comparison.baseline].id}${comparison.agreeing > 0 ? ` · Differences only: ${comparison.agreeing} equal rows are left out` : ''}`,
    sections: withContent([
      {
        title: 'Answer',
        blocks: [
          { text: comparisonSummary(comparison) },
          { table: key },
          ...tables(comparison.results.slice(0, 1)),
          ...warningsNotice(warnings.length),
          ...comparison.charts.slice(0, CHARTS_WITH_THE_ANSWER).map((chart) => ({ chart })),
        ],
      },
      { title: 'Inputs', blocks: tables(comparison.inputs.filter((group) => group.title !== 'Sources')) },
      { title: 'Sources', blocks: sourceBlocks(runs) },
      { title: 'Method', blocks: methods.flatMap(methodBlocks) },
      {
        title: 'Details',
        blocks: [
          ...tables(comparison.results.slice(1)),
          ...comparison.charts.slice(CHARTS_WITH_THE_ANSWER).map((chart) => ({ chart })),
        ],
      },
      { title: 'Warnings', blocks: warnings.length > 0 ? [{ items: warnings }] : [] },
      { title: 'Record', blocks: recordBlocks(runs) },
    ]),
  };
}

export function listTable(runs: RunSummary[]): Table {
  return {
    title: '',
    columns: [
      { label: 'Run', unit: 'integer' },
      ...textColumns('Name', 'Kind', 'Saved', 'Answer'),
      { label: 'Value', unit: 'number' },
      ...textColumns('Tags'),
    ],
    rows: runs.map(({ id, name, kind, createdAt, headline: [answer], tags, starred }) => [
      id,
      name,
      kind,
      formatTime(createdAt),
      answer?.label ?? '',
      answer ? quantityIn(answer) : null,
      [...(starred ? ['★'] : []), ...tags].join(' '),
    ]),
  };
}

/** With `everyFigure`, each headline figure and the note get a column, which suits a spreadsheet and not a page. */
export function listDocument(runs: RunSummary[], everyFigure: boolean): Document {
  const table = listTable(runs);
  if (everyFigure) {
    const labels = [...new Set(runs.flatMap((run) => run.headline.map((figure) => figure.label)))];
    table.columns.push({ label: 'Note' }, ...labels.map((label) => ({ label, unit: 'number' as const })));
    runs.forEach((run, index) => {
      const figures = labels.map((label) => run.headline.find((figure) => figure.label === label));
      table.rows[index].push(run.note, ...figures.map((figure) => (figure ? quantityIn(figure) : null)));
    });
  }
  return {
    title: 'Runs',
    subtitle: `${inWords(runs.length, 'integer')} saved ${runs.length === 1 ? 'run' : 'runs'}`,
    sections: [{ title: 'Runs', blocks: [{ table }] }],
  };
}
