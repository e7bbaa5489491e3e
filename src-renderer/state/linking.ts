/** Puts a calibration into a draft. A link replaces the whole of what it is put on. */
import type { Field } from '../../src-core/jobs/framework/form.ts';
import {
  isLink,
  isObject,
  joinPath,
  valueAt,
  withValueAt,
  type JsonObject,
} from '../../src-core/jobs/framework/paths.ts';
import type { Offer } from '../../src-core/jobs/framework/slots.ts';
import {
  applies,
  childrenOf,
  fieldAt,
  formFor,
  isUnder,
  slotsOf,
} from '../../src-core/jobs/framework/walk.ts';
import type { RunOffers } from '../../src-main/workstation/api.ts';
import { roleAt } from '../forms/spot.ts';
import { siblingPath } from '../forms/values.ts';
import { offerOf, offersOf, resolved } from './offers.svelte.ts';

/** A draft, with the paths of the values in it that are still its example's. */
export interface Draft {
  form: Field;
  input: unknown;
  examples?: string[];
}

/** The outermost fields that `accepts` takes, among those in force. With `evenOff`, also in groups that are switched off. */
export function findFields(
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

function offerFor(field: Field, offers: Offer[], part: string | undefined): Offer | undefined {
  const usable = offers.filter(
    (offer) => !offer.secondary && (offer.part === undefined || offer.part === part),
  );
  return slotsOf(field).flatMap((slot) => usable.filter((offer) => offer.slot === slot))[0];
}

/** For each of these offers, the first field of a draft that could take it: a stock, but not the second stock too. */
export function fieldsTaking({ form, input }: Draft, offers: Offer[], part?: string) {
  return findFields(form, input, '', (field) => offerFor(field, offers, part) !== undefined)
    .map(({ field, path }) => ({ field, path, offer: offerFor(field, offers, part) as Offer }))
    .filter(
      ({ offer }, index, all) => all.findIndex(({ field }) => slotsOf(field).includes(offer.slot)) === index,
    );
}

/** What the offer leaves open comes from the same run where that has it, and otherwise starts afresh. */
export function linkFor(field: Field, source: RunOffers, offer: Offer): JsonObject {
  const open = childrenOf(formFor(field, offer.value)).filter(
    ({ key }) => isObject(offer.value) && valueAt(offer.value, key) === undefined,
  );
  const filled = open.flatMap((child) => {
    const own = offerFor(child, source.offers, offer.part);
    const value = own ? linkFor(child, source, own) : child.start;
    return value === undefined ? [] : [[child.key, value]];
  });
  return {
    run: source.run.id,
    ...(offer.part !== undefined && { part: offer.part }),
    ...Object.fromEntries(filled),
  };
}

function renamed(value: unknown, from: unknown, to: string): unknown {
  if (Array.isArray(value)) return value.map((item) => renamed(item, from, to));
  if (!isObject(value) || isLink(value)) return value === from ? to : value;
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, renamed(entry, from, to)]));
}

/** Trades refer to an entry by its name, so one that the user gave stays. Any other gives way to the fit's. */
function withName({ input, examples = [] }: Draft, linked: unknown, path: string, name: string): unknown {
  const at = joinPath(path, 'name');
  const old = valueAt(input, at);
  const entry = valueAt(input, path);
  const cameByLink = isLink(entry) && offersOf(entry.run)?.offers.some((offer) => offer.name === old);
  if (old !== undefined && !examples.includes(at) && !cameByLink) return withValueAt(linked, at, old);
  return withValueAt(old === undefined ? linked : renamed(linked, old, name), at, name);
}

/** A market curve is of one counterparty, and goes with it. So does a correlation, unless the user typed it. */
function withCompanions(
  { form, examples = [] }: Draft,
  linked: unknown,
  source: RunOffers,
  { part, name }: Offer,
) {
  const isCompanion = ({ role, optional }: Field) =>
    role === 'correlation' || (role === 'credit' && optional);
  return childrenOf(form)
    .filter((field) => isCompanion(field) && valueAt(linked, field.key) !== undefined)
    .reduce((input, field) => {
      const [offer, value] = [offerFor(field, source.offers, part), valueAt(input, field.key)];
      const isStale = isLink(value)
        ? name === undefined || offerOf(field, value)?.name !== name
        : field.role === 'credit' || examples.some((path) => isUnder(path, field.key));
      return offer || isStale ? withValueAt(input, field.key, offer && linkFor(field, source, offer)) : input;
    }, linked);
}

/** An example's strike and barrier move with the spot, and its other amounts, such as a dealer's quote, go. */
function restruck({ form, input, examples = [] }: Draft, linked: unknown): unknown {
  const [before, after] = [input, linked].map((draft) =>
    Number(valueAt(resolved(form, draft), 'stock.spot')),
  );
  return examples.reduce((draft, path) => {
    const [field, value] = [fieldAt(form, draft, path), valueAt(draft, path)];
    if (field?.control !== 'number' || field.unit !== 'money' || typeof value !== 'number') return draft;
    if (!path.includes('.')) return field.optional ? withValueAt(draft, path, undefined) : draft;
    return roleAt(form, draft, path) === 'contract' && after / before > 0
      ? withValueAt(draft, path, Number(((value * after) / before).toPrecision(3)))
      : draft;
  }, linked);
}

/** What the run was fitted with, such as its curve, where the user has given nothing. A data set stays a link. */
function withSuggestions({ form, examples = [] }: Draft, linked: unknown, offers: Offer[]): unknown {
  const { suggests, suggestedData } = offers.find((offer) => offer.suggests) ?? {};
  const wanted: JsonObject = { ...suggests, ...suggestedData };
  return childrenOf(form)
    .filter(({ key }) => key in wanted && (valueAt(linked, key) === undefined || examples.includes(key)))
    .reduce((input, { key }) => withValueAt(input, key, wanted[key]), linked);
}

/** The words for a report that describe each block, and would be wrong of another. */
const DESCRIBED_BY: Record<string, string[]> = {
  counterparty: ['counterpartyName', 'creditSource'],
  stock: ['underlyingName'],
};

/** A description of the credit goes when any number of that credit changes. */
export const withoutStaleSource = (input: unknown, changed: string[]) =>
  changed.some((path) => isUnder(path, 'counterparty') || isUnder(path, 'marketCredit'))
    ? withValueAt(input, 'creditSource', undefined)
    : input;

export function withLink(draft: Draft, field: Field, path: string, source: RunOffers, offer: Offer): unknown {
  let linked = withValueAt(draft.input, path, linkFor(field, source, offer));
  for (const key of DESCRIBED_BY[path] ?? []) linked = withValueAt(linked, key, undefined);
  if (field.insteadOf) linked = withValueAt(linked, siblingPath(path, field.insteadOf), undefined);
  if (childrenOf(formFor(field, offer.value)).some(({ key }) => key === 'name'))
    linked = withName(draft, linked, path, offer.name ?? source.run.name);
  if (field.role === 'credit' && !field.optional && !path.includes('.'))
    linked = withCompanions(draft, linked, source, offer);
  return restruck(draft, withSuggestions(draft, linked, source.offers));
}

/** The draft with a run linked into every field that takes it. */
export function withRun(draft: Draft, source: RunOffers, part?: string): unknown {
  return fieldsTaking(draft, source.offers, part).reduce((input, { field, path, offer }) => {
    const examples = draft.examples?.filter((at) => valueAt(input, at) === valueAt(draft.input, at));
    return withLink({ ...draft, input, examples }, field, path, source, offer);
  }, draft.input);
}
