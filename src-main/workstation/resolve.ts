import { caveatText, Refusal, type Caveat } from '../../src-core/errors.ts';
import { readOptionsSchema, type ReadOptions } from '../../src-core/import/reading.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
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
import { childrenOf, formFor, trimmedTo } from '../../src-core/jobs/framework/walk.ts';
import { exampleBlocks, examplesAmongData } from '../../src-core/jobs/link-warnings.ts';
import {
  inheritedCaveats,
  nameOfOffer,
  originOfData,
  originOfLink,
  type NamedData,
} from '../../src-core/jobs/origins.ts';
import { DATA_TYPE_NAMES, type DataType } from '../../src-core/market/data-set.ts';
import { priceCaveats, spreadCaveats } from '../../src-core/market/series-checks.ts';
import type { Origin } from '../../src-core/report/run.ts';
import type { SourcedData } from '../store/data-sets.ts';
import { addImplied, addOrigin, closeScope, newScope, OF_SOURCES, type Scope } from './scope.ts';
import { chooseOffer, nameOf, type SourceRun } from './source-runs.ts';

export { offersOf, type SourceRun } from './source-runs.ts';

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

function keyOf(value: unknown, field: string): number | string {
  if (typeof value === 'number' || typeof value === 'string') return value;
  throw new Refusal(`${field} must be an id or a name.`, field);
}

