/** The input that each kind's form holds, and the ways to fill it without typing. */
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { numericInputs } from '../../src-core/jobs/framework/numeric-inputs.ts';
import {
  isDataReference,
  isLink,
  isObject,
  joinPath,
  valueAt,
  withValueAt,
  type JsonObject,
} from '../../src-core/jobs/framework/paths.ts';
import type { Offer } from '../../src-core/jobs/framework/slots.ts';
import { applies, childrenOf, formFor, slotsOf } from '../../src-core/jobs/framework/walk.ts';
import type { DataSetInfo, Run } from '../../src-core/report/run.ts';
import type { KindInfo, RunOffers } from '../../src-main/workstation/api.ts';
import { labelled } from './chosen-inputs.ts';
import { go } from './navigation.svelte.ts';
import { keepOffers, resolved } from './offers.svelte.ts';
import { remember, setting } from './settings.svelte.ts';
import { toast } from './toasts.svelte.ts';
import { workspace } from './workspace.svelte.ts';

const hasFiles = (value: unknown): boolean =>
  isDataReference(value) || (isObject(value) && Object.values(value).some(hasFiles));

/** A calibration's example describes its own data, and its dates and amounts must not be taken for the user's. */
function blankDraft({ example, form }: KindInfo): unknown {
  const choices = childrenOf(form).filter(({ control, key }) => control === 'choice' && key in example);
  return Object.fromEntries(choices.map(({ key }) => [key, example[key]]));
}

const draftKey = (kind: string) => `draft:${kind}`;

const editedDraft = ({ kind }: KindInfo) => setting<unknown>(draftKey(kind), null);

export const draftOf = (info: KindInfo) =>
  editedDraft(info) ?? (hasFiles(info.example) ? blankDraft(info) : info.example);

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

export function openAsDraft(run: Pick<Run, 'kind' | 'request' | 'input'>, message: string): void {
  const { info, draft, study } = draftIn(run);
  if (!info) return;
  const numbers = numericInputs(info.form, valueAt(run.input, 'job.input') ?? draft);
  const settings = study ? { [studyKey(run.kind, info.kind)]: labelled(study, numbers, draft) } : {};
  replaceDrafts(message, [[info, draft]], settings);
  go({ screen: 'job', kind: info.kind, tab: study ? run.kind : undefined });
}

/** A link to an offer. What was typed in the fields that the offer leaves open is kept, but nothing from an earlier link. */
export function linkTo(field: Field, current: unknown, run: number, offer: Offer): JsonObject {
  const values = resolved(field, current);
  const open =
    isObject(values) &&
    isObject(offer.value) &&
    formFor(field, values).label === formFor(field, offer.value).label;
  const own = childrenOf(formFor(field, offer.value)).map((child) => child.key);
  const kept = Object.entries(open && isObject(current) ? current : {}).filter(
    ([key]) => own.includes(key) && valueAt(offer.value, key) === undefined,
  );
  return { run, ...(offer.part !== undefined && { part: offer.part }), ...Object.fromEntries(kept) };
}

/** The outermost fields that `accepts` takes, among those in force. With `evenOff`, also in groups that are switched off. */
function findFields(
  field: Field,
  value: unknown,
  path: string,
  accepts: (field: Field) => boolean,
  evenOff = false,
): { field: Field; path: string }[] {
  if (path && accepts(field)) return [{ field, path }];
  const form = formFor(field, value);
  const isOff = value === undefined && field.optional && !field.needed;
  if (form.control !== 'group' || (isOff && !evenOff)) return [];
  return form.fields
    .filter((child) => applies(child, form.fields, isObject(value) ? value : {}))
    .flatMap((child) =>
      findFields(child, valueAt(value, child.key), joinPath(path, child.key), accepts, evenOff),
    );
}

/** A contract struck for one stock makes no sense on another, so its levels move with the spot, and its quote goes. */
function restruck(form: Field, before: unknown, after: unknown): unknown {
  const [oldSpot, newSpot] = [before, after].map((draft) =>
    Number(valueAt(resolved(form, draft), 'stock.spot')),
  );
  if (!(Math.abs(Math.log(newSpot / oldSpot)) > 0.01)) return after;
  return ['option.strike', 'option.barrier.level'].reduce(
    (draft, path) => {
      const level = valueAt(draft, path);
      return typeof level === 'number'
        ? withValueAt(draft, path, Number(((level * newSpot) / oldSpot).toPrecision(3)))
        : draft;
    },
    withValueAt(after, 'quote', undefined),
  );
}

/** For each of these offers, the first field of a kind's draft that takes it: a stock, but not the second stock too. */
export function fieldsTaking(info: KindInfo, offered: Offer[], part?: string) {
  const offers = offered.filter(
    (offer) => !offer.secondary && (offer.part === undefined || offer.part === part),
  );
  const offersFor = (field: Field) =>
    slotsOf(field).flatMap((slot) => offers.filter((offer) => offer.slot === slot));
  const found = findFields(info.form, draftOf(info), '', (field) => offersFor(field).length > 0);
  return found
    .map(({ field, path }) => ({ field, path, offer: offersFor(field)[0] }))
    .filter(({ offer }, index, all) => all.findIndex((other) => other.offer === offer) === index);
}

function withSuggestions(info: KindInfo, draft: unknown, { suggests = {} }: Offer): unknown {
  const keys = childrenOf(info.form).flatMap(({ key }) => (key in suggests ? [key] : []));
  return keys.reduce((filled, key) => withValueAt(filled, key, suggests[key]), draft);
}

/** Links a calibration into the kind that is opened and into every other pricer that takes it. */
export function carryInto(target: KindInfo, source: RunOffers, part?: string): void {
  keepOffers(source);
  const drafts = workspace.kinds
    .filter((info) => info === target || (info.section === 'price' && target.section === 'price'))
    .flatMap((info): [KindInfo, unknown][] => {
      const before = draftOf(info);
      const linked = fieldsTaking(info, source.offers, part).reduce(
        (draft, { field, path, offer }) =>
          withValueAt(
            withSuggestions(info, draft, offer),
            path,
            linkTo(field, valueAt(draft, path), source.run.id, offer),
          ),
        before,
      );
      return linked === before ? [] : [[info, restruck(info.form, before, linked)]];
    });
  replaceDrafts(
    `Run #${source.run.id} now fills ${drafts.length > 1 ? `${drafts.length} pricers` : 'this form'}.`,
    drafts,
  );
  go({ screen: 'job', kind: target.kind });
}

/** A kind's draft with a data set in the first field that takes it, or null if none does. */
export function withDataSet(info: KindInfo, set: DataSetInfo): unknown {
  const takes = (field: Field): boolean =>
    field.control === 'either' ? field.forms.some(takes) : 'data' in field && field.data === set.type;
  const isBlank = info.section === 'calibrate' && !editedDraft(info);
  const draft = isBlank ? blankDraft(info) : draftOf(info);
  const [found] = findFields(info.form, draft, '', takes, true);
  return found ? withValueAt(draft, found.path, { dataset: set.hash }) : null;
}
