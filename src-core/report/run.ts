import type { Caveat } from '../errors.ts';
import type { DataType } from '../market/data-set.ts';
import type { DataSummary } from './data-set.ts';
import type { Figure, Method, Presentation, Table } from './presentation.ts';

export interface DataSetInfo extends DataSummary {
  id: number;
  type: DataType;
  name: string;
  /** SHA-256 of the content. Inputs refer to a data set by it. */
  hash: string;
  sourceFile: string;
  /** SHA-256 of the file. */
  sourceHash: string;
  importedAt: string;
  warnings: string[];
  /** Counted from 1. */
  version: number;
  /** The id of the newest version, unless this is it. */
  newer: number | null;
  /** Where its file can be read again. */
  path: string | null;
  /** What it changed of the past values in the version before. */
  revision: string | null;
}

/** On the calibrations and the book that a desk expands into. */
export const STEP_TAG = 'desk step';

/** Whom a desk's step is about. Its name is like "GS: credit curve on 2022-12-28", unless the user has changed it. */
export const subjectOfStep = ({ name, tags }: { name: string; tags?: string[] }) =>
  tags?.includes(STEP_TAG) && name.includes(': ') ? name.slice(0, name.lastIndexOf(': ')) : undefined;

/** All that a user may change about a run. */
export interface RunLabels {
  name: string;
  note: string;
  tags: string[];
  starred: boolean;
}

export interface RunSummary extends RunLabels {
  id: number;
  kind: string;
  /** ISO 8601, in UTC. */
  createdAt: string;
  headline: Figure[];
  warningCount: number;
}

/** A block of the input that came from another run. */
export interface RunLink {
  field: string;
  run: number;
  name: string;
  kind: string;
}

/** A history, a chain, a curve or a list of quotes that a result rests on. */
export interface Evidence {
  /** The path and the label of the field that took it, in the run that read it: "Share prices". */
  field: string;
  label: string;
  type: DataType;
  /** Of the data set. */
  name: string;
  /** Null for rows that were typed. */
  file: string | null;
  /** The date of the last observation used, or of the quotes, where the data tells it. */
  asOf: string | null;
  /** What was used, in words: "172.95, the last of 2,610 prices from 2015-01-02" or "1Y 45 bp, 5Y 85 bp". */
  detail: string;
}

/** Where one part of an input came from: a linked run, or a data set. */
export interface Origin {
  /** Its path in the input, by which `links` and `dataSets` give the run or the data set. */
  field: string;
  /** "Counterparty". */
  label: string;
  /** The company, index or data set that it describes. */
  name: string;
  asOf: string | null;
  /** The name of the linked run. Null for data that was read directly. */
  run: string | null;
  /** All the data behind it, however many links away. */
  evidence: Evidence[];
  /** The linked values that were typed over. Each `value` is the run's own, and `used` is the user's. */
  overridden: (Figure & { path: string; used: Figure['value'] })[];
}

export interface Run extends RunSummary {
  /** The same in every workspace that the run is copied to. */
  uid: string;
  /** The input as it was asked for, with its links. */
  request: unknown;
  /** The input as it was computed: links resolved and defaults filled in. */
  input: unknown;
  result: unknown;
  warnings: string[];
  /** The warnings in coded form, in the same order. Those of linked runs are among them. */
  caveats: Caveat[];
  origins: Origin[];
  links: RunLink[];
  dataSets: (DataSetInfo & { field: string })[];
  seed: number | null;
  version: string;
  elapsedMs: number;
}

/** The group of an input that is in none. */
export const UNGROUPED = 'General';

/** One input value, labelled. */
export interface InputRow extends Figure {
  path: string;
  /** The labels of the groups that hold it: "Stock › Own variance". */
  group: string;
}

/** A run with all that is needed to show it. */
export interface RunView extends Run {
  deleted: boolean;
  title: string;
  method: Method;
  /** Of the jobs that a study is built on. */
  innerMethods: { title: string; method: Method }[];
  presentation: Presentation;
  inputs: InputRow[];
  inputTables: (Table & { path: string })[];
  /** The data sets of the runs that this one drew on. */
  inheritedData: DataSetInfo[];
}