export function readOptionsOf(given: JsonObject, type: DataType, path: string): ReadOptions {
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

/** A job checks the stretch of a history that it uses, so the checks of the whole file would only repeat or distract. */
function caveatsOfFile(set: SourcedData, path: string): Caveat[] {
  if (set.warnings.length === 0) return [];
  const checks =
    set.type === 'prices'
      ? priceCaveats(set.content)
      : set.type === 'spreads'
        ? spreadCaveats(set.content)
        : [];
  const ofWholeFile = checks.map(caveatText);
  return set.warnings
    .filter((warning) => !ofWholeFile.includes(warning))
    .map((warning) => ({ code: 'data-file', about: path, message: `${set.sourceFile}: ${warning}` }));
}

/** Walks one input, replacing links, files and data sets by what they stand for. */
class Resolver {
  readonly job: ResolvedJob;
  /** The labels of the blocks, in any of its jobs, that are those of an example. */
  readonly examples: string[] = [];
  /** Every run that the input links to, and those that the saved jobs in it did. */
  readonly linked: { field: string; source(): SourceRun }[] = [];
  private readonly sources: Sources;

  constructor(request: unknown, sources: Sources) {
    this.job = { request, input: null, links: [], dataSets: [], caveats: [], origins: [] };
    this.sources = sources;
  }

  /** The whole input of a job. What its linked blocks imply is settled here. */
  async input({ example }: JobKind, root: Field, value: unknown, path: string): Promise<unknown> {
    this.examples.push(...exampleBlocks(root, example, value));
    const scope = newScope(path);
    const { input, caveats } = closeScope(scope, root, await this.children(root, value, path, scope));
    this.job.origins.push(...scope.origins);
    this.job.caveats.push(...caveats);
    return input;
  }

  private async children(field: Field, value: unknown, path: string, scope: Scope): Promise<unknown> {
    if (!isObject(value)) return value;
    const resolved = { ...value };
    for (const child of childrenOf(field)) {
      if (value[child.key] !== undefined)
        resolved[child.key] = await this.value(child, value[child.key], joinPath(path, child.key), scope);
    }
    return resolved;
  }

  private async value(field: Field, value: unknown, path: string, outer: Scope): Promise<unknown> {
    const scope = field.sameName ? { ...outer, sameName: true } : outer;
    if (field.control === 'job') return this.innerJob(field, value, path);
    if (isLink(value)) return this.value(field, this.block(field, value, path, scope), path, scope);
    const form = formFor(field, value);
    if (isDataReference(value) && 'data' in form && form.data)
      return this.data(form, form.data, value, path, scope);
    if (form.control === 'table' && form.data) this.typedQuotes(form, form.data, value, path, scope);
    if (form.control === 'list' && Array.isArray(value)) {
      const items = [];
      for (const [index, item] of value.entries())
        items.push(
          await this.value(form.item, item, joinPath(path, index), {
            ...scope,
            entry: joinPath(path, index),
          }),
        );
      return items;
    }
    return form.control === 'group' ? this.children(form, value, path, scope) : value;
  }

  private source(link: Link, path: string): SourceRun {
    const source = this.sources.run(keyOf(link.run, `${path}.run`), path);
    this.linked.push({ field: path, source: () => source });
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

  private block(field: Field, link: Link, path: string, scope: Scope): unknown {
    const { run, part, ...overrides } = link;
    const source = this.source(link, path);
    const offer = chooseOffer(source, field, part, path);
    const name = nameOfOffer(source, offer);
    scope.linked.push({
      path: path.slice(scope.path ? scope.path.length + 1 : 0),
      notes: field,
      run: nameOf(source),
      offer,
    });
    addOrigin(scope, originOfLink(field, path, source, offer, overrides), name !== undefined);
    this.job.caveats.push(...inheritedCaveats(source, offer, path));
    addImplied(scope, source, offer, path);
    const [extra] = Object.keys(overrides);
    if (isObject(offer.value)) return overlay(trimmedTo(field, { name, ...offer.value }), overrides);
    if (extra === undefined) return offer.value;
    throw new Refusal(`Unknown field ${path}.${extra}. This link takes run and part.`, `${path}.${extra}`);
  }

  private async innerJob(field: Field, value: unknown, path: string): Promise<unknown> {
    let job = value;
    if (isLink(value)) {
      const { run, ...overrides } = value;
      const { kind, input, origins, caveats, links } = this.source(value, path);
      const inner = (field: string) => joinPath(`${path}.input`, field);
      const kept = origins.filter(({ field }) => valueAt(overrides, `input.${field}`) === undefined);
      this.job.origins.push(...kept.map((origin) => ({ ...origin, field: inner(origin.field) })));
      this.job.caveats.push(
        ...caveats
          .filter(({ via, code }) => via !== undefined || OF_SOURCES.includes(code))
          .map(({ fix, ...caveat }) => ({ ...caveat, via: path })),
      );
      for (const link of links.filter(({ field }) => !isLink(valueAt(overrides, `input.${field}`))))
        this.linked.push({ field: inner(link.field), source: () => this.sources.run(link.run, path) });
      // The market's curve in a saved job is that of its own counterparty. Another brings its own.
      const isOtherParty = isLink(valueAt(overrides, 'input.counterparty'));
      job = overlay(
        { kind, input: isOtherParty ? withValueAt(input, 'marketCredit', undefined) : input },
        overrides,
      );
    }
    const [root] = childrenOf(field, job);
    if (!root) return job;
    const kind = findKind(String(valueAt(job, 'kind')));
    return withValueAt(
      job,
      'input',
      await this.input(kind, root, valueAt(job, 'input'), joinPath(path, 'input')),
    );
  }

  /** Typed credit quotes are evidence too. Rows that are not valid are left to the job's refusal. */
  private typedQuotes(field: Field, type: DataType, rows: unknown, path: string, scope: Scope): void {
    const isQuotes = type === 'cds-quotes' || type === 'bond-quotes' || type === 'default-rates';
    if (!isQuotes || !Array.isArray(rows) || !rows.every(isObject)) return;
    if (valueAt(this.job.request, path) !== rows) return;
    const set = { type, content: rows, name: 'Typed', sourceFile: null } as unknown as NamedData;
    addOrigin(scope, originOfData(path, field.label, set));
  }

  private async data(
    field: Field,
    type: DataType,
    reference: JsonObject,
    path: string,
    scope: Scope,
  ): Promise<unknown> {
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
    this.job.caveats.push(...caveatsOfFile(set, path));
    const stored = { dataset: set.hash, ...window };
    this.job.dataSets.push({ field: path, set });
    addOrigin(scope, originOfData(path, field.label, set, reference));
    this.rewrite(path, stored);
    return field.control === 'table' ? set.content : stored;
  }
}

export async function resolveJob(kind: JobKind, request: unknown, sources: Sources): Promise<ResolvedJob> {
  const resolver = new Resolver(request, sources);
  resolver.job.input = await resolver.input(kind, describe(kind.schema), request, '');
  if (kind.fromLinks && isObject(resolver.job.input)) {
    const links = resolver.linked.map(({ field, source }) => ({ ...source(), field }));
    // The fields that it adds stay out of the request, and their warnings have come with the links already.
    const further = new Resolver({}, sources);
    const added = await further.input(
      kind,
      describe(kind.schema),
      kind.fromLinks(resolver.job.input, links),
      '',
    );
    resolver.job.input = overlay(resolver.job.input, added);
    resolver.job.dataSets.push(...further.job.dataSets);
  }
  // A study's jobs, and the saved job that one repeats, may name a source twice.
  const origins = new Map(resolver.job.origins.map((origin) => [origin.field, origin]));
  resolver.job.caveats.unshift(...examplesAmongData(resolver.examples, resolver.job.origins));
  return { ...resolver.job, origins: [...origins.values()] };
}
