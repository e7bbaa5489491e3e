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
}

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

export interface Run extends RunSummary {
  /** The same in every workspace that the run is copied to. */
  uid: string;
  /** The input as it was asked for, with its links. */
  request: unknown;
  /** The input as it was computed: links resolved and defaults filled in. */
  input: unknown;
  result: unknown;
  warnings: string[];
  links: RunLink[];
  dataSets: (DataSetInfo & { field: string })[];
  seed: number | null;
  version: string;
  elapsedMs: number;
}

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
