import type { z } from 'zod';
import { curveThrough, maturityOf } from '../../../calibration/cds/market.ts';
import {
  GROUPS,
  isSameLevel,
  levelsOf,
  notchOf,
  type ProxyEffect,
  type Traits,
} from '../../../calibration/proxy/regression.ts';
import {
  FEWEST_PEERS,
  proxySpreads,
  type Proxy,
  type QuotedPeer,
} from '../../../calibration/proxy/spreads.ts';
import { SurvivalCurve } from '../../../credit/survival-curve.ts';
import { Refusal } from '../../../errors.ts';
import type { IsoDate } from '../../../market/dates.ts';
import { parseRating, type Rating } from '../../../market/ratings.ts';
import { firstFew } from '../../../wording.ts';
import { rateField } from '../../fields/common.ts';
import { peersField, quotesDateField, recoveryField, valuationDateOf } from '../../fields/credit.ts';
import { group, text } from '../../framework/fields.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { namedCurve, type NamedCurve } from '../named-curves.ts';
import { peersOf } from '../peers.ts';

export const schema = group(
  { label: 'Proxy curve' },
  {
    name: text({
      label: 'Name',
      role: 'credit',
      help: 'The counterparty that has no quotes of its own.',
    }).optional(),
    rating: text({ label: 'Rating', role: 'credit', help: 'On any agency’s scale: BBB+ or Baa1.' }),
    sector: text({
      label: 'Sector',
      role: 'credit',
      help: 'As the peers spell it. Left empty, it is their average sector.',
    }).optional(),
    region: text({ label: 'Region', role: 'credit' }).optional(),
    peers: peersField(),
    valuationDate: quotesDateField(),
    recovery: recoveryField,
    rate: rateField,
  },
);

export type FitProxyInput = z.infer<typeof schema>;

export interface FitProxyResult {
  valuationDate: IsoDate;
  /** The benchmark, its proxy par spread, and that spread one error down and up: the leave-one-out error, or more for an unknown sector or region. */
  tenor: string;
  spread: number;
  lower: number;
  upper: number;
  /** The root mean square error in ln spread, of each peer predicted from the others. */
  leaveOneOutError: number;
  pillars: {
    tenor: string;
    maturity: IsoDate;
    years: number;
    spread: number;
    peers: number;
    defaultProbability: number;
  }[];
  /** Just one. */
  curves: NamedCurve[];
  /** In ln spread. */
  slope: number;
  effects: ProxyEffect[];
  /** The most alike first. `predicted` comes from the other peers. */
  peers: {
    name: string;
    rating: string;
    notch: number;
    sector: string | null;
    region: string | null;
    spread: number;
    predicted: number;
  }[];
  notch: number;
}

const MOST_PEERS = 5000;
const MOST_LEVELS = 100;
const MOST_TENORS = 20;
const FEW_PEERS = 15;

/** `subject` names the field in a refusal. */
function agencyRating(text: string, subject: string, field: string): Rating {
  const rating = parseRating(text);
  if (rating) return rating;
  const message = `${subject} (${field}) must be an agency’s rating, such as BBB+ or Baa1, not "${text}".`;
  throw Refusal.of({ code: 'unknown-rating', field, message });
}

function warnOf(target: Traits, proxy: Proxy<QuotedPeer>, input: FitProxyInput, context: JobContext): void {
  const [{ effects, slope }, { peers }] = [proxy.regression, proxy];
  for (const factor of GROUPS) {
    const known = effects.filter((effect) => effect.factor === factor).map(({ level }) => level);
    if (!target[factor] || known.some((level) => isSameLevel(level, target[factor]))) continue;
    context.warn({
      code: `no-peer-in-${factor}`,
      about: factor,
      message: `No peer is in the ${factor} "${target[factor]}", so it counts as an average one.`,
      remedy: known.length > 0 ? `The peers’ are ${firstFew(known, 12)}.` : undefined,
    });
  }
  const notches = peers.map(({ traits }) => notchOf(traits.rating));
  if (notchOf(target.rating) < Math.min(...notches) || notchOf(target.rating) > Math.max(...notches)) {
    context.warn({
      code: 'rating-beyond-peers',
      about: 'rating',
      message: `${input.rating} lies outside the peers’ ratings, so the spread is extrapolated and its range is too narrow.`,
      remedy: 'Add peers of that rating.',
    });
  }
  if (slope < -1e-6)
    context.warn({
      code: 'ratings-out-of-order',
      about: 'peers',
      message: 'Among these peers, worse ratings have tighter spreads.',
      remedy: 'Check their ratings.',
    });
  if (peers.length < FEW_PEERS)
    context.warn({
      code: 'few-peers',
      about: 'peers',
      message: `With only ${peers.length} peers, the proxy and its range are both rough.`,
    });
}

