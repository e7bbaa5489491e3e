import { missOf } from '../../../calibration/bonds/values.ts';
import { mostBy } from '../../../numerics/extremes.ts';
import { groupBy } from '../../../numerics/grouping.ts';
import { inWords } from '../../../report/format.ts';
import type { Chart, Presentation, Table } from '../../../report/presentation.ts';
import { figuresOf, seriesOf, tableOf, those } from '../../framework/presenting.ts';
import { leftOutTable } from '../each-name.ts';
import {
  chanceOf,
  curveChart,
  defaultFigures,
  hazardChart,
  marketFitGroup,
  MATURITY_AXIS,
  nameOf,
  nearestFiveYears,
  PD_COLUMNS,
  riskiestNote,
  survivalChart,
  type NamedCurve,
} from '../named-curves.ts';
import type { FitBondsResult } from './run.ts';
import type { FitBondsInput } from './schema.ts';

/** A price quoted to a thousandth tells a spread to about a hundredth of a basis point at best. */
const SPREAD = { unit: 'bp', accuracy: 5e-7 } as const;
const PRICE = { unit: 'number', digits: 6, accuracy: 5e-4 } as const;

function charts({ pillars, curves, basis }: FitBondsResult): Chart[] {
  const [title, y] = ['Bond spreads', { label: 'Z-spread', unit: 'bp' } as const];
  const byName = groupBy(pillars, ({ name }) => name);
  const along = ({ name }: NamedCurve) => seriesOf(byName.get(name) ?? [], 'years');
  const quoted = (curve: NamedCurve) => along(curve)('Quoted', 'zSpread', 'points');
  const [first] = curves;
  const fit: Chart =
    curves.length > 1
      ? curveChart(curves, title, { ...y, log: true }, quoted)
      : { title, x: MATURITY_AXIS, y, series: [along(first)('On the curve', 'fittedSpread'), quoted(first)] };
  const ofCds = basis?.steps.length ? { ...first, name: 'CDS', steps: basis.steps } : null;
  const compared = ofCds ? [{ ...first, name: 'Bonds' }, ofCds] : curves;
  return [{ ...fit, placement: 'diagnostics' }, hazardChart(compared), survivalChart(compared)];
}

function tables({ pillars, curves, basis, refused }: FitBondsResult, { method }: FitBondsInput): Table[] {
  const several = curves.length > 1;
  const isSmooth = method === 'smooth';
  const note = `The Z-spread is continuously compounded. ${isSmooth ? 'The error is the curve’s less the market’s.' : 'Every bond is repriced.'}`;
  const ofBasis =
    'The CDS spread less the par spread of the same contract on the bonds’ curve. Below zero, the bonds are the cheaper.';
  return those(
    several &&
      tableOf({ title: 'Issuers', drillsInto: 'Bonds' }, curves, [
        ['Issuer', nameOf],
        ['5Y spread', 'spread', SPREAD],
        ...PD_COLUMNS,
      ]),
    tableOf({ title: 'Bonds', placement: 'diagnostics', frozen: several ? 2 : 1, note }, pillars, [
      several && ['Issuer', nameOf],
      ['Bond', 'id'],
      ['Maturity', 'maturity'],
      ['Clean price', 'price', PRICE],
      ['Yield', 'yield', 'percent'],
      ['Z-spread', 'zSpread', SPREAD],
      isSmooth && ['Price on the curve', 'fittedPrice', PRICE],
      isSmooth && ['Error', missOf, { ...SPREAD, digits: 2 }],
      ['Hazard rate', 'hazard', 'percent'],
      ['Survival', 'survival', 'percent'],
    ]),
    basis &&
      tableOf({ title: 'Basis to CDS', note: ofBasis }, basis.points, [
        ['Maturity', 'maturity'],
        ['CDS spread', 'cds', SPREAD],
        ['From the bonds', 'bonds', SPREAD],
        ['Basis', 'basis', SPREAD],
      ]),
    leftOutTable(refused),
  );
}

export function present(result: FitBondsResult, input: FitBondsInput): Presentation {
  const { curves, pillars, basis, valuationDate: asOf } = result;
  const widest = mostBy(curves, ({ spread }) => spread);
  const whose = riskiestNote(widest, curves);
  const benchmark = basis && nearestFiveYears(basis.points);
  // A smooth curve misses its bonds by a few basis points.
  const digits = input.method === 'smooth' ? 3 : undefined;
  const count = pillars.length === 1 ? 'The bond is' : `All ${inWords(pillars.length, 'integer')} bonds are`;
  const counterparties = curves.flatMap((curve) => curve.name ?? []);
  return {
    summary:
      `The bonds of ${whose ? `${whose},` : (widest.name ?? 'this issuer')} price a ${chanceOf(widest)} PD within five years. ` +
      (input.method === 'smooth'
        ? `${count} within ${inWords(Math.max(result.largestMiss, 1e-5), 'bp', 2)} of the curve.`
        : `${count} repriced.`),
    subject: { what: 'Bond curve', counterparties, asOf, currency: input.currency },
    headline: those(
      defaultFigures(widest, whose, digits),
      figuresOf(widest, SPREAD)('spread', '5Y spread', {
        digits,
        note: whose ?? 'LGD × average hazard rate',
      }),
      benchmark &&
        figuresOf(benchmark, SPREAD)('basis', 'Basis to CDS', {
          digits: 3,
          note: `To ${benchmark.maturity}`,
        }),
      figuresOf(result, SPREAD)('largestMiss', 'Largest error', { digits: 2 }),
    ),
    charts: charts(result),
    details: [marketFitGroup(result, asOf)],
    tables: tables(result, input),
  };
}
