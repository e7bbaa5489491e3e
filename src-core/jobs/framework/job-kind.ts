import type { z } from 'zod';
import type { Caveat } from '../../errors.ts';
import type { DataContents, DataType } from '../../market/data-set.ts';
import type { Monitor } from '../../numerics/monitor.ts';
import type { Random } from '../../numerics/random.ts';
import type { Chart, Method, Presentation } from '../../report/presentation.ts';
import type { DataReference } from './fields.ts';
import type { Pricer } from './pricer.ts';
import type { Offer, Slot } from './slots.ts';

export interface JobOutcome<Input = unknown, Result = unknown> {
  /** With its defaults filled in. */
  input: Input;
  result: Result;
  warnings: string[];
  /** The warnings in coded form, in the same order. */
  caveats: Caveat[];
}

export interface JobContext extends Monitor {
  /** Runs another job on the same data sets. With `brief`, only its headline is computed. */
  run(kind: JobKind, input: unknown, brief: boolean): JobOutcome;
  /** The referenced data set, cut to its window. `field` is named if nothing is left. */
  data<Type extends DataType>(reference: DataReference<Type>, field: string): DataContents[Type];
  /** The name that the user knows a data set by. */
  dataName(reference: DataReference<DataType>): string;
}

/** Draws from a fit's sampling distribution, for the `uncertainty` job. */
export interface Redraw<Result> {
  /** How the draws are made: "Quotes drawn inside their bid-ask spreads". */
  method: string;
  /** The fit as it might have been. Only what `offers` reads need differ. Null for a draw that cannot be fitted. */
  draw(random: Random): Result | null;
}

/** A run that an input draws on, directly or through a saved job that it repeats. */
export interface LinkedRun {
  /** The path of the link. */
  field: string;
  /** Null for one from earlier in an unsaved batch. */
  id: number | null;
  name: string;
  kind: string;
  input: unknown;
}

/** Everything about one kind of job. Forms, validation, help, comparison and reports all come from it. */
export interface JobKind<Input = unknown, Result = unknown, Part = unknown> {
  /** The name in job files. */
  kind: string;
  title: string;
  /** A study is built on other jobs, and is reached from them. */
  section: 'calibrate' | 'price' | 'book' | 'study';
  /** One of the papers' special studies, which the window lists one level down. */
  special?: boolean;
  /** One line on what it does. */
  purpose: string;
  method: Method;
  /** A `group` of field builders. */
  schema: z.ZodType<Input>;
  /** An input that runs as it stands. Its `file` paths are relative to the examples folder. */
  example: Record<string, unknown>;
  /** For a study of the runs behind its input: further top-level fields, which the workstation adds once links are resolved. */
  fromLinks?(input: unknown, links: LinkedRun[]): Record<string, unknown>;
  /** Independent pieces that the pool works on side by side before `run`. Their number depends on the input alone. */
  split?: {
    stage: string;
    count(input: Input): number;
    /** How much work each is, for progress. Without it they count alike. */
    sizes?(input: Input): number[];
    run(input: Input, index: number, context: JobContext): Part;
    /** Rough charts from the pieces finished so far, to show while the rest are computed. They are never kept. */
    sketch?(input: Input, parts: Part[]): Chart[];
  };
  /** Pure and deterministic. It throws a `Refusal` for input it cannot use, and returns plain, finite JSON. */
  run(input: Input, context: JobContext, parts: Part[]): Result;
  /** Only arranges the result: it runs again whenever a saved run is opened, by this or any later release. */
  present(result: Result, input: Input): Presentation;
  /** A run's name until the user gives one. */
  name(result: Result, input: Input): string;
  /** For a job that studies can vary. */
  pricer?: Pricer<Input, Result>;
  /** The slots that `offers` can fill. */
  provides?: Slot[];
  offers?(result: Result, input: Input): Offer[];
  /** For a calibration: what its data leave open. `result` is a brief one. A string says why nothing can be drawn. */
  redraw?(result: Result, input: Input, context: JobContext): Redraw<Result> | string;
}

/** `types` is never set: it keeps a kind's types for the library. */
export type TypedKind<Kind, Given, Result> = JobKind & {
  types?: { kind: Kind; input: Given; result: Result };
};

/** Infers the input and result types, then hides them so that all kinds fit one catalogue. */
export function defineJob<Input, Result, Part = never, const Kind extends string = never, Given = unknown>(
  kind: JobKind<Input, Result, Part> & { kind: Kind | (string & {}); schema: z.ZodType<Input, Given> },
): TypedKind<Kind, Given, Result> {
  return kind;
}
