/** Reports as plain content. Each export format and the command line only lay it out. */
import { answerCharts, comparisonSummary, comparisonTables } from './comparison-tables.ts';
import type { Comparison } from './comparison.ts';
import { inWords } from './format.ts';
import type { Chart, Figure, Method, Presentation, Table } from './presentation.ts';
import type { InputRow, RunSummary, RunView } from './run.ts';
import { figuresTable, formatTime, fullName, groupedBy, quantityIn, textColumns } from './tables.ts';

export { formatTime };
export { comparisonSummary, comparisonTable } from './comparison-tables.ts';

export type Block =
  | { text: string }
  | { items: string[] }
  | { equations: string[] }
  | { figures: Figure[] }
  | { chart: Chart }
  | { table: Table };

export interface Section {
  /** Empty when the document has no other section. */
  title: string;
  blocks: Block[];
}

export interface Document {
  title: string;
  subtitle: string;
  sections: Section[];
}

const CHARTS_WITH_THE_ANSWER = 2;
/** A longer table goes to the appendix, where it does not bury the warnings. */
const LONG_TABLE = 50;

const tablesWithRows = (...tables: Table[]): Block[] =>
  tables.filter((table) => table.rows.length > 0).map((table) => ({ table }));
const withContent = (sections: Section[]) => sections.filter((section) => section.blocks.length > 0);

export function detailBlocks({ details, tables }: Presentation): Block[] {
  return tablesWithRows(...details.map(figuresTable), ...tables);
}

/** Whether the request gave this value itself, beside the link that filled its block. */
function isOverridden(request: unknown, path: string): boolean {
  const given = path
    .split('.')
    .reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], request);
  return given !== undefined && typeof given !== 'object';
}

export function inputsTable({ inputs, links, request }: RunView): Table {
  const sourceOf = ({ path }: InputRow) => {
    const link = links.findLast(({ field }) => `${path}.`.startsWith(`${field}.`));
    if (!link) return '';
    return isOverridden(request, path) ? `Overrides run #${link.run}` : `Run #${link.run}`;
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

function sourceBlocks(runs: RunView[]): Block[] {
  const all = runs.flatMap((run) => [...run.dataSets, ...run.inheritedData]);
  const sets = [...new Map(all.map((set) => [set.hash, set])).values()];
  const files = new Map(sets.map((set) => [set.sourceHash, set.sourceFile]));
  return tablesWithRows(
    linksTable(runs),
    {
      title: 'Data sets',
      columns: [...textColumns('Name', 'File', 'From', 'To'), { label: 'Rows', unit: 'integer' }],
      rows: sets.map((set) => [set.name, set.sourceFile, set.firstDate, set.lastDate, set.observations]),
    },
    {
      title: 'Hashes',
      columns: textColumns('Of', 'SHA-256'),
      rows: [
        ...[...files].map(([hash, file]) => [`File ${file}`, hash]),
        ...sets.map((set) => [`Data set ${set.name}`, set.hash]),
      ],
    },
  );
}

function methodBlocks({ use, assumptions, equations, source }: Method): Block[] {
  return [
    { text: use },
    ...(assumptions.length > 0 ? [{ items: assumptions }] : []),
    ...(equations.length > 0 ? [{ equations }] : []),
    { text: `Source: ${source}` },
  ];
}

function methodSections(runs: RunView[]): Section[] {
  const methods = new Map(
    runs.flatMap((run) => [run, ...run.innerMethods]).map(({ title, method }) => [title, method]),
  );
  return [...methods].map(([title, method]) => ({
    title: methods.size > 1 ? `Method: ${title}` : 'Method',
    blocks: methodBlocks(method),
  }));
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
          text: `Read this with the ${count === 1 ? 'warning' : `${count} warnings`} given under Warnings.`,
        },
      ];
}

export function runDocument(run: RunView): Document {
  const { presentation, warnings } = run;
  const charts = presentation.charts.map((chart) => ({ chart }));
  const isLong = (table: Table) => table.rows.length > LONG_TABLE;
  const [inputTables, tables] = [run.inputTables, presentation.tables].map((all) =>
    all.filter((table) => !isLong(table)),
  );
  // The first table of a study is its answer.
  const leading = run.innerMethods.length > 0 ? tables.splice(0, 1) : [];
  const appendix = [
    ...run.inputTables.filter(isLong).map((table) => ({ ...table, title: `Input: ${table.title}` })),
    ...presentation.tables.filter(isLong),
  ];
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
          ...tablesWithRows(...leading),
        ],
      },
      { title: 'Inputs', blocks: tablesWithRows(inputsTable(run), ...inputTables) },
      { title: 'Sources', blocks: sourceBlocks([run]) },
      ...methodSections([run]),
      {
        title: 'Details',
        blocks: [...detailBlocks({ ...presentation, tables }), ...charts.slice(CHARTS_WITH_THE_ANSWER)],
      },
      { title: 'Warnings', blocks: warnings.length > 0 ? [{ items: warnings }] : [] },
      { title: 'Record', blocks: recordBlocks([run]) },
      { title: 'Appendix', blocks: tablesWithRows(...appendix) },
    ]),
  };
}

/** A spreadsheet has room for every difference of every run; a page is laid out to be read. */
export function comparisonDocument(
  comparison: Comparison,
  runs: RunView[],
  forSpreadsheet = false,
): Document {
  const tables = comparisonTables(comparison, forSpreadsheet);
  const charts = comparison.charts.map((chart) => ({ chart }));
  const bars = answerCharts(comparison).map((chart) => ({ chart }));
  const leading = charts.splice(0, bars.length > 0 ? 0 : CHARTS_WITH_THE_ANSWER);
  const given = runs.flatMap(({ id, warnings }) => warnings.map((text) => ({ text, run: `#${id}` })));
  const warnings = groupedBy(given, ({ text }) => text).map(
    (alike) => `${alike.map(({ run }) => run).join(', ')}: ${alike[0].text}`,
  );
  const leftOut = `Differences only: ${comparison.agreeing} equal rows are left out`;
  return {
    title: `Comparison of ${runs.length} runs`,
    subtitle: [
      ...new Set(runs.map((run) => run.title)),
      `Against run #${runs[comparison.baseline].id}`,
      ...(comparison.agreeing > 0 ? [leftOut] : []),
    ].join(' · '),
    sections: withContent([
      {
        title: 'Answer',
        blocks: [
          { text: comparisonSummary(comparison) },
          ...warningsNotice(warnings.length),
          ...bars,
          ...tablesWithRows(...tables.answer),
          ...leading,
        ],
      },
      { title: 'Inputs', blocks: tablesWithRows(...tables.inputs) },
      { title: 'Sources', blocks: sourceBlocks(runs) },
      ...methodSections(runs),
      {
        title: 'Details',
        blocks: [...tablesWithRows(...tables.details), ...charts],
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
    const units = new Map(
      runs.flatMap((run) => run.headline.map(({ label, unit = 'number' }) => [label, unit])),
    );
    const labels = [...units.keys()];
    table.columns.push({ label: 'Note' }, ...[...units].map(([label, unit]) => ({ label, unit })));
    runs.forEach((run, index) => {
      const figures = labels.map((label) => run.headline.find((figure) => figure.label === label));
      table.rows[index].push(run.note, ...figures.map((figure) => (figure ? quantityIn(figure) : null)));
    });
  }
  return {
    title: 'Runs',
    subtitle: `${inWords(runs.length, 'integer')} saved ${runs.length === 1 ? 'run' : 'runs'}`,
    sections: [{ title: '', blocks: [{ table }] }],
  };
}
