/** A desk is a recipe: it asks for ordinary jobs, a batch at a time, and whoever runs it answers with their outcomes. */
import { Refusal, toProblem, type Caveat, type Problem } from '../../errors.ts';
import { underlyingEffects } from '../book/effects.ts';
import type { BookInput } from '../book/schema.ts';
import type { JobContext, JobKind, JobOutcome } from '../framework/job-kind.ts';

/** A block of a step's input that is an offer of an earlier step. */
export interface StepLink {
  field: string;
  step: string;
  part?: string;
}

export interface DeskStep {
  /** Unique within a desk, and the same from day to day. A step without one is not saved. */
  key?: string;
  /** The name of its run. */
  name?: string;
  kind: JobKind;
  /** With every value filled in. */
  input: unknown;
  links?: StepLink[];
  /** For a book: the result is then the effect of moving each underlying alone to its state in this. */
  moved?: BookInput;
}

export type StepOutcome = Omit<JobOutcome, 'warnings'> | { error: Problem };

export interface Batch {
  stage: string;
  /** The share of the whole that is done when this batch is. */
  upTo: number;
  /** They do not depend on one another. */
  steps: DeskStep[];
}

export type Recipe<Result> = Generator<Batch, Result, StepOutcome[]>;

export type DeskContext = Pick<JobContext, 'data' | 'dataName'> & { warn(caveat: Caveat): void };

/** Follows a recipe in this process, one step after another. */
export function follow<Result>(recipe: Recipe<Result>, context: JobContext): Result {
  let [next, done] = [recipe.next(), 0];
  while (!next.done) {
    const { stage, upTo, steps } = next.value;
    const outcomes = steps.map(({ kind, input, moved }, index): StepOutcome => {
      context.progress(done + ((upTo - done) * index) / steps.length, stage);
      try {
        if (moved) return { input, result: underlyingEffects(input as BookInput, moved), caveats: [] };
        return context.run(kind, input, false);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return { error: toProblem(error) };
      }
    });
    [next, done] = [recipe.next(outcomes), upTo];
  }
  return next.value;
}
