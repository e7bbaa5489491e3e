import { contractsOn, curveThrough } from '../../../calibration/cds/market.ts';
import { dayNumber } from '../../../market/dates.ts';
import { inWords } from '../../../report/format.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { curveOffers, MARKET_CURVE_SLOTS, namedCurve } from '../named-curves.ts';
import { present } from './present.ts';
import { run, schema } from './run.ts';

export const fitProxy = defineJob({
  kind: 'fit-proxy',
  title: 'Proxy curve',
  section: 'calibrate',
  purpose: 'Estimate a CDS curve from the spreads of peers with a like rating, sector and region.',
  method: {
    use: 'For a counterparty with no CDS and no bonds. The curve is risk-neutral, and comes with a range.',
    assumptions: [
      'Rating, sector and region each multiply the spread, and explain all that is known of the name.',
      'The effects are shrunk towards the average by as much as predicts left-out peers best.',
      'The proxy is the median spread of such names. It is bootstrapped by the ISDA standard model.',
    ],
    equations: [
      'ln spread = level + slope × notch + grade + sector + region',
      'range = proxy × exp(± leave-one-out error)',
    ],
    source: 'A cross-sectional ridge regression',
  },
  schema,
  example: {
    rating: 'BBB',
    sector: 'Energy',
    region: 'Europe',
    peers: { file: 'data/simulated-peers.csv' },
    rate: 0.04,
  },
  run,
  present,
  name: ({ valuationDate }, { name, rating }) => `${name ?? rating}: proxy curve on ${valuationDate}`,
  provides: MARKET_CURVE_SLOTS,
  offers({ curves: [curve], valuationDate, pillars, tenor, lower, upper }) {
    const parSpreads = pillars.map(({ maturity, spread }) => ({ maturity, spread }));
    const [low, high] = [lower, upper].map((spread) => inWords(spread, 'bp', 3));
    const caution = `The credit curve${curve.name ? ` of ${curve.name}` : ''} is a proxy from peers. Its ${tenor} spread could well be ${low} or ${high}.`;
    return curveOffers(curve, { source: 'Proxy', asOf: valuationDate, parSpreads }).map((offer) => ({
      ...offer,
      caution,
    }));
  },
  redraw(result, { rate, recovery, name }) {
    const contractOn = contractsOn(result.valuationDate, rate);
    return {
      method: 'The level of the curve drawn with the error behind its range',
      draw(random) {
        const scale = (result.upper / result.spread) ** random.normal();
        const pillars = result.pillars.map((pillar) => ({ ...pillar, spread: pillar.spread * scale }));
        const { steps, dropped } = curveThrough(
          pillars.map(({ maturity, spread }) => ({ contract: contractOn(dayNumber(maturity)), spread })),
          recovery,
        );
        return dropped.length > 0
          ? null
          : { ...result, pillars, curves: [namedCurve(name ?? null, steps, 'risk-neutral', recovery)] };
      },
    };
  },
});
