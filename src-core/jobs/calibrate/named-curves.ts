/** What every source of a survival curve gives, offers and draws. */
import { MEASURE_NAMES, SurvivalCurve, type ProbabilityMeasure } from '../../credit/survival-curve.ts';
import type { DefaultRate } from '../../market/data-set.ts';
import type { IsoDate } from '../../market/dates.ts';
import { SPREAD_TENOR } from '../../market/shock.ts';
import type { Step } from '../../market/steps.ts';
import { leastBy } from '../../numerics/extremes.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import { inWords } from '../../report/format.ts';
import type { Chart, ChartSeries, Figure, FigureGroup } from '../../report/presentation.ts';
import { those, type ColumnOf } from '../framework/presenting.ts';
import type { Offer, Slot } from '../framework/slots.ts';
import { verdictFigures, type Verdict } from './verdict.ts';

export interface NamedCurve {
  /** Null for quotes that carry no name. */
  name: string | null;
  measure: ProbabilityMeasure;
  recovery: number;
  /** Loss given default × the average hazard rate to five years. */
  spread: number;
  steps: Step[];
}

const UNNAMED = 'Unnamed';
export const nameOf = ({ name }: { name: string | null }) => name ?? UNNAMED;

const CHARTED_NAMES = 8;
/** A logarithmic axis reaches no lower. */
const LEAST_LOGGED = 1e-12;

export function namedCurve(
  name: string | null,
  steps: Step[],
  measure: ProbabilityMeasure,
  recovery: number,
): NamedCurve {
  const spread = new SurvivalCurve({ steps }).spread(SPREAD_TENOR, 1 - recovery);
  return { name, measure, recovery, spread, steps };
}

export const horizonOf = ({ steps }: NamedCurve) => steps[steps.length - 1].until;

export const nearestFiveYears = <Point extends { years: number }>(points: Point[]) =>
  leastBy(points, ({ years }) => Math.abs(years - SPREAD_TENOR));

export const defaultBy = (curve: NamedCurve, years: number) =>
  new SurvivalCurve(curve).defaultProbability(years);

export const CURVE_SLOTS: Slot[] = [
  'default-rates',
  'step-intensity',
  'hazard-counterparty',
  'intensity-counterparty',
  'credit-curve',
];

/** Those of a curve from market prices. */
export const MARKET_CURVE_SLOTS: Slot[] = [...CURVE_SLOTS, 'market-credit', 'cds-curve'];

/** How a link chooses one of a fit's curves. */
export const partOf = (curve: NamedCurve, curves: NamedCurve[]) =>
  curve.name ?? (curves.length > 1 ? UNNAMED : undefined);

interface Offering {
  /** Names the curve beside the name's others: "CDS". */
  source: string;
  part?: string;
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
  const rates = new SurvivalCurve(curve).defaultRates(maturities ?? steps.map((step) => step.until));
  const ofMarket = measure === 'risk-neutral';
  return those<Offer>(
    // A market's curve is only right with the recovery that it was read at.
    { slot: 'default-rates', value: rates, implies: { measure, ...(ofMarket && { recovery }) } },
    { slot: 'step-intensity', value: intensity },
    { slot: 'hazard-counterparty', value: { recovery, intensity } },
    { slot: 'intensity-counterparty', value: { lossGivenDefault: 1 - recovery, intensity } },
    {
      slot: 'credit-curve',
      value: { source: [name, source].filter(Boolean).join(': '), recovery, intensity },
    },
    ofMarket && { slot: 'market-credit', value: { recovery, intensity } },
    parSpreads &&
      !!asOf && {
        slot: 'cds-curve',
        value: parSpreads,
        implies: { quote: 'curve', valuationDate: asOf, recovery },
      },
  ).map((offer) => ({ ...offer, part, asOf, name: name ?? undefined }));
}

