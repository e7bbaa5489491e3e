import { Refusal, type Caveat } from '../../../errors.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type { Unit } from '../../../report/presentation.ts';
import {
  chosenFigure,
  distinctCaveats,
  kindOf,
  orRefusal,
  passedOn,
  price,
  shocked,
  variablesAt,
  warnIfStepsVary,
  type KeyedFigure,
  type Variable,
} from '../inner-job.ts';
import type { JobContext, JobKind } from '../../framework/job-kind.ts';
import { SHOCK_INPUTS } from '../../framework/numeric-inputs.ts';
import { withValueAt } from '../../framework/paths.ts';
import { required } from '../../framework/validate.ts';
import type { SweepInput } from './schema.ts';

const MAX_POINTS = 40_000;
const USUAL_POINTS = 21;
/** Enough pieces to keep many cores evenly busy, and few enough that handing them out costs little. */
const MAX_PARTS = 48;
const LEAST_PART = 4;

export interface SweepAxis extends Variable {
  values: number[];
}

export interface SweptFigure {
  key: string;
  label: string;
  unit: Unit;
  beside?: string;
  /** The largest error bound over all points. */
  accuracy: number;
  /** `values[j][i]` lies at the j-th value of y and the i-th of x. Null where the job has no answer. */
  values: (number | null)[][];
}

export interface SweepResult {
  /** The title of the job's kind. */
  model: string;
  x: SweepAxis;
  y: SweepAxis | null;
  figures: SweptFigure[];
  /** The position in `figures` of the one asked for. */
  chosen: number;
  refusedPoints: number;
}

type Point = KeyedFigure[] | string;

export interface SweepPart {
  /** Each point's figures, or why it has none. */
  points: Point[];
  caveats: Caveat[];
}

function valuesOf(axis: SweepInput['x'], key: string): number[] {
  if (axis.values) {
    const extra = (['from', 'to', 'points', 'spacing'] as const).find((name) => axis[name] !== undefined);
    if (extra) throw new Refusal(`Give ${key}.values or ${key}.${extra}, not both.`, `${key}.${extra}`);
    return axis.values.toSorted((a, b) => a - b);
  }
  const [from, to] = (['from', 'to'] as const).map((end) =>
    required(axis[end], `${key}.${end}`, end === 'from' ? 'From' : 'To', 'unless values are listed'),
  );
  if (!(to > from)) throw new Refusal(`To (${key}.to) must be above From.`, `${key}.to`);
  const points = axis.points ?? USUAL_POINTS;
  if (axis.spacing !== 'geometric') return evenlySpaced(from, to, points);
  if (from <= 0)
    throw new Refusal(`From (${key}.from) must be above 0 for geometric spacing.`, `${key}.from`);
  return evenlySpaced(Math.log(from), Math.log(to), points).map(Math.exp);
}

function axisOf(input: SweepInput, axis: SweepInput['x'], key: string, pricers: JobKind[]): SweepAxis {
  const [variable] = variablesAt(input.job, pricers, axis.field, `${key}.field`);
  if (variable.field !== axis.field)
    throw new Refusal(
      `Input (${key}.field) must be one number, such as ${variable.field}, or a market shock.`,
      `${key}.field`,
    );
  // Rounding makes a step of 0.1 land on 0.3, and not beside it.
  const tidy = (value: number) =>
    variable.unit === 'integer' ? Math.round(value) : Number(value.toPrecision(13));
  return { ...variable, values: [...new Set(valuesOf(axis, key).map(tidy))] };
}

function gridOf(input: SweepInput, pricers: JobKind[]) {
  const x = axisOf(input, input.x, 'x', pricers);
  const y = input.y ? axisOf(input, input.y, 'y', pricers) : null;
  if (x.field === y?.field)
    throw new Refusal('The second input (y.field) must differ from the first.', 'y.field');
  const size = x.values.length * (y?.values.length ?? 1);
  if (size > MAX_POINTS) {
    throw new Refusal(
      `A sweep can have at most ${inWords(MAX_POINTS, 'integer')} points, and this has ${inWords(size, 'integer')}. Lower y.points.`,
      'y.points',
    );
  }
  return { x, y, size, partSize: Math.max(Math.ceil(size / MAX_PARTS), LEAST_PART) };
}

