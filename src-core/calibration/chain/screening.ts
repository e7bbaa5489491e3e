/** Quotes that their neighbours in strike show to be wrong. */
import { OPTION_TYPES, signOf, type OptionType } from '../../contracts/contract.ts';
import type { OptionQuote } from '../../market/data-set.ts';
import { quantileOf } from '../../numerics/statistics.ts';
import { isTwoSided, mid } from './parity.ts';
import type { Expiry, QuoteFault } from './smiles.ts';

export interface FaultyQuote extends OptionQuote {
  reason: QuoteFault;
}

/** Each quote is compared with this many on either side. */
const NEIGHBOURS = 5;
/** A spread this many times its neighbours', and this share of its own mid, is no market. */
const WIDE = { ofNeighbours: 15, ofMid: 0.25 };
/** The most that a premium can change for a unit of strike: one discount factor, at any rate seen. */
const STEEPEST = 1.05;

/** The finest decimal unit that these prices use, by which any of them may have been rounded. */
function tickOf(quotes: OptionQuote[]): number {
  const ticks = [0.05, 0.01, 1e-3, 1e-4, 1e-5, 1e-6];
  const isMultiple = (price: number, tick: number) =>
    Math.abs(price / tick - Math.round(price / tick)) < 1e-6;
  return (
    ticks.find((tick) => quotes.every(({ bid, ask }) => isMultiple(bid, tick) && isMultiple(ask, tick))) ?? 0
  );
}

/** For each quote, in how many arbitrages with its neighbours it takes part, buying at asks and selling at bids. */
function arbitrages(quotes: OptionQuote[], type: OptionType, tick: number) {
  const counts = quotes.map(() => ({ monotonicity: 0, convexity: 0 }));
  quotes.forEach((centre, at) => {
    const slack = tick + 1e-9 * centre.strike;
    for (let above = at + 1; above < Math.min(at + 1 + NEIGHBOURS, quotes.length); above++) {
      const upper = quotes[above];
      const [dear, cheap] = signOf(type) > 0 ? [centre, upper] : [upper, centre];
      const width = upper.strike - centre.strike;
      if (cheap.bid > dear.ask + slack || dear.bid > cheap.ask + STEEPEST * width + slack) {
        for (const one of [at, above]) counts[one].monotonicity++;
      }
      for (let below = Math.max(at - NEIGHBOURS, 0); below < at; below++) {
        const lower = quotes[below];
        const share = width / (upper.strike - lower.strike);
        if (centre.bid <= share * lower.ask + (1 - share) * upper.ask + slack) continue;
        for (const one of [below, at, above]) counts[one].convexity++;
      }
    }
  });
  return counts;
}

/** The largest third divided difference of the mids near `centre`, without the quote at `left`. */
function roughnessWithout(quotes: OptionQuote[], centre: number, left: number): number {
  const near = quotes.filter((_, at) => at !== left && Math.abs(at - centre) <= 2 * NEIGHBOURS);
  let differences = near.map(mid);
  for (let order = 1; order <= Math.min(3, near.length - 1); order++) {
    const lower = differences;
    differences = lower
      .slice(1)
      .map((value, i) => (value - lower[i]) / (near[i + order].strike - near[i].strike));
  }
  return Math.max(...differences.map(Math.abs));
}

/**
 * An arbitrage has two or three legs, of which one is to blame: that which takes part in the most, or else that
 * without which the rest are smoothest. Culprits too far apart to share a neighbour go in the same pass.
 */
function culprits(listed: OptionQuote[], type: OptionType, tick: number): FaultyQuote[] {
  const found: FaultyQuote[] = [];
  for (let quotes = listed; ;) {
    const counts = arbitrages(quotes, type, tick);
    const totals = counts.map(({ monotonicity, convexity }) => monotonicity + convexity);
    const blamed = new Set<number>();
    for (let at = 0; at < quotes.length; at++) {
      if (totals[at] === 0) continue;
      const first = Math.max(at - 2 * NEIGHBOURS, 0);
      const around = totals.slice(first, at + 2 * NEIGHBOURS + 1);
      if (totals[at] < Math.max(...around)) continue;
      const tied = around.flatMap((total, i) => (total === totals[at] && first + i >= at ? first + i : []));
      const roughness = tied.map((one) => (tied.length > 1 ? roughnessWithout(quotes, at, one) : 0));
      at = tied[roughness.indexOf(Math.min(...roughness))];
      blamed.add(at);
      found.push({ ...quotes[at], reason: counts[at].monotonicity > 0 ? 'monotonicity' : 'convexity' });
      at += 2 * NEIGHBOURS;
    }
    if (blamed.size === 0) return found;
    quotes = quotes.filter((_, at) => !blamed.has(at));
  }
}

function isWide(quotes: OptionQuote[], at: number, tick: number): boolean {
  const spread = ({ bid, ask }: OptionQuote) => Math.max(ask - bid, tick);
  const around = quotes.slice(Math.max(at - NEIGHBOURS, 0), at + NEIGHBOURS + 1);
  // The usual spread of a dear option is wider, in proportion at most.
  const scaled = around.map((other) => spread(other) * Math.max(mid(quotes[at]) / mid(other), 1) ** 0.5);
  return (
    spread(quotes[at]) > Math.max(WIDE.ofNeighbours * quantileOf(scaled, 0.25), WIDE.ofMid * mid(quotes[at]))
  );
}

/** Takes the faulty quotes out of an expiry, and returns them. `multiplier` is what its premiums were scaled by. */
export function screenQuotes({ strikes }: Expiry, multiplier: number): FaultyQuote[] {
  return OPTION_TYPES.flatMap((type) => {
    const quotes = strikes.flatMap((row) => (row[type] && isTwoSided(row[type]) ? row[type] : []));
    const asFiled = quotes.map((quote) => ({
      ...quote,
      bid: quote.bid / multiplier,
      ask: quote.ask / multiplier,
    }));
    const tick = multiplier * tickOf(asFiled);
    const wide = new Set(quotes.filter((_, at) => isWide(quotes, at, tick)));
    const faulty = [
      ...[...wide].map((quote): FaultyQuote => ({ ...quote, reason: 'wideSpread' })),
      ...culprits(
        quotes.filter((quote) => !wide.has(quote)),
        type,
        tick,
      ),
    ];
    const gone = new Set(faulty.map(({ strike }) => strike));
    for (const row of strikes) if (gone.has(row.strike)) row[type] = undefined;
    return faulty;
  });
}
