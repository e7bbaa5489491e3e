import { formatBare, formatQuantity } from './format.ts';
import type { Chart, ChartSeries, Figure, FigureGroup, Quantity, Table } from './presentation.ts';
import type { InputRow, RunView } from './run.ts';
import { formatCell, quantityIn, quantityOf } from './tables.ts';

/** A run's value against the baseline's. */
export interface Difference {
  absolute: Quantity;
  /** Null when the baseline is zero. */
  relative: number | null;
  /** In units of the difference's standard error, taking the two estimates as independent. */
  standardErrors: number | null;
}

export interface ComparisonRow {
  label: string;
  symbol?: string;
  /** One for each run; null where it has no such figure. */
  values: (Quantity | null)[];
  differences: (Difference | null)[];
  differs: boolean;
}

export interface ComparisonGroup {
  title: string;
  rows: ComparisonRow[];
}

export interface Comparison {
  runs: Pick<RunView, 'id' | 'name' | 'kind' | 'title' | 'createdAt' | 'warnings'>[];
  /** The position in `runs` of the run that the others are set against. */
  baseline: number;
  results: ComparisonGroup[];
  inputs: ComparisonGroup[];
  charts: Chart[];
  /** How many rows were left out because all runs agree on them. */
  agreeing: number;
}

/** The titles of the first group of results and of the last group of inputs. */
export const [HEADLINE, SOURCES] = ['Headline', 'Sources'];

const MAX_RESULT_CELLS = 90;
const MAX_INPUT_CELLS = 300;
/** With more runs than this, an overlaid chart shows one series of each, and a report gives each run a row. */
export const FEW_RUNS = 3;

function differenceOf(figure: Figure | undefined, base: Figure | undefined): Difference | null {
  if (typeof figure?.value !== 'number' || typeof base?.value !== 'number') return null;
  const accuracy = (figure.accuracy ?? 0) + (base.accuracy ?? 0);
  const change = figure.value - base.value;
  if (Math.abs(change) <= (figure.standardError ? 0 : accuracy)) return null;
  // A result that is given to few digits, such as an error estimate, is not known any better.
  if (figure.digits && !figure.trimmed && formatBare(figure) === formatBare(base)) return null;
  const error =
    figure.standardError && base.standardError && Math.hypot(figure.standardError, base.standardError);
  return {
    absolute: { value: change, unit: figure.unit ?? 'number', accuracy, digits: 4, trimmed: figure.trimmed },
    relative: base.value === 0 ? null : change / Math.abs(base.value),
    standardErrors: error ? change / error : null,
  };
}

function compareGroups(ofRuns: FigureGroup[][], baseline: number): ComparisonGroup[] {
  const groups = new Map<string, Map<string, (Figure | undefined)[]>>();
  ofRuns.forEach((ofRun, run) => {
    for (const { title, figures } of ofRun) {
      const rows = groups.get(title) ?? new Map<string, (Figure | undefined)[]>();
      groups.set(title, rows);
      for (const figure of figures) {
        const key = `${figure.label}\n${figure.symbol ?? ''}`;
        rows.set(key, (rows.get(key) ?? ofRuns.map(() => undefined)).with(run, figure));
      }
    }
  });
  return [...groups].map(([title, rows]) => ({
    title,
    rows: [...rows].map(([key, figures]) => {
      const [label, symbol] = key.split('\n');
      const base = figures[baseline];
      const differences = figures.map((figure) => differenceOf(figure, base));
      const bothNumbers = (figure?: Figure) =>
        typeof figure?.value === 'number' && typeof base?.value === 'number';
      return {
        label,
        symbol: symbol || undefined,
        values: figures.map((figure) => (figure ? quantityIn(figure) : null)),
        differences,
        differs: figures.some((figure, run) =>
          bothNumbers(figure) ? differences[run] !== null : figure?.value !== base?.value,
        ),
      };
    }),
  }));
}

/** Each cell as a figure, named by its row's first cell and its column. */
function cellsOf({ title, columns, rows }: Table, numbered: boolean): FigureGroup {
  // A heading that repeats, such as "Standard error", describes the column before it.
  const names = columns.map(({ label }, i) =>
    columns.some((other, j) => j !== i && other.label === label) && i > 0
      ? `${columns[i - 1].label}, ${label.toLowerCase()}`
      : label,
  );
  const figures = rows.flatMap((row, index) =>
    columns.flatMap((column, i) => {
      const label = `${numbered ? `Row ${index + 1}` : formatQuantity(quantityOf(row[0], columns[0]))}: ${names[i]}`;
      const quantity = quantityOf(row[i] ?? null, column);
      return numbered || (i > 0 && typeof quantity.value === 'number') ? [{ label, ...quantity }] : [];
    }),
  );
  return { title, figures };
}

/** A table of estimates gives one figure for each row, with its standard error. */
function figuresIn(table: Table): FigureGroup {
  const { title, columns, rows } = table;
  const at = columns.findIndex((column) => column.errorColumn !== undefined);
  const errorAt = columns[at]?.errorColumn;
  if (errorAt === undefined) return cellsOf(table, false);
  const figures = rows.map((row) => ({
    label: formatCell(row[0], columns[0]),
    ...quantityOf(row[at], columns[at]),
    standardError: Number(quantityOf(row[errorAt], columns[errorAt]).value) || null,
  }));
  return { title, figures };
}

