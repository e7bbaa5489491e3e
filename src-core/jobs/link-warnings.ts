/** Runs and data sets that are each sound, but do not belong together or with the input that takes them. */
import type { Caveat } from '../errors.ts';
import { isIsoDate, yearsBetween } from '../market/dates.ts';
import type { Origin } from '../report/run.ts';
import { firstFew } from '../wording.ts';
import type { Field, FieldNotes } from './framework/form.ts';
import { isDataReference, joinPath, valueAt } from './framework/paths.ts';
import type { Offer } from './framework/slots.ts';
import { childrenOf, slotsOf, meets } from './framework/walk.ts';
import { mayBeOneName } from './same-name.ts';

export interface Linked {
  /** Within the job's input. */
  path: string;
  /** Of the field that it fills. */
  notes: FieldNotes;
  /** The run, as a message names it. */
  run: string;
  offer: Offer;
}

type Check = (link: Linked, links: Linked[], input: unknown) => Caveat | false | undefined;

/** Two dates this many years apart are no longer the same market. */
export const STALE_YEARS = 1 / 12;
const NAMES_LISTED = 4;

const indexOptions: Check = ({ path, run, offer }, links, input) => {
  const index = links.find((link) => link.notes.isMarketIndex);
  if (offer.slot !== 'garch-stock' || !index) return false;
  if (offer.part !== undefined)
    return (
      index.run !== run && {
        code: 'other-index',
        about: path,
        message: `Run ${run} is taken as the index itself, but the market index comes from run ${index.run}.`,
      }
    );
  return (
    index.run === run &&
    valueAt(input, `${path}.marketBeta`) === 0 && {
      code: 'index-as-stock',
      about: path,
      message: `Run ${run} is both the market index and a stock independent of it, which leaves out wrong-way risk.`,
      remedy: 'For an option on the index, link the stock to the run’s part "index".',
      fix: { label: 'Price an option on the index', set: { [`${path}.part`]: 'index' } },
    }
  );
};

/** The series that a linked correlation is applied to, or undefined where that is not known. */
function correlatedSeries({ path, notes }: Linked, links: Linked[], input: unknown): string | undefined {
  if (!notes.correlates) return undefined;
  const { stock, namedBy, when } = notes.correlates;
  if (when && !meets(when, valueAt(input, when.field))) return undefined;
  const seriesAt = (at: string) => links.find((link) => link.path === at)?.offer.series;
  const entries = valueAt(input, stock);
  if (!namedBy || !Array.isArray(entries)) return seriesAt(stock);
  const name = valueAt(input, [...path.split('.').slice(0, 2), namedBy].join('.'));
  if (name === undefined && entries.length > 1) return `all the ${stock} together`;
  return seriesAt(
    joinPath(
      stock,
      entries.findIndex((entry) => name === undefined || valueAt(entry, 'name') === name),
    ),
  );
}

const otherStock: Check = (link, links, input) => {
  const { path, notes, run, offer } = link;
  const applied = correlatedSeries(link, links, input);
  if (!applied || applied === offer.series) return false;
  return {
    code: 'correlation-of-other-stock',
    about: path,
    message: `The correlation of run ${run} was measured against ${offer.series}, but is applied to ${applied}.`,
    remedy: notes.correlates?.namedBy
      ? 'Check the counterparty’s “Correlated with”.'
      : 'Refit it with that stock.',
  };
};

const creditOnOtherIndex: Check = ({ path, run, offer }, links) => {
  const index = links.find((link) => link.notes.isMarketIndex);
  if (offer.slot !== 'hybrid-counterparty' || !index?.offer.fromOptions) return false;
  return {
    code: 'credit-on-other-index',
    about: path,
    message: `Run ${run} met its credit curve with the index’s history, but the index comes from the option chain of run ${index.run}, so its default probability has moved.`,
    remedy: 'Compare the default probability here with that of its curve.',
  };
};

const beyondQuotes: Check = ({ path, run, offer }, links, input) => {
  const [maturity, today] = [valueAt(input, 'option.maturity'), valueAt(input, 'valuationDate')];
  const isDated = [maturity, today].every((day) => typeof day === 'string' && isIsoDate(day));
  const years = isDated ? yearsBetween(String(today), String(maturity)) : Number(maturity);
  if (
    !offer.lastExpiry ||
    !(years > 2 * offer.lastExpiry) ||
    links.find((link) => link.run === run)?.path !== path
  )
    return false;
  return {
    code: 'beyond-quotes',
    about: 'option.maturity',
    message: `The quotes of run ${run} end at ${Math.round(365 * offer.lastExpiry)} days, less than half this maturity, so its volatility is extrapolated.`,
    remedy: 'Fit longer expiries, if the chain has them.',
  };
};

