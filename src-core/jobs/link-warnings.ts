/** Blocks from other runs that are each sound, but do not belong together or with the input that takes them. */
import { isIsoDate, yearsBetween } from '../market/dates.ts';
import { valueAt } from './framework/paths.ts';
import type { Offer } from './framework/slots.ts';

export interface Linked {
  /** Within the job's input. */
  path: string;
  /** The run, as a message names it. */
  run: string;
  offer: Offer;
}

type Check = (link: Linked, links: Linked[], input: unknown) => string | false | undefined;

/** Two dates this many years apart are no longer the same market. */
export const STALE_YEARS = 1 / 12;

const staleCurve: Check = ({ run, offer: { asOf } }, _, input) => {
  const today = valueAt(input, 'valuationDate');
  const isStale =
    asOf &&
    typeof today === 'string' &&
    isIsoDate(today) &&
    Math.abs(yearsBetween(asOf, today)) > STALE_YEARS;
  return (
    isStale &&
    `Run ${run} describes the counterparty on ${asOf}, but is used as if of the valuation date, ${today}.`
  );
};

const indexOptions: Check = ({ path, run, offer }, links, input) => {
  const index = links.find((link) => link.path === 'market');
  if (offer.slot !== 'garch-stock' || !index) return false;
  if (offer.part !== undefined)
    return (
      index.run !== run &&
      `Run ${run} is taken as the index itself, but the market index comes from run ${index.run}.`
    );
  return (
    index.run === run &&
    valueAt(input, `${path}.marketBeta`) === 0 &&
    `Run ${run} is both the market index and a stock independent of it, which leaves out wrong-way risk. For an option on the index, link the stock to the run’s part "index".`
  );
};

/** The series that a correlation at `path` is applied to, or undefined where that is not known. */
function correlatedSeries(path: string, links: Linked[], input: unknown): string | undefined {
  const seriesAt = (at: string) => links.find((link) => link.path === at)?.offer.series;
  if (path === 'correlation') return seriesAt('stock') ?? seriesAt('proxy');
  if (path.startsWith('secondStock.')) return seriesAt('secondStock');
  const underlyings = valueAt(input, 'underlyings');
  if (!Array.isArray(underlyings)) return undefined;
  const name = valueAt(input, path.replace(/firm\.correlation$/, 'correlatedWith'));
  if (name === undefined && underlyings.length > 1) return 'all the underlyings together';
  const isNamed = (entry: unknown) => name === undefined || valueAt(entry, 'name') === name;
  return seriesAt(`underlyings.${underlyings.findIndex(isNamed)}`);
}

const otherStock: Check = ({ path, run, offer }, links, input) => {
  const applied = offer.slot === 'asset-correlation' && correlatedSeries(path, links, input);
  if (!applied || applied === offer.series) return false;
  const remedy = path.startsWith('counterparties')
    ? 'Check the counterparty’s “Correlated with”.'
    : 'Refit it with that stock.';
  return `The correlation of run ${run} was measured against ${offer.series}, but is applied to ${applied}. ${remedy}`;
};

const caution: Check = ({ offer }) => offer.caution;

export function linkWarnings(links: Linked[], input: unknown): string[] {
  const checks = [staleCurve, indexOptions, otherStock, caution];
  return links.flatMap((link) => checks.flatMap((check) => check(link, links, input) || []));
}
