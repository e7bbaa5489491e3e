/** The reports of a run, a comparison and a list: a summary that stands alone, then the evidence, then an appendix. */
import { inputsTable, recordBlocks, sourceBlocks, tablesOfInputs } from './appendix.ts';
import {
  chartBlocks,
  placed,
  tablesOf,
  tablesWithRows,
  type Block,
  type Document,
  type ReportOptions,
} from './blocks.ts';
import { answerCharts, comparisonSummary, comparisonTables } from './comparison-tables.ts';
import type { Comparison } from './comparison.ts';
import {
  calibrationBlocks,
  dataBlocks,
  errorBlocks,
  methodSection,
  SHOWN_ONE_BY_ONE,
  substitutionBlocks,
  type Calibration,
} from './evidence.ts';
import { inWords } from './format.ts';
import { caveatBlocks, commentBlocks, currencyIn, factsBlock, IN_FULL, overrideBlocks } from './front.ts';
import { FEW_RUNS } from './overlaid-charts.ts';
import type { Chart, Presentation, Table } from './presentation.ts';
import type { RunSummary, RunView } from './run.ts';
import { formatTime, groupedBy, quantityIn, textColumns } from './tables.ts';

export { formatTime, inputsTable };
export { detailBlocks, type Block, type Document } from './blocks.ts';
export { comparisonSummary, comparisonTable } from './comparison-tables.ts';

export interface ReportContext extends ReportOptions {
  calibrations?: Calibration[];
  /** Of every run drawn on, such as a desk's book. */
  methods?: RunView['innerMethods'];
  /** For a run that repeats an earlier one on newer data: how its answer moved, and why. */
  change?: string;
  /** A spreadsheet has room for every difference of every run; a page is laid out to be read. */
  forSpreadsheet?: boolean;
}

/** A longer table goes to the appendix, where it does not bury the evidence. */
const LONG_TABLE = 50;

/** What a run's report and a comparison's each bring to the one outline. */
interface Content {
  title: string;
  subtitle: string[];
  answer: Block[];
  remarks: Block[];
  frontTables: Table[];
  frontCharts: Chart[];
  results: Block[];
  inputs: Block[];
  long: Block[];
}

function outline(runs: RunView[], content: Content, context: ReportContext): Document {
  const { calibrations = [] } = context;
  const caveats = caveatBlocks(runs);
  const summary = [
    factsBlock(runs, context),
    ...content.answer,
    ...tablesWithRows(...content.frontTables),
    ...content.remarks,
    ...caveats.front,
    ...chartBlocks(content.frontCharts),
  ];
  const inFull = { title: IN_FULL, blocks: caveats.inFull };
  const [currency, ...others] = new Set(runs.map((run) => currencyIn(run, context)));
  const fitted = (calibrations.length > SHOWN_ONE_BY_ONE ? [] : calibrations).map((calibration) => ({
    ...inputsTable(calibration),
    title: `Inputs of #${calibration.id} ${calibration.name}`,
  }));
  const rest = () => [
    { title: 'Results in detail', blocks: content.results },
    { title: 'Data and quotes', blocks: dataBlocks(runs) },
    { title: 'Typed against used', blocks: substitutionBlocks([...runs, ...calibrations]) },
    { title: 'Calibrations', blocks: calibrationBlocks(calibrations) },
    inFull,
    methodSection(runs, context.methods ?? []),
    { title: 'Numerical errors', blocks: errorBlocks(runs) },
    { title: 'Appendix: inputs', blocks: [...content.inputs, ...tablesWithRows(...fitted)] },
    { title: 'Appendix: further results', blocks: content.long },
    { title: 'Appendix: record and hashes', blocks: [...recordBlocks(runs), ...sourceBlocks(runs)] },
  ];
  return {
    title: context.title || content.title,
    subtitle: [...(context.title ? [content.title] : []), ...content.subtitle].join(' · '),
    firm: context.firm || undefined,
    currency: others.length === 0 ? currency : undefined,
    sections: [
      { title: 'Summary', blocks: summary },
      ...(context.detail !== 'summary' ? rest() : caveats.areGathered ? [inFull] : []),
    ].filter(({ blocks }) => blocks.length > 0),
  };
}

/** Those that are marked for the front, or else the first. */
function frontOf<Part extends Chart | Table>(parts: Part[]): Part[] {
  const marked = placed(parts, 'front');
  return marked.length > 0 ? marked : parts.filter(({ placement }) => placement !== 'appendix').slice(0, 1);
}

