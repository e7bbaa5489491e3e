import { shownInputs } from './appendix.ts';
import { digest } from './digest.ts';
import { accuracyOf, formatBare, formatQuantity } from './format.ts';
import { overlaidCharts } from './overlaid-charts.ts';
import type { Chart, Figure, FigureGroup, Quantity, Table } from './presentation.ts';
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
  /** For a cell of a table, the names of its row and its column. */
  cell?: [row: string, column: string];
  /** One for each run; null where it has no such figure. */
  values: (Quantity | null)[];
  differences: (Difference | null)[];
  differs: boolean;
}

export interface ComparisonGroup {
  title: string;
  rows: ComparisonRow[];
  /** It belongs on the front of a report. */
  isFront?: boolean;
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

type ComparedFigure = Figure & Pick<ComparisonRow, 'cell'>;

/** The titles of the first group of results and of the last group of inputs. */
export const [HEADLINE, SOURCES] = ['Headline', 'Sources'];

/** A table on the front of a report, such as a book's counterparties, is compared up to the second size. */
const [MAX_RESULT_CELLS, MAX_FRONT_CELLS] = [90, 10_000];
const MAX_INPUT_CELLS = 300;

function differenceOf(
  figure: Figure | undefined,
  base: Figure | undefined,
  isPaired: boolean,
): Difference | null {
  if (typeof figure?.value !== 'number' || typeof base?.value !== 'number') return null;
  const accuracy = (figure.accuracy ?? 0) + (base.accuracy ?? 0);
  const change = figure.value - base.value;
  if (Math.abs(change) <= (figure.standardError ? 0 : accuracy)) return null;
  // A result that is given to few digits, such as an error estimate, is not known any better.
  if (figure.digits && !figure.trimmed && formatBare(figure) === formatBare(base)) return null;
  const error =
    figure.standardError && base.standardError && Math.hypot(figure.standardError, base.standardError);
  // As fine as the coarser value, and never less than one digit. On the same random numbers it is known to one more.
  const coarser =
    Math.max(accuracyOf(figure) ?? 0, accuracyOf(base) ?? 0) / (isPaired && figure.typicalError ? 10 : 1);
  const shownTo = Math.min(coarser, 10 ** Math.floor(Math.log10(Math.abs(change))) / 2);
  const { unit = 'number', trimmed, digits = 4 } = figure;
  return {
    absolute: { value: change, unit, accuracy: shownTo, digits: Math.min(digits, 4), trimmed },
    relative: base.value === 0 ? null : change / Math.abs(base.value),
    // Two simulations mostly share their random numbers, so their errors are not independent.
    standardErrors: error && !figure.typicalError ? change / error : null,
  };
}

/** A key that holds a position in a list may be another name's in another run. */
const isStable = ({ key }: Figure) => key !== undefined && !key.split('.').some((step) => Number(step) >= 0);

/**
 * Figures are the same when their keys are. Where one has none, as in a table or an input, or the runs are of
 * different kinds, their names will do.
 */
function isSameFigure(figure: Figure, other: Figure, by: 'key' | 'name', isOneKind: boolean): boolean {
  const isSameName = figure.label === other.label && figure.symbol === other.symbol;
  if (by === 'key') return isStable(figure) && figure.key === other.key && figure.unit === other.unit;
  return isSameName && !(isOneKind && isStable(figure) && isStable(other));
}

/** For each row, the figure of each run. */
function matchedFigures(ofRuns: Figure[][], isOneKind: boolean): (Figure | undefined)[][] {
  const rows: (Figure | undefined)[][] = [];
  ofRuns.forEach((figures, run) => {
    const earlier = [...rows];
    const joins = (figure: Figure, by: 'key' | 'name') => {
      const row = earlier.find(
        (found) => !found[run] && found.some((other) => other && isSameFigure(figure, other, by, isOneKind)),
      );
      if (row) row[run] = figure;
      return row !== undefined;
    };
    for (const figure of figures.filter((figure) => !(figure.key && joins(figure, 'key'))))
      if (!joins(figure, 'name')) rows.push(ofRuns.map((_, index) => (index === run ? figure : undefined)));
  });
  return rows;
}

function compareGroups(
  ofRuns: FigureGroup[][],
  baseline: number,
  isOneKind: boolean,
  isPaired = false,
): ComparisonGroup[] {
  const titles = new Set(ofRuns.flat().map((group) => group.title));
  // In runs of one kind a figure may stand under different titles, such as in the headline of only one. The first counts.
  const homes = new Map<string | undefined, string>();
  for (const { title, figures } of isOneKind ? ofRuns.flat() : [])
    for (const { key } of figures.filter(isStable)) if (!homes.has(key)) homes.set(key, title);
  const under = (title: string) =>
    ofRuns.map((groups) =>
      groups.flatMap((group) => group.figures.filter(({ key }) => (homes.get(key) ?? group.title) === title)),
    );
  return [...titles].map((title) => ({
    title,
    rows: matchedFigures(under(title), isOneKind).map((figures) => {
      const base = figures[baseline];
      const [{ label, symbol, cell }]: ComparedFigure[] = [base, ...figures].filter(
        (figure) => figure !== undefined,
      );
      const differences = figures.map((figure) => differenceOf(figure, base, isPaired));
      const bothNumbers = (figure?: Figure) =>
        typeof figure?.value === 'number' && typeof base?.value === 'number';
      return {
        label,
        symbol,
        cell,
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
function cellsOf({ title, columns, rows, hasTotal }: Table, numbered: boolean): FigureGroup {
  // A heading that repeats, such as "Standard error", describes the column before it.
  const names = columns.map(({ label }, i) =>
    columns.some((other, j) => j !== i && other.label === label) && i > 0
      ? `${columns[i - 1].label}, ${label.toLowerCase()}`
      : label,
  );
  const figures = (hasTotal ? rows.slice(0, -1) : rows).flatMap((row, index) =>
    columns.flatMap((column, i) => {
      const name = numbered ? `Row ${index + 1}` : formatQuantity(quantityOf(row[0], columns[0]));
      const own: Pick<ComparedFigure, 'label' | 'cell'> = {
        label: `${name}: ${names[i]}`,
        cell: [name, names[i]],
      };
      // A cell that is also a figure has its key, which would list it twice.
      const quantity = { ...quantityOf(row[i] ?? null, column), key: undefined };
      return numbered || (i > 0 && typeof quantity.value === 'number') ? [{ ...own, ...quantity }] : [];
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

/** Among different models, the figures with a common name stand together in the headline, and lead it. */
function underCommonNames(groups: FigureGroup[]): FigureGroup[] {
  const common = groups
    .flatMap(({ figures }) => figures)
    .flatMap(({ key, symbol, ...figure }) => (figure.common ? { ...figure, label: figure.common } : []));
  return groups.map((group) => ({
    ...group,
    figures: [
      ...(group.title === HEADLINE ? common : []),
      ...group.figures.filter((figure) => !figure.common),
    ],
  }));
}

function resultGroups({ presentation }: RunView): FigureGroup[] {
  // Rows are matched by their first cell, so a table in which it repeats cannot be compared.
  const isKeyed = ({ columns, rows }: Table) =>
    new Set(rows.map((row) => formatCell(row[0], columns[0]))).size === rows.length;
  const small = presentation.tables.filter(
    (table) =>
      cellCount(table) <= (table.placement === 'front' ? MAX_FRONT_CELLS : MAX_RESULT_CELLS) &&
      isKeyed(table),
  );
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
  const { inputTables, links, dataSets } = run;
  const tables = inputTables.map((table) =>
    cellCount(table) <= MAX_INPUT_CELLS
      ? cellsOf(table, true)
      : {
          title: table.title,
          figures: [
            { label: 'Rows', value: table.rows.length, unit: 'integer' as const },
            { label: 'Digest', value: digest(table.rows) },
          ],
        },
  );
  // A list of data sets shows only their names, and a newer file keeps those.
  const contents = inputTables.flatMap(({ title, path }) => {
    const hashes = dataSets.filter(({ field }) => field.startsWith(`${path}.`)).map(({ hash }) => hash);
    return hashes.length > 0
      ? [{ title, figures: [{ label: 'Digest of the data', value: digest(hashes) }] }]
      : [];
  });
  const sources = [
    ...links.map((link) => ({ label: link.field, value: `#${link.run} ${link.name}` })),
    ...dataSets.map((set) => ({ label: set.field, value: `${set.name} (${set.hash.slice(0, 8)})` })),
  ];
  return [
    ...shownInputs(run).map((row) => ({ title: row.group, figures: [withDataTold(row, run, runs)] })),
    ...tables,
    ...contents,
    { title: SOURCES, figures: sources },
  ];
}

export function compareRuns(runs: RunView[], baseline: number, differencesOnly: boolean): Comparison {
  let agreeing = 0;
  const section = (groups: ComparisonGroup[]) =>
    groups
      .map(({ rows, ...group }) => {
        const shown = rows.filter((row) => row.differs || !differencesOnly);
        agreeing += rows.length - shown.length;
        return { ...group, rows: shown };
      })
      .filter((group) => group.rows.length > 0);
  // Among different models, a detail that only one run has is set against nothing.
  const isOneKind = runs.every((run) => run.kind === runs[0].kind);
  const comparable = ({ title, rows }: ComparisonGroup) => ({
    title,
    isFront: runs.some(({ presentation: { details, tables } }) =>
      [...details, ...tables].some((part) => part.title === title && part.placement === 'front'),
    ),
    rows: rows.filter((row) => isOneKind || title === HEADLINE || row.values.filter(Boolean).length > 1),
  });
  const groups = runs.map(resultGroups);
  const isPaired = isOneKind && runs.every(({ seed }) => typeof seed === 'number' && seed === runs[0].seed);
  const results = section(
    compareGroups(isOneKind ? groups : groups.map(underCommonNames), baseline, isOneKind, isPaired).map(
      comparable,
    ),
  );
  const inputs = section(
    compareGroups(
      runs.map((run) => inputGroups(run, runs)),
      baseline,
      isOneKind,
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
