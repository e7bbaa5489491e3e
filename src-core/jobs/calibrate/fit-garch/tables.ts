import type { GarchParameters } from '../../../calibration/garch/likelihood.ts';
import type { Cell, Column, Table } from '../../../report/presentation.ts';
import { PARAMETER_NAMES, type GarchSummary } from '../garch-summary.ts';
import { stepUnit } from './charts.ts';
import { USUAL_HORIZONS } from './curves.ts';
import type { Forecast, Process, Result } from './result.ts';
import type { Input } from './schema.ts';
import { backtestTable, diagnosticsTable } from './tests-table.ts';

type Key = keyof GarchParameters;

const ALONE: Key[] = ['omega', 'alpha', 'beta', 'gamma', 'lambda'];
export const LIKELIHOOD = { unit: 'number', digits: 12, accuracy: 0.005 } as const;

function estimatesTable(title: string, fit: GarchSummary, keys: Key[], fixed: Input['fixed'] = {}): Table {
  const rows = keys.map((key): Cell[] => {
    const { label, symbol } = PARAMETER_NAMES[key];
    const [value, robust] = [fit.parameters[key], fit.standardErrors.robust[key]];
    const onBound = fit.activeBounds.some((bound) => bound === key);
    const note =
      fixed[key] !== undefined ? 'Fixed' : onBound ? 'On its bound' : robust === null ? 'Not identified' : '';
    return [
      `${label} ${symbol}`,
      value,
      robust,
      fit.standardErrors.classical[key],
      robust && value / robust,
      note,
    ];
  });
  return {
    title,
    columns: [
      { label: 'Parameter' },
      { label: 'Estimate', unit: 'number', errorColumn: 2 },
      { label: 'Robust error', unit: 'number', digits: 3 },
      { label: 'Classical error', unit: 'number', digits: 3 },
      { label: 'Robust t', unit: 'number', digits: 3, accuracy: 0.005 },
      { label: 'Note' },
    ],
    rows,
    note: 'Per step, under the real-world measure. Robust standard errors hold when shocks are not normal; classical ones do not.',
  };
}

function forecastTable({ steps, volatility, average, pricingAverage }: Forecast, input: Input): Table {
  return {
    title: 'Forecast by horizon',
    columns: [
      { label: 'Horizon', unit: stepUnit(input) },
      ...['At the horizon', 'Average up to it', 'Average for pricing'].map((label): Column => ({
        label,
        unit: 'percent',
      })),
    ],
    rows: steps.flatMap((step, i) =>
      USUAL_HORIZONS.includes(step) || i === steps.length - 1
        ? [[{ value: step, unit: 'integer' }, volatility[i], average[i], pricingAverage?.[i] ?? null]]
        : [],
    ),
    note: 'Annual volatilities. The average for pricing is the one to set beside an option’s implied volatility.',
  };
}

function processTable(
  title: string,
  first: Column,
  rows: [Cell, Process][],
  keys: Key[],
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
      ...keys.map((key) => parameters[key]),
      persistence,
    ]),
    note,
  };
}

export function tables(result: Result, input: Input): Table[] {
  const { market, diagnostics, forecast, backtest, otherPeaks = [] } = result;
  const keys: Key[] = market ? [...ALONE, 'marketBeta'] : ALONE;
  return [
    estimatesTable('Parameters', result, keys, input.fixed),
    market && estimatesTable('Index parameters', market, ALONE),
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
          'The first is the fit. To use another, fix β and γ at its values.',
        ),
    backtest &&
      processTable(
        'Rolling fits',
        { label: 'Up to' },
        backtest.refits.map((refit) => [refit.date, refit]),
        keys,
        `Each is fitted to the last ${input.rolling.window} returns.`,
      ),
  ].filter((table) => table !== undefined);
}
