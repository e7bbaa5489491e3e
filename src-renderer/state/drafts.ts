/** The input that each kind's form holds, and the ways to fill it without typing. */
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { numericInputs } from '../../src-core/jobs/framework/numeric-inputs.ts';
import { isLink, valueAt, withValueAt, type JsonObject } from '../../src-core/jobs/framework/paths.ts';
import { childrenOf } from '../../src-core/jobs/framework/walk.ts';
import type { Fix } from '../../src-core/errors.ts';
import type { DataSetInfo, Run } from '../../src-core/report/run.ts';
import type { KindInfo, RunOffers } from '../../src-main/workstation/api.ts';
import { blankRow, withValues } from '../forms/values.ts';
import { labelled } from './chosen-inputs.ts';
import { exampleValues, opensOnExample, startKey, type Start } from './examples.ts';
import { findFields, withRun, type Draft } from './linking.ts';
import { go } from './navigation.svelte.ts';
import { keepOffers } from './offers.svelte.ts';
import { OVERVIEW_KEY, overviewDraft, sharedForm } from './overview-form.ts';
import { remember, setting } from './settings.svelte.ts';
import { toast } from './toasts.svelte.ts';
import { workspace } from './workspace.svelte.ts';

/** No number, name or data set: only the choices that the example makes, and what new forms start with. */
export function blankDraft({ example, form }: KindInfo): unknown {
  const fields = childrenOf(form);
  const choices = fields.filter(
    ({ control, key, start }) => control === 'choice' && key in example && start === undefined,
  );
  const kept = Object.entries(blankRow(fields)).filter(([, value]) => !Array.isArray(value));
  return Object.fromEntries([...kept, ...choices.map(({ key }) => [key, example[key]])]);
}

const draftKey = (kind: string) => `draft:${kind}`;

const editedDraft = ({ kind }: KindInfo) => setting<unknown>(draftKey(kind), null);

export const draftOf = (info: KindInfo) =>
  editedDraft(info) ?? (opensOnExample(info) ? info.example : blankDraft(info));

export function linkableDraft(info: KindInfo): Draft {
  const input = draftOf(info);
  return { form: info.form, input, examples: exampleValues(info, input).paths };
}

export const setDraft = (kind: string, input: unknown) => remember(draftKey(kind), input);

/** A study's own inputs, kept for each pricer apart. */
export const studyKey = (study: string, kind: string) => `study:${study}:${kind}`;

/** Replaces drafts and any other settings, and offers to put the old ones back. */
export function replaceDrafts(message: string, drafts: [KindInfo, unknown][], others: JsonObject = {}): void {
  const next = [
    ...drafts.map(([info, draft]) => [draftKey(info.kind), draft] as const),
    ...Object.entries(others),
  ];
  const before = next.map(([key]) => [key, setting(key, null)] as const);
  for (const [key, value] of next) remember(key, value);
  toast(message, { label: 'Undo', run: () => before.forEach(([key, value]) => remember(key, value)) });
}

/** The job that a run was, or that a sweep or a stress test varied. */
export function draftIn({ kind, request, input }: Pick<Run, 'kind' | 'request' | 'input'>) {
  if (workspace.kind(kind)?.section !== 'study')
    return { info: workspace.kind(kind), draft: request, study: null };
  const { job, ...study } = request as JsonObject;
  const inner = isLink(job) ? valueAt(input, 'job') : job;
  return { info: workspace.kind(String(valueAt(inner, 'kind'))), draft: valueAt(inner, 'input'), study };
}

/** Replaces one form whole, with the user's own input or with its example. */
export function startDraft(
  info: KindInfo,
  input: unknown,
  message: string,
  from: Start['from'] = 'own',
  others = {},
): void {
  replaceDrafts(message, [[info, input]], { ...others, [startKey(info.kind)]: { from, set: [] } });
}

export function openAsDraft(run: Pick<Run, 'kind' | 'request' | 'input'>, message: string, fix?: Fix): void {
  const { info, draft, study } = draftIn(run);
  if (!info) return;
  const numbers = numericInputs(info.form, valueAt(run.input, 'job.input') ?? draft);
  const settings = study ? { [studyKey(run.kind, info.kind)]: labelled(study, numbers, draft) } : {};
  startDraft(info, withValues(draft, fix?.set ?? {}), message, 'own', settings);
  go({ screen: 'job', kind: info.kind, tab: study ? run.kind : undefined });
}

/** Links a calibration into the form that is opened, or the overview of models, and into the everyday pricers. */
export function carryInto(target: KindInfo | 'overview', source: RunOffers, part?: string): void {
  keepOffers(source);
  const isPricing = target === 'overview' || target.section === 'price';
  const drafts = workspace.kinds
    .filter((info) => info === target || (isPricing && info.section === 'price' && !info.special))
    .flatMap((info): [KindInfo, unknown][] => {
      const before = linkableDraft(info);
      const linked = withRun(before, source, part);
      return linked === before.input ? [] : [[info, linked]];
    });
  const before = overviewDraft();
  const overview = isPricing ? withRun({ form: sharedForm(before), input: before }, source, part) : before;
  replaceDrafts(
    `Run #${source.run.id} now fills ${isPricing ? 'the pricers that take it' : 'this form'}.`,
    drafts,
    overview === before ? {} : { [OVERVIEW_KEY]: withValueAt(overview, 'models', undefined) },
  );
  go(target === 'overview' ? { screen: 'price' } : { screen: 'job', kind: target.kind });
}

/** A kind's draft with a data set in the first field that takes it, or null if none does. */
export function withDataSet(info: KindInfo, set: DataSetInfo): unknown {
  const takes = (field: Field): boolean =>
    field.control === 'either' ? field.forms.some(takes) : 'data' in field && field.data === set.type;
  // The user's quotes or trades have nothing to do with an example's names. A curve suits any.
  const isBlank = set.type !== 'curve' && exampleValues(info, draftOf(info)).isWhole;
  const draft = isBlank ? blankDraft(info) : draftOf(info);
  const [found] = findFields(info.form, draft, '', takes, true);
  return found ? withValueAt(draft, found.path, { dataset: set.hash }) : null;
}
