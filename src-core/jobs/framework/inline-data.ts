/** Histories and chains that a program writes into an input, where a job file would name a file. */
import { z } from 'zod';
import { OPTION_TYPES } from '../../contracts/contract.ts';
import { Refusal } from '../../errors.ts';
import type { DataType, ReturnSeries } from '../../market/data-set.ts';
import { isIsoDate } from '../../market/dates.ts';
import type { JobData } from './execute.ts';
import type { Field } from './form.ts';
import { isDataReference, isLink, joinPath, valueAt, withValueAt } from './paths.ts';
import { childrenOf, formFor } from './walk.ts';

const date = z.string().refine(isIsoDate, 'must be a date such as 2024-06-28');
const ifKnown = <Schema extends z.ZodType>(schema: Schema) => schema.nullable().default(null);

function checkDates({ dates, values }: ReturnSeries, context: z.RefinementCtx): void {
  if (!dates) return;
  const refuse = (path: PropertyKey[], message: string) =>
    context.addIssue({ code: 'custom', path, message });
  const early = dates.findIndex((day, i) => i > 0 && day <= dates[i - 1]);
  if (early > 0) refuse(['dates', early], `must be later than the date before it, ${dates[early - 1]}`);
  if (values.length !== dates.length)
    refuse(['values'], `must hold one value for each of the ${dates.length} dates`);
}

const named = { name: z.string().optional() };
const history = z
  .strictObject({ ...named, dates: z.array(date).min(1), values: z.array(z.number().positive()) })
  .superRefine(checkDates);
const returns = z
  .strictObject({ ...named, dates: ifKnown(z.array(date).min(1)), values: z.array(z.number()).min(1) })
  .superRefine(checkDates);

const quote = z.strictObject({
  expiry: date,
  type: z.enum(OPTION_TYPES),
  strike: z.number().positive(),
  bid: z.number().min(0),
  ask: z.number().min(0),
});

const chain = z.strictObject({
  underlying: ifKnown(z.string()),
  quoteDate: ifKnown(date),
  spot: ifKnown(z.number().positive()),
  exercise: ifKnown(z.enum(['american', 'european'])),
  rate: ifKnown(z.number()),
  dividendYield: ifKnown(z.number()),
  quotes: z.array(quote).min(1),
});

function parse<Value>(schema: z.ZodType<Value>, value: unknown, path: string): Value {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const field = [path, ...issue.path].join('.');
  throw new Refusal(`${field}: ${issue.message}.`, field);
}

function dataSetOf(type: DataType, value: unknown, path: string): JobData[string] {
  if (type === 'prices' || type === 'spreads') {
    const { name = path, ...content } = parse(history, value, path);
    return { type, name, content };
  }
  if (type === 'returns') {
    const { name = path, ...content } = parse(returns, value, path);
    return { type, name, content };
  }
  const content = parse(chain, value, path);
  return { type: 'chain', name: content.underlying ?? path, content };
}

/** The input with a reference in place of each history and chain, and the data sets that those name. */
export function liftInlineData(root: Field, given: unknown): { input: unknown; data: JobData } {
  const data: JobData = {};
  let input = given;
  const visit = (field: Field, path: string) => {
    const value = valueAt(given, path);
    if (value === undefined) return;
    if (isLink(value) || isDataReference(value)) {
      throw new Refusal(
        `The library reads no files and no saved runs. Give the values of ${path} themselves.`,
        path,
      );
    }
    const form = formFor(field, value);
    if (form.control === 'data') {
      data[path] = dataSetOf(form.data, value, path);
      input = withValueAt(input, path, { dataset: path });
    } else for (const child of childrenOf(form, value)) visit(child, joinPath(path, child.key));
  };
  for (const child of childrenOf(root)) visit(child, child.key);
  return { input, data };
}
