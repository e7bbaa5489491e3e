import { inWords } from '../../../report/format.ts';
import type { Figure, FigureGroup, Presentation } from '../../../report/presentation.ts';
import {
  BOUND_NAMES,
  modelName,
  PARAMETER_NAMES,
  pricingFigures,
  type FitSummary,
} from '../garch-summary.ts';
import { charts, stepUnit } from './charts.ts';
import { advice } from './comparison.ts';
import type { FitResult } from './result.ts';
import type { FitGarchInput } from './schema.ts';
import { tables } from './tables.ts';
import { LIKELIHOOD, rejects } from './tests-table.ts';

/** `at` is the fit's place in the result: "market." for the index. */
function volatilityFigures(fit: FitSummary, { stepsPerYear }: FitGarchInput, at = ''): Figure[] {
  const error = fit.standardErrors.robust.longRunVariance;
  return [
    {
      key: `${at}currentVolatility`,
      label: 'Current volatility',
      value: fit.currentVolatility,
      unit: 'percent',
    },
    {
      key: `${at}longRunVolatility`,
      label: 'Long-run volatility',
      value: fit.longRunVolatility,
      unit: 'percent',
      standardError: error && (stepsPerYear * error) / (2 * fit.longRunVolatility),
    },
  ];
}

function memoryFigures(
  { persistence, halfLife, standardErrors }: FitSummary,
  input: FitGarchInput,
  at = '',
): Figure[] {
  const error = standardErrors.robust.persistence;
  return [
    // Fixed parameters can give a persistence that five digits would round to 1.
    {
      key: `${at}persistence`,
      label: 'Persistence',
      value: persistence,
      standardError: error,
      digits: persistence > 0.99999 ? 16 : 5,
    },
    { key: `${at}halfLife`, label: 'Half-life', value: halfLife, unit: stepUnit(input) },
  ];
}

function fitFigures(fit: FitSummary, at = ''): Figure[] {
  return [
    { key: `${at}logLikelihood`, label: 'Log-likelihood', value: fit.logLikelihood, ...LIKELIHOOD },
    { key: `${at}converged`, label: 'Converged', value: fit.converged ? 'Yes' : 'No' },
    {
      key: `${at}activeBounds`,
      label: 'Active bounds',
      value: fit.activeBounds.map((bound) => BOUND_NAMES[bound]).join(', ') || 'None',
    },
  ];
}

function details(result: FitResult, input: FitGarchInput): FigureGroup[] {
  const { market, total, lognormal, diagnostics, aic, bic } = result;
  const groups: FigureGroup[] = [
    {
      title: 'Fit',
      placement: 'diagnostics',
      figures: [
        { key: 'model', label: 'Model', value: modelName(input, true) },
        {
          key: 'observations',
          label: 'Returns',
          value: result.observations,
          unit: 'integer',
          note: typeof result.lastDate === 'string' ? `${result.firstDate} to ${result.lastDate}` : undefined,
        },
        ...fitFigures(result),
        { key: 'aic', label: 'AIC', value: aic ?? null, ...LIKELIHOOD },
        { key: 'bic', label: 'BIC', value: bic ?? null, ...LIKELIHOOD },
      ],
      note:
        input.model === 'heston-nandi' && result.activeBounds.includes('omega')
          ? 'ω at 0 is usual on real prices: α alone keeps the variance up.'
          : undefined,
    },
  ];
  if (diagnostics) {
    const { size, date } = diagnostics.largestShock;
    groups[0].figures.push({
      key: 'diagnostics.largestShock.size',
      label: 'Largest shock',
      symbol: 'z',
      value: size,
      digits: 3,
      note: typeof date === 'string' ? date : `Return ${date}`,
    });
  }
  if (market && total) {
    groups.push(
      {
        title: 'Idiosyncratic GARCH',
        figures: [
          ...volatilityFigures(result, input),
          {
            key: 'total.ownShare',
            label: 'Share of the total',
            value: 1 - total.marketShare,
            unit: 'percent',
            digits: 3,
            note: 'In the long run',
          },
        ],
      },
      {
        title: 'Index',
        figures: [
          ...volatilityFigures(market, input, 'market.'),
          ...memoryFigures(market, input, 'market.'),
          ...fitFigures(market, 'market.'),
        ],
        note: market.name,
      },
    );
  }
  const note = 'Per step, under the pricing measure, where γ becomes γ + λ + ½.';
  if (result.pricing)
    groups.push({ title: 'For pricing', figures: pricingFigures(result.pricing, 'pricing'), note });
  if (market?.pricing)
    groups.push({ title: 'Index for pricing', figures: pricingFigures(market.pricing, 'market.pricing') });
  groups.push({
    title: 'As a lognormal stock',
    figures: [
      { key: 'spot', label: 'Last price', value: result.spot ?? null, unit: 'money' },
      { key: 'lognormal.volatility', label: 'Volatility', value: lognormal.volatility, unit: 'percent' },
      {
        key: 'lognormal.drift',
        label: 'Drift',
        value: lognormal.drift,
        unit: 'percent',
        digits: 3,
        standardError: lognormal.volatility * Math.sqrt(input.stepsPerYear / result.observations),
      },
    ],
    note: result.pricing
      ? 'The averages over the history, for the pricers that take a constant volatility.'
      : 'The averages over the history. A lognormal pricer takes the drift from here, and the volatility from the forecast.',
  });
  return groups;
}

