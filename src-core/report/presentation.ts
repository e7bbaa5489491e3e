/**
 * How a number is shown. Values are always held as plain decimals: `percent` shows 0.05 as 5% and `bp` as 500 bp.
 * `money` is in the currency of the inputs, and `perStep` is a parameter for one step of a discrete model.
 */
export type Unit =
  'number' | 'integer' | 'money' | 'percent' | 'bp' | 'years' | 'days' | 'steps' | 'perStep' | 'perYear';

/** A value with what is needed to show it. Null is a number that cannot be had; it is shown as a dash. */
export interface Quantity {
  value: number | string | null;
  unit?: Unit;
  /** A bound on the absolute error. No digit finer than this is shown. */
  accuracy?: number;
  /** A typical error rather than a bound, as of a simulation. Digits are shown as far as its first. */
  typicalError?: number;
  /** Significant digits, where the unit's usual number does not suit. */
  digits?: number;
  /** Rounds even the whole part to `digits`: 541,170,000,000. */
  rounded?: boolean;
  /** Leaves out trailing zeros, as for a value that was typed. */
  trimmed?: boolean;
}

export interface Figure extends Quantity {
  /** Stable, and unique within a presentation: its dotted path in the result, where it has one. Comparisons match by it. */
  key?: string;
  /** The plain name. It holds no values and is unique within its group. */
  label: string;
  symbol?: string;
  standardError?: number | null;
  note?: string;
  /** For a detail: the headline figure that it belongs with. Studies follow it too, and a sweep charts the two together. */
  beside?: string;
  /** Its name among other models' figures, in a comparison of them: "Model’s price". */
  common?: string;
}

/**
 * Where a report prints a table, a group or a chart; by default, with the evidence. `front` is the summary that a
 * committee reads alone. `diagnostics` says how well a calibration fits, and is repeated in the report of every run
 * that draws on it.
 */
export type Placement = 'front' | 'diagnostics' | 'appendix';

export interface FigureGroup {
  title: string;
  placement?: Placement;
  figures: Figure[];
  note?: string;
}

export interface Column {
  label: string;
  /** Absent for a column of text. */
  unit?: Unit;
  accuracy?: number;
  digits?: number;
  /** Its cells add up, so rows that a page leaves out can be given as one. */
  adds?: boolean;
  /** In a table of estimates, the position of the column of this one's standard errors. Comparisons take only these two. */
  errorColumn?: number;
}

/** A bare value takes its unit from its column; a quantity brings its own. */
export type Cell = number | string | null | Quantity;

export interface Table {
  title: string;
  placement?: Placement;
  columns: Column[];
  rows: Cell[][];
  /** How many leading columns repeat when a wide table is split across a page. One by default. */
  frozen?: number;
  /** The last row is the total. A page sets it in bold, and a workbook leaves it out, where a pivot would count it twice. */
  hasTotal?: boolean;
  /** The title of a longer table. Choosing a row here narrows that one to the rows that hold this row's first cell. */
  drillsInto?: string;
  note?: string;
}

export interface Axis {
  label: string;
  /** `date` takes ISO dates and `category` takes labels. */
  unit: Unit | 'date' | 'category';
  log?: boolean;
  /** The axis includes zero, as one of exposures must. */
  fromZero?: boolean;
  /** It reaches at least this far, so that the parts of a chart share one scale. */
  upTo?: number;
}

export interface ChartSeries {
  name: string;
  /** `step` holds each y over the stretch that ends at its x. `band` fills from `y` to `upper`, as do `bars` that have one. */
  style: 'line' | 'dashed' | 'step' | 'points' | 'bars' | 'band';
  x: (number | string)[];
  y: (number | null)[];
  upper?: (number | null)[];
  /** Written beside the points or bars. */
  labels?: (string | null)[];
  /** A position in the palette, for series that belong together. By default each takes the next colour. */
  colour?: number;
}

export interface Chart {
  title: string;
  placement?: Placement;
  x: Axis;
  y: Axis;
  series: ChartSeries[];
  /** A heat map, drawn instead of series. `values[row][column]` lies at `y[row]` and `x[column]`. `centred` colours by sign. */
  heat?: { x: number[]; y: number[]; values: (number | null)[][]; value: Axis; centred?: boolean };
  /** Labelled vertical lines, such as today's spot. */
  markers?: readonly { label: string; x: number | string }[];
  note?: string;
}

/** What a result is about. A job gives what its input tells; a report adds what the run's links and data tell. */
export interface Subject {
  /** "Put struck at 220, expiring 2027-12-17", "30 trades in 5 netting sets". */
  what?: string;
  underlyings?: string[];
  counterparties?: string[];
  /** Where a typed counterparty's credit came from. */
  credit?: string;
  /** ISO date. */
  asOf?: string;
  /** ISO 4217. */
  currency?: string;
}

/** A value that the user gave, beside the different one that the model uses. */
export interface Substitution {
  label: string;
  typed: Quantity;
  used: Quantity;
  /** Why they differ, as a sentence. */
  reason: string;
}

/** A row of one level, with its profile and the rows of the next level that it holds. */
export interface DrillRow {
  /** The first names it. */
  cells: Cell[];
  /** On the drill's `x`. */
  profile?: Omit<ChartSeries, 'x'>[];
  rows?: DrillRow[];
}

/** Nested tables that the window opens one level at a time. Reports and the terminal draw `tables` instead. */
export interface Drill {
  /** The whole, whose `rows` are those of the first level. */
  root: DrillRow;
  /** "Counterparties", "Netting sets", "Trades". */
  levels: Pick<Table, 'title' | 'columns' | 'note'>[];
  /** The title and axes of each profile, and the dates or times that all share. */
  chart: Pick<Chart, 'title' | 'x' | 'y'>;
  x: (number | string)[];
  /** The titles of the tables and charts that it stands in for in the window. */
  replaces: string[];
}

/** A result as people read it. The window, the command line and every report draw this and nothing else. */
export interface Presentation {
  /** The answer in a sentence or two. */
  summary: string;
  subject?: Subject;
  /** Paragraphs for the front of a report: the change since the last run, or why a model differs from standard CVA. */
  remarks?: string[];
  substitutions?: Substitution[];
  /** Three to six figures. The first stands for the run in lists. */
  headline: Figure[];
  charts: Chart[];
  details: FigureGroup[];
  tables: Table[];
  drill?: Drill;
}

/** What a reader needs in order to trust a model. */
export interface Method {
  use: string;
  assumptions: string[];
  /** Plain Unicode text, one equation to a line. */
  equations: string[];
  source: string;
}
