/** The runs that an input may draw on, and the blocks that they offer. */
import { Refusal } from '../../src-core/errors.ts';
import { catalogue, findKind } from '../../src-core/jobs/catalogue.ts';
import { describe } from '../../src-core/jobs/framework/fields.ts';
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { isDataReference, valueAt } from '../../src-core/jobs/framework/paths.ts';
import type { Offer } from '../../src-core/jobs/framework/slots.ts';
import { fieldAt, slotsOf } from '../../src-core/jobs/framework/walk.ts';
import { originOfData, type Source } from '../../src-core/jobs/origins.ts';
import type { Origin, Run } from '../../src-core/report/run.ts';
import type { Store } from '../store/store.ts';

/** One from earlier in an unsaved batch has no id. */
export interface SourceRun extends Source {
  id: number | null;
  kind: string;
  links: { field: string; run: number }[];
}

export const nameOf = (run: SourceRun) => (run.id === null ? `"${run.name}"` : `#${run.id}`);

export function chooseOffer(source: SourceRun, field: Field, part: unknown, path: string): Offer {
  const slots = slotsOf(field);
  const fitting = slots
    .map((slot) => source.offers.filter((offer) => offer.slot === slot))
    .find((offers) => offers.length > 0);
  if (!fitting) {
    const kinds = catalogue
      .filter((kind) => kind.provides?.some((slot) => slots.includes(slot)))
      .map((kind) => kind.kind);
    const remedy = kinds.includes(source.kind)
      ? `Only some fits of that kind give it. ${findKind(source.kind).method.use}`
      : kinds.length > 0
        ? `It takes a run of ${kinds.join(' or ')}.`
        : 'It cannot be taken from a run.';
    throw new Refusal(
      `Run ${nameOf(source)} (${source.kind}) has nothing for ${field.label} (${path}). ${remedy}`,
      path,
    );
  }
  const offer =
    part === undefined && fitting.length === 1
      ? fitting[0]
      : fitting.find((candidate) => candidate.part === part);
  if (offer) return offer;
  const parts = fitting.flatMap((candidate) => candidate.part ?? []);
  const remedy = parts.length > 0 ? `must be one of ${parts.join(', ')}` : 'must be left out';
  throw new Refusal(`${path}.part ${remedy} for run ${nameOf(source)}.`, path);
}

export function offersOf(run: Pick<Run, 'kind' | 'input' | 'result' | 'request'>): Offer[] {
  return (findKind(run.kind).offers?.(run.result, run.input) ?? []).map((offer) => {
    const references = Object.keys(offer.suggests ?? {})
      .map((key) => [key, valueAt(run.request, key)])
      .filter(([, value]) => isDataReference(value));
    return references.length > 0 ? { ...offer, suggestedData: Object.fromEntries(references) } : offer;
  });
}

/** For a run that was saved without its origins: the data that it and the runs behind it read. */
function recoveredOrigins(store: Store, id: number): Origin[] {
  return store.runs
    .withAncestors([id])
    .toReversed()
    .flatMap((ancestor) => {
      const { kind, input, dataSets } = store.runs.get(ancestor);
      const form = describe(findKind(kind).schema);
      return dataSets.map(({ field, hash }) => {
        const label = fieldAt(form, input, field)?.label ?? field;
        return originOfData(field, label, store.dataSets.load(hash), valueAt(input, field));
      });
    });
}

export function savedSource(store: Store, id: number): SourceRun {
  const run = store.runs.get(id);
  return {
    ...run,
    origins: run.origins.length > 0 ? run.origins : recoveredOrigins(store, id),
    offers: offersOf(run),
  };
}
