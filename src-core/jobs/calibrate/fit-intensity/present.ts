import type { SpreadMoves } from '../../../calibration/intensity/spread-history.ts';
import { SurvivalCurve } from '../../../credit/survival-curve.ts';
import { inWords } from '../../../report/format.ts';
import type { Chart, Figure, FigureGroup, Presentation } from '../../../report/presentation.ts';
import { figuresOf, series, seriesOf, tableOf, those } from '../../framework/presenting.ts';
import { cirFigures, parameterName, spreadFigure, triggerFigures } from '../credit-curve.ts';
import { HAZARD_AXIS, MATURITY_AXIS, measureFigure, PROBABILITY_AXIS, stepsTo } from '../named-curves.ts';
import { verdictFigures } from '../verdict.ts';
import type { FitIntensityResult } from './run.ts';
import type { FitIntensityInput } from './schema.ts';

/** Below this accuracy, an error in probability is the optimiser's and not the model's. */
const ERROR = { unit: 'bp', accuracy: 5e-8, digits: 3 } as const;

function charts({ points, curve }: FitIntensityResult): Chart[] {
  const maturities = points.map((point) => point.maturity);
  const target = SurvivalCurve.through(
    points.map(({ maturity, target }) => ({ maturity, probability: target })),
  );
  const hazards = target.steps(maturities).map((step, i) => (points[i].target < 1 ? step.value : null));
  const targets = seriesOf(points, 'maturity')('Target', 'target', 'points');
  return [
    {
      title: 'Cumulative default rate',
      placement: 'diagnostics',
      x: MATURITY_AXIS,
      y: PROBABILITY_AXIS,
      series: [series('Fitted', curve.times, curve.probabilities), targets],
    },
    {
      title: 'Hazard rate',
      x: MATURITY_AXIS,
      y: HAZARD_AXIS,
      series: [
        series('Fitted', curve.times, curve.hazards),
        { name: 'Target', ...stepsTo(maturities, hazards) },
      ],
      note: 'The rate of default among survivors. The target is its average between maturities.',
    },
  ];
}

function historyFigures(result: FitIntensityResult, history: SpreadMoves): Figure[] {
  const figure = figuresOf(result, { unit: 'percent', digits: 3 });
  const value = Math.sqrt(history.variancePerYear) / history.meanHazard;
  const shown = { unit: 'percent', digits: 3, note: 'A year, as a share of the mean spread' } as const;
  return those<Figure>(
    result.used?.spreads && spreadFigure(result.used.spreads),
    figure('history.observations', 'Quotes', 'integer', {
      note: `${history.firstDate} to ${history.lastDate}`,
    }),
    figure('history.meanHazard', 'Mean hazard rate', 'percent'),
    {
      key: 'spreadVolatility',
      label: 'Spread volatility',
      value,
      standardError: history.relativeError * value,
      ...shown,
    },
    figure('volatilityMatched', 'Share the model gives'),
  );
}

function details(result: FitIntensityResult, input: FitIntensityInput): FigureGroup[] {
  const { cir, trigger, sources, activeBounds, history } = result;
  return those<FigureGroup>(
    trigger && {
      title: 'Trigger',
      figures: triggerFigures('trigger', trigger, sources, activeBounds),
      note: `Per step, at ${input.stepsPerYear} steps a year.`,
    },
    cir && {
      title: 'CIR intensity',
      figures: cirFigures('cir', cir, sources, activeBounds),
      note: result.feller
        ? 'The Feller condition holds: the intensity never reaches zero.'
        : 'The Feller condition fails: the intensity can touch zero, which the pricers allow for.',
    },
    {
      title: 'Fit',
      placement: 'diagnostics',
      figures: [
        ...verdictFigures(result, parameterName),
        figuresOf(result)('rootMeanSquareError', 'Root mean square error', ERROR),
        measureFigure(result.measure ?? input.measure),
      ],
    },
    history && { title: 'Spread history', figures: historyFigures(result, history) },
  );
}

export function present(result: FitIntensityResult, input: FitIntensityInput): Presentation {
  const { points, initialIntensity, longRunIntensity, halfLife, largestError } = result;
  const rate = (value: number) => inWords(value, 'percent', 3);
  const path =
    rate(initialIntensity) === rate(longRunIntensity)
      ? `stays near ${rate(initialIntensity)} a year`
      : `starts at ${rate(initialIntensity)} a year and ${longRunIntensity > initialIntensity ? 'rises' : 'falls'} towards ${rate(longRunIntensity)}, closing half the gap in ${inWords(halfLife, 'years', 2)}`;
  const closeness = largestError < ERROR.accuracy ? 'exactly' : `to within ${inWords(largestError, 'bp', 2)}`;
  const figure = figuresOf(result, { unit: 'percent', note: 'A year' });
  return {
    summary: `The ${result.cir ? 'default' : "trigger's"} intensity ${path}. It matches ${points.length === 1 ? 'the default rate' : `the ${points.length} default rates`} ${closeness}.`,
    headline: [
      figure('initialIntensity', 'Intensity today'),
      figure('longRunIntensity', 'Long-run intensity'),
      figure('halfLife', 'Half-life', 'years', { digits: 3 }),
      figure('largestError', 'Largest error', ERROR, { note: 'In probability' }),
    ],
    charts: charts(result),
    details: details(result, input),
    tables: [
      tableOf({ title: 'Target and fit', placement: 'diagnostics' }, points, [
        ['Maturity', 'maturity', 'years'],
        ['Target', 'target', 'percent'],
        ['Fitted', 'fitted', 'percent'],
        ['Error', 'error', ERROR],
      ]),
    ],
  };
}
