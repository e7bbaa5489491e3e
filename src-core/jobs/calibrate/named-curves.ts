/** What every source of a survival curve gives, offers and draws. */
import { MEASURE_NAMES, SurvivalCurve, type ProbabilityMeasure } from '../../credit/survival-curve.ts';
import type { IsoDate } from '../../market/dates.ts';
import { SPREAD_TENOR } from '../../market/shock.ts';
import type { Step } from '../../market/steps.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import type { Chart, ChartSeries, Figure } from '../../report/presentation.ts';
import type { Offer, Slot } from '../framework/slots.ts';

export interface NamedCurve {
  /** Null for quotes that carry no name. */
  name: string | null;
  measure: ProbabilityMeasure;
  recovery: number;
  /** Loss given default × the average hazard rate to five years. */
  spread: number;
  steps: Step[];
}

export const UNNAMED = 'Unnamed';
const CHARTED_NAMES = 8;
/** A logarithmic axis reaches no lower. */
const LEAST_LOGGED = 1e-12;

export function namedCurve(
  name: string | null,
  steps: Step[],
  measure: ProbabilityMeasure,
  recovery: number,
): NamedCurve {
  return {
    name,
    measure,
    recovery,
    spread: new SurvivalCurve({ steps }).spread(SPREAD_TENOR, 1 - recovery),
    steps,
  };
}

export const horizonOf = ({ steps }: NamedCurve) => steps[steps.length - 1].until;

export const defaultBy = (curve: NamedCurve, years: number) =>
  new SurvivalCurve(curve).defaultProbability(years);

export const CURVE_SLOTS: Slot[] = [
  'default-rates',
  'step-intensity',
  'hazard-counterparty',
  'intensity-counterparty',
  'credit-curve',
];

interface Offering {
  /** Names the curve beside the name's others: "CDS". */
  source: string;
  part: string | undefined;
  asOf?: IsoDate;
  /** At which a model is fitted to the curve. By default, its steps. */
  maturities?: number[];
  /** For a curve that a CDS can be valued on. */
  parSpreads?: { maturity: IsoDate; spread: number }[];
}

export function curveOffers(
  curve: NamedCurve,
  { source, part, asOf, maturities, parSpreads }: Offering,
): Offer[] {
  const { name, steps, measure, recovery } = curve;
  const intensity = { steps, measure };
  const about = { part, asOf, name: name ?? undefined };
  const rates = new SurvivalCurve(curve).defaultRates(maturities ?? steps.map((step) => step.until));
  const offers: Offer[] = [
    // A market's curve is only right with the recovery that it was read at.
    {
      slot: 'default-rates',
      value: rates,
      implies: { measure, ...(measure === 'risk-neutral' && { recovery }) },
      ...about,
    },
    { slot: 'step-intensity', value: intensity, ...about },
    { slot: 'hazard-counterparty', value: { recovery, intensity }, ...about },
    { slot: 'intensity-counterparty', value: { lossGivenDefault: 1 - recovery, intensity }, ...about },
    {
      slot: 'credit-curve',
      value: { source: [name, source].filter(Boolean).join(': '), recovery, intensity },
      ...about,
    },
  ];
  if (measure === 'risk-neutral')
    offers.push({ slot: 'market-credit', value: { recovery, intensity }, ...about });
  if (!parSpreads || !asOf) return offers;
  const implies = { quote: 'curve', valuationDate: asOf, recovery };
  return [...offers, { slot: 'cds-curve', value: parSpreads, implies, ...about }];
}

export const MATURITY_AXIS = { label: 'Maturity', unit: 'years' } as const;

/** A series for each of the first few curves. */
export function curveChart<Curve extends { name: string | null }>(
  curves: Curve[],
  title: string,
  y: Chart['y'],
  seriesOf: (curve: Curve) => Omit<ChartSeries, 'name'>,
  most = CHARTED_NAMES,
): Chart {
  const series = curves.slice(0, most).map((curve) => ({ name: curve.name ?? title, ...seriesOf(curve) }));
  const values = series.flatMap((own) => own.y.flatMap((value) => value ?? []));
  // A distressed name would flatten the others against the axis.
  const log =
    y.log &&
    series.length > 1 &&
    Math.min(...values) > LEAST_LOGGED &&
    Math.max(...values) > 50 * Math.min(...values);
  const note = curves.length > most ? `The first ${most} of ${curves.length}.` : undefined;
  return { title, x: MATURITY_AXIS, y: { ...y, log }, series, note };
}

export const hazardChart = (curves: NamedCurve[]) =>
  curveChart(
    curves,
    'Hazard rate',
    { label: 'Hazard rate a year', unit: 'percent', log: true, fromZero: curves.length === 1 },
    ({ steps }) => ({
      style: 'step',
      x: [0, ...steps.map((step) => step.until)],
      y: [steps[0].value, ...steps.map((step) => step.value)],
    }),
  );

export const survivalChart = (curves: NamedCurve[]) =>
  curveChart(curves, 'Survival', { label: 'Probability', unit: 'percent' }, (named) => {
    const [curve, x] = [new SurvivalCurve(named), evenlySpaced(0, horizonOf(named), 121)];
    return { style: 'line', x, y: x.map((time) => curve.survival(time)) };
  });

/** The chances of default in five years and in one. */
export function defaultFigures(curve: NamedCurve, whose?: string, digits?: number): Figure[] {
  return [5, 1].map((years) => ({
    key: `defaultIn${years}`,
    label: `Default in ${years} year${years > 1 ? 's' : ''}`,
    value: defaultBy(curve, years),
    unit: 'percent',
    digits,
    note:
      [whose, horizonOf(curve) < years - 0.5 && 'Beyond the last quote'].filter(Boolean).join('; ') ||
      undefined,
  }));
}

export const measureFigure = (measure: ProbabilityMeasure): Figure => ({
  key: 'measure',
  label: 'Measure',
  value: MEASURE_NAMES[measure],
});

/** The first few of a list, for a sentence. */
export function someOf(items: string[], most = 5): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}
