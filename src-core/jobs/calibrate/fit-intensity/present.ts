import { SurvivalCurve } from '../../../credit/survival-curve.ts';
import { inWords } from '../../../report/format.ts';
import type { Chart, FigureGroup, Presentation } from '../../../report/presentation.ts';
import {
  cirFigures,
  fittedRatesTable,
  parameterName,
  RATE_ACCURACY,
  spreadFigure,
  triggerFigures,
  verdictFigures,
} from '../credit-curve.ts';
import { measureFigure } from '../named-curves.ts';
import type { FitIntensityResult } from './run.ts';
import type { FitIntensityInput } from './schema.ts';

function charts({ points, curve }: FitIntensityResult): Chart[] {
  const x = { label: 'Maturity', unit: 'years' } as const;
  const maturities = points.map((point) => point.maturity);
  const target = SurvivalCurve.through(
    points.map(({ maturity, target }) => ({ maturity, probability: target })),
  );
  const hazards = target.steps(maturities).map((step, i) => (points[i].target < 1 ? step.value : null));
  return [
    {
      title: 'Cumulative default rate',
      placement: 'diagnostics',
      x,
      y: { label: 'Probability', unit: 'percent' },
      series: [
        { name: 'Fitted', style: 'line', x: curve.times, y: curve.probabilities },
        { name: 'Target', style: 'points', x: maturities, y: points.map((point) => point.target) },
      ],
    },
    {
      title: 'Hazard rate',
      x,
      y: { label: 'Hazard rate a year', unit: 'percent' },
      series: [
        { name: 'Fitted', style: 'line', x: curve.times, y: curve.hazards },
        { name: 'Target', style: 'step', x: [0, ...maturities], y: [hazards[0], ...hazards] },
      ],
      note: 'The rate of default among survivors. The target is its average between maturities.',
    },
  ];
}

function details(result: FitIntensityResult, input: FitIntensityInput): FigureGroup[] {
  const { cir, trigger, sources, activeBounds, history } = result;
  const groups: FigureGroup[] = [];
  if (trigger) {
    groups.push({
      title: 'Trigger',
      figures: triggerFigures('trigger', trigger, sources, activeBounds),
      note: `Per step, at ${input.stepsPerYear} steps a year.`,
    });
  }
  if (cir) {
    groups.push({
      title: 'CIR intensity',
      figures: cirFigures('cir', cir, sources, activeBounds),
      note: result.feller
        ? 'The Feller condition holds: the intensity never reaches zero.'
        : 'The Feller condition fails: the intensity can touch zero, which the pricers allow for.',
    });
  }
  groups.push({
    title: 'Fit',
    placement: 'diagnostics',
    figures: [
      ...verdictFigures(result, parameterName),
      {
        key: 'rootMeanSquareError',
        label: 'Root mean square error',
        value: result.rootMeanSquareError,
        unit: 'bp',
        accuracy: RATE_ACCURACY,
        digits: 3,
      },
      measureFigure(result.measure ?? input.measure),
    ],
  });
  if (history) {
    groups.push({
      title: 'Spread history',
      figures: [
        ...(result.used?.spreads ? [spreadFigure(result.used.spreads)] : []),
        {
          key: 'history.observations',
          label: 'Quotes',
          value: history.observations,
          unit: 'integer',
          note: `${history.firstDate} to ${history.lastDate}`,
        },
        { key: 'history.meanHazard', label: 'Mean hazard rate', value: history.meanHazard, unit: 'percent' },
        {
          key: 'spreadVolatility',
          label: 'Spread volatility',
          value: Math.sqrt(history.variancePerYear) / history.meanHazard,
          standardError: (history.relativeError * Math.sqrt(history.variancePerYear)) / history.meanHazard,
          unit: 'percent',
          digits: 3,
          note: 'A year, as a share of the mean spread',
        },
        {
          key: 'volatilityMatched',
          label: 'Share the model gives',
          value: result.volatilityMatched,
          unit: 'percent',
          digits: 3,
        },
      ],
    });
  }
  return groups;
}

export function present(result: FitIntensityResult, input: FitIntensityInput): Presentation {
  const { points, initialIntensity, longRunIntensity, halfLife, largestError } = result;
  const rate = (value: number) => inWords(value, 'percent', 3);
  const path =
    rate(initialIntensity) === rate(longRunIntensity)
      ? `stays near ${rate(initialIntensity)} a year`
      : `starts at ${rate(initialIntensity)} a year and ${longRunIntensity > initialIntensity ? 'rises' : 'falls'} towards ${rate(longRunIntensity)}, closing half the gap in ${inWords(halfLife, 'years', 2)}`;
  const closeness = largestError < RATE_ACCURACY ? 'exactly' : `to within ${inWords(largestError, 'bp', 2)}`;
  return {
    summary: `The ${result.cir ? 'default' : "trigger's"} intensity ${path}. It matches ${points.length === 1 ? 'the default rate' : `the ${points.length} default rates`} ${closeness}.`,
    headline: [
      {
        key: 'initialIntensity',
        label: 'Intensity today',
        value: initialIntensity,
        unit: 'percent',
        note: 'A year',
      },
      {
        key: 'longRunIntensity',
        label: 'Long-run intensity',
        value: longRunIntensity,
        unit: 'percent',
        note: 'A year',
      },
      { key: 'halfLife', label: 'Half-life', value: halfLife, unit: 'years', digits: 3 },
      {
        key: 'largestError',
        label: 'Largest error',
        value: largestError,
        unit: 'bp',
        accuracy: RATE_ACCURACY,
        digits: 3,
        note: 'In probability',
      },
    ],
    charts: charts(result),
    details: details(result, input),
    tables: [fittedRatesTable(points)],
  };
}
