import { catalogue, findKind } from '../../src-core/jobs/catalogue.ts';
import { describe } from '../../src-core/jobs/framework/fields.ts';
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { listInputs } from '../../src-core/jobs/framework/input-rows.ts';
import type { JobKind } from '../../src-core/jobs/framework/job-kind.ts';
import { valueAt } from '../../src-core/jobs/framework/paths.ts';
import { dateOfOffer, nameOfOffer } from '../../src-core/jobs/origins.ts';
import { childrenOf, fieldAt } from '../../src-core/jobs/framework/walk.ts';
import { compareRuns, type Comparison } from '../../src-core/report/comparison.ts';
import { Refusal } from '../../src-core/errors.ts';
import { STEP_TAG, type RunView } from '../../src-core/report/run.ts';
import type { Store } from '../store/store.ts';
import type { KindInfo, Lineage, RunOffers } from './api.ts';
import { savedSource } from './source-runs.ts';

const MAX_PROVIDERS = 25;

/** A study's form holds that of every job that it takes. This leaves only their names. */
function withoutInnerForms(field: Field): Field {
  if (field.control === 'group') return { ...field, fields: field.fields.map(withoutInnerForms) };
  if (field.control === 'list') return { ...field, item: withoutInnerForms(field.item) };
  if (field.control !== 'job') return field;
  const named = Object.entries(field.kinds).map(([kind, form]) => [kind, { ...form, fields: [] }]);
  return { ...field, kinds: Object.fromEntries(named) as typeof field.kinds };
}

export function listKinds({ brief = false } = {}): KindInfo[] {
  return catalogue.map(
    ({ kind, title, section, purpose, method, example, provides, special, pricer, schema }) => ({
      kind,
      title,
      section,
      purpose,
      method,
      example,
      provides,
      special,
      options: pricer?.options && { families: pricer.options.families, barriers: pricer.options.barriers },
      form: brief ? withoutInnerForms(describe(schema)) : describe(schema),
    }),
  );
}

function innerKinds(field: Field, value: unknown): JobKind[] {
  if (value === undefined || field.control === 'table') return [];
  if (field.control === 'job') return [findKind(String(valueAt(value, 'kind')))];
  return childrenOf(field, value).flatMap((child) => innerKinds(child, valueAt(value, child.key)));
}

export function viewRun(store: Store, key: number | string): RunView {
  const run = store.runs.get(store.runs.idOf(key));
  const kind = findKind(run.kind);
  const form = describe(kind.schema);
  const dataName = (hash: string) => run.dataSets.find((set) => set.hash === hash)?.name ?? hash;
  return {
    ...run,
    deleted: store.runs.isDeleted(run.id),
    title: kind.title,
    inheritedData: store.runs
      .withAncestors(run.links.map((link) => link.run))
      .flatMap((id) => store.dataSets.usedBy(id)),
    method: kind.method,
    innerMethods: innerKinds(form, run.input).map(({ title, method }) => ({ title, method })),
    presentation: kind.present(run.result, run.input),
    ...listInputs(form, run.input, dataName),
  };
}

export function viewComparison(
  store: Store,
  views: RunView[],
  options: { baseline?: number | string; differencesOnly?: boolean },
): Comparison {
  const repeated = views.find(({ id }, index) => views.findIndex((view) => view.id === id) < index);
  if (repeated) throw new Refusal(`Run ${repeated.id} is named twice. Compare it with another.`, 'runs');
  const baselineId = options.baseline === undefined ? views[0].id : store.runs.idOf(options.baseline);
  const baseline = views.findIndex((view) => view.id === baselineId);
  if (baseline < 0)
    throw new Refusal(`The baseline, run ${baselineId}, is not among the runs compared.`, 'baseline');
  return compareRuns(views, baseline, options.differencesOnly ?? false);
}

/** Each with its name and date, where the run tells them. */
export function offersOfRun(store: Store, id: number): RunOffers {
  const source = savedSource(store, id);
  const offers = source.offers.map((offer) => ({
    ...offer,
    name: nameOfOffer(source, offer),
    asOf: dateOfOffer(source, offer) ?? undefined,
  }));
  return { run: store.runs.summary(id), offers };
}

/**
 * The newest runs that can fill any of these slots, with those offers alone. Of a desk's steps, which are many and are
 * not saved in the order of their dates, only those of its latest day are listed unless there is a search.
 */
export function findProviders(store: Store, slots: string[], search?: string): RunOffers[] {
  const kinds = catalogue
    .filter((kind) => kind.provides?.some((slot) => slots.includes(slot)))
    .map((kind) => kind.kind);
  const steps = (search ? [] : store.series.newestOfKind('desk'))
    .flatMap((desk) => store.runs.linksOf(desk).map((link) => store.runs.summary(link.run)))
    .filter(({ kind, tags }) => kinds.includes(kind) && tags.includes(STEP_TAG));
  const own = store.runs.list({
    kinds,
    search,
    limit: MAX_PROVIDERS,
    ...(!search && { withoutTag: STEP_TAG }),
  });
  return [...own, ...new Map(steps.slice(0, MAX_PROVIDERS).map((run) => [run.id, run])).values()]
    .map((run) => ({
      run,
      offers: offersOfRun(store, run.id).offers.filter((offer) => slots.includes(offer.slot)),
    }))
    .filter(({ offers }) => offers.length > 0);
}

export function lineageOf(store: Store, id: number): Lineage {
  const bySource = Map.groupBy(store.runs.linksOf(id), (link) => link.run);
  const run = bySource.size > 0 ? store.runs.get(id) : undefined;
  const labelOf = ({ field }: { field: string }) =>
    (run && fieldAt(describe(findKind(run.kind).schema), run.input, field)?.label) ?? field;
  return {
    run: store.runs.summary(id),
    dataSets: store.dataSets.usedBy(id),
    sources: [...bySource].map(([source, links]) => ({
      ...lineageOf(store, source),
      fields: links.map((link) => link.field),
      labels: [...new Set(links.map(labelOf))],
    })),
  };
}
