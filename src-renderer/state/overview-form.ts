/** The form of the Price screen: what every model needs to know of one contract with one counterparty. */
import { typesIn } from '../../src-core/contracts/contract.ts';
import type { Field } from '../../src-core/jobs/framework/form.ts';
import { isLink, valueAt, type JsonObject } from '../../src-core/jobs/framework/paths.ts';
import type { Slot } from '../../src-core/jobs/framework/slots.ts';
import { childrenOf, slotsOf } from '../../src-core/jobs/framework/walk.ts';
import type { KindInfo } from '../../src-main/workstation/api.ts';
import { offersOf } from './offers.svelte.ts';
import { setting } from './settings.svelte.ts';
import { ratingField, typedCreditFields } from './typed-credit.ts';
import { usualCurrency } from './currency.ts';
import { workspace } from './workspace.svelte.ts';

export const OVERVIEW_KEY = 'draft:overview';

export const optionPricers = () => workspace.kinds.filter((info) => info.options && info.section === 'price');

export const childOf = (field: Field | undefined, key: string) =>
  field && childrenOf(field).find((child) => child.key === key);

/** The band starts as wide as a desk's. */
export const overviewDraft = () =>
  setting<JsonObject | null>(OVERVIEW_KEY, null) ?? {
    option: { type: 'call' },
    creditSharpe: childOf(workspace.kind('desk')?.form, 'creditSharpe')?.default,
    currency: usualCurrency(),
  };

/** A field that only a calibration can fill. */
export const linkOnly = (field: Field, slots = slotsOf(field)): Field => ({
  ...field,
  control: 'group',
  fields: [],
  slots,
  advanced: false,
});

export const isOnTwoStocks = ({ option }: JsonObject) =>
  String(valueAt(option, 'type')) in typesIn(['exchange']);

/** The curve from market prices that a linked counterparty brings, if it brings one. */
export function marketCreditOf(link: unknown) {
  const offers = isLink(link) ? offersOf(link.run)?.offers : undefined;
  return offers
    ?.filter((offer) => offer.slot === 'market-credit')
    .find(({ part }) => [undefined, part].includes(valueAt(link, 'part') as string))?.value;
}

const nameField = (help: string): Field => ({
  key: 'name',
  label: 'Name',
  help,
  optional: true,
  control: 'text',
});

/** The slots of a counterparty and of its credit, but not of its shares' variance. */
const creditSlots = (field: Field): Slot[] =>
  field.role === 'volatility' ? [] : [...slotsOf(field), ...childrenOf(field).flatMap(creditSlots)];

function counterpartyField(value: unknown): Field {
  const own = optionPricers().flatMap((info) => childOf(info.form, 'counterparty') ?? []);
  const linked = marketCreditOf(value) ? [ratingField] : [];
  return {
    ...linkOnly(own[0], [...new Set(own.flatMap(creditSlots))]),
    help: 'Type its CDS spread, its rating or both, or take a calibration. Each model uses what it can.',
    control: 'group',
    fields: isLink(value) ? linked : [nameField('For the run and its report.'), ...typedCreditFields],
  };
}

const STOCK_NOTES: Record<string, Partial<Pick<Field, 'symbol' | 'advanced' | 'optional' | 'help'>>> = {
  volatility: { symbol: 'σ' },
  dividendYield: { advanced: true },
  drift: {
    symbol: 'μ',
    advanced: true,
    help: 'Real-world and annual, dividends included. Left empty, it is the flat interest rate.',
  },
};

/** Its correlation with the counterparty differs by model, and is asked of each. */
function stockField(field: Field, label: string, draft: JsonObject): Field {
  const [isLinked, hasCurve] = [isLink(draft[field.key]), typeof draft.rate === 'object'];
  const fields = childrenOf(field)
    .filter(({ key }) => key !== 'counterpartyCorrelation')
    .map((child) => ({
      ...child,
      ...STOCK_NOTES[child.key],
      ...(child.key === 'drift' && { optional: !hasCurve, advanced: isLinked || !hasCurve }),
    }));
  const named = isLinked || field.key !== 'stock' ? [] : [nameField('For the run and its report.')];
  return { ...field, label, optional: false, control: 'group', fields: [...named, ...fields] };
}

const matchField: Field = {
  key: 'matchVolatility',
  label: 'Match the default-free price',
  help: 'The lognormal models take the GARCH model’s implied volatility, so that they differ only in default risk. Opened alone, each uses its own.',
  optional: false,
  default: true,
  advanced: true,
  control: 'switch',
};

/** The fields are those of the pricer with the most contracts and the plainest stock. */
export function sharedForm(draft: JsonObject): Field {
  const size = ({ form }: KindInfo) => childrenOf(childOf(form, 'stock') ?? form).length;
  const reach = ({ options }: KindInfo) => (options?.families.length ?? 0) + Number(options?.barriers);
  const [{ form }] = optionPricers().toSorted((a, b) => reach(b) - reach(a) || size(a) - size(b));
  const named = (...keys: string[]) => keys.flatMap((key) => childOf(form, key) ?? []);
  return {
    ...form,
    control: 'group',
    fields: [
      counterpartyField(draft.counterparty),
      ...named('stock').map((field) => stockField(field, 'Underlying', draft)),
      ...named('option'),
      ...(isOnTwoStocks(draft) ? named('secondStock') : []).map((field) =>
        stockField(field, field.label, draft),
      ),
      ...named('rate', 'currency', 'valuationDate', 'creditSharpe'),
      ...named('sharpeBound').map((field) => ({ ...field, advanced: true })),
      matchField,
    ],
  };
}
