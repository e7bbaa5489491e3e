/** The library. Every name here is public for good, so add one only with care. Its declarations import no package. */
import { caveatText, type Caveat } from './errors.ts';
import type { FitGarchResult as HestonNandiResult } from './jobs/calibrate/fit-garch/result.ts';
import { catalogue, findKind } from './jobs/catalogue.ts';
import { execute } from './jobs/framework/execute.ts';
import { describe } from './jobs/framework/fields.ts';
import { liftInlineData } from './jobs/framework/inline-data.ts';
import { implausibleValues } from './jobs/framework/plausible.ts';
import type { Jobs } from './jobs/types.ts';

export { Refusal } from './errors.ts';
export type { Caveat, Jobs };

export type JobInput<Name extends keyof Jobs> = Jobs[Name]['input'];
export type JobResult<Name extends keyof Jobs> = Jobs[Name]['result'];

/** Prices, or CDS spreads as decimals. Dates read like 2024-06-28 and ascend. */
export type History = NonNullable<JobInput<'fit-garch'>['prices']>;
export type GarchInput = JobInput<'fit-garch'>;
/** Of Heston-Nandi with normal shocks, fitted to prices: the one fit that always has `pricing`, `spot` and dates. */
export type GarchResult = HestonNandiResult;
/** Every GARCH block is under the pricing measure, as the `pricing` of a fit is. */
export type HybridInput = JobInput<'hybrid'>;
export type HybridResult = JobResult<'hybrid'>;
export type Garch = HybridInput['market']['garch'];
export type Trigger = HybridInput['counterparty']['intensity'];

export interface Kind {
  /** The name that `runJob` takes. */
  kind: string;
  title: string;
  /** One line on what it does. */
  purpose: string;
}

export interface RunOptions {
  /** Called often during a long job. `fraction` runs from 0 to 1. An error thrown here stops the job. */
  onProgress?: (fraction: number, stage: string) => void;
}

export interface Outcome<Result> {
  result: Result;
  /** What is doubtful about the data or the result, and what to do about it. */
  warnings: string[];
  /** The same, each with a code that a program can go by. */
  caveats: Caveat[];
}

/** Every kind of job. */
export const kinds: readonly Kind[] = catalogue.map(({ kind, title, purpose }) => ({ kind, title, purpose }));

/**
 * Runs a job of any kind in this thread. The input is that of a job file, with values in place of files and links.
 * Input that cannot be used throws a `Refusal`.
 */
export function runJob<Name extends keyof Jobs>(
  kind: Name,
  input: JobInput<Name>,
  options?: RunOptions,
): Outcome<JobResult<Name>>;
/** For a kind that is known only at run time, or a result whose type the caller states. */
export function runJob<Result = Record<string, unknown>, Name extends string = string>(
  kind: Name extends keyof Jobs ? never : Name,
  input: object,
  options?: RunOptions,
): Outcome<Result>;
export function runJob(kind: string, input: object, { onProgress }: RunOptions = {}): Outcome<unknown> {
  const job = findKind(kind);
  const form = describe(job.schema);
  const lifted = liftInlineData(form, input);
  const outcome = execute(job, lifted.input, { data: lifted.data, progress: onProgress });
  const caveats = [...implausibleValues(form, lifted.input), ...outcome.caveats];
  return { result: outcome.result, warnings: caveats.map(caveatText), caveats };
}

type OtherGarch = { model: 'garch' | 'gjr' | 'egarch' } | { shocks: 'student' } | { returns: object };

/** Fits a GARCH model by maximum likelihood: the job `fit-garch`. */
export function fitGarch(
  input: GarchInput & OtherGarch,
  options?: RunOptions,
): Outcome<JobResult<'fit-garch'>>;
export function fitGarch(input: GarchInput, options?: RunOptions): Outcome<GarchResult>;
export function fitGarch(input: GarchInput, options?: RunOptions): Outcome<JobResult<'fit-garch'>> {
  return runJob('fit-garch', input, options);
}

/** Prices a European call or put whose writer may default: the job `hybrid`. */
export function priceHybrid(input: HybridInput, options?: RunOptions): Outcome<HybridResult> {
  return runJob('hybrid', input, options);
}

export { blackPrice } from './contracts/black.ts';
export { cirSurvival, type Cir } from './credit/cir.ts';
