import { yearsBetween } from '../../../market/dates.ts';
import { SPREAD_TENOR } from '../../../market/shock.ts';
import { leastBy } from '../../../numerics/extremes.ts';
import { inWords } from '../../../report/format.ts';
import { within, type Moved } from '../../../risk/dial.ts';
import { moveRate } from '../../../risk/shocks.ts';
import { ISDA_METHOD } from '../../fields/cds.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { shocksOf } from '../../framework/pricer.ts';
import { present } from './present.ts';
import { quotedSpreadOf, run } from './run.ts';
import { schema, type CdsInput } from './schema.ts';

/** Every par spread moves. A quoted upfront moves as its quoted spread does. */
function shockSpread(input: CdsInput, size: number): Moved<CdsInput> {
  const moved = (spread: number) => Math.max(spread + size, 0);
  if (input.curve) {
    const fromFive = ({ maturity }: { maturity: string }) =>
      Math.abs(yearsBetween(input.valuationDate, maturity) - SPREAD_TENOR);
    const { spread: from } = leastBy(input.curve, fromFive);
    const curve = input.curve.map((point) => ({ ...point, spread: moved(point.spread) }));
    return { state: { ...input, curve }, from, to: moved(from) };
  }
  const { quotedUpfront: _, ...terms } = input;
  const from = quotedSpreadOf(input);
  return { state: { ...terms, quote: 'spread', quotedSpread: moved(from) }, from, to: moved(from) };
}

const NO_STOCK = 'A CDS has no underlying stock.';

export const cds = defineJob({
  kind: 'cds',
  title: 'Credit default swap',
  section: 'price',
  purpose: 'Converts between a CDS spread and its upfront, or values a contract on a fitted curve.',
  method: {
    use: 'For the cash that changes hands on a standard single-name CDS, and its risk.',
    ...ISDA_METHOD,
  },
  schema,
  example: {
    valuationDate: '2024-06-28',
    maturity: '5Y',
    notional: 10_000_000,
    coupon: 0.01,
    quotedSpread: 0.016,
    recovery: 0.4,
    rate: 0.04,
  },
  run,
  present,
  name: ({ maturity, parSpread }) => `CDS to ${maturity} at ${inWords(parSpread, 'bp')}`,
  pricer: {
    shock: shocksOf<CdsInput>({
      spread: shockSpread,
      rate: (input, size) => within(input, 'rate', moveRate(input.rate, size)),
      spot: NO_STOCK,
      volatility: NO_STOCK,
      correlation: NO_STOCK,
    }),
  },
});
