import type { Snippet } from 'svelte';
import type { NumericInput } from '../../../src-core/jobs/framework/numeric-inputs.ts';
import { childrenOf } from '../../../src-core/jobs/framework/walk.ts';
import type { Figure } from '../../../src-core/report/presentation.ts';
import type { Job } from '../../state/live-job.svelte.ts';
import { workspace } from '../../state/workspace.svelte.ts';

export interface StudyProps {
  /** What the form holds. */
  job: Job;
  numbers: NumericInput[];
  /** The job's numeric headline figures. */
  figures: Figure[];
  tabs: Snippet;
}

/** How a study names a figure: by its key, which outlasts its label. */
export const keyOf = ({ key, label }: Figure) => key ?? label;

/** The key of the figure that was chosen, by key or by label, if the job still has it. */
export const chosenAmong = (figures: Figure[], wanted: string | undefined) =>
  figures
    .filter((figure) => wanted === keyOf(figure) || wanted === figure.label)
    .map(keyOf)
    .at(0);

/** The kinds of job that a study takes, as its own form declares them. */
export function kindsStudiedBy(study: string): string[] {
  const form = workspace.kind(study)?.form;
  const fields = (form ? childrenOf(form) : []).map((field) =>
    field.control === 'list' ? field.item : field,
  );
  return Object.keys(fields.find((field) => field.control === 'job')?.kinds ?? {});
}

/** What a study's own form starts this field with. */
export function startOf(study: string, key: string): unknown {
  const form = workspace.kind(study)?.form;
  return form && childrenOf(form).find((field) => field.key === key)?.default;
}

/** Where a sweep starts: the spot, or else what stands for the counterparty's credit. */
export function likelyInput(numbers: NumericInput[]): NumericInput | undefined {
  const byRole = (['spot', 'credit', 'volatility'] as const).flatMap((role) =>
    numbers.filter((number) => number.role === role),
  );
  return byRole[0] ?? numbers[0];
}
