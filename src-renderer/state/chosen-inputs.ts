/** The inputs that a study varies, kept by name so that they stay with their entry of a list. */
import type { NumericInput } from '../../src-core/jobs/framework/numeric-inputs.ts';
import { isObject, valueAt } from '../../src-core/jobs/framework/paths.ts';
import { isPosition } from '../forms/context.ts';

/** The label is kept beside a path that counts entries. */
export interface Chosen {
  field: string;
  label?: string;
}

export const choose = ({ path, label, every }: NumericInput): Chosen => ({
  field: path,
  label: every && label,
});

/** Finds the input again after entries before it were removed. If it has gone, its label is left for the job to refuse. */
export function followed<Own extends Chosen>(chosen: Own, numbers: NumericInput[]): Own {
  const { label } = chosen;
  return label
    ? { ...chosen, field: numbers.find((number) => number.label === label)?.path ?? label }
    : chosen;
}

/** The text of a study's own input. Only a change in it may start the study again. */
export const requestOf = (study: object) =>
  JSON.stringify(study, (key, value: unknown) => (key === 'label' ? undefined : value));

/** The path of the entry of a list that this one leads through, or else the path itself. */
function entryOf(path: string): string {
  const keys = path.split('.');
  return keys.slice(0, keys.findIndex(isPosition) + 1 || undefined).join('.');
}

/** A saved study, with the labels that `requestOf` left out. A row that `draft` takes from elsewhere gets none. */
export function labelled(study: unknown, numbers: NumericInput[], draft: unknown): unknown {
  return JSON.parse(JSON.stringify(study), (_, value: unknown) => {
    if (!isObject(value)) return value;
    const number = numbers.find(({ path }) => path === value.field);
    const entry = number && valueAt(draft, entryOf(number.path));
    return number && entry !== undefined ? { ...value, ...choose(number) } : value;
  });
}
