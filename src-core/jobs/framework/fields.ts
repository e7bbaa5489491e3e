/** Builders of input schemas. Each is a zod schema that also knows its label, unit and help. */
import { z } from 'zod';
import type { Chain, DataType } from '../../market/data-set.ts';
import { isIsoDate } from '../../market/dates.ts';
import type { Unit } from '../../report/presentation.ts';
import type { Field, FieldNotes, FieldShape } from './form.ts';
import { isObject } from './paths.ts';

const declared = new WeakMap<z.core.$ZodType, FieldNotes & FieldShape>();

export function declare<Schema extends z.ZodType>(schema: Schema, field: FieldNotes & FieldShape): Schema {
  declared.set(schema, field);
  return schema;
}

/** What a builder declared about this schema, or about the one that it adds a check to. */
export function declaredField(schema: z.core.$ZodType): (FieldNotes & FieldShape) | undefined {
  return declared.get(schema) ?? (schema._zod.parent && declaredField(schema._zod.parent));
}

/** The plain description of a schema made by these builders, seen through `.optional()`, `.default()` and checks. */
export function describe(schema: z.core.$ZodType, key = ''): Field {
  if (schema instanceof z.ZodOptional) return { ...describe(schema.unwrap(), key), optional: true };
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return { ...describe(schema.unwrap(), key), optional: false, default: schema.def.defaultValue };
  }
  const field = declaredField(schema);
  if (field) return { ...field, key, optional: false };
  throw new Error(`The schema of "${key}" was not made by a field builder`);
}

const describeAll = (shape: z.ZodRawShape) =>
  Object.entries(shape).map(([key, schema]) => describe(schema, key));

/** Add bounds with zod: `number({…}).positive().max(50)`. They are in plain decimals, whatever the unit. */
export function number(notes: FieldNotes & { unit: Unit }) {
  return declare(notes.unit === 'integer' ? z.number().int() : z.number(), { ...notes, control: 'number' });
}

export function text(notes: FieldNotes) {
  return declare(z.string().min(1).max(200), { ...notes, control: 'text' });
}

export function date(notes: FieldNotes) {
  return declare(z.string().refine(isIsoDate, 'must be a date such as 2024-06-28'), {
    ...notes,
    control: 'date',
  });
}

export function toggle(notes: FieldNotes) {
  return declare(z.boolean(), { ...notes, control: 'switch' });
}

/** `labels` maps each value to its name. */
export function choice<const Value extends string>(notes: FieldNotes, labels: Record<Value, string>) {
  const values = Object.keys(labels) as [Value, ...Value[]];
  const choices = values.map((value) => ({ value, label: labels[value] }));
  return declare(z.enum(values), { ...notes, control: 'choice', choices });
}

/** Unknown keys are refused. Use `.prefault({})` for a group whose fields all have defaults. */
export function group<Shape extends z.ZodRawShape>(notes: FieldNotes, shape: Shape) {
  return declare(z.strictObject(shape), { ...notes, control: 'group', fields: describeAll(shape) });
}

export function table<Shape extends z.ZodRawShape>(notes: FieldNotes & { data?: DataType }, columns: Shape) {
  return declare(z.array(z.strictObject(columns)).min(1), {
    ...notes,
    control: 'table',
    columns: describeAll(columns),
  });
}

/** For entries that are too deep for a table's row, or that may come from runs. The item's label names one: "Counterparty". */
export function list<Item extends z.ZodType>(notes: FieldNotes, item: Item) {
  return declare(z.array(item).min(1), { ...notes, control: 'list', item: describe(item) });
}

export function numbers(notes: FieldNotes) {
  return declare(z.array(z.number()).min(1), { ...notes, control: 'numbers' });
}

export interface InnerJob {
  kind: string;
  input: unknown;
}

/** A whole job of one of these kinds. `{run: id}` stands for the job of a saved run. */
export function job(notes: FieldNotes, kinds: { kind: string; schema: z.ZodType }[]) {
  const [first, ...others] = kinds.map(({ kind, schema }) =>
    z.strictObject({ kind: z.literal(kind), input: schema }),
  );
  const forms = Object.fromEntries(kinds.map(({ kind, schema }) => [kind, describe(schema)]));
  const schema = z.discriminatedUnion('kind', [first, ...others], {
    error: ({ input }) => (isObject(input) ? `must be one of ${Object.keys(forms).join(', ')}` : undefined),
  });
  return declare(schema as z.ZodType<InnerJob, InnerJob>, { ...notes, control: 'job', kinds: forms });
}

/** Each form's own label names it in the window: "Flat", "Curve". */
export function either<const Forms extends [z.ZodType, z.ZodType, ...z.ZodType[]]>(
  notes: FieldNotes,
  forms: Forms,
) {
  return declare(z.union(forms), { ...notes, control: 'either', forms: forms.map((form) => describe(form)) });
}

/** By the time a job runs, a file has become a data set and `dataset` is the hash of its content. */
export interface DataReference<Type extends DataType> {
  dataset: string;
  from?: string;
  to?: string;
  /** Dates to leave out, such as bad ticks. */
  omit?: string[];
  /** Never set: it lets `context.data` know the type. */
  readonly _type?: Type;
}

/** Prices, or CDS spreads as decimals. Dates read like 2024-06-28 and ascend. */
export interface History {
  /** What results and warnings call it. */
  name?: string;
  dates: string[];
  values: number[];
}

/** What a program gives the library in place of a data set. */
interface InlineData {
  prices: History;
  spreads: History;
  returns: Omit<History, 'dates'> & Partial<History>;
  chain: Partial<Chain> & Pick<Chain, 'quotes'>;
}

/** A history, which may be cut to `from` and `to` and have dates to `omit`, or a chain. */
export function data<Type extends 'prices' | 'spreads' | 'returns' | 'chain'>(notes: FieldNotes, type: Type) {
  const windowed = type !== 'chain';
  const day = (label: string) => date({ label });
  const window = {
    from: day('From').optional(),
    to: day('To').optional(),
    omit: z.array(day('Left out')).optional(),
  };
  const schema = z.strictObject({ dataset: z.string(), ...(windowed ? window : {}) });
  return declare(schema as z.ZodType as z.ZodType<DataReference<Type>, InlineData[Type]>, {
    ...notes,
    control: 'data',
    data: type,
    windowed,
  });
}
