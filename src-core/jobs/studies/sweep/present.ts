import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Axis, Chart, ChartSeries, Presentation, Table } from '../../../report/presentation.ts';
import { filledIn } from './order.ts';
import type { SweepAxis, SweepResult, SweptFigure, sweptSoFar } from './run.ts';
import type { SweepInput } from './schema.ts';

/** A second input with more values than this makes a heat map, and not a line for each. */
const MOST_LINES = 8;

/** "Counterparty › Market beta" as "counterparty market beta", for a sentence or a title. */
export const inSentence = ({ label }: SweepAxis) => label.replaceAll(' › ', ' ').toLowerCase();

const axisOf = ({ label, unit }: Pick<SweepAxis, 'label' | 'unit'>): Axis => ({ label, unit });

function baseMarker({ base, values }: SweepAxis): Chart['markers'] {
  return base > values[0] && base < values[values.length - 1] ? [{ label: 'As given', x: base }] : [];
}

const largest = (figure: SweptFigure) =>
  figure.values.flat().reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);

/** A figure that does not depend on the inputs would only chart its own rounding. */
function moves(figure: SweptFigure): boolean {
  const values = figure.values.flat().filter((value) => value !== null);
  return values.some(
    (value) => Math.abs(value - values[0]) > 4 * figure.accuracy + 1e-7 * Math.abs(values[0]),
  );
}

/** Sweeps of earlier releases name the other figure by its label. */
const isBeside = ({ beside }: SweptFigure, { key, label }: SweptFigure) =>
  beside !== undefined && (beside === key || beside === label);

/** Figures share a chart when they belong together, or have one unit and are of a size. */
function alike(figures: SweptFigure[]): SweptFigure[][] {
  const groups: SweptFigure[][] = [];
  for (const figure of figures) {
    const near = ([first]: SweptFigure[]) =>
      first.unit === figure.unit && Math.abs(Math.log(largest(figure) / largest(first))) < Math.log(2);
    const paired = ([first]: SweptFigure[]) => isBeside(first, figure) || isBeside(figure, first);
    const group = groups.find(paired) ?? groups.find(near);
    if (group) group.push(figure);
    else groups.push([figure]);
  }
  return groups;
}

function charts(
  { x, y, figures, chosen }: Omit<SweepResult, 'model' | 'refusedPoints'>,
  input: SweepInput,
): Chart[] {
  const ordered = [figures[chosen], ...figures.toSpliced(chosen, 1).filter(moves)];
  const along = { x: { ...axisOf(x), log: input.x.spacing === 'geometric' }, markers: baseMarker(x) };
  const line = (name: string, values: (number | null)[]): ChartSeries => ({
    name,
    style: 'line',
    x: x.values,
    y: values,
  });
  if (!y) {
    return alike(ordered).map((group) => ({
      ...along,
      title: `${group[0].label} by ${inSentence(x)}`,
      y: { label: group.length > 1 ? 'Value' : group[0].label, unit: group[0].unit },
      series: group.map((figure) => line(figure.label, figure.values[0])),
    }));
  }
  return ordered.map((figure): Chart => {
    const title = `${figure.label} by ${inSentence(x)} and ${inSentence(y)}`;
    if (y.values.length > MOST_LINES) {
      const heat = { x: x.values, y: y.values, values: figure.values, value: axisOf(figure) };
      return { title, x: axisOf(x), y: axisOf(y), series: [], heat };
    }
    const name = (value: number) => `${y.label.split(' › ').at(-1)} ${inWords(value, y.unit)}`;
    return {
      ...along,
      title,
      y: axisOf(figure),
      series: figure.values.map((row, j) => line(name(y.values[j]), row)),
    };
  });
}

/** The chosen figure's chart from some of the points: a heat map in coarse blocks, or lines through fewer points. */
export function sketch(swept: ReturnType<typeof sweptSoFar>, input: SweepInput): Chart[] {
  if (!swept) return [];
  const { x, y, figure } = swept;
  const [chart] = charts(
    { x, y, figures: [{ ...figure, values: filledIn(figure.values) }], chosen: 0 },
    input,
  );
  const series = chart.series.map((line, j) => {
    const isPriced = (_: unknown, i: number) => figure.values[j][i] !== undefined;
    return { ...line, x: x.values.filter(isPriced), y: line.y.filter(isPriced) };
  });
  const count = (values: unknown[]) => inWords(values.length, 'integer');
  const all = figure.values.flat();
  const priced = all.filter((value) => value !== undefined);
  return [{ ...chart, series, note: `From ${count(priced)} of ${count(all)} points so far.` }];
}

function pointsTable({ x, y, figures }: SweepResult): Table {
  const axes = y ? [x, y] : [x];
  const at = (value: number) => ({ value, digits: 6, trimmed: true });
  return {
    title: 'Points',
    frozen: axes.length,
    columns: [
      ...axes.map(({ label, unit }) => ({ label, unit })),
      ...figures.map(({ label, unit, accuracy }) => ({ label, unit, accuracy })),
    ],
    rows: figures[0].values.flatMap((row, j) =>
      row.map((_, i) => [
        at(x.values[i]),
        ...(y ? [at(y.values[j])] : []),
        ...figures.map((figure) => figure.values[j][i]),
      ]),
    ),
  };
}

function direction(values: number[], accuracy: number): string {
  const steps = values.slice(1).map((value, i) => value - values[i]);
  const [rises, falls] = [1, -1].map((sign) => steps.some((step) => sign * step > 2 * accuracy));
  if (rises === falls) return rises ? 'is not monotonic in' : 'hardly moves with';
  return rises ? 'rises with' : 'falls with';
}

export function present(result: SweepResult, input: SweepInput): Presentation {
  const { x, y } = result;
  const { label, unit, accuracy, values } = result.figures[result.chosen];
  const points = values.flatMap((row, j) =>
    row.flatMap((value, i) => (value === null ? [] : [{ value, i, j }])),
  );
  const extreme = (name: string, sign: number) => {
    const { value, i, j } = points.reduce((best, point) =>
      sign * point.value > sign * best.value ? point : best,
    );
    const where = [inWords(x.values[i], x.unit), ...(y ? [inWords(y.values[j], y.unit)] : [])].join(' and ');
    return {
      key: name.toLowerCase(),
      label: `${name} ${label.toLowerCase()}`,
      value,
      unit,
      accuracy,
      note: `At ${where}`,
    };
  };
  const [lowest, highest] = [extreme('Lowest', -1), extreme('Highest', 1)];
  const range = `from ${formatQuantity(lowest)} to ${formatQuantity(highest)}`;
  const trend = direction(
    points.map((point) => point.value),
    accuracy,
  );
  return {
    summary: y
      ? `${label} ranges ${range} over ${inSentence(x)} and ${inSentence(y)}.`
      : `${label} ${trend} ${inSentence(x)}, and ranges ${range}.`,
    headline: [
      lowest,
      highest,
      { key: 'points', label: 'Points priced', value: points.length, unit: 'integer', note: result.model },
    ],
    charts: charts(result, input),
    details: [],
    tables: [pointsTable(result)],
  };
}
