import { isDeepStrictEqual } from 'node:util';
import { Refusal, type Caveat } from '../../src-core/errors.ts';
import { readOptionsSchema, type ReadOptions } from '../../src-core/import/reading.ts';
import { catalogue, findKind } from '../../src-core/jobs/catalogue.ts';
import { describe } from '../../src-core/jobs/framework/fields.ts';
import type { Field } from '../../src-core/jobs/framework/form.ts';
import type { JobKind } from '../../src-core/jobs/framework/job-kind.ts';
import {
  isDataReference,
  isLink,
  isObject,
  joinPath,
  overlay,
  valueAt,
  withValueAt,
  type JsonObject,
  type Link,
} from '../../src-core/jobs/framework/paths.ts';
import type { Offer } from '../../src-core/jobs/framework/slots.ts';
import { childrenOf, formFor, slotsOf, trimmedTo } from '../../src-core/jobs/framework/walk.ts';
import { linkWarnings, type Linked } from '../../src-core/jobs/link-warnings.ts';
import { DATA_TYPE_NAMES, type DataType } from '../../src-core/market/data-set.ts';
import { priceWarnings } from '../../src-core/market/series-checks.ts';
import { inWords } from '../../src-core/report/format.ts';
import type { Origin } from '../../src-core/report/run.ts';
import type { SourcedData } from '../store/data-sets.ts';

/** A run that an input may draw on. One from earlier in an unsaved batch has no id. */
export interface SourceRun {
  id: number | null;
  name: string;
  kind: string;
  input: unknown;
  offers: Offer[];
}

export interface Sources {
  run(key: number | string, field: string): SourceRun;
  dataSet(key: number | string, field: string): SourcedData;
  file(path: string, options: ReadOptions, field: string): Promise<SourcedData>;
}

export interface ResolvedJob {
  /** As asked for, with each file replaced by its data set and each run named by its id. */
  request: unknown;
  /** With every link and every table's data filled in. */
  input: unknown;
  links: { field: string; run: number }[];
  dataSets: { field: string; set: SourcedData }[];
  caveats: Caveat[];
  origins: Origin[];
}

type Implied = Map<string, { value: unknown; source: SourceRun; binding: boolean }>;

const nameOf = (run: SourceRun) => (run.id === null ? `"${run.name}"` : `#${run.id}`);

function keyOf(value: unknown, field: string): number | string {
  if (typeof value === 'number' || typeof value === 'string') return value;
  throw new Refusal(`${field} must be an id or a name.`, field);
}

