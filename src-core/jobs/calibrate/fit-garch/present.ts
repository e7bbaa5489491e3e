import type { FitSummary } from '../../../calibration/garch/summary.ts';
import { inWords } from '../../../report/format.ts';
import type { Figure, FigureGroup, Presentation } from '../../../report/presentation.ts';
import { figuresOf, those } from '../../framework/presenting.ts';
import { BOUND_NAMES, modelName, pricingFigures } from '../garch-summary.ts';
import { verdictFigures } from '../verdict.ts';
import { charts, stepUnit } from './charts.ts';
import { advice } from './comparison.ts';
import type { FitResult } from './result.ts';
import type { FitGarchInput } from './schema.ts';
import { tables } from './tables.ts';
import { LIKELIHOOD, rejects } from './tests-table.ts';

/** The figures of one variance process. `at` is its place in the result: "market." for the index. */
function figuresOfFit(fit: FitSummary, input: FitGarchInput, at = '') {
  const figure = figuresOf(fit);
  const placed = (...figures: Figure[]) => figures.map((own) => ({ ...own, key: at + own.key }));
  const errors = fit.standardErrors.robust;
  const standardError =
    errors.longRunVariance && (input.stepsPerYear * errors.longRunVariance) / (2 * fit.longRunVolatility);
  // Fixed parameters can give a persistence that five digits would round to 1.
  const digits = fit.persistence > 0.99999 ? 16 : 5;
  return {
    volatility: placed(
      figure('currentVolatility', 'Current volatility', 'percent'),
      figure('longRunVolatility', 'Long-run volatility', 'percent', { standardError }),
    ),
    memory: placed(
      figure('persistence', 'Persistence', { standardError: errors.persistence, digits }),
      figure('halfLife', 'Half-life', stepUnit(input)),
    ),
    verdict: placed(
      figure('logLikelihood', 'Log-likelihood', LIKELIHOOD),
      ...verdictFigures(fit, (bound) => BOUND_NAMES[bound]),
    ),
  };
}

function details(result: FitResult, input: FitGarchInput): FigureGroup[] {
  const { market, total, pricing, lognormal, firstDate, lastDate } = result;
  const figure = figuresOf(result);
  const own = figuresOfFit(result, input);
  const shock = result.diagnostics?.largestShock;
  const driftError = lognormal.volatility * Math.sqrt(input.stepsPerYear / result.observations);
  const share = { key: 'total.ownShare', label: 'Share of the total', unit: 'percent', digits: 3 } as const;
  return those<FigureGroup>(
    {
      title: 'Fit',
      placement: 'diagnostics',
      figures: those<Figure>(
        { key: 'model', label: 'Model', value: modelName(input, true) },
        figure('observations', 'Returns', 'integer', {
          note: typeof lastDate === 'string' ? `${firstDate} to ${lastDate}` : undefined,
        }),
        own.verdict,
        figure('aic', 'AIC', LIKELIHOOD),
        figure('bic', 'BIC', LIKELIHOOD),
        shock &&
          figure('diagnostics.largestShock.size', 'Largest shock', {
            symbol: 'z',
            digits: 3,
            note: typeof shock.date === 'string' ? shock.date : `Return ${shock.date}`,
          }),
      ),
      note:
        input.model === 'heston-nandi' && result.activeBounds.includes('omega')
          ? 'ω at 0 is usual on real prices: α alone keeps the variance up.'
          : undefined,
    },
    total && {
      title: 'Idiosyncratic GARCH',
      figures: [...own.volatility, { ...share, value: 1 - total.marketShare, note: 'In the long run' }],
    },
    market && {
      title: 'Index',
      figures: Object.values(figuresOfFit(market, input, 'market.')).flat(),
      note: market.name,
    },
    pricing && {
      title: 'For pricing',
      figures: pricingFigures(pricing, 'pricing'),
      note: 'Per step, under the pricing measure, where γ becomes γ + λ + ½.',
    },
    market?.pricing && {
      title: 'Index for pricing',
      figures: pricingFigures(market.pricing, 'market.pricing'),
    },
    {
      title: 'As a lognormal stock',
      figures: [
        figure('spot', 'Last price', 'money'),
        figure('lognormal.volatility', 'Volatility', 'percent'),
        figure('lognormal.drift', 'Drift', 'percent', { digits: 3, standardError: driftError }),
      ],
      note: pricing
        ? 'The averages over the history, for the pricers that take a constant volatility.'
        : 'The averages over the history. A lognormal pricer takes the drift from here, and the volatility from the forecast.',
    },
  );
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
  const { volatility, memory } = figuresOfFit(result, input);
  const figure = figuresOf(result, { unit: 'percent', note: 'Market and own' });
  const standardError = result.standardErrors.robust.marketBeta;
  const headline = result.total
    ? [
        figure('total.currentVolatility', 'Current volatility'),
        figure('total.longRunVolatility', 'Long-run volatility'),
        figure('marketBeta', 'Market beta', 'number', { symbol: 'b', digits: 4, standardError }),
        ...memory.map((own) => ({ ...own, note: 'Idiosyncratic GARCH' })),
      ]
    : [...volatility, ...memory];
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
