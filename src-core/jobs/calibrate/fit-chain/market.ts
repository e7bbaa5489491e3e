/** Settles the date, the rate and the forwards from the input, the file and the quotes, in that order. */
import { expiryForward } from '../../../calibration/chain/forward.ts';
import { parityCarry, parityRate } from '../../../calibration/chain/parity.ts';
import { screenQuotes, type FaultyQuote } from '../../../calibration/chain/screening.ts';
import {
  expiriesOf,
  quotesAt,
  reasonUnused,
  smileOf,
  withPremiumsTimes,
  type Carry,
  type Drop,
  type Expiry,
  type SmileQuote,
} from '../../../calibration/chain/smiles.ts';
import { Refusal } from '../../../errors.ts';
import type { Chain } from '../../../market/data-set.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { clamp } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import { premiumMultiplier, warnOfFaults } from './checks.ts';
import { countsByReason, DROP_REASONS, type DroppedQuotes, type FittedExpiry } from './result.ts';
import type { FitChainInput } from './schema.ts';

export interface MarketSmile extends Expiry, Carry, Pick<FittedExpiry, 'forwardSource' | 'rate'> {
  quotes: SmileQuote[];
}

const MAX_QUOTES = 50_000;
const PLAUSIBLE_RATES = [-0.02, 0.5] as const;

/** One more than the parameters. */
const leastQuotes = ({ jumps, factors, market }: FitChainInput) =>
  1 + 5 * factors + (jumps ? 3 : 0) + (market ? 1 : 0);

function dropLedger(): { drop: Drop; entries(): DroppedQuotes[] } {
  const ledger = new Map<string, DroppedQuotes>();
  return {
    drop({ expiry, strike }, reason) {
      const first = { reason, expiry, quotes: 0, lowestStrike: strike, highestStrike: strike };
      const entry = ledger.get(expiry + reason) ?? first;
      entry.quotes++;
      entry.lowestStrike = Math.min(entry.lowestStrike, strike);
      entry.highestStrike = Math.max(entry.highestStrike, strike);
      ledger.set(expiry + reason, entry);
    },
    entries: () => [...ledger].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry),
  };
}

function rateOf(input: FitChainInput, chain: Chain, expiries: Expiry[], context: JobContext) {
  if (input.rate !== undefined) return { rate: input.rate, rateSource: 'input' as const };
  if (chain.rate !== null) return { rate: chain.rate, rateSource: 'file' as const };
  // Early exercise bends the slope of call less put, but hardly moves the strike at which they are equal.
  const spot = input.spot ?? chain.spot;
  const carry = chain.exercise === 'american' && spot ? parityCarry(expiries, spot) : null;
  const implied = required(
    carry === null
      ? (parityRate(expiries) ?? undefined)
      : carry + (input.dividendYield ?? chain.dividendYield ?? 0),
    'rate',
    'Interest rate',
    'when the file has neither a rate nor enough pairs of calls and puts to imply one',
  );
  const rate = clamp(implied, ...PLAUSIBLE_RATES);
  if (chain.exercise === 'american' || rate !== implied) {
    context.warn({
      code: 'rough-rate',
      about: 'rate',
      message: `No interest rate was given, and put-call parity is only a rough guide to it for these quotes. ${inWords(rate, 'percent', 2)} was used.`,
      remedy: 'Give Interest rate (rate) to replace it.',
    });
  }
  return { rate, rateSource: 'parity' as const };
}

function tooFew(input: FitChainInput, count: number, dropped: DroppedQuotes[]): Refusal {
  const reasons = countsByReason(dropped).map(
    ({ reason, quotes }) => `${DROP_REASONS[reason].toLowerCase()} (${quotes})`,
  );
  const [field, remedy] =
    reasons.length > 0
      ? [
          'selection',
          `Left out: ${reasons.join('; ')}. Widen Quotes to fit (selection), or check the quote date.`,
        ]
      : ['chain', 'Use a fuller chain.'];
  const message = `A fit needs at least ${leastQuotes(input)} quotes, and ${count} can be used. ${remedy}`;
  return Refusal.of({ code: 'too-few-quotes', field, message });
}

