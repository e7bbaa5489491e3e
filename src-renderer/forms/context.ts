import { createContext } from 'svelte';
import type { Caveat, Fix, Problem } from '../../src-core/errors.ts';
import type { Field } from '../../src-core/jobs/framework/form.ts';
import type { Offer } from '../../src-core/jobs/framework/slots.ts';
import { isUnder } from '../../src-core/jobs/framework/walk.ts';
import type { RunOffers } from '../../src-main/workstation/api.ts';

/** What every control of one form shares. */
export interface Form {
  readonly root: Field;
  readonly input: unknown;
  readonly problems: Problem[];
  /** Of values that are far from the usual. */
  readonly queries: Caveat[];
  /** The paths of the values that are still the example's, in a form that also has the user's own. */
  readonly examples: string[];
  readonly stepsPerYear: number;
  /** Whether a problem or a query lies here or below. */
  needsLook(path: string): boolean;
  set(path: string, value: unknown): void;
  apply(fix: Fix): void;
  link(field: Field, path: string, source: RunOffers, offer: Offer): void;
  /** What a percentage typed here is a share of. */
  spot(path: string, row?: unknown): number | undefined;
  /** Absent where the job cannot be swept. */
  readonly sweep?: (path: string, values: number[]) => void;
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

/** Whether a step of a path is the position of a table's row or a list's entry. */
export const isPosition = (key: string) => key !== '' && Number.isInteger(Number(key));

export const isInRow = (path: string) => path.split('.').some(isPosition);

export const isWithin = ({ field }: Problem, path: string) => isUnder(field ?? '', path);

/** A message without what only job files need: the field's path, and decimals beside percentages. */
export function plainMessage({ message, field }: Problem): string {
  return message.replace(` (${field})`, '').replace(/-?[\d.]+(?:e-?\d+)? \((-?[\d.,e-]+(?:%| bp))\)/g, '$1');
}

/** Problems of one code in one table or list are of one kind. Those with no code of their own go by their column. */
export function gathered(problems: Problem[]): Problem[][] {
  const kindOf = ({ code, field }: Problem, index: number) => {
    const keys = field?.split('.').map((key) => (isPosition(key) ? '*' : key));
    if (!keys?.includes('*')) return index;
    return code && code !== 'invalid-input' ? `${code} ${keys[0]}` : keys.join('.');
  };
  return [...Map.groupBy(problems, kindOf).values()];
}