const caution: Check = ({ path, offer }) =>
  offer.caution !== undefined && { code: 'link-caution', about: path, message: offer.caution, via: path };

export function linkWarnings(links: Linked[], input: unknown): Caveat[] {
  const checks = [indexOptions, otherStock, creditOnOtherIndex, beyondQuotes, caution];
  return links.flatMap((link) => checks.flatMap((check) => check(link, links, input) || []));
}

const titleOf = ({ label, name }: Origin) => `${name} (${label})`;

const listOf = (texts: string[]) => firstFew([...new Set(texts)], NAMES_LISTED);

type Dated = Origin & { asOf: string };

const isHistory = ({ run, evidence }: Origin) =>
  run === null && evidence.some(({ type }) => type === 'prices' || type === 'spreads');

/**
 * Sources of different days. A job lines up the histories that it reads, and warns of them itself, so only the first to
 * end stands for them here, and only when there is no valuation date to cut them at.
 */
export function datesThatDiffer(origins: Origin[], input: unknown): Caveat[] {
  const given = valueAt(input, 'valuationDate');
  const today = typeof given === 'string' && isIsoDate(given) ? given : undefined;
  const byDate = origins
    .filter((origin): origin is Dated => origin.asOf !== null)
    .sort((a, b) => a.asOf.localeCompare(b.asOf));
  const history = today ? undefined : byDate.find(isHistory);
  const dated = byDate.filter((origin) => origin === history || !isHistory(origin));
  const latest = dated.at(-1);
  if (!latest) return [];
  const stale = dated.filter(({ asOf }) => Math.abs(yearsBetween(asOf, today ?? latest.asOf)) > STALE_YEARS);
  if (stale.length === 0) return [];
  const ends = `The data of ${listOf(stale.map((origin) => `${titleOf(origin)} on ${origin.asOf}`))}`;
  return [
    {
      code: 'dates-differ',
      about: stale[0].field,
      message: today
        ? `${ends} is used as if of the valuation date, ${today}.`
        : `${ends} is used with that of ${titleOf(latest)} on ${latest.asOf}.`,
      remedy: 'Use data of one date throughout.',
    },
  ];
}

/** `origins` should all be of one company. */
export function namesThatDiffer([first, ...others]: Origin[]): Caveat[] {
  const strangers = others.filter(({ name }) => !mayBeOneName(first.name, name));
  if (strangers.length === 0) return [];
  return [
    {
      code: 'names-differ',
      about: strangers[0].field,
      message: `${titleOf(first)} is used with ${listOf(strangers.map(titleOf))}, which looks like another name.`,
      remedy: 'Check that all the inputs describe one company. If they do, give the data sets one name.',
    },
  ];
}

/** The labels of the blocks that a run could fill, but that are still just as in the kind's example. */
export function exampleBlocks(root: Field, example: unknown, input: unknown): string[] {
  return childrenOf(root).flatMap((field) => {
    const [block, invented] = [input, example].map((whole) => valueAt(whole, field.key));
    const isList = field.control === 'list';
    if (slotsOf(isList ? field.item : field).length === 0) return [];
    const texts = (value: unknown) =>
      (isList && Array.isArray(value) ? value : [value]).flatMap((entry) =>
        typeof entry === 'object' && !isDataReference(entry) ? JSON.stringify(entry) : [],
      );
    return texts(block).some((text) => texts(invented).includes(text)) ? field.label : [];
  });
}

/** An example is harmless alone, but not beside the user's own data. */
export function examplesAmongData(labels: string[], origins: Origin[]): Caveat[] {
  const hasData = origins.some(
    ({ run, evidence }) => run !== null || evidence.some(({ file }) => file !== null),
  );
  if (labels.length === 0 || !hasData) return [];
  return [
    {
      code: 'example-values',
      message: `The example’s invented values are still in use for: ${listOf(labels)}.`,
      remedy: 'Link a calibration there, or enter your own.',
    },
  ];
}
