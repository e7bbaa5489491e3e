import type { GarchParameters } from '../../calibration/garch/likelihood.ts';
import { inWords } from '../../report/format.ts';
import type { Figure, FigureGroup, Presentation } from '../../report/presentation.ts';
import { BOUND_NAMES, PARAMETER_NAMES, pricingFigures, type GarchSummary } from '../blocks/garch-fit.ts';
import { charts } from './charts.ts';
import type { Result } from './result.ts';
import type { Input } from './schema.ts';

type Key = keyof GarchParameters;
const KEYS = Object.keys(PARAMETER_NAMES) as Key[];

function parameterFigures(fit: GarchSummary, keys: Key[]): Figure[] {
  return keys.map((key) => ({
    ...PARAMETER_NAMES[key],
    value: fit.parameters[key],
    unit: key === 'marketBeta' ? 'number' : 'perStep',
    standardError: fit.standardErrors.robust[key],
    ...(fit.activeBounds.some((bound) => bound === key) && { note: 'On its bound' }),
  }));
}

function fitFigures(fit: GarchSummary): Figure[] {
  return [
    { label: 'Log-likelihood', value: fit.logLikelihood, digits: 12, accuracy: 0.005 },
    { label: 'Converged', value: fit.converged ? 'Yes' : 'No' },
    {
      label: 'Active bounds',
      value: fit.activeBounds.map((bound) => BOUND_NAMES[bound]).join(', ') || 'None',
    },
  ];
}

function details(result: Result): FigureGroup[] {
  const alone = KEYS.filter((key) => key !== 'marketBeta');
  return [
    {
      title: 'Parameters',
      figures: parameterFigures(result, result.market ? KEYS : alone),
      note: 'Real-world, with robust standard errors.',
    },
    { title: 'Fit', figures: fitFigures(result) },
    { title: 'For pricing', figures: pricingFigures(result.pricing) },
    ...(result.market
      ? [
          {
            title: 'Index',
            figures: [...parameterFigures(result.market, alone), ...fitFigures(result.market)],
          },
        ]
      : []),
  ];
}

export function present(result: Result, input: Input): Presentation {
  const { currentVolatility, longRunVolatility } = result.total ?? result;
  const stepUnit = input.stepsPerYear >= 240 ? 'days' : 'steps';
  return {
    summary: `The volatility of ${result.name} is ${inWords(currentVolatility, 'percent', 3)} at ${result.lastDate}, against ${inWords(longRunVolatility, 'percent', 3)} in the long run.`,
    headline: [
      { label: 'Current volatility', value: currentVolatility, unit: 'percent' },
      { label: 'Long-run volatility', value: longRunVolatility, unit: 'percent' },
      {
        label: 'Persistence',
        value: result.persistence,
        standardError: result.standardErrors.robust.persistence,
      },
      { label: 'Half-life', value: result.halfLife, unit: stepUnit },
    ],
    charts: charts(result),
    details: details(result),
    tables: [],
  };
}
