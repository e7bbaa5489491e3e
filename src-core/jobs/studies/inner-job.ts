/** What the studies share: running a pricing job again with some of its numbers changed. */
import { Refusal, type Caveat } from '../../errors.ts';
import { FACTORS, type Factor } from '../../market/shock.ts';
import { inWords } from '../../report/format.ts';
import type { Figure, Method, Unit } from '../../report/presentation.ts';
import { SHOCK_TOLERANCE, type Moved } from '../../risk/dial.ts';
import { describe, type InnerJob } from '../framework/fields.ts';
import type { JobContext, JobKind, JobOutcome } from '../framework/job-kind.ts';
import { numericInputs, SHOCK_INPUTS } from '../framework/numeric-inputs.ts';

/** A study adds no model of its own. */
export const studyMethod = (method: Omit<Method, 'source'>, source = ''): Method => ({
  ...method,
  source: `${source} Each price has the method and the source of the job that it comes from.`.trim(),
});

export function kindOf(job: InnerJob, pricers: JobKind[]): JobKind {
  return pricers.filter((pricer) => pricer.kind === job.kind)[0];
}

export interface Variable {
  field: string;
  label: string;
  unit: Unit;
  /** In the job as given. */
  base: number;
  factor?: Factor;
}

/** The numbers at `path` in the job's input, where * stands for every entry. `field` is where the study names it. */
export function variablesAt(job: InnerJob, pricers: JobKind[], path: string, field: string): Variable[] {
  const own = numericInputs(describe(kindOf(job, pricers).schema), job.input);
  const found = [...own, ...SHOCK_INPUTS].filter(
    (number) => number.path === path || number.every?.path === path,
  );
  if (found.length > 0)
    return found.map(({ path: at, label, unit, value, factor }) => ({
      field: at,
      label,
      unit,
      base: value,
      ...(factor && { factor }),
    }));
  const known = [...own.slice(0, 40), ...SHOCK_INPUTS].map((number) => number.path);
  throw new Refusal(
    `${path} (${field}) is not a number in this job. Its numbers are ${known.join(', ')}.`,
    field,
  );
}

export interface Shocked extends Moved<unknown> {
  /** "Five-year spread 85 bp → 185 bp". */
  words: string;
  /** How much of the size was reached. */
  reached: number;
  /** Why that is less than all of it. */
  shortfall?: string;
}

/** The input after a shock in market terms, or why the job takes none. */
export function shocked(kind: JobKind, input: unknown, factor: Factor, size: number): Shocked | string {
  if (factor === 'spot' && size <= -1)
    throw new Refusal('Spot cannot fall by 100% or more: a fall of 20% is −0.2.');
  const moved = kind.pricer?.shock(input, factor, size) ?? 'This kind of job takes no market shocks.';
  if (typeof moved === 'string') return moved;
  const { label, unit } = FACTORS[factor];
  const [from, to] = [moved.from, moved.to].map((level) =>
    inWords(level, factor === 'spot' ? 'money' : unit, 4),
  );
  const reached = factor === 'spot' ? size : moved.to - moved.from;
  const shortfall =
    Math.abs(reached - size) > SHOCK_TOLERANCE
      ? `${label} moved by ${inWords(reached, unit, 4)}, not ${inWords(size, unit, 4)}: the model can go no further.`
      : undefined;
  return { ...moved, words: `${label} ${from} → ${to}`, reached, shortfall };
}

export interface KeyedFigure extends Figure {
  key: string;
}

export interface Priced extends JobOutcome {
  /** The numeric headline figures, and those that belong beside them. Those that this input does not have are null. */
  figures: KeyedFigure[];
}

