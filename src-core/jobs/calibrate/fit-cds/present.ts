import { inWords } from '../../../report/format.ts';
import type { Presentation, Table } from '../../../report/presentation.ts';
import { CDS_ACCURACY } from '../../fields/cds.ts';
import { figuresOf, seriesOf, tableOf, those } from '../../framework/presenting.ts';
import { leftOutTable } from '../each-name.ts';
import {
  chanceOf,
  curveChart,
  defaultBy,
  defaultFigures,
  hazardChart,
  marketFitGroup,
  nameOf,
  nearestFiveYears,
  PD_COLUMNS,
  rangeOfDefault,
  riskiestNote,
  survivalChart,
} from '../named-curves.ts';
import { curvesOf, largestErrorOf, type CdsCurve, type FitCdsResult } from './curves.ts';
import type { FitCdsInput } from './schema.ts';

const ERROR = { unit: 'bp', accuracy: CDS_ACCURACY, digits: 2 } as const;

const spreadChart = (curves: CdsCurve[]) =>
  curveChart(curves, 'Par spread', { label: 'Par spread', unit: 'bp', log: true }, ({ pillars }) =>
    seriesOf(pillars, 'years')('', 'parSpread', 'points'),
  );

function tables({ pillars, refused }: FitCdsResult, curves: CdsCurve[], input: FitCdsInput): Table[] {
  const several = curves.length > 1;
  const note =
    `CS01 is the buyer’s gain on ${inWords(input.notional, 'money')} of the quoted contract when all spreads rise by 1 bp. ` +
    'The error is the curve’s quote less the market’s.';
  return those(
    several &&
      tableOf({ title: 'Names', drillsInto: 'Pillars' }, curves, [
        ['Name', nameOf],
        ['Quotes', (curve) => curve.pillars.length, 'integer'],
        ...PD_COLUMNS,
        ['Largest error', (curve) => largestErrorOf(curve.pillars), ERROR],
      ]),
    tableOf({ title: 'Pillars', placement: 'diagnostics', frozen: several ? 2 : 1, note }, pillars, [
      several && ['Name', nameOf],
      ['Tenor', 'tenor'],
      ['Maturity', 'maturity'],
      ['Par spread', 'parSpread', { unit: 'bp', digits: 5 }],
      ['Recovery', (pillar) => pillar.recovery ?? input.recovery, { unit: 'percent', digits: 3 }],
      ['Hazard rate', 'hazard', 'percent'],
      ['Survival', 'survival', { unit: 'percent', digits: 5 }],
      ['CS01', 'cs01', { unit: 'money', digits: 5 }],
      ['Error', 'repricingError', ERROR],
    ]),
    leftOutTable(refused),
  );
}

export function present(result: FitCdsResult, input: FitCdsInput): Presentation {
  const curves = curvesOf(result, input);
  const ranked = curves.toSorted((a, b) => defaultBy(a, 5) - defaultBy(b, 5));
  const [safest, riskiest] = [ranked[0], ranked[ranked.length - 1]];
  const { cs01, tenor } = nearestFiveYears(riskiest.pillars);
  const whose = riskiestNote(riskiest, curves);
  const note = those(whose, `${tenor} contract`).join('; ');
  const asOf = result.valuationDate ?? input.valuationDate;
  const count = result.pillars.length;
  return {
    summary:
      (curves.length > 1
        ? rangeOfDefault(safest, riskiest)
        : `The market prices the chance that ${riskiest.name ?? 'this name'} defaults within five years at ${chanceOf(riskiest)}. `) +
      `${count === 1 ? 'The quote is' : `All ${inWords(count, 'integer')} quotes are`} repriced` +
      (result.refused.length > 0 ? ', apart from the names left out.' : '.'),
    subject: { what: 'CDS curve', counterparties: curves.flatMap((curve) => curve.name ?? []), asOf },
    headline: [
      ...defaultFigures(riskiest, whose),
      { key: 'cs01', label: 'CS01', value: cs01, unit: 'money', digits: 5, note },
      figuresOf(result)('largestError', 'Largest repricing error', ERROR),
    ],
    charts: [hazardChart(curves), survivalChart(curves), spreadChart(curves)],
    details: [
      marketFitGroup(result, asOf ?? null, {
        key: 'names',
        label: 'Names',
        value: curves.length,
        unit: 'integer',
      }),
    ],
    tables: tables(result, curves, input),
  };
}
