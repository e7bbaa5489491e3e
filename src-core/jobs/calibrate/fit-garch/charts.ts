import type { Backtest, Sketch, Stamped } from '../../../calibration/garch/backtest.ts';
import type {
  Forecast,
  NewsImpact,
  QuantilePlot,
  VolatilityPath,
} from '../../../calibration/garch/curves.ts';
import type { ResidualTests } from '../../../calibration/garch/diagnose.ts';
import { extremes } from '../../../calibration/garch/thinning.ts';
import { inWords } from '../../../report/format.ts';
import type { Axis, Chart, ChartSeries } from '../../../report/presentation.ts';
import type { FitResult, ReturnStamp } from './result.ts';
import type { FitGarchInput } from './schema.ts';

const timeAxis = ([first]: ReturnStamp[]): Axis =>
  typeof first === 'number' ? { label: 'Observation', unit: 'integer' } : { label: 'Date', unit: 'date' };
const VOLATILITY: Axis = { label: 'Annual volatility', unit: 'percent' };

/** Steps are called days when there are about as many in a year as trading days. */
export const stepUnit = ({ stepsPerYear }: FitGarchInput) => (stepsPerYear >= 240 ? 'days' : 'steps');

function level(name: string, x: (number | string)[], value: number): ChartSeries {
  return { name, style: 'dashed', x: [x[0], x[x.length - 1]], y: [value, value] };
}

function pathChart({ dates, volatility, own }: VolatilityPath<ReturnStamp>, longRun: number): Chart {
  return {
    title: 'Volatility',
    placement: 'diagnostics',
    x: timeAxis(dates),
    y: VOLATILITY,
    series: [
      { name: own ? 'Total' : 'Fitted', style: 'line', x: dates, y: volatility },
      ...(own ? [{ name: 'Own part', style: 'line' as const, x: dates, y: own }] : []),
      level('Long run', dates, longRun),
    ],
    note: 'The model’s volatility for the next step, at each close.',
  };
}

function forecastChart(
  { steps, volatility, average }: Forecast,
  longRun: number,
  input: FitGarchInput,
): Chart {
  return {
    title: 'Volatility forecast',
    x: { label: 'Horizon', unit: stepUnit(input) },
    y: VOLATILITY,
    series: [
      { name: 'At the horizon', style: 'line', x: steps, y: volatility },
      { name: 'Average up to it', style: 'line', x: steps, y: average },
      level('Long run', steps, longRun),
    ],
  };
}

function newsChart({ shocks, fromLongRun, fromCurrent }: NewsImpact, { market }: FitResult): Chart {
  return {
    title: 'News impact',
    x: { label: 'Shock, in standard deviations', unit: 'number' },
    y: VOLATILITY,
    series: [
      { name: 'From the current level', style: 'line', x: shocks, y: fromCurrent },
      { name: 'From the long-run level', style: 'line', x: shocks, y: fromLongRun },
    ],
    note: market
      ? 'The stock’s own volatility one step after a shock of its own.'
      : 'The volatility one step after a shock.',
  };
}

function quantileChart({ normal, student, residuals }: QuantilePlot): Chart {
  const [name, quantiles] = student ? ['Student', student] : ['Normal', normal];
  const ends = [quantiles[0], quantiles[quantiles.length - 1]];
  return {
    title: `Residuals against ${student ? 'Student’s t' : 'the normal'} (QQ)`,
    x: { label: `${name} quantile`, unit: 'number' },
    y: { label: 'Standardised residual', unit: 'number' },
    series: [
      { name: 'Residuals', style: 'points', x: quantiles, y: residuals },
      { name, style: 'dashed', x: ends, y: ends },
    ],
    note: 'Points below the line on the left, or above it on the right, are fat tails.',
  };
}

function correlationChart({ residuals, squares }: ResidualTests['autocorrelations'], count: number): Chart {
  const lags = residuals.map((_, k) => k + 1);
  const reach = 1.96 / Math.sqrt(count);
  return {
    title: 'Autocorrelation of residuals',
    x: { label: 'Lag', unit: 'integer' },
    y: { label: 'Autocorrelation', unit: 'number' },
    series: [
      { name: 'Residuals', style: 'points', x: lags, y: residuals },
      { name: 'Their squares', style: 'points', x: lags, y: squares },
      {
        name: '95% by chance',
        style: 'band',
        x: lags,
        y: lags.map(() => -reach),
        upper: lags.map(() => reach),
      },
    ],
  };
}

function backtestCharts(backtest: Backtest<ReturnStamp>, result: FitResult, input: FitGarchInput): Chart[] {
  const drawn = (name: string, style: ChartSeries['style'], { dates, values }: Stamped<ReturnStamp>) => ({
    name,
    style,
    x: dates,
    y: values,
  });
  const drift = (y: Axis, read: (process: Sketch) => number): Chart => {
    const refits = extremes(backtest.refits.map(read)).map((i) => backtest.refits[i]);
    const dates = refits.map((refit) => refit.date);
    return {
      title: `Drift of the ${y.label.toLowerCase()}`,
      x: timeAxis(dates),
      y,
      series: [
        { name: 'Rolling fit', style: dates.length > 1 ? 'line' : 'points', x: dates, y: refits.map(read) },
        level('Whole history', dates, read(result)),
      ],
    };
  };
  return [
    {
      title: 'Value at risk, out of sample',
      x: timeAxis(backtest.returns.dates),
      y: { label: 'Log return', unit: 'percent' },
      series: [
        drawn('Return', 'line', backtest.returns),
        drawn(`${inWords(input.rolling.confidence, 'percent')} value at risk`, 'line', backtest.thresholds),
        drawn('Breach', 'points', backtest.breachReturns),
      ],
    },
    drift({ label: 'Persistence', unit: 'number' }, (process) => process.persistence),
    drift({ label: 'Long-run volatility', unit: 'percent' }, (process) => process.longRunVolatility),
    ...(input.model === 'garch'
      ? []
      : [drift({ label: 'Leverage', unit: 'perStep' }, (process) => process.parameters.gamma)]),
    ...(result.market
      ? [drift({ label: 'Market beta', unit: 'number' }, (process) => process.parameters.marketBeta ?? 0)]
      : []),
  ];
}

export function charts(result: FitResult, input: FitGarchInput): Chart[] {
  const { path, forecast, newsImpact, quantilePlot, diagnostics, backtest } = result;
  const { longRunVolatility } = result.total ?? result;
  return [
    path && pathChart(path, longRunVolatility),
    forecast && forecastChart(forecast, longRunVolatility, input),
    newsImpact && newsChart(newsImpact, result),
    quantilePlot && quantileChart(quantilePlot),
    diagnostics && correlationChart(diagnostics.autocorrelations, result.observations),
    ...(backtest ? backtestCharts(backtest, result, input) : []),
  ].filter((chart) => chart !== undefined);
}
