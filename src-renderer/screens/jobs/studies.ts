import type { Snippet } from 'svelte';
import type { NumericInput } from '../../../src-core/jobs/framework/numeric-inputs.ts';
import { childrenOf } from '../../../src-core/jobs/framework/walk.ts';
import type { Job } from '../../state/live-job.svelte.ts';
import { workspace } from '../../state/workspace.svelte.ts';

export interface StudyProps {
  /** What the form holds. */
  job: Job;
  numbers: NumericInput[];
  /** The labels of the job's numeric headline figures. */
  figures: string[];
  tabs: Snippet;
}

/** The kinds of job that a study takes, as its own form declares them. */
export function kindsStudiedBy(study: string): string[] {
  const form = workspace.kind(study)?.form;
  const fields = (form ? childrenOf(form) : []).map((field) =>
    field.control === 'list' ? field.item : field,
  );
  return Object.keys(fields.find((field) => field.control === 'job')?.kinds ?? {});
}

/** Where a study starts: the spot or the assets, where there is one. */
export function likelyInput(numbers: NumericInput[], taken?: string): NumericInput | undefined {
  const free = numbers.filter((number) => number.path !== taken);
  return (
    free.find((number) => /(spot|assets)$/.test(number.path)) ??
    free.find((number) => /volatility$/.test(number.path)) ??
    free[0]
  );
}
