import { SPREAD_TENOR } from '../../../market/shock.ts';
import { inWords } from '../../../report/format.ts';
import type { Chart, Column, Figure, Presentation, Table } from '../../../report/presentation.ts';
import { verdictFigures } from '../credit-curve.ts';
import { leftOutTables } from '../each-name.ts';
import {
  curveChart,
  defaultBy,
  defaultFigures,
  hazardChart,
  MATURITY_AXIS,
  measureFigure,
  survivalChart,
  UNNAMED,
} from '../named-curves.ts';
import { missOf, type FitBondsResult } from './run.ts';
import type { FitBondsInput } from './schema.ts';

/** A price quoted to a thousandth tells a spread to about a hundredth of a basis point at best. */
const SPREAD = { unit: 'bp', accuracy: 5e-7 } as const;
const spread = (label: string): Column => ({ label, ...SPREAD });

function charts({ pillars, curves, basis }: FitBondsResult): Chart[] {
  const y = { label: 'Z-spread', unit: 'bp' } as const;
  const of = (name: string | null, key: 'zSpread' | 'fittedSpread') => {
    const own = pillars.filter((pillar) => pillar.name === name);
    return { x: own.map((pillar) => pillar.years), y: own.map((pillar) => pillar[key]) };
  };
  const title = 'Bond spreads';
  const fit: Chart =
    curves.length > 1
      ? curveChart(curves, title, { ...y, log: true }, ({ name }) => ({
          style: 'points',
          ...of(name, 'zSpread'),
        }))
      : {
          title,
          x: MATURITY_AXIS,
          y,
          series: [
            { name: 'On the curve', style: 'line', ...of(curves[0].name, 'fittedSpread') },
            { name: 'Quoted', style: 'points', ...of(curves[0].name, 'zSpread') },
          ],
        };
  const compared = basis?.steps.length
    ? [
        { ...curves[0], name: 'Bonds' },
        { ...curves[0], name: 'CDS', steps: basis.steps },
      ]
    : curves;
  return [{ ...fit, placement: 'diagnostics' }, hazardChart(compared), survivalChart(compared)];
}

function tables({ pillars, curves, basis, refused }: FitBondsResult, { method }: FitBondsInput): Table[] {
  const several = curves.length > 1;
  const isSmooth = method === 'smooth';
  const issuers: Table = {
    title: 'Issuers',
    columns: [
      { label: 'Issuer' },
      spread('5Y spread'),
      { label: '1Y PD', unit: 'percent' },
      { label: '5Y PD', unit: 'percent' },
    ],
    rows: curves.map((curve) => [
      curve.name ?? UNNAMED,
      curve.spread,
      defaultBy(curve, 1),
      defaultBy(curve, 5),
    ]),
    drillsInto: 'Bonds',
  };
  const bonds: Table = {
    title: 'Bonds',
    placement: 'diagnostics',
    columns: [
      ...(several ? [{ label: 'Issuer' }] : []),
      { label: 'Bond' },
      { label: 'Maturity' },
      { label: 'Clean price', unit: 'number', digits: 6, accuracy: 5e-4 },
      { label: 'Yield', unit: 'percent' },
      spread('Z-spread'),
      ...(isSmooth
        ? [
            { label: 'Price on the curve', unit: 'number' as const, digits: 6, accuracy: 5e-4 },
            { ...spread('Miss'), digits: 2 },
          ]
        : []),
      { label: 'Hazard rate', unit: 'percent' },
      { label: 'Survival', unit: 'percent' },
    ],
    rows: pillars.map((pillar) => [
      ...(several ? [pillar.name ?? UNNAMED] : []),
      pillar.id,
      pillar.maturity,
      pillar.price,
      pillar.yield,
      pillar.zSpread,
      ...(isSmooth ? [pillar.fittedPrice, missOf(pillar)] : []),
      pillar.hazard,
      pillar.survival,
    ]),
    frozen: several ? 2 : 1,
    note: `The Z-spread is continuously compounded. ${isSmooth ? 'The miss is the curve’s less the market’s.' : 'Every bond is repriced.'}`,
  };
  const compared = basis && {
    title: 'Basis to CDS',
    columns: [{ label: 'Maturity' }, ...['CDS spread', 'From the bonds', 'Basis'].map(spread)],
    rows: basis.points.map((point) => [point.maturity, point.cds, point.bonds, point.basis]),
    note: 'The CDS spread less the par spread of the same contract on the bonds’ curve. Below zero, the bonds are the cheaper.',
  };
  return [...(several ? [issuers] : []), bonds, ...(compared ? [compared] : []), ...leftOutTables(refused)];
}

export function present(result: FitBondsResult, input: FitBondsInput): Presentation {
  const { curves, pillars, basis, valuationDate } = result;
  const widest = curves.reduce((top, curve) => (curve.spread > top.spread ? curve : top));
  const whose = curves.length > 1 ? `${widest.name ?? UNNAMED}, the riskiest` : undefined;
  const fromFive = ({ years }: { years: number }) => Math.abs(years - SPREAD_TENOR);
  const benchmark = basis?.points.reduce((best, point) => (fromFive(point) < fromFive(best) ? point : best));
  const compared: Figure[] = benchmark
    ? [
        {
          key: 'basis',
          label: 'Basis to CDS',
          value: benchmark.basis,
          ...SPREAD,
          digits: 3,
          note: `To ${benchmark.maturity}`,
        },
      ]
    : [];
  // A smooth curve misses its bonds by a few basis points.
  const digits = input.method === 'smooth' ? 3 : undefined;
  const count = pillars.length === 1 ? 'The bond is' : `All ${inWords(pillars.length, 'integer')} bonds are`;
  return {
    summary:
      `The bonds of ${whose ? `${whose},` : (widest.name ?? 'this issuer')} price a ${inWords(defaultBy(widest, 5), 'percent', 3)} chance of default within five years. ` +
      (input.method === 'smooth'
        ? `${count} within ${inWords(Math.max(result.largestMiss, 1e-5), 'bp', 2)} of the curve.`
        : `${count} repriced.`),
    subject: {
      what: 'Bond curve',
      counterparties: curves.flatMap((curve) => curve.name ?? []),
      asOf: valuationDate,
      currency: input.currency,
    },
    headline: [
      ...defaultFigures(widest, whose, digits),
      {
        key: 'spread',
        label: '5Y spread',
        value: widest.spread,
        ...SPREAD,
        digits,
        note: whose ?? 'Loss × average hazard rate',
      },
      ...compared,
      { key: 'largestMiss', label: 'Largest error', value: result.largestMiss, ...SPREAD, digits: 2 },
    ],
    charts: charts(result),
    details: [
      {
        title: 'Fit',
        figures: [
          ...verdictFigures(result),
          { key: 'valuationDate', label: 'Valuation date', value: valuationDate },
          measureFigure('risk-neutral'),
        ],
        note: 'The only bound is a hazard rate of zero.',
      },
    ],
    tables: tables(result, input),
  };
}
