import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type { Unit } from '../../../report/presentation.ts';
import {
  chosenFigure,
  distinctCaveats,
  kindOf,
  passedOn,
  price,
  shocked,
  variablesAt,
  warnIfStepsVary,
  type Variable,
} from '../inner-job.ts';
import { orRefusal, Refusal, type Caveat } from '../../../errors.ts';
import { groupBy } from '../../../numerics/grouping.ts';
import type { JobContext, JobKind } from '../../framework/job-kind.ts';
import { SHOCK_INPUTS } from '../../framework/numeric-inputs.ts';
import { withValueAt } from '../../framework/paths.ts';
import { required } from '../../framework/validate.ts';
import { sweepPieces } from './order.ts';
import type { SweepInput } from './schema.ts';

const MAX_POINTS = 40_000;
const USUAL_POINTS = 21;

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

/** Something found at a point, with that point's number along the rows. */
type At<Found> = { at: number; found: Found };

export interface SweepPart {
  points: number[];
  /** Each figure as it first appears, with its value at each of `points`. */
  figures: At<Omit<SweptFigure, 'values'> & { values: (number | null)[] }>[];
  /** Why a point has no answer. */
  refusals: At<string>[];
  caveats: At<Caveat>[];
}

/** In the order of the rows, whatever the order of the work. */
const inOrder = <Found>(all: At<Found>[]) => all.toSorted((a, b) => a.at - b.at).map(({ found }) => found);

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
  return { x, y, size };
}

const piecesIn = ({ x, y }: Pick<SweepResult, 'x' | 'y'>) =>
  sweepPieces(x.values.length, y?.values.length ?? 1);

export const pointsByPart = (input: SweepInput, pricers: JobKind[]) =>
  piecesIn(gridOf(input, pricers)).map((points) => points.length);

function movedTo(kind: JobKind, input: unknown, { field, factor }: Variable, value: number): unknown {
  if (!factor) return withValueAt(input, field, value);
  const moved = shocked(kind, input, factor, value);
  if (typeof moved === 'string' || moved.shortfall)
    throw new Refusal(typeof moved === 'string' ? moved : String(moved.shortfall));
  return moved.state;
}

export function sweepPart(
  input: SweepInput,
  index: number,
  context: JobContext,
  pricers: JobKind[],
): SweepPart {
  const { x, y } = gridOf(input, pricers);
  const kind = kindOf(input.job, pricers);
  // A shock starts from the other axis's value, and one to the spread comes last.
  const rank = ({ factor }: Variable) => SHOCK_INPUTS.findIndex((shock) => shock.factor === factor);
  const axes = (y ? [x, y] : [x]).toSorted((a, b) => rank(a) - rank(b));
  const points = piecesIn({ x, y })[index].sort((a, b) => a - b);
  const part: SweepPart = { points, figures: [], refusals: [], caveats: [] };
  points.forEach((at, done) => {
    context.progress(done / points.length, 'Sweeping');
    const valueOn = (axis: SweepAxis) =>
      axis.values[axis === x ? at % x.values.length : Math.floor(at / x.values.length)];
    const priced = orRefusal(() =>
      price(
        kind,
        axes.reduce((moved, axis) => movedTo(kind, moved, axis, valueOn(axis)), input.job.input),
        context,
      ),
    );
    if (priced instanceof Refusal) return void part.refusals.push({ at, found: priced.message });
    part.caveats.push(...priced.caveats.map((found) => ({ at, found })));
    for (const { key, label, unit = 'number', value, accuracy = 0, beside } of priced.figures) {
      if (typeof value !== 'number') continue;
      let figure = part.figures.find(({ found }) => found.key === key)?.found;
      if (!figure) {
        figure = { key, label, unit, accuracy, ...(beside && { beside }), values: points.map(() => null) };
        part.figures.push({ at, found: figure });
      }
      figure.accuracy = Math.max(figure.accuracy, accuracy);
      figure.values[done] = value;
    }
  });
  const distinct = distinctCaveats(inOrder(part.caveats));
  return { ...part, caveats: part.caveats.filter(({ found }) => distinct.includes(found)) };
}

/** The figures over the whole grid, with `missing` at the points of the pieces that are not among these. */
function figuresOf<Missing>(parts: SweepPart[], { x, y }: Pick<SweepResult, 'x' | 'y'>, missing: Missing) {
  const columns = x.values.length;
  const all = inOrder(parts.flatMap((part) => part.figures));
  return [...groupBy(all, ({ key }) => key)].map(([key, pieces]) => {
    const values = (y?.values ?? [0]).map(() => new Array<number | null | Missing>(columns).fill(missing));
    for (const { points, figures } of parts) {
      const own = figures.find(({ found }) => found.key === key)?.found.values;
      points.forEach((at, i) => (values[Math.floor(at / columns)][at % columns] = own?.[i] ?? null));
    }
    return { ...pieces[0], accuracy: Math.max(...pieces.map(({ accuracy }) => accuracy)), values };
  });
}

/** The chosen figure at the points priced so far, and undefined at the others. Null until some point has it. */
export function sweptSoFar(input: SweepInput, parts: SweepPart[], pricers: JobKind[]) {
  const { x, y } = gridOf(input, pricers);
  const figures = figuresOf(parts, { x, y }, undefined);
  const chosen = orRefusal(() => chosenFigure(figures, input.figure, kindOf(input.job, pricers)));
  return chosen instanceof Refusal || figures.length === 0 ? null : { x, y, figure: figures[chosen] };
}

export function gather(
  input: SweepInput,
  context: JobContext,
  parts: SweepPart[],
  pricers: JobKind[],
): SweepResult {
  const { x, y, size } = gridOf(input, pricers);
  const refused = inOrder(parts.flatMap((part) => part.refusals));
  const figures = figuresOf(parts, { x, y }, null);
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
  for (const caveat of distinctCaveats(inOrder(parts.flatMap((part) => part.caveats))))
    context.warn(passedOn(caveat));
  const chosen = chosenFigure(figures, input.figure, kindOf(input.job, pricers));
  return { model: kindOf(input.job, pricers).title, x, y, figures, chosen, refusedPoints: refused.length };
}
