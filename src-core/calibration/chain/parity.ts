/** What put-call parity, call − put = discount × (forward − strike), says about one chain. */
import type { OptionQuote } from '../../market/data-set.ts';
import { clamp } from '../../numerics/grids.ts';
import { covariance, median, quantileOf, sum, variance } from '../../numerics/statistics.ts';

/** The quotes at one strike and expiry. */
export interface StrikeQuotes {
  strike: number;
  call?: OptionQuote;
  put?: OptionQuote;
}

const FORWARD_PAIRS = 5;
/** In multiples of the usual spread near the money. */
const WIDEST_PAIR = 30;
/** Strikes this close to the money imply the rate. */
const RATE_BAND = 0.1;

export const mid = ({ bid, ask }: OptionQuote) => (bid + ask) / 2;

export const isTwoSided = ({ bid, ask }: OptionQuote) => bid > 0 && ask >= bid;

/** Call less put wherever both have a market, nearest the money first. Pairs far wider than the rest are left out. */
export function pairsOf(strikes: StrikeQuotes[]) {
  const pairs = strikes
    .flatMap(({ strike, call, put }) =>
      call && put && isTwoSided(call) && isTwoSided(put)
        ? [{ strike, gap: mid(call) - mid(put), spread: call.ask - call.bid + (put.ask - put.bid) }]
        : [],
    )
    .sort((a, b) => Math.abs(a.gap) - Math.abs(b.gap));
  const usual = quantileOf(
    pairs.slice(0, 2 * FORWARD_PAIRS).map(({ spread }) => spread),
    0.25,
  );
  return pairs.filter(({ spread }) => usual === 0 || spread <= WIDEST_PAIR * usual);
}

/** The median over the strikes nearest the money, so that one stale quote cannot move it. Null without a pair. */
export function parityForward(strikes: StrikeQuotes[], discount: number): number | null {
  const forwards = pairsOf(strikes)
    .slice(0, FORWARD_PAIRS)
    .map(({ strike, gap }) => strike + gap / discount)
    .filter((forward) => forward > 0);
  return forwards.length > 0 ? median(forwards) : null;
}

/** The yearly growth from spot to the latest forward that parity gives: the rate less the yield. */
export function parityCarry(
  expiries: { years: number; strikes: StrikeQuotes[] }[],
  spot: number,
): number | null {
  for (const { years, strikes } of expiries.toReversed()) {
    // Near the money the discount hardly matters.
    const forward = parityForward(strikes, 1);
    if (forward) return Math.log(forward / spot) / years;
  }
  return null;
}

/** One flat rate from each expiry's slope of call less put in the strike, weighted by precision. Null if none has one. */
export function parityRate(expiries: { years: number; strikes: StrikeQuotes[] }[]): number | null {
  const estimates = expiries.flatMap(({ years, strikes }) => {
    const pairs = pairsOf(strikes).filter(({ strike, gap }) => Math.abs(gap) <= RATE_BAND * strike);
    if (pairs.length < 4) return [];
    const [x, y] = [pairs.map((pair) => pair.strike), pairs.map((pair) => pair.gap)];
    const discount = -covariance(x, y) / variance(x);
    const unexplained = Math.max(variance(y) / variance(x) - discount ** 2, 1e-12);
    const weight = ((pairs.length - 2) * years ** 2) / unexplained;
    return discount > 0 ? [{ rate: -Math.log(discount) / years, weight }] : [];
  });
  if (estimates.length === 0) return null;
  return sum(estimates.map(({ rate, weight }) => rate * weight)) / sum(estimates.map(({ weight }) => weight));
}

/** A spot and a yield that give the last forward again. With no spot in the chain, the first forward stands for it. */
export function carryThrough(
  expiries: { forward: number; rate: number; days: number }[],
  given?: number | null,
) {
  const [first, last] = [expiries[0], expiries[expiries.length - 1]];
  const spot = given ?? first.forward * Math.exp((-first.rate * first.days) / 365);
  return {
    spot,
    dividendYield: clamp(last.rate - (365 * Math.log(last.forward / spot)) / last.days, -0.5, 1),
  };
}
