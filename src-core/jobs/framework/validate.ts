import type { z } from 'zod';
import { Refusal, type Problem } from '../../errors.ts';
import { inWords } from '../../report/format.ts';
import { describe } from './fields.ts';
import type { Field } from './form.ts';
import { isIndex, isObject, joinPath, valueAt } from './paths.ts';
import { applies, childrenOf, fieldAt, formFor, formIndex } from './walk.ts';

type Issue = z.core.$ZodIssue;

const MAX_PROBLEMS = 1000;

const EXPECTED: Record<Field['control'], string> = {
  number: 'a number',
  text: 'text',
  date: 'a date such as 2024-06-28',
  switch: 'true or false',
  choice: 'text',
  group: 'an object',
  table: 'a list of rows',
  list: 'a list',
  numbers: 'a list of numbers',
  data: 'a data set: {"file": …} or {"dataset": …}',
  job: 'a job: {"kind": …, "input": …} or {"run": …}',
  either: '',
};

function expected(field: Field): string {
  if (field.control === 'either') return [...new Set(field.forms.map(expected))].join(' or ');
  return field.control === 'number' && field.unit === 'integer' ? 'a whole number' : EXPECTED[field.control];
}

/** A value as job files hold it and, for percentages and basis points, also as the window shows it. */
function quote(value: unknown, field?: Field): string {
  const scaled = field?.control === 'number' && (field.unit === 'percent' || field.unit === 'bp');
  if (typeof value === 'number')
    return scaled && value !== 0 ? `${value} (${inWords(value, field.unit, 12)})` : `${value}`;
  const json = JSON.stringify(value) ?? 'nothing';
  return json.length > 40 ? `${json.slice(0, 39)}…` : json;
}

