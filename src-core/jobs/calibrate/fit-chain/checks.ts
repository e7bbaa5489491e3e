/** What is said when a chain disagrees with itself. */
import { scaleOf, type PremiumUnit } from '../../../calibration/chain/scale.ts';
import type { FaultyQuote } from '../../../calibration/chain/screening.ts';
import type { Expiry } from '../../../calibration/chain/smiles.ts';
import { Refusal } from '../../../errors.ts';
import { inWords } from '../../../report/format.ts';
import type { JobContext } from '../../framework/job-kind.ts';

const MOST_NAMED = 5;

const UNITS: Record<PremiumUnit, string> = {
  underlying: 'in units of the underlying',
  percent: 'in percent of spot',
  hundredths: 'in cents, or for a contract of 100',
  strikeHundredths: 'in a unit 100 times that of the strikes',
  contract: 'for a whole contract',
};

/** What turns the premiums into the units of the strikes. */
export function premiumMultiplier(
  expiries: Expiry[],
  spot: number | null,
  rate: number | null,
  context: JobContext,
): number {
  const scale = scaleOf(expiries, spot, rate);
  if (scale.verdict === 'sound') return 1;
  const multiplier = inWords(scale.multiplier, 'number', scale.verdict === 'mended' ? 6 : 2);
  if (scale.verdict === 'unknown') {
    throw new Refusal(
      `The premiums are not in the units of the strikes: put-call parity and intrinsic value put them right only if multiplied by about ${multiplier}. ` +
        'Check the strikes, their currency and the spot, or give Premium multiplier (premiumMultiplier).',
      'premiumMultiplier',
      [],
      'premium-scale',
    );
  }
  context.warn({
    code: 'premium-scale',
    about: 'chain',
    message: `Put-call parity and intrinsic value show that the premiums are ${UNITS[scale.unit]}, so they were multiplied by ${multiplier}.`,
    remedy: 'To confirm or change that, give Premium multiplier (premiumMultiplier).',
    fix: { label: `Confirm ${multiplier}`, set: { premiumMultiplier: scale.multiplier } },
  });
  return scale.multiplier;
}

function named(quotes: FaultyQuote[]): string {
  const money = (value: number) => inWords(value, 'money');
  const names = quotes
    .slice(0, MOST_NAMED)
    .map(
      ({ strike, type, expiry, bid, ask }) =>
        `the ${money(strike)} ${type} of ${expiry} (${money(bid)} bid, ${money(ask)} asked)`,
    );
  return (
    names.join('; ') +
    (quotes.length > MOST_NAMED ? `; and ${quotes.length - MOST_NAMED} more, under “Faulty quotes”` : '')
  );
}

export function warnOfFaults(faulty: FaultyQuote[], context: JobContext): void {
  const wide = faulty.filter(({ reason }) => reason === 'wideSpread');
  const impossible = faulty.filter(({ reason }) => reason !== 'wideSpread');
  if (impossible.length > 0) {
    context.warn({
      code: 'arbitrage-quotes',
      about: 'chain',
      message: `Left out for breaking monotonicity or convexity in strike beyond the spread: ${named(impossible)}.`,
      remedy: 'Such quotes are stale or mistyped: check them at their source.',
    });
  }
  if (wide.length > 0) {
    context.warn({
      code: 'wide-quotes',
      about: 'chain',
      message: `Left out for a spread far wider than at the neighbouring strikes: ${named(wide)}.`,
    });
  }
}