export function runDocument(run: RunView, context: ReportContext = {}): Document {
  const { presentation } = run;
  const { summary, headline, remarks = [], charts } = presentation;
  const tables = tablesOf(presentation);
  const isLong = (table: Table) => table.rows.length > LONG_TABLE || table.placement === 'appendix';
  const marked = placed(tables, 'front');
  // The first table of a study is its answer.
  const isStudy = marked.length === 0 && run.innerMethods.length > 0;
  const frontTables = isStudy ? frontOf(presentation.tables.filter((table) => !isLong(table))) : marked;
  const frontCharts = frontOf(charts);
  const others = tables.filter((table) => !frontTables.includes(table));
  const inputs = [{ ...inputsTable(run), title: 'Inputs' }, ...tablesOfInputs(run)];
  return outline(
    [run],
    {
      title: run.name,
      subtitle: [run.title, `Run #${run.id}, saved ${formatTime(run.createdAt)}`, ...run.tags],
      answer: [
        { text: summary },
        { figures: headline },
        ...(context.change ? [{ text: context.change }] : []),
      ],
      remarks: [
        ...remarks.map((text) => ({ text })),
        ...overrideBlocks(run),
        ...commentBlocks(context.comment, run.note),
      ],
      frontTables,
      frontCharts,
      results: [
        ...tablesWithRows(...others.filter((table) => !isLong(table))),
        ...chartBlocks(charts.filter((chart) => !frontCharts.includes(chart))),
      ],
      inputs: tablesWithRows(...inputs),
      long: tablesWithRows(...others.filter(isLong)),
    },
    context,
  );
}

export function comparisonDocument(
  comparison: Comparison,
  runs: RunView[],
  context: ReportContext = {},
): Document {
  const tables = comparisonTables(comparison, context.forSpreadsheet ?? false);
  const { charts, agreeing } = comparison;
  const frontCharts = [...answerCharts(comparison), ...frontOf(charts)].slice(0, 1);
  const [late, isFew] = [placed(charts, 'appendix'), runs.length <= FEW_RUNS];
  const baseline = runs[comparison.baseline];
  const ofBaseline = tablesOfInputs(baseline).map((table) => ({
    ...table,
    title: `${table.title} (#${baseline.id})`,
  }));
  /** What the runs say of themselves, each once, after the runs that say it. */
  const ofEach = (pick: (presentation: Presentation) => string[]): Block[] => {
    const said = runs.flatMap(({ id, presentation }) => pick(presentation).map((text) => ({ id, text })));
    return groupedBy(said, ({ text }) => text).map((alike) => ({
      text: `${alike.map(({ id }) => `#${id}`).join(', ')}: ${alike[0].text}`,
    }));
  };
  return outline(
    runs,
    {
      title: `Comparison of ${runs.length} runs`,
      subtitle: [
        ...new Set(runs.map((run) => run.title)),
        `Against run #${baseline.id}`,
        ...(agreeing > 0 ? [`Differences only: ${agreeing} equal rows are left out`] : []),
      ],
      answer: [{ text: comparisonSummary(comparison) }],
      remarks: [...(isFew ? ofEach(({ summary }) => [summary]) : []), ...commentBlocks(context.comment)],
      frontTables: tables.answer,
      frontCharts,
      results: [
        ...tablesWithRows(...tables.details),
        ...(isFew ? ofEach(({ remarks = [] }) => remarks) : []),
        ...chartBlocks(charts.filter((chart) => !frontCharts.includes(chart) && !late.includes(chart))),
      ],
      inputs: tablesWithRows(...tables.inputs, ...(agreeing > 0 ? [] : ofBaseline)),
      long: chartBlocks(late),
    },
    context,
  );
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

/** In a spreadsheet, each headline figure and the note get a column. */
export function listDocument(
  runs: RunSummary[],
  { forSpreadsheet, title, firm }: ReportContext = {},
): Document {
  const table = listTable(runs);
  if (forSpreadsheet) {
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
    title: title || 'Runs',
    firm,
    subtitle: `${inWords(runs.length, 'integer')} saved ${runs.length === 1 ? 'run' : 'runs'}`,
    sections: [{ title: '', blocks: [{ table }] }],
  };
}
