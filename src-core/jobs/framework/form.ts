import type { DataType } from '../../market/data-set.ts';
import type { Unit } from '../../report/presentation.ts';
import type { Slot } from './slots.ts';

/** What a field means to a study or a report. A field with none has that of the group that holds it. */
export type Role =
  | 'contract'
  | 'time'
  | 'spot'
  | 'dividend'
  | 'drift'
  | 'rate'
  | 'volatility'
  | 'credit'
  | 'recovery'
  | 'correlation'
  | 'preference'
  | 'numerical';

/** What a schema says about a field, beyond which values are valid. */
export interface FieldNotes {
  /** The plain name: "Strike". */
  label: string;
  symbol?: string;
  help?: string;
  role?: Role;
  /** The usual range of a number, in plain decimals. A value outside it is queried, and not refused. */
  plausible?: [low: number, high: number];
  /** The data or run here describes the same company as that of the job's other fields so marked. */
  sameName?: boolean;
  /** The job's market index, on which its GARCH stocks and counterparties load. */
  isMarketIndex?: boolean;
  /**
   * For a correlation with a firm's assets: the top-level field that is its stock. If that is a list, the stock is
   * the entry that the firm's owner names in its field `namedBy`, or else all of them. `when` is of the top level too.
   */
  correlates?: { stock: string; namedBy?: string; when?: FieldNotes['when'] };
  /** What a new form starts with, where that is not the default of job files. */
  start?: unknown;
  /** A group of per-step parameters, which the window sums up in annual terms. */
  summary?: 'garch' | 'trigger';
  /** For a list: the column of a top-level table that refers to its entries by name. */
  namedIn?: { table: string; column: string };
  /** Folded away at first: a group starts closed, and any other field goes under "More". */
  advanced?: boolean;
  /** The field applies only while the sibling `field` holds one of these values or, with no `is`, is given. */
  when?: { field: string; is?: (string | boolean)[] };
  /** With `when`: the schema lets it be left out only because it does not always apply. */
  needed?: boolean;
  /** A sibling that says the same in another way. Linking this field clears it. */
  insteadOf?: string;
  /** The blocks that `{run: id}` may put here, in order of preference. */
  slots?: Slot[];
}

export interface Choice {
  value: string;
  label: string;
}

export type FieldShape =
  | { control: 'number'; unit: Unit }
  | { control: 'text' | 'date' | 'switch' | 'numbers' }
  | { control: 'choice'; choices: Choice[] }
  | { control: 'group'; fields: Field[] }
  /** Rows, typed or pasted. With `data`, a file or a data set may supply them. */
  | { control: 'table'; columns: Field[]; data?: DataType }
  /** Several of one field, each of which may be nested or linked to a run. */
  | { control: 'list'; item: Field }
  /** A data set, which stays a reference in the stored input. */
  | { control: 'data'; data: DataType; windowed: boolean }
  /** A whole job, `{kind, input}`, with the form of each kind that it may be. */
  | { control: 'job'; kinds: Record<string, Field> }
  /** One of several forms, such as a flat rate or a curve. */
  | { control: 'either'; forms: Field[] };

/** An input schema as plain data. Forms, messages, help, comparisons and reports are drawn from it. */
export type Field = FieldNotes & FieldShape & { key: string; optional: boolean; default?: unknown };