export const MATURITY_AXIS = { label: 'Maturity', unit: 'years' } as const;
export const PROBABILITY_AXIS = { label: 'Probability', unit: 'percent' } as const;
export const HAZARD_AXIS = { label: 'Hazard rate a year', unit: 'percent' } as const;

/** A series for each of the first few curves. */
export function curveChart<Curve extends { name: string | null }>(
  curves: Curve[],
  title: string,
  y: Chart['y'],
  draw: (curve: Curve) => Omit<ChartSeries, 'name'>,
): Chart {
  const series = curves
    .slice(0, CHARTED_NAMES)
    .map((curve) => ({ ...draw(curve), name: curve.name ?? title }));
  const values = series.flatMap((own) => own.y.flatMap((value) => value ?? []));
  // A distressed name would flatten the others against the axis.
  const log =
    y.log &&
    series.length > 1 &&
    Math.min(...values) > LEAST_LOGGED &&
    Math.max(...values) > 50 * Math.min(...values);
  const note = curves.length > CHARTED_NAMES ? `The first ${CHARTED_NAMES} of ${curves.length}.` : undefined;
  return { title, x: MATURITY_AXIS, y: { ...y, log }, series, note };
}

/** A step chart's points: each of `values` holds up to its end, and the first from zero. */
export const stepsTo = (ends: number[], values: (number | null)[]) =>
  ({ style: 'step', x: [0, ...ends], y: [values[0], ...values] }) satisfies Partial<ChartSeries>;

export const hazardChart = (curves: NamedCurve[]) =>
  curveChart(
    curves,
    'Hazard rate',
    { ...HAZARD_AXIS, log: true, fromZero: curves.length === 1 },
    ({ steps }) =>
      stepsTo(
        steps.map((step) => step.until),
        steps.map((step) => step.value),
      ),
  );

export const survivalChart = (curves: NamedCurve[]) =>
  curveChart(curves, 'Survival', PROBABILITY_AXIS, (named) => {
    const [curve, x] = [new SurvivalCurve(named), evenlySpaced(0, horizonOf(named), 121)];
    return { style: 'line', x, y: x.map((time) => curve.survival(time)) };
  });

/** The PD at five years and at one. */
export function defaultFigures(curve: NamedCurve, whose?: string, digits?: number): Figure[] {
  return [5, 1].map((years) => ({
    key: `defaultIn${years}`,
    label: `${years}Y PD`,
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

export const PD_COLUMNS = [1, 5].map((years): ColumnOf<NamedCurve> => [
  `${years}Y PD`,
  (curve) => defaultBy(curve, years),
  'percent',
]);

/** A column for each maturity that every row has a rate for. */
export const defaultRateColumns = (rates: DefaultRate[]) =>
  rates.map(({ maturity }, i): ColumnOf<{ defaultRates: DefaultRate[] }> => [
    inWords(maturity, 'years'),
    (row) => row.defaultRates[i].probability,
    { unit: 'percent', digits: 3 },
  ]);

/** Of several curves, whose the headline figures are. */
export const riskiestNote = (riskiest: NamedCurve, curves: NamedCurve[]) =>
  curves.length > 1 ? `${nameOf(riskiest)}, the riskiest` : undefined;

export function rangeOfDefault(safest: NamedCurve, riskiest: NamedCurve): string {
  const [low, high] = [safest, riskiest].map((curve) => `${chanceOf(curve)} for ${nameOf(curve)}`);
  return `The five-year PD runs from ${low} to ${high}. `;
}

export const chanceOf = (curve: NamedCurve) => inWords(defaultBy(curve, 5), 'percent', 3);

/** The account of a fit to market quotes. */
export const marketFitGroup = (
  fit: Verdict,
  valuationDate: IsoDate | null,
  ...more: Figure[]
): FigureGroup => ({
  title: 'Fit',
  figures: [
    ...verdictFigures(fit),
    { key: 'valuationDate', label: 'Valuation date', value: valuationDate },
    ...more,
    measureFigure('risk-neutral'),
  ],
  note: 'The only bound is a hazard rate of zero.',
});
