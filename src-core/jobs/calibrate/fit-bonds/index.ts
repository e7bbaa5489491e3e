import { defineJob } from '../../framework/job-kind.ts';
import { redrawQuotes } from '../each-name.ts';
import { curveOffers, horizonOf, MARKET_CURVE_SLOTS, partOf } from '../named-curves.ts';
import { present } from './present.ts';
import { run } from './run.ts';
import { schema } from './schema.ts';

const USUAL_MATURITIES = [0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];

export const fitBonds = defineJob({
  kind: 'fit-bonds',
  title: 'Bond curve',
  section: 'calibrate',
  purpose: 'Fit hazard and survival curves to an issuer’s bond prices or yields.',
  method: {
    use: 'For a counterparty that has bonds and no CDS. The curve is risk-neutral, and holds whatever else widens the bonds’ spreads.',
    assumptions: [
      'Coupons are fixed, run back from maturity and are not moved off holidays. Bonds settle on the valuation date.',
      'Default pays the recovery on face value at once, and no accrued coupon.',
      'The hazard rate is flat between pillars, and does not move with interest rates. Both count ACT/365F.',
    ],
    equations: [
      'clean + accrued = Σ cᵢ D(tᵢ) Q(tᵢ) + 100 D(T) Q(T) + 100 R ∫ D(t) λ(t) Q(t) dt',
      'Smooth: λ is a polynomial in 1 − exp(−t / 5), by least squares in spread',
    ],
    source: 'Bielecki, Jeanblanc and Rutkowski, propositions 3.1 and 3.2',
  },
  schema,
  example: {
    bonds: [
      { maturity: '2026-03-15', coupon: 0.045, price: 99.2 },
      { maturity: '2029-09-01', coupon: 0.035, price: 91.75 },
      { maturity: '2034-05-15', coupon: 0.0575, price: 100.4 },
    ],
    valuationDate: '2024-06-28',
    recovery: 0.4,
    rate: 0.04,
  },
  run,
  present,
  name({ curves, valuationDate }) {
    const whose = curves.length > 1 ? `${curves.length} issuers` : curves[0].name;
    return `${whose ? `${whose}: bond` : 'Bond'} curve${curves.length > 1 ? 's' : ''} on ${valuationDate}`;
  },
  provides: MARKET_CURVE_SLOTS,
  offers: ({ curves, valuationDate }, { issuer }) =>
    curves.flatMap((curve) =>
      curveOffers(curve, {
        source: 'Bonds',
        part: issuer ? undefined : partOf(curve, curves),
        asOf: valuationDate,
        maturities: USUAL_MATURITIES.filter((years) => years <= Math.max(horizonOf(curve), 1)),
        parSpreads: curve.parSpreads,
      }),
    ),
  redraw: (result, input, context) =>
    redrawQuotes(result, input.bidAsk, context, (move, quiet) => {
      const bonds = result.pillars.map(({ row, price }) => ({
        ...input.bonds[row],
        yield: undefined,
        price: price + move(),
      }));
      return run({ ...input, bonds, cds: undefined }, quiet);
    }),
});