export function countParts(input: SweepInput, pricers: JobKind[]): number {
  const { size, partSize } = gridOf(input, pricers);
  return Math.ceil(size / partSize);
}

function movedTo(kind: JobKind, input: unknown, { field, factor }: Variable, value: number): unknown {
  if (!factor) return withValueAt(input, field, value);
  const moved = shocked(kind, input, factor, value);
  if (typeof moved === 'string' || moved.shortfall)
    throw new Refusal(typeof moved === 'string' ? moved : String(moved.shortfall));
  return moved.state;
}

export function runPart(
  input: SweepInput,
  index: number,
  context: JobContext,
  pricers: JobKind[],
): SweepPart {
  const { x, y, size, partSize } = gridOf(input, pricers);
  const kind = kindOf(input.job, pricers);
  // A shock starts from the other axis's value, and one to the spread comes last.
  const rank = ({ factor }: Variable) => SHOCK_INPUTS.findIndex((shock) => shock.factor === factor);
  const axes = (y ? [x, y] : [x]).toSorted((a, b) => rank(a) - rank(b));
  const part: SweepPart = { points: [], caveats: [] };
  for (let at = index * partSize; at < Math.min((index + 1) * partSize, size); at++) {
    context.progress(part.points.length / partSize, 'Sweeping');
    const valueOn = (axis: SweepAxis) =>
      axis.values[axis === x ? at % x.values.length : Math.floor(at / x.values.length)];
    const priced = orRefusal(() =>
      price(
        kind,
        axes.reduce((moved, axis) => movedTo(kind, moved, axis, valueOn(axis)), input.job.input),
        context,
      ),
    );
    part.points.push(priced instanceof Refusal ? priced.message : priced.figures);
    if (!(priced instanceof Refusal)) part.caveats.push(...priced.caveats);
  }
  return { ...part, caveats: distinctCaveats(part.caveats) };
}

function figuresOf(points: Point[], columns: number): SweptFigure[] {
  const figures = new Map<string, SweptFigure>();
  const blank = () =>
    Array.from({ length: points.length / columns }, () => new Array<number | null>(columns).fill(null));
  points.forEach((point, at) => {
    for (const { key, label, unit = 'number', value, accuracy = 0, beside } of typeof point === 'string'
      ? []
      : point) {
      if (typeof value !== 'number') continue;
      const figure = figures.get(key) ?? {
        key,
        label,
        unit,
        accuracy,
        ...(beside && { beside }),
        values: blank(),
      };
      figures.set(key, figure);
      figure.accuracy = Math.max(figure.accuracy, accuracy);
      figure.values[Math.floor(at / columns)][at % columns] = value;
    }
  });
  return [...figures.values()];
}

export function gather(
  input: SweepInput,
  context: JobContext,
  parts: SweepPart[],
  pricers: JobKind[],
): SweepResult {
  const { x, y, size } = gridOf(input, pricers);
  const points = parts.flatMap((part) => part.points);
  const refused = points.filter((point) => typeof point === 'string');
  const figures = figuresOf(points, x.values.length);
  if (figures.length === 0)
    throw new Refusal(`No point of the sweep has an answer. ${refused[0] ?? ''}`.trim(), 'x');
  if (refused.length > 0) {
    context.warn({
      code: 'blank-points',
      about: 'x',
      message: `${refused.length} of the ${size} points have no answer and are left blank. At the first: ${refused[0]}`,
    });
  }
  warnIfStepsVary([x.field, y?.field], context);
  for (const caveat of distinctCaveats(parts.flatMap((part) => part.caveats))) context.warn(passedOn(caveat));
  const chosen = chosenFigure(figures, input.figure, kindOf(input.job, pricers));
  return { model: kindOf(input.job, pricers).title, x, y, figures, chosen, refusedPoints: refused.length };
}
