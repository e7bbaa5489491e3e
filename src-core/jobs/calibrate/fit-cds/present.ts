import { inWords } from '../../../report/format.ts';
import type { Column, Presentation, Table } from '../../../report/presentation.ts';
import { CDS_ACCURACY } from '../../fields/cds.ts';
import { verdictFigures } from '../credit-curve.ts';
import { leftOutTables } from '../each-name.ts';
import {
  curveChart,
  defaultBy,
  defaultFigures,
  hazardChart,
  measureFigure,
  survivalChart,
  UNNAMED,
} from '../named-curves.ts';
import { benchmarkOf, curvesOf, type CdsCurve, type FitCdsResult } from './curves.ts';
import type { FitCdsInput } from './schema.ts';

const ERROR: Column = { label: 'Error', unit: 'bp', accuracy: CDS_ACCURACY, digits: 2 };

const spreadChart = (curves: CdsCurve[]) =>
  curveChart(curves, 'Par spread', { label: 'Par spread', unit: 'bp', log: true }, ({ pillars }) => ({
    style: 'points',
    x: pillars.map((pillar) => pillar.years),
    y: pillars.map((pillar) => pillar.parSpread),
  }));

function tables(
  { pillars, refused }: FitCdsResult,
  curves: CdsCurve[],
  { notional, recovery }: FitCdsInput,
): Table[] {
  const several = curves.length > 1;
  const byName: Table = {
    title: 'Names',
    columns: [
      { label: 'Name' },
      { label: 'Quotes', unit: 'integer' },
      { label: '1Y PD', unit: 'percent' },
      { label: '5Y PD', unit: 'percent' },
      { ...ERROR, label: 'Largest error' },
    ],
    rows: curves.map((curve) => [
      curve.name ?? UNNAMED,
      curve.pillars.length,
      defaultBy(curve, 1),
      defaultBy(curve, 5),
      Math.max(...curve.pillars.map((pillar) => Math.abs(pillar.repricingError))),
    ]),
    drillsInto: 'Pillars',
  };
  const byPillar: Table = {
    title: 'Pillars',
    placement: 'diagnostics',
    columns: [
      ...(several ? [{ label: 'Name' }] : []),
      { label: 'Tenor' },
      { label: 'Maturity' },
      { label: 'Par spread', unit: 'bp', digits: 5 },
      { label: 'Recovery', unit: 'percent', digits: 3 },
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
      pillar.recovery ?? recovery,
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
  return [...(several ? [byName] : []), byPillar, ...leftOutTables(refused)];
}

export function present(result: FitCdsResult, input: FitCdsInput): Presentation {
  const curves = curvesOf(result, input);
  const byFive = (curve: CdsCurve) => defaultBy(curve, 5);
  const ranked = curves.toSorted((a, b) => byFive(a) - byFive(b));
  const [safest, riskiest] = [ranked[0], ranked[ranked.length - 1]];
  const chance = (curve: CdsCurve) => inWords(byFive(curve), 'percent', 3);
  const benchmark = benchmarkOf(riskiest.pillars);
  const whose = curves.length > 1 ? `${riskiest.name ?? UNNAMED}, the riskiest` : undefined;
  const asOf = result.valuationDate ?? input.valuationDate;
  const count = result.pillars.length;
  return {
    summary:
      (curves.length > 1
        ? `The five-year chance of default runs from ${chance(safest)} for ${safest.name ?? UNNAMED} to ${chance(riskiest)} for ${riskiest.name ?? UNNAMED}. `
        : `The market prices the chance that ${riskiest.name ?? 'this name'} defaults within five years at ${chance(riskiest)}. `) +
      `${count === 1 ? 'The quote is' : `All ${inWords(count, 'integer')} quotes are`} repriced` +
      (result.refused.length > 0 ? ', apart from the names left out.' : '.'),
    subject: { what: 'CDS curve', counterparties: curves.flatMap((curve) => curve.name ?? []), asOf },
    headline: [
      ...defaultFigures(riskiest, whose),
      {
        key: 'cs01',
        label: 'CS01',
        value: benchmark.cs01,
        unit: 'money',
        digits: 5,
        note: [whose, `${benchmark.tenor} contract`].filter(Boolean).join('; '),
      },
      { ...ERROR, key: 'largestError', label: 'Largest repricing error', value: result.largestError },
    ],
    charts: [hazardChart(curves), survivalChart(curves), spreadChart(curves)],
    details: [
      {
        title: 'Fit',
        figures: [
          ...verdictFigures(result),
          { key: 'valuationDate', label: 'Valuation date', value: asOf ?? null },
          { key: 'names', label: 'Names', value: curves.length, unit: 'integer' },
          measureFigure('risk-neutral'),
        ],
        note: 'The only bound is a hazard rate of zero.',
      },
    ],
    tables: tables(result, curves, input),
  };
}
