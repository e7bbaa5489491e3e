import { createContext } from 'svelte';
import type { Problem } from '../../src-core/errors.ts';
import type { Field } from '../../src-core/jobs/framework/form.ts';

/** What every control of one form shares. */
export interface Form {
  readonly problems: Problem[];
  set(path: string, value: unknown): void;
  /** Shows this field's help. */
  explain(field: Field): void;
}

export const [getForm, setForm] = createContext<Form>();

export interface ControlProps<Control extends Field['control'] = Field['control']> {
  field: Field & { control: Control };
  path: string;
  /** What the draft holds here. */
  value: unknown;
  /** What a linked run supplies here. */
  inherited?: unknown;
}

export const isWithin = ({ field }: Problem, path: string) => `${field}.`.startsWith(`${path}.`);

/** A message without what only job files need: the field's path, and decimals beside percentages. */
export function plainMessage({ message, field }: Problem): string {
  return message.replace(` (${field})`, '').replace(/-?[\d.]+(?:e-?\d+)? \((-?[\d.,e-]+(?:%| bp))\)/g, '$1');
}
