import type { Sketch } from '../../../calibration/garch/backtest.ts';
import { USUAL_HORIZONS, type Forecast } from '../../../calibration/garch/curves.ts';
import { hasPricingMeasure } from '../../../calibration/garch/fit.ts';
import type { Parameter } from '../../../calibration/garch/standard-errors.ts';
import type { Cell, Column, Table } from '../../../report/presentation.ts';
import { PARAMETER_NAMES, type FitSummary } from '../garch-summary.ts';
import { stepUnit } from './charts.ts';
import { comparisonTable } from './comparison.ts';
import { parametersOf } from './fixed.ts';
import type { FitResult } from './result.ts';
import type { FitGarchInput } from './schema.ts';
import { backtestTable, diagnosticsTable, LIKELIHOOD } from './tests-table.ts';

function estimatesTable(
  title: string,
  fit: FitSummary,
  keys: Parameter[],
  given: FitGarchInput['fixed'] = {},
): Table {
  const fixed = { ...fit.heldForSoundness, ...given };
  const rows = keys.map((key): Cell[] => {
    const { label, symbol } = PARAMETER_NAMES[key];
    const [value, robust] = [fit.parameters[key] ?? 0, fit.standardErrors.robust[key] ?? null];
    const onBound = fit.activeBounds.some(
      (bound) => bound === key || (bound === 'tails' && key === 'degreesOfFreedom'),
    );
    const note =
      fixed[key] !== undefined
        ? 'Fixed'
        : onBound
          ? 'On its bound'
          : robust === null || fit.loose?.includes(key)
            ? 'Not identified'
            : '';
    return [
      `${label} ${symbol}`,
      value,
      robust,
      fit.standardErrors.classical[key] ?? null,
      robust && value / robust,
      note,
    ];
  });
  return {
    title,
    placement: 'diagnostics',
    columns: [
      { label: 'Parameter' },
      { label: 'Estimate', unit: 'number', errorColumn: 2 },
      { label: 'Robust error', unit: 'number', digits: 3 },
      { label: 'Classical error', unit: 'number', digits: 3 },
      { label: 'Robust t', unit: 'number', digits: 3, accuracy: 0.005 },
      { label: 'Note' },
    ],
    rows,
    note: 'Per step, under the real-world measure. Robust standard errors hold when shocks have another distribution than the one assumed; classical ones do not.',
  };
}

function forecastTable(
  { steps, volatility, average, pricingAverage }: Forecast,
  input: FitGarchInput,
): Table {
  const hasPricing = hasPricingMeasure(input);
  return {
    title: 'Forecast by horizon',
    columns: [
      { label: 'Horizon', unit: stepUnit(input) },
      ...['At the horizon', 'Average up to it', ...(hasPricing ? ['Average for pricing'] : [])].map(
        (label): Column => ({
          label,
          unit: 'percent',
        }),
      ),
    ],
    rows: steps.flatMap((step, i) =>
      USUAL_HORIZONS.includes(step) || i === steps.length - 1
        ? [
            [
              { value: step, unit: 'integer' },
              volatility[i],
              average[i],
              ...(hasPricing ? [pricingAverage?.[i] ?? null] : []),
            ],
          ]
        : [],
    ),
    note: `Annual volatilities. The average${hasPricing ? ' for pricing' : ''} is the one to set beside an option’s implied volatility.`,
  };
}

function processTable(
  title: string,
  first: Column,
  rows: [Cell, Sketch][],
  keys: Parameter[],
  note: string,
): Table {
  return {
    title,
    columns: [
      first,
      ...keys.map((key): Column => ({ label: PARAMETER_NAMES[key].symbol, unit: 'number', digits: 4 })),
      { label: 'Persistence', unit: 'number' },
    ],
    rows: rows.map(([cell, { parameters, persistence }]) => [
      cell,
      ...keys.map((key) => parameters[key] ?? null),
      persistence,
    ]),
    note,
  };
}

export function tables(result: FitResult, input: FitGarchInput): Table[] {
  const { market, diagnostics, forecast, backtest, comparison, otherPeaks = [] } = result;
  const keys = parametersOf(input, market !== undefined);
  return [
    comparison && comparisonTable(comparison, market !== undefined),
    estimatesTable('Parameters', result, keys, input.fixed),
    market && estimatesTable('Index parameters', market, parametersOf(input, false)),
    diagnostics && diagnosticsTable(diagnostics, result, input),
    backtest && backtestTable(backtest, input),
    forecast && forecastTable(forecast, input),
    otherPeaks.length === 0
      ? undefined
      : processTable(
          'Peaks of the likelihood',
          { label: 'Log-likelihood', ...LIKELIHOOD },
          [result, ...otherPeaks].map((peak) => [peak.logLikelihood, peak]),
          keys,
          `The first is the fit${otherPeaks.some((peak) => peak.logLikelihood > result.logLikelihood) ? ': those above it are fragile or explosive' : ''}. To use another, fix β${input.model === 'garch' ? '' : ' and γ'} at its values.`,
        ),
    backtest && {
      placement: 'appendix' as const,
      ...processTable(
        'Rolling fits',
        typeof result.lastDate === 'number' ? { label: 'Up to', unit: 'integer' } : { label: 'Up to' },
        backtest.refits.map((refit) => [refit.date, refit]),
        keys,
        `Each is fitted to the last ${input.rolling.window} returns.`,
      ),
    },
  ].filter((table) => table !== undefined);
}
