import { inWords } from '../../../report/format.ts';
import type { Chart, Figure, Presentation, Table } from '../../../report/presentation.ts';
import { figuresOf, series, seriesOf, tableOf, those } from '../../framework/presenting.ts';
import { defaultFigures, MATURITY_AXIS, measureFigure } from '../named-curves.ts';
import type { FitProxyInput, FitProxyResult } from './run.ts';

const SPREAD = { unit: 'bp', digits: 3 } as const;
const FACTOR_NAMES = { grade: 'Grade', sector: 'Sector', region: 'Region' };

function charts(result: FitProxyResult, input: FitProxyInput): Chart[] {
  const { peers, pillars, tenor, notch, spread, lower, upper } = result;
  const x = pillars.map((pillar) => pillar.years);
  const scaled = (to: number) => pillars.map((pillar) => (pillar.spread * to) / spread);
  const byNotch: Chart = {
    title: 'Peers by rating',
    placement: 'diagnostics',
    x: { label: 'Rating notch', unit: 'integer' },
    y: { label: `${tenor} spread`, unit: 'bp', log: true },
    series: [
      seriesOf(peers, 'notch')('Peers', 'spread', 'points'),
      series('Range', [notch, notch], [lower, upper], { colour: 1 }),
      series('Proxy', [notch], [spread], {
        style: 'points',
        labels: [input.name ?? input.rating],
        colour: 1,
      }),
    ],
    note: 'AAA is notch 1, AA 3, A 6, BBB 9, BB 12, B 15 and CCC 18.',
  };
  const byTenor: Chart = {
    title: 'Proxy spread',
    x: MATURITY_AXIS,
    y: { label: 'Par spread', unit: 'bp', fromZero: true },
    series: [
      series('Range', x, scaled(lower), { style: 'band', upper: scaled(upper), colour: 0 }),
      series('Proxy', x, scaled(spread), { colour: 0 }),
    ],
  };
  return pillars.length > 1 ? [byNotch, byTenor] : [byNotch];
}

function tables({ pillars, peers, effects, tenor }: FitProxyResult): Table[] {
  const ofPeers = 'The most alike come first. The last column is each peer’s own proxy, fitted without it.';
  const ofEffects = 'A grade’s effect is what it adds to the steady widening by notch.';
  return [
    tableOf({ title: 'Proxy curve', placement: 'diagnostics' }, pillars, [
      ['Tenor', 'tenor'],
      ['Maturity', 'maturity'],
      ['Par spread', 'spread', SPREAD],
      ['PD', 'defaultProbability', { unit: 'percent', digits: 3 }],
      ['Peers', 'peers', 'integer'],
    ]),
    tableOf({ title: 'Peers', note: ofPeers }, peers, [
      ['Name', 'name'],
      ['Rating', 'rating'],
      ['Sector', 'sector'],
      ['Region', 'region'],
      [`${tenor} spread`, 'spread', SPREAD],
      ['From the others', 'predicted', SPREAD],
    ]),
    tableOf({ title: 'Effects', placement: 'appendix', note: ofEffects }, effects, [
      ['Factor', ({ factor }) => FACTOR_NAMES[factor]],
      ['Level', 'level'],
      ['Peers', 'peers', 'integer'],
      ['Multiplies the spread by', ({ value }) => Math.exp(value), { unit: 'number', accuracy: 0.005 }],
    ]),
  ];
}

export function present(result: FitProxyResult, input: FitProxyInput): Presentation {
  const { tenor, peers, valuationDate } = result;
  const { name, rating, sector, region } = input;
  const bp = (value: number) => inWords(value, 'bp', SPREAD.digits);
  const traits = those(`rated ${rating}`, sector && `in ${sector}`, region && `in ${region}`).join(', ');
  const spread = figuresOf(result, SPREAD);
  const rough = figuresOf(result, { digits: 2, accuracy: 5e-5 });
  const figures: Figure[] = [
    { key: 'peers', label: 'Peers', value: peers.length, unit: 'integer', note: `On ${valuationDate}` },
    rough('leaveOneOutError', 'Leave-one-out error', { note: 'In the logarithm of the spread' }),
    rough('slope', 'Widening a notch', {}, { value: Math.expm1(result.slope), unit: 'percent' }),
    measureFigure('risk-neutral'),
  ];
  return {
    summary:
      `From ${inWords(peers.length, 'integer')} peers, ${name ? `${name}, ${traits},` : `a name ${traits}`} would trade near ${bp(result.spread)} at ${tenor}. ` +
      `Going by how well each peer is predicted from the others, about two such names in three lie between ${bp(result.lower)} and ${bp(result.upper)}.`,
    subject: { what: 'Proxy CDS curve', counterparties: those(name), asOf: valuationDate },
    headline: [
      spread('spread', 'Proxy spread', { note: tenor }),
      spread('lower', 'Low end', { note: 'One error down' }),
      spread('upper', 'High end', { note: 'One error up' }),
      defaultFigures(result.curves[0], undefined, 2)[0],
    ],
    charts: charts(result, input),
    details: [{ title: 'Fit', placement: 'diagnostics', figures }],
    tables: tables(result),
  };
}