function chooseOffer(source: SourceRun, field: Field, part: unknown, path: string): Offer {
  const slots = slotsOf(field);
  const fitting = slots
    .map((slot) => source.offers.filter((offer) => offer.slot === slot))
    .find((offers) => offers.length > 0);
  if (!fitting) {
    const kinds = catalogue
      .filter((kind) => kind.provides?.some((slot) => slots.includes(slot)))
      .map((kind) => kind.kind);
    const remedy =
      kinds.length > 0 ? `It takes a run of ${kinds.join(' or ')}.` : 'It cannot be taken from a run.';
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

function readOptionsOf(given: JsonObject, type: DataType, path: string): ReadOptions {
  const parsed = readOptionsSchema.safeParse({ type, ...given });
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  if (issue.code !== 'unrecognized_keys') {
    const field = joinPath(path, issue.path.join('.'));
    throw new Refusal(`${field}: ${issue.message}.`, field);
  }
  const field = joinPath(path, issue.keys[0]);
  throw new Refusal(
    `Unknown field ${field}. A file takes ${Object.keys(readOptionsSchema.shape).join(', ')}.`,
    field,
  );
}

/** Walks one input, replacing links, files and data sets by what they stand for. */
class Resolver {
  readonly job: ResolvedJob;
  private readonly sources: Sources;
  /** Those of the jobs whose inputs are still being resolved. */
  private readonly linked: Linked[] = [];

  constructor(request: unknown, sources: Sources) {
    this.job = { request, input: null, links: [], dataSets: [], caveats: [], origins: [] };
    this.sources = sources;
  }

  /** The whole input of a job. What its linked blocks imply is settled here. */
  async input(root: Field, value: unknown, path: string): Promise<unknown> {
    const implied: Implied = new Map();
    const outer = this.linked.length;
    let input = await this.children(root, value, path, implied);
    const own = this.linked
      .splice(outer)
      .map((link) => ({ ...link, path: link.path.slice(path ? path.length + 1 : 0) }));
    this.job.caveats.push(...linkWarnings(own, input).map((message) => ({ code: 'link', message })));
    for (const [key, { value: wanted, source, binding }] of implied) {
      const field = childrenOf(root).find((child) => child.key === key);
      const given = valueAt(input, key);
      if (!field || isDeepStrictEqual(given, wanted)) continue;
      if (given !== undefined && !binding) {
        const then = typeof wanted === 'number' ? ` (${inWords(wanted, 'percent')})` : '';
        this.job.caveats.push({
          code: 'fitted-with-other',
          about: joinPath(path, key),
          message: `Run ${nameOf(source)} was fitted with another ${field.label.toLowerCase()}${then}, so it no longer matches its data exactly.`,
          remedy: 'Refit it, or use that one.',
        });
        continue;
      }
      if (given !== undefined) {
        const at = joinPath(path, key);
        throw new Refusal(
          `${field.label} (${at}) must be ${String(wanted)}, as in run ${nameOf(source)}, not ${String(given)}.`,
          at,
        );
      }
      input = withValueAt(input, key, wanted);
    }
    return input;
  }

  private async children(field: Field, value: unknown, path: string, implied: Implied): Promise<unknown> {
    if (!isObject(value)) return value;
    const resolved = { ...value };
    for (const child of childrenOf(field)) {
      if (value[child.key] !== undefined)
        resolved[child.key] = await this.value(child, value[child.key], joinPath(path, child.key), implied);
    }
    return resolved;
  }

  private async value(field: Field, value: unknown, path: string, implied: Implied): Promise<unknown> {
    if (field.control === 'job') return this.innerJob(field, value, path);
    if (isLink(value)) return this.value(field, this.block(field, value, path, implied), path, implied);
    const form = formFor(field, value);
    if (isDataReference(value) && 'data' in form && form.data) return this.data(form, form.data, value, path);
    if (form.control === 'list' && Array.isArray(value)) {
      const items = [];
      for (const [index, item] of value.entries())
        items.push(await this.value(form.item, item, joinPath(path, index), implied));
      return items;
    }
    return form.control === 'group' ? this.children(form, value, path, implied) : value;
  }

  private source(link: Link, path: string): SourceRun {
    const source = this.sources.run(keyOf(link.run, `${path}.run`), path);
    if (source.id !== null) {
      this.job.links.push({ field: path, run: source.id });
      this.rewrite(`${path}.run`, source.id);
    }
    return source;
  }

  /** Values that came through a link are not in the request, and stay out of it. */
  private rewrite(path: string, value: unknown): void {
    if (valueAt(this.job.request, path) !== undefined)
      this.job.request = withValueAt(this.job.request, path, value);
  }

  private block(field: Field, link: Link, path: string, implied: Implied): unknown {
    const { run, part, ...overrides } = link;
    const source = this.source(link, path);
    const offer = chooseOffer(source, field, part, path);
    this.linked.push({ path, run: nameOf(source), offer });
    for (const [key, value] of Object.entries(offer.implies ?? {})) {
      const earlier = implied.get(key);
      if (earlier && earlier.value !== value) {
        throw new Refusal(
          `Run ${nameOf(source)} (${path}) has ${key} ${value}, but run ${nameOf(earlier.source)} has ${String(earlier.value)}. Refit one of them.`,
          path,
        );
      }
      implied.set(key, { value, source, binding: true });
    }
    for (const [key, value] of Object.entries(offer.suggests ?? {})) {
      if (!implied.has(key)) implied.set(key, { value, source, binding: false });
    }
    const [extra] = Object.keys(overrides);
    if (isObject(offer.value)) return overlay(trimmedTo(field, offer.value), overrides);
    if (extra === undefined) return offer.value;
    throw new Refusal(`Unknown field ${path}.${extra}. This link takes run and part.`, `${path}.${extra}`);
  }

  private async innerJob(field: Field, value: unknown, path: string): Promise<unknown> {
    let job = value;
    if (isLink(value)) {
      const { run, ...overrides } = value;
      const { kind, input } = this.source(value, path);
      job = overlay({ kind, input }, overrides);
    }
    const [root] = childrenOf(field, job);
    return root
      ? withValueAt(job, 'input', await this.input(root, valueAt(job, 'input'), joinPath(path, 'input')))
      : job;
  }

  private async data(field: Field, type: DataType, reference: JsonObject, path: string): Promise<unknown> {
    const { file, dataset, from, to, omit, ...options } = reference;
    const window = {
      ...(from !== undefined && { from }),
      ...(to !== undefined && { to }),
      ...(omit !== undefined && { omit }),
    };
    const stray = Object.keys({
      ...(field.control === 'table' && window),
      ...(file === undefined ? options : dataset !== undefined && { dataset }),
    });
    if (stray.length > 0)
      throw new Refusal(
        `Unknown field ${path}.${stray[0]}: it does not go with this ${file === undefined ? 'data set' : 'file'}.`,
        `${path}.${stray[0]}`,
      );

    const set =
      file === undefined
        ? this.sources.dataSet(keyOf(dataset, `${path}.dataset`), path)
        : await this.sources.file(String(file), readOptionsOf(options, type, path), path);
    if (set.type !== type) {
      const [wanted, found] = [type, set.type].map((name) => DATA_TYPE_NAMES[name]);
      throw new Refusal(
        `${field.label} (${path}) takes data of the type "${wanted}", but ${set.name} is "${found}".`,
        path,
      );
    }
    if (file !== undefined) {
      // A job checks the stretch of prices that it uses, so the checks of the whole file would only repeat or distract.
      const ofWholeFile = set.type === 'prices' ? priceWarnings(set.content) : [];
      this.job.caveats.push(
        ...set.warnings
          .filter((warning) => !ofWholeFile.includes(warning))
          .map((warning) => ({ code: 'data-file', about: path, message: `${set.sourceFile}: ${warning}` })),
      );
    }
    const stored = { dataset: set.hash, ...window };
    this.job.dataSets.push({ field: path, set });
    this.rewrite(path, stored);
    return field.control === 'table' ? set.content : stored;
  }
}

export async function resolveJob(kind: JobKind, request: unknown, sources: Sources): Promise<ResolvedJob> {
  const resolver = new Resolver(request, sources);
  resolver.job.input = await resolver.input(describe(kind.schema), request, '');
  return resolver.job;
}

export function offersOf({
  kind,
  input,
  result,
}: {
  kind: string;
  input: unknown;
  result: unknown;
}): Offer[] {
  return findKind(kind).offers?.(result, input) ?? [];
}