function complaint(issue: Issue, field: Field | undefined, value: unknown): string {
  if (value === undefined && issue.code !== 'custom')
    return field?.control === 'list' ? 'must have at least one entry' : 'is required';
  const form = field && formFor(field, value);
  const got = `, not ${quote(value, form)}`;
  switch (issue.code) {
    case 'too_small':
      if (issue.origin === 'array')
        return `needs at least ${issue.minimum} row${issue.minimum === 1 ? '' : 's'}`;
      if (issue.origin === 'string') return 'must not be empty';
      // A bound that only keeps the arithmetic away from zero would puzzle whoever typed a negative amount.
      if (issue.minimum > 0 && issue.minimum < 1e-8 && Number(value) <= 0) return `must be above 0${got}`;
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${quote(Number(issue.minimum), form)}${got}`;
    case 'too_big':
      if (issue.origin === 'array') return `can have at most ${issue.maximum} rows`;
      if (issue.origin === 'string') return `can have at most ${issue.maximum} characters`;
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${quote(Number(issue.maximum), form)}${got}`;
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}${got}`;
    case 'invalid_type':
    case 'invalid_union':
      if (issue.code === 'invalid_union' && !field) return issue.message + got;
      if (issue.code === 'invalid_type' && issue.expected === 'object' && field?.control === 'table')
        return `must be an object${got}`;
      return `must be ${field ? expected(field) : 'of another type'}${got}`;
    default:
      return issue.message + (typeof value === 'object' || value === undefined ? '' : got);
  }
}

/** "Strike (option.strike)", "Spread in row 3 (quotes.2.spread)" or "Spot of IBM (underlyings.0.spot)". */
function subject(field: Field | undefined, path: string, root?: Field, input?: unknown): string {
  if (!path) return 'The input';
  if (!field) return path;
  const keys = path.split('.');
  const at = keys.findLastIndex(isIndex);
  if (at < 0) return `${field.label} (${path})`;
  const holder = root && fieldAt(root, input, keys.slice(0, at).join('.'));
  const name = valueAt(input, [...keys.slice(0, at + 1), 'name'].join('.'));
  if (holder?.control === 'list' && holder.item.control === 'job') return `${field.label} (${path})`;
  const isNamed = holder?.control === 'list' && typeof name === 'string' && name && keys.at(-1) !== 'name';
  return `${field.label} ${isNamed ? `of ${name.slice(0, 60)}` : `in row ${Number(keys[at]) + 1}`} (${path})`;
}

function explain(issues: Issue[], root: Field, input: unknown, parent = ''): Problem[] {
  // A misspelt key also leaves its field missing; the misspelling is the better clue.
  const isUnknown = (issue: Issue) => Number(issue.code === 'unrecognized_keys');
  return issues
    .toSorted((a, b) => isUnknown(b) - isUnknown(a))
    .slice(0, MAX_PROBLEMS)
    .flatMap((issue): Problem[] => {
      const path = issue.path.reduce<string>((joined, key) => joinPath(joined, String(key)), parent);
      const field = fieldAt(root, input, path);
      const value = valueAt(input, path);
      if (issue.code === 'unrecognized_keys') {
        const unknown = joinPath(path, issue.keys[0]);
        const known =
          field && field.control !== 'job' ? childrenOf(formFor(field, value)).map((child) => child.key) : [];
        const remedy = known.length > 0 ? ` The fields here are ${known.join(', ')}.` : '';
        return [{ message: `Unknown field ${unknown}.${remedy}`, field: unknown }];
      }
      if (issue.code === 'invalid_union' && field?.control === 'either') {
        const ofForm = issue.errors[formIndex(field.forms, value)];
        if (ofForm?.length) return explain(ofForm, root, input, path);
      }
      // A check may give its issue a code and a fix, as its `params`.
      const { params } = issue as { params?: Pick<Problem, 'code' | 'fix'> };
      const message = `${subject(field, path, root, input)} ${complaint(issue, field, value)}.`;
      return [{ message, field: path || null, ...params }];
    });
}

/** Refuses a field that was given although its `when` condition fails: it would be silently ignored. */
function refuseIdleFields(field: Field, value: unknown, path: string): void {
  const form = formFor(field, value);
  if (form.control === 'list' || form.control === 'job') {
    for (const child of childrenOf(form, value))
      refuseIdleFields(child, valueAt(value, child.key), joinPath(path, child.key));
  }
  if (form.control !== 'group' || !isObject(value)) return;
  for (const child of form.fields) {
    const childPath = joinPath(path, child.key);
    if (value[child.key] === undefined) continue;
    if (applies(child, form.fields, value)) refuseIdleFields(child, value[child.key], childPath);
    else if (child.when && child.default === undefined) {
      const condition = `${joinPath(path, child.when.field)} is ${child.when.is?.join(' or ') ?? 'given'}`;
      throw new Refusal(`${subject(child, childPath)} applies only when ${condition}.`, childPath);
    }
  }
}

/** An optional list with no entries counts as left out, since that is how a script says "none". */
function withoutEmptyLists(field: Field, value: unknown): unknown {
  const form = formFor(field, value);
  if (form.control === 'list' && Array.isArray(value))
    return value.map((entry) => withoutEmptyLists(form.item, entry));
  if ((form.control !== 'group' && form.control !== 'job') || !isObject(value)) return value;
  const children = childrenOf(form, value);
  const kept = Object.entries(value).flatMap(([key, entry]) => {
    const child = children.find((candidate) => candidate.key === key);
    if (!child) return [[key, entry]];
    const isList = ['table', 'list', 'numbers'].includes(child.control);
    const isNone = isList && Array.isArray(entry) && entry.length === 0;
    return isNone && child.optional && child.default === undefined
      ? []
      : [[key, withoutEmptyLists(child, entry)]];
  });
  return Object.fromEntries(kept);
}

/** The input with its defaults filled in. A check's own message continues the sentence: "must be below the debt". */
export function validate<Input>(schema: z.ZodType<Input>, given: unknown): Input {
  const root = describe(schema);
  const input = withoutEmptyLists(root, given);
  const parsed = schema.safeParse(input);
  if (!parsed.success) {
    const [first, ...others] = explain(parsed.error.issues, root, input);
    throw Refusal.of({ ...first, others });
  }
  refuseIdleFields(root, input, '');
  return parsed.data;
}

/** For a field that the schema leaves optional but this input needs. `name` is its label, `reason` ends the sentence. */
export function required<Value>(
  value: Value | undefined,
  field: string,
  name: string,
  reason: string,
): Value {
  if (value === undefined) throw new Refusal(`${name} (${field}) is required ${reason}.`, field);
  return value;
}