function summary(result: FitResult, input: FitGarchInput): string {
  const { name, lastDate, market, marketBeta, halfLife, backtest } = result;
  const { currentVolatility, longRunVolatility } = result.total ?? result;
  const percent = (value: number) => inWords(value, 'percent', 3);
  const fading = `fades by half in ${inWords(halfLife, stepUnit(input), 2)}`;
  const sentences = [
    `${result.pricing ? 'The' : `Under ${modelName(input)}, the`} volatility of ${name} is ${percent(currentVolatility)} ${typeof lastDate === 'string' ? `on ${lastDate}` : 'after its last return'}, against ${percent(longRunVolatility)} in the long run.`,
    market && marketBeta !== undefined
      ? `Its beta to ${market.name} is ${inWords(marketBeta, 'number', 3)}, and a shock to its own variance ${fading}.`
      : `A shock to its variance ${fading}.`,
  ];
  if (backtest) {
    const verdict = [backtest.kupiec, backtest.conditionalCoverage].some(rejects) ? 'fails' : 'passes';
    sentences.push(
      `Its ${inWords(input.rolling.confidence, 'percent')} value at risk ${verdict} the backtest.`,
    );
  }
  if (result.comparison) sentences.push(advice(result.comparison));
  return sentences.join(' ');
}

export function present(result: FitResult, input: FitGarchInput): Presentation {
  const { total, marketBeta, standardErrors } = result;
  const headline: Figure[] =
    total && marketBeta !== undefined
      ? [
          {
            key: 'total.currentVolatility',
            label: 'Current volatility',
            value: total.currentVolatility,
            unit: 'percent',
            note: 'Market and own',
          },
          {
            key: 'total.longRunVolatility',
            label: 'Long-run volatility',
            value: total.longRunVolatility,
            unit: 'percent',
            note: 'Market and own',
          },
          {
            key: 'marketBeta',
            ...PARAMETER_NAMES.marketBeta,
            value: marketBeta,
            digits: 4,
            standardError: standardErrors.robust.marketBeta,
          },
          ...memoryFigures(result, input).map((figure) => ({ ...figure, note: 'Idiosyncratic GARCH' })),
        ]
      : [...volatilityFigures(result, input), ...memoryFigures(result, input)];
  return {
    summary: summary(result, input),
    subject: {
      what: modelName(input),
      underlyings: [result.name],
      asOf: typeof result.lastDate === 'string' ? result.lastDate : undefined,
    },
    headline,
    charts: charts(result, input),
    details: details(result, input),
    tables: tables(result, input),
  };
}
