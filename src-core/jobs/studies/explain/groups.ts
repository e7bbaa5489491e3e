/** Sorts the inputs on which two jobs differ into the groups of a waterfall. */
import type { Field } from '../../framework/form.ts';
import { isObject, joinPath, valueAt } from '../../framework/paths.ts';
import { childrenOf, fieldAt, formFor, formIndex } from '../../framework/walk.ts';

export const GROUPS = ['Contract', 'Market', 'Volatility', 'Credit', 'Other'] as const;

export interface ChangedGroup {
  name: (typeof GROUPS)[number];
  /** Dotted paths, and the labels of the fields there. */
  fields: { path: string; label: string }[];
}

/** The first pattern that a path matches decides. What is left, such as a Sharpe bound or an engine, is "Other". */
const PATTERNS: [ChangedGroup['name'], RegExp][] = [
  [
    'Contract',
    /^(option|bond|claim|trades|nettingSets|valuationDate|maturity|tenor|notional|coupon|side|horizon)\b/,
  ],
  [
    'Credit',
    /^(counterpart|firm|correlation\b|quoted|upfront|recovery|hazard|curve|observedSpreads|stockDefaults)/,
  ],
  ['Volatility', /garch|volatilit|marketBeta|jumps/i],
  ['Market', /^(rate|market|proxy|underlyings|\w*stock)/i],
];

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** Two values can be mixed field by field only when they take one form. */
function mixable(field: Field, a: unknown, b: unknown): boolean {
  if (field.control === 'either' && formIndex(field.forms, a) !== formIndex(field.forms, b)) return false;
  const form = formFor(field, a);
  if (form.control === 'list') return Array.isArray(a) && Array.isArray(b) && a.length === b.length;
  return form.control === 'group' && isObject(a) && isObject(b);
}

function differences(
  field: Field,
  a: unknown,
  b: unknown,
  path: string,
  labels: string[],
): ChangedGroup['fields'] {
  if (same(a, b)) return [];
  if (!mixable(field, a, b)) return [{ path, label: labels.join(' › ') }];
  return childrenOf(formFor(field, a), a).flatMap((child) =>
    differences(child, valueAt(a, child.key), valueAt(b, child.key), joinPath(path, child.key), [
      ...labels,
      child.label,
    ]),
  );
}

export function changedGroups(root: Field, from: unknown, to: unknown): ChangedGroup[] {
  const changed = differences(root, from, to, '', []);
  // As a choice, `quote` says how a CDS's credit is given. As a number, it is a dealer's price.
  const isCreditSwitch = (path: string) =>
    path === 'quote' && fieldAt(root, from, path)?.control === 'choice';
  const ownGroup = (path: string) =>
    isCreditSwitch(path) ? 'Credit' : (PATTERNS.find(([, pattern]) => pattern.test(path))?.[0] ?? 'Other');
  // A field that comes and goes with a switch moves with that switch.
  const groupOf = (path: string) => {
    const parent = path.split('.').slice(0, -1).join('.');
    const condition = fieldAt(root, from, path)?.when ?? fieldAt(root, to, path)?.when;
    const governor = condition && joinPath(parent, condition.field);
    return ownGroup(governor && changed.some((other) => other.path === governor) ? governor : path);
  };
  return GROUPS.map((name) => ({
    name,
    fields: changed.filter(({ path }) => groupOf(path) === name),
  })).filter((group) => group.fields.length > 0);
}