function quoteDateOf(input: FitChainInput, chain: Chain, context: JobContext): string {
  const given = input.quoteDate ?? chain.quoteDate ?? undefined;
  const quoteDate = required(given, 'quoteDate', 'Quote date', 'when the file does not give it');
  if (chain.quoteDate && chain.quoteDate !== quoteDate) {
    context.warn({
      code: 'other-quote-date',
      about: 'quoteDate',
      message: `These quotes are dated ${chain.quoteDate} in their file, but were fitted as of ${quoteDate}, which changes every time to expiry.`,
      remedy: 'To pick another day of a file, choose it on import (chain.column) and leave Quote date empty.',
      fix: { label: `Use ${chain.quoteDate}`, set: { quoteDate: null } },
    });
  }
  return quoteDate;
}

export function readMarket(input: FitChainInput, filed: Chain, context: JobContext) {
  const chain = { ...filed, exercise: input.exercise ?? filed.exercise };
  const quoteDate = quoteDateOf(input, chain, context);
  const { drop, entries } = dropLedger();
  const listed = expiriesOf(chain.quotes, quoteDate, input.selection, drop);
  if (listed.length === 0) throw tooFew(input, 0, entries());
  const spot = input.spot ?? chain.spot;
  const dividendYield = input.dividendYield ?? chain.dividendYield;
  const knownRate =
    input.rate === undefined ? chain.rate : new DiscountCurve(input.rate).zeroRate(listed[0].years);
  const multiplier = input.premiumMultiplier ?? premiumMultiplier(listed, spot, knownRate, context);
  const expiries = listed.map((expiry) => withPremiumsTimes(expiry, multiplier));
  const suspects = expiries.map((expiry) => screenQuotes(expiry, multiplier));
  const { rate, rateSource } = rateOf(input, chain, expiries, context);
  const curve = new DiscountCurve(rate);

  const faulty: FaultyQuote[] = [];
  const smiles = expiries.flatMap((expiry, index): MarketSmile[] => {
    const found = expiryForward(expiry, curve.discount(expiry.years), { ...chain, spot, dividendYield });
    if (!found) {
      for (const quote of [...expiry.strikes.flatMap(quotesAt), ...suspects[index]]) drop(quote, 'noForward');
      return [];
    }
    const { carry, forwardSource, earlyExercise } = found;
    for (const quote of suspects[index]) {
      const unused = reasonUnused(quote, carry.forward, input.selection, forwardSource === 'parity');
      drop(quote, unused ?? quote.reason);
      if (!unused) faulty.push(quote);
    }
    const quotes = smileOf(expiry, carry, input.selection, drop, earlyExercise);
    return [{ ...expiry, ...carry, forwardSource, rate: curve.zeroRate(expiry.years), quotes }];
  });
  if (smiles.length === 0)
    required(undefined, 'spot', 'Spot', 'when the file has neither a spot nor both calls and puts');

  const used = smiles.filter((smile) => smile.quotes.length > 0);
  const count = used.reduce((total, smile) => total + smile.quotes.length, 0);
  if (count < leastQuotes(input)) throw tooFew(input, count, entries());
  if (count > MAX_QUOTES) {
    const most = inWords(MAX_QUOTES, 'integer');
    throw new Refusal(
      `A fit can take at most ${most} quotes. Narrow Quotes to fit (selection).`,
      'selection',
    );
  }
  if (dividendYield === null && used.some((smile) => smile.forwardSource === 'spot')) {
    context.warn({
      code: 'no-dividend-yield',
      about: 'dividendYield',
      message: 'Where calls and puts are not both quoted, the forward comes from spot with no dividends.',
      remedy: 'If the underlying pays any, give Dividend yield (dividendYield).',
    });
  }
  warnOfFaults(faulty, context);
  const facts = { quoteDate, spot, exercise: chain.exercise, rateSource, premiumMultiplier: multiplier };
  return { ...facts, smiles: used, dropped: entries(), faulty };
}
