import { inWords } from '../../../report/format.ts';
import type { Figure, FigureGroup, Presentation } from '../../../report/presentation.ts';
import { BOUND_NAMES, PARAMETER_NAMES, pricingFigures, type GarchSummary } from '../garch-summary.ts';
import { charts, stepUnit } from './charts.ts';
import type { Result } from './result.ts';
import type { Input } from './schema.ts';
import { LIKELIHOOD, tables } from './tables.ts';
import { rejects } from './tests-table.ts';

function volatilityFigures(fit: GarchSummary, { stepsPerYear }: Input): Figure[] {
  const error = fit.standardErrors.robust.longRunVariance;
  return [
    { label: 'Current volatility', value: fit.currentVolatility, unit: 'percent' },
    {
      label: 'Long-run volatility',
      value: fit.longRunVolatility,
      unit: 'percent',
      standardError: error && (stepsPerYear * error) / (2 * fit.longRunVolatility),
    },
  ];
}

function memoryFigures({ persistence, halfLife, standardErrors }: GarchSummary, input: Input): Figure[] {
  const error = standardErrors.robust.persistence;
  return [
    // Fixed parameters can give a persistence that five digits would round to 1.
    {
      label: 'Persistence',
      value: persistence,
      standardError: error,
      digits: persistence > 0.99999 ? 16 : 5,
    },
    { label: 'Half-life', value: halfLife, unit: stepUnit(input) },
  ];
}

function fitFigures(fit: GarchSummary): Figure[] {
  return [
    { label: 'Log-likelihood', value: fit.logLikelihood, ...LIKELIHOOD },
    { label: 'Converged', value: fit.converged ? 'Yes' : 'No' },
    {
      label: 'Active bounds',
      value: fit.activeBounds.map((bound) => BOUND_NAMES[bound]).join(', ') || 'None',
    },
  ];
}

function details(result: Result, input: Input): FigureGroup[] {
  const { market, total, lognormal, diagnostics, aic, bic } = result;
  const groups: FigureGroup[] = [
    {
      title: 'Fit',
      figures: [
        {
          label: 'Returns',
          value: result.observations,
          unit: 'integer',
          note: `${result.firstDate} to ${result.lastDate}`,
        },
        ...fitFigures(result),
        { label: 'AIC', value: aic ?? null, ...LIKELIHOOD },
        { label: 'BIC', value: bic ?? null, ...LIKELIHOOD },
      ],
      note: result.activeBounds.includes('omega')
        ? 'ω at 0 is usual on real prices: α alone keeps the variance up.'
        : undefined,
    },
  ];
  if (diagnostics) {
    const { size, date } = diagnostics.largestShock;
    groups[0].figures.push({ label: 'Largest shock', symbol: 'z', value: size, digits: 3, note: date });
  }
  if (market && total) {
    groups.push(
      {
        title: 'Own variance',
        figures: [
          ...volatilityFigures(result, input),
          {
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
          ...volatilityFigures(market, input),
          ...memoryFigures(market, input),
          ...fitFigures(market),
        ],
        note: market.name,
      },
    );
  }
  const note = 'Per step, under the pricing measure, where γ becomes γ + λ + ½.';
  groups.push({ title: 'For pricing', figures: pricingFigures(result.pricing), note });
  if (market) groups.push({ title: 'Index for pricing', figures: pricingFigures(market.pricing) });
  groups.push({
    title: 'As a lognormal stock',
    figures: [
      { label: 'Last price', value: result.spot, unit: 'money' },
      { label: 'Volatility', value: lognormal.volatility, unit: 'percent' },
      {
        label: 'Drift',
        value: lognormal.drift,
        unit: 'percent',
        digits: 3,
        standardError: lognormal.volatility * Math.sqrt(input.stepsPerYear / result.observations),
      },
    ],
    note: 'The averages over the history, for the pricers that take a constant volatility.',
  });
  return groups;
}

function summary(result: Result, input: Input): string {
  const { name, lastDate, market, marketBeta, halfLife, backtest } = result;
  const { currentVolatility, longRunVolatility } = result.total ?? result;
  const percent = (value: number) => inWords(value, 'percent', 3);
  const fading = `fades by half in ${inWords(halfLife, stepUnit(input), 2)}`;
  const sentences = [
    `The volatility of ${name} is ${percent(currentVolatility)} on ${lastDate}, against ${percent(longRunVolatility)} in the long run.`,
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
  return sentences.join(' ');
}

export function present(result: Result, input: Input): Presentation {
  const { total, marketBeta, standardErrors } = result;
  const headline: Figure[] =
    total && marketBeta !== undefined
      ? [
          {
            label: 'Current volatility',
            value: total.currentVolatility,
            unit: 'percent',
            note: 'Market and own',
          },
          {
            label: 'Long-run volatility',
            value: total.longRunVolatility,
            unit: 'percent',
            note: 'Market and own',
          },
          {
            ...PARAMETER_NAMES.marketBeta,
            value: marketBeta,
            digits: 4,
            standardError: standardErrors.robust.marketBeta,
          },
          ...memoryFigures(result, input).map((figure) => ({ ...figure, note: 'Own variance' })),
        ]
      : [...volatilityFigures(result, input), ...memoryFigures(result, input)];
  return {
    summary: summary(result, input),
    headline,
    charts: charts(result, input),
    details: details(result, input),
    tables: tables(result, input),
  };
}
