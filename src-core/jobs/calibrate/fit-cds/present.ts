import { SurvivalCurve } from '../../../credit/survival-curve.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type { Chart, ChartSeries, Column, Presentation, Table } from '../../../report/presentation.ts';
import { CDS_ACCURACY } from '../../fields/cds.ts';
import { verdictFigures } from '../credit-curve.ts';
import { curvesOf, UNNAMED, type NamedCurve } from './curves.ts';
import type { FitCdsResult } from './run.ts';
import type { FitCdsInput } from './schema.ts';

const CHARTED_NAMES = 8;
const ERROR: Column = { label: 'Error', unit: 'bp', accuracy: CDS_ACCURACY, digits: 2 };

const horizonOf = ({ steps }: NamedCurve) => steps[steps.length - 1].until;

function charts(curves: NamedCurve[]): Chart[] {
  const shown = curves.slice(0, CHARTED_NAMES);
  const note =
    curves.length > shown.length ? `The first ${shown.length} of ${curves.length} names.` : undefined;
  const chart = (
    title: string,
    y: Chart['y'],
    seriesOf: (curve: NamedCurve) => Omit<ChartSeries, 'name'>,
  ): Chart => {
    const series = shown.map((curve) => ({ name: curve.name ?? title, ...seriesOf(curve) }));
    return { title, x: { label: 'Maturity', unit: 'years' }, y, series, note };
  };
  /** A distressed name would flatten the others against the axis. */
  const spansDecades = (key: 'hazard' | 'parSpread') => {
    const values = shown.flatMap((curve) => curve.pillars.map((pillar) => pillar[key]));
    return shown.length > 1 && Math.min(...values) > 0 && Math.max(...values) > 50 * Math.min(...values);
  };
  return [
    chart(
      'Hazard rate',
      { label: 'Hazard rate a year', unit: 'percent', log: spansDecades('hazard') },
      ({ steps }) => ({
        style: 'step',
        x: [0, ...steps.map((step) => step.until)],
        y: [steps[0].value, ...steps.map((step) => step.value)],
      }),
    ),
    chart('Survival', { label: 'Probability', unit: 'percent' }, (curve) => {
      const x = evenlySpaced(0, horizonOf(curve), 121);
      return { style: 'line', x, y: x.map((time) => 1 - new SurvivalCurve(curve).defaultProbability(time)) };
    }),
    chart(
      'Par spread',
      { label: 'Par spread', unit: 'bp', log: spansDecades('parSpread') },
      ({ pillars }) => ({
        style: 'points',
        x: pillars.map((pillar) => pillar.years),
        y: pillars.map((pillar) => pillar.parSpread),
      }),
    ),
  ];
}

function tables({ pillars, refused }: FitCdsResult, curves: NamedCurve[], notional: number): Table[] {
  const several = curves.length > 1;
  const byName: Table = {
    title: 'Names',
    columns: [
      { label: 'Name' },
      { label: 'Quotes', unit: 'integer' },
      { label: 'Default in 1 year', unit: 'percent' },
      { label: 'Default in 5 years', unit: 'percent' },
      { ...ERROR, label: 'Largest error' },
    ],
    rows: curves.map((curve) => [
      curve.name ?? UNNAMED,
      curve.pillars.length,
      new SurvivalCurve(curve).defaultProbability(1),
      new SurvivalCurve(curve).defaultProbability(5),
      Math.max(...curve.pillars.map((pillar) => Math.abs(pillar.repricingError))),
    ]),
    drillsInto: 'Pillars',
  };
  const byPillar: Table = {
    title: 'Pillars',
    columns: [
      ...(several ? [{ label: 'Name' }] : []),
      { label: 'Tenor' },
      { label: 'Maturity' },
      { label: 'Par spread', unit: 'bp', digits: 5 },
      { label: 'Hazard rate', unit: 'percent' },
      { label: 'Survival', unit: 'percent', digits: 5 },
      { label: 'CS01', unit: 'money', digits: 5 },
      ERROR,
    ],
    rows: pillars.map((pillar) => [
      ...(several ? [pillar.name ?? UNNAMED] : []),
      pillar.tenor,
      pillar.maturity,
      pillar.parSpread,
      pillar.hazard,
      pillar.survival,
      pillar.cs01,
      pillar.repricingError,
    ]),
    frozen: several ? 2 : 1,
    note:
      `CS01 is the buyer’s gain on ${inWords(notional, 'money')} of the quoted contract when all spreads rise by 1 bp. ` +
      'The error is the curve’s quote less the market’s.',
  };
  const leftOut: Table = {
    title: 'Left out',
    columns: [{ label: 'Name' }, { label: 'Reason' }],
    rows: refused.map(({ name, reason }) => [name ?? UNNAMED, reason]),
  };
  return [...(several ? [byName] : []), byPillar, ...(refused.length > 0 ? [leftOut] : [])];
}

export function present(result: FitCdsResult, input: FitCdsInput): Presentation {
  const curves = curvesOf(result);
  const byFive = (curve: NamedCurve) => new SurvivalCurve(curve).defaultProbability(5);
  const ranked = curves.toSorted((a, b) => byFive(a) - byFive(b));
  const [safest, riskiest] = [ranked[0], ranked[ranked.length - 1]];
  const chance = (curve: NamedCurve) => inWords(byFive(curve), 'percent', 3);
  const benchmark = riskiest.pillars.reduce((best, pillar) =>
    Math.abs(pillar.years - 5) < Math.abs(best.years - 5) ? pillar : best,
  );
  const whose = curves.length > 1 ? `${riskiest.name ?? UNNAMED}, the riskiest` : undefined;
  const notes = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join('; ') || undefined;
  const count = result.pillars.length;
  return {
    summary:
      (curves.length > 1
        ? `The five-year chance of default runs from ${chance(safest)} for ${safest.name ?? UNNAMED} to ${chance(riskiest)} for ${riskiest.name ?? UNNAMED}. `
        : `The market prices the chance that ${riskiest.name ?? 'this name'} defaults within five years at ${chance(riskiest)}. `) +
      `${count === 1 ? 'The quote is' : `All ${inWords(count, 'integer')} quotes are`} repriced` +
      (result.refused.length > 0 ? ', apart from the names left out.' : '.'),
    headline: [
      {
        label: 'Default in 5 years',
        value: byFive(riskiest),
        unit: 'percent',
        note: notes(whose, horizonOf(riskiest) < 4.5 && 'Beyond the last quote'),
      },
      {
        label: 'Default in 1 year',
        value: new SurvivalCurve(riskiest).defaultProbability(1),
        unit: 'percent',
        note: whose,
      },
      {
        label: 'CS01',
        value: benchmark.cs01,
        unit: 'money',
        digits: 5,
        note: notes(whose, `${benchmark.tenor} contract`),
      },
      { ...ERROR, label: 'Largest repricing error', value: result.largestError },
    ],
    charts: charts(curves),
    details: [
      {
        title: 'Fit',
        figures: [
          ...verdictFigures(result),
          { label: 'Names', value: curves.length, unit: 'integer' },
          { label: 'Measure', value: 'Risk-neutral' },
        ],
        note: 'The only bound is a hazard rate of zero.',
      },
    ],
    tables: tables(result, curves, input.notional),
  };
}
