/** The names in the trades, what the files hold for each, and the date that they are valued on. */
import { Refusal } from '../../errors.ts';
import type { Series } from '../../market/data-set.ts';
import type { IsoDate } from '../../market/dates.ts';
import { between, without } from '../../market/series.ts';
import { groupBy } from '../../numerics/grouping.ts';
import { lastCommonDate } from '../../risk/desk-statistics.ts';
import { listed, nameKey } from '../book/names.ts';
import type { JsonObject } from '../framework/paths.ts';
import { matcher, tenorOf, type Match } from './matching.ts';
import type { CreditSource, NameRow } from './result.ts';
import type { DeskInput, NamedReference } from './schema.ts';
import type { DeskContext } from './steps.ts';

export interface SurveyedHistory {
  name: string;
  dataset: string;
  omit: IsoDate[];
  /** Up to the desk's date, once that is known. */
  series: Series;
  /** The last date in its file. */
  end: IsoDate;
}

interface Holding<Terms> {
  name: string;
  /** Positions in the trades. */
  rows: number[];
  terms: Partial<Terms>;
  prices?: SurveyedHistory;
  gap: string | null;
}

export type SurveyedUnderlying = Holding<NonNullable<DeskInput['underlyings']>[number]>;

export interface Counterparty extends Holding<NonNullable<DeskInput['counterparties']>[number]> {
  source: CreditSource | null;
  spreads: SurveyedHistory[];
  /** Its CDS quotes or its bonds. */
  quotes: JsonObject[];
}

export interface Survey {
  /** Null when no history is needed or found, and no date was given. */
  asOf: IsoDate | null;
  index?: SurveyedHistory;
  counterparties: Counterparty[];
  underlyings: SurveyedUnderlying[];
}

export const lastOf = ({ series: { dates, values } }: SurveyedHistory) => ({
  date: dates[dates.length - 1],
  value: values[values.length - 1],
});

export const fiveYear = ({ spreads }: Counterparty) => spreads.find(({ name }) => tenorOf(name) === '5Y');

/** In order of first appearance, whatever their case. */
export function namesIn(trades: JsonObject[], column: 'counterparty' | 'underlying') {
  const names = new Map<string, { name: string; rows: number[] }>();
  trades.forEach((trade, row) => {
    const name = trade[column];
    if (typeof name !== 'string' || name.trim() === '') return;
    const entry = names.get(nameKey(name)) ?? { name: name.trim(), rows: [] };
    names.set(nameKey(name), entry);
    entry.rows.push(row);
  });
  return [...names.values()];
}

function termsOf<Terms extends { name: string }>(table: Terms[] = [], field: string) {
  const terms = new Map<string, Terms>();
  table.forEach((row, index) => {
    const at = `${field}.${index}.name`;
    if (terms.has(nameKey(row.name))) throw new Refusal(`${row.name} (${at}) is listed twice.`, at);
    terms.set(nameKey(row.name), row);
  });
  return (name: string): Partial<Terms> => terms.get(nameKey(name)) ?? {};
}

const byName = (rows: JsonObject[] = []) =>
  [...groupBy(rows, (row) => String(row.name ?? ''))].map(([name, own]) => ({ name, rows: own }));

const missing = ({ candidates }: Match<{ name: string }>, lack: string) =>
  candidates.length > 0 ? `It could be ${listed(candidates.map(({ name }) => name))}.` : lack;

const BY_CHOICE = 'It is set aside by choice.';

export const firmGap = ({ terms, prices }: Counterparty, { index }: Pick<Survey, 'index'>) => {
  const needs = { 'share prices': prices, shares: terms.shares, debt: terms.debt, 'a market index': index };
  return Object.entries(needs).flatMap(([need, given]) => (given ? [] : [need]));
};

function counterpartiesOf(
  input: DeskInput,
  prices: SurveyedHistory[],
  spreads: SurveyedHistory[],
  index?: SurveyedHistory,
) {
  const terms = termsOf(input.counterparties, 'counterparties');
  const [pricesOf, spreadsOf] = [matcher(prices, input.aliases), matcher(spreads, input.aliases, true)];
  const [quotesOf, bondsOf] = [input.quotes, input.bonds].map((rows) => matcher(byName(rows), input.aliases));
  return namesIn(input.trades, 'counterparty').map(({ name, rows }) => {
    const [own, history, quotes, bonds] = [terms(name), spreadsOf(name), quotesOf(name), bondsOf(name)];
    const available: Record<CreditSource, unknown> = {
      typed: own.spread,
      spreads: history.found[0],
      quotes: quotes.found[0],
      bonds: bonds.found[0],
      peers: own.rating && input.peers,
      rating: own.rating && input.transitions,
    };
    const source = (Object.keys(available) as CreditSource[]).find((key) => available[key]) ?? null;
    const party: Counterparty = {
      name,
      rows,
      terms: own,
      prices: pricesOf(name).found[0],
      source,
      spreads: source === 'spreads' ? history.found : [],
      quotes: (source === 'quotes' ? quotes : source === 'bonds' ? bonds : null)?.found[0].rows ?? [],
      gap: null,
    };
    const lacks = input.model === 'intensity' ? [] : firmGap(party, { index });
    if (own.setAside) party.gap = BY_CHOICE;
    else if (!source && own.rating)
      party.gap = 'Its rating needs a transition matrix, or the spreads of peers.';
    else if (!source) party.gap = missing(history, 'It has no spreads, CDS quotes, bonds or rating.');
    else if (lacks.length > 0) party.gap = `The ${input.model} model needs ${lacks.join(', ')}.`;
    return party;
  });
}