export function price(kind: JobKind, input: unknown, context: JobContext): Priced {
  const outcome = context.run(kind, input, true);
  const { headline, details } = kind.present(outcome.result, outcome.input);
  const { leading = [], formerLabels = {} } = kind.pricer ?? {};
  const asked = [...leading, ...Object.values(formerLabels)];
  const companions = details
    .flatMap((group) => group.figures)
    .filter(({ beside, key }) => beside || asked.includes(String(key)));
  const keyed = [...headline, ...companions]
    .filter((figure) => typeof figure.value !== 'string')
    .map((figure) => ({ ...figure, key: figure.key ?? figure.label }));
  const rank = ({ key }: KeyedFigure) => (leading.includes(key) ? leading.indexOf(key) : leading.length);
  const figures = keyed.filter(({ key }, at) => keyed.findIndex((other) => other.key === key) === at);
  return { ...outcome, figures: figures.sort((a, b) => rank(a) - rank(b)) };
}

/** What a study's result keeps of each figure. */
export interface FigureHeading {
  key: string;
  label: string;
  unit: Unit;
  accuracy: number;
}

export const figureHeading = ({ key, label, unit = 'number', accuracy = 0 }: KeyedFigure): FigureHeading => ({
  key,
  label,
  unit,
  accuracy,
});

/** Prices a study's job as given, and passes its warnings on. `lack` ends the refusal of a job that has no answer. */
export function priceAsGiven(
  study: { job: InnerJob; figure?: string },
  pricers: JobKind[],
  context: JobContext,
  lack: string,
) {
  const kind = kindOf(study.job, pricers);
  const { caveats, figures: all } = price(kind, study.job.input, context);
  for (const caveat of caveats) context.warn(passedOn(caveat));
  const figures = all.filter((figure) => figure.value !== null);
  if (figures.length === 0) throw new Refusal(`The job has no answer as given, so ${lack}.`, 'job');
  return { caveats, figures, chosen: chosenFigure(figures, study.figure, kind) };
}

/** The number that a figure has among these, if any. */
export function figureIn(figures: KeyedFigure[], key: string) {
  const figure = figures.find((candidate) => candidate.key === key);
  return typeof figure?.value === 'number'
    ? { ...figure, value: figure.value, accuracy: figure.accuracy ?? 0 }
    : undefined;
}

/** The position of the figure that a study is about: the first, unless one is named by its key or its label. */
export function chosenFigure(
  figures: { key: string; label: string }[],
  wanted: string | undefined,
  { pricer }: JobKind,
): number {
  const isWanted = (label: string) => label.toLowerCase() === wanted?.toLowerCase();
  const [, formerKey] = Object.entries(pricer?.formerLabels ?? {}).find(([label]) => isWanted(label)) ?? [];
  const index =
    wanted === undefined
      ? 0
      : figures.findIndex(({ key, label }) => key === wanted || key === formerKey || isWanted(label));
  if (index >= 0) return index;
  const known = figures.map(({ key, label }) => `${label} (${key})`);
  throw new Refusal(`Figure (figure) must be one of ${known.join(', ')}, not "${wanted}".`, 'figure');
}

export const FIGURE_NOTES = {
  label: 'Figure',
  help: 'The key or the label of one of the job’s headline figures. By default, the first.',
};

/** A warning of an inner job. Its fix would set a path in that job, so it is dropped. */
export const passedOn = ({ fix, message, ...caveat }: Caveat, prefix = ''): Caveat => ({
  ...caveat,
  message: prefix + message,
});

/** The first warning of each code about each thing. */
export function distinctCaveats(caveats: Caveat[]): Caveat[] {
  const identity = ({ code, about }: Caveat) => `${code} ${about}`;
  return [...new Map(caveats.toReversed().map((caveat) => [identity(caveat), caveat])).values()].reverse();
}

/** For a study that varies the inputs at these paths. */
export function warnIfStepsVary(paths: (string | undefined)[], context: JobContext): void {
  if (!paths.includes('stepsPerYear')) return;
  context.warn({
    code: 'steps-vary',
    about: 'stepsPerYear',
    message:
      'The GARCH and trigger parameters are per step and are not refitted, so more steps in a year also mean more variance and more default risk.',
  });
}
