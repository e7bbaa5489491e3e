/** The library. Every name here is public for good, so add one only with care. Its declarations import no package. */
import type { z } from 'zod';
import { catalogue, findKind } from './jobs/catalogue.ts';
import type { Result as GarchResult } from './jobs/calibrate/fit-garch/result.ts';
import { execute } from './jobs/framework/execute.ts';
import { describe } from './jobs/framework/fields.ts';
import { liftInlineData } from './jobs/framework/inline-data.ts';
import type { HybridResult } from './jobs/price/hybrid/result.ts';
import type { schema as hybridSchema } from './jobs/price/hybrid/schema.ts';
import type { Garch } from './volatility/heston-nandi/garch.ts';
import type { Trigger } from './credit/trigger.ts';

export { Refusal } from './errors.ts';
export type { Garch, GarchResult, HybridResult, Trigger };

export interface Kind {
  /** The name that `runJob` takes. */
  kind: string;
  title: string;
  /** One line on what it does. */
  purpose: string;
}

/** Prices, or CDS spreads as decimals. Dates read like 2024-06-28 and ascend. */
export interface History {
  /** What results and warnings call it. */
  name?: string;
  dates: string[];
  values: number[];
}

export interface RunOptions {
  /** Called often during a long job. `fraction` runs from 0 to 1. An error thrown here stops the job. */
  onProgress?: (fraction: number, stage: string) => void;
}

export interface Outcome<Result> {
  result: Result;
  /** What is doubtful about the data or the result, and what to do about it. */
  warnings: string[];
}

/** Every kind of job. */
export const kinds: readonly Kind[] = catalogue.map(({ kind, title, purpose }) => ({ kind, title, purpose }));

/**
 * Runs a job of any kind in this thread. The input is that of a job file, with values in place of files and links.
 * Input that cannot be used throws a `Refusal`.
 */
export function runJob<Result = Record<string, unknown>>(
  kind: string,
  input: object,
  { onProgress }: RunOptions = {},
): Outcome<Result> {
  const job = findKind(kind);
  const lifted = liftInlineData(describe(job.schema), input);
  const { result, warnings } = execute(job, lifted.input, { data: lifted.data, progress: onProgress });
  return { result: result as Result, warnings };
}

export interface GarchInput {
  prices: History;
  /** For a stock: its index, which is fitted first. */
  market?: History;
  /** Annual and continuously compounded. */
  rate?: number;
  stepsPerYear?: number;
}

/** Fits Heston-Nandi GARCH by maximum likelihood: the job `fit-garch`. */
export function fitGarch(input: GarchInput, options?: RunOptions): Outcome<GarchResult> {
  return runJob('fit-garch', input, options);
}

/** Every GARCH block is under the pricing measure, as the `pricing` of a fit is. */
export interface HybridInput {
  /** The maturity is in years, or a date after `valuationDate`. */
  option: { type: 'call' | 'put'; strike: number; maturity: number | string };
  /** Annual and continuously compounded: one flat rate, or zero rates by maturity in years. */
  rate: number | { maturity: number; rate: number }[];
  valuationDate?: string;
  stock: { spot: number; dividendYield?: number; marketBeta: number; garch: Garch };
  counterparty: {
    assets: number;
    debt: number;
    recovery: number;
    marketBeta: number;
    garch: Garch;
    intensity: Trigger;
  };
  market: { garch: Garch };
  engine?: 'series' | 'simulation';
  /** By series: the error allowed, as a share of spot. */
  accuracy?: number;
  /** By series: all of them, beyond delta and gamma. */
  sensitivities?: boolean;
  /** By simulation. */
  paths?: number;
  seed?: number;
  stepsPerYear?: number;
}

/** Prices a European call or put whose writer may default: the job `hybrid`. */
export function priceHybrid(input: HybridInput, options?: RunOptions): Outcome<HybridResult> {
  return runJob('hybrid', input satisfies z.input<typeof hybridSchema>, options);
}

export { blackPrice } from './contracts/black.ts';
export { cirSurvival, type Cir } from './credit/cir.ts';