export function run(input: FitProxyInput, context: JobContext): FitProxyResult {
  const valuationDate = valuationDateOf(input.valuationDate, input.peers, context);
  const target = { ...input, rating: agencyRating(input.rating, 'Rating', 'rating') };
  const panel = peersOf(input.peers, valuationDate, input.rate).map((peer) => {
    const rating = agencyRating(peer.rating, `Rating in row ${peer.row + 1}`, `peers.${peer.row}.rating`);
    return { ...peer, traits: { rating, sector: peer.sector, region: peer.region } };
  });
  const others = panel.filter(({ name }) => !isSameLevel(name, input.name));
  if (others.length < panel.length) {
    const message = `${input.name} has quotes of its own among the peers. They are left out of its proxy.`;
    context.warn({
      code: 'has-own-quotes',
      about: 'name',
      message,
      remedy: 'Fit a CDS curve to them instead.',
    });
  }
  const tenors = new Set(others.flatMap(({ quotes }) => quotes.map(({ contract }) => contract)));
  if (
    others.length > MOST_PEERS ||
    tenors.size > MOST_TENORS ||
    levelsOf(others.map(({ traits }) => traits)).length > MOST_LEVELS
  )
    throw new Refusal(
      `Peers (peers) can have at most ${MOST_PEERS} names, ${MOST_TENORS} tenors, and ${MOST_LEVELS} grades, sectors and regions together.`,
      'peers',
    );
  const proxy = proxySpreads(others, target);
  if (!proxy)
    throw new Refusal(`Peers (peers) needs at least ${FEWEST_PEERS} names that quote one tenor.`, 'peers');

  const { benchmark, regression } = proxy;
  warnOf(target, proxy, input, context);
  const { steps, dropped } = curveThrough(proxy.quotes, input.recovery);
  if (dropped.some(({ contract }) => contract === benchmark.contract))
    throw new Refusal(
      `No hazard rate gives the ${benchmark.tenor} proxy spread after the shorter ones. Keep the peers’ ${benchmark.tenor} quotes alone, or check their unit.`,
      'peers',
    );
  if (dropped.length > 0)
    context.warn({
      code: 'unreachable-quote',
      about: 'peers',
      message: `No hazard rate gives the proxy spread at ${firstFew(dropped.map(({ tenor }) => tenor))}, so the curve passes it over.`,
    });
  const curve = new SurvivalCurve({ steps });
  const { tenor, spread, lower, upper } = benchmark;
  return {
    valuationDate,
    tenor,
    spread,
    lower,
    upper,
    leaveOneOutError: regression.error,
    pillars: proxy.quotes
      .filter((quote) => !dropped.includes(quote))
      .map(({ contract, ...quote }) => ({
        ...quote,
        maturity: maturityOf(contract),
        years: contract.years,
        defaultProbability: curve.defaultProbability(contract.years),
      })),
    curves: [namedCurve(input.name ?? null, steps, 'risk-neutral', input.recovery)],
    slope: regression.slope,
    effects: regression.effects,
    peers: proxy.peers.map(({ name, rating, traits, sector = null, region = null, spread, predicted }) => {
      return { name, rating, notch: notchOf(traits.rating), sector, region, spread, predicted };
    }),
    notch: notchOf(target.rating),
  };
}
