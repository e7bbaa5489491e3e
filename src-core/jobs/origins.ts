/** What a result rests on: the name, date and data behind each link and data set of its input. */
import type { Caveat } from '../errors.ts';
import type { BondQuote, CdsQuote, DataSet } from '../market/data-set.ts';
import { between } from '../market/series.ts';
import { inWords } from '../report/format.ts';
import { subjectOfStep, type Evidence, type Origin } from '../report/run.ts';
import { groupedBy } from '../report/tables.ts';
import { counted } from './book/names.ts';
import type { Field } from './framework/form.ts';
import { isLink, isObject, joinPath, valueAt } from './framework/paths.ts';
import type { Offer } from './framework/slots.ts';
import { childrenOf, formFor, isUnder } from './framework/walk.ts';

/** What a linked run knows. */
export interface Source {
  name: string;
  tags?: string[];
  input: unknown;
  caveats: Caveat[];
  origins: Origin[];
  offers: Offer[];
}

export type NamedData = DataSet & { name: string; sourceFile: string | null; asOf?: string | null };

const QUOTES_LISTED = 12;

function listed<Row>(rows: Row[], noun: string, text: (row: Row) => string): string {
  return rows.length > QUOTES_LISTED ? counted(rows.length, noun) : rows.map(text).join(', ');
}

const quoteText = ({ tenor, spread, upfront = 0 }: CdsQuote) =>
  `${tenor} ${spread === undefined ? `${inWords(upfront, 'percent')} upfront` : inWords(spread, 'bp')}`;

const bondText = ({ coupon, maturity, price, yield: rate = 0 }: BondQuote) =>
  `${inWords(coupon, 'percent')} ${maturity} at ${price === undefined ? inWords(rate, 'percent') : inWords(price)}`;

const atYears = (years: number, share: number) =>
  `${years < 1 ? `${inWords(12 * years, 'number', 2)}M` : `${inWords(years, 'number', 3)}Y`} ${inWords(share, 'percent')}`;

type Contents = Pick<Evidence, 'detail'> & Partial<Pick<Evidence, 'name' | 'asOf'>>;

/** One entry, or one for each name in a list of quotes. */
function contentsOf(set: DataSet, from?: string, to?: string): Contents[] {
  switch (set.type) {
    case 'prices':
    case 'spreads': {
      const { dates, values } = between(set.content, from, to);
      if (dates.length === 0) return [];
      const value = values[values.length - 1];
      const [noun, last] =
        set.type === 'prices' ? ['price', inWords(value, 'money')] : ['spread', inWords(value, 'bp')];
      const history = dates.length > 1 ? `, the last of ${counted(dates.length, noun)} from ${dates[0]}` : '';
      return [{ asOf: dates.at(-1), detail: last + history }];
    }
    case 'returns': {
      const { dates, values } = set.content;
      const used = dates ? between({ dates, values }, from, to) : { dates: [], values };
      const start = used.dates.length > 0 ? ` from ${used.dates[0]}` : '';
      return [{ asOf: used.dates.at(-1), detail: counted(used.values.length, 'return') + start }];
    }
    case 'chain':
      return [{ asOf: set.content.quoteDate, detail: counted(set.content.quotes.length, 'option quote') }];
    case 'cds-quotes':
      return groupedBy(set.content, (quote) => quote.name).map((quotes) => ({
        name: quotes[0].name,
        detail: listed(quotes, 'quote', quoteText),
      }));
    case 'bond-quotes':
      return groupedBy(set.content, (bond) => bond.name).map((bonds) => ({
        name: bonds[0].name,
        detail: listed(bonds, 'bond', bondText),
      }));
    case 'curve':
      return [{ detail: listed(set.content, 'zero rate', ({ maturity, rate }) => atYears(maturity, rate)) }];
    case 'default-rates':
      return [
        { detail: listed(set.content, 'default rate', (row) => atYears(row.maturity, row.probability)) },
      ];
    case 'peers':
      return [{ detail: counted(set.content.length, 'peer spread') }];
    default:
      return [{ detail: counted(set.content.length, set.type === 'trades' ? 'trade' : 'row') }];
  }
}

