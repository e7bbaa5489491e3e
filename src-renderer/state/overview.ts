/** One contract and one counterparty, from which the input of every model that applies is made. */
import { typesIn } from '../../src-core/contracts/contract.ts';
import type { Field, Role } from '../../src-core/jobs/framework/form.ts';
import {
  isLink,
  isObject,
  overlay,
  valueAt,
  withValueAt,
  type JsonObject,
} from '../../src-core/jobs/framework/paths.ts';
import { childrenOf, slotsOf, trimmedTo } from '../../src-core/jobs/framework/walk.ts';
import type { KindInfo } from '../../src-main/workstation/api.ts';
import { inForce, missingFrom } from '../forms/conditions.ts';
import { blankRow } from '../forms/values.ts';
import { withRun } from './linking.ts';
import { offerOf, offersOf, resolved } from './offers.svelte.ts';
import { setting } from './settings.svelte.ts';
import { workspace } from './workspace.svelte.ts';

export const OVERVIEW_KEY = 'draft:overview';

const SHARED_ROLES: (Role | undefined)[] = ['rate', 'time', 'preference'];

export const optionPricers = () => workspace.kinds.filter((info) => info.options && info.section === 'price');

const fieldOf = (info: KindInfo, key: string) => childrenOf(info.form).find((field) => field.key === key);

const slotsUnder = (field: Field): NonNullable<Field['slots']> => [
  ...slotsOf(field),
  ...childrenOf(field).flatMap(slotsUnder),
];

/** A field that only a calibration can fill. */
const linkOnly = (field: Field, slots = slotsOf(field)): Field => ({
  ...field,
  control: 'group',
  fields: [],
  slots,
  advanced: false,
});

/** Contracts on two stocks need correlations that differ by model, and are priced in each model's own form. */
function onOneStock(field: Field): Field {
  const onTwo = typesIn(['exchange']);
  if (field.control === 'group') return { ...field, fields: field.fields.map(onOneStock) };
  if (field.control !== 'choice') return field;
  return { ...field, choices: field.choices.filter(({ value }) => !(value in onTwo)) };
}

/** The fields that all the models share, as the pricer with the most contracts and the plainest stock has them. */
export function sharedForm(): Field {
  const pricers = optionPricers();
  const size = (info: KindInfo) => childrenOf(fieldOf(info, 'stock') ?? info.form).length;
  const reach = ({ options }: KindInfo) => (options?.families.length ?? 0) + Number(options?.barriers);
  const [widest] = pricers.toSorted((a, b) => reach(b) - reach(a) || size(a) - size(b));
  const slots = [
    ...new Set(pricers.flatMap((info) => slotsUnder(fieldOf(info, 'counterparty') ?? info.form))),
  ];
  const fields = childrenOf(widest.form);
  const named = (key: string) => fields.filter((field) => field.key === key);
  const help =
    'Choose a fit of its shares and debt, CDS quotes, bonds or rating. Each model takes what it can use.';
  return {
    ...widest.form,
    control: 'group',
    fields: [
      ...named('counterparty').map((field) => ({ ...linkOnly(field, slots), help })),
      ...named('stock').map((field) => ({ ...field, label: 'Underlying' })),
      ...named('option').map(onOneStock),
      ...fields.filter(({ role, key }) => SHARED_ROLES.includes(role) && key !== 'quote'),
    ],
  };
}

export const overviewDraft = () =>
  setting<JsonObject | null>(OVERVIEW_KEY, null) ?? { ...blankRow(childrenOf(sharedForm())), sharpeBound: 1 };

export interface Candidate {
  info: KindInfo;
  input: unknown;
  takesContract: boolean;
  /** The fields that only this model needs, and whether they have been filled. */
  extra: Field | undefined;
  isComplete: boolean;
}

/** A later run has the last word, so the index is that of the underlying's fit. */
function withRuns(info: KindInfo, start: unknown, draft: JsonObject): unknown {
  return ['counterparty', 'stock'].reduce((input, key) => {
    const link = draft[key];
    const source = isLink(link) && offersOf(link.run);
    if (!source) return input;
    const { run, part } = link;
    const linked = withRun({ form: info.form, input }, source, part);
    // A part that is only taken on request, such as a forecast, has been requested.
    const field = fieldOf(info, key);
    const isRequested = field && part !== undefined && offerOf(field, link)?.secondary;
    return isRequested ? withValueAt(linked, key, { run, part }) : linked;
  }, start);
}

/** Typed values of the underlying, or overrides of its link, for as many as this model's stock has. */
function withTypedStock(info: KindInfo, input: unknown, stock: unknown): unknown {
  const field = fieldOf(info, 'stock');
  const typed = field && isObject(stock) ? trimmedTo(field, stock) : undefined;
  const isEmpty = Object.keys(typed ?? {}).length === 0;
  return isEmpty ? input : withValueAt(input, 'stock', overlay(valueAt(input, 'stock'), typed));
}

/** A group that needs more than a number or two is asked for as a calibration. */
function asked(field: Field): Field {
  if (field.control !== 'group') return field;
  const isLarge = field.fields.length > 2 || field.fields.some(({ control }) => control === 'group');
  return field.slots && isLarge
    ? linkOnly(field)
    : { ...field, slots: undefined, fields: field.fields.map(asked) };
}

export function candidateFor(info: KindInfo, shared: Field, given: JsonObject): Candidate {
  const draft = inForce(shared, given) as JsonObject;
  const copied = childrenOf(shared)
    .filter(({ key }) => key !== 'stock' && key !== 'counterparty' && fieldOf(info, key) && key in draft)
    .map(({ key }) => [key, draft[key]]);
  const linked = withRuns(info, Object.fromEntries(copied), draft);
  const lacking = (input: unknown) => missingFrom(info.form, resolved(info.form, input));
  const missing = childrenOf(lacking(withTypedStock(info, linked, draft.stock)) ?? linkOnly(info.form));
  const own = isObject(valueAt(given, `models.${info.kind}`)) ? valueAt(given, `models.${info.kind}`) : {};
  const input = withTypedStock(info, overlay(linked, trimmedKeys(own as JsonObject, missing)), draft.stock);
  const { type, barrier } = isObject(draft.option) ? draft.option : ({} as JsonObject);
  const isShared = ({ key }: Field) =>
    key !== 'stock' && key !== 'counterparty' && childrenOf(shared).some((field) => field.key === key);
  const fields = missing.filter((field) => !isShared(field)).map(asked);
  return {
    info,
    input,
    takesContract:
      String(type) in typesIn(info.options?.families ?? []) && (!barrier || info.options?.barriers === true),
    extra:
      fields.length > 0
        ? { ...info.form, key: info.kind, label: info.title, control: 'group', fields }
        : undefined,
    isComplete: lacking(input) === undefined,
  };
}

const trimmedKeys = (values: JsonObject, fields: Field[]) =>
  Object.fromEntries(Object.entries(values).filter(([key]) => fields.some((field) => field.key === key)));
