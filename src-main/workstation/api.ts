/** The one API that every front end calls: each method's parameters, checked on arrival, and its result. */
import { z } from 'zod';
import type { Caveat, Problem } from '../../src-core/errors.ts';
import { readOptionsSchema, type Reading } from '../../src-core/import/reading.ts';
import type { Field } from '../../src-core/jobs/framework/form.ts';
import type { JobKind } from '../../src-core/jobs/framework/job-kind.ts';
import type { Supported } from '../../src-core/jobs/framework/pricer.ts';
import type { Offer } from '../../src-core/jobs/framework/slots.ts';
import type { Comparison } from '../../src-core/report/comparison.ts';
import type { DataSummary } from '../../src-core/report/data-set.ts';
import type { Chart, Presentation } from '../../src-core/report/presentation.ts';
import type { DataSetInfo, Origin, RunSummary, RunView } from '../../src-core/report/run.ts';
import { backupParameters, type BackupResults } from './backup-api.ts';
import { deskParameters, type DeskResults } from './desk/api.ts';
import { reportOptions } from './report-options.ts';

export const EXPORT_FORMATS = ['pdf', 'html', 'xlsx', 'csv', 'json', 'cwbundle'] as const;
export const MAX_COMPARED = 20;
export const MAX_OPEN_FILES = 500;

const id = z.int().positive();
/** An id, or a name. */
const key = z.union([id, z.string().min(1).max(500)]);
const name = z.string().trim().min(1).max(200);
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'must be bytes');
const none = z.strictObject({});

export const labelsSchema = z
  .strictObject({ name, note: z.string().max(20_000), tags: z.array(name).max(50), starred: z.boolean() })
  .partial();

const runQuery = z
  .strictObject({
    search: z.string().max(500),
    kinds: z.array(z.string()).max(100),
    tag: z.string(),
    starred: z.boolean(),
    deleted: z.boolean(),
    withoutTag: z.string(),
    sort: z.enum(['id', 'createdAt', 'name', 'kind', 'answer']),
    ascending: z.boolean(),
    limit: z.int().min(0),
    offset: z.int().min(0),
  })
  .partial();

const comparisonOptions = { baseline: key.optional(), differencesOnly: z.boolean().optional() };

export const parameters = {
  ...backupParameters,
  ...deskParameters,
  'workspace.describe': none,
  'workspace.remember': z.strictObject({ key: name, value: z.json() }),
  /** `brief` leaves out of each study the forms of the jobs that it takes, which are most of the reply. */
  'kinds.list': z.strictObject({ brief: z.boolean().optional() }),
  'examples.list': none,
  'examples.run': z.strictObject({ name }),
  'examples.draft': z.strictObject({ kind: name }),
  'files.open': z.strictObject({ name: z.string().max(1000), bytes, path: z.string().max(4096).optional() }),
  'files.preview': z.strictObject({ file: id, options: readOptionsSchema }),
  'data.import': z.strictObject({
    file: id,
    options: readOptionsSchema,
    columns: z.array(z.string()).min(1).max(5000).optional(),
    name: name.optional(),
  }),
  'data.list': z.strictObject({ everyVersion: z.boolean().optional() }),
  'data.get': z.strictObject({ dataSet: key }),
  'data.rows': z.strictObject({ dataSet: key }),
  'data.update': z.strictObject({ id, name: name.optional(), deleted: z.boolean().optional() }),
  'jobs.run': z.strictObject({ kind: z.string(), input: z.unknown() }),
  'jobs.interrupted': none,
  'jobs.dismiss': z.strictObject({ id }),
  'runs.save': labelsSchema.extend({ ticket: id }),
  'runs.list': runQuery,
  'runs.facets': none,
  'runs.get': z.strictObject({ run: key }),
  'runs.relabel': labelsSchema.extend({ run: key }),
  'runs.delete': z.strictObject({ runs: z.array(key).min(1), restore: z.boolean().optional() }),
  'runs.offers': z.strictObject({ run: key }),
  'runs.providers': z.strictObject({
    slots: z.array(z.string()).max(50),
    search: z.string().max(500).optional(),
  }),
  'runs.lineage': z.strictObject({ run: key }),
  'runs.compare': z.strictObject({ runs: z.array(key).min(2).max(MAX_COMPARED), ...comparisonOptions }),
  'runs.rerun': z.strictObject({ run: key }),
  'runs.refresh': z.strictObject({
    run: key,
    /** Open files, each of which stands in for the one that has its name, dates apart. */
    files: z.array(id).max(MAX_OPEN_FILES).optional(),
    /** For a desk: this date, and not the last that its files have. */
    asOf: z.iso.date().optional(),
    /** These data sets change, and no file is read. */
    replace: z
      .array(z.strictObject({ old: key, new: key }))
      .min(1)
      .optional(),
  }),
  'runs.newest': z.strictObject({ run: key }),
  'runs.export': z.strictObject({
    /** These runs, or all that match a query. */
    runs: z.union([z.array(key).min(1), runQuery]),
    format: z.enum(EXPORT_FORMATS),
    ...comparisonOptions,
    ...reportOptions,
  }),
  'runs.import': z.strictObject({ file: id }),
};

