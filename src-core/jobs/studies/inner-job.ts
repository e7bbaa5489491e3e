/** What the studies share: running a pricing job again with some of its numbers changed. */
import { Refusal } from '../../errors.ts';
import type { Figure, Method, Unit } from '../../report/presentation.ts';
import { describe, type InnerJob } from '../framework/fields.ts';
import type { JobContext, JobKind } from '../framework/job-kind.ts';
import { numericInputs } from '../framework/numeric-inputs.ts';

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
}

/** The number at `path` in the job's input. `field` is where the study names it. */
export function variableAt(job: InnerJob, pricers: JobKind[], path: string, field: string): Variable {
  const variables = numericInputs(describe(kindOf(job, pricers).schema), job.input);
  const found = variables.find((variable) => variable.path === path);
  if (found) return { field: path, label: found.label, unit: found.unit, base: found.value };
  const known = variables.slice(0, 40).map((variable) => variable.path);
  throw new Refusal(
    `${path} (${field}) is not a number in this job. Its numbers are ${known.join(', ')}.`,
    field,
  );
}

/** `variableAt` for a path in which * may stand for every entry of a list or a table. */
export function variablesAt(job: InnerJob, pricers: JobKind[], path: string, field: string): Variable[] {
  const found = numericInputs(describe(kindOf(job, pricers).schema), job.input)
    .filter(({ every }) => every?.path === path)
    .map(({ path: own, label, unit, value }) => ({ field: own, label, unit, base: value }));
  return found.length > 0 ? found : [variableAt(job, pricers, path, field)];
}

export interface Priced {
  /** The numeric headline figures, and those that belong beside them. Those that this input does not have are null. */
  figures: Figure[];
  warnings: string[];
  result: unknown;
}

export function price(kind: JobKind, input: unknown, context: JobContext): Priced {
  const { result, warnings, input: filled } = context.run(kind, input, true);
  const { headline, details } = kind.present(result, filled);
  const companions = details.flatMap((group) => group.figures).filter((figure) => figure.beside);
  const figures = [...headline, ...companions].filter((figure) => typeof figure.value !== 'string');
  return { figures, warnings, result };
}

/** For a study that can do without this price. */
export function priceOrReason(kind: JobKind, input: unknown, context: JobContext): Priced | string {
  try {
    return price(kind, input, context);
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/** The position among `labels` of the figure that a study is about: the first, unless one is named. */
export function chosenFigure(labels: string[], wanted: string | undefined): number {
  const index =
    wanted === undefined ? 0 : labels.findIndex((label) => label.toLowerCase() === wanted.toLowerCase());
  if (index >= 0) return index;
  throw new Refusal(`Figure (figure) must be one of ${labels.join(', ')}, not "${wanted}".`, 'figure');
}

export const FIGURE_NOTES = {
  label: 'Figure',
  help: 'The label of one of the job’s headline figures. By default, the first.',
};

/** Passes on the warnings of many prices, once for each wording, whatever numbers it quotes. */
export function warnOnce(warnings: string[], context: JobContext): void {
  const byWording = new Map(
    warnings.toReversed().map((warning) => [warning.replace(/[-\d.,e]*\d/g, '#'), warning]),
  );
  for (const warning of byWording.values()) context.warn(warning);
}

/** For a study that varies the inputs at these paths. */
export function warnIfStepsVary(paths: (string | undefined)[], context: JobContext): void {
  if (!paths.includes('stepsPerYear')) return;
  context.warn(
    'The GARCH and trigger parameters are per step and are not refitted, so more steps in a year also mean more variance and more default risk.',
  );
}
