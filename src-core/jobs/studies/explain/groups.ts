/** Sorts the inputs on which two jobs differ into named causes, and those into groups, by the fields' roles. */
import type { Field, Role } from '../../framework/form.ts';
import { isObject, joinPath, valueAt } from '../../framework/paths.ts';
import { childrenOf, formFor, formIndex } from '../../framework/walk.ts';

const GROUPS = ['Contract', 'Market', 'Volatility', 'Credit', 'Other'] as const;

/** A cause is named by its `word`, after whoever it belongs to. Without one it takes its field's label. */
const ROLES: Record<Role, { group: (typeof GROUPS)[number]; word?: string }> = {
  contract: { group: 'Contract' },
  time: { group: 'Contract' },
  spot: { group: 'Market', word: 'spot' },
  dividend: { group: 'Market', word: 'dividend yield' },
  drift: { group: 'Market', word: 'expected return' },
  rate: { group: 'Market' },
  volatility: { group: 'Volatility', word: 'volatility' },
  credit: { group: 'Credit', word: 'spread' },
  recovery: { group: 'Credit', word: 'recovery' },
  correlation: { group: 'Credit', word: 'correlation' },
  preference: { group: 'Other' },
  numerical: { group: 'Other' },
};

/** One input that differs. */
export interface ChangedInput {
  path: string;
  /** With the labels of the groups that hold it. */
  label: string;
  /** "Birch’s spread". */
  cause: string;
  group: (typeof GROUPS)[number];
}

interface Place {
  path: string;
  labels: string[];
  /** Of the fields that hold it, outermost first. */
  roles: Role[];
  /** The entry of a list, or else the outermost group. */
  owner?: string;
}

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
const namesIn = (list: unknown) => Array.isArray(list) && list.map((entry) => valueAt(entry, 'name'));

/** Two values can be mixed field by field only when they take one form, and two lists when they hold the same names. */
function mixable(field: Field, a: unknown, b: unknown): boolean {
  if (field.control === 'either' && formIndex(field.forms, a) !== formIndex(field.forms, b)) return false;
  const form = formFor(field, a);
  if (form.control === 'list') return Array.isArray(a) && same(namesIn(a), namesIn(b));
  return form.control === 'group' && isObject(a) && isObject(b);
}

/** Whatever describes a counterparty is credit, its own volatility included. */
function sorted({ path, labels, roles, owner }: Place): ChangedInput {
  const role = roles.at(-1);
  const { group, word } = role ? ROLES[role] : { group: 'Other' as const, word: undefined };
  const isCredit = roles.includes('credit');
  const isOwned = owner !== undefined && (word || isCredit);
  return {
    path,
    label: labels.join(' › '),
    cause: isOwned ? `${owner}’s ${word ?? labels.at(-1)?.toLowerCase()}` : labels[0],
    group: isCredit ? 'Credit' : group,
  };
}

function differences(field: Field, a: unknown, b: unknown, outer: Place): ChangedInput[] {
  if (same(a, b)) return [];
  const form = formFor(field, a ?? b);
  const place = { ...outer, roles: form.role ? [...outer.roles, form.role] : outer.roles };
  if (!mixable(field, a, b)) return [sorted(place)];
  const children = childrenOf(form, a);
  const found = children.map((child) =>
    differences(child, valueAt(a, child.key), valueAt(b, child.key), {
      ...place,
      path: joinPath(place.path, child.key),
      labels: [...place.labels, child.label],
      owner:
        form.control === 'list'
          ? String(valueAt(a, `${child.key}.name`) ?? `${child.label} ${Number(child.key) + 1}`)
          : (place.owner ?? place.labels[0]),
    }),
  );
  // A field that comes and goes with a switch moves with that switch.
  return children.flatMap(({ when }, index) => {
    const [governor] = found[children.findIndex(({ key }) => key === when?.field)] ?? [];
    return found[index].map((own) =>
      governor ? { ...own, cause: governor.cause, group: governor.group } : own,
    );
  });
}

export interface ChangedGroup {
  name: ChangedInput['group'];
  fields: ChangedInput[];
}

export function changedGroups(root: Field, from: unknown, to: unknown): ChangedGroup[] {
  const changed = differences(root, from, to, { path: '', labels: [], roles: [] });
  return GROUPS.map((name) => ({ name, fields: changed.filter(({ group }) => group === name) })).filter(
    ({ fields }) => fields.length > 0,
  );
}

/** Each cause of a group costs a price, so beyond this many the last ones go together. */
const MOST_CAUSES = 24;

export function causesIn({ name, fields }: ChangedGroup): { name: string; fields: ChangedInput[] }[] {
  const names = [...new Set(fields.map(({ cause }) => cause))];
  const kept = names.length > MOST_CAUSES ? names.slice(0, MOST_CAUSES - 1) : names;
  const rest = {
    name: `Other ${name.toLowerCase()} inputs`,
    fields: fields.filter(({ cause }) => !kept.includes(cause)),
  };
  return [
    ...kept.map((own) => ({ name: own, fields: fields.filter(({ cause }) => cause === own) })),
    ...(rest.fields.length > 0 ? [rest] : []),
  ];
}