export type RunQuery = z.infer<typeof runQuery>;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface KindInfo extends Pick<
  JobKind,
  'kind' | 'title' | 'section' | 'purpose' | 'method' | 'example' | 'provides' | 'special'
> {
  form: Field;
  /** For a pricer of options: those that it takes. */
  options?: Supported;
}

export interface RunFacets {
  kinds: string[];
  tags: string[];
}

export interface InterruptedJob {
  id: number;
  kind: string;
  startedAt: string;
  input: unknown;
}

/** A computed job. `runs.save` keeps exactly this result. */
export interface Answer {
  ticket: number;
  name: string;
  presentation: Presentation;
  warnings: string[];
  caveats: Caveat[];
  origins: Origin[];
  offers: Offer[];
  elapsedMs: number;
}

export interface Preview extends Omit<Reading, 'data'> {
  summary: DataSummary | null;
  presentation: Presentation | null;
  /** The rows of a small table, for pasting into a form. */
  rows: object[] | null;
}

export interface RunOffers {
  run: RunSummary;
  offers: Offer[];
}

export interface Lineage {
  run: RunSummary;
  dataSets: (DataSetInfo & { field: string })[];
  /** `fields` are the paths that a source fills, and `labels` their names. */
  sources: (Lineage & { fields: string[]; labels: string[] })[];
}

export interface RerunCheck {
  matches: boolean;
  /** How many values were compared. */
  compared: number;
  /** The largest few. */
  differences: { field: string; saved: unknown; now: unknown }[];
  savedVersion: string;
  version: string;
}

export interface Results extends BackupResults, DeskResults<Preview> {
  'workspace.describe': { file: string; version: string; settings: Record<string, unknown>; runs: number };
  'workspace.remember': null;
  'kinds.list': KindInfo[];
  'examples.list': { name: string; title: string; note: string; topic: string }[];
  'examples.run': RunSummary[];
  /** A kind's example as an input, with its files imported. */
  'examples.draft': unknown;
  'files.open': { file: number; isBundle: boolean };
  'files.preview': Preview;
  'data.import': DataSetInfo[];
  'data.list': DataSetInfo[];
  'data.get': DataSetInfo & { presentation: Presentation };
  /** None for a data set that is not a table. */
  'data.rows': object[];
  'data.update': DataSetInfo;
  'jobs.run': Answer;
  'jobs.interrupted': InterruptedJob[];
  'jobs.dismiss': null;
  'runs.save': RunSummary;
  'runs.list': { runs: RunSummary[]; total: number };
  'runs.facets': RunFacets;
  'runs.get': RunView;
  'runs.relabel': RunSummary;
  'runs.delete': number[];
  'runs.offers': RunOffers;
  'runs.providers': RunOffers[];
  'runs.lineage': Lineage & { usedBy: RunSummary[] };
  'runs.compare': Comparison;
  'runs.rerun': RerunCheck;
  /** The new runs, the one asked for last. None when nothing is newer. */
  'runs.refresh': RunSummary[];
  /** The run's latest refresh, or the run itself. */
  'runs.newest': RunSummary;
  'runs.export': { fileName: string; bytes: Uint8Array; warnings?: string[] };
  'runs.import': { added: RunSummary[]; alreadyHere: number };
}

export type Method = keyof typeof parameters;
export type Parameters<Name extends Method> = z.infer<(typeof parameters)[Name]>;

export interface Progress {
  fraction: number;
  stage: string;
  /** Rough charts of the work so far, which stand until the next ones come. They are no result, and cannot be saved. */
  sketch?: Chart[];
}

/** Errors travel as data, because only a message survives a process boundary. */
export type Reply<Value = unknown> = { value: Value } | { error: Problem & { cancelled?: boolean } };