/** Data that a job reads itself, cut to the reference's `from` and `to`. */
export function originOfData(field: string, label: string, set: NamedData, reference?: unknown): Origin {
  const [from, to] = ['from', 'to'].map((key) => valueAt(reference, key) as string | undefined);
  const evidence = contentsOf(set, from, to).map(({ name, asOf, detail }): Evidence => ({
    field,
    label,
    type: set.type,
    name: name ?? set.name,
    file: set.sourceFile,
    asOf: asOf ?? set.asOf ?? null,
    detail,
  }));
  const name = evidence.length === 1 ? evidence[0].name : set.name;
  return { field, label, name, asOf: evidence.at(0)?.asOf ?? null, run: null, evidence, overridden: [] };
}

/** The data behind one offer: that of the fields it uses, less the quotes of other names. */
function evidenceFor({ origins }: Source, { uses, part }: Offer): Evidence[] {
  const all = origins
    .filter(({ field }) => !uses || uses.some((path) => isUnder(field, path)))
    .flatMap((origin) => origin.evidence);
  const byName = new Set(all.filter(({ name }) => name === part).map(({ field }) => field));
  const own = all.filter(({ name, field }) => name === part || !byName.has(field));
  return [...new Map(own.map((entry) => [JSON.stringify([entry.name, entry.detail]), entry])).values()];
}

/** The values of a linked block that `given` replaces. */
function overridesOf(field: Field, block: unknown, given: unknown, path: string): Origin['overridden'] {
  if (given === undefined || block === undefined || isLink(given)) return [];
  const form = formFor(field, block);
  if (isObject(block) && isObject(given))
    return childrenOf(form).flatMap((child) =>
      overridesOf(child, block[child.key], given[child.key], joinPath(path, child.key)),
    );
  if (JSON.stringify(block) === JSON.stringify(given)) return [];
  const shown = (value: unknown) =>
    typeof value === 'number' ? value : typeof value === 'object' ? 'a table' : String(value);
  const unit = form.control === 'number' ? form.unit : undefined;
  return [{ path, label: field.label, ...(unit && { unit }), value: shown(block), used: shown(given) }];
}

/** Whom a block describes, where its run tells. */
export function nameOfOffer(source: Source, offer: Offer): string | undefined {
  const typed = valueAt(source.input, 'name');
  const [first] = evidenceFor(source, offer).filter(({ type, file }) => type !== 'curve' && file !== null);
  // A matrix or a panel is of many companies, and its parts are ratings.
  const given = typeof typed === 'string' ? typed : undefined;
  const isOfMany = first?.type === 'transitions' || first?.type === 'peers';
  if (isOfMany) return offer.name ?? given ?? subjectOfStep(source);
  return offer.name ?? offer.part ?? offer.series ?? given ?? first?.name ?? subjectOfStep(source);
}

/** A fit ends where the first of its histories does. */
export function dateOfOffer(source: Source, offer: Offer): string | null {
  const ends = evidenceFor(source, { ...offer, uses: undefined }).flatMap(
    ({ type, asOf }) => (type !== 'curve' && asOf) || [],
  );
  const valued = valueAt(source.input, 'valuationDate');
  return offer.asOf ?? ends.sort().at(0) ?? (typeof valued === 'string' ? valued : null);
}

export function originOfLink(
  field: Field,
  path: string,
  source: Source,
  offer: Offer,
  overrides: unknown,
): Origin {
  return {
    field: path,
    label: field.label,
    name: nameOfOffer(source, offer) ?? source.name,
    asOf: dateOfOffer(source, offer),
    run: source.name,
    evidence: evidenceFor(source, offer),
    overridden: isObject(offer.value) ? overridesOf(field, offer.value, overrides, path) : [],
  };
}

/** A run's caveats as they stand in a job that links to it. Those about its other parts stay behind, as do its fixes. */
export function inheritedCaveats(source: Source, offer: Offer, path: string): Caveat[] {
  const others = new Set(source.offers.flatMap(({ part }) => (part && part !== offer.part ? part : [])));
  return source.caveats
    .filter(({ about }) => offer.part === undefined || about === undefined || !others.has(about))
    .map(({ fix, ...caveat }) => ({
      ...caveat,
      message: caveat.via === undefined ? `From the fit “${source.name}”: ${caveat.message}` : caveat.message,
      via: path,
    }));
}
