/** From the Price screen's one contract and counterparty to the input of every model. */
import { typesIn } from '../../src-core/contracts/contract.ts';
import type { Field } from '../../src-core/jobs/framework/form.ts';
import {
  isLink,
  isObject,
  overlay,
  valueAt,
  withValueAt,
  type JsonObject,
} from '../../src-core/jobs/framework/paths.ts';
import { childrenOf, trimmedTo } from '../../src-core/jobs/framework/walk.ts';
import type { KindInfo } from '../../src-main/workstation/api.ts';
import { inForce, missingFrom } from '../forms/conditions.ts';
import { fieldsTaking, withRun } from './linking.ts';
import { offerOf, offersOf, resolved } from './offers.svelte.ts';
import { childOf, isOnTwoStocks, linkOnly, marketCreditOf } from './overview-form.ts';
import { creditInWords, creditOffers, type TypedCredit } from './typed-credit.ts';

export interface Candidate {
  info: KindInfo;
  input: unknown;
  takesContract: boolean;
  /** The fields that only this model needs, and whether they have been filled. */
  extra: Field | undefined;
  isComplete: boolean;
  /** It has a good-deal band, but not for this counterparty. */
  lacksBand: boolean;
}

/** The parts of the form that each model takes in its own way. */
const NAMES = ['counterparty', 'stock', 'secondStock'];

const objectAt = (value: unknown, path: string): JsonObject => {
  const found = valueAt(value, path);
  return isObject(found) ? found : {};
};

/** Those of the values that are fields of `form`. */
const keptBy = (form: Field | undefined, values: JsonObject) =>
  Object.fromEntries(
    Object.entries(values).filter(([key, value]) => value !== undefined && childOf(form, key)),
  );

/** A later run has the last word, so the index is that of the underlying's fit. */
function withRuns({ form }: KindInfo, start: unknown, draft: JsonObject): unknown {
  return ['counterparty', 'stock'].reduce((input, key) => {
    const link = draft[key];
    const source = isLink(link) && offersOf(link.run);
    if (!source) return input;
    const { run, part } = link;
    const linked = withRun({ form, input }, source, part);
    // A part that is only taken on request, such as a forecast, has been requested.
    const field = childOf(form, key);
    const isRequested = field && part !== undefined && offerOf(field, link)?.secondary;
    return isRequested ? withValueAt(linked, key, { run, part }) : linked;
  }, start);
}

/** Beside a linked market curve only a rating is typed, and it takes that curve's recovery. */
function typedCredit(draft: JsonObject): TypedCredit {
  const typed: TypedCredit = objectAt(draft, 'counterparty');
  if (!isLink(typed)) return typed;
  const market = marketCreditOf(typed);
  return market ? { rating: typed.rating as string | undefined, recovery: market.recovery } : {};
}

const withTypedCredit = ({ form }: KindInfo, start: unknown, draft: JsonObject) =>
  fieldsTaking({ form, input: start }, creditOffers(typedCredit(draft))).reduce(
    (input, { path, offer }) => withValueAt(input, path, offer.value),
    start,
  );

/** What was typed of a stock, or over its link, for as many values as this model has. */
function withTypedStock({ form }: KindInfo, input: unknown, draft: JsonObject, key: string): unknown {
  const [field, stock] = [childOf(form, key), objectAt(draft, key)];
  if (!field || !(key in draft)) return input;
  const usual = isLink(stock) || typeof draft.rate !== 'number' ? {} : { drift: draft.rate };
  const typed = trimmedTo(field, { ...usual, ...stock });
  return Object.keys(typed ?? {}).length === 0
    ? input
    : withValueAt(input, key, overlay(valueAt(input, key), typed));
}

/** A model that assumes a correlation with the first stock assumes the same of the second. */
function withSecondStock(info: KindInfo, input: unknown, draft: JsonObject): unknown {
  if (!isOnTwoStocks(draft) || !childOf(info.form, 'secondStock')) return input;
  const { run, part } = objectAt(draft, 'secondStock');
  const counterpartyCorrelation = childOf(info.form, 'correlation')?.default;
  const start = Object.entries({ run, part, counterpartyCorrelation }).filter(
    ([, value]) => value !== undefined,
  );
  return withTypedStock(
    info,
    withValueAt(input, 'secondStock', Object.fromEntries(start)),
    draft,
    'secondStock',
  );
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
  const { form } = info;
  const draft = keptBy(shared, inForce(shared, given) as JsonObject);
  const isCopied = (key: string) => childOf(shared, key) !== undefined && !NAMES.includes(key);
  const copied = Object.entries(keptBy(form, draft)).filter(([key]) => isCopied(key));
  const linked = withRuns(info, Object.fromEntries(copied), draft);
  const typed = withSecondStock(info, withTypedCredit(info, linked, draft), draft);
  const named = overlay(typed, keptBy(form, namesIn(shared, draft)));

  const lacking = (input: unknown) => missingFrom(form, resolved(form, input));
  const missing = lacking(withTypedStock(info, named, draft, 'stock'));
  const own = keptBy(missing, objectAt(given, `models.${info.kind}`));
  const whole = withTypedStock(info, overlay(named, own), draft, 'stock');
  const fields = (missing ? childrenOf(missing) : []).filter(({ key }) => !isCopied(key)).map(asked);

  // A market curve already holds the premium for default risk, which a band would add again.
  const lacksBand =
    childOf(form, 'creditSharpe') !== undefined &&
    valueAt(resolved(form, whole), 'counterparty.intensity.measure') === 'risk-neutral';
  const { type, barrier } = objectAt(draft, 'option');
  return {
    info,
    input: lacksBand ? withValueAt(withValueAt(whole, 'sharpeBound', undefined), 'creditSharpe', 0) : whole,
    takesContract:
      String(type) in typesIn(info.options?.families ?? []) && (!barrier || info.options?.barriers === true),
    extra:
      fields.length > 0
        ? { ...form, key: info.kind, label: info.title, control: 'group', fields }
        : undefined,
    isComplete: lacking(whole) === undefined,
    lacksBand,
  };
}

/** As typed, or as its calibration has it. */
export function nameOf(shared: Field, draft: JsonObject, key: string): string | undefined {
  const [field, value] = [childOf(shared, key), draft[key]];
  return field && isLink(value)
    ? offerOf(field, value)?.name
    : (valueAt(value, 'name') as string | undefined);
}

/** What a report must say that no link does. */
export function namesIn(shared: Field, draft: JsonObject): JsonObject {
  const credit = typedCredit(draft);
  const typedName = (key: string) => (isLink(draft[key]) ? undefined : nameOf(shared, draft, key));
  return {
    currency: draft.currency,
    counterpartyName: typedName('counterparty'),
    underlyingName: typedName('stock'),
    creditSource: creditOffers(credit).length > 0 ? creditInWords(credit) : undefined,
  };
}
