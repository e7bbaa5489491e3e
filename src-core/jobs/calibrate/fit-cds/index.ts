import { ISDA_METHOD } from '../../fields/cds.ts';
import { defineJob } from '../../framework/job-kind.ts';
import type { Offer } from '../../framework/slots.ts';
import { curvesOf, UNNAMED } from './curves.ts';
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
  name(result, { valuationDate }) {
    const names = curvesOf(result).map((curve) => curve.name);
    const whose = names.length > 2 ? `${names.length} names` : names.filter(Boolean).join(' and ');
    return `${whose ? `${whose}: ` : ''}CDS curve${names.length > 1 ? 's' : ''} on ${valuationDate}`;
  },
  provides: ['default-rates', 'step-intensity', 'hazard-counterparty', 'cds-curve'],
  offers(result, { valuationDate, recovery }) {
    const curves = curvesOf(result);
    return curves.flatMap(({ name, pillars, steps }): Offer[] => {
      const part = name ?? (curves.length > 1 ? UNNAMED : undefined);
      const intensity = { steps, measure: 'risk-neutral' as const };
      return [
        {
          slot: 'default-rates',
          part,
          value: pillars.map((pillar) => ({
            maturity: pillar.years,
            probability: pillar.defaultProbability,
          })),
          implies: { measure: 'risk-neutral', recovery },
        },
        { slot: 'step-intensity', part, value: intensity, asOf: valuationDate },
        { slot: 'hazard-counterparty', part, value: { recovery, intensity }, asOf: valuationDate },
        {
          slot: 'cds-curve',
          part,
          value: pillars.map((pillar) => ({ maturity: pillar.maturity, spread: pillar.parSpread })),
          implies: { quote: 'curve', valuationDate, recovery },
        },
      ];
    });
  },
});