/** Two spellings that find one series are one underlying. */
function underlyingsOf(
  input: DeskInput,
  prices: SurveyedHistory[],
  index?: SurveyedHistory,
): SurveyedUnderlying[] {
  const terms = termsOf(input.underlyings, 'underlyings');
  const pricesOf = matcher([...(index ? [index] : []), ...prices], input.aliases);
  const currencies = new Set(input.currencies?.map(({ name }) => nameKey(name)));
  const underlyings: SurveyedUnderlying[] = [];
  for (const { name, rows } of namesIn(input.trades, 'underlying')) {
    if (currencies.has(nameKey(name))) continue;
    const match = pricesOf(name);
    const [history] = match.found;
    const gap = terms(name).setAside ? BY_CHOICE : history ? null : missing(match, 'It has no prices.');
    const twin = underlyings.find((other) => !gap && !other.gap && other.prices === history);
    if (twin) Object.assign(twin, { rows: twin.rows.concat(rows), terms: { ...terms(name), ...twin.terms } });
    else underlyings.push({ name, rows, terms: terms(name), prices: history, gap });
  }
  return underlyings;
}

export const stoppedRows = ({
  counterparties,
  underlyings,
}: Pick<Survey, 'counterparties' | 'underlyings'>) =>
  new Set([...counterparties, ...underlyings].flatMap(({ gap, rows }) => (gap ? rows : [])));

/** The names that have data, and a trade whose other name has too. */
export function valued({ counterparties, underlyings }: Pick<Survey, 'counterparties' | 'underlyings'>) {
  const stopped = stoppedRows({ counterparties, underlyings });
  const isLive = ({ rows }: { rows: number[] }) => rows.some((row) => !stopped.has(row));
  return { counterparties: counterparties.filter(isLive), underlyings: underlyings.filter(isLive) };
}

const historiesOf = (holding: Counterparty | SurveyedUnderlying, { model }: DeskInput) =>
  'source' in holding
    ? [...holding.spreads, ...(model !== 'intensity' && holding.prices ? [holding.prices] : [])]
    : holding.prices
      ? [holding.prices]
      : [];

/** The histories that the valuation rests on. */
export function needed(survey: Omit<Survey, 'asOf'>, input: DeskInput): SurveyedHistory[] {
  const { counterparties, underlyings } = valued(survey);
  const own = [...underlyings, ...counterparties].flatMap((holding) => historiesOf(holding, input));
  return [...new Set([...(survey.index ? [survey.index] : []), ...own])];
}

export function surveyOf(input: DeskInput, context: Omit<DeskContext, 'warn'>): Survey {
  const read = (reference: NamedReference<'prices' | 'spreads'>, field: string): SurveyedHistory => {
    const name = reference.name ?? context.dataName(reference);
    const omit = (input.omit ?? [])
      .filter((row) => nameKey(row.series) === nameKey(name))
      .map((row) => row.date);
    const series = without(context.data(reference, field), omit);
    return { name, dataset: reference.dataset, omit, series, end: series.dates[series.dates.length - 1] };
  };
  const [prices, spreads] = (['prices', 'spreads'] as const).map((list) =>
    (input[list] ?? []).map((reference, position) => read(reference, `${list}.${position}`)),
  );
  const index = input.index && read(input.index, 'index');
  const found = {
    index,
    counterparties: counterpartiesOf(input, prices, spreads, index),
    underlyings: underlyingsOf(input, prices, index),
  };
  const histories = needed(found, input).map(({ series }) => series);
  const asOf = input.asOf ?? (histories.length > 0 ? lastCommonDate(histories) : null);
  if (asOf === null) return { ...found, asOf };

  for (const history of [...prices, ...spreads, ...(index ? [index] : [])])
    history.series = between(history.series, undefined, asOf);
  const isEmpty = ({ series }: SurveyedHistory) => series.dates.length === 0;
  if (index && isEmpty(index))
    throw new Refusal(`The market index, ${index.name}, has no price on or before ${asOf} (asOf).`, 'asOf');
  for (const holding of [...found.counterparties, ...found.underlyings]) {
    const empty = historiesOf(holding, input).find(isEmpty);
    if (empty) holding.gap ??= `${empty.name} has no value on or before ${asOf}.`;
  }
  return { ...found, asOf };
}

function creditName({ source, spreads, quotes, terms }: Counterparty): string | null {
  if (source === 'spreads') return spreads.map(({ name }) => name).join(', ');
  if (source === 'quotes' || source === 'bonds') return String(quotes[0].name);
  return source === 'typed' || source === null ? null : String(terms.rating);
}

export function nameRows(survey: Survey): NameRow[] {
  const latest = (history?: SurveyedHistory) =>
    history?.series.dates.length ? lastOf(history) : { value: null, date: null };
  const common = ({ name, rows, prices, gap }: Counterparty | SurveyedUnderlying) => ({
    name,
    tradeCount: rows.length,
    prices: prices?.name ?? null,
    gap,
  });
  return [
    ...survey.counterparties.map((party): NameRow => {
      const { source, spreads, terms } = party;
      const firm = firmGap(party, survey).length === 0 ? ['structural', 'hybrid'] : [];
      return {
        ...common(party),
        role: 'counterparty',
        credit: creditName(party),
        source,
        date: latest(fiveYear(party) ?? spreads[0]).date,
        value: terms.spread ?? latest(fiveYear(party)).value,
        models: source ? ['intensity', ...firm] : [],
      };
    }),
    ...survey.underlyings.map((underlying): NameRow => {
      const garch = survey.index && underlying.terms.volatility === undefined ? ['garch'] : [];
      return {
        ...common(underlying),
        ...latest(underlying.prices),
        role: 'underlying',
        credit: null,
        source: null,
        models: underlying.prices ? ['lognormal', ...garch] : [],
      };
    }),
  ];
}