const cellCount = (table: Table) => table.rows.length * table.columns.length;

/** A short FNV-1a digest, to tell apart tables that are too long to list. */
function digest(table: Table): string {
  let hash = 0x811c9dc5;
  for (const character of JSON.stringify(table.rows))
    hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

function resultGroups({ presentation }: RunView): FigureGroup[] {
  // Rows are matched by their first cell, so a table in which it repeats cannot be compared.
  const isKeyed = ({ columns, rows }: Table) =>
    new Set(rows.map((row) => formatCell(row[0], columns[0]))).size === rows.length;
  const small = presentation.tables.filter((table) => cellCount(table) <= MAX_RESULT_CELLS && isKeyed(table));
  const hasEstimates = ({ columns }: Table) => columns.some((column) => column.errorColumn !== undefined);
  return [
    { title: HEADLINE, figures: presentation.headline },
    ...small.filter(hasEstimates).map(figuresIn),
    ...presentation.details,
    ...small.filter((table) => !hasEstimates(table)).map(figuresIn),
  ];
}

/** A data set goes by its name, unless another run has other data of that name. */
function withDataTold(row: InputRow, { dataSets }: RunView, runs: RunView[]): InputRow {
  const own = dataSets.find((set) => set.field === row.path);
  const hasNamesake = runs.some((run) =>
    run.dataSets.some((set) => set.name === own?.name && set.hash !== own.hash),
  );
  return own && hasNamesake ? { ...row, value: `${String(row.value)} (${own.hash.slice(0, 8)})` } : row;
}

function inputGroups(run: RunView, runs: RunView[]): FigureGroup[] {
  const { inputs, inputTables, links, dataSets } = run;
  const tables = inputTables.map((table) =>
    cellCount(table) <= MAX_INPUT_CELLS
      ? cellsOf(table, true)
      : {
          title: table.title,
          figures: [
            { label: 'Rows', value: table.rows.length, unit: 'integer' as const },
            { label: 'Digest', value: digest(table) },
          ],
        },
  );
  const sources = [
    ...links.map((link) => ({ label: link.field, value: `#${link.run} ${link.name}` })),
    ...dataSets.map((set) => ({ label: set.field, value: `${set.name} (${set.hash.slice(0, 8)})` })),
  ];
  return [
    ...inputs.map((row) => ({ title: row.group, figures: [withDataTold(row, run, runs)] })),
    ...tables,
    { title: SOURCES, figures: sources },
  ];
}

/** The charts that at least two runs share, with one colour for each run. */
function overlaidCharts(runs: RunView[]): Chart[] {
  const keyOf = (chart: Chart) => JSON.stringify([chart.title, chart.x, chart.y]);
  const firsts = new Map(
    runs.flatMap((run) => run.presentation.charts).map((chart) => [keyOf(chart), chart]),
  );
  return [...firsts].flatMap(([key, { title, x, y, heat }]) => {
    const ofRuns = runs.map(
      (run) => run.presentation.charts.find((chart) => keyOf(chart) === key)?.series ?? [],
    );
    if (heat || ofRuns.filter((series) => series.length > 0).length < 2) return [];
    // A run's series share its colour, so a second is shown only if its style can tell it apart.
    const hasSecond = ([first, second]: ChartSeries[]) =>
      runs.length <= FEW_RUNS && (first?.style === 'line' || first?.style !== second?.style);
    const shown = ofRuns.map((own) => own.slice(0, hasSecond(own) ? 2 : 1));
    // A name that every line shares is said once, in the title.
    const names = new Set(shown.flat().map((line) => line.name));
    const series = shown.flatMap((own, colour) =>
      own.map((line, index): ChartSeries => ({
        ...line,
        colour,
        name: names.size > 1 ? `#${runs[colour].id} ${line.name}` : `#${runs[colour].id}`,
        style: index > 0 && line.style === 'line' && own[0].style === 'line' ? 'dashed' : line.style,
      })),
    );
    const isPart = names.size === 1 && ofRuns.some((own) => own.length > 1);
    return [{ title: isPart ? `${title}: ${[...names][0]}` : title, x, y, series }];
  });
}

export function compareRuns(runs: RunView[], baseline: number, differencesOnly: boolean): Comparison {
  let agreeing = 0;
  const section = (groups: ComparisonGroup[]) =>
    groups
      .map(({ title, rows }) => {
        const shown = rows.filter((row) => row.differs || !differencesOnly);
        agreeing += rows.length - shown.length;
        return { title, rows: shown };
      })
      .filter((group) => group.rows.length > 0);
  // Among different models, a detail that only one run has is set against nothing.
  const isOneKind = runs.every((run) => run.kind === runs[0].kind);
  const comparable = ({ title, rows }: ComparisonGroup) => ({
    title,
    rows: rows.filter((row) => isOneKind || title === HEADLINE || row.values.filter(Boolean).length > 1),
  });
  const results = section(compareGroups(runs.map(resultGroups), baseline).map(comparable));
  const inputs = section(
    compareGroups(
      runs.map((run) => inputGroups(run, runs)),
      baseline,
    ),
  );
  return {
    runs: runs.map(({ id, name, kind, title, createdAt, warnings }) => ({
      id,
      name,
      kind,
      title,
      createdAt,
      warnings,
    })),
    baseline,
    results,
    inputs,
    charts: overlaidCharts(runs),
    agreeing,
  };
}
