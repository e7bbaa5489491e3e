/** From a chain's quotes to the smiles that are fitted, with the reason for every quote left out. */
import { impliedDeviation } from '../../contracts/black.ts';
import { outOfTheMoney } from '../../contracts/contract.ts';
import type { OptionQuote } from '../../market/data-set.ts';
import { dayNumber, type IsoDate } from '../../market/dates.ts';
import { mid, type StrikeQuotes } from './parity.ts';

/** What is wrong with a quote, as its neighbours in strike show. */
export type QuoteFault = 'monotonicity' | 'convexity' | 'wideSpread';

export type DropReason =
  | QuoteFault
  | 'tooNear'
  | 'tooFar'
  | 'duplicate'
  | 'noForward'
  | 'outsideStrikes'
  | 'inTheMoney'
  | 'noBid'
  | 'crossed'
  | 'noVolatility';

export type Drop = (quote: OptionQuote, reason: DropReason) => void;

export interface Expiry {
  expiry: IsoDate;
  days: number;
  years: number;
  /** Ascending. */
  strikes: StrikeQuotes[];
}

export interface Selection {
  minDays: number;
  maxDays: number;
  /** The largest |strike / forward − 1|. */
  strikeRange: number;
  /** Whether an in-the-money quote stands in where the other type is not listed. */
  inTheMoney: boolean;
}

export interface Carry {
  forward: number;
  discount: number;
}

export interface SmileQuote extends OptionQuote {
  /** Of the mid, less `earlyExercise`. */
  volatility: number;
  /** The part of an American quote that pays for the right to exercise early. */
  earlyExercise: number;
}

/** A quote with no market counts as the widest. */
const width = ({ bid, ask }: OptionQuote) => (bid > 0 && ask >= bid ? ask - bid : Infinity);

/** The expiries within the window, in order. Of two quotes for one contract the tighter is kept. */
export function expiriesOf(quotes: OptionQuote[], today: IsoDate, window: Selection, drop: Drop): Expiry[] {
  const byExpiry = new Map<IsoDate, OptionQuote[]>();
  for (const quote of quotes) {
    if (!byExpiry.get(quote.expiry)?.push(quote)) byExpiry.set(quote.expiry, [quote]);
  }
  const expiries = [...byExpiry].flatMap(([expiry, listed]) => {
    const days = dayNumber(expiry) - dayNumber(today);
    if (days < window.minDays || days > window.maxDays) {
      for (const quote of listed) drop(quote, days < window.minDays ? 'tooNear' : 'tooFar');
      return [];
    }
    const strikes: StrikeQuotes[] = [];
    for (const quote of listed.sort((a, b) => a.strike - b.strike || width(a) - width(b) || 0)) {
      if (strikes.at(-1)?.strike !== quote.strike) strikes.push({ strike: quote.strike });
      const row = strikes[strikes.length - 1];
      if (row[quote.type]) drop(quote, 'duplicate');
      else row[quote.type] = quote;
    }
    return [{ expiry, days, years: days / 365, strikes }];
  });
  return expiries.sort((a, b) => a.days - b.days);
}

export const quotesAt = ({ call, put }: StrikeQuotes) => [call, put].filter((quote) => quote !== undefined);

/** Black's volatility for a price of this option, or null when none gives it. */
export function impliedVolatilityOf(
  quote: OptionQuote,
  price: number,
  carry: Carry,
  years: number,
): number | null {
  const deviation = impliedDeviation(quote.type, carry.forward, quote.strike, price / carry.discount);
  return deviation ? deviation / Math.sqrt(years) : null;
}

const isWanted = ({ type, strike }: OptionQuote, forward: number) => type === outOfTheMoney(strike, forward);

const isTooFar = ({ strike }: OptionQuote, forward: number, { strikeRange }: Selection) =>
  Math.abs(strike / forward - 1) > strikeRange;

/** Why a quote would have played no part even if it were sound. `inParity`: the forward comes from both sides. */
export function reasonUnused(
  quote: OptionQuote,
  forward: number,
  selection: Selection,
  inParity: boolean,
): DropReason | null {
  if (isTooFar(quote, forward, selection)) return 'outsideStrikes';
  return isWanted(quote, forward) || selection.inTheMoney || inParity ? null : 'inTheMoney';
}

/** At most one quote a strike: the one out of the money. `premiumOf` gives what early exercise adds to it. */
export function smileOf(
  expiry: Expiry,
  carry: Carry,
  selection: Selection,
  drop: Drop,
  premiumOf: (quote: OptionQuote) => number | null,
): SmileQuote[] {
  const faultOf = (quote: OptionQuote, row: StrikeQuotes): DropReason | null => {
    if (isTooFar(quote, carry.forward, selection)) return 'outsideStrikes';
    if (!isWanted(quote, carry.forward) && (quotesAt(row).length > 1 || !selection.inTheMoney))
      return 'inTheMoney';
    if (quotesAt(row).some(({ bid }) => !(bid > 0))) return 'noBid';
    return quote.ask < quote.bid ? 'crossed' : null;
  };
  return expiry.strikes.flatMap((row) =>
    quotesAt(row).flatMap((quote) => {
      const fault = faultOf(quote, row);
      const earlyExercise = fault ? null : premiumOf(quote);
      if (earlyExercise !== null) {
        const volatility = impliedVolatilityOf(quote, mid(quote) - earlyExercise, carry, expiry.years);
        if (volatility !== null) return [{ ...quote, volatility, earlyExercise }];
      }
      drop(quote, fault ?? 'noVolatility');
      return [];
    }),
  );
}

export function withPremiumsTimes(expiry: Expiry, multiplier: number): Expiry {
  const scaled = (quote?: OptionQuote) =>
    quote && { ...quote, bid: multiplier * quote.bid, ask: multiplier * quote.ask };
  return {
    ...expiry,
    strikes: expiry.strikes.map(({ strike, call, put }) => ({
      strike,
      call: scaled(call),
      put: scaled(put),
    })),
  };
}
