import { inWords } from '../../../report/format.ts';
import type { Chart, Column, Presentation, Table } from '../../../report/presentation.ts';
import { defaultFigures, MATURITY_AXIS, measureFigure } from '../named-curves.ts';
import type { FitProxyInput, FitProxyResult } from './run.ts';

const DIGITS = 3;
const spread = (label: string): Column => ({ label, unit: 'bp', digits: DIGITS });
const FACTOR_NAMES = { grade: 'Grade', sector: 'Sector', region: 'Region' };

function charts(result: FitProxyResult, input: FitProxyInput): Chart[] {
  const { peers, pillars, tenor, notch } = result;
  const x = pillars.map((pillar) => pillar.years);
  const scaled = (to: number) => pillars.map((pillar) => (pillar.spread * to) / result.spread);
  const byNotch: Chart = {
    title: 'Peers by rating',
    placement: 'diagnostics',
    x: { label: 'Rating notch', unit: 'integer' },
    y: { label: `${tenor} spread`, unit: 'bp', log: true },
    series: [
      {
        name: 'Peers',
        style: 'points',
        x: peers.map((peer) => peer.notch),
        y: peers.map((peer) => peer.spread),
      },
      { name: 'Range', style: 'line', x: [notch, notch], y: [result.lower, result.upper], colour: 1 },
      {
        name: 'Proxy',
        style: 'points',
        x: [notch],
        y: [result.spread],
        labels: [input.name ?? input.rating],
        colour: 1,
      },
    ],
    note: 'AAA is notch 1, AA 3, A 6, BBB 9, BB 12, B 15 and CCC 18.',
  };
  const byTenor: Chart = {
    title: 'Proxy spread',
    x: MATURITY_AXIS,
    y: { label: 'Par spread', unit: 'bp', fromZero: true },
    series: [
      { name: 'Range', style: 'band', x, y: scaled(result.lower), upper: scaled(result.upper), colour: 0 },
      { name: 'Proxy', style: 'line', x, y: scaled(result.spread), colour: 0 },
    ],
  };
  return pillars.length > 1 ? [byNotch, byTenor] : [byNotch];
}

function tables({ pillars, peers, effects, tenor }: FitProxyResult): Table[] {
  return [
    {
      title: 'Proxy curve',
      placement: 'diagnostics',
      columns: [
        { label: 'Tenor' },
        { label: 'Maturity' },
        spread('Par spread'),
        { label: 'PD', unit: 'percent', digits: DIGITS },
        { label: 'Peers', unit: 'integer' },
      ],
      rows: pillars.map((pillar) => [
        pillar.tenor,
        pillar.maturity,
        pillar.spread,
        pillar.defaultProbability,
        pillar.peers,
      ]),
    },
    {
      title: 'Peers',
      columns: [
        ...['Name', 'Rating', 'Sector', 'Region'].map((label) => ({ label })),
        spread(`${tenor} spread`),
        spread('From the others'),
      ],
      rows: peers.map((peer) => [
        peer.name,
        peer.rating,
        peer.sector,
        peer.region,
        peer.spread,
        peer.predicted,
      ]),
      note: 'The most alike come first. The last column is each peer’s own proxy, fitted without it.',
    },
    {
      title: 'Effects',
      placement: 'appendix',
      columns: [
        { label: 'Factor' },
        { label: 'Level' },
        { label: 'Peers', unit: 'integer' },
        { label: 'Multiplies the spread by', unit: 'number', accuracy: 0.005 },
      ],
      rows: effects.map(({ factor, level, peers: count, value }) => [
        FACTOR_NAMES[factor],
        level,
        count,
        Math.exp(value),
      ]),
      note: 'A grade’s effect is what it adds to the steady widening by notch.',
    },
  ];
}

export function present(result: FitProxyResult, input: FitProxyInput): Presentation {
  const { tenor, peers } = result;
  const bp = (value: number) => inWords(value, 'bp', DIGITS);
  const traits = [
    `rated ${input.rating}`,
    input.sector && `in ${input.sector}`,
    input.region && `in ${input.region}`,
  ]
    .filter(Boolean)
    .join(', ');
  const figure = (key: 'spread' | 'lower' | 'upper', label: string, note: string) => ({
    key,
    label,
    value: result[key],
    unit: 'bp' as const,
    digits: DIGITS,
    note,
  });
  return {
    summary:
      `From ${inWords(peers.length, 'integer')} peers, ${input.name ? `${input.name}, ${traits},` : `a name ${traits}`} would trade near ${bp(result.spread)} at ${tenor}. ` +
      `Going by how well each peer is predicted from the others, about two such names in three lie between ${bp(result.lower)} and ${bp(result.upper)}.`,
    subject: {
      what: 'Proxy CDS curve',
      counterparties: input.name ? [input.name] : [],
      asOf: result.valuationDate,
    },
    headline: [
      figure('spread', 'Proxy spread', tenor),
      figure('lower', 'Low end', 'One error down'),
      figure('upper', 'High end', 'One error up'),
      defaultFigures(result.curves[0], undefined, 2)[0],
    ],
    charts: charts(result, input),
    details: [
      {
        title: 'Fit',
        placement: 'diagnostics',
        figures: [
          {
            key: 'peers',
            label: 'Peers',
            value: peers.length,
            unit: 'integer',
            note: `On ${result.valuationDate}`,
          },
          {
            key: 'leaveOneOutError',
            label: 'Leave-one-out error',
            value: result.leaveOneOutError,
            digits: 2,
            accuracy: 5e-5,
            note: 'In the logarithm of the spread',
          },
          {
            key: 'slope',
            label: 'Widening a notch',
            value: Math.expm1(result.slope),
            unit: 'percent',
            digits: 2,
            accuracy: 5e-5,
          },
          measureFigure('risk-neutral'),
        ],
      },
    ],
    tables: tables(result),
  };
}
