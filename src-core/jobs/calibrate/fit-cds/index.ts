import { ISDA_METHOD } from '../../fields/cds.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { redrawQuotes } from '../each-name.ts';
import { curveOffers, MARKET_CURVE_SLOTS, partOf } from '../named-curves.ts';
import { curvesOf } from './curves.ts';
import { present } from './present.ts';
import { run } from './run.ts';
import { schema } from './schema.ts';

export const fitCds = defineJob({
  kind: 'fit-cds',
  title: 'CDS curve',
  section: 'calibrate',
  purpose: 'Bootstrap hazard and survival curves from CDS quotes, for one name or many.',
  method: {
    use: 'Turns CDS quotes into risk-neutral default probabilities: one flat hazard rate between maturities, each chosen to reprice its quote.',
    ...ISDA_METHOD,
  },
  schema,
  example: {
    quotes: [
      { tenor: '6M', spread: 0.0048 },
      { tenor: '1Y', spread: 0.0056 },
      { tenor: '2Y', spread: 0.0072 },
      { tenor: '3Y', spread: 0.0087 },
      { tenor: '5Y', spread: 0.0112 },
      { tenor: '7Y', spread: 0.0129 },
      { tenor: '10Y', spread: 0.0144 },
    ],
    valuationDate: '2024-06-28',
    recovery: 0.4,
    rate: 0.04,
  },
  run,
  present,
  name(result, input) {
    const names = curvesOf(result, input).map((curve) => curve.name);
    const whose = names.length > 2 ? `${names.length} names` : names.filter(Boolean).join(' and ');
    return `${whose ? `${whose}: ` : ''}CDS curve${names.length > 1 ? 's' : ''} on ${result.valuationDate ?? input.valuationDate}`;
  },
  provides: MARKET_CURVE_SLOTS,
  offers(result, input) {
    const curves = curvesOf(result, input);
    return curves.flatMap((curve) =>
      curveOffers(curve, {
        source: 'CDS',
        part: partOf(curve, curves),
        asOf: result.valuationDate ?? input.valuationDate,
        parSpreads: curve.pillars.map(({ maturity, parSpread }) => ({ maturity, spread: parSpread })),
      }),
    );
  },
  redraw: (result, input, context) =>
    redrawQuotes(result, input.bidAsk, context, (move, quiet) => {
      const quotes = result.pillars.map(({ name, maturity, parSpread, recovery }) => ({
        name: name ?? undefined,
        tenor: maturity,
        spread: Math.max(parSpread + move(), 0),
        recovery,
      }));
      return run({ ...input, valuationDate: result.valuationDate, quotes }, quiet);
    }),
});
